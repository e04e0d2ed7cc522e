//! `save`, `restore`, `print` and stacks.

use pml_certificate::{Former, SortId, Step, StepId};

use super::literals::infer_part;
use super::names::Binding;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Mode};
use crate::facts::{Opened, Recall};
use crate::proof::{Cause, Search, Typed};

pub fn save(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    typer.require(Mode::Classical)?;
    let Typer { cx, facts, .. } = typer;
    let (erased, binder, ty) = (cx.exprs.erased(term), cx.exprs.part(term, 0), goal.or_unknown(cx));
    let scope = Opened::new(cx, facts, Step::Save { term: erased.id(), ty: ty.id() });
    let stack = cx.variable(scope.opener, SortId::STACK, cx.display_of(binder));
    cx.variable_mut(stack).is_bound = true;
    let body = cx.exprs.instantiate(binder, stack);
    let body = typer.scoped(|typer| {
        typer.names.bind(stack, Binding::Stack(scope.opener, ty));
        typer.check(body, ty)
    })?;
    let Typed { proof, mode, .. } = body.at_mode(typer.cx, Mode::Classical);
    Ok(Typed { proof: scope.close(typer.cx, typer.facts, proof), term: erased, mode, ty })
}

pub fn restore(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    typer.require(Mode::Classical)?;
    let [written, thrown] = typer.cx.exprs.first_parts(term);
    let (stack, accepted) = stack(typer, written)?;
    let (thrown, cx) = (typer.check(thrown, accepted)?, &mut *typer.cx);
    let (thrown, ty) = (thrown.at_mode(cx, Mode::Classical), goal.any_type(cx));
    let proof = cx.step(Step::Restore { stack, typing: thrown.proof, ty: ty.id() });
    Ok(Typed { proof, term: cx.exprs.erased(term), mode: thrown.mode, ty })
}

/// It is total in the 2021 edition only.
pub fn print(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    let term = typer.cx.exprs.erased(term);
    let (step, mode) = match typer.is_2021() {
        true => (Step::Output { term: term.id() }, Mode::Total),
        false => (Step::Print { term: term.id() }, Mode::Classical),
    };
    typer.require(mode)?;
    let (proof, ty) = (typer.cx.step(step), typer.cx.exprs.unit_type());
    typer.conclude(Typed { proof, term, mode, ty }, goal)
}

/// A proof of `π ⊥ A`, and `A`.
fn stack(typer: &mut Typer<impl Recall>, written: Expr) -> Search<(StepId, Expr)> {
    typer.at(written, |typer| {
        let (own, mode) = (typer.cx.exprs.bare(written), Mode::Classical);
        match (typer.binding(own), typer.cx.exprs.former(own)) {
            (Some(Binding::Stack(proof, ty)), _) => Ok((proof, ty)),
            (_, Some(Former::Push)) => {
                let [value, rest] = typer.cx.exprs.first_parts(own);
                let ((stack, result), value) = (stack(typer, rest)?, infer_part(typer, value)?);
                let ty = typer.cx.exprs.arrow(mode, value.ty, result);
                Ok((typer.cx.step(Step::Push { typing: value.proof, stack }), ty))
            }
            (_, Some(Former::Frame)) => {
                let [function, rest] = typer.cx.exprs.first_parts(own);
                let ((stack, result), ty) = (stack(typer, rest)?, typer.cx.unknown(SortId::TYPE));
                let arrow = typer.cx.exprs.arrow(mode, ty, result);
                let typing = typer.check(function, arrow)?.at_mode(typer.cx, mode).proof;
                Ok((typer.cx.step(Step::Frame { typing, stack }), ty))
            }
            _ => typer.cx.fail(Cause::Untyped(typer.cx.exprs.erased(own))),
        }
    })
}
