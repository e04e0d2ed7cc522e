//! Scopes, and the facts and variables that live in them.
//!
//! A scope's goal and conclusion are fixed when it opens. The conclusion is made of expressions
//! from outside the scope, so no variable can leave with it.

use hashbrown::HashSet;
use pml_certificate::{Former, SortId, StepId};

use super::expressions::{Expr, Expressions};
use super::facts::Fact;
use super::refusal::{Checked, Refusal, ensure, entry};

/// Scopes are numbered as they open. The outermost is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ScopeId(u32);

/// A scope that has not been closed yet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Obligation {
    scope: ScopeId,
    pub goal: Fact,
    pub conclusion: Option<Fact>,
}

#[derive(Debug, Default)]
pub(super) struct Scopes {
    /// The step that closed each scope but the outermost, if one has.
    closed_by: Vec<Option<StepId>>,
    /// The open scopes, innermost last.
    pub open: Vec<Obligation>,
    pub facts: Vec<Option<Fact>>,
    /// The scope that is innermost after each step, where its fact and its variables live.
    homes: Vec<ScopeId>,
    /// Each variable, with the step that made it.
    pub variables: Vec<(StepId, Expr)>,
    /// Expressions whose variables were all in scope together at some step.
    coherent: HashSet<Expr>,
}

impl Scopes {
    /// The step being checked.
    pub fn step(&self) -> StepId {
        StepId(self.facts.len() as u32)
    }

    pub fn current(&self) -> ScopeId {
        self.open.last().map_or(ScopeId(0), |it| it.scope)
    }

    /// Whether a scope that opened before `step` had not closed by then.
    pub fn is_open(&self, scope: ScopeId, step: StepId) -> bool {
        let closer = scope.0.checked_sub(1).and_then(|it| *self.closed_by.get(it as usize)?);
        closer.is_none_or(|closer| step < closer)
    }

    /// Whether what the earlier step `origin` made was still in scope at `step`.
    pub fn reaches(&self, origin: StepId, step: StepId) -> bool {
        self.homes.get(origin.index()).is_some_and(|&home| self.is_open(home, step))
    }

    /// Opens a scope, for the fact and the variables of the present step and of those after it.
    pub fn enter(&mut self, goal: Fact, conclusion: Option<Fact>) {
        self.closed_by.push(None);
        self.open.push(Obligation {
            scope: ScopeId(self.closed_by.len() as u32),
            goal,
            conclusion,
        });
    }

    /// Closes the innermost scope. The caller checks that its goal is met.
    pub fn leave(&mut self) -> Checked<Obligation> {
        let (step, obligation) = (self.step(), self.open.pop().ok_or(Refusal::UnbalancedScopes)?);
        let closer = self.closed_by.get_mut(obligation.scope.0 as usize - 1);
        *closer.ok_or(Refusal::BadIndex)? = Some(step);
        Ok(obligation)
    }

    /// Ends the present step.
    pub fn record(&mut self, fact: Option<Fact>) {
        self.homes.push(self.current());
        self.facts.push(fact);
    }

    /// The fact of an earlier step whose scope is still open.
    pub fn fact(&self, step: StepId) -> Checked<Fact> {
        let fact = entry(&self.facts, step.index())?.filter(|_| self.reaches(step, self.step()));
        fact.ok_or(Refusal::FactOutOfScope)
    }

    /// A variable of the present step. No number is used twice, so it is new to every fact.
    pub fn fresh(&mut self, sort: SortId, exprs: &mut Expressions) -> Checked<Expr> {
        let expr = exprs.make(Former::Free(self.variables.len() as u32 + 1, sort), &[])?;
        self.variables.push((self.step(), expr));
        Ok(expr)
    }

    /// The variable with this number, counted from 1, and the step that made it.
    pub fn variable(&self, number: u32) -> Checked<(StepId, Expr)> {
        let index = (number as usize).checked_sub(1);
        index.and_then(|it| self.variables.get(it)).copied().ok_or(Refusal::VariableOutOfScope)
    }

    /// Refuses an expression with a variable that is not in scope, or not at its own sort.
    ///
    /// Variables that are in scope together leave it newest first. So an expression that passed
    /// once needs only its newest variable looked at again.
    pub fn check_variables(&mut self, root: Expr, exprs: &mut Expressions) -> Checked<()> {
        let mut pending: Vec<Expr> = Vec::new();
        let mut next = Some(root);
        while let Some(expr) = next {
            exprs.budget.spend(1)?;
            if let Some(newest @ 1..) = exprs.mentions(expr)?.variables.checked_sub(1) {
                let (origin, variable) = self.variable(newest)?;
                ensure(self.reaches(origin, self.step()), Refusal::VariableOutOfScope)?;
                match exprs.view(expr)? {
                    (Former::Free(..), _) => ensure(expr == variable, Refusal::IllSorted)?,
                    (_, parts) if self.coherent.insert(expr) => pending.extend(parts),
                    _ => {}
                }
            }
            next = pending.pop();
        }
        Ok(())
    }
}
