//! Ordinals as a base and an offset, compared as the kernel compares them.

use pml_certificate::Former;

use crate::core::Expr;
use crate::proof::Context;

/// `base + offset`, where the base is no successor. In an upper bound the offset may be negative:
/// `p ≤ o - 1` means `p + 1 ≤ o`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub base: Expr,
    pub offset: i64,
}

impl Size {
    pub fn of(cx: &mut Context<'_>, mut ordinal: Expr) -> Self {
        let mut offset = 0;
        loop {
            let base = cx.head(ordinal);
            if !cx.exprs.is(base, Former::Successor) {
                return Self { base: cx.resolved(base), offset };
            }
            (ordinal, offset) = (cx.exprs.part(base, 0), offset + 1);
        }
    }

    pub fn plus(self, offset: i64) -> Self {
        Self { offset: self.offset + offset, ..self }
    }

    pub fn is_infinite(self, cx: &Context<'_>) -> bool {
        cx.exprs.is(self.base, Former::Infinity)
    }

    pub fn to_expr(self, cx: &mut Context<'_>) -> Expr {
        let offset = if self.is_infinite(cx) { 0 } else { self.offset };
        (0..offset).fold(self.base, |inner, _| cx.exprs.make(Former::Successor, &[inner]))
    }

    /// This size, then each upper bound that the bounds of variables give it. `value` says what an
    /// unknown is for now; the chain ends at one that has no value.
    pub fn chain(self, cx: &mut Context<'_>, value: &impl Fn(Expr) -> Option<Self>) -> Vec<Self> {
        let follow = |size: Self| value(size.base).map_or(size, |it| it.plus(size.offset));
        let mut chain = vec![follow(self)];
        while let Some(&last) = chain.last()
            && let Some(bound) = cx.as_variable(last.base).and_then(|variable| variable.bound)
            && cx.spend()
        {
            chain.push(follow(Self::of(cx, bound).plus(last.offset - 1)));
        }
        chain
    }

    /// Whether a size with this chain is at most `self`. Past `∞` all stages are the same.
    pub fn bounds(self, cx: &Context<'_>, chain: &[Self]) -> bool {
        self.is_infinite(cx)
            || chain.iter().any(|it| it.base == self.base && it.offset <= self.offset)
    }
}
