//! Rules for observational equivalence.
//!
//! `congruence` and `reduce` extend a chain `s ≡ t` on its right, so that an evaluation names no
//! term but its first.

use hashbrown::hash_map::Entry;
use pml_certificate::{ExprId, Former, SortId, StepId};

use super::expressions::Expr;
use super::facts::Fact;
use super::refusal::{Checked, Refusal, ensure};
use super::replay::{Replay, same};

impl Replay<'_, '_> {
    /// `t ≡ t`
    pub fn refl(&mut self, term: ExprId) -> Checked<Fact> {
        let term = self.expr(term)?;
        self.equal(term, term)
    }

    /// `t ≡ u`  gives  `u ≡ t`.
    pub fn sym(&mut self, equation: StepId) -> Checked<Fact> {
        let [left, right] = self.equation(equation)?;
        self.equal(right, left)
    }

    /// `s ≡ t`  and  `t ≡ u`  give  `s ≡ u`.
    pub fn trans(&mut self, first: StepId, second: StepId) -> Checked<Fact> {
        let [start, middle] = self.equation(first)?;
        let [other_middle, end] = self.equation(second)?;
        same(other_middle, middle)?;
        self.equal(start, end)
    }

    /// `s ≡ K(…t…)`  and  `t ≡ u`  give  `s ≡ K(…u…)`: a context around `K` is a context around `t`.
    pub fn congruence(&mut self, chain: StepId, position: u32, equation: StepId) -> Checked<Fact> {
        let [start, whole] = self.equation(chain)?;
        let [old, new] = self.equation(equation)?;
        let (former, parts) = self.kernel.exprs.view(whole)?;
        let mut parts = parts.to_vec();
        let part = parts.get_mut(position as usize).ok_or(Refusal::BadIndex)?;
        same(std::mem::replace(part, new), old)?;
        let rewritten = self.make(former, &parts)?;
        self.equal(start, rewritten)
    }

    /// `s ≡ t`  gives  `s ≡ u`, where `t` reduces to `u` at its root: the machine takes that step
    /// against every stack. If `head` is `h ≡ v` for `t`'s first part `h`, then `v` is read for `h`.
    pub fn reduce(&mut self, chain: StepId, head: Option<StepId>) -> Checked<Fact> {
        let [start, redex, written, known] = self.redex(chain, head)?;
        let result = self.contract(redex, written, known)?;
        self.equal(start, result)
    }

    /// The `s`, `t`, `h` and `v` of `reduce`.
    pub fn redex(&self, chain: StepId, head: Option<StepId>) -> Checked<[Expr; 4]> {
        let [start, redex] = self.equation(chain)?;
        let written = self.kernel.exprs.part(redex, 0).or(Err(Refusal::NoReduction))?;
        let [left, known] = match head {
            Some(head) => self.equation(head)?,
            None => [written, written],
        };
        same(left, written)?;
        Ok([start, redex, written, known])
    }

    /// Instantiating a variable of sort ι refuses anything but a value. So this is call by value,
    /// and an argument that may diverge or jump is never dropped or copied.
    fn contract(&mut self, redex: Expr, written: Expr, known: Expr) -> Checked<Expr> {
        let exprs = &mut self.kernel.exprs;
        match (exprs.former(redex)?, exprs.former(known)?) {
            (Former::Apply, Former::Function) => {
                exprs.instantiate(exprs.part(known, 0)?, exprs.part(redex, 1)?)
            }
            (Former::Apply, Former::Recursive) => {
                let body = match self.kernel.unrolled.entry([known, written]) {
                    Entry::Occupied(body) => *body.get(),
                    Entry::Vacant(new) => {
                        *new.insert(exprs.instantiate(exprs.part(known, 0)?, written)?)
                    }
                };
                exprs.instantiate(body, exprs.part(redex, 1)?)
            }
            (Former::Project(label), Former::Record(labels)) => {
                exprs.part(known, exprs.position(labels, label).ok_or(Refusal::NoReduction)?)
            }
            (Former::CaseElse(labels), Former::Variant(label))
                if exprs.position(labels, label).is_none() =>
            {
                exprs.part(redex, 1 + exprs.labels(labels)?.len())
            }
            (Former::Case(labels) | Former::CaseElse(labels), Former::Variant(label)) => {
                let arm = exprs.position(labels, label).ok_or(Refusal::NoReduction)?;
                exprs.instantiate(exprs.part(redex, 1 + arm)?, exprs.part(known, 0)?)
            }
            _ => Err(Refusal::NoReduction),
        }
    }

