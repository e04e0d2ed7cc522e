//! `fmt`

use std::io::{IsTerminal, stdout};
use std::path::{Path, PathBuf};

use pml_checker::SourceText;
use pml_driver::{Module, Sources};
use pml_verifier::command::{Failure, STANDARD_STREAM, Status, print, print_bytes, read, rewrite};

use crate::arguments::Common;
use crate::disk::{self, Disk};
use crate::proving::{error_status, report};

/// A file that cannot be formatted or written does not keep the others from it.
pub fn format(paths: &[PathBuf], only_checks: bool, common: &Common) -> Result<Status, Failure> {
    let sources = Sources::load(&Disk, &disk::expand(paths)?, &common.settings())?;
    let format = |module: &Module| {
        format_one(&sources, module, only_checks, common).unwrap_or_else(|failure| failure.report())
    };
    let statuses = sources.roots.iter().map(|root| format(&sources.modules[root.0]));
    Ok(statuses.max_by_key(|&status| status as u8).unwrap_or(Status::Proved))
}

fn format_one(
    sources: &Sources,
    module: &Module,
    only_checks: bool,
    common: &Common,
) -> Result<Status, Failure> {
    let text = match sources.format(module.id) {
        Ok(text) => text,
        Err(error) => {
            let errors = [*error];
            report(sources, &errors, common);
            return Ok(error_status(&errors));
        }
    };
    let source = sources.program.source(module.id);
    if module.found_at == Path::new(STANDARD_STREAM) && !only_checks {
        let printed = if stdout().is_terminal() {
            print(&text)
        } else {
            print_bytes(&source.encode_alike(&text))
        };
        return printed.map(|()| Status::Proved);
    }
    if text == source.text() {
        return Ok(Status::Proved);
    }
    let (verb, status) = if only_checks {
        ("would format", Status::Rejected)
    } else {
        ("formatted", Status::Proved)
    };
    if !only_checks {
        let present = || read(&module.found_at, common.limits().file_size);
        let is_unchanged = || present().is_ok_and(|it| SourceText::decode(&it) == *source);
        rewrite(&module.found_at, &source.encode_alike(&text), &is_unchanged)?;
    }
    if !common.quiet {
        print(&format!("{verb} {}\n", module.path))?;
    }
    Ok(status)
}
