//! `compile`, `link` and `ninja`: what a build system needs to spread the work.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use pml_driver::{Module, Sources};
use pml_verifier::command::{Failure, Output, Product, Status, print, read_certificate};

use crate::arguments::Common;
use crate::depfile;
use crate::disk::{self, Disk};
use crate::host::Terminal;
use crate::proving::{error_status, report, write_certificate};

fn part_path(folder: &Path, module: &Module) -> PathBuf {
    folder.join(format!("{}.pmlo", module.name.replace('/', "%")))
}

pub fn compile(
    file: &Path,
    folder: Output<'_>,
    depfile: Option<Output<'_>>,
    common: &Common,
) -> Result<Status, Failure> {
    let sources = ManuallyDrop::new(Sources::load(&Disk, &[file.into()], &common.settings())?);
    let paths: Vec<PathBuf> =
        sources.prerequisites().map(|it| part_path(folder.path, it)).collect();
    let read = |(module, path): (&Module, &PathBuf)| {
        read_certificate(path, common.limits()).map_err(|failure| {
            let message = format!("{}; compile {} first", failure.message, module.path);
            Failure { message, ..failure }
        })
    };
    let parts = sources.prerequisites().zip(&paths).map(read).collect::<Result<_, _>>()?;
    let compiled = Terminal::lend(common, |host| sources.compile(parts, host))?;
    report(&sources, &compiled.diagnostics, common);
    let Some(part) = compiled.part else { return Ok(error_status(&compiled.diagnostics)) };
    let target = part_path(folder.path, &sources.modules[sources.roots[0].0]);
    if let Some(depfile) = depfile {
        depfile::write(depfile, &target, &sources, paths)?;
    }
    Output { path: &target, ..folder }.write(Product::Certificate, &part.encode())?;
    Ok(Status::with_gaps(compiled.gaps, common.allow_holes))
}

pub fn link(paths: &[PathBuf], output: Output<'_>, common: &Common) -> Result<Status, Failure> {
    let parts = paths.iter().map(|path| read_certificate(path, common.limits()));
    let certificate = ManuallyDrop::new(pml_driver::link(parts.collect::<Result<_, _>>()?)?);
    let verified = pml_verifier::verify(&certificate, common.limits(), common.threads())?;
    write_certificate(&verified, &[], output, common, false)
}

/// A path as a Ninja file has it.
fn word(path: &Path) -> Result<String, Failure> {
    Ok(depfile::spelt(path)?.replace('$', "$$").replace(' ', "$ ").replace(':', "$:"))
}

/// Prints a Ninja file that compiles each module after its includes, and links them.
pub fn ninja(
    paths: &[PathBuf],
    folder: &Path,
    certificate: &Path,
    common: &Common,
) -> Result<Status, Failure> {
    let settings = common.settings();
    let sources = ManuallyDrop::new(Sources::load(&Disk, &disk::expand(paths)?, &settings)?);
    let quoted =
        |path: &Path| Ok::<_, Failure>(format!("'{}'", word(path)?.replace('\'', "'\\''")));
    let mut flags = format!("--edition {}", settings.edition.year());
    flags += if common.allow_holes { " --allow-holes" } else { "" };
    for folder in &settings.folders {
        flags += &format!(" -I {}", quoted(folder)?);
    }
    let program = quoted(&std::env::current_exe().unwrap_or_else(|_| "pml".into()))?;
    let files = || sources.modules.iter().filter(|it| it.file.is_some());
    // A depfile follows an include that is added later, but cannot name every path.
    let mut named = files().flat_map(|it| depfile::inputs(it).chain([part_path(folder, it)]));
    let has_depfiles = named.all(|path| depfile::suits_ninja(&path));
    let (flag, deps) =
        if has_depfiles { (" --depfile $out.d", "  deps = gcc\n") } else { ("", "") };
    let mut text = format!(
        "# Written by `pml ninja`. Write it again when a module or an include is added or removed.\n\
         pml = {program} {flags}\n\n\
         rule compile\n  command = $pml compile -j1 --parts {}{flag} -- $in\n\
         {deps}  description = compile $in\n\n\
         rule link\n  command = $pml link -o $out -- $in\n  description = link $out\n\n",
        quoted(folder)?
    );
    let parts = |modules: &mut dyn Iterator<Item = &Module>| {
        let parts = modules.map(|it| Ok(format!(" {}", word(&part_path(folder, it))?)));
        parts.collect::<Result<String, Failure>>()
    };
    for module in files() {
        let includes = module.includes.iter().map(|it| &sources.modules[it.0]);
        let (part, after) = (
            word(&part_path(folder, module))?,
            parts(&mut includes.filter(|it| it.file.is_some()))?,
        );
        let source = word(&module.found_at)?;
        let rest = match &module.manifest {
            _ if has_depfiles => format!("\n  depfile = {part}.d"),
            Some(manifest) => format!(" {}", word(manifest)?),
            None => String::new(),
        };
        text += &format!("build {part}: compile {source} |{after}{rest}\n");
    }
    // The files that were asked for come first, as their order is that of the certificate.
    let roots = sources.roots.iter().map(|it| &sources.modules[it.0]);
    let all = parts(&mut roots.chain(sources.prerequisites()))?;
    print(&format!("{text}\nbuild {}: link{all}\n", word(certificate)?))?;
    Ok(Status::Proved)
}
