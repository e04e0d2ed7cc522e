//! What `export --to` can name.

use std::str::FromStr;

use super::{Export, Host, Imports, derivations, export_model};
use crate::Verified;
use crate::kernel::Checked;

/// A kind of export.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The derivations, over a signature that the host assumes.
    Derivations(Host),
    /// The certificate as data, for the checker that is proved sound in Coq.
    CoqModel,
}

impl From<Host> for Target {
    fn from(host: Host) -> Self {
        Self::Derivations(host)
    }
}

impl FromStr for Target {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "coq-model" => Ok(Self::CoqModel),
            _ => name
                .parse()
                .map(Self::Derivations)
                .or(Err("the hosts are `dedukti` and `coq`, or `coq-model` for theorems to use")),
        }
    }
}

/// A kind of export, in the form that one version of its host reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    target: Target,
    imports: Imports,
}

impl Form {
    pub(crate) fn export(self, verified: &Verified<'_>) -> Checked<Export> {
        match self.target {
            Target::Derivations(host) => derivations(verified, host, self.imports),
            Target::CoqModel => export_model(verified),
        }
    }

    /// What becomes of an item that rests on a hole or an assumption, once those are allowed.
    pub(crate) fn treatment_of_gaps(self) -> &'static str {
        match self.target {
            Target::Derivations(_) => "each hole or assumption becomes an axiom",
            Target::CoqModel => "each item that rests on no hole and no assumption gets a theorem",
        }
    }
}

impl<T: Into<Target>> From<T> for Form {
    fn from(target: T) -> Self {
        Self { target: target.into(), imports: Imports::default() }
    }
}

impl FromStr for Form {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let dedukti = |imports| Ok(Self { target: Host::Dedukti.into(), imports });
        match name {
            "dedukti-2.7" => dedukti(Imports::Directive),
            "dedukti-standard" => dedukti(Imports::Standard),
            _ => name.parse::<Target>().map(Self::from).map_err(|hosts| {
                format!("{hosts}; `dedukti-2.7` and `dedukti-standard` also state their imports")
            }),
        }
    }
}
