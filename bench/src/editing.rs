//! The language server: the time to answer an edit, and its memory over many. Linux only.

use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{fs, io};

use pml_bench::editor::Editor;
use serde_json::json;

use crate::measure::{self, SUCCESS};

const PROOFS: usize = 5_000;
const EDITS: usize = 1_000;

pub fn table(pml: &Path, runs: usize) -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    let (path, text) = (folder.path().join("main.pml"), pml_bench::items(2 * PROOFS).remove(0).1);
    fs::write(&path, &text)?;
    let check = || {
        measure::once(
            Command::new(pml)
                .args(["check", "--recompile"])
                .arg(&path)
                .env("PML_CACHE_DIR", folder.path()),
            SUCCESS,
        )
    };
    let cold = measure::median(runs, check)?.milliseconds;

    let (mut editor, uri) =
        (Editor::start(Command::new(pml).arg("lsp")), format!("file://{}", path.display()));
    editor.initialise(json!({"capabilities": {}}));
    let (started, version) = (Instant::now(), editor.open(&uri, &text));
    editor.diagnostics(&uri, Some(version));
    let opening = started.elapsed().as_secs_f64() * 1e3;

    // Each edit gives the last proof a text that it has never had, and every other one breaks it.
    let line = text.trim_end().lines().count() - 3;
    let range =
        json!({"start": {"line": line, "character": 0}, "end": {"line": line + 1, "character": 0}});
    let (mut times, mut sizes) = (Vec::<f64>::new(), Vec::<String>::new());
    for edit in 1..=EDITS {
        let step = format!("let x{edit} = {{}}; {}\n", if edit % 2 == 0 { "qed" } else { "Zero" });
        let (started, version) = (Instant::now(), editor.edit(&uri, range.clone(), &step));
        if editor.diagnostics(&uri, Some(version)).len() != edit % 2 {
            return Err(io::Error::other(format!("edit {edit} has the wrong verdict")));
        }
        times.push(started.elapsed().as_secs_f64() * 1e3);
        if [10, 100, 500, EDITS].contains(&edit) {
            sizes.push(format!(
                "| Resident memory after {edit} edits | {:.1} MB |",
                megabytes(&editor)?
            ));
        }
    }
    times.sort_by(f64::total_cmp);
    let edit = times[EDITS / 2];
    println!("| A file of {PROOFS} functions, each with a proof | |\n|---|--:|");
    println!("| `pml check --recompile` | {cold:.0} ms |\n| Opening it | {opening:.0} ms |");
    println!(
        "| An edit of the last proof, median | {edit:.1} ms, {:.3} of the check |",
        edit / cold
    );
    println!("{}", sizes.join("\n"));
    Ok(())
}

fn megabytes(editor: &Editor) -> io::Result<f64> {
    let status = fs::read_to_string(format!("/proc/{}/status", editor.worker.unwrap_or(0)))?;
    let kilobytes =
        status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next());
    let kilobytes: f64 = kilobytes.unwrap_or_default().parse().map_err(io::Error::other)?;
    Ok(kilobytes * 1024.0 / 1e6)
}
