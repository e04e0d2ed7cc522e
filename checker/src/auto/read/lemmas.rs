//! Statements that are proved or assumed already, at the types that the goal has.

use pml_certificate::{ConstantId, Former};
use pml_induction::{Clause, Head};
use rustc_hash::FxHashSet;

use super::reader::Reader;
use super::statement::Statement;
use crate::core::Expr;
use crate::proof::Context;

/// The choices of types that one polymorphic lemma is tried at.
const MAX_INSTANCES: usize = 16;

/// How to cite a clause that the search was given.
pub struct Given {
    /// A constant, or a variable.
    pub term: Expr,
    /// For each argument, the variable of the clause, or none for `{}`.
    pub arguments: Vec<Option<usize>>,
}

impl Given {
    pub fn constant(cx: &mut Context<'_>, id: ConstantId) -> Expr {
        cx.exprs.make(Former::Constant(id), &[])
    }
}

impl Reader<'_, '_> {
    /// The constants that have been read.
    pub fn constants(&self) -> FxHashSet<ConstantId> {
        self.instances.keys().flat_map(|it| self.constants_of(it.0)).collect()
    }

    /// The instances of a lemma in which some side calls only the first `functions`, or all of them
    /// if it is `wanted` and there is none.
    pub fn lemma(
        &mut self,
        term: Expr,
        statement: &Statement,
        functions: usize,
        is_wanted: bool,
    ) -> Vec<(Clause, Given)> {
        let mut choices: Vec<Vec<(Expr, Expr)>> = vec![Vec::new()];
        for &variable in &statement.type_variables {
            let longer = choices.iter().flat_map(|start| {
                self.type_arguments.iter().map(move |&ty| [&start[..], &[(variable, ty)]].concat())
            });
            choices = longer.take(MAX_INSTANCES).collect();
        }
        let type_arguments = self.type_arguments.len();
        let mut instances: Vec<(Clause, Given)> =
            choices.iter().filter_map(|it| self.lemma_at(term, statement, it)).collect();
        self.type_arguments.truncate(type_arguments);
        let is_old = |(clause, _): &(Clause, Given)| {
            clause.literals().flat_map(|it| it.sides).any(|side| {
                let heads = self.terms.subterms(side).into_iter().map(|it| self.terms.head(it));
                let calls = heads.filter_map(|it| {
                    if let Head::Call(id) = it { Some(id.0 as usize) } else { None }
                });
                calls.max().is_some_and(|newest| newest < functions)
            })
        };
        if !is_wanted || instances.iter().any(is_old) {
            instances.retain(is_old);
        }
        instances
    }

    fn lemma_at(
        &mut self,
        term: Expr,
        statement: &Statement,
        types: &[(Expr, Expr)],
    ) -> Option<(Clause, Given)> {
        self.begin_statement();
        let mut arguments: Vec<Option<usize>> = Vec::new();
        for binder in &statement.binders {
            let (ty, mut is_exact) = (self.substitute(binder.ty, types), true);
            let ty = self.types.plain(&mut self.cx.exprs, ty, &mut is_exact);
            is_exact.then_some(())?;
            let slot = (!binder.is_proof(self.cx)).then_some(self.frame.slots.len());
            slot.inspect(|_| self.frame.push(binder.variable, ty));
            arguments.push(slot);
        }
        let conditions = statement.binders.iter().flat_map(|it| &it.conditions);
        let premises = conditions.map(|&it| self.literal_of(it).ok()).collect::<Option<_>>()?;
        let conclusion = self.conclusion_of(statement).ok()?;
        let clause = Clause { variables: self.slot_terms(), premises, conclusion };
        Some((clause, Given { term, arguments }))
    }
}
