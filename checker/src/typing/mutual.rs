//! Mutual recursion: one `rec` that takes a selector, and a group of cycles with one for each function.

use pml_certificate::{Former, SortId, Step, StepId};

use super::recursion::Source;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Kind, Note};
use crate::proof::{Cause, Display, Search};
use crate::subtyping::Typed;

impl Typer<'_, '_> {
    /// The record of the functions that `selector` selects from.
    pub fn mutual(&mut self, record: Expr, selector: Expr, goal: Goal) -> Search<Typed> {
        let (record, exprs) = (self.erased(record), self.exprs_mut());
        let selector = exprs.bare(selector);
        let unrolled = exprs.instantiate(exprs.part(selector, 0), exprs.erased(selector));
        let (case, unit) = (exprs.bare(exprs.part(unrolled, 0)), exprs.unit());
        let (Some(Former::Record(row)), Some(_)) = (exprs.former(record), exprs.arms(case)) else {
            return self.fail(Cause::Internal("mutual functions have an unknown form"));
        };
        let declared = goal
            .hint()
            .map(|ty| self.shape(ty).0)
            .filter(|&ty| self.exprs().is(ty, Former::RecordType(row)));
        let mut members: Vec<(usize, Source, Option<Expr>)> = Vec::new();
        for (position, value) in self.exprs().copied_parts(record).into_iter().enumerate() {
            let arm = self.exprs().part(case, position + 1);
            let body = self.exprs_mut().instantiate(arm, unit);
            let written = (self.exprs().kind(body) == Kind::Note(Note::Coerce))
                .then(|| self.exprs().first_parts(body));
            let (body, ty) = match written {
                Some([body, ty]) => (body, Some(self.annotation(ty))),
                None => (body, declared.map(|ty| self.exprs().part(ty, position))),
            };
            let name = self.exprs().labels(row)[position];
            self.cx().recursive_names.push((value, name));
            members.push((position, Source::Sibling { value, body }, ty));
        }
        // In source order, so that the first error shown is the first in the file.
        members.sort_by_cached_key(|&(_, source, _)| match source {
            Source::Sibling { body, .. } | Source::Alone(body) => self.place(body).start,
        });
        let types = match members.iter().map(|it| it.2).collect::<Option<Vec<Expr>>>() {
            Some(types) => types,
            None => self.guess_types(&members.iter().map(|it| (it.1, it.2)).collect::<Vec<_>>())?,
        };
        let group: Vec<(Source, Expr)> = members.iter().map(|it| it.1).zip(types).collect();
        let mut fields: Vec<(usize, Typed)> =
            members.iter().map(|it| it.0).zip(self.recursive_group(&group)?).collect();
        fields.sort_by_key(|&(position, _)| position);
        let fields: Vec<Typed> = fields.into_iter().map(|(_, field)| field).collect();
        let typed = self.record_of(record, row, &fields);
        self.conclude(typed, goal)
    }

    /// `fun x { R F x }` has the types of the function that `R F` reduces to, which it equals.
    pub fn check_sibling(&mut self, value: Expr, body: Expr, ty: Expr) -> Search<Typed> {
        let typed = self.check(body, ty)?;
        let typed = self.as_total(typed);
        let exprs = self.exprs();
        let selection = exprs.part(exprs.part(exprs.part(value, 0), 0), 0);
        let scope =
            self.sub.enter(Step::Extensionality { left: value.id(), right: typed.term.id() });
        let argument = self.cx().variable(scope.opener, SortId::VALUE, Display::Anonymous);
        let call = self.exprs_mut().make(Former::Apply, &[value, argument]);
        let (chain, equation) = (self.reduced(call, 1), self.reduced(selection, 2));
        let proof = self.step(Step::Congruence { chain, position: 0, equation });
        let equation = self.sub.close(scope, proof);
        Ok(self.sub.convert(value, Some(equation), typed))
    }

    fn reduced(&mut self, term: Expr, steps: usize) -> StepId {
        let start = self.cx().refl(term);
        (0..steps).fold(start, |chain, _| self.step(Step::Reduce { chain, head: None }))
    }

    /// One of the functions as an item: it is a field of the constant that is their record.
    pub fn sibling(&mut self, value: Expr, projection: Expr, goal: Goal) -> Search<Typed> {
        let typed = self.term(projection, goal)?;
        let constant = self.exprs().part(typed.term, 0).id();
        let (chain, head) =
            (self.cx().refl(typed.term), Some(self.step(Step::Unfold { constant })));
        let equation = self.step(Step::Reduce { chain, head });
        Ok(self.sub.carry(typed, Some(equation), self.erased(value)))
    }
}
