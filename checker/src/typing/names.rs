//! What is in scope: variables, stacks, functions inside their own bodies, and the variables of
//! signatures.

use pml_certificate::StepId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Expr, Kind, OriginId};
use crate::proof::{Context, Display, Typed};
use crate::termination::CycleId;

/// A function that may use itself.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// `rec f x {t}`, annotated.
    Alone(Expr),
    /// `fun x { R F x }`, and the annotated function that `R F` reduces to.
    Sibling { value: Expr, body: Expr },
}

impl Source {
    /// The erased value by which the function is called.
    pub fn value(self, cx: &Context<'_>) -> Expr {
        let (Self::Alone(term) | Self::Sibling { value: term, .. }) = self;
        cx.exprs.erased(term)
    }

    /// The annotated function that has its parameters.
    pub fn function(self) -> Expr {
        let (Self::Alone(function) | Self::Sibling { body: function, .. }) = self;
        function
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Recursion {
    pub source: Source,
    /// Its type, before any size is generalised.
    pub ty: Expr,
    pub cycle: CycleId,
}

/// A local function that has no type of its own.
#[derive(Clone, Copy, Debug)]
pub struct Local {
    /// As it is written.
    pub function: Expr,
    /// A proof that its variable equals that.
    pub equation: StepId,
}

/// What gives a name its meaning.
#[derive(Clone, Copy, Debug)]
pub enum Binding {
    Value(Typed),
    /// A proof of `k ⊥ A`, and `A`.
    Stack(StepId, Expr),
    /// A function inside its own body: each use is a call of a cycle.
    Recursive(Recursion),
    /// A function that is typed anew at each use.
    AtUses(Local),
    /// The variable of the proof that a variable of a signature is.
    Signature(Expr),
}

#[derive(Default)]
pub struct Names {
    bindings: FxHashMap<Expr, Binding>,
    /// Oldest first, each with the binding that it hides.
    order: Vec<(Expr, Option<Binding>)>,
}

impl Names {
    pub fn bind(&mut self, name: Expr, binding: Binding) {
        self.order.push((name, self.bindings.insert(name, binding)));
    }

    pub fn get(&self, name: Expr) -> Option<Binding> {
        self.bindings.get(&name).copied()
    }

    /// Newest first.
    pub fn all(&self) -> impl Iterator<Item = (Expr, Binding)> {
        self.order.iter().rev().filter_map(|&(name, _)| Some((name, self.get(name)?)))
    }

    /// Lets annotations name the variable of a `∀` that has just been introduced.
    pub fn declare(&mut self, cx: &mut Context<'_>, variable: Expr) {
        if let Some(Display::Named(name)) = cx.as_variable(variable).map(|it| it.display) {
            let kind = Kind::Signature(name, cx.exprs.sort(variable));
            let leaf = cx.exprs.annotate(kind, OriginId::default(), &[], None);
            self.bind(leaf, Binding::Signature(variable));
        }
    }

    /// The variables that the user has named among the latest names, with their types, the oldest first.
    pub fn variables(&self, cx: &Context<'_>, latest: usize) -> Vec<(Expr, Expr)> {
        let mut seen = FxHashSet::default();
        let named = |(name, binding): (Expr, Binding)| {
            let (Binding::Value(Typed { ty, .. }) | Binding::Stack(_, ty)) = binding else {
                return None;
            };
            let is_named = matches!(cx.as_variable(name)?.display, Display::Named(_));
            (is_named && seen.insert(name)).then_some((name, ty))
        };
        let mut variables: Vec<(Expr, Expr)> = self.all().take(latest).filter_map(named).collect();
        variables.reverse();
        variables
    }

    pub fn mark(&self) -> usize {
        self.order.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (name, hidden) in self.order.drain(mark..).rev() {
            match hidden {
                Some(binding) => self.bindings.insert(name, binding),
                None => self.bindings.remove(&name),
            };
        }
    }
}
