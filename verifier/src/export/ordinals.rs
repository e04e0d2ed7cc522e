//! Proves the comparisons of ordinals that the kernel made by following bounds.

use pml_certificate::Former;

use super::rules::Translation;
use super::terms::Term;
use crate::kernel::{Checked, Expr, Refusal};

/// A base that is no successor, and how many successors are on it.
type Ordinal = (Expr, usize);

/// A step back from a goal `a ≤ b` to a simpler one.
enum Reduction {
    /// To `a+1 ≤ b+1`.
    Cancel,
    /// To `c ≤ b`, given `c` and a proof of `a ≤ c`.
    Through(Term, Term),
}

impl Translation<'_, '_> {
    fn split(&self, mut base: Expr) -> Ordinal {
        let mut count = 0;
        while let Ok([inner]) = self.out.exprs().parts_of(base, Former::Successor) {
            (base, count) = (inner, count + 1);
        }
        (base, count)
    }

    fn ordinal(&mut self, (base, count): Ordinal) -> Checked<Term> {
        (0..count).try_fold(self.out.expr(base)?, |inner, _| self.terms().theory("Succ", &[inner]))
    }

    /// A proof that a fixed point at `bound` may be unfolded at `size`.
    pub fn unfolds(&mut self, size: Expr, bound: Expr) -> Checked<Term> {
        let (base, _) = self.split(bound);
        let (rule, proof) = match self.out.exprs().former(base)? {
            Former::Infinity => ("Converged", self.at_most(base, 0, bound)?),
            _ => ("Smaller", self.at_most(size, 1, bound)?),
        };
        let sides = [self.out.expr(size)?, self.out.expr(bound)?];
        let claim = self.terms().theory("Unfolds", &sides)?;
        self.terms().rule(rule, &[&sides, [proof].as_slice()].concat(), claim)
    }

    /// A proof of `small + gap ≤ large`.
    pub fn at_most(&mut self, small: Expr, gap: usize, large: Expr) -> Checked<Term> {
        let ((mut base, mut count), mut large) = (self.split(small), self.split(large));
        count += gap;
        let mut reductions: Vec<(Term, Term, Reduction)> = Vec::new();
        while base != large.0 {
            let (left, right) = (self.ordinal((base, count))?, self.ordinal(large)?);
            if count == 0 {
                reductions.push((left, right, Reduction::Cancel));
                (count, large.1) = (1, large.1 + 1);
                continue;
            }
            let bound = self.split(*self.derivation.bounds.get(&base).ok_or(Refusal::NotSmaller)?);
            let assumed = *self.bounds.get(&base).ok_or(Refusal::NotSmaller)?;
            let proof = self.raise((base, 1), bound, assumed, count - 1)?;
            (base, count) = (bound.0, bound.1 + count - 1);
            reductions.push((left, right, Reduction::Through(self.ordinal((base, count))?, proof)));
        }
        let mut right = self.ordinal((base, count))?;
        let (left, mut proof) = (right, self.terms().theory("AtMostRefl", &[right])?);
        for _ in count..large.1 {
            let next = self.terms().theory("Succ", &[right])?;
            (proof, right) =
                (self.comparison("AtMostNext", &[left, right, proof], [left, next])?, next);
        }
        reductions.into_iter().rev().try_fold(proof, |proof, (left, right, reduction)| {
            match reduction {
                Reduction::Cancel => {
                    self.comparison("SuccCancel", &[left, right, proof], [left, right])
                }
                Reduction::Through(middle, first) => self.comparison(
                    "AtMostTrans",
                    &[left, middle, right, first, proof],
                    [left, right],
                ),
            }
        })
    }

    /// From a proof of `small ≤ large`, one with `count` successors on both sides.
    fn raise(
        &mut self,
        small: Ordinal,
        large: Ordinal,
        mut proof: Term,
        count: usize,
    ) -> Checked<Term> {
        let (mut left, mut right) = (self.ordinal(small)?, self.ordinal(large)?);
        for _ in 0..count {
            let next =
                [self.terms().theory("Succ", &[left])?, self.terms().theory("Succ", &[right])?];
            (proof, [left, right]) =
                (self.comparison("SuccBoth", &[left, right, proof], next)?, next);
        }
        Ok(proof)
    }

    fn comparison(
        &mut self,
        rule: &'static str,
        arguments: &[Term],
        sides: [Term; 2],
    ) -> Checked<Term> {
        let claim = self.terms().theory("AtMost", &sides)?;
        self.terms().rule(rule, arguments, claim)
    }
}
