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
        if let Some(sides) = chain[chain.len() - 1].sides(cx).filter(|_| cx.spend()) {
            let [left, right] = sides.map(|side| side.chain(cx, value));
            chain.extend(left.into_iter().filter_map(|size| {
                let other = right.iter().find(|it| it.base == size.base)?;
                Some(Self { offset: size.offset.max(other.offset), ..size })
            }));
        }
        chain
    }

    /// `p + n` and `q + n`, for `max(p, q) + n`.
    fn sides(self, cx: &mut Context<'_>) -> Option<[Self; 2]> {
        let sides = cx.exprs.is(self.base, Former::Max).then(|| cx.exprs.first_parts(self.base))?;
        Some(sides.map(|side| Self::of(cx, side).plus(self.offset)))
    }

    /// Whether a size with this chain is at most `self`. Past `∞` all stages are the same.
    pub fn bounds(self, cx: &mut Context<'_>, chain: &[Self]) -> bool {
        if self.is_infinite(cx)
            || chain.iter().any(|it| it.base == self.base && it.offset <= self.offset)
        {
            return true;
        }
        let Some(own) = self.sides(cx).filter(|_| cx.spend()) else { return false };
        let others = chain.iter().find_map(|it| it.sides(cx));
        own.iter().any(|side| side.bounds(cx, chain))
            || others.is_some_and(|others| {
                let chains = others.map(|side| side.chain(cx, &|_| None));
                chains.iter().all(|chain| self.bounds(cx, chain))
            })
    }
}
