//! `verify`, `pins`, `show` and `export`. Each first puts the certificate through the kernel.

use std::path::Path;

use pml_certificate::{Certificate, DecodeError};

use super::exported::write_export;
use super::report::{self, count, gap_mark, hole_status};
use super::{Failure, Output, Product, STANDARD_STREAM, Status};
use super::{print, print_json, read, shown, warn};
use crate::export::{Form, Host};
use crate::kernel::Checked;
use crate::pins::{Mistake, PinsFile, Verdict};
use crate::statements::{Reader, Statement};
use crate::{Gaps, Limit, Limits, Verified, VerifiedItem};

/// What all the commands share.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// How much the certificate may ask for.
    pub limits: Limits,
    /// How many threads to use; 0 for one on each core.
    pub threads: usize,
    /// Whether holes and assumptions leave the exit status at 0.
    pub allows_holes: bool,
    /// Whether to report in JSON.
    pub json: bool,
    /// Whether to say nothing but errors and warnings.
    pub quiet: bool,
}

/// Reads and decodes a certificate, which is not yet checked.
pub fn read_certificate(path: &Path, limits: Limits) -> Result<Certificate, Failure> {
    let bytes = read(path, limits.file_size)?;
    Certificate::decode_within(&bytes, limits.table).map_err(|cause| {
        let advice = match cause {
            DecodeError::TooLarge => {
                return Failure::unusable("limit", format!("{}: {}", shown(path), Limit::Table));
            }
            DecodeError::NotACertificate => what_else(path, &bytes),
            _ => "",
        };
        Failure::rejected("certificate", format!("{}: {cause}{advice}", shown(path)))
    })
}

/// What a file that is no certificate seems to be.
fn what_else(path: &Path, bytes: &[u8]) -> &'static str {
    let starts_item = |line: &[u8]| {
        ["val ", "type ", "def ", "include "].iter().any(|word| line.starts_with(word.as_bytes()))
    };
    let is_source = path.extension().is_some_and(|it| it == "pml")
        || bytes.split(|&byte| byte == b'\n').any(starts_item);
    match bytes {
        [] => "; the file is empty",
        _ if crate::pins::has_header(bytes) => "; it is a pins file, which goes after --pins",
        _ if is_source => "; it is a source file, from which `pml certify` makes one",
        _ => "",
    }
}

fn with_verified(
    path: &Path,
    options: Options,
    then: impl FnOnce(&Verified<'_>) -> Result<Status, Failure>,
) -> Result<Status, Failure> {
    let certificate = read_certificate(path, options.limits)?;
    then(&crate::verify(&certificate, options.limits, options.threads)?)
}

fn warn_of_gaps(verified: &Verified<'_>) {
    for item in verified.items.iter().filter(|item| !item.own_gaps.is_empty()) {
        let kind = if item.has_hole { "hole" } else { "assumed" };
        warn(&format!("warning[{kind}]: {} has {}\n", item.qualified_name(), item.own_gaps));
    }
}

/// Re-checks a certificate, against pins if there are any.
pub fn verify(path: &Path, pins: Option<&Path>, options: Options) -> Result<Status, Failure> {
    if path == STANDARD_STREAM && pins == Some(path) {
        return Err(Failure::unusable("usage", "only one file can come from standard input"));
    }
    let pins = pins.map(|path| {
        let malformed = |Mistake { line, cause, is_limit }| {
            let kind = if is_limit { "limit" } else { "pins" };
            Failure::unusable(kind, format!("{}:{line}: {cause}", shown(path)))
        };
        let file = PinsFile::parse(&read(path, options.limits.file_size)?, options.limits);
        file.map(|file| (path, file)).map_err(malformed)
    });
    let pins = pins.transpose()?;
    with_verified(path, options, |verified| {
        let (mut failures, mut warnings) = (Vec::<Failure>::new(), Vec::<String>::new());
        if let Some((path, file)) = &pins {
            let Verdict { errors, warnings: doubts } = file.check(verified)?;
            failures.extend(errors.into_iter().map(|error| Failure::rejected("pins", error)));
            warnings
                .extend(doubts.iter().map(|(line, it)| format!("{}:{line}: {it}", shown(path))));
        }
        let status = if failures.is_empty() {
            hole_status(verified, options.allows_holes)
        } else {
            Status::Rejected
        };
        if options.json {
            let warnings = warnings.iter().map(|it| report::diagnostic("warning", "pins", it));
            let diagnostics = failures.iter().map(Failure::to_json).chain(warnings).collect();
            print_json(&report::json(status, Some(verified), diagnostics)?)?;
            return Ok(status);
        }
        warn_of_gaps(verified);
        warnings.iter().for_each(|warning| warn(&format!("warning[pins]: {warning}\n")));
        failures.iter().for_each(|failure| _ = failure.report());
        if failures.is_empty() && !options.quiet {
            let pinned = pins
                .as_ref()
                .map(|(_, file)| format!(", {} held", count(file.pins().len(), "pin")))
                .unwrap_or_default();
            let (items, root) = (report::items(verified)?, verified.certificate.root());
            print(&format!("{items}verified {}{pinned}\nroot {root}\n", verified.summary()))?;
        }
        Ok(status)
    })
}

/// Prints a pins file.
pub fn pins(path: &Path, with_library: bool, options: Options) -> Result<Status, Failure> {
    pins_to(path, with_library, Output { path: STANDARD_STREAM.as_ref(), force: false }, options)
}

/// Writes a pins file.
pub fn pins_to(
    path: &Path,
    with_library: bool,
    output: Output<'_>,
    options: Options,
) -> Result<Status, Failure> {
    with_verified(path, options, |verified| {
        warn_of_gaps(verified);
        let text = crate::pins::write(verified, with_library)?;
        if crate::pins::pinned(verified, with_library).is_empty() {
            warn("warning[pins]: there is nothing to pin, and `verify` refuses such a file\n");
        } else {
            read_back(&text, verified)?;
        }
        output.write(Product::Pins, text.as_bytes())?;
        Ok(hole_status(verified, options.allows_holes))
    })
}

/// No pins are written that their own certificate would fail.
fn read_back(text: &str, verified: &Verified<'_>) -> Result<(), Failure> {
    let fault = match PinsFile::parse(text.as_bytes(), verified.limits) {
        Ok(file) => file.check(verified)?.errors.into_iter().next(),
        Err(Mistake { cause, is_limit: true, .. }) => {
            return Err(Failure::unusable("limit", cause));
        }
        Err(Mistake { line, cause, .. }) => Some(format!("line {line}: {cause}")),
    };
    let Some(fault) = fault else { return Ok(()) };
    let message = format!("the pins do not read back: {fault}\nThis is a bug in pml.");
    Err(Failure { status: Status::Internal, kind: "internal", message })
}

/// Prints statements with the definitions that they use, or with their proofs.
pub fn show(
    path: &Path,
    name: Option<&str>,
    with_proof: bool,
    options: Options,
) -> Result<Status, Failure> {
    with_verified(path, options, |verified| {
        let mut reader = Reader::new(verified)?;
        let items: Vec<&VerifiedItem<'_>> = match name {
            Some(name) => vec![find(&reader, name)?],
            None => verified.own_items().collect(),
        };
        let statements = items
            .iter()
            .map(|item| reader.distinct_statement(item))
            .collect::<Checked<Vec<Statement>>>()?;
        let mut text: String =
            reader.definitions(&statements)?.iter().map(|line| format!("{line}\n")).collect();
        text += if text.is_empty() { "" } else { "\n" };
        for (item, statement) in items.iter().zip(&statements) {
            text += &format!("{}{}\n", statement.text, gap_mark(item));
            if with_proof {
                text += &format!("{}\n", reader.proof(item)?);
            }
        }
        if name.is_none() {
            text += &verified.left_out("// ");
        }
        print(&text)?;
        let gaps = items.iter().fold(Gaps::default(), |gaps, item| gaps | item.gaps);
        Ok(Status::with_gaps(gaps, options.allows_holes))
    })
}

