//! One pass over a proof: each step goes to its rule, and the rule computes the step's fact.

use pml_certificate::{Argument, ConstantId, ExprId, Former, SortId, Step};

use super::cycles::Cycles;
use super::expressions::Expr;
use super::facts::Fact;
use super::item::{Derivation, Kernel};
use super::refusal::{Checked, Refusal, ensure};
use super::runs::Run;
use super::scopes::Scopes;

/// The state of one proof.
pub(super) struct Replay<'k, 'a> {
    pub kernel: &'k mut Kernel<'a>,
    module: usize,
    item: ConstantId,
    pub scopes: Scopes,
    pub cycles: Cycles,
    /// The goals of the open scopes that `Goal` steps opened.
    pub runs: Vec<Run>,
    /// What has been found so far, but for what `scopes` holds.
    pub found: Derivation,
    /// How often each step is cited, once a shortcut has asked.
    pub citations: Option<Vec<usize>>,
    pub total: Expr,
    pub classical: Expr,
    pub partial: Expr,
}

impl<'k, 'a> Replay<'k, 'a> {
    pub fn new(kernel: &'k mut Kernel<'a>, module: usize, item: ConstantId) -> Checked<Self> {
        let total = kernel.exprs.make(Former::Total, &[])?;
        let classical = kernel.exprs.make(Former::Classical, &[])?;
        let partial = kernel.exprs.make(Former::Partial, &[])?;
        let (scopes, cycles, runs, found, citations) = Default::default();
        Ok(Self {
            kernel,
            module,
            item,
            scopes,
            cycles,
            runs,
            found,
            citations,
            total,
            classical,
            partial,
        })
    }

    pub fn step(&mut self, step: &Step) -> Checked<()> {
        self.check_turn(step)?;
        let fact = self.rule(step)?;
        self.scopes.record(fact);
        Ok(())
    }

