//! The command line, includes, reports and failures of I/O.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::harness::{Folder, project};

const HELLO: &str = "val hello :   // a comment\n  {} = print \"hi\\n\"\n";
const HOLE: &str = "val one : bool = {- later -}\nval two : bool = one\nval fine : {} = {}\n";

#[test]
fn help_and_version_are_everywhere() {
    let folder = Folder::new();
    for command in
        "new check run certify verify pins show export compile link ninja clean completions"
            .split(' ')
    {
        assert!(folder.pml(0, &[command, "--help"]).stdout.contains("Usage:"));
        assert!(folder.pml(0, &[command, "--version"]).stdout.contains(env!("CARGO_PKG_VERSION")));
    }
    assert!(folder.pml(2, &[]).stderr.contains("Usage:"));
    assert!(folder.pml(2, &["certfy", "a.pml"]).stderr.contains("did you mean 'certify'"));
    assert!(folder.pml(2, &["frobnicate"]).stderr.contains("the commands are new, check,"));
    assert!(
        folder
            .pml(2, &["check", "absent.pml"])
            .stderr
            .starts_with("error[io]: cannot read absent.pml")
    );
    assert!(folder.pml(0, &["completions", "bash"]).stdout.contains("--allow-holes"));
}

#[test]
fn the_original_command_line() {
    let folder = Folder::with("a.pml", HELLO);
    assert_eq!(folder.pml(0, &["a.pml"]).stdout, "val hello : {}\nhi\n");
    let timed = folder.pml(0, &["--quiet", "--recompile", "--timed", "--always-colors", "a.pml"]);
    assert_eq!(timed.stdout, "hi\n");
    assert!(timed.stderr.contains(" ms  a.hello"));
    folder.write("b.pml", "val no : {} = true");
    assert!(folder.pml(1, &["--always-colors", "a.pml", "b.pml"]).stderr.contains('\u{1b}'));
    assert_eq!(folder.pml(1, &["a.pml", "b.pml"]).stdout, "");
}

#[test]
fn holes_have_their_own_status() {
    let folder = Folder::with("a.pml", HOLE);
    folder.pml(3, &["check", "a.pml"]);
    folder.pml(3, &["certify", "a.pml"]);
    assert!(
        folder
            .pml(3, &["verify", "a.pmlc"])
            .stdout
            .contains("val two : bool  // NOT PROVED: rests on a hole")
    );
    folder.pml(0, &["verify", "a.pmlc", "--allow-holes"]);
    assert!(folder.pml(0, &["run", "a.pml"]).stderr.contains("warning[hole]"));
    folder.pml(3, &["export", "a.pmlc", "--to", "coq", "-o", "out"]);
    assert!(!folder.path("out").exists());
    folder.write("a.pml", format!("{HOLE}val stuck : {{}} = if one {{ {{}} }}"));
    assert!(folder.pml(1, &["run", "a.pml"]).stderr.contains("error[runtime]"));
}

#[test]
fn includes_are_found_in_order_and_run_once() {
    let folder = Folder::with(
        "src/main.pml",
        "val a : {} = print \"1\"\ninclude one\ninclude two\ninclude lib.nat\nval z : {} = mine",
    );
    folder.write("src/one.pml", "include deep.three\nval b : {} = print \"3\"");
    folder.write("extra/one.pml", "val wrong : {} = true");
    folder.write("extra/two.pml", "include deep.three\nval c : {} = print \"4\"");
    folder.write("deep/three.pml", "val d : {} = print \"2\"");
    folder.write("lib/nat.pml", "val mine : {} = print \"5\"");
    assert_eq!(folder.pml(0, &["run", "src/main.pml", "-I", "extra"]).stdout, "12345");
    let missing = folder.pml(1, &["check", "src/main.pml"]).stderr;
    assert!(
        missing.starts_with("error[scope]: cannot find the module `two`")
            && missing.contains("src/main.pml:3:1")
    );
    folder.write("deep/three.pml", "include one");
    assert!(
        folder
            .pml(1, &["check", "src/main.pml", "-I", "extra"])
            .stderr
            .contains("one includes deep.three includes one")
    );
}

