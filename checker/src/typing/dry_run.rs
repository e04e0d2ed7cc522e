//! The types of recursive functions that have none written.

use pml_certificate::SortId;

use super::guesses::inferring;
use super::names::{Binding, Source};
use super::polymorphism::renewed;
use super::recursion::check_body;
use super::styles::{Inference, Style};
use super::typer::Typer;
use crate::core::{Expr, Mode};
use crate::facts::Recall;
use crate::proof::{Backtrack, Search, Typed};

/// Types for functions that have none written, from a dry run in which each may use all of them.
/// Sizes need a fixed point, so variants are first taken to be of declared types.
pub fn guess_types<R: Recall>(
    typer: &mut Typer<R>,
    members: &[(Source, Option<Expr>)],
) -> Search<Vec<Expr>> {
    let (snapshot, first) = (typer.snapshot(), typer.cx.next_unknown());
    let in_style = |typer: &mut Typer<R>, inference: Inference| {
        let style = Style { inference, ..typer.style() };
        typer.with_style(style, |typer| inferring(typer, |typer| dry_run(typer, members)))
    };
    let types = typer
        .either(|it| in_style(it, Inference::Nominal), |it| in_style(it, Inference::Structural))?;
    let types: Vec<Expr> = types.into_iter().map(|ty| typer.cx.resolved(ty)).collect();
    typer.roll_back(&snapshot);
    let infinity = typer.cx.exprs.infinity();
    Ok(types.into_iter().map(|ty| renewed(typer.cx, ty, first, Some(infinity))).collect())
}

fn dry_run(
    typer: &mut Typer<impl Recall>,
    members: &[(Source, Option<Expr>)],
) -> Search<Vec<Expr>> {
    let types = members.iter().map(|&(source, ty)| ty.unwrap_or_else(|| arrows_for(typer, source)));
    let types: Vec<Expr> = types.collect();
    for (&(source, _), &ty) in members.iter().zip(&types) {
        let assumed = Typed::unproved(typer.cx, source.value(typer.cx), ty);
        typer.names.bind(assumed.term, Binding::Value(assumed));
    }
    for (&(source, _), &ty) in members.iter().zip(&types) {
        check_body(typer, source, ty)?;
    }
    Ok(types)
}

/// `?a ⇒ … ⇒ ?b`, with an arrow for each parameter that is written.
fn arrows_for(typer: &mut Typer<impl Recall>, source: Source) -> Expr {
    let (is_2021, mut mode, cx) = (typer.is_2021(), typer.effects.guessed, &mut *typer.cx);
    let (mut body, mut ty) = (cx.exprs.erased(source.function()), cx.unknown(SortId::TYPE));
    while cx.exprs.is_function(body) || cx.exprs.is_abstraction(body) {
        if cx.exprs.is_function(body) {
            let domain = cx.unknown(SortId::TYPE);
            ty = cx.exprs.arrow(mode, domain, ty);
            mode = if is_2021 { Mode::Total } else { mode };
        }
        body = cx.exprs.part(body, 0);
    }
    ty
}
