//! Types for what is taken apart before anything has said what it is.

use pml_certificate::{Former, LabelsId, NameId, SortId, Step, StepId};

use super::strategy::Inference;
use super::typer::Typer;
use crate::core::{Expr, Parts, UnknownId};
use crate::proof::{Display, Scope, Search};
use crate::subtyping::{Sizes, Typed};
use crate::syntax::Span;

/// A projection from a value whose type is still unknown. Its other uses may yet say more, so the
/// inclusion that the step needs is proved only at the end of the function.
#[derive(Clone, Copy)]
struct Wanted {
    record: Typed,
    label: NameId,
    /// `{label : ?a; ⋯}`
    ty: Expr,
    step: StepId,
    place: Span,
}

#[derive(Default)]
pub struct Guesses {
    wanted: Vec<Wanted>,
    /// The scope around each function whose parameter is being inferred.
    functions: Vec<Scope>,
    /// How many `let`s that may be generalised are around this term.
    pub nesting: u32,
}

impl Guesses {
    pub fn mark(&self) -> [usize; 2] {
        [self.wanted.len(), self.functions.len()]
    }

    pub fn undo(&mut self, [wanted, functions]: [usize; 2]) {
        self.wanted.truncate(wanted);
        self.functions.truncate(functions);
    }
}

impl Typer<'_, '_> {
    /// Runs the search for the type of a function, then gives each record that it has only
    /// projected the fields that it has asked for.
    pub fn inferring<T>(&mut self, search: impl FnOnce(&mut Self) -> Search<T>) -> Search<T> {
        let (start, first, scope) =
            (self.guesses.wanted.len(), self.cx().next_unknown(), self.cx().scope());
        self.guesses.functions.push(scope);
        let result = search(self)?;
        self.guesses.functions.pop();
        let due = self.guesses.wanted.split_off(start);
        for &wanted in &due {
            let unknown = self.bare_unknown(wanted.record.ty);
            if unknown.is_some_and(|id| id < first && self.can_wait(id)) {
                self.guesses.wanted.push(wanted);
                continue;
            }
            if unknown.is_some() {
                let mut fields: Vec<(NameId, Expr)> = Vec::new();
                for other in &due {
                    if self.bare_unknown(other.record.ty) == unknown
                        && fields.iter().all(|it| it.0 != other.label)
                    {
                        fields.push((other.label, self.exprs().part(other.ty, 0)));
                    }
                }
                let (row, types) = self.exprs_mut().sorted_row(fields);
                let ty = self.exprs_mut().make(Former::OpenRecordType(row), &types);
                self.sub.unify(wanted.record.ty, ty, Sizes::Chosen);
            }
            let here = std::mem::replace(&mut self.cx().here, wanted.place);
            let subtyping = self.sub.inclusion(
                wanted.record.ty,
                wanted.ty,
                Display::Like(wanted.record.term),
            )?;
            self.cx()
                .restate(wanted.step, Step::Subsume { typing: wanted.record.proof, subtyping });
            self.cx().here = here;
        }
        Ok(result)
    }

    fn bare_unknown(&mut self, ty: Expr) -> Option<UnknownId> {
        let ty = self.cx().head(ty);
        self.cx().as_unknown(ty)
    }

    /// Whether all that an unknown can be is still in scope at the end of the present function.
    fn can_wait(&mut self, id: UnknownId) -> bool {
        let around = self.guesses.functions.last().copied();
        around.is_some_and(|around| self.cx().lasts_until(id, around))
    }

    /// A value of an unknown type, as a record that has a field.
    pub fn guess_field(&mut self, record: Typed, label: NameId) -> Typed {
        let row = self.exprs_mut().row(&[label]);
        let Some(id) = self.bare_unknown(record.ty).filter(|&id| self.can_wait(id)) else {
            return self.shaped(record, Former::OpenRecordType(row), 1);
        };
        let earlier = self.guesses.wanted.clone().into_iter().rev().filter(|it| it.label == label);
        let earlier = earlier.into_iter().find(|it| self.bare_unknown(it.record.ty) == Some(id));
        let ty = earlier.map(|it| it.ty).unwrap_or_else(|| {
            let field = self.cx().unknown_beside(id, SortId::TYPE);
            self.exprs_mut().make(Former::OpenRecordType(row), &[field])
        });
        let step = self.step(Step::Subsume { typing: record.proof, subtyping: record.proof });
        let place = self.cx().here;
        self.guesses.wanted.push(Wanted { record, label, ty, step, place });
        Typed { proof: step, ty, ..record }
    }

    /// A value of an unknown type, as the subject of a `case` with these arms.
    pub fn guess_variant(
        &mut self,
        subject: Typed,
        arms: LabelsId,
        has_default: bool,
    ) -> Search<Typed> {
        self.observed.has_guessed_variant = true;
        let labels = self.exprs().labels(arms).to_vec();
        let is_nominal = has_default || self.strategy.inference != Inference::Structural;
        match is_nominal.then(|| self.declared_type(&labels, !has_default)).flatten() {
            Some(ty) if self.sub.unify(subject.ty, ty, Sizes::Chosen) => self.sub.expose(subject),
            _ => Ok(self.shaped(subject, Former::VariantType(arms), labels.len())),
        }
    }

    fn shaped(&mut self, typed: Typed, former: Former, count: usize) -> Typed {
        let parts: Parts = (0..count).map(|_| self.unknown_type()).collect();
        let ty = self.exprs_mut().make(former, &parts);
        if self.sub.unify(typed.ty, ty, Sizes::Chosen) { Typed { ty, ..typed } } else { typed }
    }

    /// The latest variant type that has some constructors, and no other if `is_whole`, with
    /// unknowns for its parameters.
    pub fn declared_type(&mut self, labels: &[NameId], is_whole: bool) -> Option<Expr> {
        let cx = self.cx();
        let exprs = &cx.exprs;
        let has_constructors = |&ty: &Expr| {
            let mut inner = ty;
            while let Some(Former::Abstraction(_) | Former::Mu | Former::Nu) = exprs.former(inner) {
                inner = exprs.parts(inner)[exprs.parts(inner).len() - 1];
            }
            let Some(Former::VariantType(row)) = exprs.former(inner) else { return false };
            labels.iter().all(|&label| exprs.position(row, label).is_some())
                && (!is_whole || exprs.labels(row).len() == labels.len())
        };
        let definitions = cx.program.visible_definitions(cx.module, cx.item);
        let declared = definitions.rev().map(|it| it.expr).find(has_constructors)?;
        let mut ty = self.annotation(declared);
        while self.exprs().is_abstraction(ty) {
            let parameter = match self.exprs().domain(ty) {
                SortId::ORDINAL if !self.strategy.sizes.are_kept && self.is_2021() => {
                    self.exprs_mut().infinity()
                }
                _ => self.cx().unknown_for(ty),
            };
            ty = self.exprs_mut().instantiate(ty, parameter);
        }
        Some(ty)
    }
}
