//! Proves the standard libraries, so that no run has to search them. The results are not trusted: a
//! run compares each with its source and puts it through the kernel. So a module that cannot be
//! proved here fails no build. It is left out, and searched by the runs that include it.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::{env, fs, io, thread};

use pml_certificate::{Hash, SealedModule};
use pml_checker::{Bounds, Edition, ModuleId, ParsedFile, Program, SourceText};

#[path = "src/library/sources.rs"]
mod sources;

struct Library {
    edition: Edition,
    program: Program,
    /// None for a module that could not be proved.
    ids: HashMap<String, Option<ModuleId>>,
    sealed: HashMap<ModuleId, SealedModule>,
}

impl Library {
    fn module(&mut self, name: &str) -> Option<ModuleId> {
        if !self.ids.contains_key(name) {
            self.ids.insert(name.into(), None);
            let id = self.prove(name);
            self.ids.insert(name.into(), id);
        }
        self.ids[name]
    }

    fn prove(&mut self, name: &str) -> Option<ModuleId> {
        let text = SourceText::decode(sources::source(self.edition, name)?.as_bytes());
        let file = ParsedFile::parse_with_default(
            text,
            self.ids.len() as u32,
            Bounds::default(),
            self.edition,
        );
        let includes = file.includes().into_iter().map(|(name, _)| self.module(&name).map(Some));
        let includes: Vec<Option<ModuleId>> = includes.collect::<Option<_>>()?;
        let name = sources::certified_name(self.edition, name);
        let (id, mut diagnostics) = self.program.add_module(&name, file, &includes);
        let mut proofs = Vec::new();
        for item in self.program.items(id) {
            let outcome = self.program.prove(id, item);
            proofs.extend(outcome.proof);
            diagnostics.extend(outcome.diagnostics);
        }
        if !diagnostics.is_empty() {
            return None;
        }
        let hash = |import: ModuleId| -> Hash { self.sealed[&import].hash() };
        let sealed = SealedModule::seal(self.program.assemble(id, proofs).link(hash));
        self.sealed.insert(id, sealed);
        Some(id)
    }
}

/// The entries of the table for one edition, whose bytes it writes to `folder`.
fn entries(edition: Edition, folder: &Path) -> io::Result<String> {
    let (program, (ids, sealed)) = (Program::new(Bounds::default()), Default::default());
    let (mut library, mut entries) = (Library { edition, program, ids, sealed }, String::new());
    for (name, _) in sources::modules(edition) {
        let Ok(Some(id)) = catch_unwind(AssertUnwindSafe(|| library.module(name))) else {
            println!("cargo::warning={name} of {} is not proved in advance", edition.year());
            continue;
        };
        let sealed = &library.sealed[&id];
        let (name, path) = (&sealed.module().name, folder.join(&sealed.module().name));
        fs::write(&path, sealed.bytes())?;
        entries += &format!("({name:?}, include_bytes!({path:?})),\n");
    }
    Ok(entries)
}

fn main() -> io::Result<()> {
    // The checker and the sources are dependencies of this script, so it runs when they change.
    println!("cargo::rerun-if-changed=build.rs");
    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    let (old, new) = thread::scope(|scope| {
        let old = scope.spawn(|| entries(Edition::E2017, &folder));
        let new = entries(Edition::E2021, &folder);
        (old.join().unwrap_or_else(|_| Ok(String::new())), new)
    });
    fs::write(folder.join("proved.rs"), format!("&[\n{}{}]", old?, new?))
}
