//! The types of recursive functions that have none written.

use super::names::Binding;
use super::recursion::Source;
use super::strategy::Inference;
use super::typer::Typer;
use crate::core::{Expr, Mode};
use crate::proof::Search;

impl Typer<'_, '_> {
    /// Types for functions that have none written, from a dry run in which each may use all of them.
    /// Sizes need a fixed point, so variants are first taken to be of declared types.
    pub fn guess_types(&mut self, members: &[(Source, Option<Expr>)]) -> Search<Vec<Expr>> {
        let (snapshot, first) = (self.snapshot(), self.cx().next_unknown());
        let dry_run = |this: &mut Self, inference: Inference| {
            this.strategy.inference = inference;
            this.inferring(|this| {
                let types = members
                    .iter()
                    .map(|&(source, ty)| ty.unwrap_or_else(|| this.arrows_for(source)));
                let types: Vec<Expr> = types.collect();
                for (&(source, _), &ty) in members.iter().zip(&types) {
                    let assumed = this.unproved(this.value_of(source), ty);
                    this.names.bind(assumed.term, Binding::Value(assumed));
                }
                members
                    .iter()
                    .zip(&types)
                    .try_for_each(|(it, &ty)| this.check_body(it.0, ty).map(|_| ()))?;
                Ok(types)
            })
        };
        let types = self.either(
            |it| dry_run(it, Inference::Nominal),
            |it| dry_run(it, Inference::Structural),
        )?;
        let types: Vec<Expr> = types.into_iter().map(|ty| self.cx().resolved(ty)).collect();
        self.roll_back(&snapshot);
        let infinity = self.exprs_mut().infinity();
        Ok(types.into_iter().map(|ty| self.renewed(ty, first, Some(infinity))).collect())
    }

    /// `?a ⇒ … ⇒ ?b`, with an arrow for each parameter that is written.
    fn arrows_for(&mut self, source: Source) -> Expr {
        let (Source::Alone(function) | Source::Sibling { body: function, .. }) = source;
        let (exprs, mut body, mut count) = (self.exprs(), self.erased(function), 0);
        while exprs.is_function(body) || exprs.is_abstraction(body) {
            count += usize::from(exprs.is_function(body));
            body = exprs.part(body, 0);
        }
        let (mut ty, mut mode) = (self.unknown_type(), self.effects.guessed);
        for _ in 0..count {
            let domain = self.unknown_type();
            ty = self.exprs_mut().arrow(mode, domain, ty);
            mode = if self.is_2021() { Mode::Total } else { mode };
        }
        ty
    }
}
