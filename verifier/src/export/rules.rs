//! A proof, step by step, as one term of the host. A scope is a λ. A step that obtains a variable
//! takes the rest of its scope as an argument.

use std::collections::HashMap;

use pml_certificate::{Assumption, ExprId, Former, Purity, SortId, Step, StepId};

use super::cycles::Cycles;
use super::items::Exporter;
use super::runs::Run;
use super::terms::{Term, Terms, Variable};
use crate::kernel::{Checked, Derivation, Expr, Refusal};
use crate::replayed::premises;

/// A rule whose last argument is still to come: what follows it in its scope, under these binders.
struct Obtained {
    rule: &'static str,
    arguments: Vec<Term>,
    binders: Vec<Variable>,
}

#[derive(Default)]
struct Scope {
    opener: Option<StepId>,
    binders: Vec<Variable>,
    obtained: Vec<Obtained>,
}

pub struct Translation<'t, 'v> {
    pub out: &'t mut Exporter<'v>,
    pub steps: &'t [Step],
    pub derivation: &'t Derivation,
    module: usize,
    proofs: Vec<Option<Term>>,
    scopes: Vec<Scope>,
    /// The proof that each bounded ordinal is below its bound.
    pub bounds: HashMap<Expr, Term>,
    pub cycles: Cycles,
    /// One for each open `Goal`.
    pub runs: Vec<Run>,
}

/// The fact `term :mode ty`, in the kernel's expressions and in the host's.
#[derive(Clone, Copy)]
struct Typing {
    subject: Expr,
    of: Expr,
    term: Term,
    mode: Term,
    ty: Term,
}

