//! `verify`, `pins`, `show` and `export`. Each first puts the certificate through the kernel.

use std::path::Path;

use pml_certificate::{Certificate, DecodeError};

use super::report::{self, count, gap_mark, hole_status};
use super::{Failure, Output, Product, STANDARD_STREAM, Status};
use super::{make_executable, print, print_json, read, shown, warn, write_atomically};
use crate::export::{Form, Host};
use crate::kernel::Checked;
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
        let malformed =
            |(line, cause)| Failure::unusable("pins", format!("{}:{line}: {cause}", shown(path)));
        crate::pins::parse(&read(path, options.limits.file_size)?).map_err(malformed)
    });
    let pins = pins.transpose()?;
    with_verified(path, options, |verified| {
        let breaches =
            pins.as_deref().map(|pins| crate::pins::check(verified, pins)).transpose()?;
        let failure = |(pin, breach): (&crate::pins::Pin, _)| {
            Failure::rejected("pins", format!("{} {breach}", pin.name))
        };
        let failures: Vec<Failure> = breaches.into_iter().flatten().map(failure).collect();
        let status = if failures.is_empty() {
            hole_status(verified, options.allows_holes)
        } else {
            Status::Rejected
        };
        if options.json {
            print_json(&report::json(
                status,
                Some(verified),
                failures.iter().map(Failure::to_json).collect(),
            )?)?;
            return Ok(status);
        }
        warn_of_gaps(verified);
        failures.iter().for_each(|failure| _ = failure.report());
        if failures.is_empty() && !options.quiet {
            let pinned = pins
                .as_ref()
                .map(|it| format!(", {} held", count(it.len(), "pin")))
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
        output.write(Product::Pins, text.as_bytes())?;
        if crate::pins::parse(text.as_bytes()).is_err() {
            warn("warning[pins]: there is nothing to pin, and `verify` refuses such a file\n");
        }
        Ok(hole_status(verified, options.allows_holes))
    })
}

/// Prints statements with the definitions that they use, or with their proofs.
pub fn show(
    path: &Path,
    name: Option<&str>,
    with_proof: bool,
    options: Options,
) -> Result<Status, Failure> {
    with_verified(path, options, |verified| {
        let items: Vec<&VerifiedItem<'_>> = match name {
            Some(name) => vec![find(verified, name)?],
            None => verified.own_items().collect(),
        };
        let mut reader = Reader::new(verified)?;
        let statements =
            items.iter().map(|item| reader.statement(item)).collect::<Checked<Vec<Statement>>>()?;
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

/// The last item with a name, bare or qualified.
fn find<'v>(verified: &'v Verified<'_>, name: &str) -> Result<&'v VerifiedItem<'v>, Failure> {
    let is_named = |item: &&VerifiedItem<'_>| {
        item.name() == name || item.qualified_name() == name.replace('/', ".")
    };
    verified.items.iter().rfind(is_named).ok_or_else(|| {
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
        for (name, text) in &export.files {
            let file = Output { path: &folder.path.join(name), ..folder };
            file.admit(Product::Export, text.as_bytes())?;
        }
        for (name, text) in &export.files {
            write_atomically(&folder.path.join(name), text.as_bytes())?;
            if text.starts_with("#!") {
                make_executable(&folder.path.join(name))?;
            }
        }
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
