//! The checker that `coq/` proves sound: beside the kernel, and inside Coq through `--to coq-model`.
//! `.ci/run` runs the ignored tests, after `coq/build`. PML_EXPORT may name more folders of programs.

use std::collections::BTreeMap;
use std::fs;

use pml_certificate::Certificate;
use pml_verifier::Limits;

use crate::exports::{all_under, program_folders};
use crate::harness::{Folder, project, setting, sources};

#[path = "../../verifier/tests/kernel/beside.rs"]
mod beside;

use beside::compare;

#[test]
#[ignore = "needs coq/build"]
fn the_proved_checker_accepts_every_program() {
    let scratch = Folder::new();
    for folder in program_folders(&scratch) {
        for file in all_under(&folder) {
            let paths = [&folder, &file].map(|path| path.to_str().unwrap());
            scratch.pml(0, &["certify", "--allow-holes", "-o", "a.pmlc", "-I", paths[0], paths[1]]);
            let certificate = Certificate::decode(&scratch.read("a.pmlc")).unwrap();
            let verdict = compare(&certificate, Limits::default());
            assert!(
                verdict.as_ref().is_ok_and(|it| it.starts_with("proved")),
                "{file:?}: {verdict:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs coq/build"]
fn the_proved_checker_agrees_on_forgeries() {
    let mut verdicts: BTreeMap<String, usize> = BTreeMap::new();
    let count = setting("PML_FORGERIES", 7_000) as usize;
    crate::forgeries::each(count, |forged, _, place| {
        let verdict = compare(forged, crate::forgeries::limits());
        let verdict = verdict.unwrap_or_else(|both| panic!("{place}: {both}"));
        *verdicts.entry(verdict.split(" in ").next().unwrap().into()).or_default() += 1;
    });
    println!("{count} forgeries: {verdicts:?}");
    assert!(verdicts["proved"] > 0 && verdicts["refused"] > count / 2, "{verdicts:?}");
}

const HOLED: &str = "val before : A ≠ B = {}
    val hole : A ≡ B = {- -}
    val user : A ≡ B = hole
    val mention : hole ≡ hole = {}
    val after : A ≠ B = before";

#[test]
#[ignore = "needs coq/build"]
fn one_command_checks_a_certificate_and_names_what_it_does_not_prove() {
    let folder = Folder::with("main.pml", HOLED);
    folder.pml(3, &["certify", "main.pml"]);
    let check = |arguments: &str, status: i32| {
        let done = folder.shell(&format!("'{}' {arguments}", project("coq/check").display()));
        let said = String::from_utf8([done.stderr, done.stdout].concat()).unwrap();
        assert_eq!(done.status.code(), Some(status), "{said}");
        said
    };
    let bytes = folder.read("main.pmlc");
    let root = Certificate::decode(&bytes).unwrap().root();
    let expected = format!(
        "warning: main.hole, item 1, rests on a hole or an assumption\n\
         warning: main.user, item 2, rests on a hole or an assumption\n\
         the proved checker proves 3 of 5 items\nroot {root}\n"
    );
    assert_eq!([check("main.pmlc", 3), check("- <main.pmlc", 3)], [expected.as_str(); 2]);
    for version in 1..=pml_certificate::FORMAT_VERSION {
        let fixture = project(&format!("tests/fixtures/v{version}.pmlc"));
        let certificate = Certificate::decode(&fs::read(fixture).unwrap()).unwrap();
        assert!(compare(&certificate, Limits::default()).unwrap().starts_with("proved"));
    }
    check(&format!("'{}'", project("tests/fixtures/v1-library.pmlc").display()), 0);

    let changed = |at: usize| [&bytes[..at], &[0xFF], &bytes[at + 1..]].concat();
    for (damaged, cause) in [
        (HOLED.as_bytes().to_vec(), "not a certificate"),
        (changed(8), "does not read version 255"),
        (changed(15), "cut short"),
        (changed(23), "cut short"),
        (changed(40), "hash is wrong"),
        ([bytes.as_slice(), b"x"].concat(), "something follows"),
    ] {
        folder.write("damaged.pmlc", damaged);
        assert!(check("damaged.pmlc", 1).contains(cause), "{cause}");
    }
    assert!(check("missing.pmlc", 2).contains("cannot read") && check("", 2).contains("Usage"));
}

#[test]
#[ignore = "needs coqc, make and ocamlfind"]
fn the_job_of_a_new_project_can_run_both_kernels() {
    let folder = Folder::new();
    folder.pml(0, &["new", "p"]);
    let done = folder.shell("p/ci.sh --both-kernels");
    let said = String::from_utf8([done.stderr, done.stdout].concat()).unwrap();
    assert!(done.status.success() && said.contains("the proved checker proves"), "{said}");
    let roots: Vec<&str> = said.lines().filter(|line| line.starts_with("root ")).collect();
    assert!(roots.len() > 1 && roots.iter().all(|root| *root == roots[0]), "{said}");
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
#[ignore = "needs coq/build"]
fn the_codec_is_a_theorem_about_its_own_inductive_type() {
    let folder = Folder::new();
    export(&folder, &[project("examples/codec.pml").to_str().unwrap()]);
    folder.write("out/Codec.v", fs::read(project("coq/examples/Codec.v")).unwrap());
    let script = format!(
        "{CHECK} && cd out && coqc -Q \"$coq\" PML Codec.v &&
         echo 'Require Codec. Print Assumptions Codec.reading_runs.' |
         \"$coq/assumptions\" -Q \"$coq\" PML"
    );
    assert_eq!(complaint(&folder, &script), None);
    let honest = String::from_utf8(folder.read("out/Plain.v")).unwrap();
    folder
        .write("out/Plain.v", honest.replace("read (write t) = Some t.", "read (write t) = None."));
    assert!(complaint(&folder, CHECK).unwrap().contains("Plain.v"));
}

#[test]
#[ignore = "needs coq/build"]
fn coq_accepts_the_plain_forms_of_the_examples() {
    let signed =
        Folder::with("signed.pml", "include lib.int\nval it : int_abs Neg[Zero] ≡ S[Zero] = {}");
    let others = [project(PLAIN_FORMS), signed.path("signed.pml")];
    for file in sources("examples").into_iter().chain(others) {
        let folder = Folder::new();
        export(&folder, &[file.to_str().unwrap()]);
        assert_eq!(complaint(&folder, CHECK), None, "{file:?}");
    }
}

const PLAIN_FORMS: &str = "tests/programs/accept/plain_forms.pml";

#[test]
fn types_and_statements_have_a_plain_form_where_they_are_first_order() {
    let folder = Folder::new();
    export(&folder, &[project(PLAIN_FORMS).to_str().unwrap()]);
    let text = String::from_utf8(folder.read("out/Plain.v")).unwrap();
    for expected in [
        "Inductive json : Type :=\n| Array (_ : (list json))\n| Flag (_ : bool)\n| Null\n| Number (_ : Z)\n",
        "Inductive point : Type :=\n| Make_point (x : Z) (y : Z).",
        "| Dot (_ : point)",
        "Global Instance Data_json : Class.Data json.",
        "Theorem encode_number (n : Z) :\n  encode (Number n) = Some n.",
        "  encode (Number (-1)%Z) <> Some (0)%Z.",
        "  p = origin ->\n  anchor (Dot p) = Make_point (0)%Z (0)%Z.",
    ] {
        assert!(text.contains(expected), "{expected}\n{text}");
    }
    let left_out = text.lines().filter_map(|it| it.strip_suffix(" is only in Proved.v. *)"));
    let left_out: Vec<&str> = left_out.filter_map(|it| it.rsplit('.').next()).collect();
    assert_eq!(left_out, ["opaque", "unsure", "twice", "widened"]);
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

    folder.write("main.pml", HOLED);
    folder.pml(3, &["certify", "main.pml"]);
    folder.pml(
        0,
        &["export", "main.pmlc", "--allow-holes", "--force", "--to", "coq-model", "-o", "out"],
    );
    assert_eq!(complaint(&folder, CHECK), None);
    let honest = String::from_utf8(folder.read("out/Proved.v")).unwrap();
    assert!(honest.contains("Typing_after") && !honest.contains("Typing_user"), "{honest}");
    for hidden in ["[2]%N", "[1]%N"] {
        folder.write("out/Proved.v", honest.replace("[2; 1]%N", hidden));
        assert!(complaint(&folder, CHECK).unwrap().contains("Yes"));
    }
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
    let arguments = ["export", "main.pmlc", "--to", "coq-model", "-o", "none"];
    assert!(folder.pml(3, &arguments).stderr.contains("each item that rests on no hole"));
    assert!(!folder.path("none").exists());
}
