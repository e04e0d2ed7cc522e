//! Unification variables.
//!
//! An unknown may stand for an expression whose variables are in scope where the unknown was made.
//! That includes a variable obtained *later* in such a scope, provided that the proof it is obtained
//! from does not mention the unknown: the step that obtains it can then be put first.

use pml_certificate::{Former, SortId, StepId};

use super::context::Context;
use super::graph::{Scope, Variable};
use super::support::Support;
use crate::core::{Expr, Flags, Kind, Mode, UnknownId, fits};
use crate::stack::deep;

#[derive(Clone, Copy, Debug)]
pub struct Unknown {
    pub expr: Expr,
    pub value: Option<Expr>,
    pub binder: Option<Expr>,
    pub scope: Scope,
    /// No step before this one mentions the unknown.
    pub birth: StepId,
    /// How many variables there were when it was made.
    pub older_variables: usize,
    /// The oldest unknown through which it can be reached: itself, or one whose value mentions it.
    pub eldest: UnknownId,
}

#[derive(Debug, Default)]
pub struct Unknowns {
    all: Vec<Unknown>,
    trail: Vec<(UnknownId, Unknown)>,
    oldest_solved: Option<UnknownId>,
}

/// What the watch around the present one has seen.
pub struct Watch(Option<UnknownId>);

impl Unknowns {
    pub fn get(&self, id: UnknownId) -> Unknown {
        self.all[id.0 as usize]
    }

    pub fn ids(&self) -> impl Iterator<Item = UnknownId> + use<> {
        (0..self.all.len() as u32).map(UnknownId)
    }

    /// The unknown that will be made next.
    pub fn next(&self) -> UnknownId {
        UnknownId(self.all.len() as u32)
    }

    /// Grows whenever an unknown changes.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (id, old) in self.trail.drain(mark..).rev() {
            self.all[id.0 as usize] = old;
        }
    }

    /// Starts to watch which unknowns get solved. Watches nest.
    pub fn watch(&mut self) -> Watch {
        Watch(self.oldest_solved.take())
    }

    /// The oldest that has been solved meanwhile, even if that has been taken back.
    pub fn end_watch(&mut self, Watch(outer): Watch) -> Option<UnknownId> {
        let inner = self.oldest_solved;
        self.oldest_solved = inner.into_iter().chain(outer).min();
        inner
    }

    /// Notes that an unknown can be reached through another.
    fn expose(&mut self, id: UnknownId, through: Unknown) {
        if through.eldest < self.get(id).eldest {
            self.update(id, Unknown { eldest: through.eldest, ..self.get(id) });
        }
    }

    /// Gives an unknown a value that the caller knows it may have.
    pub fn set(&mut self, id: UnknownId, value: Expr) {
        self.oldest_solved = Some(self.oldest_solved.map_or(id, |oldest| oldest.min(id)));
        self.update(id, Unknown { value: Some(value), ..self.get(id) });
    }

    fn update(&mut self, id: UnknownId, new: Unknown) {
        self.trail.push((id, std::mem::replace(&mut self.all[id.0 as usize], new)));
    }
}

