//! The top-level names of each module. An include is a link, not a copy, so that a long chain of
//! modules costs no more than the names that are used.

use pml_certificate::{NameId, SortId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::Expr;
use crate::program::ModuleId;
use crate::stack::deep;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    Sort,
    Definition,
    Value,
}

#[derive(Clone, Copy, Debug)]
pub enum Entity {
    Sort(SortId),
    Definition(usize),
    Value(Expr),
    /// The name of an item that had an error. Whatever uses it is passed over in silence.
    Broken,
}

type Key = (Space, NameId);

#[derive(Debug, Default)]
struct Namespace {
    /// Each name, with how many includes came before it.
    own: FxHashMap<Key, (usize, Entity)>,
    includes: Vec<ModuleId>,
    /// Whether an include failed, here or further down, so that any name may be missing.
    is_partial: bool,
}

#[derive(Debug, Default)]
pub struct Namespaces {
    modules: Vec<Namespace>,
    declared: FxHashSet<Key>,
    /// Answers from modules that are complete.
    found: FxHashMap<(ModuleId, Key), Option<Entity>>,
}

impl Namespaces {
    pub fn open(&mut self) -> ModuleId {
        self.modules.push(Namespace::default());
        ModuleId(self.modules.len() - 1)
    }

    pub fn include(&mut self, module: ModuleId, included: Option<ModuleId>) {
        let is_partial = included.is_none_or(|included| self.is_partial(included));
        let namespace = &mut self.modules[module.0];
        namespace.is_partial |= is_partial;
        namespace.includes.extend(included);
    }

    pub fn is_partial(&self, module: ModuleId) -> bool {
        self.modules[module.0].is_partial
    }

    pub fn declare(&mut self, module: ModuleId, key: Key, entity: Entity) {
        let namespace = &mut self.modules[module.0];
        namespace.own.insert(key, (namespace.includes.len(), entity));
        self.declared.insert(key);
    }

    /// The latest meaning of a name.
    pub fn find(&mut self, module: ModuleId, key: Key) -> Option<Entity> {
        if !self.declared.contains(&key) {
            return None;
        }
        let own = self.modules[module.0].own.get(&key).copied();
        for index in (own.map_or(0, |it| it.0)..self.modules[module.0].includes.len()).rev() {
            let included = self.modules[module.0].includes[index];
            let found = self.found.get(&(included, key)).copied().unwrap_or_else(|| {
                let found = deep(|| self.find(included, key));
                *self.found.entry((included, key)).or_insert(found)
            });
            if found.is_some() {
                return found;
            }
        }
        own.map(|it| it.1)
    }

    /// A module and all that it includes, directly or not.
    pub fn reachable(&self, module: ModuleId) -> FxHashSet<ModuleId> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![module]);
        while let Some(module) = pending.pop() {
            if seen.insert(module) {
                pending.extend(&self.modules[module.0].includes);
            }
        }
        seen
    }

    /// Every name that a module can see, in no order.
    pub fn visible(&self, module: ModuleId) -> impl Iterator<Item = Key> {
        self.reachable(module).into_iter().flat_map(|it| self.modules[it.0].own.keys().copied())
    }
}
