//! The embedded libraries. The edition of a module decides which one its `lib.…` names.

use std::collections::HashMap;
use std::sync::OnceLock;

use pml_checker::{Bounds, Edition, ParsedFile, SourceText};

/// The name of each module, as `include` takes it, and its text.
pub fn modules(edition: Edition) -> &'static [(&'static str, &'static str)] {
    match edition {
        Edition::E2017 => &pml_stdlib::MODULES,
        Edition::E2021 => pml_stdlib::MODULES_2021,
    }
}

/// The text of a module.
pub fn source(edition: Edition, name: &str) -> Option<&'static str> {
    modules(edition).iter().find(|module| module.0 == name).map(|module| module.1)
}

/// What certificates call a module. One certificate may hold both libraries.
pub fn certified_name(edition: Edition, name: &str) -> String {
    match edition {
        Edition::E2017 => name.to_owned(),
        Edition::E2021 => name.replacen("lib.", "lib-2021.", 1),
    }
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