impl Context<'_> {
    pub fn unknown(&mut self, sort: SortId) -> Expr {
        self.unknown_in(self.graph.current(), sort)
    }

    /// An unknown for the variable of a binder, whose name messages give it.
    pub fn unknown_for(&mut self, binder: Expr) -> Expr {
        let unknown = self.unknown(self.exprs.domain(binder));
        self.unknowns.all.last_mut().into_iter().for_each(|it| it.binder = Some(binder));
        unknown
    }

    /// An unknown that can be whatever another can.
    pub fn unknown_beside(&mut self, other: UnknownId, sort: SortId) -> Expr {
        let (other, id) = (self.unknowns.get(other), self.unknowns.next());
        let unknown = self.unknown_in(other.scope, sort);
        self.restrain(id, other.scope, other.birth);
        self.unknowns.expose(id, other);
        unknown
    }

    pub fn next_unknown(&self) -> UnknownId {
        self.unknowns.next()
    }

    /// Whether all that an unknown may mention is still in scope in `scope`.
    pub fn lasts_until(&self, id: UnknownId, scope: Scope) -> bool {
        self.graph.encloses(self.unknowns.get(id).scope, scope)
    }

    /// Whether an unsolved unknown occurs in an expression.
    pub fn mentions(&mut self, expr: Expr, unknown: Expr) -> bool {
        let expr = self.resolved(expr);
        self.exprs.has(expr, Flags::UNKNOWN)
            && self.as_unknown(unknown).is_some_and(|id| self.leaves(expr).1.contains(&id))
    }

    pub fn unknown_in(&mut self, scope: Scope, sort: SortId) -> Expr {
        let (eldest, level) = (self.unknowns.next(), self.graph.info(scope).level);
        let expr = self.exprs.leaf(Kind::Unknown(eldest), sort, Flags::default(), level);
        let (birth, older_variables) = (self.graph.next_step(), self.graph.variables.len());
        let (value, binder) = (None, None);
        let unknown = Unknown { expr, value, binder, scope, birth, older_variables, eldest };
        self.unknowns.all.push(unknown);
        expr
    }

    /// `?a ⇒ ?b`, at a mode.
    pub fn unknown_arrow(&mut self, mode: Mode) -> Expr {
        let [from, to] = [(); 2].map(|()| self.unknown(SortId::TYPE));
        self.exprs.arrow(mode, from, to)
    }

    pub fn as_unknown(&self, expr: Expr) -> Option<UnknownId> {
        match self.exprs.kind(expr) {
            Kind::Unknown(id) => Some(id),
            _ => None,
        }
    }

    /// The unknown at the head of an expression that `head` has been applied to.
    pub fn flexible(&self, mut expr: Expr) -> Option<UnknownId> {
        while self.exprs.is(expr, Former::Instance) {
            expr = self.exprs.part(expr, 0);
        }
        self.as_unknown(expr)
    }

    /// Replaces solved unknowns until the former of the expression is settled.
    #[inline]
    pub fn head(&mut self, expr: Expr) -> Expr {
        if self.exprs.has(expr, Flags::UNKNOWN) { self.open_head(expr) } else { expr }
    }

    fn open_head(&mut self, mut expr: Expr) -> Expr {
        while let Some(value) = self.flexible(expr).and_then(|id| self.unknowns.get(id).value) {
            let (_, arguments) = self.exprs.spine(expr);
            expr = arguments.iter().fold(value, |head, &it| self.exprs.instantiate(head, it));
            if self.exprs.allowance == 0 {
                break;
            }
        }
        expr
    }

    /// A type with its head settled, and its former.
    pub fn shape(&mut self, ty: Expr) -> (Expr, Option<Former>) {
        let ty = self.head(ty);
        (ty, self.exprs.former(ty))
    }

    /// Whether nothing is known yet of the former of a type.
    pub fn is_undetermined(&mut self, ty: Expr) -> bool {
        let ty = self.head(ty);
        self.flexible(ty).is_some()
    }

    /// Replaces every solved unknown.
    pub fn resolved(&mut self, mut expr: Expr) -> Expr {
        fn once(exprs: &mut crate::core::Exprs<'_>, unknowns: &Unknowns, expr: Expr) -> Expr {
            exprs.rewrite(expr, &mut |exprs, part, _| match exprs.kind(part) {
                _ if !exprs.has(part, Flags::UNKNOWN) => Some(part),
                Kind::Unknown(id) => Some(match unknowns.get(id).value {
                    Some(value) => deep(|| once(exprs, unknowns, value)),
                    None => part,
                }),
                _ => None,
            })
        }
        if self.exprs.has(expr, Flags::UNKNOWN) {
            expr = once(&mut self.exprs, &self.unknowns, expr);
        }
        expr
    }

    /// Whether an unsolved unknown occurs.
    pub fn is_open(&mut self, expr: Expr) -> bool {
        let expr = self.resolved(expr);
        self.exprs.has(expr, Flags::UNKNOWN)
    }

    /// Solves an unknown, unless the value is of the wrong sort, contains it, or is out of its reach.
    pub fn assign(&mut self, id: UnknownId, value: Expr) -> bool {
        let (unknown, value) = (self.unknowns.get(id), self.resolved(value));
        debug_assert!(unknown.value.is_none() || self.is_exhausted(), "an unknown is solved once");
        if !fits(self.exprs.sort(value), self.exprs.sort(unknown.expr)) {
            return false;
        }
        let mark = self.unknowns.mark();
        let (variables, others) = self.leaves(value);
        let is_allowed = !others.contains(&id) && variables.iter().all(|&it| self.can_see(id, it));
        if is_allowed {
            for other in others {
                self.restrain(other, unknown.scope, unknown.birth);
                self.unknowns.expose(other, unknown);
            }
            self.unknowns.set(id, value);
        } else {
            self.unknowns.undo(mark);
        }
        is_allowed
    }

    /// The variables and the unknowns of a resolved expression, in order of occurrence.
    pub fn leaves(&self, expr: Expr) -> (Vec<Variable>, Vec<UnknownId>) {
        let (mut variables, mut unknowns) = (Vec::new(), Vec::new());
        self.exprs.walk(expr, |part| {
            variables.extend(self.as_variable(part));
            unknowns.extend(self.as_unknown(part));
            self.exprs.has(part, Flags::FREE)
        });
        (variables, unknowns)
    }

    /// Makes an unknown fit to be mentioned in `scope`, from step `birth` on.
    pub fn restrain(&mut self, id: UnknownId, scope: Scope, birth: StepId) {
        let old = self.unknowns.get(id);
        let mut new = Unknown { birth: old.birth.min(birth), ..old };
        while !self.graph.encloses(new.scope, scope) {
            new.scope = self.graph.parent(new.scope);
        }
        if (new.scope, new.birth) != (old.scope, old.birth) {
            self.unknowns.update(id, new);
        }
    }

    pub fn can_see(&mut self, id: UnknownId, variable: Variable) -> bool {
        let unknown = self.unknowns.get(id);
        self.graph.encloses(variable.scope, unknown.scope)
            && (variable.made_by < unknown.birth || self.can_come_first(variable.made_by, id))
    }

    /// Whether a step does not rest on an unknown. If so, the unknowns that it does rest on become
    /// as old as that one, so that they cannot close a loop later.
    fn can_come_first(&mut self, step: StepId, id: UnknownId) -> bool {
        let birth = self.unknowns.get(id).birth;
        let Some(Support { unknowns: met, .. }) =
            self.support(step, birth).filter(|it| !it.unknowns.contains(&id))
        else {
            return false;
        };
        for other in met {
            self.restrain(other, self.unknowns.get(other).scope, birth);
        }
        true
    }

    /// Gives every unknown that nothing has constrained some value of its sort.
    pub fn settle_unknowns(&mut self) {
        for id in self.unknowns.ids() {
            let unknown = self.unknowns.get(id);
            if unknown.value.is_none() {
                let value = self.inhabitant(self.exprs.sort(unknown.expr));
                self.unknowns.set(id, value);
            }
        }
    }

    fn inhabitant(&mut self, sort: SortId) -> Expr {
        match (sort, self.exprs.split_sort(sort)) {
            (_, Some((from, to))) => {
                let body = self.inhabitant(to);
                self.exprs.abstraction(from, to, body)
            }
            (SortId::TYPE, _) => self.exprs.unit_type(),
            (SortId::ORDINAL, _) => self.exprs.infinity(),
            (SortId::STACK, _) => self.exprs.make(Former::EmptyStack, &[]),
            _ => self.exprs.unit(),
        }
    }
}
