//! The benchmarks of `docs/performance.md`. It prints their tables.

mod beside;
mod cases;
mod editing;
mod measure;
mod proved;
mod tables;

use std::io;
use std::path::PathBuf;

use cases::{GROWTH, Pml, write};
use clap::Parser;

/// Times the pml binary that was built beside this one.
#[derive(Parser)]
struct Arguments {
    /// Time each .pml file under this folder, from it, and not the generated inputs
    #[arg(long, value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Also time this checker on each file of the folder; it is run as `PROGRAM --quiet FILE`
    #[arg(long, value_name = "PROGRAM", requires = "folder")]
    against: Option<PathBuf>,
    /// Compare with this other build of pml, which has its pml-verify beside it
    #[arg(long, value_name = "PML", conflicts_with = "against")]
    beside: Option<PathBuf>,
    /// Time only the generated inputs whose name has this text, or one of these
    #[arg(long, value_name = "TEXT", conflicts_with = "folder")]
    only: Vec<String>,
    /// Report the median of so many runs
    #[arg(long, default_value_t = 7)]
    runs: usize,
    /// Write the generated inputs under this folder, and time nothing
    #[arg(long, value_name = "DIR", conflicts_with_all = ["folder", "beside"])]
    generate: Option<PathBuf>,
    /// Say how the other commands grow: verify, pins, export and fmt
    #[arg(long, conflicts_with_all = ["folder", "beside", "generate", "editing"])]
    commands: bool,
    /// Time the language server, and take its memory over a thousand edits
    #[arg(long, conflicts_with_all = ["folder", "beside", "generate", "only"])]
    editing: bool,
    /// Time this `coq/check` beside pml-verify
    #[arg(long, value_name = "CHECK", conflicts_with_all = ["against", "beside", "generate", "editing"])]
    proved: Option<PathBuf>,
}

impl Arguments {
    fn wants(&self, name: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|text| name.contains(text))
    }
}

fn main() -> io::Result<()> {
    let arguments = Arguments::parse();
    if let Some(folder) = &arguments.generate {
        for case in GROWTH {
            write(&(case.generator)(10 * case.size), &folder.join(case.name.replace(' ', "-")))?;
        }
        write(&pml_bench::fibonacci(27), &folder.join("fibonacci"))?;
        return write(&pml_bench::project(200, 500), &folder.join("project"));
    }
    let program = std::env::current_exe()?.with_file_name("pml");
    if arguments.editing {
        return editing::table(&program, arguments.runs);
    }
    let pml = Pml::new(&program)?;
    if let Some(check) = &arguments.proved {
        return proved::table(&pml, check, &arguments);
    }
    match (&arguments.beside, &arguments.folder) {
        (Some(other), _) => beside::compare(&pml, &Pml::new(other)?, &arguments),
        (None, Some(folder)) => tables::folder(&pml, folder, &arguments),
        (None, None) if arguments.commands => tables::commands(&pml, &arguments),
        (None, None) => {
            tables::growth(&pml, &arguments).and_then(|()| tables::others(&pml, &arguments))
        }
    }
}
