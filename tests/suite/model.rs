//! The checker that `coq/` proves sound: beside the kernel, and inside Coq through `--to coq-model`.
//! `.ci/run` runs the ignored tests, after `coq/build`. PML_EXPORT may name more folders of programs.

use std::collections::BTreeMap;
use std::fs;

use pml_certificate::Certificate;
use pml_verifier::Limits;

use crate::exports::{all_under, program_folders};
use crate::harness::{Folder, project, setting};

#[path = "../../verifier/tests/kernel/beside.rs"]
mod beside;

use beside::Extracted;

#[test]
#[ignore = "needs coq/build"]
fn the_proved_checker_accepts_every_program() {
    let (mut extracted, scratch) = (Extracted::start(), Folder::new());
    let (mut proved, mut unfinished) = (0, Vec::new());
    for folder in program_folders(&scratch) {
        for file in all_under(&folder) {
            let paths = [&folder, &file].map(|path| path.to_str().unwrap());
            scratch.pml(0, &["certify", "--allow-holes", "-o", "a.pmlc", "-I", paths[0], paths[1]]);
            let certificate = Certificate::decode(&scratch.read("a.pmlc")).unwrap();
            match extracted.compare(&certificate, Limits::default()).as_deref() {
                Ok("proved" | "proved but for gaps") => proved += 1,
                Ok("past a limit") => unfinished.push(file),
                other => panic!("{file:?}: {other:?}"),
            }
        }
    }
    // It does not finish on types that are shared exponentially.
    println!("{proved} programs are proved, and these are past a limit: {unfinished:?}");
    assert!(unfinished.len() * 20 < proved);
}

#[test]
#[ignore = "needs coq/build"]
fn the_proved_checker_agrees_on_forgeries() {
    let mut extracted = Extracted::start();
    let mut verdicts: BTreeMap<String, usize> = BTreeMap::new();
    let count = setting("PML_FORGERIES", 7_000) as usize;
    crate::forgeries::each(count, |forged, _, place| {
        let verdict = extracted.compare(forged, crate::forgeries::limits());
        let verdict = verdict.unwrap_or_else(|both| panic!("{place}: {both}"));
        *verdicts.entry(verdict.split(" in ").next().unwrap().into()).or_default() += 1;
    });
    println!("{count} forgeries: {verdicts:?}");
    assert!(verdicts["proved"] > 0 && verdicts["refused"] > count / 2, "{verdicts:?}");
}

fn export(folder: &Folder, files: &[&str]) {
    folder.pml(0, &[&["certify", "-o", "a.pmlc"], files].concat());
    folder.pml(0, &["export", "a.pmlc", "--to", "coq-model", "-o", "out"]);
}

/// What a script says if it fails. `$coq` is the folder of the compiled theory.
fn complaint(folder: &Folder, script: &str) -> Option<String> {
    let done = folder.shell(&format!("coq='{}'; {script}", project("coq").display()));
    let said = String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned();
    (!done.status.success()).then_some(said)
}

const CHECK: &str = "PML_COQ=$coq sh out/check.sh";

#[test]
#[ignore = "needs coq/build"]
fn merge_sort_is_a_theorem_about_the_lists_of_coq() {
    let folder = Folder::new();
    export(&folder, &[project("examples/merge_sort.pml").to_str().unwrap()]);
    folder.write("out/MergeSort.v", fs::read(project("coq/examples/MergeSort.v")).unwrap());
    let script = format!(
        "{CHECK} && cd out && coqc -Q \"$coq\" PML MergeSort.v &&
         echo 'Require MergeSort. Print Assumptions MergeSort.merge_sort_sorts.' |
         \"$coq/assumptions\" -Q \"$coq\" PML"
    );
    assert_eq!(complaint(&folder, &script), None);
}

#[test]
#[ignore = "needs coqc"]
fn an_export_stands_on_its_own_whatever_its_names() {
    let text = "val in : {} = {}\nval fix' : {} = {}\nval fix' : {forall : {}} = {forall = in}
        val cons : (print \"*) Axiom no : False. (* \\\" é\\n\") ≡ print \"*) Axiom no : False. (* \\\" é\\n\" = {}
        val eq_refl : cons ≡ cons = {}\nval do : {} = print \"\"\nval ensure : {} = do\ncheck [A] ⊂ [A; B]";
    let folder = Folder::with("*) é \".pml", text);
    folder.write("Data.pml", "val data : {} = {}");
    export(&folder, &["*) é \".pml", "Data.pml"]);
    assert_eq!(complaint(&folder, "sh out/check.sh"), None);
}

#[test]
#[ignore = "needs coq/build"]
fn coq_refuses_a_false_statement_and_a_hole() {
    let folder = Folder::with("main.pml", "val apart : A ≠ B = {}");
    export(&folder, &["main.pml"]);
    assert_eq!(complaint(&folder, CHECK), None);
    let honest = String::from_utf8(folder.read("out/Proved.v")).unwrap();
    folder.write("out/Proved.v", honest.replace("F.Differ", "F.Equal"));
    assert!(complaint(&folder, CHECK).unwrap().contains("\"true = true\""));

    // The command refuses this, so the export is made directly.
    folder.write("main.pml", "val alike : A ≡ B = {- -}");
    folder.pml(3, &["certify", "main.pml"]);
    let certificate = Certificate::decode(&folder.read("main.pmlc")).unwrap();
    let verified = pml_verifier::verify(&certificate, Limits::default(), 1).unwrap();
    for (name, text) in pml_verifier::export::export_model(&verified).unwrap().files {
        folder.write(&format!("out/{name}"), text);
    }
    assert!(complaint(&folder, CHECK).unwrap().contains("Yes"));
}

#[test]
fn the_theorems_are_readable_and_a_hole_has_none() {
    let folder = Folder::with("main.pml", "val yes : [No; Yes] = Yes\ncheck [A] ⊂ [A; B]");
    export(&folder, &["main.pml"]);
    let text = String::from_utf8(folder.read("out/Proved.v")).unwrap();
    let typing =
        "Theorem Typing_yes : Declares Claims yes Pure\n  (Op (F.VariantType [\"No\"; \"Yes\"])";
    assert!(text.contains(typing) && text.contains("Theorem Inclusion_Item1 : Includes"), "{text}");
    // It replaces its own files.
    folder.write("main.pml", "val other : {} = {}");
    export(&folder, &["main.pml"]);

    folder.write("main.pml", "val yes : [Yes] = {- -}");
    folder.pml(3, &["certify", "main.pml"]);
    let arguments = ["export", "main.pmlc", "--allow-holes", "--to", "coq-model", "-o", "none"];
    assert!(folder.pml(3, &arguments).stderr.contains("no hole and nothing assumed"));
    assert!(!folder.path("none").exists());
}
