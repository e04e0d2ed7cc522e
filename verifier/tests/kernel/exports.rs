//! Each accepted case of `rules.txt` is exported to the real `kocheck` and `coqc`.
//! `.ci/run` runs the ignored test.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use pml_certificate::{Certificate, Purity};
use pml_verifier::export::{Host, export};
use pml_verifier::{Limits, verify};

use crate::assembler::{Assembler, Tree, parse};
use crate::rules::cases;

/// Steps that rest on the last fact of a case. An export leaves out what nothing rests on, but
/// keeps every step that obtains a variable.
fn using(fact: &str) -> String {
    let Tree::List(parts) = &parse(fact)[0] else { return "Absurd @ (In u U); Result @".into() };
    let text = |position: usize| parts[position].to_string();
    match text(0).as_str() {
        "In" => "Result @".into(),
        "Equal" | "Differ" => "Record [] U; RestrictIntro @ @last; Result @".into(),
        "Subtype" => format!("Hole (In u {}); Subsume @ @last; Result @", text(1)),
        "Typing" => format!(
            "Goal (fun x {}) tot (Arrow {} U {}); Intro; Close @last; Result @",
            text(1),
            text(2),
            text(3)
        ),
        "Accepts" => format!(
            "t = Hole (Typing u cls {}); r = Restore @last @t U; Goal (fun x (Restore {} u)) tot (Arrow cls U U); Intro; Close @r; Result @",
            text(2),
            text(1)
        ),
        "branch" => format!(
            "Hole (In {} (sum {} U)); last = Cases @ [@last] {}; {}",
            text(2),
            text(1),
            text(3),
            using(&text(3))
        ),
        other => panic!("{other}"),
    }
}

/// An item for each case.
fn accepted_cases() -> Certificate {
    let mut assembler = Assembler::with_constants_under_holes();
    for (proof, fact) in cases().into_iter().filter(|case| !case.1.starts_with('!')) {
        let (before, last) = proof.rsplit_once(';').unwrap_or(("", &proof));
        let proof = format!("{before}; last = {last}; {}; Hole (Typing u m U)", using(&fact));
        assembler.value("U", "u", Purity::Pure, &proof);
    }
    assembler.certificate()
}

#[test]
fn the_export_of_the_cases_uses_every_rule_of_the_theory() {
    let certificate = accepted_cases();
    let verified = verify(&certificate, Limits::default(), 1).unwrap();
    let files = export(&verified, Host::Coq).unwrap().files;
    let words = |text: &str| -> BTreeSet<String> {
        text.split(|it: char| !it.is_alphabetic()).map(str::to_owned).collect()
    };
    let used = words(&files[1].1);
    let is_rule = |line: &&str| !line.ends_with("Claim.") && !line.ends_with(": Value.");
    let name = |line: &'_ str| Some(line.strip_prefix("Parameter ")?.split(' ').next()?.to_owned());
    let rules = files[0].1.lines().filter(is_rule).filter_map(name);
    let unused: Vec<String> = rules.filter(|rule| !used.contains(rule)).collect();
    assert_eq!(unused, ["Unchecked"], "nothing rests on a partial typing");
    assert!(used.contains("AssumedUnsafe"));
}

#[test]
#[ignore = "needs kocheck and coqc"]
fn both_hosts_accept_the_cases() {
    let certificate = accepted_cases();
    let verified = verify(&certificate, Limits::default(), 1).unwrap();
    for host in [Host::Dedukti, Host::Coq] {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("cases-{host:?}"));
        fs::create_dir_all(&folder).unwrap();
        for (name, text) in export(&verified, host).unwrap().files {
            fs::write(folder.join(name), text).unwrap();
        }
        let done = Command::new("sh").arg(folder.join("check.sh")).output().unwrap();
        let said = String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned();
        assert_eq!((done.status.success(), said), (true, String::new()));
    }
}