    fn rule(&mut self, step: &Step) -> Checked<Option<Fact>> {
        use Step::*;
        let fact = match *step {
            // These may assume nothing, or conclude nothing.
            Close { proof } => return self.close(proof),
            Intro => return self.intro(),
            Goal { term, mode, ty } => return self.goal(term, mode, ty).and(Ok(None)),
            ForallIntro { term, ty } => return self.forall_intro(term, ty).and(Ok(None)),
            NuIntro { value, ty } => return self.nu_intro(value, ty).and(Ok(None)),
            Extensionality { left, right } => return self.extensional(left, right).and(Ok(None)),
            Cycle { statement } => return self.cycle(statement).and(Ok(None)),
            Announce { statement } => return self.announce(statement).and(Ok(None)),
            Prove { cycle } => return self.prove(cycle).and(Ok(None)),

            Absurd { contradiction, goal } => self.absurd(contradiction, goal),
            Rewrite { context, equation, premise } => self.rewrite(context, equation, premise),
            Convert { equation, typing } => self.convert(equation, typing),
            Constant { constant, mode } => self.constant(constant, mode),
            Hole { goal } => self.hole(goal),
            Return { typing, mode } => self.return_at(typing, mode),
            Value { typing } => self.value(typing),
            Result { typing } => self.result(typing),
            Function { value, ty } => self.function(value, ty),
            Apply { function, argument } => self.apply(function, argument),
            Save { term, ty } => self.save(term, ty),
            Restore { stack, typing, ty } => self.restore(stack, typing, ty),
            Print { term } => self.print(term, self.classical),
            Push { typing, stack } => self.push(typing, stack),
            Frame { typing, stack } => self.frame(typing, stack),
            Variant { payload, ty, position } => self.variant(payload, ty, position),
            Payload { typing, equation } => self.payload(typing, equation),
            Branch { typing, position, goal } => self.branch(typing, position, goal),
            Cases { typing, ref branches, goal } => self.cases(typing, branches, goal),
            Record { ref fields, ty } => self.record(fields, ty),
            Fields { typing } => self.fields(typing),
            AnyRecord { value } => self.any_record(value),
            OpenRecord { record, ref fields, ty } => self.open_record(record, fields, ty),
            Project { typing, position } => self.project(typing, position),
            Subtype { left, right } => self.subtype(left, right),
            Subsume { typing, subtyping } => self.subsume(typing, subtyping),
            ForallElim { typing, witness } => self.spine(typing, &[Argument::Witness(witness)]),
            ExistsIntro { typing, ty, witness } => self.exists_intro(typing, ty, witness),
            ExistsElim { typing } => self.exists_elim(typing),
            MemberIntro { typing, equation } => self.member_intro(typing, equation),
            MemberElim { typing } => self.member_elim(typing),
            MemberEquation { typing } => self.member_equation(typing),
            RestrictIntro { typing, condition } => self.restrict_intro(typing, condition),
            RestrictElim { typing } => self.restrict_elim(typing),
            RestrictCondition { typing } => self.restrict_condition(typing),
            MuIntro { typing, ty, size } => self.mu_intro(typing, ty, size),
            MuElim { typing } => self.mu_elim(typing),
            NuElim { typing, size } => self.nu_elim(typing, size),
            Call { cycle, ref sizes } => self.call(cycle, sizes),
            Refl { term } => self.refl(term),
            Sym { equation } => self.sym(equation),
            Trans { first, second } => self.trans(first, second),
            Congruence { chain, position, equation } => self.congruence(chain, position, equation),
            Reduce { chain, head } => self.reduce(chain, head),
            Unfold { constant } => self.unfold(constant),
            Inject { equation, position } => self.inject(equation, position),
            Clash { equation } => self.clash(equation),
            Occurs { equation, ref path } => self.occurs(equation, path),
            Differ { left, right } => self.differ(left, right),
            Contradiction { equation, disequation } => self.contradiction(equation, disequation),
            ImpliesIntro { value, ty } => self.implies_intro(value, ty),
            ImpliesElim { typing, condition } => self.implies_elim(typing, condition),
            Unchecked { goal } => self.unchecked(goal),
            Assume { goal, reason } => self.assume(goal, reason),
            Output { term } => self.print(term, self.total),
            Let { typing } => self.let_in(typing),
            Spine { typing, ref arguments } => self.spine(typing, arguments),
        };
        fact.map(Some)
    }

    /// An expression that the proof supplies. This is the only way in, so every fact mentions
    /// only variables that are in scope, and constants that come before this item.
    pub fn expr(&mut self, id: ExprId) -> Checked<Expr> {
        let expr = self.kernel.read(self.module, id)?;
        let mentions = self.kernel.exprs.mentions(expr)?;
        ensure(mentions.loose == 0, Refusal::VariableOutOfScope)?;
        ensure(mentions.constants <= self.item.0, Refusal::LaterConstant)?;
        self.scopes.check_variables(expr, &mut self.kernel.exprs)?;
        Ok(expr)
    }

    /// The same, where nothing that it goes into would check its sort.
    pub fn sorted(&mut self, id: ExprId, sort: SortId) -> Checked<Expr> {
        let expr = self.expr(id)?;
        self.kernel.exprs.expect_sort(expr, sort)?;
        Ok(expr)
    }

    pub fn make(&mut self, former: Former, parts: &[Expr]) -> Checked<Expr> {
        self.kernel.exprs.make(former, parts)
    }

    pub fn parts<const N: usize>(&self, expr: Expr, former: Former) -> Checked<[Expr; N]> {
        self.kernel.exprs.parts_of(expr, former)
    }

    pub fn instantiate(&mut self, function: Expr, argument: Expr) -> Checked<Expr> {
        self.kernel.exprs.instantiate(function, argument)
    }

    pub fn fresh(&mut self, sort: SortId) -> Checked<Expr> {
        self.scopes.fresh(sort, &mut self.kernel.exprs)
    }
}

/// Refuses two things that should be the same and are not.
pub(super) fn same<T: Eq>(found: T, expected: T) -> Checked<()> {
    ensure(found == expected, Refusal::Mismatch)
}
