//! The command line.

use std::path::PathBuf;
use std::sync::LazyLock;

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueHint};
use pml_checker::Bounds;
use pml_verifier::Limits;
use pml_verifier::command::{Options, Status};
use pml_verifier::export::Host;

const STATUSES: &str = "\
Exit status: 0 proved, 1 rejected, 2 usage, I/O or a limit, 3 valid but for holes, 4 a bug in pml.";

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
pub enum Command {
    /// Check and verify files, without running them
    Check {
        /// Source files
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Report in JSON
        #[arg(long)]
        json: bool,
    },
    /// Check a file, then run it
    Run {
        /// A source file
        file: PathBuf,
    },
    /// Check and verify files, and write one certificate
    Certify {
        /// Source files
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Where to write it [default: the first file's name, with .pmlc]
        #[arg(short, long, value_name = "CERT")]
        output: Option<PathBuf>,
        /// Report in JSON
        #[arg(long)]
        json: bool,
    },
    /// Re-check a certificate
    Verify {
        /// A .pmlc file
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
        /// A .pmlc file
        #[arg(value_name = "CERT")]
        certificate: PathBuf,
        /// Pin the included lib.* modules too
        #[arg(long)]
        all: bool,
    },
    /// Print the statements of a certificate, or a proof
    Show {
        /// A .pmlc file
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
        /// A .pmlc file
        #[arg(value_name = "CERT")]
        certificate: PathBuf,
        /// dedukti or coq
        #[arg(long, value_name = "HOST")]
        to: Host,
        /// The folder to write
        #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        output: PathBuf,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args, Debug)]
#[command(next_display_order = 100)]
pub struct Common {
    /// Also look for included modules in this folder
    #[arg(short = 'I', long = "include", value_name = "DIR", global = true, value_hint = ValueHint::DirPath)]
    pub folders: Vec<PathBuf>,
    /// Exit with 0, not 3, if there are holes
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
    /// Use colours even when standard error is no terminal
    #[arg(long, global = true)]
    pub always_colors: bool,
    /// Use N threads [default: one for each core]
    #[arg(short, long, value_name = "N", global = true, value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    /// Steps of search and evaluation for one item
    #[arg(long, value_name = "N", global = true, help_heading = "Limits", default_value_t = Bounds::default().fuel)]
    fuel: u64,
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
}

impl Common {
    pub fn threads(&self) -> usize {
        // Asking reads system files, which a run of a few milliseconds should do once.
        static CORES: LazyLock<usize> =
            LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
        self.jobs.map_or_else(|| *CORES, usize::from)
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

    pub fn bounds(&self) -> Bounds {
        // Indices are 32 bits wide.
        let most = |limit: u64| limit.min(1 << 30);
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

/// The arguments, or the exit status after help or an error has been printed.
pub fn parse() -> Result<Arguments, Status> {
    Arguments::try_parse().and_then(refuse_unknown_command).map_err(|error| {
        let _ = error.print();
        if error.use_stderr() { Status::Unusable } else { Status::Proved }
    })
}

/// A first word that is neither a command nor a file is most likely a misspelt command.
fn refuse_unknown_command(arguments: Arguments) -> Result<Arguments, clap::Error> {
    let error = |kind: ErrorKind, message: String| Err(Arguments::command().error(kind, message));
    match (&arguments.command, arguments.files.first()) {
        (Some(_), None) => Ok(arguments),
        (Some(_), Some(file)) => error(
            ErrorKind::ArgumentConflict,
            format!("'{}' stands before the command", file.display()),
        ),
        (None, None) => {
            let help = Arguments::command().render_help();
            Err(clap::Error::raw(
                ErrorKind::MissingSubcommand,
                format!("no command and no file\n\n{help}"),
            ))
        }
        (None, Some(file))
            if file.extension().is_some() || file.components().count() > 1 || file.is_file() =>
        {
            Ok(arguments)
        }
        (None, Some(word)) => {
            let (word, command) = (word.display().to_string(), Arguments::command());
            let names: Vec<&str> = command.get_subcommands().map(clap::Command::get_name).collect();
            let near =
                names.iter().map(|name| (strsim::damerau_levenshtein(&word, name), name)).min();
            let tip = match near.filter(|&(distance, _)| distance <= 2) {
                Some((_, name)) => format!("did you mean '{name}'?"),
                None => format!("the commands are {}", names.join(", ")),
            };
            error(
                ErrorKind::InvalidSubcommand,
                format!("'{word}' is neither a command nor a file\n\n  tip: {tip}"),
            )
        }
    }
}
