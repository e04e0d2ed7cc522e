//! The types that the user writes in a term.

use rustc_hash::FxHashMap;

use super::generalisation::open_sizes;
use super::names::Binding;
use super::styles::Doubts;
use super::typer::Typer;
use crate::core::{Expr, Flags, Kind};
use crate::facts::Recall;

/// One just as it is written.
pub fn written_type(typer: &mut Typer<impl Recall>, annotated: Expr) -> Expr {
    let Typer { cx, names, effects, .. } = typer;
    cx.exprs.adopt_names(annotated);
    let ty = cx.exprs.at_mode(cx.exprs.erased(annotated), effects.instance);
    if !cx.exprs.has(ty, Flags::SIGNATURE) {
        return ty;
    }
    let mut leaves: Vec<Expr> = Vec::new();
    cx.exprs.walk(ty, |part| {
        leaves.extend(matches!(cx.exprs.kind(part), Kind::Signature(..)).then_some(part));
        cx.exprs.has(part, Flags::SIGNATURE)
    });
    // Outside the function that its `∀` is introduced for, a variable can only be guessed.
    let meaning = |&leaf: &Expr| match names.get(leaf) {
        Some(Binding::Signature(variable)) => (leaf, variable),
        _ => (leaf, cx.unknown(cx.exprs.sort(leaf))),
    };
    let meanings: FxHashMap<Expr, Expr> = leaves.iter().map(meaning).collect();
    cx.exprs.rewrite(ty, &mut |exprs, part, _| match exprs.has(part, Flags::SIGNATURE) {
        true => meanings.get(&part).copied(),
        false => Some(part),
    })
}

/// The same, with the sizes that it leaves out still to be found if the style keeps sizes.
pub fn annotation(typer: &mut Typer<impl Recall>, annotated: Expr) -> Expr {
    let ty = written_type(typer, annotated);
    if !typer.cx.exprs.has(ty, Flags::FIXPOINT) {
        return ty;
    }
    typer.choices.doubt(Doubts::SIZE);
    if typer.style().descent.keeps_sizes { open_sizes(typer.cx, ty) } else { ty }
}
