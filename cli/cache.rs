//! Proved modules, stored by content. Nothing here is trusted: an entry is compared with its source
//! and goes through the kernel again. Any I/O error just means that there is no entry.

use std::path::PathBuf;

use pml_certificate::{Certificate, FORMAT_VERSION, Hash, Purpose, SealedModule, Step};
use pml_checker::Bounds;
use pml_verifier::command::{read, write_atomically};

use crate::loading::Sources;

pub struct Cache {
    folder: Option<PathBuf>,
    /// The key of each module: its name, its text, the keys of its includes, and the checker.
    keys: Vec<Hash>,
}

impl Cache {
    pub fn new(sources: &Sources, bounds: Bounds) -> Self {
        let chosen =
            std::env::var_os("PML_CACHE_DIR").filter(|it| !it.is_empty()).map(PathBuf::from);
        let mut keys: Vec<Hash> = Vec::new();
        for module in &sources.modules {
            let header = format!(
                "{} {FORMAT_VERSION} {bounds:?} {:?}\n",
                pml_checker::FINGERPRINT,
                module.name
            );
            let mut bytes = header.into_bytes();
            bytes.extend(sources.program.source_hash(module.id).0);
            bytes.extend(module.includes.iter().flat_map(|include| keys[include.0].0));
            keys.push(Hash::of(Purpose::CacheKey, &bytes));
        }
        Self { folder: chosen.or_else(|| Some(dirs::cache_dir()?.join("pml"))), keys }
    }

    fn path(&self, module: usize) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(format!("{}.module", self.keys[module])))
    }

    /// A module with a hole is never stored, so an entry that has one is forged.
    pub fn get(&self, module: usize, max_size: u64) -> Option<SealedModule> {
        let path = self.path(module).filter(|path| path.is_file())?;
        let sealed = Certificate::decode(&read(&path, max_size).ok()?).ok()?.modules.pop()?;
        let mut steps = sealed.module().items.iter().flat_map(|item| &item.proof);
        (!steps.any(|step| matches!(step, Step::Hole { .. }))).then_some(sealed)
    }

    /// Entries are renamed into place, so a concurrent run sees a whole one or none.
    pub fn put(&self, module: usize, sealed: &SealedModule) {
        if let (Some(folder), Some(path)) = (&self.folder, self.path(module)) {
            let _ = std::fs::create_dir_all(folder);
            // Whatever else has the entry's name, a link for one, must not be written through.
            let _ = std::fs::remove_file(&path);
            let _ = write_atomically(&path, &sealed.encode_alone());
        }
    }
}
