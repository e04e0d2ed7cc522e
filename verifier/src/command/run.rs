//! `verify`, `pins`, `show` and `export`. Each first puts the certificate through the kernel.

use std::path::Path;

use pml_certificate::Certificate;

use super::report::{self, count, hole_mark, hole_status};
use super::{Failure, Status, print, read, warn, write_atomically};
use crate::export::Host;
use crate::kernel::Checked;
use crate::statements::{Reader, Statement};
use crate::{Limits, Verified, VerifiedItem};

/// What all the commands share.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// How much the certificate may ask for.
    pub limits: Limits,
    /// How many threads to use.
    pub threads: usize,
    /// Whether holes leave the exit status at 0.
    pub allows_holes: bool,
    /// Whether to report in JSON.
    pub json: bool,
    /// Whether to say nothing but errors and warnings.
    pub quiet: bool,
}

fn with_verified(
    path: &Path,
    options: Options,
    then: impl FnOnce(&Verified<'_>) -> Result<Status, Failure>,
) -> Result<Status, Failure> {
    let bytes = read(path, options.limits.file_size)?;
    let refused = |cause| Failure::rejected("certificate", format!("{}: {cause}", path.display()));
    let certificate = Certificate::decode(&bytes).map_err(refused)?;
    then(&crate::verify(&certificate, options.limits, options.threads)?)
}

fn warn_of_holes(verified: &Verified<'_>) {
    for item in verified.items.iter().filter(|item| item.has_hole) {
        warn(&format!("warning[hole]: {} has a hole\n", item.qualified_name()));
    }
}

/// Re-checks a certificate, against pins if there are any.
pub fn verify(path: &Path, pins: Option<&Path>, options: Options) -> Result<Status, Failure> {
    let pins = pins.map(|path| {
        let malformed = |(line, cause)| {
            Failure::unusable("pins", format!("{}:{line}: {cause}", path.display()))
        };
        crate::pins::parse(&read(path, options.limits.file_size)?).map_err(malformed)
    });
    let pins = pins.transpose()?;
    with_verified(path, options, |verified| {
        let breaches =
            pins.as_deref().map(|pins| crate::pins::check(verified, pins)).transpose()?;
        let failure = |(pin, breach): (&crate::pins::Pin, _)| {
            let name: String =
                pin.name.chars().map(|it| if it.is_control() { ' ' } else { it }).collect();
            Failure::rejected("pins", format!("{name} {breach}"))
        };
        let failures: Vec<Failure> = breaches.into_iter().flatten().map(failure).collect();
        let status = if failures.is_empty() {
            hole_status(verified, options.allows_holes)
        } else {
            Status::Rejected
        };
        if options.json {
            print(&report::json(
                status,
                Some(verified),
                failures.iter().map(Failure::to_json).collect(),
            )?)?;
            return Ok(status);
        }
        warn_of_holes(verified);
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
    with_verified(path, options, |verified| {
        warn_of_holes(verified);
        print(&crate::pins::write(verified, with_library)?)?;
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
            text += &format!("{}{}\n", statement.text, hole_mark(item));
            if with_proof {
                text += &format!("{}\n", reader.proof(item)?);
            }
        }
        print(&text)?;
        Ok(hole_status(
            verified,
            options.allows_holes || !items.iter().any(|item| item.rests_on_hole),
        ))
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

/// Writes a folder for Dedukti or Coq to check. Nothing is written unless everything can be.
pub fn export(path: &Path, host: Host, folder: &Path, options: Options) -> Result<Status, Failure> {
    with_verified(path, options, |verified| {
        warn_of_holes(verified);
        if hole_status(verified, options.allows_holes) == Status::Holes {
            let message =
                "nothing is exported; with --allow-holes, each hole becomes an axiom".to_owned();
            return Err(Failure { status: Status::Holes, kind: "hole", message });
        }
        let export = crate::export::export(verified, host)?;
        let failed =
            |cause| Failure::unusable("io", format!("cannot create {}: {cause}", folder.display()));
        std::fs::create_dir_all(folder).map_err(failed)?;
        export
            .files
            .iter()
            .try_for_each(|(name, text)| write_atomically(&folder.join(name), text.as_bytes()))?;
        if !options.quiet {
            let quoted = folder.display().to_string().replace('\'', "'\\''");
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
            match json.map(|text| print(&text?)) {
                Some(Ok(())) => failure.status,
                _ => failure.report(),
            }
        })
    }
}
