//! What a program that is being edited remembers of how it was read: the keys of its items, and
//! before each item a mark to go back to.

use pml_certificate::{Edition, Hash};

use super::keys::{Added, Keys, Surroundings};
use super::module::{Counts, ModuleId};
use crate::core::{Exprs, Extent};

/// How much a program held at some moment.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub exprs: Extent,
    pub constants: usize,
    pub definitions: usize,
}

/// The moment before an item of a module was read.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    /// Where the item starts.
    pub offset: u32,
    pub size: Size,
    /// How many names the module had declared.
    pub declarations: usize,
    pub counts: Counts,
}

#[derive(Debug)]
pub struct History {
    /// What the program held before its first module.
    empty: Size,
    keys: Keys,
    modules: Vec<ModuleHistory>,
}

#[derive(Debug)]
struct ModuleHistory {
    /// In the order of the text.
    marks: Vec<(Mark, Surroundings)>,
    /// What the program held after it.
    end: Size,
}

impl History {
    pub fn new(empty: Size) -> Self {
        Self { empty, keys: Keys::default(), modules: Vec::new() }
    }

    pub fn keys(&self, module: ModuleId) -> &[Hash] {
        self.keys.of(module)
    }

    pub fn open_module(&mut self, name: &str, edition: Edition, included: &[Option<ModuleId>]) {
        self.keys.open_module(name, edition, included);
        self.modules.push(ModuleHistory { marks: Vec::new(), end: self.empty });
    }

    pub fn mark(&mut self, mark: Mark) {
        let surroundings = self.keys.surroundings();
        let marks = &mut self.last().marks;
        debug_assert!(marks.last().is_none_or(|last| last.0.offset <= mark.offset));
        marks.push((mark, surroundings));
    }

    pub fn add(&mut self, added: &Added<'_>, exprs: &Exprs<'_>) {
        self.keys.add(added, exprs);
    }

    pub fn close_module(&mut self, size: Size) {
        self.last().end = size;
    }

    fn last(&mut self) -> &mut ModuleHistory {
        self.modules.last_mut().expect("a module is open")
    }

    /// Where to read a module again from, if so many of its bytes are unchanged. None for its start.
    pub fn resumption(&self, module: ModuleId, unchanged: u32) -> Option<u32> {
        let marks = &self.modules[module.0].marks;
        // An item ends only where the next is seen to start, so one more is read again.
        let index = marks.partition_point(|it| it.0.offset <= unchanged).saturating_sub(2);
        (index > 0).then(|| marks[index].0.offset)
    }

    /// Forgets all but the first modules, and says what the program held after those.
    pub fn truncate(&mut self, modules: usize) -> Size {
        self.modules.truncate(modules);
        let size = self.modules.last().map_or(self.empty, |module| module.end);
        self.keys.truncate(modules, size.constants);
        size
    }

    /// Forgets the last module from one of its resumptions on.
    pub fn rewind(&mut self, offset: u32) -> Mark {
        let marks = &mut self.last().marks;
        let index = marks.partition_point(|it| it.0.offset < offset);
        let (mark, surroundings) = marks[index];
        debug_assert_eq!(mark.offset, offset);
        marks.truncate(index);
        self.keys.rewind(mark.counts.items, mark.size.constants, surroundings);
        mark
    }
}
