//! Sets of modules, each as a flag for every module.

use pml_checker::{ModuleId, Span};

use crate::{Module, Sources};

impl Sources {
    pub(super) fn only(&self, module: ModuleId) -> Vec<bool> {
        self.modules.iter().map(|it| it.id == module).collect()
    }

    pub(super) fn marked(&self, is_in: &[bool]) -> impl DoubleEndedIterator<Item = &Module> {
        self.modules.iter().filter(|it| is_in[it.id.0])
    }

    /// Adds those that include one of them, directly or not.
    pub(super) fn with_users(&self, mut is_in: Vec<bool>) -> Vec<bool> {
        for module in &self.modules {
            is_in[module.id.0] |= module.includes.iter().any(|it| is_in[it.0]);
        }
        is_in
    }

    /// Adds those that one of them includes, directly or not.
    pub(super) fn with_includes(&self, mut is_in: Vec<bool>) -> Vec<bool> {
        for module in self.modules.iter().rev() {
            if is_in[module.id.0] {
                module.includes.iter().for_each(|included| is_in[included.0] = true);
            }
        }
        is_in
    }

    /// The place of an error of syntax, scope or sort in one of them.
    pub(super) fn first_error(&self, is_in: &[bool]) -> Option<Span> {
        let mut diagnostics = self.marked(is_in).flat_map(|it| &it.diagnostics);
        diagnostics.find(|it| it.kind.is_error()).map(|it| it.span)
    }

    /// The other modules of its project that a module can include.
    pub(super) fn includable(&self, module: ModuleId) -> impl Iterator<Item = &Module> {
        let (is_user, manifest) =
            (self.with_users(self.only(module)), &self.modules[module.0].manifest);
        self.modules
            .iter()
            .filter(move |it| manifest.is_some() && it.manifest == *manifest && !is_user[it.id.0])
    }
}
