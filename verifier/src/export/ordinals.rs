//! Proves the comparisons of ordinals that the kernel made by following bounds.

use std::collections::{HashMap, HashSet};

use pml_certificate::Former;

use super::rules::Translation;
use super::terms::Term;
use crate::kernel::{Checked, Expr, Refusal};

/// `left ≤ right`, with its proof.
#[derive(Clone, Copy)]
struct Comparison {
    left: Term,
    right: Term,
    proof: Term,
}

/// For each `b` that is no successor and no maximum, the largest `n` with `b + n ≤` some ordinal
/// by that ordinal's shape alone.
type Leaves = HashMap<Expr, (i64, Comparison)>;

impl Translation<'_, '_> {
    /// A proof that a fixed point at `bound` may be unfolded at `size`.
    pub fn unfolds(&mut self, size: Expr, bound: Expr) -> Checked<Term> {
        let infinity = self.out.reader.kernel.exprs.make(Former::Infinity, &[])?;
        let (rule, proof) = match self.at_most(infinity, 0, bound) {
            Err(Refusal::NotSmaller) => ("Smaller", self.at_most(size, 1, bound)?),
            converged => ("Converged", converged?),
        };
        let sides = [self.out.expr(size)?, self.out.expr(bound)?];
        let claim = self.terms().theory("Unfolds", &sides)?;
        self.terms().rule(rule, &[&sides, [proof].as_slice()].concat(), claim)
    }

    /// A proof of `small + gap ≤ large`. On the way up from `small`, a negative excess stands for
    /// so many successors on `large`.
    pub fn at_most(&mut self, small: Expr, gap: i64, large: Expr) -> Checked<Term> {
        let leaves = self.leaves(large)?;
        let mut proved: HashMap<(Expr, i64), Comparison> = HashMap::new();
        let mut pending = vec![(small, gap)];
        while let Some(&goal @ (ordinal, excess)) = pending.last() {
            let leaf = leaves.get(&ordinal).copied().filter(|&(count, _)| excess <= count);
            let needs = match self.out.exprs().view(ordinal)? {
                (Former::Successor, &[inner]) => vec![(inner, excess + 1)],
                (Former::Max, &[left, right]) => vec![(left, excess), (right, excess)],
                _ if leaf.is_some() => Vec::new(),
                _ => vec![(
                    *self.derivation.bounds.get(&ordinal).ok_or(Refusal::NotSmaller)?,
                    excess - 1,
                )],
            };
            if let Some(&missing) = needs.iter().find(|need| !proved.contains_key(need)) {
                pending.push(missing);
                continue;
            }
            let given: Vec<Comparison> =
                needs.iter().filter_map(|it| proved.get(it).copied()).collect();
            let comparison = match (self.out.exprs().former(ordinal)?, given.as_slice(), leaf) {
                (Former::Successor, &[inner], _) => self.raise(inner, i64::from(excess < 0))?,
                (Former::Max, &[left, right], _) => self.by_cases(goal, left, right)?,
                (_, &[bound], _) => self.through_bound(goal, bound)?,
                (_, _, leaf) => self.at_leaf(goal, leaf.ok_or(Refusal::NotSmaller)?)?,
            };
            proved.insert(goal, comparison);
            pending.pop();
        }
        Ok(proved.get(&(small, gap)).ok_or(Refusal::NotSmaller)?.proof)
    }

    fn leaves(&mut self, large: Expr) -> Checked<Leaves> {
        let whole = self.out.expr(large).and_then(|large| self.reflexive(large))?;
        let (mut leaves, mut seen) = (Leaves::new(), HashSet::new());
        let mut pending = vec![(large, 0, whole)];
        while let Some((ordinal, count, below)) = pending.pop() {
            match self.out.exprs().view(ordinal)? {
                _ if !seen.insert((ordinal, count)) => {}
                (Former::Successor, &[inner]) => pending.push((inner, count + 1, below)),
                (Former::Max, &[left, right]) => {
                    let (max, operands) = (self.out.expr(ordinal)?, self.out.operands(ordinal)?);
                    for (side, rule) in [(left, "MaxLeft"), (right, "MaxRight")] {
                        let term = self.out.expr(side)?;
                        let within = self.compare(rule, &operands, term, max)?;
                        let within = self.raise(within, count)?;
                        pending.push((side, count, self.chain(within, below)?));
                    }
                }
                _ if leaves.get(&ordinal).is_some_and(|&(known, _)| known >= count) => {}
                _ => _ = leaves.insert(ordinal, (count, below)),
            }
        }
        Ok(leaves)
    }

