//! Writes the proofs of a verified certificate out for Dedukti or Coq. Nothing here is trusted: the
//! host checks every step and computes every side condition, against one fixed theory.
//!
//! `expressions`, `rules`, `runs`, `equations`, `ordinals` and `cycles` build host terms, as a
//! graph that is the same for both hosts. `writer` names what is shared or deep, and `host` has the
//! syntax. `model` is another kind of export, which shares only their names.

mod cycles;
mod equations;
mod expressions;
mod host;
mod items;
mod model;
mod ordinals;
mod plan;
mod rules;
mod runs;
mod target;
mod terms;
mod writer;

pub use host::Host;
pub use model::export_model;
pub use target::{Form, Target};

use host::Imports;

use crate::Verified;
use crate::kernel::Checked;

/// A folder that a host can check.
#[derive(Debug)]
pub struct Export {
    /// The name and the text of each file.
    pub files: Vec<(String, String)>,
    /// A shell command that checks them, in their folder.
    pub command: String,
}

/// Exports every item. Each hole becomes an axiom whose name starts with `Hole`, and each assumed
/// fact one whose name starts with `Assumed`.
pub fn export(verified: &Verified<'_>, host: Host) -> Checked<Export> {
    derivations(verified, host, Imports::default())
}

fn derivations(verified: &Verified<'_>, host: Host, imports: Imports) -> Checked<Export> {
    let modules = host::module_names(verified);
    let mut exporter = items::Exporter::new(verified, host, &modules)?;
    let mut files = vec![host.theory()];
    let mut items = verified.items.iter().peekable();
    for (position, sealed) in verified.certificate.modules.iter().enumerate() {
        while let Some(item) = items.next_if(|item| item.position == position) {
            exporter.item(item)?;
        }
        let body = exporter.writer.next_module();
        files.push(host.module(&modules, position, &sealed.module().name, imports, body));
    }
    Ok(host.complete(files, imports))
}
