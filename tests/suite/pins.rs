//! What a pin notices, and what it lets pass.

use crate::harness::{Folder, project};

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

const RULES: &str = "edition 2021
include lib.nat
val threshold : nat = 3
val allowed : nat ⇒ bool = fun n { n ≤ threshold }
val two : allowed 2 = qed
val one : allowed 1 = qed
val law : ∀n∈nat, 0 + n ≡ n = fun n { qed }
";

/// A folder with `main.pmlc`, and the text of its pins.
fn pinned(source: &str) -> (Folder, String) {
    let folder = Folder::with("main.pml", source);
    folder.pml(0, &["certify", "main.pml"]);
    let pins = folder.pml(0, &["pins", "main.pmlc"]).stdout;
    (folder, pins)
}

#[track_caller]
fn verify(folder: &Folder, status: i32, pins: impl AsRef<[u8]>) -> String {
    folder.write("pins", pins);
    folder.pml(status, &["verify", "main.pmlc", "--pins", "pins"]).stderr
}

#[test]
fn the_text_of_the_pins_is_what_is_required() {
    let (folder, pins) = pinned(RULES);
    assert_eq!(pins.matches("val threshold : nat = 3\n").count(), 1);
    for (old, new, error) in [
        ("nat, 0 + n ≡ n", "nat, n + 0 ≡ n", "main.law has changed"),
        ("nat = 3", "nat = 4", "main.two has changed, with the definition of `threshold`"),
        ("(+) = add", "(+) = succ", "main.law has changed, with the definition of `+`"),
        ("[S of nat; Zero]", "[Zero]", "main.threshold has changed, with the definition of `nat`"),
        ("proved val law", "proved classical val law", "main.law has changed"),
        ("edition 2021", "edition 2021\nmodule other", "other.threshold is not in the certificate"),
    ] {
        assert!(pins.contains(old), "{old}");
        let errors = verify(&folder, 1, pins.replace(old, new));
        assert!(errors.contains(&format!("error[pins]: {error}")), "{errors}");
    }
    let retyped = pins.replace("∀n∈nat, 0 + n ≡ n", "∀m∈nat,\n# Mine.\n\t(add zero m) ≡ m");
    assert_eq!(verify(&folder, 0, retyped), "");
}

#[test]
fn a_failure_names_each_changed_definition_and_shows_it_once() {
    let (_, pins) = pinned(RULES);
    let (folder, _) =
        pinned(&RULES.replace("= 3", "= 4").replace("n ≤ threshold", "S[n] ≤ threshold"));
    let line = |start: &str| 1 + pins.lines().position(|it| it.starts_with(start)).unwrap();
    let expected = format!(
        "error[pins]: main.two has changed, with the definitions of `threshold`, `allowed`
  at line {}:
  - val threshold : nat = 3
  + val threshold : nat = 4
  at line {}:
  - val allowed : nat ⇒ bool = fun n {{ n ≤ threshold }}
  + val allowed : nat ⇒ bool = fun n {{ S[n] ≤ threshold }}
error[pins]: main.one has changed, with the definitions of `threshold`, `allowed`\n",
        line("val threshold"),
        line("val allowed")
    );
    assert_eq!(verify(&folder, 1, pins), expected);
}

#[test]
fn a_theorem_cannot_move_to_a_copy_of_its_function() {
    let (_, pins) = pinned(RULES);
    let anything = "val allowed : nat ⇒ bool = fun n { true }";
    for source in [RULES.replace("allowed", "old"), RULES.to_owned()] {
        let errors = verify(&pinned(&format!("{source}{anything}")).0, 1, &pins);
        assert!(errors.starts_with("error[pins]: main.allowed, of line"), "{errors}");
    }
}

#[test]
fn a_definition_that_no_pin_rests_on_is_pointed_out() {
    let (folder, pins) = pinned(RULES);
    let kept = pins.lines().filter(|line| !line.contains(" : allowed "));
    let said = verify(&folder, 0, kept.map(|line| format!("{line}\n")).collect::<String>());
    assert!(said.contains("no pin rests on `threshold`") && !said.contains("`add`"), "{said}");
}

