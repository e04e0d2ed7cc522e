//! The modules of a certificate, linked by their hashes.

use hashbrown::HashMap;
use pml_certificate::{Claim, ConstantId, Hash, Item, Module, SealedModule};

use super::limits::{Limit, Limits, within};
use super::refusal::{Checked, Refusal, ensure, entry};

#[derive(Debug)]
struct Linked<'a> {
    module: &'a Module,
    imports: Vec<usize>,
    first_item: u32,
}

/// Modules in dependency order. Items are numbered through all of them, and the kernel knows a
/// constant by the number of its item.
#[derive(Debug, Default)]
pub struct Library<'a> {
    modules: Vec<Linked<'a>>,
    positions: HashMap<Hash, usize>,
    item_count: usize,
}

impl<'a> Library<'a> {
    /// Adds a module, whose imports must be here already.
    pub fn push(&mut self, sealed: &'a SealedModule, limits: Limits) -> Checked<()> {
        let module = sealed.module();
        let tables = [module.names.len(), module.labels.len(), module.sorts.len()];
        let others = [module.constants.len(), module.expressions.len(), module.items.len()];
        let proofs = module.items.iter().map(|item| item.proof.len());
        for length in tables.into_iter().chain(others).chain(proofs) {
            within(length, limits.table, Limit::Table)?;
        }
        let find = |hash: &Hash| self.positions.get(hash).copied().ok_or(Refusal::MissingImport);
        let imports = module.imports.iter().map(find).collect::<Checked<_>>()?;
        let first_item = within(self.item_count, u64::MAX, Limit::Table)?;
        self.item_count += module.items.len();
        self.positions.insert(sealed.hash(), self.modules.len());
        self.modules.push(Linked { module, imports, first_item });
        Ok(())
    }

    /// The module at this position.
    pub fn module(&self, module: usize) -> Checked<&'a Module> {
        Ok(entry(&self.modules, module)?.module)
    }

    /// The positions of a module's imports.
    pub fn imports(&self, module: usize) -> Checked<&[usize]> {
        Ok(&entry(&self.modules, module)?.imports)
    }

    /// The number of an item.
    pub fn number(&self, module: usize, item: usize) -> Checked<ConstantId> {
        let linked = entry(&self.modules, module)?;
        ensure(item < linked.module.items.len(), Refusal::BadIndex)?;
        Ok(ConstantId(linked.first_item + item as u32))
    }

    /// The number of the `val` that an entry of a module's table of constants names.
    pub(super) fn resolve(&self, module: usize, id: ConstantId) -> Checked<ConstantId> {
        let constant = entry(&self.module(module)?.constants, id.index())?;
        let home = match constant.import {
            Some(import) => *entry(self.imports(module)?, import as usize)?,
            None => module,
        };
        let item = entry(&self.module(home)?.items, constant.item as usize)?;
        ensure(matches!(item.claim, Claim::Value { .. }), Refusal::WrongForm)?;
        self.number(home, constant.item as usize)
    }

    /// The item with this number, and the position of its module.
    pub fn item(&self, number: ConstantId) -> Checked<(usize, &'a Item)> {
        let after = self.modules.partition_point(|linked| linked.first_item <= number.0);
        let module = after.checked_sub(1).ok_or(Refusal::BadIndex)?;
        let linked = entry(&self.modules, module)?;
        Ok((module, entry(&linked.module.items, (number.0 - linked.first_item) as usize)?))
    }
}
