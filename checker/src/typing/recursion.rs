//! `fix`: a cycle whose statement is `rec f x {t} ⊨ A`, and in which each use of `f` is a call.

use pml_certificate::{Former, SortId, StepId};

use super::effects::Effects;
use super::generalisation::{Sizing, generalise};
use super::names::Binding;
use super::typer::Typer;
use super::values::Literal;
use crate::core::{Expr, Flags, Mode};
use crate::proof::{Cause, Search};
use crate::subtyping::Typed;
use crate::termination::{CycleId, Purpose};

/// A function that may use itself.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// `rec f x {t}`, annotated.
    Alone(Expr),
    /// `fun x { R F x }`, and the annotated function that `R F` reduces to.
    Sibling { value: Expr, body: Expr },
}

#[derive(Clone, Copy, Debug)]
pub struct Recursion {
    pub source: Source,
    /// Its type, before any size is generalised.
    pub ty: Expr,
    pub cycle: CycleId,
}

impl Typer<'_, '_> {
    pub fn value_of(&self, source: Source) -> Expr {
        match source {
            Source::Alone(term) | Source::Sibling { value: term, .. } => self.erased(term),
        }
    }

    pub fn recursive(&mut self, term: Expr, goal: Expr) -> Search<Typed> {
        Ok(self.recursive_group(&[(Source::Alone(term), goal)])?[0])
    }

    /// Functions that call each other, with their types. Where nothing that may jump can reach
    /// them, they are proved total, and so their own calls are values.
    pub fn recursive_group(&mut self, members: &[(Source, Expr)]) -> Search<Vec<Typed>> {
        if self.recalling.is_some() {
            // A loop would only be found at the end of the item, which may not need this at all.
            return self.fail(Cause::Untyped(self.value_of(members[0].0)));
        }
        if self.remarks.is_unsafe(self.value_of(members[0].0)) {
            return self.unsafe_group(members);
        }
        self.observed.has_recursion = true;
        let instance = self.effects.instance;
        let value = self.value_of(members[0].0);
        if self.is_2021() || instance == Mode::Total || !self.may_be_total(value) {
            return self.prove_at(members, instance);
        }
        let is_first_order = members.iter().all(|&(_, ty)| {
            let ty = self.cx().resolved(ty);
            let ty = self.exprs_mut().replace_mode(ty, instance, Mode::Parameter);
            self.exprs().first_order_arity(ty).is_some() && !self.exprs().has(ty, Flags::UNKNOWN)
        });
        if is_first_order {
            return self
                .attempt(|it| it.prove_at(members, Mode::Total))
                .or_else(|_| self.prove_at(members, instance));
        }
        // Its own calls on pure arguments are values once it is known to be total on those.
        let twice = |this: &mut Self| {
            let remarks = this.remarks.mark();
            this.prove_group(members, Mode::Total)?;
            this.remarks.undo(remarks);
            this.prove_at(members, instance)
        };
        self.either(|this| this.prove_at(members, instance), twice)
    }

    fn prove_at(&mut self, members: &[(Source, Expr)], mode: Mode) -> Search<Vec<Typed>> {
        let proved = self.prove_group(members, mode)?;
        proved
            .into_iter()
            .zip(members)
            .map(|(typed, &(_, goal))| self.sub.subsume(typed, goal))
            .collect()
    }

    /// Gives each function its type, with `mode` for the mode of the 2017 edition's arrows.
    fn prove_group(&mut self, members: &[(Source, Expr)], mode: Mode) -> Search<Vec<Typed>> {
        let (mut recursions, mut instances) = (Vec::<Recursion>::new(), Vec::new());
        let own = self.effects.instance;
        for &(source, goal) in members {
            let goal = self.cx().resolved(goal);
            let ty =
                if mode == own { goal } else { self.exprs_mut().replace_mode(goal, own, mode) };
            let leader = recursions.first().map(|first| first.cycle);
            let (recursion, sizes) = self.announce(source, ty, self.strategy.sizes.sizing, leader);
            recursions.push(recursion);
            instances.push(sizes);
        }
        let effects = if mode == own { self.effects } else { Effects::uniform(mode) };
        let closers = self.with_effects(effects, |this| {
            this.scoped(|this| {
                for &recursion in &recursions {
                    this.names.bind(this.value_of(recursion.source), Binding::Recursive(recursion));
                }
                recursions.iter().map(|&it| this.prove_cycle(it)).collect::<Search<Vec<StepId>>>()
            })
        })?;
        let cycles: Vec<CycleId> = recursions.iter().map(|it| it.cycle).collect();
        self.sub.end_group(&cycles, closers);
        let entered = recursions.iter().zip(instances).map(|(&recursion, sizes)| {
            self.enter(recursion, sizes).inspect(|&typed| self.sub.note_typing(typed))
        });
        entered.collect()
    }

