//! The state of typing, and the choice of a rule for each term.

use pml_certificate::{ConstantId, Former, Purity, Step, StepId};
use rustc_hash::FxHashMap;

use super::generalisation::Sizing;
use crate::core::{Expr, Kind};
use crate::proof::{Cause, Context, Search};
use crate::stack::deep;
use crate::subtyping::{Subtyper, Typed};
use crate::syntax::Span;
use crate::termination::CycleId;

#[derive(Clone, Copy, Debug)]
pub enum Goal {
    Check(Expr),
    /// The most precise type is wanted. The hint, if any, is a type that would do.
    Infer(Option<Expr>),
}

impl Goal {
    pub fn hint(self) -> Option<Expr> {
        match self {
            Self::Check(ty) => Some(ty),
            Self::Infer(hint) => hint,
        }
    }
}

/// What gives a name its type.
#[derive(Clone, Copy, Debug)]
pub enum Binding {
    Value(Typed),
    /// A proof of `k ⊥ A`, and `A`.
    Stack(StepId, Expr),
    /// A function inside its own body: each use is a call of this cycle, with this statement.
    Recursive(CycleId, Expr),
}

/// Something to tell the user about an item that is accepted.
#[derive(Debug)]
pub enum Remark {
    Hole { goal: Expr, variables: Vec<(Expr, Expr)>, known: Vec<Expr> },
    Unreachable,
}

pub struct Typer<'p> {
    pub sub: Subtyper<'p>,
    pub mode: Expr,
    pub sizing: Sizing,
    /// Whether the sizing has mattered, and whether `declared_types` would have.
    pub has_recursion: bool,
    pub has_bare_constructor: bool,
    /// A constructor with no goal gets the first of these types that has it, as in ML, or else the
    /// type that has it alone. There are none until an attempt without them has failed.
    pub declared_types: Vec<Expr>,
    item: Span,
    bindings: FxHashMap<Expr, Binding>,
    /// The names in scope, oldest first, each with the binding that it hides.
    pub names: Vec<(Expr, Option<Binding>)>,
    constants: FxHashMap<(ConstantId, Expr), Typed>,
    pub remarks: Vec<(Span, Remark)>,
}

impl<'p> Typer<'p> {
    pub fn new(mut cx: Context<'p>, purity: Purity, sizing: Sizing) -> Self {
        let mode = if purity == Purity::Pure { Former::ModeParameter } else { Former::Classical };
        let (mode, item) = (cx.exprs.make(mode, &[]), cx.here);
        let (
            has_recursion,
            has_bare_constructor,
            declared_types,
            bindings,
            names,
            constants,
            remarks,
        ) = Default::default();
        Self {
            sub: Subtyper::new(cx),
            mode,
            sizing,
            has_recursion,
            has_bare_constructor,
            declared_types,
            item,
            bindings,
            names,
            constants,
            remarks,
        }
    }

    /// Runs a search, and leaves no trace of it if it fails.
    pub fn attempt<T>(&mut self, search: impl FnOnce(&mut Self) -> Search<T>) -> Search<T> {
        let (snapshot, here, mode) = (self.sub.snapshot(), self.sub.cx.here, self.mode);
        let (names, remarks) = (self.names.len(), self.remarks.len());
        search(self).inspect_err(|_| {
            self.sub.roll_back(&snapshot);
            self.unbind_to(names);
            self.remarks.truncate(remarks);
            (self.sub.cx.here, self.mode) = (here, mode);
        })
    }

    pub fn bind(&mut self, name: Expr, binding: Binding) {
        self.names.push((name, self.bindings.insert(name, binding)));
    }

    pub fn binding(&self, name: Expr) -> Option<Binding> {
        self.bindings.get(&name).copied()
    }

    pub fn unbind_to(&mut self, count: usize) {
        for (name, hidden) in self.names.drain(count..).rev() {
            match hidden {
                Some(binding) => self.bindings.insert(name, binding),
                None => self.bindings.remove(&name),
            };
        }
    }

    /// Checks the body of a binder, whose variable has just been made.
    pub fn under(&mut self, binder: Expr, variable: Typed, goal: Goal) -> Search<Typed> {
        let names = self.names.len();
        self.bind(variable.term, Binding::Value(variable));
        self.sub.open_fully(variable);
        let body = self.sub.cx.exprs.instantiate(binder, variable.term);
        let result = self.term(body, goal)?;
        self.unbind_to(names);
        match goal {
            Goal::Check(_) => Ok(result),
            Goal::Infer(_) => {
                let graph = &self.sub.cx.graph;
                let wider = self.sub.widen(result.ty, graph.parent(graph.current()));
                match wider == self.sub.cx.resolved(result.ty) {
                    true => Ok(Typed { ty: wider, ..result }),
                    false => self.sub.subsume(result, wider),
                }
            }
        }
    }

    pub fn erased(&self, term: Expr) -> Expr {
        self.sub.cx.exprs.erased(term)
    }

    /// A type that the user wrote.
    pub fn annotation(&mut self, ty: Expr) -> Expr {
        self.sub.cx.exprs.at_mode(self.erased(ty), self.mode)
    }

