//! Substitution, and the one traversal that everything like it goes through.

use pml_certificate::{Former, SortId};
use rustc_hash::FxHashMap;

use super::{Expr, Exprs, Parts};
use crate::stack::deep;

/// Most substitutions are tiny, and faster with no table of what has been rebuilt.
const UNSHARED_VISITS: u32 = 48;

struct Pass {
    visits: u32,
    memo: FxHashMap<(Expr, u32), Expr>,
}

impl Exprs<'_> {
    /// Rebuilds an expression from the top down. `change` gets each part with the number of binders
    /// above it, and returns its replacement, or none to go on into its parts.
    pub fn rewrite(
        &mut self,
        expr: Expr,
        change: &mut impl FnMut(&mut Self, Expr, u32) -> Option<Expr>,
    ) -> Expr {
        let mut pass = Pass { visits: 0, memo: self.spare_memos.pop().unwrap_or_default() };
        let result = self.rewrite_under(expr, 0, &mut pass, change);
        if pass.memo.capacity() < 1024 {
            pass.memo.clear();
            self.spare_memos.push(pass.memo);
        }
        result
    }

    fn rewrite_under(
        &mut self,
        expr: Expr,
        depth: u32,
        pass: &mut Pass,
        change: &mut impl FnMut(&mut Self, Expr, u32) -> Option<Expr>,
    ) -> Expr {
        if let Some(result) = change(self, expr, depth) {
            return result;
        }
        if self.allowance == 0 {
            return expr;
        }
        self.allowance -= 1;
        pass.visits += 1;
        let is_large = pass.visits > UNSHARED_VISITS;
        if is_large && let Some(&known) = pass.memo.get(&(expr, depth)) {
            return known;
        }
        let inner = depth + u32::from(self.is_abstraction(expr));
        let mut parts: Parts = self.copied_parts(expr);
        let mut rewrite_parts = |this: &mut Self| {
            for part in &mut parts {
                *part = this.rewrite_under(*part, inner, pass, change);
            }
        };
        if is_large {
            deep(|| rewrite_parts(self))
        } else {
            rewrite_parts(self)
        }
        let result = if *parts == *self.parts(expr) { expr } else { self.with_parts(expr, &parts) };
        if is_large {
            pass.memo.insert((expr, depth), result);
        }
        result
    }

    /// `f⟨e⟩`, in normal form.
    pub fn instantiate(&mut self, function: Expr, argument: Expr) -> Expr {
        if !self.is_abstraction(function) {
            return self.make(Former::Instance, &[function, argument]);
        }
        let body = self.part(function, 0);
        if self.loose(body) == 0 {
            return body;
        }
        deep(|| {
            self.rewrite(body, &mut |this, expr, depth| match this.former(expr) {
                _ if this.loose(expr) <= depth => Some(expr),
                Some(Former::Bound(index, _)) if index == depth => {
                    Some(this.shift(argument, depth))
                }
                Some(Former::Bound(index, sort)) => Some(this.bound(index - 1, sort)),
                _ => None,
            })
        })
    }

    /// The same expression under `amount` more binders.
    pub fn shift(&mut self, expr: Expr, amount: u32) -> Expr {
        self.shift_above(expr, 0, amount)
    }

    /// Raises the loose indices but the first `kept`.
    pub fn shift_above(&mut self, expr: Expr, kept: u32, amount: u32) -> Expr {
        if amount == 0 || self.loose(expr) <= kept {
            return expr;
        }
        self.rewrite(expr, &mut |this, expr, depth| match this.former(expr) {
            _ if this.loose(expr) <= depth + kept => Some(expr),
            Some(Former::Bound(index, sort)) => Some(this.bound(index + amount, sort)),
            _ => None,
        })
    }

    /// `x ↦ body`, with `x` for each occurrence of `target`. Neither has loose indices.
    pub fn abstract_over(&mut self, target: Expr, from: SortId, to: SortId, body: Expr) -> Expr {
        let newest = self.newest(target);
        let body = self.rewrite(body, &mut |this, expr, depth| match expr {
            _ if expr == target => Some(this.bound(depth, from)),
            _ if this.newest(expr) < newest => Some(expr),
            _ => None,
        });
        self.abstraction(from, to, body)
    }

    /// `f⟨a, b⟩`, for closed arguments.
    pub fn instantiate_twice(&mut self, function: Expr, arguments: [Expr; 2]) -> Expr {
        let inner = self.parts(function).first().copied();
        match inner.filter(|&it| self.is_abstraction(function) && self.is_abstraction(it)) {
            Some(inner) => self.substitute(self.part(inner, 0), &arguments),
            None => arguments.iter().fold(function, |head, &it| self.instantiate(head, it)),
        }
    }

    /// Puts closed expressions for all the loose indices at once: the last of `values` for 0. A
    /// run of binders that is opened this way costs no more than one of them.
    pub fn substitute(&mut self, expr: Expr, values: &[Expr]) -> Expr {
        if self.loose(expr) == 0 {
            return expr;
        }
        deep(|| {
            self.rewrite(expr, &mut |this, expr, depth| match this.former(expr) {
                _ if this.loose(expr) <= depth => Some(expr),
                Some(Former::Bound(index, _)) => {
                    Some(values[values.len() - 1 - (index - depth) as usize])
                }
                _ => None,
            })
        })
    }

    /// For each of the first `count` loose indices, the last one first, the fewest binders that it
    /// occurs under. That is 0 if it does not occur.
    pub fn least_depths(&mut self, expr: Expr, count: usize) -> Vec<u32> {
        let mut depths: Vec<Option<u32>> = vec![None; count];
        self.rewrite(expr, &mut |this, expr, depth| match this.former(expr) {
            _ if this.loose(expr) <= depth => Some(expr),
            Some(Former::Bound(index, _)) => {
                if let Some(least) = depths.iter_mut().nth_back((index - depth) as usize) {
                    *least = Some(least.map_or(depth, |it| it.min(depth)));
                }
                Some(expr)
            }
            _ => None,
        });
        depths.into_iter().map(Option::unwrap_or_default).collect()
    }

    /// Puts expressions for the first loose indices, the last for 0, and lowers the others. Each
    /// comes with one of [`Self::least_depths`], and is already shifted by that much.
    pub fn substitute_placed(&mut self, expr: Expr, values: &[(Expr, u32)]) -> Expr {
        deep(|| {
            self.rewrite(expr, &mut |this, expr, depth| match this.former(expr) {
                _ if this.loose(expr) <= depth => Some(expr),
                Some(Former::Bound(index, sort)) => {
                    Some(match values.iter().nth_back((index - depth) as usize) {
                        // Only if the allowance has run out can an occurrence have been missed.
                        Some(&(value, least)) => this.shift(value, depth.saturating_sub(least)),
                        None => this.bound(index - values.len() as u32, sort),
                    })
                }
                _ => None,
            })
        })
    }

    /// Hands each loose index to `visit`, once or more.
    pub fn each_loose(&mut self, expr: Expr, mut visit: impl FnMut(u32)) {
        self.rewrite(expr, &mut |this, expr, depth| match this.former(expr) {
            _ if this.loose(expr) <= depth => Some(expr),
            Some(Former::Bound(index, _)) => {
                visit(index - depth);
                Some(expr)
            }
            _ => None,
        });
    }

    /// Calls `enter` once on each distinct part, from the top, and goes on into those for which it
    /// returns true.
    pub fn walk(&self, root: Expr, mut enter: impl FnMut(Expr) -> bool) {
        if !enter(root) {
            return;
        }
        let mut seen = rustc_hash::FxHashSet::default();
        let mut pending: Vec<Expr> = self.parts(root).iter().rev().copied().collect();
        while let Some(expr) = pending.pop() {
            if seen.insert(expr) && enter(expr) {
                pending.extend(self.parts(expr).iter().rev());
            }
        }
    }
}
