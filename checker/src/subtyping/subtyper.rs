//! The state of subtyping, its backtracking, and the derived rules that everything else uses.

use pml_certificate::{Former, SortId, Step, StepId};
use rustc_hash::FxHashMap;

use super::lemmas::Lemmas;
use super::totality::Recall;
use crate::core::{Expr, Exprs, Flags, Mode};
use crate::equivalence::{Effort, Mark, Pool};
use crate::proof::{Context, Display, Search};
use crate::termination::{self, CycleId, Termination};

/// A proof of `term :mode ty`.
#[derive(Clone, Copy, Debug)]
pub struct Typed {
    pub proof: StepId,
    pub term: Expr,
    pub mode: Mode,
    pub ty: Expr,
}

/// A scope of the proof, with the equations that were known before it.
#[derive(Clone, Copy)]
pub struct Opened {
    pub opener: StepId,
    level: u32,
    mark: Mark,
}

/// What can be taken out of a typing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Taken {
    /// What is under its type's former.
    Inside,
    Field(usize),
    /// The ordinal of a `μ`'s unfolding.
    Size,
    /// A new variable that the term equals.
    Result,
    /// The same typing, of a value that the term equals.
    Value,
}

pub struct Snapshot {
    level: u32,
    pool: Mark,
    unknowns: usize,
    termination: termination::Mark,
    eliminations: usize,
    lemmas: usize,
    cycles: usize,
    group: Option<CycleId>,
    unfoldings: u32,
}

pub struct Subtyper<'p> {
    pub cx: Context<'p>,
    pub(super) pool: Pool,
    pub(super) termination: Termination,
    /// The case splits that the proof of an equation may make along each branch.
    pub(super) splits: u32,
    /// None while it is at work.
    pub(super) recall: Option<Recall>,
    pub(super) lemmas: Lemmas,
    /// What each fact has been taken apart into. Taking it apart
    /// again gives the same witnesses.
    eliminations: FxHashMap<(StepId, Taken), Typed>,
    elimination_order: Vec<(StepId, Taken)>,
    /// Each functor that has been applied to a fixed point, with what came of it.
    pub(super) unfolded: FxHashMap<[Expr; 2], Expr>,
    /// The cycles between types that can be called here.
    pub(super) cycles: Vec<CycleId>,
    /// The first of those that are being proved one after the other.
    pub(super) group: Option<CycleId>,
    /// The fixed points unfolded on the way here since the innermost cycle.
    pub(super) unfoldings: u32,
    /// Second attempts that fail too can nest exponentially, so only so many are made.
    pub(super) retries_left: u32,
}

impl<'p> Subtyper<'p> {
    pub fn new(cx: Context<'p>, recall: Recall) -> Self {
        Self {
            splits: cx.item.splits,
            cx,
            pool: Pool::default(),
            termination: Termination::default(),
            recall: Some(recall),
            lemmas: Lemmas::default(),
            eliminations: FxHashMap::default(),
            elimination_order: Vec::new(),
            unfolded: FxHashMap::default(),
            cycles: Vec::new(),
            group: None,
            unfoldings: 0,
            retries_left: 64,
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            level: self.cx.graph.level(),
            pool: self.pool.mark(),
            unknowns: self.cx.unknowns.mark(),
            termination: self.termination.mark(),
            eliminations: self.elimination_order.len(),
            lemmas: self.lemmas.mark(),
            cycles: self.cycles.len(),
            group: self.group,
            unfoldings: self.unfoldings,
        }
    }

    pub fn roll_back(&mut self, snapshot: &Snapshot) {
        self.cx.graph.leave_to(snapshot.level);
        self.pool.undo(snapshot.pool);
        self.cx.unknowns.undo(snapshot.unknowns);
        self.termination.undo(snapshot.termination);
        for key in self.elimination_order.drain(snapshot.eliminations..) {
            self.eliminations.remove(&key);
        }
        self.lemmas.undo(snapshot.lemmas);
        self.cycles.truncate(snapshot.cycles);
        self.group = snapshot.group;
        self.unfoldings = snapshot.unfoldings;
    }