#[test]
fn a_malformed_entry_gets_its_line_and_its_cause() {
    let (folder, _) = pinned(BASE);
    let deep = format!("proved val x : {}{{}}{}", "(".repeat(100_000), ")".repeat(100_000));
    let long = format!("proved val x : {{}}{}", " | {} ≡ {}".repeat(100_000));
    for (entries, error) in [
        ("proved val x : nat", "4: `nat` is not defined"),
        ("proved val x :\n{}", "5: expected a definition, or a pin"),
        ("proved val x :\n  {} ⇒\n\n  ⇒", "7: expected a term or a type, found `⇒`"),
        ("proved val x : A + B ≡ C", "4: no `infix` declares `+`"),
        ("proved val x : A", "4: an expression is ill-sorted"),
        ("proved val x : [A; A]", "4: a label stands twice"),
        ("proved val \"x : {}", "4: this string does not end"),
        ("type t = {}\ntype t = ∅\nproved val x : t", "5: `t` is defined twice"),
        ("type t = t\nproved val x : t", "4: `t` is not defined, or not above"),
        ("type t⟨a⟩ = a\nproved val x : t", "5: `t` takes 1 argument"),
        ("edition 1999", "4: this pml knows no edition `1999`"),
        ("type t = {}", "1: this file pins nothing"),
        (&deep, "4: this is nested too deeply"),
        (&long, "4: this is nested too deeply"),
    ] {
        let said = verify(&folder, 2, format!("pml-pins 3\nmodule main\nedition 2021\n{entries}"));
        assert!(said.starts_with(&format!("error[pins]: pins:{error}")), "{said}");
    }
}

#[test]
fn line_ends_marks_and_margins_do_not_matter() {
    let text = "x # ".repeat(100);
    let (folder, pins) =
        pinned(&format!("{RULES}val say : print \"{text}\" ≡ print \"{text}\" = qed"));
    let utf16 = format!("\u{feff}{pins}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts =
        ["\r\n", "\r", " \t\n", "\n\n", "\n   "].map(|end| format!("\n{pins}").replace('\n', end));
    for variant in
        texts.into_iter().chain([format!("\u{feff}{pins}")]).map(Vec::from).chain([utf16])
    {
        assert_eq!(verify(&folder, 0, variant), "");
    }
}

#[test]
fn no_name_is_cut_and_older_pins_of_a_cut_name_hold() {
    let stem = "x".repeat(200);
    let source =
        |first: &str| format!("val {stem}_a : {first} = {{}}\nval {stem}_b : A ≡ A = {{}}");
    let (folder, pins) = pinned(&source("A ≠ B"));
    let errors = verify(&pinned(&source("{}")).0, 1, &pins);
    assert!(errors.contains(&format!("main.{stem}_a has changed")), "{errors}");
    let digest = pml_verifier::pins::parse(pins.as_bytes()).unwrap()[1].digest;
    assert_eq!(verify(&folder, 0, format!("pml-pins 1\n{digest} proved main.{stem}")), "");
}

#[test]
fn a_comment_of_older_pins_that_is_not_the_statement_gets_a_warning() {
    let fixture =
        |name: &str| std::fs::read(project(&format!("tests/fixtures/v2.{name}"))).unwrap();
    let (folder, pins) =
        (Folder::with("main.pmlc", fixture("pmlc")), String::from_utf8(fixture("pins")).unwrap());
    for (old, new, is_stale) in [
        ("∀n∈nat, n + Z ≡ n", "∀m∈nat, add m Z ≡ m", false),
        ("# val add_zero", "# See the paper.\n# val add_zero", false),
        ("∀n∈nat, n + Z ≡ n", "∀n∈nat, Z + n ≡ n", true),
        ("∀n∈nat, n + Z ≡ n", "∀n∈nat, n + 0 is n", true),
        ("val add_zero", "val add_comm", true),
        ("| Z → m }", "| Z → Z }", true),
    ] {
        assert!(pins.contains(old), "{old}");
        let said = verify(&folder, 3, pins.replace(old, new));
        assert_eq!(
            said.contains("warning[pins]: pins:6: the comment on v2.add_zero"),
            is_stale,
            "{said}"
        );
        assert_eq!(said.contains("[pins]"), is_stale, "{said}");
    }
}
