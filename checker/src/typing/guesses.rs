//! Types for what is taken apart before anything has said what it is.

use pml_certificate::{Former, LabelsId, NameId, SortId, Step, StepId};

use super::annotations::annotation;
use super::styles::{Doubts, Inference};
use super::typer::Typer;
use crate::core::{Expr, Parts, UnknownId};
use crate::facts::{Recall, expose};
use crate::program::Heading;
use crate::proof::{Context, Display, Ordinals, Scope, Search, Typed, unify};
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

#[derive(Clone, Copy)]
pub struct Mark {
    wanted: usize,
    functions: usize,
}

fn bare_unknown(cx: &mut Context<'_>, ty: Expr) -> Option<UnknownId> {
    let ty = cx.head(ty);
    cx.as_unknown(ty)
}

impl Guesses {
    pub fn mark(&self) -> Mark {
        Mark { wanted: self.wanted.len(), functions: self.functions.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.wanted.truncate(mark.wanted);
        self.functions.truncate(mark.functions);
    }

    /// Whether all that an unknown can be is still in scope at the end of the present function.
    fn can_wait(&self, cx: &Context<'_>, id: UnknownId) -> bool {
        self.functions.last().is_some_and(|&around| cx.lasts_until(id, around))
    }

    /// A value of an unknown type, as a record that has a field.
    pub fn field(&mut self, cx: &mut Context<'_>, record: Typed, label: NameId) -> Typed {
        let former = Former::OpenRecordType(cx.exprs.row(&[label]));
        let Some(id) = bare_unknown(cx, record.ty).filter(|&id| self.can_wait(cx, id)) else {
            return shaped(cx, record, former, 1);
        };
        let is_same =
            |it: &&Wanted| it.label == label && bare_unknown(cx, it.record.ty) == Some(id);
        let ty = self.wanted.iter().rev().find(is_same).map(|it| it.ty).unwrap_or_else(|| {
            let field = cx.unknown_beside(id, SortId::TYPE);
            cx.exprs.make(former, &[field])
        });
        let typed = record.subsumed(cx, record.proof, ty);
        self.wanted.push(Wanted { record, label, ty, step: typed.proof, place: cx.here });
        typed
    }
}

/// Runs the search for the type of a function, then gives each record that it has only
/// projected the fields that it has asked for.
pub fn inferring<R: Recall, T>(
    typer: &mut Typer<R>,
    search: impl FnOnce(&mut Typer<R>) -> Search<T>,
) -> Search<T> {
    let (start, first) = (typer.guesses.wanted.len(), typer.cx.next_unknown());
    typer.guesses.functions.push(typer.cx.scope());
    let result = search(typer)?;
    typer.guesses.functions.pop();
    let due = typer.guesses.wanted.split_off(start);
    for &Wanted { record, ty, step, place, label } in &due {
        let Typer { cx, guesses, .. } = typer;
        match bare_unknown(cx, record.ty) {
            Some(id) if id < first && guesses.can_wait(cx, id) => {
                guesses.wanted.push(Wanted { record, label, ty, step, place });
                continue;
            }
            Some(id) => {
                let fields = wanted_of(cx, &due, id);
                unify(cx, record.ty, fields, Ordinals::Chosen);
            }
            None => {}
        }
        let here = std::mem::replace(&mut cx.here, place);
        let subtyping = typer.subtyper().inclusion(record.ty, ty, Display::Like(record.term))?;
        typer.cx.restate(step, Step::Subsume { typing: record.proof, subtyping });
        typer.cx.here = here;
    }
    Ok(result)
}

/// The open record type with all the fields that are wanted of an unknown.
fn wanted_of(cx: &mut Context<'_>, due: &[Wanted], id: UnknownId) -> Expr {
    let mut fields: Vec<(NameId, Expr)> = Vec::new();
    for wanted in due {
        if bare_unknown(cx, wanted.record.ty) == Some(id)
            && fields.iter().all(|it| it.0 != wanted.label)
        {
            fields.push((wanted.label, cx.exprs.part(wanted.ty, 0)));
        }
    }
    let (row, types) = cx.exprs.sorted_row(fields);
    cx.exprs.make(Former::OpenRecordType(row), &types)
}

/// A value of an unknown type, as the subject of a `case` with these arms.
pub fn guess_variant(
    typer: &mut Typer<impl Recall>,
    subject: Typed,
    arms: LabelsId,
    has_default: bool,
) -> Search<Typed> {
    typer.choices.doubt(Doubts::VARIANT);
    let labels = typer.cx.exprs.labels(arms).to_vec();
    let is_nominal = has_default || typer.style().inference != Inference::Structural;
    match is_nominal.then(|| declared_type(typer, &labels, !has_default)).flatten() {
        Some(ty) if unify(typer.cx, subject.ty, ty, Ordinals::Chosen) => {
            expose(&mut typer.prover(), subject)
        }
        _ => Ok(shaped(typer.cx, subject, Former::VariantType(arms), labels.len())),
    }
}

fn shaped(cx: &mut Context<'_>, typed: Typed, former: Former, count: usize) -> Typed {
    let parts: Parts = (0..count).map(|_| cx.unknown(SortId::TYPE)).collect();
    let ty = cx.exprs.make(former, &parts);
    if unify(cx, typed.ty, ty, Ordinals::Chosen) { Typed { ty, ..typed } } else { typed }
}

/// The latest variant type that has some constructors, and no other if `is_whole`, with
/// unknowns for its parameters.
pub fn declared_type(
    typer: &mut Typer<impl Recall>,
    labels: &[NameId],
    is_whole: bool,
) -> Option<Expr> {
    let Context { exprs, program, module, item, .. } = &*typer.cx;
    let has_constructors = |&ty: &Expr| {
        let mut inner = ty;
        while let Some(Former::Abstraction(_) | Former::Mu | Former::Nu) = exprs.former(inner) {
            inner = exprs.parts(inner)[exprs.parts(inner).len() - 1];
        }
        let Some(Former::VariantType(row)) = exprs.former(inner) else { return false };
        labels.iter().all(|&label| exprs.position(row, label).is_some())
            && (!is_whole || exprs.labels(row).len() == labels.len())
    };
    let definitions =
        program.definitions_under(*module, item, Heading::Constructor(*labels.first()?));
    let declared = definitions.map(|it| program.definitions[it].expr).find(has_constructors)?;
    let mut ty = annotation(typer, declared);
    let is_unsized = !typer.style().descent.keeps_sizes && typer.is_2021();
    let cx = &mut *typer.cx;
    while cx.exprs.is_abstraction(ty) {
        let parameter = match cx.exprs.domain(ty) {
            SortId::ORDINAL if is_unsized => cx.exprs.infinity(),
            _ => cx.unknown_for(ty),
        };
        ty = cx.exprs.instantiate(ty, parameter);
    }
    Some(ty)
}
