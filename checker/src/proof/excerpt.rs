//! A module for the kernel that holds a few proofs, and the statements that they rest on. An editor
//! has those checked, without putting the whole program together.

use pml_certificate::{self as certificate, Constant, ConstantId, Module};
use rustc_hash::FxHashMap;

use super::linear::Proof;
use super::tables::Tables;
use crate::core::Flags;
use crate::program::{Claim, Item, ModuleId, Program};

/// An item of a program: its module, and its position among [`Program::items`].
pub type Place = (ModuleId, usize);

impl Program {
    /// Whether an item names a `val` whose term has no meaning. No excerpt can hold such an item.
    #[doc(hidden)]
    pub fn rests_on_error(&self, item: &Item) -> bool {
        item.claim.sides().iter().any(|&side| self.exprs.has(side, Flags::BROKEN))
    }

    /// A module that imports nothing, and where each of its items is in the program. Those that are
    /// not among `proofs` have none.
    #[doc(hidden)]
    pub fn excerpt(&self, proofs: Vec<(Place, Proof)>) -> (Module, Vec<Place>) {
        let mut tables = Tables::new(self, ModuleId(0));
        let mut items: FxHashMap<Place, certificate::Item> = FxHashMap::default();
        for (place, proof) in proofs {
            let mut item = self.statement(
                place.0,
                &self.items(place.0)[place.1],
                &mut tables,
                &mut Vec::new(),
            );
            self.attach(place.0, proof, &mut item, &mut tables);
            items.insert(place, item);
        }
        // Each statement may name more constants.
        let mut named: Vec<Option<Place>> = Vec::new();
        while let Some(&constant) = tables.constants.get(named.len() as u32) {
            let place = self.place(constant);
            if let Some(place @ (module, index)) = place {
                let item = &self.items(module)[index];
                items
                    .entry(place)
                    .or_insert_with(|| self.statement(module, item, &mut tables, &mut Vec::new()));
            }
            named.push(place);
        }
        let mut items: Vec<(Place, certificate::Item)> = items.into_iter().collect();
        items.sort_unstable_by_key(|it| it.0);
        let (places, items): (Vec<Place>, Vec<certificate::Item>) = items.into_iter().unzip();
        let constant = |place: Option<Place>| {
            let item = place.and_then(|it| places.binary_search(&it).ok());
            Constant { import: None, item: item.map_or(u32::MAX, |it| it as u32) }
        };
        let constants = named.into_iter().map(constant).collect();
        (Module { items, constants, ..tables.into_module().0 }, places)
    }

    /// The item that declares a constant, unless it has an error.
    pub(crate) fn place(&self, id: ConstantId) -> Option<Place> {
        // Only the few items that are not certified make the two counts differ.
        let constant = self.constant(id);
        let mut later =
            self.items(constant.module).iter().enumerate().skip(constant.position as usize);
        let declares =
            |item: &Item| matches!(item.claim, Claim::Value { constant, .. } if constant == id);
        later.find(|(_, item)| declares(item)).map(|(index, _)| (constant.module, index))
    }
}
