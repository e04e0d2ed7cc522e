//! Scopes, and the facts and variables that live in them.
//!
//! A scope's goal and conclusion are fixed when it opens. The conclusion is made of expressions
//! from outside the scope, so no variable can leave with it.

use hashbrown::{HashMap, HashSet};
use pml_certificate::{Former, SortId, StepId};

use super::expressions::{Expr, Expressions};
use super::refusal::{Checked, Refusal, ensure, entry};

/// A position in the list of all scopes. The outermost is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ScopeId(usize);

/// A scope that has not been closed yet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Obligation {
    pub opener: StepId,
    pub goal: Expr,
    pub conclusion: Option<Expr>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Variable {
    pub expr: Expr,
    pub made_by: StepId,
    scope: ScopeId,
}

#[derive(Debug, Default)]
pub(super) struct Scopes {
    /// The step that closed each scope but the outermost, if one has.
    closed_by: Vec<Option<StepId>>,
    /// The open scopes, innermost last, each with its obligation once that is known.
    open: Vec<(ScopeId, Option<Obligation>)>,
    pub facts: Vec<Option<Expr>>,
    fact_scopes: Vec<ScopeId>,
    pub variables: Vec<Variable>,
    pub bounds: HashMap<Expr, Expr>,
    /// Expressions whose variables were all in scope together at some step.
    coherent: HashSet<Expr>,
}

impl Scopes {
    /// The step being checked.
    pub fn step(&self) -> StepId {
        StepId(self.facts.len() as u32)
    }

    pub fn current(&self) -> ScopeId {
        self.open.last().map_or(ScopeId(0), |&(scope, _)| scope)
    }

    /// The step that opened the innermost scope.
    pub fn opener(&self) -> Option<StepId> {
        Some(self.open.last()?.1?.opener)
    }

    pub fn is_outermost(&self) -> bool {
        self.open.is_empty()
    }

    fn closer(&self, scope: ScopeId) -> Option<StepId> {
        *self.closed_by.get(scope.0.checked_sub(1)?)?
    }

    pub fn is_open(&self, scope: ScopeId) -> bool {
        self.closer(scope).is_none()
    }

    /// Opens a scope. The rule then makes its variables, and says with `require` what it is for.
    pub fn enter(&mut self) {
        self.closed_by.push(None);
        self.open.push((ScopeId(self.closed_by.len()), None));
    }

    pub fn require(&mut self, goal: Expr, conclusion: Option<Expr>) -> Checked<()> {
        let opener = self.step();
        let (_, obligation) = self.open.last_mut().ok_or(Refusal::UnbalancedScopes)?;
        *obligation = Some(Obligation { opener, goal, conclusion });
        Ok(())
    }

    /// Closes the innermost scope. The caller checks that its goal is met.
    pub fn leave(&mut self) -> Checked<Obligation> {
        let step = self.step();
        let Some((scope, Some(obligation))) = self.open.pop() else {
            return Err(Refusal::UnbalancedScopes);
        };
        *self.closed_by.get_mut(scope.0 - 1).ok_or(Refusal::BadIndex)? = Some(step);
        Ok(obligation)
    }

    /// Ends the current step, with its fact in the current scope.
    pub fn record(&mut self, fact: Option<Expr>) {
        self.fact_scopes.push(self.current());
        self.facts.push(fact);
    }

    /// The fact of an earlier step whose scope is still open.
    pub fn fact(&self, step: StepId) -> Checked<Expr> {
        let scope = *entry(&self.fact_scopes, step.index())?;
        let fact = entry(&self.facts, step.index())?.filter(|_| self.is_open(scope));
        fact.ok_or(Refusal::FactOutOfScope)
    }

    /// A variable of the current scope. No number is used twice, so it is new to every fact.
    pub fn fresh(&mut self, sort: SortId, exprs: &mut Expressions) -> Checked<Expr> {
        let expr = exprs.make(Former::Free(self.variables.len() as u32 + 1, sort), &[])?;
        self.variables.push(Variable { expr, made_by: self.step(), scope: self.current() });
        Ok(expr)
    }

    /// The variable with this number, counted from 1.
    pub fn variable(&self, number: u32) -> Checked<Variable> {
        let index = (number as usize).checked_sub(1);
        index.and_then(|it| self.variables.get(it)).copied().ok_or(Refusal::VariableOutOfScope)
    }

    /// Whether a variable was in scope just before a step.
    pub fn was_in_scope(&self, variable: Variable, step: StepId) -> bool {
        variable.made_by < step && self.closer(variable.scope).is_none_or(|closer| step < closer)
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
                let variable = self.variable(newest)?;
                ensure(self.is_open(variable.scope), Refusal::VariableOutOfScope)?;
                match exprs.view(expr)? {
                    (Former::Free(..), _) => ensure(expr == variable.expr, Refusal::IllSorted)?,
                    (_, parts) if self.coherent.insert(expr) => pending.extend(parts),
                    _ => {}
                }
            }
            next = pending.pop();
        }
        Ok(())
    }
}
