//! A recursive call on a constructor, as in `size Node[rest]`, may be no smaller than its caller's
//! argument and still lead only to smaller ones. So the function is checked once more, in a cycle of
//! its own, on arguments that have that constructor. This is the call-pattern specialisation of
//! Peyton Jones (2007), made in the proof and not in the program.

use pml_certificate::Former;

use super::generalisation::Sizing;
use super::names::{Binding, Recursion};
use super::recursion::{announce, prove_cycle, recursive_use};
use super::styles::{Descent, Doubts, Specialisation};
use super::typer::Typer;
use crate::core::{Expr, Flags, Mode};
use crate::facts::{Facts, Recall};
use crate::proof::{Context, Search, Typed};
use crate::stack::deep;

/// A domain such as `μx, x` never shows its constructors.
const MAX_DEPTH: u32 = 8;

/// The typing of a function in its own body, where it is given these arguments.
pub fn head(
    typer: &mut Typer<impl Recall>,
    recursion: Recursion,
    arguments: &[Expr],
) -> Search<Typed> {
    let (descent, Typer { cx, facts, choices, .. }) = (typer.style().descent, &mut *typer);
    if arguments.iter().any(|&it| cx.as_variable(cx.exprs.erased(it)).is_none()) {
        choices.meet(Doubts::CALL);
    }
    let ty = match descent.specialisation {
        Specialisation::None => recursion.ty,
        how => Narrowing { cx, facts, how }.function(recursion.ty, arguments),
    };
    if ty == recursion.ty {
        return Ok(recursive_use(typer, recursion));
    }
    let key = cx.exprs.typing(recursion.source.value(cx), Mode::Total, ty);
    if let Some(Binding::Recursive(special)) = typer.names.get(key) {
        return Ok(recursive_use(typer, special));
    }
    let descent = Descent { sizing: Sizing::Nested, ..descent };
    let ((special, _), remarks) =
        (announce(typer, recursion.source, ty, descent, None), typer.remarks.mark());
    let closer = typer.scoped(|typer| {
        typer.names.bind(key, Binding::Recursive(special));
        prove_cycle(typer, special)
    })?;
    typer.remarks.undo(remarks);
    typer.termination.end_group(typer.cx, &[special.cycle], vec![closer]);
    Ok(recursive_use(typer, special))
}

/// Cuts types down to the constructors of terms.
struct Narrowing<'a, 'p> {
    cx: &'a mut Context<'p>,
    facts: &'a mut Facts,
    how: Specialisation,
}

impl Narrowing<'_, '_> {
    fn function(&mut self, ty: Expr, arguments: &[Expr]) -> Expr {
        let Some((&argument, later)) = arguments.split_first() else { return ty };
        let mut parts = self.cx.exprs.copied_parts(ty);
        match self.cx.exprs.former(ty) {
            Some(Former::Forall | Former::Abstraction(_)) => {
                parts[0] = deep(|| self.function(parts[0], arguments));
            }
            Some(Former::Arrow) => {
                let argument = self.cx.exprs.erased(argument);
                parts[1] = self.argument(parts[1], argument, &[], MAX_DEPTH).unwrap_or(parts[1]);
                parts[2] = deep(|| self.function(parts[2], later));
            }
            _ => return ty,
        }
        self.cx.exprs.with_parts(ty, &parts)
    }

    /// `lifted` has the terms that the loose indices of `term` stand for, the innermost last.
    fn argument(&mut self, ty: Expr, mut term: Expr, lifted: &[Expr], depth: u32) -> Option<Expr> {
        let (exprs, mut lifted) = (&self.cx.exprs, lifted.to_vec());
        while exprs.is_let(term) {
            lifted.push(exprs.part(term, 1));
            term = exprs.part(exprs.part(exprs.part(term, 0), 0), 0);
        }
        if self.how == Specialisation::Evaluated && !exprs.is_data(term) {
            if let Some(Former::Bound(index, _)) = exprs.former(term) {
                term = *lifted.iter().rev().nth(index as usize)?;
            }
            // A variable that is passed on is best left with the size that it has.
            (exprs.loose(term) == 0 && !(exprs.is_value(term) && exprs.has(term, Flags::FREE)))
                .then_some(())?;
            term = self.facts.head(self.cx, term)?;
        }
        self.data(ty, term, &lifted, depth)
    }

    fn data(&mut self, ty: Expr, data: Expr, lifted: &[Expr], depth: u32) -> Option<Expr> {
        let (exprs, depth) = (&mut self.cx.exprs, depth.checked_sub(1)?);
        match (exprs.former(ty)?, exprs.former(data)?) {
            (former @ (Former::Member | Former::Restrict), _) => {
                let position = usize::from(former == Former::Member);
                let inner = exprs.part(ty, position);
                let inner = self.data(inner, data, lifted, depth)?;
                Some(self.cx.exprs.with_part(ty, position, inner))
            }
            (Former::Mu, _) if exprs.is(exprs.part(ty, 0), Former::Infinity) => {
                let unfolded = exprs.instantiate(exprs.part(ty, 1), ty);
                self.data(unfolded, data, lifted, depth)
            }
            (Former::VariantType(row), Former::Variant(label)) => {
                let (payload, row) =
                    (exprs.part(ty, exprs.position(row, label)?), exprs.row(&[label]));
                Some(exprs.make(Former::VariantType(row), &[payload]))
            }
            (Former::RecordType(row), Former::Record(own))
                if row == own && self.how == Specialisation::Evaluated =>
            {
                let (old, values) = (exprs.copied_parts(ty), exprs.copied_parts(data));
                let field = |(&ty, value): (&Expr, Expr)| {
                    self.argument(ty, value, lifted, depth).unwrap_or(ty)
                };
                let new: Vec<Expr> = old.iter().zip(values).map(field).collect();
                (*new != *old).then(|| self.cx.exprs.with_parts(ty, &new))
            }
            _ => None,
        }
    }
}
