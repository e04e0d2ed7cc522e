//! The sources of `coq/`, which go with every export so that it stands on its own.

macro_rules! sources {
    ($($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../../coq/", $name)))),*]
    };
}

/// In the order of `coq/_CoqProject`, in which each needs only those before it.
const SOURCES: &[(&str, &str)] = sources![
    "Machine.v" "Syntax.v" "Program.v" "DataTypes.v" "Check/Table.v" "Check/Steps.v"
    "Check/Expressions.v" "Check/Context.v" "Check/Ordinals.v" "Check/SizeChange.v"
    "Check/Rules.v" "Check/Replay.v" "Check/Certificate.v" "Check/Decode.v"
    "Model/Substitution.v" "Model/Equivalence.v" "Model/Congruence.v" "Model/Classes.v"
    "Model/Ordinals.v" "Model/Types.v" "Model/Domains.v" "Model/Meaning.v" "Proof/Expressions.v"
    "Proof/Definable.v" "Proof/Context.v" "Proof/Rules/Structure.v" "Proof/Rules/Typing.v"
    "Proof/Rules/Data.v" "Proof/Rules/Subtyping.v" "Proof/Rules/Equivalence.v"
    "Proof/Rules/Runs.v" "Proof/Ramsey.v" "Proof/SizeChange.v" "Proof/Invariant.v"
    "Proof/Cycles.v" "Proof/Replay.v" "Proof/Items.v" "Proof/Running.v" "Proof/DataTypes.v"
    "Theorems.v" "Use/Exported.v" "Use/Evaluation.v" "Use/Data.v" "Use/Tactics.v"
];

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

#[cfg(test)]
mod tests {
    #[test]
    fn the_sources_are_those_of_the_coq_project() {
        let listed = include_str!("../../../coq/_CoqProject").lines().skip(1);
        assert!(super::SOURCES.iter().map(|source| source.0).eq(listed));
    }
}
