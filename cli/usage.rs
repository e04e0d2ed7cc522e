//! Help, and errors in the command line.

use std::env::args_os;

use clap::error::ErrorKind;
use clap::{Arg, Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use pml_verifier::Limits;
use pml_verifier::command::{Failure, Options, STANDARD_STREAM, Status, clean, warn};

use crate::arguments::{Arguments, Command, Common};

const LOADING: &[&str] = &["folders", "edition", "max_file_size", "max_nesting", "max_expressions"];
const SEARCHING: &[&str] =
    &["fuel", "auto_steps", "explain", "recompile", "timed", "always_colors", "quiet"];
const VERIFYING: &[&str] = &[
    "jobs",
    "max_file_size",
    "max_nesting",
    "max_table",
    "max_expressions",
    "max_closure",
    "max_work",
];

/// The common options that have an effect on a command.
fn used_by(command: &str) -> Vec<&'static str> {
    match command {
        "check" | "certify" | "compile" => {
            [LOADING, SEARCHING, VERIFYING, &["allow_holes"]].concat()
        }
        "run" => [LOADING, SEARCHING, VERIFYING, &["max_memory"]].concat(),
        "verify" | "export" | "link" => [VERIFYING, &["allow_holes", "quiet"]].concat(),
        "pins" | "show" => [VERIFYING, &["allow_holes"]].concat(),
        "fmt" => [LOADING, &["always_colors", "quiet"]].concat(),
        "ninja" => [LOADING, &["allow_holes"]].concat(),
        "lsp" => [LOADING, SEARCHING, VERIFYING].concat(),
        "new" | "clean" => vec!["quiet"],
        _ => Vec::new(),
    }
}

/// The command line as help and completions present it. It is too slow to build for every run.
pub fn documented() -> clap::Command {
    let mut whole = Arguments::command();
    let common: Vec<Arg> = whole.get_arguments().filter(|it| it.is_global_set()).cloned().collect();
    for command in whole.get_subcommands_mut() {
        let used = used_by(command.get_name());
        let unused = common.iter().filter(|it| !used.contains(&it.get_id().as_str()));
        *command = std::mem::take(command).args(unused.map(|it| it.clone().hide(true)));
    }
    whole
}

/// A command line that starts with its command and has no error. The whole parser copies the common
/// options into every command, which takes longer than checking a small file.
fn parse_plain() -> Option<Arguments> {
    let commands = Command::augment_subcommands(clap::Command::new("pml"));
    let command = Common::augment_args(commands.find_subcommand(args_os().nth(1)?)?.clone());
    let matches = clap::Command::new("pml").subcommand(command).try_get_matches().ok()?;
    let common = Common::from_arg_matches(matches.subcommand()?.1).ok()?;
    Some(Arguments {
        command: Some(Command::from_arg_matches(&matches).ok()?),
        files: Vec::new(),
        common,
    })
}

/// The arguments, or the exit status after help or an error has been printed.
pub fn parse() -> Result<Arguments, Status> {
    if let Some(arguments) = parse_plain() {
        return Ok(arguments);
    }
    Arguments::try_parse().and_then(refuse_unknown_command).map_err(|error| {
        if !error.use_stderr() {
            let _ = documented().try_get_matches().err().unwrap_or(error).print();
            return Status::Proved;
        }
        report(&error);
        Status::Unusable
    })
}

fn report(error: &clap::Error) {
    let text = error.render().to_string();
    if args_os().take_while(|it| it != "--").any(|it| it == "--json") {
        let cause = text.split("\n\nUsage:").next().unwrap_or_default();
        let failure = Failure::unusable("usage", cause.trim_start_matches("error: ").trim_end());
        let limits = Limits::default();
        Options { limits, threads: 1, allows_holes: false, json: true, quiet: false }
            .conclude(Err(failure));
    } else if args_os().map(|it| it.to_string_lossy().into_owned()).all(|it| clean(&it) == it) {
        let _ = error.print();
    } else {
        // clap quotes arguments as they are, among its own colours.
        warn(&text);
    }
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
            if file == STANDARD_STREAM
                || file.extension().is_some()
                || file.components().count() > 1
                || file.is_file() =>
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
