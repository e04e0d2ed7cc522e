//! Statements that are proved or assumed already, at the types that the goal has.

use pml_certificate::Former;
use pml_induction::{Clause, Head};

use super::reader::Reader;
use super::statement::Statement;
use crate::core::Expr;

/// The choices of types that one polymorphic lemma is tried at.
const MAX_INSTANCES: usize = 16;

/// How to cite a clause that the search was given.
pub struct Given {
    pub name: String,
    /// For each argument, the variable of the clause, or none for `{}`.
    pub arguments: Vec<Option<usize>>,
}

impl Reader<'_, '_> {
    /// Whether one side of the conclusion calls functions, and only those that have been read.
    pub fn is_relevant(&self, statement: &Statement, constants: &[Expr]) -> bool {
        let sides =
            statement.binders.iter().flat_map(|it| &it.conditions).chain(&statement.conclusion);
        let mut groups =
            sides.flat_map(|&it| self.cx.exprs.parts(it)).map(|&it| self.constants_of(it));
        let is_function = |it: &Expr| match self.cx.exprs.former(*it) {
            Some(Former::Constant(id)) => {
                self.cx.program.constant(id).definition.is_none_or(|it| !self.cx.exprs.is_data(it))
            }
            _ => false,
        };
        groups.any(|it| {
            it.iter().any(is_function)
                && it.iter().filter(|it| is_function(it)).all(|it| constants.contains(it))
        })
    }

    /// The constants that have been read.
    pub fn constants(&self) -> Vec<Expr> {
        self.instances.keys().flat_map(|it| self.constants_of(it.0)).collect()
    }

    /// The instances of a lemma in which some side calls only the first `functions`, or all of them
    /// if it is `wanted` and there is none.
    pub fn lemma(
        &mut self,
        name: &str,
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
            choices.iter().filter_map(|it| self.lemma_at(name, statement, it)).collect();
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
        name: &str,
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
        Some((clause, Given { name: name.to_owned(), arguments }))
    }
}
