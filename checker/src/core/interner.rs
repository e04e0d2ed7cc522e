//! Numbers for names, rows and sorts, in layers like the expressions that use them.

use std::borrow::Borrow;
use std::hash::Hash;

use rustc_hash::FxHashMap;

#[derive(Clone, Debug)]
pub struct Interner<T> {
    first: u32,
    values: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { first: 0, values: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    /// An empty layer whose numbers follow this one's.
    pub fn above(&self) -> Self {
        Self { first: self.first + self.values.len() as u32, ..Self::default() }
    }

    pub fn find<K: Eq + Hash + ?Sized>(&self, key: &K) -> Option<u32>
    where
        T: Borrow<K>,
    {
        self.numbers.get(key).copied()
    }

    pub fn number<K: Eq + Hash + ToOwned<Owned = T> + ?Sized>(&mut self, key: &K) -> u32
    where
        T: Borrow<K>,
    {
        self.find(key).unwrap_or_else(|| {
            let number = self.first + self.values.len() as u32;
            self.values.push(key.to_owned());
            self.numbers.insert(key.to_owned(), number);
            number
        })
    }

    /// None for a number of a lower layer.
    pub fn get(&self, number: u32) -> Option<&T> {
        self.values.get(number.checked_sub(self.first)? as usize)
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.values.drain(length..).for_each(|value| _ = self.numbers.remove(&value));
    }

    pub fn into_values(self) -> Vec<T> {
        self.values
    }
}
