//! The sources of `coq/`, which go with every export so that it stands on its own.

use pml_theory::{SOURCES, TOOLS};

use crate::export::host::FIND_COQC;

const TITLE: &str = "A part of the theory, exported by pml.";

pub(super) fn files() -> Vec<(String, String)> {
    let file = |&(name, text): &(&str, &str)| {
        let text = match text.split_once('\n') {
            _ if name.ends_with(".v") || name.ends_with(".ml") => format!("(* {TITLE} *)\n{text}"),
            Some((first, others)) => format!("{first}\n# {TITLE}\n{others}"),
            None => text.to_owned(),
        };
        (format!("theory/{name}"), text)
    };
    SOURCES.iter().chain(TOOLS).map(file).collect()
}

pub(super) fn script() -> String {
    let names: Vec<&str> = SOURCES.iter().map(|source| source.0).collect();
    format!(
        r#"#!/bin/sh
# Checks this export, with the compiled theory that PML_COQ names, or else with its own.
set -e
{FIND_COQC}
[ -z "$PML_COQ" ] || theory=$(cd "$PML_COQ" && pwd)
cd "$(dirname "$0")"
if [ -z "$PML_COQ" ]; then
    theory=theory
    for file in {}; do
        coqc -Q theory PML "theory/$file"
    done
fi
coqc -noglob -Q "$theory" PML Proved.v
coqc -noglob -Q "$theory" PML Plain.v
"#,
        names.join(" ")
    )
}
