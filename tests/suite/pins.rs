//! What a pin notices, and what it lets pass.

use crate::harness::Folder;

const BASE: &str = "type rec nat = [Z; S of nat]
val two : nat = S[S[Z]]
val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Z → m | S[k] → S[add k m] } }
val double : nat ⇒ nat = fun n { add n n }
check [Z] ⊂ nat
val thm : ∀n∈nat, double S[Z] ≡ two = fun n { {} }
";

/// The errors from verifying `edited` against the pins of `BASE`.
fn against_pins(status: i32, edited: &str) -> String {
    let folder = Folder::with("main.pml", BASE);
    folder.pml(0, &["certify", "main.pml"]);
    folder.write("pins", folder.pml(0, &["pins", "main.pmlc"]).stdout.replace('\n', "\r\n"));
    folder.write("main.pml", edited);
    folder.write(
        "top.pml",
        if edited == BASE { "include main\nval thm : {} = {}" } else { "include main" },
    );
    folder.pml(0, &["certify", "top.pml", "--allow-holes"]);
    folder.pml(status, &["verify", "top.pmlc", "--pins", "pins", "--allow-holes"]).stderr
}

#[test]
fn a_new_proof_or_new_bound_names_pass() {
    let proof = "fun x { case x { Z → qed | S[_] → use tru; {} } }";
    let rewritten = BASE
        .replace("fun n { {} }", proof)
        .replace("∀n∈", "∀x∈")
        .replace("S[k] → S[add k", "S[p] → S[add p");

    assert_eq!(
        against_pins(
            0,
            &format!("// A comment.\ninclude lib.bool\n{rewritten}val more : {{}} = {{}}")
        ),
        ""
    );
}

#[test]
fn each_way_to_lose_a_theorem_fails_and_names_it() {
    let cases = [
        (BASE.replace("∀n∈nat", "∀n∈[Z]"), "main.thm has changed"),
        (BASE.replace("add n n", "two"), "main.thm has changed"),
        (BASE.replace("Z → m |", "Z → S[Z] |"), "main.thm has changed"),
        (BASE.replace("val thm", "val other"), "main.thm is not in the certificate"),
        (BASE.replace("check [Z]", "check ∅"), "main.check is not in the certificate"),
        (format!("{BASE}val thm : {{}} = {{}}"), "main.thm is shadowed"),
        (BASE.to_owned(), "main.thm is shadowed by a later item, top.thm"),
        (BASE.replace("fun n { {} }", "{- -}"), "main.thm rests on a hole"),
        (BASE.replace("fun n { {} }", "fun n { print \"\"; {} }"), "main.thm has changed"),
    ];
    for (edited, expected) in cases {
        let errors = against_pins(1, &edited);
        assert!(errors.contains(&format!("error[pins]: {expected}")), "{edited}\n{errors}");
    }
}

#[test]
fn a_file_that_is_not_pins_is_an_error_and_not_a_pass() {
    let folder = Folder::with("main.pml", BASE);
    folder.pml(0, &["certify", "main.pml"]);
    for (content, line) in [
        ("", "pins:1:"),
        ("pml-pins 9\n", "pins:1: this pml cannot read version 9"),
        ("# Mine.\npml-pins 1\n# val thm : …\n", "pins:2: this file pins nothing"),
        ("pml-pins 1\n\nabc proved main.thm\n", "pins:3:"),
    ] {
        folder.write("pins", content);
        assert!(folder.pml(2, &["verify", "main.pmlc", "--pins", "pins"]).stderr.contains(line));
    }
}

#[test]
fn verify_says_what_the_name_of_a_type_stands_for() {
    let folder = Folder::with(
        "main.pml",
        "type unit = {}\ntype bot = unit × bool\nval oops : bot = ({}, true)",
    );
    folder.pml(0, &["certify", "main.pml"]);
    for arguments in [&["verify", "main.pmlc"][..], &["verify", "main.pmlc", "--json"]] {
        let listing = folder.pml(0, arguments).stdout;
        assert!(listing.contains("val oops : bot") && listing.contains("type bot = "), "{listing}");
    }
}