    /// Where an expression is written, unless it is in a macro: then its use is the place to show.
    pub fn place(&self, expr: Expr) -> Span {
        let span = self.sub.cx.exprs.origin(expr).map(|origin| origin.span);
        span.filter(|&span| self.item.contains(span)).unwrap_or(self.sub.cx.here)
    }

    /// Runs a search with errors pointing at an expression.
    pub fn at<T>(&mut self, expr: Expr, search: impl FnOnce(&mut Self) -> Search<T>) -> Search<T> {
        let place = self.place(expr);
        let outer = std::mem::replace(&mut self.sub.cx.here, place);
        let result = deep(|| search(self));
        self.sub.cx.here = outer;
        result
    }

    pub fn check(&mut self, term: Expr, ty: Expr) -> Search<Typed> {
        self.term(term, Goal::Check(ty))
    }

    pub fn infer(&mut self, term: Expr) -> Search<Typed> {
        self.term(term, Goal::Infer(None))
    }

    pub fn term(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        self.at(term, |this| {
            this.sub.cx.earn();
            this.sub.cx.tick()?;
            let typed = match goal {
                _ if this.sub.pool.contradiction().is_some() => this.unreachable(term, goal),
                Goal::Check(ty) if this.is_undetermined(ty) => {
                    let typed = this.infer(term)?;
                    this.sub.subsume(typed, ty)
                }
                _ => this.rule(term, goal),
            }?;
            if !this.sub.cx.exprs.is_value(term) {
                this.sub.cx.graph.locate(typed.proof, this.sub.cx.here);
            }
            Ok(typed)
        })
    }

    pub fn is_undetermined(&mut self, ty: Expr) -> bool {
        let ty = self.sub.cx.head(ty);
        self.sub.cx.flexible(ty).is_some()
    }

    fn rule(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        use Former::*;
        if let Some(binding) = self.binding(term) {
            let typed = self.name(term, binding)?;
            return self.conclude(typed, goal);
        }
        let exprs = &self.sub.cx.exprs;
        match exprs.kind(term) {
            Kind::Note(note) => self.note(note, term, goal),
            Kind::Core(Constant(id)) => {
                let typed = self.constant(id, term)?;
                self.conclude(typed, goal)
            }
            Kind::Core(Function | Recursive | Variant(_) | Record(_)) => self.literal(term, goal),
            Kind::Core(Apply) if exprs.is(exprs.part(term, 0), Function) => {
                self.binding_form(term, goal)
            }
            Kind::Core(Apply) => self.application(term, goal),
            Kind::Core(Project(label)) => self.projection(term, label, goal),
            Kind::Core(Case(row)) => self.case(term, row, goal),
            Kind::Core(Save) => self.save(term, goal),
            Kind::Core(Restore) => self.restore(term, goal),
            Kind::Core(Print(_)) => self.print(term, goal),
            Kind::Core(Scissors) => {
                self.sub.pool.refute(&mut self.sub.cx);
                self.unreachable(term, goal)
            }
            _ => match self.sub.cx.head(term) {
                solved if solved != term => self.term(solved, goal),
                _ => self.sub.cx.fail(Cause::Untyped(self.erased(term))),
            },
        }
    }

    /// Meets the goal with a type that was found without it.
    pub fn conclude(&mut self, typed: Typed, goal: Goal) -> Search<Typed> {
        match goal {
            Goal::Check(ty) => self.sub.subsume(typed, ty),
            Goal::Infer(_) => Ok(typed),
        }
    }

    /// The type of a term that does not return.
    pub fn any_type(&mut self, goal: Goal) -> Expr {
        match goal {
            Goal::Check(ty) => ty,
            Goal::Infer(_) => self.sub.cx.exprs.extreme_type(Former::Forall),
        }
    }

    pub fn unreachable(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        let ty = self.any_type(goal);
        self.sub.absurd(self.erased(term), ty).map_or_else(
            || {
                let known = self.sub.known_equations();
                self.sub.cx.fail(Cause::Reachable(known))
            },
            Ok,
        )
    }

    fn name(&mut self, name: Expr, binding: Binding) -> Search<Typed> {
        match binding {
            Binding::Value(typed) => Ok(typed),
            Binding::Recursive(cycle, statement) => {
                let count = self.sub.termination.parameters(cycle).len();
                let sizes = (0..count)
                    .map(|_| self.sub.cx.unknown(pml_certificate::SortId::ORDINAL))
                    .collect();
                Ok(self.call(cycle, statement, sizes))
            }
            Binding::Stack(..) => self.sub.cx.fail(Cause::Untyped(name)),
        }
    }

    fn constant(&mut self, id: ConstantId, term: Expr) -> Search<Typed> {
        let (cx, mode) = (&mut self.sub.cx, self.mode);
        let constant = cx.program.constant(id);
        if constant.purity == Purity::Classical && !cx.exprs.is(mode, Former::Classical) {
            return cx.fail(Cause::NotTotal);
        }
        let total = self.sub.total;
        Ok(*self.constants.entry((id, mode)).or_insert_with(|| {
            let proof = cx.step(Step::Constant { constant: term.id(), mode: mode.id() });
            Typed { proof, term, mode: total, ty: cx.exprs.at_mode(constant.ty, mode) }
        }))
    }
}
