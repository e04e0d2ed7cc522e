//! Circular proofs: those of inclusions, and the steps that they share with recursion.

use pml_certificate::{Former, SortId, Step, StepId};

use super::opening::MAX_UNFOLDINGS;
use super::subtyper::{Opened, Subtyper, Typed};
use crate::core::{Expr, Flags};
use crate::proof::{Cause, Display, Search};
use crate::termination::{CycleId, Purpose};

/// How many pairs of fixed points one group may compare.
const MAX_GROUP: u32 = 4_000;

impl Subtyper<'_> {
    /// Declares a cycle here, or in the group of `leader`.
    pub fn announce(
        &mut self,
        statement: Expr,
        purpose: Purpose,
        leader: Option<CycleId>,
    ) -> CycleId {
        self.termination.announce(&mut self.cx, statement, purpose, leader)
    }

    /// Opens the proof of a cycle, and gives its goal.
    pub fn enter_cycle(&mut self, cycle: CycleId) -> (Opened, Expr) {
        let scope = self.enter(Step::Prove { cycle: self.termination.announcement(cycle) });
        (scope, self.termination.open(&mut self.cx, cycle, scope.opener))
    }

    pub fn close_cycle(&mut self, scope: Opened, proof: StepId) -> StepId {
        self.termination.close();
        self.close(scope, proof)
    }

    /// Ends a group, given what `close_cycle` gave for each member.
    pub fn end_group(&mut self, members: &[CycleId], closers: Vec<StepId>) {
        let announcements = members.iter().map(|&it| self.termination.announcement(it)).collect();
        self.cx.graph.end_group(announcements, closers);
    }

    /// The typing that a cycle of recursion gives at some sizes.
    pub fn call(&mut self, cycle: CycleId, sizes: Vec<Expr>) -> Typed {
        let mut fact = self.termination.statement(cycle);
        sizes.iter().for_each(|_| fact = self.cx.exprs.part(fact, 0));
        let fact = self.cx.exprs.substitute(fact, &sizes);
        let [term, _, ty] = self.cx.exprs.first_parts(fact);
        let proof = self.termination.call(&mut self.cx, cycle, sizes);
        self.realized(proof, term, ty)
    }

    pub fn statement(&self, cycle: CycleId) -> Expr {
        self.termination.statement(cycle)
    }

    pub fn parameters(&self, cycle: CycleId) -> &[Expr] {
        self.termination.parameters(cycle)
    }

    /// Chooses the ordinals of the item, and tests every loop.
    pub fn conclude(&mut self) -> Search<()> {
        self.termination.conclude(&mut self.cx)
    }

    pub(super) fn fit_by_cycle(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        let (statement, sizes) = self.generalise(typed.ty, goal);
        let is_same =
            |&cycle: &CycleId| self.cx.resolved(self.termination.statement(cycle)) == statement;
        let limit = if self.group.is_some() { MAX_GROUP } else { MAX_UNFOLDINGS };
        let cycle = match self.cycles.iter().rev().copied().find(is_same) {
            Some(cycle) => cycle,
            None if self.cycles.len() as u32 >= limit => {
                return self.cx.fail(Cause::EndlessUnfolding(goal));
            }
            None => {
                let cycle =
                    self.announce(statement, Purpose::Subtyping([typed.ty, goal]), self.group);
                self.cycles.push(cycle);
                if self.group.is_none() {
                    self.prove_group(cycle, statement)?;
                }
                cycle
            }
        };
        let subtyping = self.termination.call(&mut self.cx, cycle, sizes);
        Ok(self.retyped(typed, Step::Subsume { typing: typed.proof, subtyping }, goal))
    }

    /// Proves the cycle that was announced last. If its types are simple, the pairs that it leads to
    /// owe nothing to the path that reached them, so they join its group and are proved once each.
    fn prove_group(&mut self, leader: CycleId, statement: Expr) -> Search<()> {
        let (first, unfoldings) = (self.cycles.len() - 1, self.unfoldings);
        self.group = self.is_simple(statement).then_some(leader);
        let mut closers: Vec<StepId> = Vec::new();
        while let Some(&cycle) = self.cycles.get(first + closers.len()) {
            self.unfoldings = 0;
            let (outer, fact) = self.enter_cycle(cycle);
            let [left, right] = self.cx.exprs.first_parts(fact);
            let inner = self.enter(Step::Subtype { left: left.id(), right: right.id() });
            let value = self.cx.variable(inner.opener, SortId::VALUE, Display::Anonymous);
            let typed = self.unfold(self.realized(inner.opener, value, left), right)?;
            let inclusion = self.close(inner, typed.proof);
            closers.push(self.close_cycle(outer, inclusion));
        }
        let members = self.cycles.split_off(first);
        self.end_group(&members, closers);
        (self.group, self.unfoldings) = (None, unfoldings);
        Ok(())
    }

    /// Whether comparing these types makes no variable but ordinals, and makes no guess.
    fn is_simple(&self, statement: Expr) -> bool {
        use Former::{Exists, Forall, Implies, Instance, Member, Restrict};
        let (exprs, mut is_simple) = (&self.cx.exprs, true);
        exprs.walk(statement, |part| {
            is_simple &= match exprs.former(part) {
                Some(former) => {
                    !matches!(former, Forall | Exists | Member | Restrict | Implies | Instance)
                }
                None => exprs.sort(part) == SortId::ORDINAL,
            };
            is_simple
        });
        is_simple
    }

    /// The statement `ō ↦ A ⊂ B` of which `left ⊂ right` is an instance, and the ordinals that make
    /// it so. Its parameters are the sizes that are about to be eliminated, and the ordinals that
    /// have appeared since the outermost cycle opened. So there are finitely many statements.
    fn generalise(&mut self, left: Expr, right: Expr) -> (Expr, Vec<Expr>) {
        let mut types = [left, right].map(|ty| self.cx.resolved(ty));
        let since = self
            .cycles
            .first()
            .map_or(self.cx.graph.next_step(), |&it| self.termination.announcement(it));
        let is_young = |this: &Self, expr: Expr| {
            let made_by = this.cx.as_variable(expr).map(|variable| variable.made_by);
            let birth = this.cx.as_unknown(expr).map(|id| this.cx.unknowns.get(id).birth);
            this.cx.exprs.sort(expr) == SortId::ORDINAL
                && made_by.or(birth).is_some_and(|it| it >= since)
        };
        let mut replaced: Vec<(Expr, Expr)> = Vec::new();
        for (side, eliminated) in [(0, Former::Mu), (1, Former::Nu)] {
            let Some(&size) = self.cx.exprs.parts(types[side]).first() else { continue };
            if !self.cx.exprs.is(types[side], eliminated) || is_young(self, size) {
                continue;
            }
            let parameter = self.cx.stand_in(SortId::ORDINAL);
            replaced.push((parameter, size));
            let exprs = &mut self.cx.exprs;
            for (other, ty) in types.iter_mut().enumerate() {
                let is_shared = exprs.is(*ty, eliminated)
                    && exprs.part(*ty, 0) == size
                    && !exprs.is(size, Former::Infinity);
                if other == side || is_shared {
                    *ty = exprs.with_part(*ty, 0, parameter);
                }
            }
        }
        let fact = self.cx.exprs.make(Former::Subtype, &types);
        let mut parameters: Vec<Expr> = Vec::new();
        self.cx.exprs.walk(fact, |part| {
            parameters.extend(is_young(self, part).then_some(part));
            self.cx.exprs.has(part, Flags::FREE)
        });
        let size = |&parameter: &Expr| {
            replaced.iter().find(|it| it.0 == parameter).map_or(parameter, |it| it.1)
        };
        (self.abstract_ordinals(&parameters, fact), parameters.iter().map(size).collect())
    }

    pub fn abstract_ordinals(&mut self, parameters: &[Expr], fact: Expr) -> Expr {
        let exprs = &mut self.cx.exprs;
        parameters.iter().rev().fold(fact, |body, &it| {
            exprs.abstract_over(it, SortId::ORDINAL, exprs.sort(body), body)
        })
    }
}
