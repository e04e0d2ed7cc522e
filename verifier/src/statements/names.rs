//! Names for the items of a certificate. They come from the certificate, so none is believed: no
//! two things ever get the same one, and none can pass for other syntax.

use std::collections::{HashMap, HashSet};

use pml_certificate::Claim;
use pml_notation::{identifier, quoted};

use crate::{Verified, VerifiedItem};

pub(crate) fn module_name(name: &str) -> String {
    let is_plain =
        |letter: char| letter.is_ascii_alphanumeric() || matches!(letter, '_' | '.' | '-' | '\'');
    if !name.is_empty() && name.chars().all(is_plain) { name.to_owned() } else { quoted(name) }
}

impl VerifiedItem<'_> {
    /// The item's own name, or `check`, which is a keyword and so names no `val`.
    pub fn name(&self) -> String {
        match self.item.claim {
            Claim::Value { .. } => identifier(&self.item.name),
            Claim::Inclusion { .. } => "check".into(),
        }
    }

    /// The name of its module, quoted if it could pass for other text.
    pub fn module_name(&self) -> String {
        module_name(&self.module.name)
    }

    /// `module.name`
    pub fn qualified_name(&self) -> String {
        format!("{}.{}", module_name(&self.module.name), self.name())
    }
}

/// How expressions write each constant. The last with a name has it bare; earlier ones are
/// `module/name`, then `module/name#2` and so on, which no term can be mistaken for.
pub(super) fn constant_names(verified: &Verified<'_>, taken: &mut Taken) -> Vec<String> {
    let name = |item: &VerifiedItem<'_>| match taken.names.contains(&item.name()) {
        true => taken.fresh(format!("{}/{}", module_name(&item.module.name), item.name())),
        false => taken.fresh(item.name()),
    };
    let mut names: Vec<String> = verified.items.iter().rev().map(name).collect();
    names.reverse();
    names
}

#[derive(Default)]
pub(super) struct Taken {
    names: HashSet<String>,
    repeats: HashMap<String, usize>,
}

impl Taken {
    pub fn fresh(&mut self, name: String) -> String {
        if self.names.insert(name.clone()) {
            return name;
        }
        let repeats = self.repeats.entry(name.clone()).or_insert(1);
        *repeats += 1;
        format!("{name}#{repeats}")
    }
}
