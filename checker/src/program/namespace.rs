//! The top-level names of each module. An include is a link, not a copy, so that a long chain of
//! modules costs no more than the names that are used.

use pml_certificate::{Edition, NameId, SortId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::module::ModuleId;
use crate::core::Expr;
use crate::stack::deep;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    Sort,
    Definition,
    /// The `rec` and `corec` types, for `t^o`.
    Sized,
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

#[derive(Clone, Copy, Debug)]
struct Declaration {
    entity: Entity,
    /// When it was made.
    moment: Moment,
}

/// How many declarations and includes a module had at some point of its text.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    declarations: usize,
    includes: usize,
}

#[derive(Debug, Default)]
struct Namespace {
    edition: Edition,
    own: FxHashMap<Key, Declaration>,
    /// Each declaration, with what it replaced in `own`.
    log: Vec<(Key, Option<Declaration>)>,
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
    pub fn open(&mut self, edition: Edition) -> ModuleId {
        self.modules.push(Namespace { edition, ..Namespace::default() });
        ModuleId(self.modules.len() - 1)
    }

    pub fn include(&mut self, module: ModuleId, included: Option<ModuleId>) {
        let is_partial =
            included.is_none_or(|it| self.is_transitive(module, it) && self.is_partial(it));
        let namespace = &mut self.modules[module.0];
        namespace.is_partial |= is_partial;
        namespace.includes.extend(included);
    }

    /// Whether an include brings what that module includes, too. Only 2017 hands names on.
    fn is_transitive(&self, module: ModuleId, included: ModuleId) -> bool {
        [module, included].iter().all(|it| self.modules[it.0].edition == Edition::E2017)
    }

    pub fn is_partial(&self, module: ModuleId) -> bool {
        self.modules[module.0].is_partial
    }

    pub fn declare(&mut self, module: ModuleId, key: Key, entity: Entity) {
        let (moment, namespace) = (self.moment(module), &mut self.modules[module.0]);
        namespace.log.push((key, namespace.own.insert(key, Declaration { entity, moment })));
        self.declared.insert(key);
    }

    /// Whether the module itself has declared a name so far.
    pub fn declares(&self, module: ModuleId, key: Key) -> bool {
        self.modules[module.0].own.contains_key(&key)
    }

    /// How many declarations the last module has made.
    pub fn declarations(&self) -> usize {
        self.modules.last().map_or(0, |namespace| namespace.log.len())
    }

    /// Keeps only the first modules.
    pub fn truncate(&mut self, modules: usize) {
        self.modules.truncate(modules);
        self.found.clear();
    }

    /// Leaves the last module with its first declarations, and with these includes.
    pub fn rewind(&mut self, declarations: usize, includes: impl Iterator<Item = ModuleId>) {
        let module = ModuleId(self.modules.len() - 1);
        let namespace = &mut self.modules[module.0];
        for (key, replaced) in namespace.log.drain(declarations..).rev() {
            match replaced {
                Some(meaning) => namespace.own.insert(key, meaning),
                None => namespace.own.remove(&key),
            };
        }
        (namespace.includes, namespace.is_partial) = Default::default();
        includes.for_each(|included| self.include(module, Some(included)));
        self.found.clear();
    }

    /// The latest meaning of a name.
    pub fn find(&mut self, module: ModuleId, key: Key) -> Option<Entity> {
        if !self.declared.contains(&key) {
            return None;
        }
        let own = self.modules[module.0].own.get(&key).copied();
        for index in
            (own.map_or(0, |it| it.moment.includes)..self.modules[module.0].includes.len()).rev()
        {
            let found = self.brought(module, self.modules[module.0].includes[index], key);
            if found.is_some() {
                return found;
            }
        }
        own.map(|it| it.entity)
    }

    pub fn moment(&self, module: ModuleId) -> Moment {
        let Namespace { log, includes, .. } = &self.modules[module.0];
        Moment { declarations: log.len(), includes: includes.len() }
    }

    /// The meaning that a name had at some moment.
    pub fn find_at(&self, module: ModuleId, moment: Moment, key: Key) -> Option<Entity> {
        self.declared.get(&key)?;
        self.find_unless_seen(module, moment, key, &mut FxHashSet::default())
    }

    fn find_unless_seen(
        &self,
        module: ModuleId,
        moment: Moment,
        key: Key,
        seen: &mut FxHashSet<ModuleId>,
    ) -> Option<Entity> {
        let Namespace { own, log, includes, .. } = &self.modules[module.0];
        let own = std::iter::successors(own.get(&key).copied(), |it| log[it.moment.declarations].1)
            .find(|it| it.moment.declarations < moment.declarations);
        let later = &includes[own.map_or(0, |it| it.moment.includes)..moment.includes];
        let brought = later.iter().rev().find_map(|&it| match self.is_transitive(module, it) {
            true => seen
                .insert(it)
                .then(|| deep(|| self.find_unless_seen(it, self.moment(it), key, seen)))?,
            false => self.modules[it.0].own.get(&key).map(|it| it.entity),
        });
        brought.or(own.map(|it| it.entity))
    }

    /// The meaning that a module gets for a name by including another.
    pub fn brought(&mut self, module: ModuleId, included: ModuleId, key: Key) -> Option<Entity> {
        if !self.is_transitive(module, included) {
            return self.modules[included.0].own.get(&key).map(|it| it.entity);
        }
        self.found.get(&(included, key)).copied().unwrap_or_else(|| {
            let found = deep(|| self.find(included, key));
            *self.found.entry((included, key)).or_insert(found)
        })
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

    /// The other modules that bring names to a module.
    pub fn visible(&self, module: ModuleId) -> FxHashSet<ModuleId> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![module]);
        while let Some(module) = pending.pop() {
            let includes = self.modules[module.0].includes.iter().copied();
            pending
                .extend(includes.filter(|&it| seen.insert(it) && self.is_transitive(module, it)));
        }
        seen
    }

    /// Every name of a module and all that it includes, in no order. Not all need be in scope.
    pub fn names(&self, module: ModuleId) -> impl Iterator<Item = Key> {
        self.reachable(module).into_iter().flat_map(|it| self.modules[it.0].own.keys().copied())
    }
}
