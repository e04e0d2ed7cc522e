//! The names and texts of the libraries. The build script reads this file too.

use pml_checker::Edition;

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
