//! What each command does.

use pml_verifier::command::{self, Failure, Status, count, print};

use crate::arguments::{Arguments, Command, Common};
use crate::cache::Cache;
use crate::proving::{self, with_proved};
use crate::{distributed, editor, formatting, new, running, usage, watch};

pub fn run(arguments: &Arguments) -> Status {
    let json = matches!(
        arguments.command,
        Some(
            Command::Check { json: true, .. }
                | Command::Certify { json: true, .. }
                | Command::Verify { json: true, .. }
        )
    );
    arguments.common.options(json).conclude(dispatch(arguments, json))
}

fn dispatch(arguments: &Arguments, json: bool) -> Result<Status, Failure> {
    let common = &arguments.common;
    let options = common.options(json);
    let Some(command) = &arguments.command else {
        return with_proved(&arguments.files, common, json, |sources, _, _| {
            if !common.quiet {
                print(&running::declarations(sources))?;
            }
            running::execute(sources, common)
        });
    };
    match command {
        Command::New { folder } => new::project(folder, common),
        Command::Run { file } => {
            with_proved(std::slice::from_ref(file), common, json, |it, _, _| {
                running::execute(it, common)
            })
        }
        Command::Check { files, watch: true, .. } => watch::watch(files, common),
        Command::Check { files, .. } => proving::check(files, common, json),
        Command::Certify { files, output, depfile, replacing, .. } => {
            let path = output.clone().map_or_else(|| proving::default_output(files), Ok)?;
            let depfile = depfile.as_deref().map(|it| replacing.at(it));
            proving::certify(files, replacing.at(&path), depfile, common, json)
        }
        Command::Fmt { files, check } => formatting::format(files, *check, common),
        Command::Verify { certificate, pins, .. } => {
            command::verify(certificate, pins.as_deref(), options)
        }
        Command::Pins { certificate, all, output, replacing } => {
            command::pins_to(certificate, *all, replacing.at(output), options)
        }
        Command::Show { certificate, name, proof } => {
            command::show(certificate, name.as_deref(), *proof, options)
        }
        Command::Export { certificate, to, output, replacing } => {
            command::export_to(certificate, *to, replacing.at(output), options)
        }
        Command::Compile { file, parts, depfile, replacing } => {
            let depfile = depfile.as_deref().map(|it| replacing.at(it));
            distributed::compile(file, replacing.at(parts), depfile, common)
        }
        Command::Link { parts, output, replacing } => {
            distributed::link(parts, replacing.at(output), common)
        }
        Command::Ninja { files, parts, target } => distributed::ninja(files, parts, target, common),
        Command::Lsp { worker, client_process, .. } => {
            editor::serve(*worker, *client_process, common)
        }
        Command::Clean => clean(common),
        Command::Completions { shell } => {
            let mut script: Vec<u8> = Vec::new();
            clap_complete::generate(*shell, &mut usage::documented(), "pml", &mut script);
            print(&String::from_utf8_lossy(&script)).map(|()| Status::Proved)
        }
    }
}

fn clean(common: &Common) -> Result<Status, Failure> {
    let removed = Cache::open()?.map_or(Ok(0), |cache| cache.clean())?;
    if !common.quiet {
        print(&format!("removed {} from the cache\n", count(removed, "module")))?;
    }
    Ok(Status::Proved)
}