/// The item that listings call so, or else the last with a name, bare or qualified.
fn find<'v>(reader: &Reader<'v>, name: &str) -> Result<&'v VerifiedItem<'v>, Failure> {
    let verified = reader.verified;
    let is_named = |item: &&VerifiedItem<'_>| {
        item.name() == name || item.qualified_name() == name.replace('/', ".")
    };
    let listed = verified.items.iter().find(|item| reader.unique_name(item) == name);
    listed.or_else(|| verified.items.iter().rfind(is_named)).ok_or_else(|| {
        let similar = verified
            .items
            .iter()
            .map(VerifiedItem::name)
            .filter(|it| it.contains(name) || name.contains(it));
        let hint = similar
            .max_by_key(String::len)
            .map(|it| format!("; did you mean `{it}`?"))
            .unwrap_or_default();
        Failure::unusable("usage", format!("the certificate has no item `{name}`{hint}"))
    })
}

/// Writes a folder for Dedukti or Coq to check, and replaces no file of the user's.
pub fn export(path: &Path, host: Host, folder: &Path, options: Options) -> Result<Status, Failure> {
    export_to(path, host, Output { path: folder, force: false }, options)
}

/// Writes a folder for Dedukti or Coq to check. Nothing is written unless everything may be.
pub fn export_to(
    path: &Path,
    form: impl Into<Form>,
    folder: Output<'_>,
    options: Options,
) -> Result<Status, Failure> {
    if folder.is_stream() {
        return Err(Failure::unusable("usage", "an export is a folder, so it cannot go to `-`"));
    }
    let form = form.into();
    with_verified(path, options, |verified| {
        warn_of_gaps(verified);
        if hole_status(verified, options.allows_holes) == Status::Holes {
            let message =
                format!("nothing is exported; with --allow-holes, {}", form.treatment_of_gaps());
            return Err(Failure { status: Status::Holes, kind: "hole", message });
        }
        let export = form.export(verified)?;
        write_export(folder, &export.files)?;
        if !options.quiet {
            let quoted = shown(folder.path).replace('\'', "'\\''");
            print(&format!(
                "exported {}; to check it:\n  cd '{quoted}' && {}\n",
                verified.summary(),
                export.command
            ))?;
        }
        Ok(Status::Proved)
    })
}

impl Options {
    /// The exit status of a command, whose failure is reported here if it has one.
    pub fn conclude(self, result: Result<Status, Failure>) -> Status {
        result.unwrap_or_else(|failure| {
            let json =
                self.json.then(|| report::json(failure.status, None, vec![failure.to_json()]));
            match json.map(|text| print_json(&text?)) {
                Some(Ok(())) => failure.status,
                _ => failure.report(),
            }
        })
    }
}