    /// `[x ⊢ v x ≡ w x]`  gives  `v ≡ w`, for two functions: a context can only call them.
    pub fn extensional(&mut self, left: ExprId, right: ExprId) -> Checked<()> {
        let mut sides = [self.expr(left)?, self.expr(right)?];
        let conclusion = self.state(Former::Equal, &sides)?;
        let argument = self.fresh(SortId::VALUE)?;
        for side in &mut sides {
            let former = self.kernel.exprs.former(*side)?;
            ensure(matches!(former, Former::Function | Former::Recursive), Refusal::WrongForm)?;
            *side = self.make(Former::Apply, &[*side, argument])?;
        }
        let goal = self.state(Former::Equal, &sides)?;
        self.scopes.enter(goal, Some(conclusion));
        Ok(())
    }

    /// `c ≡ t`, for a transparent `val c = t`.
    pub fn unfold(&mut self, constant: ExprId) -> Checked<Fact> {
        let (constant, number) = self.use_constant(constant)?;
        let definition = self.kernel.definition(number)?.ok_or(Refusal::OpaqueConstant)?;
        self.equal(constant, definition)
    }

    /// `C[v] ≡ C[w]`  gives  `v ≡ w`, and likewise for a field of two records: a context can take
    /// the part out.
    pub fn inject(&mut self, equation: StepId, position: u32) -> Checked<Fact> {
        let [left, right] = self.equation(equation)?;
        let exprs = &self.kernel.exprs;
        ensure(exprs.former(left)? == exprs.former(right)?, Refusal::Mismatch)?;
        let parts = [self.data_part(left, position)?, self.data_part(right, position)?];
        self.state(Former::Equal, &parts)
    }

    fn data_part(&self, value: Expr, position: u32) -> Checked<Expr> {
        match self.kernel.exprs.former(value)? {
            Former::Variant(_) | Former::Record(_) => {
                self.kernel.exprs.part(value, position as usize)
            }
            _ => Err(Refusal::WrongForm),
        }
    }

    /// `v ≡ w`  gives  `false`, if they differ in kind, constructor or labels: a context can tell.
    /// Two functions never clash, however different they look.
    pub fn clash(&mut self, equation: StepId) -> Checked<Fact> {
        let [left, right] = self.equation(equation)?;
        let shape = |value: Expr| match self.kernel.exprs.former(value)? {
            Former::Function | Former::Recursive => Ok(Former::Function),
            data @ (Former::Variant(_) | Former::Record(_)) => Ok(data),
            _ => Err(Refusal::NoClash),
        };
        ensure(shape(left)? != shape(right)?, Refusal::NoClash)?;
        self.state(Former::False, &[])
    }

    /// `v ≡ w`  gives  `false`, if `v` is strictly inside `w` under constructors and fields: equal
    /// values have the same finite height.
    pub fn occurs(&mut self, equation: StepId, path: &[u32]) -> Checked<Fact> {
        let [inner, outer] = self.equation(equation)?;
        let reached = path.iter().try_fold(outer, |value, &step| self.data_part(value, step))?;
        ensure(!path.is_empty() && reached == inner, Refusal::NoClash)?;
        self.state(Former::False, &[])
    }

    /// `[t ≡ u ⊢ false]`  gives  `t ≠ u`: its definition.
    pub fn differ(&mut self, left: ExprId, right: ExprId) -> Checked<Fact> {
        let sides = [self.sorted(left, SortId::TERM)?, self.sorted(right, SortId::TERM)?];
        let conclusion = self.state(Former::Differ, &sides)?;
        let goal = self.state(Former::False, &[])?;
        self.scopes.enter(goal, Some(conclusion));
        self.state(Former::Equal, &sides)
    }

    /// `t ≡ u`  and  `t ≠ u`  give  `false`.
    pub fn contradiction(&mut self, equation: StepId, disequation: StepId) -> Checked<Fact> {
        let equal: [Expr; 2] = self.equation(equation)?;
        ensure(equal == self.premise(disequation, Former::Differ)?, Refusal::Mismatch)?;
        self.state(Former::False, &[])
    }
}
