//! The source of pml's standard libraries, one for each edition.
//!
//! A released function must keep its text. A user's pin covers the definition of each value that its
//! statement names, and so any proof which that definition uses. That is why the functions of the 2017
//! `vec` and `sort` call totality lemmas that the checker does not need.
//!
//! ```
//! let nat = pml_stdlib::source("lib.nat").unwrap();
//! assert!(nat.contains("type rec nat"));
//! assert_eq!(pml_stdlib::source("lib.absent"), None);
//! ```

macro_rules! modules {
    ($folder:literal, [$($name:literal),*]) => {
        [$((
            concat!("lib.", $name),
            include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $folder, "/", $name, ".pml")),
        )),*]
    };
}

/// The library of the 2017 edition: each module's name, as `include` takes it, and its text. A
/// module comes after its includes.
pub const MODULES: [(&str, &str); 14] = modules!(
    "lib",
    [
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
    ]
);

/// The library of the 2021 edition, in the same form and in alphabetical order.
pub const MODULES_2021: &[(&str, &str)] = &include!(concat!(env!("OUT_DIR"), "/2021.rs"));

/// The text of a module of the 2017 library.
pub fn source(name: &str) -> Option<&'static str> {
    MODULES.iter().find(|module| module.0 == name).map(|module| module.1)
}
