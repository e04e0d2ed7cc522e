//! `pml new`.

use std::path::Path;

use pml_driver::{MANIFEST, Memory, Settings, Sources};
use pml_verifier::command::{Failure, Status, print, shown, write_together};

use crate::arguments::Common;

const MAIN: &str = "main.pml";
const SCRIPT: &str = "ci.sh";
const FILES: [(&str, &str); 5] = [
    (MANIFEST, include_str!("template/manifest.toml")),
    (MAIN, include_str!("template/main.pml")),
    (SCRIPT, include_str!("template/ci.sh")),
    (".github/workflows/proofs.yml", include_str!("template/workflow.yml")),
    (".gitignore", "*.pmlc\n.pml-coq/\n"),
];

/// The folder may exist, but none of the files may.
pub fn project(folder: &Path, common: &Common) -> Result<Status, Failure> {
    let pins = pins()?;
    let files = FILES.into_iter().chain([("proofs.pins", pins.as_str())]);
    let files: Vec<_> = files
        .map(|(name, text)| (folder.join(name), text.replace("{{this pml}}", &this_pml())))
        .collect();
    if let Some((taken, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Failure::unusable("usage", format!("{} exists already", shown(taken))));
    }
    write_together(
        &files.iter().map(|(path, text)| (path.clone(), text.as_bytes())).collect::<Vec<_>>(),
    )?;
    if !common.quiet {
        let folder = shown(folder);
        print(&format!(
            "made the project {folder}. In that folder:\n  \
             pml run {MAIN}   runs the example\n  \
             pml check          checks every proof\n  \
             ./{SCRIPT}            also requires the statements of proofs.pins\n"
        ))?;
    }
    Ok(Status::Proved)
}

/// What makes `cargo install --git` take this very pml: the commit that it was built from if that
/// is known, and else the tag of its version.
fn this_pml() -> String {
    let version = env!("CARGO_PKG_VERSION");
    match option_env!("PML_COMMIT") {
        Some(commit) => format!("--version {version} --rev {commit}"),
        None => format!("--version {version} --tag v{version}"),
    }
}

fn pins() -> Result<String, Failure> {
    let mut files = Memory::default();
    FILES.iter().for_each(|&(name, text)| files.write(name, text));
    let built = Sources::load(&files, &[MAIN.into()], &Settings::default())?.build(&())?;
    let accepted = built.accepted.ok_or_else(|| Failure {
        status: Status::Internal,
        kind: "internal",
        message: "the example of a new project has errors\nThis is a bug in pml.".into(),
    })?;
    Ok(pml_verifier::pins::write(&accepted.verified()?, false)?)
}
