//! The sources of `coq/`, which go with every export so that it stands on its own.

use pml_theory::SOURCES;

pub(super) fn files() -> Vec<(String, String)> {
    let file = |&(name, text): &(&str, &str)| {
        (format!("theory/{name}"), format!("(* A part of the theory, exported by pml. *)\n{text}"))
    };
    SOURCES.iter().map(file).collect()
}

pub(super) fn script() -> String {
    let names: Vec<&str> = SOURCES.iter().map(|source| source.0).collect();
    format!(
        r#"#!/bin/sh
# Checks this export, with the compiled theory that PML_COQ names, or else with its own.
set -e
[ -z "$PML_COQ" ] || theory=$(cd "$PML_COQ" && pwd)
cd "$(dirname "$0")"
if [ -z "$PML_COQ" ]; then
    theory=theory
    for file in {}; do
        coqc -Q theory PML "theory/$file"
    done
fi
coqc -noglob -Q "$theory" PML Proved.v
"#,
        names.join(" ")
    )
}
