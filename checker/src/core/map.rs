//! A map from expressions that is an array for those of the top layer.

use rustc_hash::FxHashMap;

use super::{Expr, Exprs};

#[derive(Debug)]
pub struct ExprMap<T> {
    first: u32,
    top: Vec<Option<T>>,
    base: FxHashMap<Expr, T>,
}

impl<T: Copy> ExprMap<T> {
    pub fn new(exprs: &Exprs<'_>) -> Self {
        Self { first: exprs.first, top: vec![None; exprs.nodes.len()], base: FxHashMap::default() }
    }

    pub fn get(&self, expr: Expr) -> Option<T> {
        match expr.0.checked_sub(self.first) {
            Some(index) => *self.top.get(index as usize)?,
            None => self.base.get(&expr).copied(),
        }
    }

    pub fn insert(&mut self, expr: Expr, value: T) {
        let Some(index) = expr.0.checked_sub(self.first).map(|it| it as usize) else {
            self.base.insert(expr, value);
            return;
        };
        self.top.resize(self.top.len().max(index + 1), None);
        self.top[index] = Some(value);
    }
}