    fn at_leaf(
        &mut self,
        (base, excess): (Expr, i64),
        (count, leaf): (i64, Comparison),
    ) -> Checked<Comparison> {
        let left = self.out.expr(base).and_then(|base| self.plus(base, excess))?;
        let start = self.reflexive(left)?;
        let up_to_leaf = self.weaken(start, count - excess.max(0))?;
        let whole = self.chain(up_to_leaf, leaf)?;
        self.weaken(whole, -excess)
    }

    /// `rest` is for the bound of `base`, with an excess one lower.
    fn through_bound(
        &mut self,
        (base, excess): (Expr, i64),
        rest: Comparison,
    ) -> Checked<Comparison> {
        let bound = *self.derivation.bounds.get(&base).ok_or(Refusal::NotSmaller)?;
        let proof = *self.bounds.get(&base).ok_or(Refusal::NotSmaller)?;
        let (base, right) = (self.out.expr(base)?, self.out.expr(bound)?);
        let assumed = Comparison { left: self.plus(base, 1)?, right, proof };
        let raised = self.raise(assumed, excess - 1)?;
        let whole = self.chain(raised, rest)?;
        if excess > 0 {
            return Ok(whole);
        }
        let right = *self.terms().node(whole.right)?.parts.last().ok_or(Refusal::NotSmaller)?;
        self.compare("SuccCancel", &[base, right, whole.proof], base, right)
    }

    fn by_cases(
        &mut self,
        (max, excess): (Expr, i64),
        left: Comparison,
        right: Comparison,
    ) -> Checked<Comparison> {
        let ordinal = self.terms().theory("Ordinal", &[])?;
        let (binder, either) = self.terms().variable('X', ordinal)?;
        let sides = [self.plus(either, excess)?, left.right];
        let claim = self.terms().theory("AtMost", &sides)?;
        let context = self.terms().lambda(&[binder], claim)?;
        let arguments = [vec![context], self.out.operands(max)?, vec![left.proof, right.proof]];
        let whole = self.out.expr(max).and_then(|max| self.plus(max, excess))?;
        self.compare("MaxCases", &arguments.concat(), whole, left.right)
    }

    /// Here and below, a negative count is 0.
    fn plus(&mut self, ordinal: Term, count: i64) -> Checked<Term> {
        (0..count).try_fold(ordinal, |inner, _| self.terms().theory("Succ", &[inner]))
    }

    /// With so many successors on both sides.
    fn raise(&mut self, comparison: Comparison, count: i64) -> Checked<Comparison> {
        (0..count).try_fold(comparison, |Comparison { left, right, proof }, _| {
            let (next_left, next_right) = (self.plus(left, 1)?, self.plus(right, 1)?);
            self.compare("SuccBoth", &[left, right, proof], next_left, next_right)
        })
    }

    /// With so many successors on the right.
    fn weaken(&mut self, comparison: Comparison, count: i64) -> Checked<Comparison> {
        (0..count).try_fold(comparison, |Comparison { left, right, proof }, _| {
            let next = self.plus(right, 1)?;
            self.compare("AtMostNext", &[left, right, proof], left, next)
        })
    }

    fn reflexive(&mut self, ordinal: Term) -> Checked<Comparison> {
        let proof = self.terms().theory("AtMostRefl", &[ordinal])?;
        Ok(Comparison { left: ordinal, right: ordinal, proof })
    }

    fn chain(&mut self, first: Comparison, second: Comparison) -> Checked<Comparison> {
        if first.left == first.right || second.left == second.right {
            return Ok(if first.left == first.right { second } else { first });
        }
        let arguments = [first.left, first.right, second.right, first.proof, second.proof];
        self.compare("AtMostTrans", &arguments, first.left, second.right)
    }

    fn compare(
        &mut self,
        rule: &'static str,
        arguments: &[Term],
        left: Term,
        right: Term,
    ) -> Checked<Comparison> {
        let claim = self.terms().theory("AtMost", &[left, right])?;
        Ok(Comparison { left, right, proof: self.terms().rule(rule, arguments, claim)? })
    }
}
