//! For each item, a key that changes with everything that could change its proof or its messages.
//!
//! A key covers the item's text, the keys of the constants that it names, and its *surroundings*: what
//! it can depend on without naming it. No two constants of a program share a key, so two items with
//! the same key see the same graph of constants, and not merely the same texts.

use pml_certificate::{Edition, Former, Hash, Purpose};
use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::Definition;
use super::module::{Constant, Item, ModuleId};
use crate::core::{Expr, Exprs, Kind, Note};

#[derive(Debug, Default)]
pub struct Keys {
    constants: Vec<ConstantKey>,
    /// How many constants have each name.
    namesakes: FxHashMap<String, u32>,
    modules: Vec<ModuleKeys>,
}

#[derive(Debug)]
struct ConstantKey {
    name: String,
    key: Hash,
    reaches_group: bool,
}

#[derive(Debug)]
struct ModuleKeys {
    items: Vec<Hash>,
    surroundings: Surroundings,
}

/// What has come so far, in a module and in those that it includes.
#[derive(Clone, Copy, Debug)]
pub struct Surroundings {
    /// The types, macros, operators and settings.
    declarations: Hash,
    /// The `and` groups. Evaluation may find the value of a member, and cite it with no name written.
    groups: Hash,
    /// Everything. An `auto` may cite any lemma, and prefers those that it can name.
    all: Hash,
}

/// What one item of the text has added to a program.
pub struct Added<'p> {
    pub text: &'p str,
    /// Whether it was resolved with no error.
    pub has_meaning: bool,
    pub items: &'p [Item],
    pub constants: &'p [Constant],
    pub definitions: &'p [Definition],
}

/// What some expressions refer to.
#[derive(Default)]
struct References {
    bytes: Vec<u8>,
    reaches_group: bool,
}

/// Each part comes with its length, so that no two lists of parts are read alike.
fn hash(parts: &[&[u8]]) -> Hash {
    let mut bytes = Vec::with_capacity(parts.iter().map(|part| 8 + part.len()).sum());
    for part in parts {
        bytes.extend((part.len() as u64).to_le_bytes());
        bytes.extend_from_slice(part);
    }
    Hash::of(Purpose::CacheKey, &bytes)
}

impl Keys {
    pub fn of(&self, module: ModuleId) -> &[Hash] {
        &self.modules[module.0].items
    }

    /// Those of the next item of the last module.
    pub fn surroundings(&self) -> Surroundings {
        self.modules.last().expect("an item is in a module").surroundings
    }

    pub fn open_module(&mut self, name: &str, edition: Edition, included: &[Option<ModuleId>]) {
        let start = |part: fn(Surroundings) -> Hash| {
            let includes = included.iter().flatten().map(|it| self.modules[it.0].surroundings);
            let includes: Vec<u8> = includes.flat_map(|it| part(it).0).collect();
            hash(&[name.as_bytes(), edition.year().as_bytes(), &includes])
        };
        let surroundings = Surroundings {
            declarations: start(|it| it.declarations),
            groups: start(|it| it.groups),
            all: start(|it| it.all),
        };
        self.modules.push(ModuleKeys { items: Vec::new(), surroundings });
    }

    pub fn add(&mut self, added: &Added<'_>, exprs: &Exprs<'_>) {
        let References { bytes, reaches_group } = self.references(added, exprs);
        let mut surroundings = self.surroundings();
        let groups: &[u8] = if reaches_group { &surroundings.groups.0 } else { &[] };
        let namesakes: Vec<u8> =
            added.constants.iter().flat_map(|it| self.count(&it.name).to_le_bytes()).collect();
        let text = added.text.as_bytes();
        let has_places = added.items.iter().any(Item::has_places);
        let before = if has_places { surroundings.all } else { surroundings.declarations };
        let key = hash(&[&before.0, groups, &namesakes, text, &bytes]);
        surroundings.all = hash(&[&surroundings.all.0, &key.0]);
        match (added.items.len(), added.constants.len()) {
            (0, 0) if added.has_meaning => surroundings.declarations = key,
            (_, 2..) => surroundings.groups = hash(&[&surroundings.groups.0, &key.0]),
            _ => {}
        }
        let nth =
            |index: usize| if index == 0 { key } else { hash(&[&key.0, &index.to_le_bytes()]) };
        self.constants.extend(added.constants.iter().enumerate().map(|(index, it)| ConstantKey {
            name: it.name.clone(),
            key: nth(index),
            reaches_group,
        }));
        let module = self.modules.last_mut().expect("an item is in a module");
        module.items.extend((0..added.items.len()).map(nth));
        module.surroundings = surroundings;
    }

    /// Counts one more constant with this name, and says how many came before.
    fn count(&mut self, name: &str) -> u32 {
        let count = self.namesakes.entry(name.to_owned()).or_default();
        std::mem::replace(count, *count + 1)
    }

    fn references(&self, added: &Added<'_>, exprs: &Exprs<'_>) -> References {
        // A constant whose statement has an error has no item.
        let constants = added.constants.iter().flat_map(|it| it.written.into_iter().chain([it.ty]));
        let mut pending: Vec<Expr> = constants.collect();
        pending.extend(added.definitions.iter().map(|it| it.expr));
        pending.extend(added.items.iter().flat_map(|item| item.claim.sides()));
        let (mut seen, mut found) = (FxHashSet::default(), References::default());
        while let Some(expr) = pending.pop() {
            match exprs.kind(expr) {
                Kind::Core(Former::Constant(id)) => {
                    // The members of a group name its record, which has no key yet.
                    if let Some(constant) = self.constants.get(id.index()) {
                        found.bytes.extend(constant.key.0);
                        found.reaches_group |= constant.reaches_group;
                    }
                }
                // Messages may call a variable as the first binder of its shape does, in any item.
                Kind::Core(Former::Abstraction(_)) => {
                    let name = exprs.binder_name(exprs.erased(expr));
                    found.bytes.extend(name.map_or("", |it| exprs.name(it)).bytes().chain([0]));
                }
                Kind::Note(Note::Mutual) => found.reaches_group = true,
                _ => {}
            }
            pending.extend(exprs.parts(expr).iter().filter(|&&part| seen.insert(part)));
        }
        found
    }

    /// Keeps only the first modules, which have so many constants.
    pub fn truncate(&mut self, modules: usize, constants: usize) {
        self.modules.truncate(modules);
        self.keep_constants(constants);
    }

    /// Leaves the last module as it was when it had so many items.
    pub fn rewind(&mut self, items: usize, constants: usize, surroundings: Surroundings) {
        let module = self.modules.last_mut().expect("a file is resumed in its module");
        module.items.truncate(items);
        module.surroundings = surroundings;
        self.keep_constants(constants);
    }

    fn keep_constants(&mut self, count: usize) {
        for ConstantKey { name, .. } in self.constants.drain(count..) {
            match self.namesakes.get_mut(&name) {
                Some(count @ 2..) => *count -= 1,
                _ => _ = self.namesakes.remove(&name),
            }
        }
    }
}
