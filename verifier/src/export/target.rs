//! What `export --to` can name.

use std::str::FromStr;

use super::Host;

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
