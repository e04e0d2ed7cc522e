//! Writes the files of an export. People add their own lemmas to those, so the folder has a record
//! of what pml last wrote in each, and a file that differs from it is not replaced.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use pml_certificate::{Hash, Purpose};

use super::{Failure, Output, Product, cannot, shown, warn, write_together};

const RECORD: &str = ".pml-export";
const HEADER: &str = "# What pml last wrote in this folder, so that it replaces no edited file.\n";

/// A checkout may change the ends of lines, which is no edit.
fn fingerprint(bytes: &[u8]) -> Hash {
    let lines = bytes.split(|&byte| byte == b'\n').map(|it| it.strip_suffix(b"\r").unwrap_or(it));
    Hash::of(Purpose::Source, &lines.collect::<Vec<&[u8]>>().join(&b'\n'))
}

fn entry(line: &str) -> Option<(&str, Hash)> {
    let (hash, name) = line.split_once(' ')?;
    Some((name, Hash::parse(hash)?))
}

/// Writes all the files, or none.
pub(super) fn write_export(folder: Output<'_>, files: &[(String, String)]) -> Result<(), Failure> {
    let old_record = fs::read_to_string(folder.path.join(RECORD)).unwrap_or_default();
    let mut record: BTreeMap<&str, Hash> = old_record.lines().filter_map(entry).collect();
    let mut backups: Vec<(PathBuf, Vec<u8>)> = Vec::new();
    for (name, text) in files {
        let (path, new) = (folder.path.join(name), fingerprint(text.as_bytes()));
        let recorded = record.insert(name, new);
        // What the record vouches for need not look like an export.
        let force = folder.force || recorded.is_some();
        Output { path: &path, force }.admit(Product::Export, text.as_bytes())?;
        if folder.force || !path.is_file() {
            continue;
        }
        let old = fs::read(&path).map_err(|cause| cannot("read", &path, cause))?;
        match (fingerprint(&old), recorded) {
            (present, _) if old.is_empty() || present == new || Some(present) == recorded => {}
            (_, Some(_)) => {
                let message = format!(
                    "{} has been edited since pml wrote it, so nothing is exported; move your \
                     changes to a file of their own, and --force then replaces it",
                    shown(&path)
                );
                return Err(Failure::unusable("usage", message));
            }
            // An earlier release kept no record, so there is no telling.
            (_, None) => {
                let names = (1..).map(|number| folder.path.join(format!("{name}.~{number}~")));
                backups.extend(
                    { names }.find(|it| it.symlink_metadata().is_err()).map(|it| (it, old)),
                );
            }
        }
    }
    let lines = record.iter().map(|(name, hash)| format!("{hash} {name}\n"));
    let record = HEADER.to_owned() + &lines.collect::<String>();
    let kept = backups.iter().map(|(path, bytes)| (path.clone(), bytes.as_slice()));
    let texts = files.iter().map(|(name, text)| (name.as_str(), text)).chain([(RECORD, &record)]);
    let written = texts.map(|(name, text)| (folder.path.join(name), text.as_bytes()));
    write_together(&kept.chain(written).collect::<Vec<_>>())?;
    for (path, _) in backups {
        let path = shown(&path);
        warn(&format!(
            "warning[io]: a replaced file may have been edited, and is kept as {path}\n"
        ));
    }
    Ok(())
}
