//! What a program that is being edited remembers of how it was read: for each item, a key that
//! changes with everything that could change its proof.

use pml_certificate::{Former, Hash, Purpose};
use rustc_hash::FxHashSet;

use crate::core::Expr;
use crate::program::{Claim, Item, ModuleId, Program};
use crate::syntax::Edition;

#[derive(Debug, Default)]
pub(crate) struct History {
    /// The key of each constant.
    constants: Vec<Hash>,
    /// How many definitions the keys cover.
    definitions: usize,
    modules: Vec<ModuleHistory>,
}

#[derive(Debug)]
struct ModuleHistory {
    /// The key of each item.
    items: Vec<Hash>,
    /// The key of all that an item can depend on without naming it: the types, macros, operators and
    /// settings so far, here and in the included modules.
    surroundings: Hash,
}

fn hash(parts: &[&[u8]]) -> Hash {
    Hash::of(Purpose::CacheKey, &parts.concat())
}

impl Program {
    /// Makes a program that has no module yet keep [`Self::keys`].
    pub fn with_history(self) -> Self {
        Self { history: Some(History::default()), ..self }
    }

    /// A key for each item of a module. Two items with the same key have the same proof and the
    /// same messages, wherever they stand. Empty unless the program is [`Self::with_history`].
    pub fn keys(&self, module: ModuleId) -> &[Hash] {
        self.history.as_ref().map_or(&[], |history| &history.modules[module.0].items)
    }

    pub(crate) fn record_module(&mut self, edition: Edition, included: &[Option<ModuleId>]) {
        let Some(history) = &mut self.history else { return };
        let includes = included.iter().flatten().map(|it| history.modules[it.0].surroundings.0);
        let surroundings =
            hash(&[edition.year().as_bytes(), &includes.flatten().collect::<Vec<u8>>()]);
        history.modules.push(ModuleHistory { items: Vec::new(), surroundings });
    }

    /// Gives keys to what has been added since the last call, which all comes from `text`.
    pub(crate) fn record_item(&mut self, text: &str, has_meaning: bool, items: &[Item]) {
        let Some(mut history) = self.history.take() else { return };
        let History { constants, definitions, modules } = &mut history;
        let module = modules.last_mut().expect("an item is in a module");
        let (new_items, new_constants) =
            (&items[module.items.len()..], &self.constants[constants.len()..]);
        let mut pending: Vec<Expr> = new_constants.iter().map(|it| it.ty).collect();
        pending.extend(self.definitions[*definitions..].iter().map(|it| it.expr));
        pending.extend(new_items.iter().flat_map(|item| match item.claim {
            Claim::Value { ty, term, .. } => [ty, term],
            Claim::Inclusion { left, right } | Claim::NoInclusion { left, right } => [left, right],
        }));
        let (mut seen, mut named) = (FxHashSet::default(), Vec::<u8>::new());
        while let Some(expr) = pending.pop() {
            if let Some(Former::Constant(constant)) = self.exprs.former(expr) {
                named.extend(constants.get(constant.index()).into_iter().flat_map(|it| it.0));
            }
            pending.extend(self.exprs.parts(expr).iter().filter(|&&part| seen.insert(part)));
        }
        let key =
            hash(&[&module.surroundings.0, &text.len().to_le_bytes(), text.as_bytes(), &named]);
        if has_meaning && new_items.is_empty() && new_constants.is_empty() {
            module.surroundings = key;
        }
        let nth =
            |index: usize| if index == 0 { key } else { hash(&[&key.0, &index.to_le_bytes()]) };
        module.items.extend((0..new_items.len()).map(nth));
        constants.extend((0..new_constants.len()).map(nth));
        *definitions = self.definitions.len();
        self.history = Some(history);
    }
}
