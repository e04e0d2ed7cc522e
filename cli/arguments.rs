//! The command line.

use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand, ValueHint};
use pml_checker::{AUTO_STEPS, Bounds, Edition, RunLimits};
use pml_driver::Settings;
use pml_verifier::Limits;
use pml_verifier::command::{Options, Output};
use pml_verifier::export::Form;

use crate::proving::FOLDER_CERTIFICATE;

const PARTS: &str = ".parts";
const STATUSES: &str = "\
Exit status: 0 proved, 1 rejected, 2 usage, I/O or a limit, 3 valid but for holes or assumptions, 4 a bug in pml.";

/// Checks, runs and certifies PML2 programs.
///
/// With files and no command: checks them, prints the type of each value, and runs them.
#[derive(Parser, Debug)]
#[command(name = "pml", version, propagate_version = true, after_help = STATUSES)]
#[command(override_usage = "pml [OPTIONS] <COMMAND>\n       pml [OPTIONS] <FILE>...")]
#[command(subcommand_precedence_over_arg = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Source files to check and run
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand, Debug)]
#[command(defer = true)]
pub enum Command {
    /// Make a project, with an example, its pins and a CI job
    New {
        /// The folder to make
        #[arg(value_name = "NAME", value_hint = ValueHint::DirPath)]
        folder: PathBuf,
    },
    /// Check and verify files, without running them
    Check {
        /// Source files, folders, or - for standard input [default: the project]
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Report in JSON
        #[arg(long)]
        json: bool,
        /// Check again after every change
        #[arg(long, conflicts_with = "json")]
        watch: bool,
    },
    /// Check a file, then run it
    Run {
        /// A source file, or - for standard input
        file: PathBuf,
    },
    /// Check and verify files, and write one certificate
    Certify {
        /// Source files, folders, or - for standard input [default: the project]
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Where to write it, or - [default: FILE.pmlc, or proofs.pmlc in a folder]
        #[arg(short, long, value_name = "CERT")]
        output: Option<PathBuf>,
        /// Also write the files that it rests on, for Make or Ninja
        #[arg(long, value_name = "FILE")]
        depfile: Option<PathBuf>,
        #[command(flatten)]
        replacing: Replacing,
        /// Report in JSON
        #[arg(long)]
        json: bool,
    },
    /// Lay out source files in the standard style
    Fmt {
        /// Source files, folders, or - for standard input and output [default: the project]
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Write nothing; list the files that would change, and fail if there are any
        #[arg(long)]
        check: bool,
    },
    /// Re-check a certificate
    Verify {
        /// A .pmlc file, or - for standard input
        #[arg(value_name = "CERT")]
        certificate: PathBuf,
        /// Also require the statements that this file pins
        #[arg(long, value_name = "FILE")]
        pins: Option<PathBuf>,
        /// Report in JSON
        #[arg(long)]
        json: bool,
    },
    /// Print a pins file for the statements of a certificate
    Pins {
        /// A .pmlc file, or - for standard input
        #[arg(value_name = "CERT")]
        certificate: PathBuf,
        /// Pin the standard library's items too
        #[arg(long)]
        all: bool,
        /// Where to write it
        #[arg(short, long, value_name = "FILE", default_value = "-")]
        output: PathBuf,
        #[command(flatten)]
        replacing: Replacing,
    },
    /// Print the statements of a certificate, or a proof
    Show {
        /// A .pmlc file, or - for standard input
        #[arg(value_name = "CERT")]
        certificate: PathBuf,
        /// One item, as NAME or MODULE.NAME
        name: Option<String>,
        /// Draw the typing tree, with its cycles and equational chains
        #[arg(long)]
        proof: bool,
    },
    /// Write the proofs of a certificate out for Dedukti or Coq
    Export {
        /// A .pmlc file, or - for standard input
        #[arg(value_name = "CERT")]
        certificate: PathBuf,
        /// dedukti, dedukti-2.7, dedukti-standard, coq or coq-model
        #[arg(long, value_name = "HOST")]
        to: Form,
        /// The folder to write
        #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        output: PathBuf,
        #[command(flatten)]
        replacing: Replacing,
    },
    /// Prove one module against the parts of its includes, and write its part
    Compile {
        /// A source file
        file: PathBuf,
        /// The folder of the parts, one MODULE.pmlo for each module
        #[arg(long, value_name = "DIR", default_value = PARTS, value_hint = ValueHint::DirPath)]
        parts: PathBuf,
        /// Also write the files that it rests on, for Make or Ninja
        #[arg(long, value_name = "FILE")]
        depfile: Option<PathBuf>,
        #[command(flatten)]
        replacing: Replacing,
    },
    /// Verify parts, and write the certificate that `certify` writes for their files
    Link {
        /// .pmlo files
        #[arg(required = true, value_name = "PART")]
        parts: Vec<PathBuf>,
        /// Where to write it, or -
        #[arg(short, long, value_name = "CERT", default_value = FOLDER_CERTIFICATE)]
        output: PathBuf,
        #[command(flatten)]
        replacing: Replacing,
    },
    /// Print a Ninja file that compiles each module and links them
    Ninja {
        /// Source files or folders [default: the project]
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
        /// The folder of the parts
        #[arg(long, value_name = "DIR", default_value = PARTS, value_hint = ValueHint::DirPath)]
        parts: PathBuf,
        /// The certificate that it builds
        #[arg(long, value_name = "CERT", default_value = FOLDER_CERTIFICATE)]
        target: PathBuf,
    },
    /// Serve an editor, over the Language Server Protocol
    Lsp {
        /// Some editors ask for the standard streams, which are the only way
        #[arg(long, hide = true)]
        stdio: bool,
        /// End when this process, the editor, has ended
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process: Option<u32>,
        /// Be the process that the server starts to check files
        #[arg(long, hide = true)]
        worker: bool,
    },
    /// Empty the cache
    Clean,
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args, Debug)]
pub struct Replacing {
    /// Replace a file even if pml did not write it
    #[arg(long)]
    force: bool,
}

