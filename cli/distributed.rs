//! `compile`, `link`, `ninja` and depfiles: what a build system needs to spread the work.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use pml_driver::{Files, Module, Sources, relative};
use pml_verifier::command::{Failure, Output, Product, Status, print, read_certificate, shown};

use crate::arguments::Common;
use crate::disk::{self, Disk};
use crate::host::Terminal;
use crate::proving::{error_status, refuse_source, report, write_certificate};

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
        write_depfile(depfile, &target, &sources, paths)?;
    }
    Output { path: &target, ..folder }.write(Product::Certificate, &part.encode())?;
    Ok(Status::with_gaps(compiled.gaps, common.allow_holes))
}

pub fn link(paths: &[PathBuf], output: Output<'_>, common: &Common) -> Result<Status, Failure> {
    let parts = paths.iter().map(|path| read_certificate(path, common.limits()));
    let certificate = ManuallyDrop::new(pml_driver::link(parts.collect::<Result<_, _>>()?)?);
    let verified = pml_verifier::verify(&certificate, common.limits(), common.threads())?;
    write_certificate(&verified, output, common, false)
}

/// A path as a build system is told it. None of them has a way to write a control character.
fn escaped(path: &Path, escape: fn(char) -> Option<&'static str>) -> Result<String, Failure> {
    let text = shown(path);
    if path.to_str() != Some(&text) || text.contains(['\t', '|']) {
        return Err(Failure::unusable("usage", format!("no build file can name {text}")));
    }
    Ok(text.chars().flat_map(|it| escape(it).unwrap_or("").chars().chain([it])).collect())
}

fn from_here(file: &Path) -> PathBuf {
    Disk.canonical(Path::new(".")).map_or_else(|| file.into(), |here| relative(&here, file))
}

/// One rule, as Make and Ninja read it: the target rests on the sources, their `pml.toml`, and `more`.
pub fn write_depfile(
    output: Output<'_>,
    target: &Path,
    sources: &Sources,
    mut more: Vec<PathBuf>,
) -> Result<(), Failure> {
    refuse_source(sources, output)?;
    let escape = |letter: char| match letter {
        ' ' | '#' | ':' => Some("\\"),
        '$' => Some("$"),
        _ => None,
    };
    for module in &sources.modules {
        more.extend(
            module.file.as_deref().map(from_here).into_iter().chain(module.manifest.clone()),
        );
    }
    more.sort();
    more.dedup();
    let inputs = more.iter().map(|path| escaped(path, escape)).collect::<Result<Vec<_>, _>>()?;
    let rule = format!("{}: {}\n", escaped(target, escape)?, inputs.join(" "));
    output.write(Product::Depfile, rule.as_bytes())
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
    let word =
        |path: &Path| escaped(path, |letter| matches!(letter, ' ' | ':' | '$').then_some("$"));
    let quoted =
        |path: &Path| Ok::<_, Failure>(format!("'{}'", word(path)?.replace('\'', "'\\''")));
    let mut flags = format!("--edition {}", settings.edition.year());
    flags += if common.allow_holes { " --allow-holes" } else { "" };
    for folder in &settings.folders {
        flags += &format!(" -I {}", quoted(folder)?);
    }
    let program = quoted(&std::env::current_exe().unwrap_or_else(|_| "pml".into()))?;
    let mut text = format!(
        "# Written by `pml ninja`. Write it again when a module or an include is added or removed.\n\
         pml = {program} {flags}\n\n\
         rule compile\n  command = $pml compile -j1 --parts {} --depfile $out.d -- $in\n  \
         deps = gcc\n  description = compile $in\n\n\
         rule link\n  command = $pml link -o $out -- $in\n  description = link $out\n\n",
        quoted(folder)?
    );
    let files = || sources.modules.iter().filter(|it| it.file.is_some());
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
        text += &format!("build {part}: compile {source} |{after}\n  depfile = {part}.d\n");
    }
    // The files that were asked for come first, as their order is that of the certificate.
    let roots = sources.roots.iter().map(|it| &sources.modules[it.0]);
    let all = parts(&mut roots.chain(sources.prerequisites()))?;
    print(&format!("{text}\nbuild {}: link{all}\n", word(certificate)?))?;
    Ok(Status::Proved)
}