#[test]
fn json_has_items_holes_and_positions() {
    let folder = Folder::with("a.pml", HOLE);
    let report = |status: i32, arguments: &[&str]| {
        serde_json::from_str::<Value>(&folder.pml(status, arguments).stdout).unwrap()
    };
    let (certified, verified) =
        (report(3, &["certify", "--json", "a.pml"]), report(3, &["verify", "--json", "a.pmlc"]));
    assert_eq!((&certified["items"], &certified["root"]), (&verified["items"], &verified["root"]));
    assert_eq!(
        (&verified["status"], &verified["holes"]),
        (&json!("holes"), &json!(["a.one", "a.two"]))
    );
    assert_eq!(verified["items"][2]["statement"], "val fine : {}");
    assert_eq!(verified["items"][2]["digest"].as_str().unwrap().len(), 64);
    assert_eq!(certified["diagnostics"][0]["start"], json!({"line": 1, "column": 18}));
    folder.write("a.pml", "val é : {} = {}");
    assert_eq!(report(1, &["check", "--json", "a.pml"])["diagnostics"][0]["kind"], "syntax");
    assert_eq!(report(1, &["verify", "--json", "a.pml"])["diagnostics"][0]["kind"], "certificate");
    assert_eq!(report(2, &["check", "--json", "b.pml"])["status"], "error");
}

#[test]
fn each_limit_is_named_with_its_flag() {
    let swap = "fun n m { case n { Zero → m | S[k] → swap m k } }";
    let text = format!("type rec nat = [Zero; S of nat]\nval rec swap : nat ⇒ nat ⇒ nat = {swap}");
    let folder = Folder::with("a.pml", text);
    folder.pml(0, &["certify", "a.pml"]);
    for flag in [
        "--max-file-size",
        "--max-nesting",
        "--max-table",
        "--max-expressions",
        "--max-closure",
        "--max-work",
    ] {
        for arguments in [["verify", "a.pmlc", flag, "1"], ["certify", "a.pml", flag, "1"]] {
            let errors = folder.pml(2, &arguments).stderr;
            assert!(errors.contains("error[limit]") && errors.contains(flag), "{errors}");
        }
    }
    let errors = folder.pml(2, &["check", "a.pml", "--max-closure", "1"]).stderr;
    assert!(errors.contains("a.pml:2:1") && errors.contains("val rec swap"), "{errors}");
    let errors = folder.pml(2, &["verify", "a.pmlc", "--max-closure", "1"]).stderr;
    assert!(errors.contains("a.swap, line 2"), "{errors}");
}

#[test]
fn help_lists_only_the_flags_that_a_command_uses_and_all_are_accepted() {
    let folder = Folder::with("a.pml", HELLO);
    let lists = |command: &str, flag: &str| folder.pml(0, &[command, "-h"]).stdout.contains(flag);
    assert!(lists("certify", "--fuel") && lists("verify", "--max-work") && lists("run", "-I"));
    assert!(
        !lists("verify", "--fuel") && !lists("run", "--allow-holes") && !lists("clean", "--max")
    );
    assert!(!folder.pml(0, &["help", "show"]).stdout.contains("--recompile"));
    folder.pml(0, &["--quiet", "certify", "a.pml"]);
    folder.pml(0, &["verify", "a.pmlc", "--fuel", "1", "--recompile", "-I", "x"]);
}

#[test]
fn wrong_usage_is_reported_in_json_too() {
    for arguments in [&["verify", "--json"][..], &["check", "--json", "--jbos"], &["--json"]] {
        let report: Value = serde_json::from_str(&Folder::new().pml(2, arguments).stdout).unwrap();
        assert_eq!(
            (&report["exit"], &report["diagnostics"][0]["kind"]),
            (&json!(2), &json!("usage"))
        );
    }
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let folder = Folder::with("a.pml", HELLO);
    folder.write("bad.pml", "val no : {} = true");
    let cases: [(i32, &[&str]); 5] = [
        (0, &["certify", "a.pml"]),
        (0, &["a.pml"]),
        (0, &["show", "a.pmlc"]),
        (0, &["--help"]),
        (1, &["check", "bad.pml"]),
    ];
    for (status, arguments) in cases {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(arguments);
        let done = command
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .stdin(Stdio::null())
            .status()
            .unwrap();
        assert_eq!(done.code(), Some(status), "{arguments:?}");
    }
}

#[test]
fn the_certificate_and_pins_of_format_1_still_open() {
    let [certificate, pins] = ["tests/fixtures/v1.pmlc", "tests/fixtures/v1.pins"].map(project);
    let output = Folder::new()
        .pml(3, &["verify", certificate.to_str().unwrap(), "--pins", pins.to_str().unwrap()]);
    assert!(output.stdout.contains("pins held"));
}

#[test]
fn the_verifier_depends_on_neither_the_checker_nor_logos() {
    let arguments = [
        "tree",
        "--offline",
        "--package",
        "pml-verifier",
        "--edges",
        "normal,build",
        "--prefix",
        "none",
    ];
    let tree =
        String::from_utf8(Command::new(env!("CARGO")).args(arguments).output().unwrap().stdout)
            .unwrap();
    assert!(
        tree.contains("blake3") && !tree.contains("pml-checker") && !tree.contains("logos"),
        "{tree}"
    );
}
