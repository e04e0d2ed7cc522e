//! A whole program, resolved: what every later stage reads.
//!
//! `module`, `definitions`, `namespace`, `index`, `keys` and `history` each own a part of it, and know
//! nothing of the whole. Everything in them is appended, so `editing` goes back by cutting.

mod bounds;
mod definitions;
mod editing;
mod file;
mod history;
mod index;
mod keys;
mod module;
mod namespace;
mod readings;
#[cfg(test)]
mod tests;

use pml_certificate::{ConstantId, Former, Hash, Purpose};
use rustc_hash::FxHashMap;

pub use bounds::{AUTO_STEPS, Bounds};
use definitions::Definitions;
pub(crate) use definitions::{Definition, Heading};
pub use file::ParsedFile;
use history::History;
pub(crate) use index::Meaning;
pub use index::{Declaration, Declared, Field, Index, Label, Origin, Role, Symbol};
pub(crate) use module::{Claim, Constant, Counts, Module};
pub use module::{Item, ModuleId};
use namespace::Namespaces;
pub(crate) use namespace::{Entity, Moment, Space};
pub use readings::{Construct, Gloss, Reading, Sense};

use crate::auto::Memory;
use crate::core::{Expr, Exprs};
use crate::syntax::{Edition, SourceText, Span};

/// Modules whose names and sorts are resolved, ready to be proved and run.
#[derive(Debug)]
pub struct Program {
    pub(crate) bounds: Bounds,
    pub(crate) auto_steps: u64,
    pub(crate) reading: Reading,
    pub(crate) exprs: Exprs<'static>,
    pub(crate) modules: Vec<Module>,
    pub(crate) constants: Vec<Constant>,
    pub(crate) definitions: Definitions,
    pub(crate) namespaces: Namespaces,
    /// The members of top-level groups, by their erased value `fun x { R F x }`, in order.
    pub(crate) siblings: FxHashMap<Expr, Vec<ConstantId>>,
    /// The names of each module, which are recorded only if there is a history.
    pub(crate) indexes: Vec<Index>,
    history: Option<History>,
    /// What `auto` has searched. It holds no expression, and outlives every edit.
    pub(crate) searches: Memory,
    /// The text that [`Self::add_module_with`] was given for each `auto`.
    pub(crate) found: Vec<(ModuleId, Span, String)>,
}

impl Program {
    /// A program with no module.
    pub fn new(bounds: Bounds) -> Self {
        let (exprs, modules, constants, definitions, namespaces, siblings) = Default::default();
        let mut program = Self {
            bounds,
            auto_steps: AUTO_STEPS,
            reading: Reading::Whole,
            exprs,
            modules,
            constants,
            definitions,
            namespaces,
            siblings,
            indexes: Vec::new(),
            history: None,
            searches: Memory::default(),
            found: Vec::new(),
        };
        // The type inferred for `true` must not depend on whether some module mentions `false`.
        program.exprs.add_name("true");
        program.exprs.add_name("false");
        // It ends a list among the notes of a certificate.
        program.exprs.add_name("");
        program.exprs.row(&[]);
        program
    }

    /// The same program, in which the search for each `auto` may take so many steps.
    pub fn with_auto_steps(self, auto_steps: u64) -> Self {
        Self { auto_steps, ..self }
    }

    /// The items of a module, in order.
    pub fn items(&self, module: ModuleId) -> &[Item] {
        &self.modules[module.0].items
    }

    /// The text of a module.
    pub fn source(&self, module: ModuleId) -> &SourceText {
        &self.modules[module.0].source
    }

    /// The edition of a module.
    pub fn edition(&self, module: ModuleId) -> Edition {
        self.modules[module.0].edition
    }

    /// The hash of its text.
    pub fn source_hash(&self, module: ModuleId) -> Hash {
        Hash::of(Purpose::Source, self.source(module).text().as_bytes())
    }

    /// Looks up by a heading the `def` and `type` items that an item can name, or could before they
    /// were hidden. It gives their positions, the latest first.
    pub(crate) fn definitions_under(
        &self,
        module: ModuleId,
        item: &Item,
        heading: Heading,
    ) -> impl Iterator<Item = usize> + use<'_> {
        let mut is_visible = None;
        self.definitions.latest(heading, item.definitions).filter(move |&position| {
            is_visible.get_or_insert_with(|| self.visibility(module))(&self.definitions[position])
        })
    }

    /// The definitions that the user would call an item's types by, the likeliest first: those that
    /// its statement names, those that the statements of its constants do, and those under them all.
    pub(crate) fn familiar_definitions(&self, item: &Item) -> Vec<usize> {
        const MOST: usize = 200;
        let mut familiar: Vec<usize> = item.written.iter().copied().take(MOST).collect();
        for side in item.claim.sides() {
            self.exprs.walk(self.exprs.erased(side), |part| {
                if let Some(Former::Constant(id)) = self.exprs.former(part) {
                    let Constant { module, position, .. } = *self.constant(id);
                    let mut items = self.items(module).iter().skip(position as usize).take(MOST);
                    let is_it = |it: &&Item| matches!(it.claim, Claim::Value { constant, .. } if constant == id);
                    familiar.extend(items.find(is_it).into_iter().flat_map(|it| &it.written).take(MOST));
                }
                familiar.len() < MOST
            });
        }
        let mut next = 0;
        while let Some(&position) = familiar.get(next).filter(|_| familiar.len() < 2 * MOST) {
            familiar.extend(self.definitions[position].uses.iter().take(MOST));
            next += 1;
        }
        familiar
    }

    fn visibility(&self, module: ModuleId) -> impl Fn(&Definition) -> bool + use<'_> {
        let reachable = self.namespaces.reachable(module);
        let has_sized_names = self.edition(module) == Edition::E2021;
        move |it| {
            reachable.contains(&it.module)
                && (has_sized_names || !self.exprs.name(it.name).ends_with('^'))
        }
    }

    pub(crate) fn constant(&self, constant: ConstantId) -> &Constant {
        &self.constants[constant.index()]
    }
}
