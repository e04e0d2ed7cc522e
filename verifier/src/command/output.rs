//! Where results go. A file is replaced only if it is empty, or if pml wrote it, in any release, as
//! the same kind of result.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use super::files::{STANDARD_STREAM, cannot, is_certificate};
use super::terminal::print_bytes;
use super::writing::behind_links;
use super::{Failure, shown, write_atomically};

/// So much of a file is read to tell who wrote it.
const SAMPLE_SIZE: u64 = 1 << 20;

/// The file that marks a project, which no result may be or hide.
const MANIFEST: &str = "pml.toml";

/// A kind of result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    /// A certificate, or a part of one.
    Certificate,
    /// A pins file.
    Pins,
    /// A file of an export.
    Export,
    /// A rule for a build system.
    Depfile,
}

/// A file that the user has named for a result, or `-`.
#[derive(Clone, Copy, Debug)]
pub struct Output<'p> {
    /// Where to write.
    pub path: &'p Path,
    /// Whether to replace a file of any content.
    pub force: bool,
}

impl Output<'_> {
    /// Whether this is standard output.
    pub fn is_stream(self) -> bool {
        self.path == STANDARD_STREAM
    }

    /// Writes a result, if that destroys nothing.
    pub fn write(self, product: Product, bytes: &[u8]) -> Result<(), Failure> {
        self.admit(product, bytes)?;
        if self.is_stream() { print_bytes(bytes) } else { write_atomically(self.path, bytes) }
    }

    pub(super) fn admit(self, product: Product, new: &[u8]) -> Result<(), Failure> {
        if self.is_stream() {
            return match product == Product::Certificate && io::stdout().is_terminal() {
                true => Err(Failure::unusable("usage", "a certificate is not for a terminal")),
                false => Ok(()),
            };
        }
        // It may be empty, and some disks ignore case.
        let target = behind_links(self.path).map_err(|cause| cannot("write", self.path, cause))?;
        let is_manifest =
            |path: &Path| path.file_name().is_some_and(|it| it.eq_ignore_ascii_case(MANIFEST));
        if self.path.ancestors().chain(target.ancestors()).any(|it| is_manifest(it) && !it.is_dir())
        {
            let message = format!(
                "{} would take the place of a {MANIFEST}; choose another",
                shown(self.path)
            );
            return Err(Failure::unusable("usage", message));
        }
        let Ok(existing) = fs::metadata(self.path) else { return Ok(()) };
        if existing.is_dir() {
            return Err(cannot("write", self.path, "it is a folder"));
        } else if existing.permissions().readonly() {
            return Err(cannot("write", self.path, "it is read-only"));
        } else if self.force || !existing.is_file() || existing.len() == 0 {
            return Ok(());
        }
        let mut old: Vec<u8> = Vec::new();
        File::open(self.path)
            .and_then(|file| file.take(SAMPLE_SIZE).read_to_end(&mut old))
            .map_err(|cause| cannot("read", self.path, cause))?;
        if old == new || product.is_kind_of(&old) {
            return Ok(());
        }
        let (path, noun) = (shown(self.path), product.noun());
        let message = format!("{path} exists and is not {noun} of pml's; --force replaces it");
        Err(Failure::unusable("usage", message))
    }
}

impl Product {
    fn noun(self) -> &'static str {
        match self {
            Self::Certificate => "a certificate",
            Self::Pins => "a pins file",
            Self::Export => "an export",
            Self::Depfile => "a depfile",
        }
    }

    fn is_kind_of(self, bytes: &[u8]) -> bool {
        match self {
            Self::Certificate => is_certificate(bytes),
            Self::Pins => crate::pins::has_header(bytes),
            Self::Export => is_exported(&String::from_utf8_lossy(bytes)),
            Self::Depfile => {
                let text = String::from_utf8_lossy(bytes);
                let (first, rest) = text.split_once('\n').unwrap_or((&text, ""));
                let is_of_sources = first.split_once(": ").is_some_and(|it| it.1.contains(".pml"));
                let is_listed =
                    |rule: &str| rule.strip_suffix(':').is_some_and(|it| first.contains(it));
                is_of_sources && rest.lines().all(is_listed)
            }
        }
    }
}

/// A theory or a module says so in its first line. `check.sh` and `_CoqProject` are files that
/// people add to, so all their lines count.
fn is_exported(text: &str) -> bool {
    let is_module = |line: &&str| line.starts_with("M_") && line.ends_with(".v");
    match text.lines().collect::<Vec<&str>>().as_slice() {
        ["#!/bin/sh", "# Checks this export.", _] => true,
        ["#!/bin/sh", second, ..] if second.starts_with("# Checks this export, with ") => true,
        [_, "# A part of the theory, exported by pml.", ..] => true,
        ["-Q . Pml", "Theory.v", modules @ ..] => modules.iter().all(is_module),
        [first, ..] => {
            let comment = first.strip_prefix("(* ").or(first.strip_prefix("(; ")).unwrap_or("");
            comment.starts_with("The rules of pml's kernel") || comment.contains("exported by pml.")
        }
        [] => false,
    }
}
