//! A recursive call on a constructor, as in `size Node[rest]`, may be no smaller than its caller's
//! argument and still lead only to smaller ones. So the function is checked once more, in a cycle of
//! its own, on arguments that have that constructor.

use pml_certificate::{Former, NameId};

use super::generalisation::Sizing;
use super::names::Binding;
use super::recursion::Recursion;
use super::typer::Typer;
use crate::core::{Expr, Exprs, Mode};
use crate::proof::Search;
use crate::stack::deep;
use crate::subtyping::Typed;

/// A domain such as `μx, x` never shows its constructors.
const MAX_DEPTH: u32 = 8;

impl Typer<'_, '_> {
    /// The typing of a function in its own body, where it is given these arguments.
    pub fn recursive_head(&mut self, recursion: Recursion, arguments: &[Expr]) -> Search<Typed> {
        let ty = match self.strategy.sizes.specialises {
            true => specialised(self.exprs_mut(), recursion.ty, arguments),
            false => recursion.ty,
        };
        if ty == recursion.ty {
            return Ok(self.recursive_use(recursion));
        }
        let value = self.value_of(recursion.source);
        let key = self.exprs_mut().typing(value, Mode::Total, ty);
        if let Some(Binding::Recursive(special)) = self.names.get(key) {
            return Ok(self.recursive_use(special));
        }
        let (special, _) = self.announce(recursion.source, ty, Sizing::Nested, None);
        let remarks = self.remarks.mark();
        let closer = self.scoped(|this| {
            this.names.bind(key, Binding::Recursive(special));
            this.prove_cycle(special)
        })?;
        self.remarks.undo(remarks);
        self.sub.end_group(&[special.cycle], vec![closer]);
        Ok(self.recursive_use(special))
    }
}

/// A function's type, with each domain cut down to the constructor of its argument.
fn specialised(exprs: &mut Exprs<'_>, ty: Expr, arguments: &[Expr]) -> Expr {
    let (mut parts, Some((&argument, later))) = (exprs.copied_parts(ty), arguments.split_first())
    else {
        return ty;
    };
    match exprs.former(ty) {
        Some(Former::Forall | Former::Abstraction(_)) => {
            parts[0] = deep(|| specialised(exprs, parts[0], arguments));
        }
        Some(Former::Arrow) => {
            let mut value = exprs.erased(argument);
            while exprs.is_let(value) {
                value = exprs.part(exprs.part(exprs.part(value, 0), 0), 0);
            }
            if let Some(Former::Variant(label)) = exprs.former(value) {
                parts[1] = narrowed(exprs, parts[1], label, MAX_DEPTH).unwrap_or(parts[1]);
            }
            parts[2] = deep(|| specialised(exprs, parts[2], later));
        }
        _ => return ty,
    }
    exprs.with_parts(ty, &parts)
}

fn narrowed(exprs: &mut Exprs<'_>, ty: Expr, label: NameId, depth: u32) -> Option<Expr> {
    let depth = depth.checked_sub(1)?;
    match exprs.former(ty)? {
        former @ (Former::Member | Former::Restrict) => {
            let position = usize::from(former == Former::Member);
            let inner = narrowed(exprs, exprs.part(ty, position), label, depth)?;
            Some(exprs.with_part(ty, position, inner))
        }
        Former::Mu if exprs.is(exprs.part(ty, 0), Former::Infinity) => {
            let unfolded = exprs.instantiate(exprs.part(ty, 1), ty);
            narrowed(exprs, unfolded, label, depth)
        }
        Former::VariantType(row) => {
            let (payload, row) = (exprs.part(ty, exprs.position(row, label)?), exprs.row(&[label]));
            Some(exprs.make(Former::VariantType(row), &[payload]))
        }
        _ => None,
    }
}
