//! The embedded libraries. The edition of a module decides which one its `lib.…` names.

mod sources;

use std::collections::HashMap;
use std::sync::OnceLock;

use pml_certificate::SealedModule;
use pml_checker::{Bounds, Edition, ParsedFile, SourceText};

pub use sources::{certified_name, modules, source};

/// The bytes of each module that was proved when pml was built, by its certified name.
static PROVED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/proved.rs"));

/// A module as it was proved when pml was built, with the default bounds. Nothing has checked it.
pub(crate) fn proved(certified_name: &str) -> Option<SealedModule> {
    SealedModule::decode(PROVED.iter().find(|module| module.0 == certified_name)?.1).ok()
}

/// The modules that declare a name.
pub fn homes(edition: Edition, name: &str) -> &'static [&'static str] {
    type Index = HashMap<String, Vec<&'static str>>;
    static INDICES: [OnceLock<Index>; 2] = [OnceLock::new(), OnceLock::new()];
    let index = INDICES[edition as usize].get_or_init(|| {
        let mut index = Index::new();
        for &(module, text) in modules(edition) {
            let text = SourceText::decode(text.as_bytes());
            let file = ParsedFile::parse_with_default(text, 0, Bounds::default(), edition);
            for name in file.declared_names() {
                let homes = index.entry(name.to_owned()).or_default();
                homes.extend((homes.last() != Some(&module)).then_some(module));
            }
        }
        index
    });
    index.get(name).map_or(&[], Vec::as_slice)
}
