//! `check` and `certify`, and what every command that starts from sources does first.

use std::io::Write;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use pml_checker::{Diagnostic, Kind};
use pml_driver::{Files, Sources, UnreadKey};
use pml_verifier::command::{self, Failure, Output, Product, STANDARD_STREAM, Status};
use pml_verifier::command::{hole_status, print, print_json, shown, too_large, warn};
use pml_verifier::{Gaps, Verified};

use crate::arguments::Common;
use crate::depfile;
use crate::disk::{self, Disk};
use crate::host::Terminal;

/// What the certificate of a folder is called, in that folder.
pub const FOLDER_CERTIFICATE: &str = "proofs.pmlc";

/// Writes diagnostics to standard error.
pub fn report(sources: &Sources, diagnostics: &[Diagnostic], common: &Common) {
    if diagnostics.is_empty() {
        return;
    }
    let choice = if common.always_colors { ColorChoice::Always } else { ColorChoice::Auto };
    let mut stream = AutoStream::new(std::io::stderr().lock(), choice);
    let has_colors = stream.current_choice() != ColorChoice::Never;
    for diagnostic in diagnostics {
        // If standard error is gone there is nowhere left to say so.
        let _ = stream.write_all((sources.render(diagnostic, has_colors) + "\n\n").as_bytes());
    }
}

/// Warns of what pml passes over in each `pml.toml`.
pub fn report_manifests(sources: &Sources) {
    sources.unread_keys().into_iter().for_each(|key| warn(&format!("{key}\n")));
}

/// The status of a build that has errors.
pub fn error_status(diagnostics: &[Diagnostic]) -> Status {
    let has = |kind: Kind| diagnostics.iter().any(|it| it.kind == kind);
    match (has(Kind::Internal), has(Kind::Limit)) {
        (true, _) => Status::Internal,
        (false, true) => Status::Unusable,
        (false, false) => Status::Rejected,
    }
}

/// Reports on some files, and calls `then` if the kernel has accepted all of them.
pub fn with_proved(
    paths: &[PathBuf],
    common: &Common,
    json: bool,
    then: impl FnOnce(&Sources, &Verified<'_>, &[Diagnostic]) -> Result<Status, Failure>,
) -> Result<Status, Failure> {
    let paths = disk::expand(paths)?;
    // The process ends right after, and freeing a large program takes long.
    let (sources, built) = Terminal::lend(common, |host| {
        let sources = ManuallyDrop::new(Sources::load(&Disk, &paths, &common.settings())?);
        sources.build(host).map(|built| (sources, ManuallyDrop::new(built)))
    })?;
    if common.explain && !json {
        print(&sources.explanations())?;
    }
    if !json {
        report_manifests(&sources);
        report(&sources, &built.diagnostics, common);
    }
    let verified = built.accepted.as_ref().map(|accepted| accepted.verified()).transpose()?;
    let status = match &verified {
        Some(verified) => then(&sources, verified, &built.diagnostics)?,
        None => error_status(&built.diagnostics),
    };
    if json {
        let unread = sources.unread_keys().into_iter().map(UnreadKey::to_json);
        let diagnostics = unread.chain(built.diagnostics.iter().map(|it| sources.to_json(it)));
        let diagnostics = diagnostics.collect();
        print_json(&command::json(status, verified.as_ref(), diagnostics)?)?;
    }
    Ok(status)
}

fn summary(verified: &Verified<'_>, warnings: &[Diagnostic]) -> String {
    let items: Vec<Gaps> = verified.items.iter().map(|item| item.gaps).collect();
    pml_driver::summary(&items, verified.certificate.modules.len(), warnings)
}

pub fn check(paths: &[PathBuf], common: &Common, json: bool) -> Result<Status, Failure> {
    with_proved(paths, common, json, |_, verified, warnings| {
        if !json && !common.quiet {
            print(&format!("checked {}\n", summary(verified, warnings)))?;
        }
        Ok(hole_status(verified, common.allow_holes))
    })
}

/// Where the certificate of some paths goes if the user does not say.
pub fn default_output(paths: &[PathBuf]) -> Result<PathBuf, Failure> {
    let first = disk::or_project(paths)?.swap_remove(0);
    Ok(match disk::is_folder(&first) {
        true => first.join(FOLDER_CERTIFICATE),
        false if first == Path::new(STANDARD_STREAM) => first,
        false => first.with_extension("pmlc"),
    })
}

pub fn certify(
    paths: &[PathBuf],
    output: Output<'_>,
    depfile: Option<Output<'_>>,
    common: &Common,
    json: bool,
) -> Result<Status, Failure> {
    if json && output.is_stream() {
        let cause = "the certificate and the JSON cannot both go to standard output; use -o CERT";
        return Err(Failure::unusable("usage", cause));
    }
    with_proved(paths, common, json, |sources, verified, warnings| {
        refuse_source(sources, output)?;
        if let Some(depfile) = depfile {
            depfile::write(depfile, output.path, sources, Vec::new())?;
        }
        write_certificate(verified, warnings, output, common, json)
    })
}

/// Not even `--force` destroys what the result was made from.
pub fn refuse_source(sources: &Sources, output: Output<'_>) -> Result<(), Failure> {
    match Disk.canonical(output.path) {
        Some(path) if sources.modules.iter().any(|it| it.file.as_ref() == Some(&path)) => {
            let message = format!("{} is a source file; choose another", shown(output.path));
            Err(Failure::unusable("usage", message))
        }
        _ => Ok(()),
    }
}

pub fn write_certificate(
    verified: &Verified<'_>,
    warnings: &[Diagnostic],
    output: Output<'_>,
    common: &Common,
    json: bool,
) -> Result<Status, Failure> {
    let bytes = verified.certificate.encode();
    if bytes.len() as u64 > common.limits().file_size {
        return Err(too_large(output.path));
    }
    output.write(Product::Certificate, &bytes)?;
    let summary = format!("certified {}", summary(verified, warnings));
    match output.is_stream() {
        _ if json || common.quiet => {}
        true => warn(&format!("{summary}\n")),
        false => print(&format!("{summary}: {}\n", shown(output.path)))?,
    }
    Ok(hole_status(verified, common.allow_holes))
}
