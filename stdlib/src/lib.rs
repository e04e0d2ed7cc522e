//! The source of pml's standard library.
//!
//! ```
//! let nat = pml_stdlib::source("lib.nat").unwrap();
//! assert!(nat.contains("type rec nat"));
//! assert_eq!(pml_stdlib::source("lib.absent"), None);
//! ```

macro_rules! modules {
    ($($name:literal),*) => {
        [$((concat!("lib.", $name), include_str!(concat!("../lib/", $name, ".pml")))),*]
    };
}

/// Each module's name, as `include` takes it, and its text. A module comes after its includes.
pub const MODULES: [(&str, &str); 14] = modules!(
    "bool",
    "bool_proofs",
    "option",
    "either",
    "nat",
    "nat_proofs",
    "list",
    "list_proofs",
    "stream",
    "int",
    "order",
    "vec",
    "append_list",
    "sort"
);

/// The text of a module.
pub fn source(name: &str) -> Option<&'static str> {
    MODULES.iter().find(|module| module.0 == name).map(|module| module.1)
}