/// A rule of the theory, and its arguments.
pub type Use = (&'static str, Vec<Term>);

impl<'t, 'v> Translation<'t, 'v> {
    pub fn new(
        out: &'t mut Exporter<'v>,
        module: usize,
        steps: &'t [Step],
        derivation: &'t Derivation,
    ) -> Self {
        let (proofs, bounds, cycles) = (Vec::new(), HashMap::new(), Cycles::new(derivation));
        Self {
            out,
            steps,
            derivation,
            module,
            proofs,
            scopes: vec![Scope::default()],
            bounds,
            cycles,
            runs: Vec::new(),
        }
    }

    pub fn proof(mut self) -> Checked<Term> {
        for (step, id) in self.steps.iter().zip((0..).map(StepId)) {
            let proof = self.step(id, step)?;
            self.proofs.push(proof);
        }
        let last = StepId(self.steps.len() as u32 - 1);
        self.end_scope(self.fact(last)?, self.of(last)?)
    }

    pub fn terms(&mut self) -> &mut Terms {
        self.out.terms()
    }

    pub fn fact(&self, id: StepId) -> Checked<Expr> {
        self.derivation.facts.get(id.index()).copied().flatten().ok_or(Refusal::FactOutOfScope)
    }

    pub fn claim(&mut self, id: StepId) -> Checked<Term> {
        self.out.expr(self.fact(id)?)
    }

    pub fn of(&self, id: StepId) -> Checked<Term> {
        self.proofs.get(id.index()).copied().flatten().ok_or(Refusal::FactOutOfScope)
    }

    pub fn read(&mut self, id: ExprId) -> Checked<Expr> {
        self.out.reader.kernel.read(self.module, id)
    }

    pub fn computed(&mut self) -> Checked<Term> {
        self.terms().theory("Computed", &[])
    }

    fn step(&mut self, id: StepId, step: &Step) -> Checked<Option<Term>> {
        let (rule, arguments) = match *step {
            Step::Close { proof } => return self.close(id, proof),
            Step::Announce { .. } => return Ok(None),
            Step::Cycle { .. } | Step::Prove { .. } => {
                let binders = self.open_cycle(id, step)?;
                self.scopes.push(Scope { opener: Some(id), binders, obtained: Vec::new() });
                return Ok(None);
            }
            _ if step.opens_scope() || matches!(step, Step::Intro | Step::Let { .. }) => {
                let (binders, assumption) = self.bind(id)?;
                self.scopes.push(Scope { opener: Some(id), binders, obtained: Vec::new() });
                self.refine(id, step)?;
                return Ok(assumption);
            }
            _ if self.out.is_partial(self.fact(id)?)? || matches!(step, Step::Unchecked { .. }) => {
                return self.unchecked(self.fact(id)?).map(Some);
            }
            Step::Spine { typing, ref arguments } => {
                return self.spine(typing, arguments).map(Some);
            }
            Step::Result { typing }
            | Step::Fields { typing }
            | Step::ExistsElim { typing }
            | Step::MuElim { typing } => {
                return self.obtain(id, step, typing);
            }
            Step::Call { cycle, ref sizes } => return self.call(id, cycle, sizes).map(Some),
            Step::Constant { constant, mode } => {
                return self.constant(constant, Some(mode)).map(Some);
            }
            Step::Unfold { constant } => return self.constant(constant, None).map(Some),
            Step::Hole { .. } => return self.axiom(id, "Hole"),
            Step::Assume { reason, .. } => {
                return match reason {
                    Assumption::Unsafe => self.axiom(id, "AssumedUnsafe"),
                    Assumption::Delim => self.axiom(id, "AssumedDelim"),
                    Assumption::Partial => self.axiom(id, "AssumedPartial"),
                };
            }
            _ => match self.equational(id, step)? {
                Some(rule) => rule,
                None => self.typing_rule(id, step)?,
            },
        };
        let claim = self.claim(id)?;
        self.terms().rule(rule, &arguments, claim).map(Some)
    }

    fn axiom(&mut self, id: StepId, prefix: &'static str) -> Checked<Option<Term>> {
        self.claim(id).and_then(|claim| self.terms().axiom(prefix, claim)).map(Some)
    }

    /// A partial typing, or a value at a partial arrow, whichever rule the kernel had for it.
    pub fn unchecked(&mut self, fact: Expr) -> Checked<Term> {
        let [subject, _, ty] = self.out.exprs().parts_of(fact, Former::Typing)?;
        let (rule, arguments) = match self.out.is_partial(fact)? {
            true => ("Unchecked", self.out.operands(fact)?),
            false => (
                "UncheckedFunction",
                [vec![self.out.expr(subject)?], self.out.operands(ty)?].concat(),
            ),
        };
        let claim = self.out.expr(fact)?;
        self.terms().rule(rule, &arguments, claim)
    }

    /// Binders for the variables that a step makes, their bounds, and the fact that it assumes.
    fn bind(&mut self, id: StepId) -> Checked<(Vec<Variable>, Option<Term>)> {
        let mut binders: Vec<Variable> = Vec::new();
        for variable in self.derivation.made_by(id) {
            let ty = self.out.sort_type(self.out.exprs().sort(variable)?)?;
            let (binder, term) = self.terms().variable('X', ty)?;
            self.out.open.insert(variable, term);
            binders.push(binder);
            if let Some(&bound) = self.derivation.bounds.get(&variable) {
                let sides = [self.terms().theory("Succ", &[term])?, self.out.expr(bound)?];
                let claim = self.terms().theory("AtMost", &sides)?;
                let (binder, proof) = self.terms().hypothesis(claim)?;
                self.bounds.insert(variable, proof);
                binders.push(binder);
            }
        }
        let Ok(fact) = self.fact(id) else { return Ok((binders, None)) };
        let (binder, proof) =
            self.out.expr(fact).and_then(|claim| self.terms().hypothesis(claim))?;
        binders.push(binder);
        Ok((binders, Some(proof)))
    }

    fn obtain(&mut self, id: StepId, step: &Step, premise: StepId) -> Checked<Option<Term>> {
        let typing = self.typing(premise)?;
        let (rule, of_type) = match step {
            Step::Result { .. } => ("Result", vec![typing.ty]),
            Step::Fields { .. } => ("Fields", self.out.operands(typing.of)?.split_off(1)),
            Step::ExistsElim { .. } => ("ExistsElim", self.out.operands(typing.of)?),
            _ => ("MuElim", self.out.operands(typing.of)?),
        };
        let arguments = [vec![typing.term], of_type, vec![self.of(premise)?]].concat();
        let (binders, proof) = self.bind(id)?;
        self.scopes.last_mut().ok_or(Refusal::UnbalancedScopes)?.obtained.push(Obtained {
            rule,
            arguments,
            binders,
        });
        Ok(proof)
    }

    /// Ends the innermost scope with a proof of `goal`. Gives that proof as a function of the
    /// scope's binders, outside all that was obtained in it.
    pub fn end_scope(&mut self, goal: Expr, mut body: Term) -> Checked<Term> {
        let mut scope = self.scopes.pop().ok_or(Refusal::UnbalancedScopes)?;
        let goal = self.out.expr(goal)?;
        while let Some(Obtained { rule, arguments, binders }) = scope.obtained.pop() {
            let rest = self.terms().lambda(&binders, body)?;
            body = self.terms().rule(rule, &[arguments, vec![goal, rest]].concat(), goal)?;
        }
        self.terms().lambda(&scope.binders, body)
    }

    fn close(&mut self, id: StepId, proof: StepId) -> Checked<Option<Term>> {
        let opener = self.scopes.last().and_then(|scope| scope.opener);
        let opener = opener.and_then(|opener| self.steps.get(opener.index()));
        if let Some(Step::Goal { .. } | Step::Intro | Step::Let { .. }) = opener {
            return self.close_run(proof).map(Some);
        }
        let body = self.end_scope(self.fact(proof)?, self.of(proof)?)?;
        let (rule, arguments) = match opener {
            Some(Step::Cycle { .. } | Step::Prove { .. }) => {
                return self.close_cycle(body).map(|()| None);
            }
            Some(Step::Extensionality { .. }) => ("Extensionality", self.functions(id)?),
            Some(Step::Branch { .. }) => ("BranchRule", self.out.operands(self.fact(id)?)?),
            Some(Step::Subtype { .. }) => ("SubtypeRule", self.out.operands(self.fact(id)?)?),
            Some(Step::Differ { .. }) => ("Differ", self.out.arguments(self.fact(id)?)?),
            other => {
                let own = self.typing(id)?;
                let (value, of_type) =
                    (vec![self.out.expr(own.subject)?], self.out.operands(own.of)?);
                match other {
                    Some(Step::Function { .. }) if self.out.is_partial(own.of)? => {
                        return self.unchecked(self.fact(id)?).map(Some);
                    }
                    Some(Step::Function { .. }) => ("FunctionRule", [value, of_type].concat()),
                    Some(Step::ImpliesIntro { .. }) => ("GuardedIntro", [value, of_type].concat()),
                    Some(Step::NuIntro { .. }) => ("NuIntro", [value, of_type].concat()),
                    Some(Step::ForallIntro { .. }) => {
                        ("ForallIntro", [vec![own.term], of_type].concat())
                    }
                    _ => ("SaveRule", [self.out.operands(own.subject)?, vec![own.ty]].concat()),
                }
            }
        };
        let claim = self.claim(id)?;
        self.terms().rule(rule, &[arguments, vec![body]].concat(), claim).map(Some)
    }

    /// The typing of a constant at a mode or, with no mode, its unfolding.
    fn constant(&mut self, constant: ExprId, mode: Option<ExprId>) -> Checked<Term> {
        let constant = self.read(constant)?;
        let Former::Constant(number) = self.out.exprs().former(constant)? else {
            return Err(Refusal::WrongForm);
        };
        let exported = *self.out.constants.get(&number).ok_or(Refusal::LaterConstant)?;
        match mode {
            None => exported.unfolding.ok_or(Refusal::OpaqueConstant),
            Some(_) if self.out.reader.kernel.declaration(number)?.purity == Purity::Classical => {
                Ok(exported.theorem)
            }
            Some(mode) => {
                let mode = self.read(mode).and_then(|mode| self.out.expr(mode))?;
                self.terms().apply(exported.theorem, &[mode])
            }
        }
    }

    fn typing(&mut self, id: StepId) -> Checked<Typing> {
        let [subject, mode, of] = self.out.exprs().parts_of(self.fact(id)?, Former::Typing)?;
        let (term, mode, ty) = (self.out.term(subject)?, self.out.expr(mode)?, self.out.expr(of)?);
        Ok(Typing { subject, of, term, mode, ty })
    }

    /// A chosen expression, at the sort that a quantifier binds.
    pub fn witness(&mut self, witness: ExprId, quantified: Expr) -> Checked<Term> {
        let (witness, family) = (self.read(witness)?, self.out.exprs().part(quantified, 0)?);
        self.out.at_sort(witness, self.out.domain(family)?)
    }

    /// The size, and the proof that a fixed point may be unfolded at it.
    fn size(&mut self, size: ExprId, fixpoint: Expr) -> Checked<Vec<Term>> {
        let (size, bound) = (self.read(size)?, self.out.exprs().part(fixpoint, 0)?);
        Ok(vec![self.out.expr(size)?, self.unfolds(size, bound)?])
    }

    /// The arguments that come before the premises, in the order in which the theory takes them.
    fn typing_rule(&mut self, id: StepId, step: &Step) -> Checked<Use> {
        let (rule, mut arguments) = match *step {
            Step::Absurd { .. } => ("Absurd", vec![self.claim(id)?]),
            Step::Push { typing, stack } | Step::Frame { typing, stack } => {
                let [own, _] = self.out.exprs().parts_of(self.fact(id)?, Former::Accepts)?;
                let (given, mut accepted) =
                    (self.typing(typing)?, self.out.operands(self.fact(stack)?)?);
                let (rule, domain) = match step {
                    Step::Push { .. } => ("PushRule", given.of),
                    _ => ("FrameRule", self.out.exprs().part(given.of, 1)?),
                };
                (
                    rule,
                    [self.out.operands(own)?, vec![self.out.expr(domain)?], accepted.split_off(1)]
                        .concat(),
                )
            }
            Step::Cases { typing, .. } => {
                let given = self.typing(typing)?;
                (
                    "Cases",
                    [vec![given.term], self.out.operands(given.of)?, vec![self.claim(id)?]]
                        .concat(),
                )
            }
            Step::MemberEquation { typing } | Step::RestrictCondition { typing } => {
                let given = self.typing(typing)?;
                let rule = if matches!(step, Step::MemberEquation { .. }) {
                    "MemberEquation"
                } else {
                    "RestrictCondition"
                };
                (rule, [vec![given.term], self.out.operands(given.of)?].concat())
            }
            _ => self.typing_conclusion(id, step)?,
        };
        for premise in premises(step) {
            arguments.push(self.of(premise)?);
        }
        Ok((rule, arguments))
    }

    /// The same, for the rules that conclude a typing.
    fn typing_conclusion(&mut self, id: StepId, step: &Step) -> Checked<Use> {
        let own = self.typing(id)?;
        let start = vec![own.term, own.mode];
        let (rule, groups): (&'static str, Vec<Vec<Term>>) = match *step {
            Step::Convert { typing, .. } => {
                ("Convert", vec![vec![own.term, self.typing(typing)?.term, own.mode, own.ty]])
            }
            Step::Return { .. } => ("Return", vec![start, vec![own.ty]]),
            Step::Value { typing } => (
                "ValueRule",
                vec![vec![self.out.expr(own.subject)?, self.typing(typing)?.mode, own.ty]],
            ),
            Step::Apply { function, .. } => {
                let arrow = self.typing(function)?.of;
                ("Apply", vec![self.out.operands(own.subject)?, self.out.operands(arrow)?])
            }
            Step::Restore { typing, .. } => (
                "RestoreRule",
                vec![self.out.operands(own.subject)?, vec![self.typing(typing)?.ty, own.ty]],
            ),
            Step::Print { .. } => ("PrintRule", vec![self.out.operands(own.subject)?]),
            Step::Output { .. } => ("OutputRule", vec![self.out.operands(own.subject)?]),
            Step::Variant { .. } => (
                "VariantRule",
                vec![
                    self.out.operands(own.of)?,
                    self.out.operands(own.subject)?,
                    vec![self.computed()?],
                ],
            ),
            Step::Payload { typing, equation } => {
                let (given, literal) =
                    (self.typing(typing)?, self.out.exprs().part(self.fact(equation)?, 1)?);
                (
                    "Payload",
                    vec![
                        self.out.operands(given.of)?,
                        self.out.operands(literal)?,
                        vec![given.term, self.computed()?],
                    ],
                )
            }
            Step::Record { .. } => (
                "RecordRule",
                vec![self.out.operands(own.subject)?, self.out.operands(own.of)?.split_off(1)],
            ),
            Step::AnyRecord { .. } => ("AnyRecord", vec![self.out.operands(own.subject)?]),
            Step::OpenRecord { record, .. } => {
                let (value, given) =
                    (self.out.at_sort(own.subject, SortId::VALUE)?, self.typing(record)?);
                (
                    "OpenRecord",
                    vec![
                        vec![value],
                        self.out.operands(given.of)?,
                        self.out.operands(own.of)?.split_off(1),
                    ],
                )
            }
            Step::Project { typing, .. } => {
                let (given, mut record) = (self.typing(typing)?, self.out.operands(own.subject)?);
                let label = record.split_off(1);
                (
                    "Project",
                    vec![record, self.out.operands(given.of)?, label, vec![self.computed()?]],
                )
            }
            Step::Subsume { subtyping, .. } => {
                ("Subsume", vec![start, self.out.operands(self.fact(subtyping)?)?])
            }
            Step::MemberIntro { .. } => {
                ("MemberIntro", vec![vec![own.term], self.out.operands(own.of)?])
            }
            Step::RestrictIntro { .. } => {
                ("RestrictIntro", vec![start, self.out.operands(own.of)?])
            }
            Step::ExistsIntro { witness, .. } => (
                "ExistsIntro",
                vec![start, self.out.operands(own.of)?, vec![self.witness(witness, own.of)?]],
            ),
            Step::MuIntro { size, .. } => {
                ("MuIntro", vec![start, self.out.operands(own.of)?, self.size(size, own.of)?])
            }
            Step::ForallElim { typing, .. }
            | Step::NuElim { typing, .. }
            | Step::ImpliesElim { typing, .. }
            | Step::MemberElim { typing }
            | Step::RestrictElim { typing } => {
                let given = self.typing(typing)?.of;
                let (rule, chosen) = match *step {
                    Step::ForallElim { witness, .. } => {
                        ("ForallElim", vec![self.witness(witness, given)?])
                    }
                    Step::NuElim { size, .. } => ("NuElim", self.size(size, given)?),
                    Step::MemberElim { .. } => ("MemberElim", Vec::new()),
                    Step::ImpliesElim { .. } => ("GuardedElim", Vec::new()),
                    _ => ("RestrictElim", Vec::new()),
                };
                (rule, vec![start, self.out.operands(given)?, chosen])
            }
            _ => return Err(Refusal::WrongForm),
        };
        Ok((rule, groups.concat()))
    }
}
