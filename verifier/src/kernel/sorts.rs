//! Sorts and labels, interned so that equality is a comparison of two indices.

use std::hash::Hash;

use hashbrown::HashMap;
use pml_certificate::SortId;

use super::refusal::{Checked, Refusal, ensure, entry};

/// Substitution recurses on sorts and the exports spell them out, so their size is bounded.
const MAX_ARROWS: u32 = 256;

/// Gives equal things equal numbers.
#[derive(Debug, Default)]
pub(super) struct Interner<T> {
    values: Vec<T>,
    numbers: HashMap<T, u32>,
}

impl<T: Clone + Eq + Hash> Interner<T> {
    pub fn number(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }

    pub fn get(&self, number: u32) -> Checked<&T> {
        entry(&self.values, number as usize)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Arrow {
    from: SortId,
    to: SortId,
    arrows: u32,
    quantifiable: bool,
}

/// The arrow sorts met so far.
#[derive(Debug, Default)]
pub(super) struct Sorts(Interner<Arrow>);

impl Sorts {
    pub fn arrow(&mut self, from: SortId, to: SortId) -> Checked<SortId> {
        let count = |sort: SortId| self.find(sort).map_or(0, |arrow| arrow.arrows);
        let arrows = count(from) + count(to) + 1;
        ensure(self.is_quantifiable(from) && arrows <= MAX_ARROWS, Refusal::IllSorted)?;
        let arrow = Arrow { from, to, arrows, quantifiable: self.is_quantifiable(to) };
        Ok(SortId(SortId::BASE_COUNT + self.0.number(arrow)))
    }

    fn find(&self, sort: SortId) -> Option<&Arrow> {
        self.0.get(sort.0.checked_sub(SortId::BASE_COUNT)?).ok()
    }

    /// The domain and codomain of an arrow sort.
    pub fn split(&self, sort: SortId) -> Checked<(SortId, SortId)> {
        self.find(sort).map(|arrow| (arrow.from, arrow.to)).ok_or(Refusal::IllSorted)
    }

    /// Whether a variable may have this sort. Keeping facts out of variables keeps them out of
    /// types, so that no type can speak of typing.
    pub fn is_quantifiable(&self, sort: SortId) -> bool {
        self.find(sort).map_or(sort < SortId::MODE, |arrow| arrow.quantifiable)
    }
}
