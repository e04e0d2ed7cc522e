//! The goal at a hole, with the variables and the equations around it, as one clause.

use pml_induction::{Clause, ConstructorId, Head, Literal, Term, eliminate_definitions};
use rustc_hash::FxHashSet;

use super::reader::{Read, Reader};
use super::statement::{Binder, Statement};
use crate::core::Expr;

/// A `case` that was taken before the hole, and must be taken again to name its fields.
pub struct Rematch {
    pub subject: Term,
    pub constructor: ConstructorId,
    pub fields: Vec<Term>,
}

pub struct Goal {
    /// All that could be read. Its variables are `variables`.
    pub clause: Clause,
    pub variables: Vec<Expr>,
    /// The condition that each premise comes from.
    pub conditions: Vec<Expr>,
    /// Whether nothing was left out, so that a counterexample to the clause is one to the goal.
    pub is_exact: bool,
}

impl Goal {
    pub fn variable_for(&self, term: Term) -> Option<Expr> {
        Some(self.variables[self.clause.variables.iter().position(|&it| it == term)?])
    }
}

impl Reader<'_, '_> {
    /// Reads a statement under some more binders and equations. Rigid variables are constants.
    pub fn goal(&mut self, statement: &Statement, outer: &[Binder], known: &[Expr]) -> Read<Goal> {
        self.begin_statement();
        let (mut is_exact, mut all) = (self.rigid.is_empty(), known.to_vec());
        for binder in outer.iter().chain(&statement.binders) {
            let ty = self.types.plain(&mut self.cx.exprs, binder.ty, &mut is_exact);
            if !binder.is_proof(self.cx)
                && self.global(binder.variable).is_none()
                && self.is_known(ty)
            {
                self.frame.push(binder.variable, ty);
            }
            all.extend(&binder.conditions);
        }
        let (mut conditions, mut premises, mut seen) =
            (Vec::new(), Vec::new(), FxHashSet::default());
        for condition in all {
            match self.literal_of(condition) {
                Ok(premise) if !seen.insert(premise) => {}
                Ok(premise) => {
                    conditions.push(condition);
                    premises.push(premise);
                }
                Err(_) => is_exact = false,
            }
        }
        let conclusion = self.conclusion_of(statement)?;
        let clause = Clause { variables: self.slot_terms(), premises, conclusion };
        let variables = self.frame.slots.iter().map(|it| it.0).collect();
        self.define_all();
        Ok(Goal { clause, variables, conditions, is_exact })
    }

    pub fn make_rigid(&mut self, binder: &Binder) {
        let ty = self.plain(binder.ty);
        if self.global(binder.variable).is_none() {
            self.rigid.push((binder.variable, ty));
        }
    }

    /// The splits that would name the variables that are not among `named`, which grows by those.
    pub fn rematches(&self, clause: &Clause, named: &mut Vec<Term>) -> Vec<Rematch> {
        let (terms, mut rematches) = (&self.terms, Vec::new());
        for &Literal { sides: [subject, value], is_equation } in &clause.premises {
            let fields = terms.arguments(value);
            if let Head::Constructor(constructor) = terms.head(value)
                && is_equation
                && terms.variables([subject]).iter().all(|it| named.contains(it))
            {
                let new: Vec<Term> = fields
                    .iter()
                    .copied()
                    .filter(|it| clause.variables.contains(it) && !named.contains(it))
                    .collect();
                rematches.extend((!new.is_empty()).then(|| Rematch {
                    subject,
                    constructor,
                    fields: fields.to_vec(),
                }));
                named.extend(new);
            }
        }
        rematches
    }

    /// A clause that implies this one and suits induction better: an equation that defines a variable
    /// is applied, and what mentions a variable that is not `named` is dropped. Also gives the old
    /// variable for each new one. None if the conclusion has a variable with no name.
    pub fn simplified(&mut self, clause: &Clause, named: &[Term]) -> Option<(Clause, Vec<Term>)> {
        let (terms, named) = (&mut self.terms, named.iter().collect::<FxHashSet<&Term>>());
        let mut literals: Vec<Literal> = clause.literals().collect();
        eliminate_definitions(terms, &mut literals, |it| named.contains(&it));
        let is_named = |it: &Literal| terms.variables(it.sides).iter().all(|it| named.contains(it));
        let conclusion = literals.pop().filter(is_named)?;
        literals.retain(is_named);
        let used = terms.variables(literals.iter().chain([&conclusion]).flat_map(|it| it.sides));
        let old: Vec<Term> =
            clause.variables.iter().copied().filter(|it| used.contains(it)).collect();
        Some((Clause::over(terms, &old, &literals, conclusion), old))
    }
}
