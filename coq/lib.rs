//! The sources of this folder, which go with every `--to coq-model` so that it stands on its own.

macro_rules! sources {
    ($($name:literal)*) => {
        &[$(($name, include_str!($name))),*]
    };
}

/// The name and the text of each file of the proof, in the order of `_CoqProject`.
pub const SOURCES: &[(&str, &str)] = sources![
    "Machine.v" "Syntax.v" "Program.v" "DataTypes.v" "Check/Table.v" "Check/Steps.v"
    "Check/Expressions.v" "Check/Variables.v" "Check/Context.v" "Check/Ordinals.v"
    "Check/SizeChange.v" "Check/Rules.v" "Check/Runs.v"
    "Check/Replay.v" "Check/Certificate.v" "Check/Decode.v"
    "Model/Substitution.v" "Model/Equivalence.v" "Model/Congruence.v" "Model/Classes.v"
    "Model/Ordinals.v" "Model/Types.v" "Model/Domains.v" "Model/Meaning.v" "Proof/Expressions.v"
    "Proof/Definable.v" "Proof/Context.v" "Proof/Rules/Structure.v" "Proof/Rules/Typing.v"
    "Proof/Rules/Data.v" "Proof/Rules/Subtyping.v" "Proof/Rules/Equivalence.v"
    "Proof/Ramsey.v" "Proof/SizeChange.v" "Proof/Rules/Runs.v" "Proof/Invariant.v"
    "Proof/Cycles.v" "Proof/Replay.v" "Proof/Items.v" "Proof/Running.v" "Proof/DataTypes.v"
    "Theorems.v" "extraction/Summary.v" "extraction/Sharing.v"
    "Use/Exported.v" "Use/Evaluation.v" "Use/Describe.v" "Use/Class.v" "Use/Data.v" "Use/Tactics.v"
    "Use/Functions.v" "Use/Statements.v"
];

/// What else `check` needs, to build the checker as a program and run it.
pub const TOOLS: &[(&str, &str)] = sources![
    "_CoqProject" "assumptions" "build" "check" "extraction/Extraction.v" "extraction/blake3.ml"
    "extraction/main.ml" "extraction/node.ml" "extraction/shared.ml"
];

#[cfg(test)]
mod tests {
    #[test]
    fn the_sources_are_those_of_the_coq_project() {
        let listed = include_str!("_CoqProject").lines().skip(1);
        assert!(super::SOURCES.iter().map(|source| source.0).eq(listed));
    }
}
