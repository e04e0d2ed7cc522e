//! Dependency files: one text that both Make and Ninja read.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use pml_driver::{Files, Module, Sources, relative};
use pml_verifier::command::{Failure, Output, Product, shown, warn};

use crate::disk::Disk;
use crate::proving::refuse_source;

/// Make takes these for syntax, a pattern or a wildcard, and no escape for them suits Ninja too.
const MISREAD_BY_MAKE: [&str; 11] =
    ["=", ";", "%", "*", "?", "[", "\\ ", "\\#", "\\:", "\\$", "\\\\"];
/// In a dependency file, Ninja ends a path at each of these.
const MISREAD_BY_NINJA: [char; 7] = ['"', '&', '\'', '<', '>', '^', '`'];

/// A path as text for a build system. None has a way to write a control character or a bar.
pub fn spelt(path: &Path) -> Result<String, Failure> {
    let text = shown(path);
    if path.to_str() != Some(&text) || text.contains(['\t', '|']) {
        return Err(Failure::unusable("usage", format!("no build file can name {text}")));
    }
    Ok(text.replace(MAIN_SEPARATOR, "/"))
}

fn escaped(path: &Path) -> Result<String, Failure> {
    let text = spelt(path)?;
    let misread = MISREAD_BY_MAKE.into_iter().find(|it| text.contains(it));
    if let Some(misread) = misread.or(text.starts_with('~').then_some("~")) {
        let cause = format!("no depfile can name {text}, because Make misreads its `{misread}`");
        return Err(Failure::unusable("usage", cause));
    }
    Ok(text.replace(' ', "\\ ").replace('#', "\\#").replace(':', "\\:").replace('$', "$$"))
}

/// Whether a path can be in a dependency file that Ninja reads.
pub fn suits_ninja(path: &Path) -> bool {
    escaped(path).is_ok_and(|it| !it.contains(MISREAD_BY_NINJA))
}

/// The source of a module and its `pml.toml`, from the working directory.
pub fn inputs(module: &Module) -> impl Iterator<Item = PathBuf> + use<> {
    let from_here = |file: &Path| {
        Disk.canonical(Path::new(".")).map_or_else(|| file.into(), |here| relative(&here, file))
    };
    module.file.as_deref().map(from_here).into_iter().chain(module.manifest.clone())
}

/// Says that the target rests on the inputs of every module, and on some parts. Each of those also
/// gets an empty rule, so that Make goes on when it has been deleted.
pub fn write(
    output: Output<'_>,
    target: &Path,
    sources: &Sources,
    mut paths: Vec<PathBuf>,
) -> Result<(), Failure> {
    refuse_source(sources, output)?;
    paths.extend(sources.modules.iter().flat_map(inputs));
    paths.sort();
    paths.dedup();
    let words = paths.iter().map(|path| escaped(path)).collect::<Result<Vec<String>, _>>()?;
    let mut rules = format!("{}: {}\n", escaped(target)?, words.join(" "));
    rules.extend(words.iter().map(|word| format!("{word}:\n")));
    if let Some(path) =
        paths.iter().map(PathBuf::as_path).chain([target]).find(|it| !suits_ninja(it))
    {
        let (depfile, path) = (shown(output.path), shown(path));
        warn(&format!("warning[usage]: {depfile} suits only Make, as Ninja misreads {path}\n"));
    }
    output.write(Product::Depfile, rules.as_bytes())
}
