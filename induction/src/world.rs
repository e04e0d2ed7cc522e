//! What every part of a search works on.

use std::cell::Cell;

use crate::{Head, Term, Terms, Theory, TypeId};

/// Counts steps. Nothing else ever stops a search, so its result is the same on every machine.
#[derive(Debug)]
pub struct Budget {
    spent: Cell<u64>,
    limit: Cell<u64>,
}

impl Budget {
    pub fn spend(&self, steps: usize) {
        self.spent.set(self.spent.get() + steps as u64);
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn left(&self) -> u64 {
        self.limit.get().saturating_sub(self.spent.get())
    }

    pub fn is_spent(&self) -> bool {
        self.left() == 0
    }

    /// Does some work with at most this many of the steps that are left.
    pub fn within<T>(&self, steps: u64, work: impl FnOnce() -> T) -> T {
        let outer = self.limit.replace(self.spent.get() + steps.min(self.left()));
        let result = work();
        self.limit.set(outer);
        result
    }

    pub fn new(limit: u64) -> Self {
        Self { spent: Cell::new(0), limit: Cell::new(limit.min(u64::MAX / 2)) }
    }
}

pub struct World<'w> {
    pub theory: &'w Theory,
    pub terms: &'w mut Terms,
    pub budget: &'w Budget,
    /// For each type, whether it has values of its own inside its values.
    recursive: Vec<bool>,
}

impl<'w> World<'w> {
    pub fn new(theory: &'w Theory, terms: &'w mut Terms, budget: &'w Budget) -> Self {
        let types = (0..theory.types.len() as u32).map(TypeId);
        Self { theory, terms, budget, recursive: types.map(|it| theory.contains(it, it)).collect() }
    }

    pub fn type_of(&self, term: Term) -> TypeId {
        self.theory.type_of(self.terms.head(term))
    }

    pub fn is_recursive(&self, ty: TypeId) -> bool {
        self.recursive[ty.0 as usize]
    }

    pub fn variable(&mut self, number: u32, ty: TypeId) -> Term {
        self.terms.make(Head::Variable(number, ty), &[])
    }
}