    /// Also gives what the parameters are in `ty`, but for those of its leading quantifiers.
    pub fn announce(
        &mut self,
        source: Source,
        ty: Expr,
        sizing: Sizing,
        leader: Option<CycleId>,
    ) -> (Recursion, Vec<Expr>) {
        let (value, takes_unknowns) = (self.value_of(source), self.strategy.sizes.are_kept);
        let (general, sizes) = generalise(self.cx(), ty, sizing, takes_unknowns);
        let fact = self.exprs_mut().typing(value, Mode::Total, general);
        let stand_ins: Vec<Expr> = sizes.iter().map(|size| size.stand_in).collect();
        let statement = self.sub.abstract_ordinals(&stand_ins, fact);
        let names = stand_ins.iter().map(|&it| self.cx().variable_mut(it).display).collect();
        let purpose = Purpose::Recursion {
            measures: sizes.iter().map(|size| size.measures).collect(),
            names,
        };
        let cycle = self.sub.announce(statement, purpose, leader);
        (Recursion { source, ty, cycle }, sizes.iter().filter_map(|size| size.instance).collect())
    }

    /// Gives the `Close` of the proof.
    pub fn prove_cycle(&mut self, recursion: Recursion) -> Search<StepId> {
        let (scope, fact) = self.sub.enter_cycle(recursion.cycle);
        let typed = self.scoped(|this| {
            this.sub
                .parameters(recursion.cycle)
                .to_vec()
                .into_iter()
                .for_each(|it| this.declare(it));
            this.check_body(recursion.source, this.exprs().part(fact, 2))
        })?;
        Ok(self.sub.close_cycle(scope, typed.proof))
    }

    /// Checks a function whose uses of itself already have a meaning.
    pub fn check_body(&mut self, source: Source, ty: Expr) -> Search<Typed> {
        match source {
            Source::Sibling { value, body } => self.check_sibling(value, body, ty),
            Source::Alone(term) => {
                let (value, cx) = (self.erased(term), self.cx());
                let outer = cx.exprs.part(term, 0);
                cx.recursive_names.extend(cx.exprs.binder_name(outer).map(|name| (value, name)));
                let binder = Some(cx.exprs.instantiate(outer, value));
                self.check_literal(Literal { term, binder }, ty, 0)
            }
        }
    }

    /// Its type, from the cycle. The user's own ordinals come from its leading quantifiers.
    fn enter(&mut self, recursion: Recursion, others: Vec<Expr>) -> Search<Typed> {
        let (mut introductions, mut own) = (Vec::new(), Vec::<Expr>::new());
        let (value, mut inner) = (self.value_of(recursion.source), recursion.ty);
        while own.len() + others.len() < self.sub.parameters(recursion.cycle).len() {
            let (ty, _) = self.shape(inner);
            let Some((introduction, next)) = self.sub.begin_introduction(value, ty) else { break };
            let variable = introduction.chosen;
            own.extend((self.exprs().sort(variable) == SortId::ORDINAL).then_some(variable));
            introductions.push(introduction);
            inner = next;
        }
        own.extend(others);
        let called = self.sub.call(recursion.cycle, own);
        let typed = self.sub.fit(called, inner)?;
        introductions
            .into_iter()
            .rev()
            .try_fold(typed, |typed, it| self.sub.finish_introduction(it, typed))
    }

    /// A use that may loop is spared the size-change test: no proof will cite it.
    pub fn recursive_use(&mut self, recursion: Recursion) -> Typed {
        if self.effects.allowed == Mode::Partial {
            return self.unproved(self.value_of(recursion.source), recursion.ty);
        }
        let sizes = self.unknown_sizes(self.sub.statement(recursion.cycle));
        self.sub.call(recursion.cycle, sizes)
    }

    /// Only the calls that are written are known to descend, so only those can be recalled.
    pub fn note_recursive_call(&mut self, call: Typed) {
        let (ty, former) = self.shape(call.ty);
        let unit = self.exprs_mut().unit_type();
        let is_statement = former == Some(Former::Restrict) && self.exprs().part(ty, 0) == unit;
        if call.mode == Mode::Total && !is_statement {
            self.sub.note_typing(call);
        }
    }
}
