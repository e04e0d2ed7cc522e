//! What a program that is being edited remembers of how it was read: for each item, a key that
//! changes with everything that could change its proof, and a mark to [rewind](crate::rewind) to.

use pml_certificate::{Former, Hash, Purpose};
use rustc_hash::FxHashSet;

use crate::core::Expr;
use crate::program::{Claim, Item, ModuleId, Program};
use crate::resolve::Counts;
use crate::rewind::{Mark, Size};
use crate::syntax::Edition;

#[derive(Debug)]
pub(crate) struct History {
    /// What the program held before its first module.
    empty: Size,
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
    /// One before each item of the text, and `surroundings` at each.
    marks: Vec<Mark>,
    marked_surroundings: Vec<Hash>,
    /// What the program held after it.
    end: Size,
}

impl History {
    fn cut(&mut self, size: Size) {
        self.constants.truncate(size.constants);
        self.definitions = size.definitions;
    }
}

fn hash(parts: &[&[u8]]) -> Hash {
    Hash::of(Purpose::CacheKey, &parts.concat())
}

impl Program {
    /// Makes a program that has no module yet keep [`Self::keys`].
    pub fn with_history(self) -> Self {
        let history = History {
            empty: self.size(),
            constants: Vec::new(),
            definitions: 0,
            modules: Vec::new(),
        };
        Self { history: Some(history), ..self }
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
        let (items, marks, marked_surroundings) = Default::default();
        history.modules.push(ModuleHistory {
            items,
            surroundings,
            marks,
            marked_surroundings,
            end: history.empty,
        });
    }

    fn last_history(&mut self) -> Option<&mut ModuleHistory> {
        self.history.as_mut()?.modules.last_mut()
    }

    pub(crate) fn record_mark(&mut self, offset: u32, counts: Counts) {
        let (size, declarations) = (self.size(), self.namespaces.declarations());
        let Some(module) = self.last_history() else { return };
        module.marks.push(Mark { offset, size, declarations, counts });
        module.marked_surroundings.push(module.surroundings);
    }

    pub(crate) fn record_end(&mut self) {
        let size = self.size();
        self.last_history().into_iter().for_each(|module| module.end = size);
    }

    pub(crate) fn marks(&self, module: ModuleId) -> &[Mark] {
        self.history.as_ref().map_or(&[], |history| &history.modules[module.0].marks)
    }

    /// Forgets all but the first modules, and says what the program held after those.
    pub(crate) fn truncate_history(&mut self, modules: usize) -> Size {
        let history = self.history.as_mut().expect("only a program with a history is cut");
        history.modules.truncate(modules);
        let size = history.modules.last().map_or(history.empty, |module| module.end);
        history.cut(size);
        size
    }

    /// Forgets the last module from the mark at an offset on.
    pub(crate) fn rewind_history(&mut self, offset: u32) -> Mark {
        let module = self.last_history().expect("only a program with a history is cut");
        let index = module.marks.partition_point(|mark| mark.offset < offset);
        let mark = module.marks[index];
        module.surroundings = module.marked_surroundings[index];
        module.items.truncate(mark.counts.items);
        module.marks.truncate(index);
        module.marked_surroundings.truncate(index);
        self.history.iter_mut().for_each(|history| history.cut(mark.size));
        mark
    }

    /// Gives keys to what has been added since the last call, which all comes from `text`.
    pub(crate) fn record_item(&mut self, text: &str, has_meaning: bool, items: &[Item]) {
        let Some(mut history) = self.history.take() else { return };
        let History { constants, definitions, modules, .. } = &mut history;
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