    /// Runs a search, and leaves no trace of it if it fails.
    pub fn attempt<T>(&mut self, search: impl FnOnce(&mut Self) -> Search<T>) -> Search<T> {
        let snapshot = self.snapshot();
        search(self).inspect_err(|_| self.roll_back(&snapshot))
    }

    pub fn exprs(&self) -> &Exprs<'p> {
        &self.cx.exprs
    }

    pub fn display(&self, variable: Expr) -> Option<Display> {
        self.cx.as_variable(variable).map(|it| it.display)
    }

    /// Whether a value is known to equal a function, a variant or a record that is written out.
    pub fn is_literal(&mut self, value: Expr) -> bool {
        self.pool.head(&mut self.cx, value).is_some_and(|head| {
            // Any value of an exact record type equals the record of its fields.
            !matches!(self.cx.exprs.former(head), Some(Former::Record(_)))
                || !self.cx.exprs.has(head, Flags::FREE)
        })
    }

    pub fn has_refused_size(&self) -> bool {
        self.termination.has_refused
    }

    /// A proof of `false`, if one has turned up.
    pub fn contradiction(&self) -> Option<StepId> {
        self.pool.contradiction()
    }

    pub fn has_given_up(&self) -> bool {
        self.cx.is_exhausted() || self.pool.gave_up()
    }

    pub fn may_retry(&self) -> bool {
        self.retries_left > 0 && !self.cx.is_exhausted()
    }

    pub fn note_failed_retry(&mut self) {
        self.retries_left = self.retries_left.saturating_sub(1);
    }

    pub fn enter(&mut self, step: Step) -> Opened {
        let (level, mark) = (self.cx.graph.level(), self.pool.mark());
        Opened { opener: self.cx.graph.open(step), level, mark }
    }

    pub fn leave(&mut self, scope: Opened) {
        self.cx.graph.leave_to(scope.level);
        self.pool.undo(scope.mark);
    }

    pub fn close(&mut self, scope: Opened, proof: StepId) -> StepId {
        self.leave(scope);
        self.close_left(scope, proof)
    }

    /// The conclusion of a scope that has been left already.
    pub fn close_left(&mut self, scope: Opened, proof: StepId) -> StepId {
        self.cx.graph.close(scope.opener, proof)
    }

    pub fn realized(&self, proof: StepId, term: Expr, ty: Expr) -> Typed {
        Typed { proof, term, mode: Mode::Total, ty }
    }

    /// The same term at the same mode, with the type that a step gives it.
    pub fn retyped(&mut self, typed: Typed, step: Step, ty: Expr) -> Typed {
        Typed { proof: self.cx.step(step), ty, ..typed }
    }

    pub(super) fn once(
        &mut self,
        key: (StepId, Taken),
        eliminate: impl FnOnce(&mut Self) -> Typed,
    ) -> Typed {
        if let Some(&known) = self.eliminations.get(&key) {
            return known;
        }
        let typed = eliminate(self);
        self.eliminations.insert(key, typed);
        self.elimination_order.push(key);
        typed
    }

    /// `term :mode ty` from a contradiction, if one is known.
    pub fn absurd(&mut self, term: Expr, ty: Expr) -> Option<Typed> {
        let contradiction = self.pool.contradiction()?;
        let goal = self.cx.exprs.typing(term, Mode::Total, ty).id();
        let proof = self.cx.step(Step::Absurd { contradiction, goal });
        Some(self.realized(proof, term, ty))
    }

    /// From `term ≡ u` and a typing of `u`, that of `term`.
    pub fn convert(&mut self, term: Expr, equation: Option<StepId>, typed: Typed) -> Typed {
        let Some(equation) = equation else { return typed };
        Typed {
            proof: self.cx.step(Step::Convert { equation, typing: typed.proof }),
            term,
            ..typed
        }
    }

    /// From a typing of `t` and `t ≡ term`, that of `term`.
    pub fn carry(&mut self, typed: Typed, equation: Option<StepId>, term: Expr) -> Typed {
        let equation = equation.map(|equation| self.cx.sym(equation));
        self.convert(term, equation, typed)
    }

    /// From a typing of what `redex` reduces to, that of `redex`.
    pub fn expand(&mut self, redex: Expr, head: Option<StepId>, typed: Typed) -> Typed {
        let chain = self.cx.refl(redex);
        let equation = self.cx.step(Step::Reduce { chain, head });
        self.convert(redex, Some(equation), typed)
    }

    /// Runs `search` on a syntactic value that a total term equals.
    pub fn on_value(
        &mut self,
        typed: Typed,
        search: impl FnOnce(&mut Self, Typed) -> Search<Typed>,
    ) -> Search<Typed> {
        let (value, equation) = self.name_value(typed);
        let result = search(self, value)?;
        Ok(self.convert(typed.term, equation, result))
    }

    /// The typing of a value that a total term equals, and a proof that it does.
    pub fn name_value(&mut self, typed: Typed) -> (Typed, Option<StepId>) {
        let known = self.pool.value(&mut self.cx, typed.term, Effort::Cheap);
        let (value, equation) = known.unwrap_or_else(|| {
            let (value, equation) = self.result(typed);
            self.learn(Former::Equal, [typed.term, value], equation, false);
            (value, Some(equation))
        });
        (self.carry(typed, equation, value), equation)
    }

    /// The variable that stands for the value of a total term, and a proof that it equals that.
    pub(super) fn result(&mut self, typed: Typed) -> (Expr, StepId) {
        let obtained = self.once((typed.proof, Taken::Result), |this| {
            let proof = this.cx.step(Step::Result { typing: typed.proof });
            let term = this.cx.variable(proof, SortId::VALUE, Display::Like(typed.term));
            Typed { proof, term, ..typed }
        });
        (obtained.term, obtained.proof)
    }

    pub fn learn(&mut self, former: Former, sides: [Expr; 2], proof: StepId, is_shown: bool) {
        let fact = self.cx.exprs.make(former, &sides);
        self.pool.assume(&mut self.cx, fact, proof, is_shown);
    }

    /// Opens the scope of the function rule, and gives its argument.
    pub fn enter_function(
        &mut self,
        value: Expr,
        arrow: Expr,
        display: Display,
    ) -> (Opened, Typed) {
        let scope = self.enter(Step::Function { value: value.id(), ty: arrow.id() });
        let argument = self.cx.variable(scope.opener, SortId::VALUE, display);
        (scope, self.realized(scope.opener, argument, self.cx.exprs.part(arrow, 1)))
    }

    /// Opens the branch of a variant's type at `position`, and gives the payload. The goal may be
    /// a stand-in, to be restated.
    pub fn enter_branch(
        &mut self,
        variant: Typed,
        position: usize,
        goal: Expr,
        display: Display,
    ) -> (Opened, Typed) {
        let scope = self.enter(Step::Branch {
            typing: variant.proof,
            position: position as u32,
            goal: goal.id(),
        });
        let payload = self.cx.variable(scope.opener, SortId::VALUE, display);
        let label = self.labels(variant.ty)[position];
        let value = self.cx.exprs.make(Former::Variant(label), &[payload]);
        self.learn(Former::Equal, [variant.term, value], scope.opener, true);
        let proof = self.cx.step(Step::Payload { typing: variant.proof, equation: scope.opener });
        (scope, self.realized(proof, payload, self.cx.exprs.part(variant.ty, position)))
    }

    /// The labels of a record, a record type or a variant type.
    pub fn labels(&self, expr: Expr) -> &[pml_certificate::NameId] {
        use Former::{OpenRecordType, Record, RecordType, VariantType};
        match self.cx.exprs.former(expr) {
            Some(Record(row) | RecordType(row) | OpenRecordType(row) | VariantType(row)) => {
                self.cx.exprs.labels(row)
            }
            _ => &[],
        }
    }

    /// The type with its head settled, and its former.
    pub fn shape(&mut self, ty: Expr) -> (Expr, Option<Former>) {
        let ty = self.cx.head(ty);
        (ty, self.cx.exprs.former(ty))
    }
}
