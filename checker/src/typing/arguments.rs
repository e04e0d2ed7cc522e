//! Arguments and fields, checked in the order that says most about the rest.

use pml_certificate::Former;

use super::names::Binding;
use super::projections::is_projection;
use super::typer::Typer;
use crate::core::{Expr, Flags, Kind, Note};
use crate::facts::{Effort, Recall, name_member, totalise, wanted_value};
use crate::proof::{Backtrack, Cause, Parts, Search, Typed, in_some_order};
use crate::subtyping::{Hints, hint, without_memberships};

/// In which order to check terms against types that share unknowns.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    /// A name, an annotated term or a dependent argument, whose type can only tell more.
    Known,
    /// What the goal says of the terms in the result's type.
    Hint,
    Other,
    /// Against a bare unknown, which would take whatever type it is given first.
    KnownAgainstUnknown,
    OtherAgainstUnknown,
    /// A function needs the type of its parameter.
    Function,
}

/// Terms, each with the type that it must have.
pub struct Arguments(Vec<(Expr, Expr)>);

/// The same, and after them as one more part a result's type and its goal.
struct Hinted<'a>(&'a [(Expr, Expr)], Option<[Expr; 2]>);

impl Arguments {
    /// In `∀x∈A, B`, the argument itself says what `x` is. One that is no value is named by its
    /// typing, unless that has to wait, or needs `x` itself.
    pub fn new(typer: &mut Typer<impl Recall>, parts: Vec<(Expr, Expr)>) -> Self {
        for &(term, ty) in &parts {
            let cx = &mut *typer.cx;
            let (ty, Some(Former::Member)) = cx.shape(ty) else { continue };
            let ([member, inner], term) = (cx.exprs.first_parts(ty), cx.exprs.erased(term));
            let can_wait = wanted_value(cx, ty).is_some_and(|unknown| {
                !cx.exprs.is_value(term)
                    && !cx.is_undetermined(inner)
                    && !cx.mentions(inner, unknown)
            });
            if !can_wait {
                name_member(&mut typer.prover(), member, term);
            }
        }
        Self(parts)
    }

    /// `hinted` is the type of a result and its goal, from which terms are guessed midway.
    pub fn check(
        &self,
        typer: &mut Typer<impl Recall>,
        hinted: Option<[Expr; 2]>,
    ) -> Search<Vec<Typed>> {
        let Self(parts) = self;
        if !parts.iter().any(|&(_, ty)| typer.cx.exprs.has(ty, Flags::UNKNOWN)) {
            return parts.iter().map(|&(term, ty)| argument(typer, term, ty)).collect();
        }
        let turns = parts.iter().map(|&part| turn(typer, part)).chain(hinted.map(|_| Turn::Hint));
        let mut order: Vec<(Turn, usize)> = turns.zip(0..).collect();
        order.sort_unstable();
        let found =
            in_some_order(typer, &Hinted(parts, hinted), order.iter().map(|it| it.1).collect());
        Ok(found?.into_iter().flatten().collect())
    }
}

impl<R: Recall> Parts<Typer<'_, '_, R>> for Hinted<'_> {
    type Found = Option<Typed>;

    fn is_open(&self, typer: &mut Typer<R>, part: usize) -> bool {
        self.0.len() > 1 && self.0.get(part).is_some_and(|&(_, ty)| typer.cx.is_open(ty))
    }

    fn search(&self, typer: &mut Typer<R>, part: usize) -> Search<Option<Typed>> {
        if let Some(&(term, ty)) = self.0.get(part) {
            return argument(typer, term, ty).map(Some);
        }
        self.1.inspect(|&[ty, goal]| hint(typer.cx, typer.facts, ty, goal, Hints::TypesAndTerms));
        Ok(None)
    }
}

fn turn(typer: &mut Typer<impl Recall>, (term, ty): (Expr, Expr)) -> Turn {
    let cx = &mut *typer.cx;
    let (names_value, ty) = (wanted_value(cx, ty).is_some(), without_memberships(cx, ty));
    let (term, is_bare) = (cx.exprs.bare(term), cx.is_undetermined(ty));
    let is_known = match (typer.binding(term), typer.cx.exprs.kind(term)) {
        (Some(Binding::AtUses(_)), _) => return Turn::Function,
        (Some(_), _) => true,
        _ if is_projection(&typer.cx.exprs, term) => true,
        (_, Kind::Core(Former::Function | Former::Recursive | Former::Save)) => {
            return Turn::Function;
        }
        (_, Kind::Core(Former::Constant(_) | Former::Free(..)) | Kind::Note(Note::Coerce)) => true,
        _ => names_value,
    };
    match (is_known, is_bare) {
        (true, false) => Turn::Known,
        (false, false) => Turn::Other,
        (true, true) => Turn::KnownAgainstUnknown,
        (false, true) => Turn::OtherAgainstUnknown,
    }
}

fn argument<R: Recall>(typer: &mut Typer<R>, term: Expr, ty: Expr) -> Search<Typed> {
    let (settled, former) = typer.cx.shape(ty);
    if former != Some(Former::Member) || typer.cx.exprs.is_value(term) {
        return typer.check(term, ty);
    }
    let as_value = |typer: &mut Typer<R>| {
        let typed = typer.check(term, typer.cx.exprs.part(settled, 1))?;
        typer.at(term, |typer| match totalise(&mut typer.prover(), typed, Effort::Full) {
            Some(total) => typer.subtyper().subsume(total, ty),
            None => typer.cx.fail(Cause::NotAValue(typed.term)),
        })
    };
    // Its own type may still say that it is a value.
    typer.either(as_value, |typer| typer.check(term, ty))
}