impl Replacing {
    pub fn at<'p>(&self, path: &'p Path) -> Output<'p> {
        Output { path, force: self.force }
    }
}

// Every command accepts all of these. `usage` says which ones each command's help lists.
#[derive(Args, Debug)]
#[command(next_display_order = 100)]
pub struct Common {
    /// Also look for included modules in this folder
    #[arg(short = 'I', long = "include", value_name = "DIR", global = true, value_hint = ValueHint::DirPath)]
    pub folders: Vec<PathBuf>,
    /// The edition of files that have none, in themselves or in pml.toml [default: 2017]
    #[arg(long, value_name = "YEAR", global = true, value_parser = edition)]
    edition: Option<Edition>,
    /// Exit with 0, not 3, if there are holes or assumptions
    #[arg(long, global = true)]
    pub allow_holes: bool,
    /// Print only errors, warnings and the program's own output
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// Search for every proof again, whatever the cache holds
    #[arg(long, global = true)]
    pub recompile: bool,
    /// List the items that took longest
    #[arg(long, global = true)]
    pub timed: bool,
    /// Print the proof that each `auto` has found, as source
    #[arg(long, global = true)]
    pub explain: bool,
    /// Use colours even when standard error is no terminal
    #[arg(long, global = true)]
    pub always_colors: bool,
    /// Use N threads [default: one for each core]
    #[arg(short, long, value_name = "N", global = true, value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    /// Steps of search and evaluation for one item
    #[arg(long, value_name = "N", global = true, help_heading = "Limits", default_value_t = Bounds::default().fuel)]
    fuel: u64,
    /// Steps of search for one `auto`
    #[arg(long, value_name = "N", global = true, help_heading = "Limits", default_value_t = AUTO_STEPS)]
    auto_steps: u64,
    /// Bytes in a file
    #[arg(long, value_name = "N", global = true, help_heading = "Limits", default_value_t = Limits::default().file_size)]
    max_file_size: u64,
    /// The depth of an expression
    #[arg(long, value_name = "N", global = true, help_heading = "Limits", default_value_t = Limits::default().nesting)]
    max_nesting: u64,
    /// Entries in a table, and steps in a proof
    #[arg(long, value_name = "N", global = true, help_heading = "Limits", default_value_t = Limits::default().table)]
    max_table: u64,
    /// Expressions held at once
    #[arg(long, value_name = "N", global = true, help_heading = "Limits", default_value_t = Limits::default().expressions)]
    max_expressions: u64,
    /// Matrices in a size-change closure
    #[arg(long, value_name = "N", global = true, help_heading = "Limits", default_value_t = Limits::default().closure)]
    max_closure: u64,
    /// Elementary operations of the kernel, in all
    #[arg(long, value_name = "N", global = true, help_heading = "Limits", default_value_t = Limits::default().work)]
    max_work: u64,
    /// Bytes of stack and data in a program that runs, up to 2 GiB
    #[arg(long, value_name = "N", global = true, help_heading = "Limits", default_value_t = RunLimits::default().bytes)]
    pub max_memory: usize,
}

/// The checker's indices are 32 bits wide.
fn most(limit: u64) -> u64 {
    limit.min(1 << 30)
}

fn edition(year: &str) -> Result<Edition, &'static str> {
    Edition::from_year(year).ok_or("the editions are 2017 and 2021")
}

impl Common {
    pub fn settings(&self) -> Settings {
        Settings {
            folders: self.folders.clone(),
            edition: self.edition.unwrap_or_default(),
            bounds: self.bounds(),
            auto_steps: Some(most(self.auto_steps)),
            limits: self.limits(),
            recompile: self.recompile,
            threads: self.threads(),
        }
    }

    pub fn threads(&self) -> usize {
        self.jobs.map_or(0, usize::from)
    }

    pub fn limits(&self) -> Limits {
        Limits {
            file_size: self.max_file_size,
            nesting: self.max_nesting,
            table: self.max_table,
            expressions: self.max_expressions,
            closure: self.max_closure,
            work: self.max_work,
        }
    }

    fn bounds(&self) -> Bounds {
        Bounds {
            nesting: self.max_nesting,
            expressions: most(self.max_expressions),
            fuel: most(self.fuel),
        }
    }

    pub fn options(&self, json: bool) -> Options {
        Options {
            limits: self.limits(),
            threads: self.threads(),
            allows_holes: self.allow_holes,
            json,
            quiet: self.quiet,
        }
    }
}
