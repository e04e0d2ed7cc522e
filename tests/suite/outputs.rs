//! What pml writes: no file of the user's is lost, and no text of theirs commands a terminal.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use serde_json::Value;

use crate::harness::{Folder, project};

fn certified() -> Folder {
    let folder = Folder::with("a.pml", "val it : {} = {}");
    folder.pml(0, &["certify", "a.pml"]);
    folder
}

fn mode(folder: &Folder, name: &str) -> u32 {
    fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777
}

#[test]
fn only_an_empty_file_or_a_result_of_the_same_kind_is_replaced() {
    let folder = certified();
    let [certificate, pins] =
        ["pmlc", "pins"].map(|it| fs::read(project(&format!("tests/fixtures/v1.{it}"))).unwrap());
    for (command, own, other) in
        [(["certify", "a.pml"], &certificate, &pins), (["pins", "a.pmlc"], &pins, &certificate)]
    {
        let arguments = [&command[..], &["-o", "out"]].concat();
        for precious in [other, &b"val mine : {} = {}".to_vec()] {
            folder.write("out", precious);
            assert!(folder.pml(2, &arguments).stderr.contains("--force"));
            assert_eq!(&folder.read("out"), precious);
        }
        folder.pml(0, &[&arguments[..], &["--force"]].concat());
        let expected = folder.read("out");
        for replaceable in [own, &Vec::new()] {
            folder.write("out", replaceable);
            folder.pml(0, &arguments);
            assert_eq!(folder.read("out"), expected);
        }
    }
    folder.pml(2, &["certify", "a.pml", "-o", "./a.pml", "--force"]);
}

#[test]
fn an_export_replaces_an_export_and_nothing_else() {
    let folder = certified();
    folder.write("b.pml", "include a\nval more : {} = it");
    folder.pml(0, &["certify", "b.pml"]);
    for (host, names) in [
        ("coq", &["_CoqProject", "Theory.v", "check.sh", "M_a.v"][..]),
        ("dedukti", &["pml.dk", "a.dk"]),
    ] {
        for name in names {
            let out = format!("{host}/{name}.d");
            let export = |status: i32, more: &[&str]| {
                folder.pml(status, &[&["export", "--to", host, "-o", &out], more].concat())
            };
            folder.write(&format!("{out}/{name}"), "mine\n");
            assert!(export(2, &["a.pmlc"]).stderr.contains(name));
            assert_eq!(fs::read_dir(folder.path(&out)).unwrap().count(), 1);
            export(0, &["a.pmlc", "--force"]);
            export(0, &["b.pmlc"]);
            assert_eq!(mode(&folder, &format!("{out}/check.sh")) & 0o100, 0o100);
        }
    }
    let extended = [folder.read("coq/M_a.v.d/_CoqProject"), b"Mine.v\n".into()].concat();
    folder.write("coq/M_a.v.d/_CoqProject", extended);
    folder.pml(2, &["export", "a.pmlc", "--to", "coq", "-o", "coq/M_a.v.d"]);
}

#[test]
fn replacing_keeps_modes_and_links_and_makes_folders() {
    let folder = certified();
    symlink("made/here/real.pmlc", folder.path("link.pmlc")).unwrap();
    folder.pml(0, &["certify", "a.pml", "-o", "link.pmlc"]);
    let set_mode = |mode| {
        fs::set_permissions(folder.path("link.pmlc"), Permissions::from_mode(mode)).unwrap();
    };
    set_mode(0o640);
    folder.write("a.pml", "val other : {} = {}");
    folder.pml(0, &["certify", "a.pml", "-o", "link.pmlc"]);
    assert!(folder.path("link.pmlc").is_symlink());
    assert_eq!(mode(&folder, "made/here/real.pmlc"), 0o640);
    assert_ne!(folder.read("made/here/real.pmlc"), folder.read("a.pmlc"));
    set_mode(0o444);
    let refused = folder.pml(2, &["certify", "a.pml", "-o", "link.pmlc", "--force"]);
    assert!(refused.stderr.contains("read-only"));
    assert!(folder.pml(2, &["certify", "a.pml", "-o", "new/"]).stderr.contains("names a folder"));
}

#[test]
fn a_failure_or_an_interrupt_leaves_the_old_certificate_and_no_other_file() {
    let folder = certified();
    let before = folder.read("a.pmlc");
    folder.write("a.pml", "val no : {} = true");
    folder.pml(1, &["certify", "a.pml"]);
    // A limit on the size of files stands in for a full disk, and its signal for an interrupt.
    folder.write("a.pml", "include lib.nat");
    for (trap, status) in [("trap '' XFSZ", Some(2)), (":", None)] {
        let limited =
            "ulimit -c 0; ulimit -f 1; PML_CACHE_DIR=/dev/null/none exec pml certify a.pml";
        assert_eq!(folder.shell(&format!("{trap}; {limited}")).status.code(), status);
    }
    assert_eq!(folder.read("a.pmlc"), before);
    assert_eq!(folder.shell("ls -A").stdout, b"a.pml\na.pmlc\ncache\n");
}

#[test]
fn a_type_is_printed_whole() {
    let text = "check {} ⊂ {}\nval it : print \"a  // \\\"b\" // a comment\n  ≡ print \"a  // \\\"b\" = {}";
    let printed = Folder::with("a.pml", text).pml(0, &["a.pml"]).stdout;
    assert_eq!(printed, "val it : print \"a  // \\\"b\" ≡ print \"a  // \\\"b\"\n");
}

#[test]
fn no_text_of_the_users_commands_the_terminal() {
    const ACTIVE: &str = "\u{1b}]0;x\u{7}\u{9b}2J\u{202E}";
    let (good, bad) = (format!("g{ACTIVE}.pml"), format!("b{ACTIVE}\nerror.pml"));
    let printing = format!("print \"{ACTIVE}\"");
    let folder = Folder::with(&good, format!("val it : {printing} ≡ {printing} = {{}}"));
    folder.write(
        &bad,
        format!("include no // {ACTIVE}\nval no : {printing} ≡ {{}} = {{}}\n{ACTIVE}"),
    );
    folder.write("pins", format!("pml-pins 1\n{} proved {ACTIVE}", "0".repeat(64)));
    let (certificate, option) = (good.replace(".pml", ".pmlc"), format!("--{ACTIVE}"));
    let cases: [(i32, &[&str]); 12] = [
        (0, &[&good]),
        (0, &["certify", &good]),
        (1, &["check", &bad, "-I", ACTIVE]),
        (1, &["check", &bad, "--always-colors"]),
        (1, &["check", &bad, "--json"]),
        (2, &["check", ACTIVE]),
        (2, &["check", &option]),
        (2, &[ACTIVE]),
        (1, &["verify", &certificate, "--pins", "pins"]),
        (0, &["pins", &certificate]),
        (0, &["show", &certificate, "--proof"]),
        (0, &["export", &certificate, "--to", "coq", "-o", &option[1..].replace('-', "o")]),
    ];
    for (status, arguments) in cases {
        let output = folder.pml(status, arguments);
        let said = (output.stdout + &output.stderr).replace("\u{1b}[", "");
        assert!(!said.contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202E}']), "{said:?}");
        assert!(!said.contains("\nerror.pml"), "{said:?}");
    }
    let report: Value =
        serde_json::from_str(&folder.pml(0, &["check", &good, "--json"]).stdout).unwrap();
    assert_eq!(report["modules"][0]["name"], format!("g{ACTIVE}"));
}

#[test]
fn a_file_of_the_wrong_kind_is_named_for_what_it_is() {
    let folder = certified();
    folder.pml(0, &["pins", "a.pmlc", "-o", "a.pins"]);
    folder.write("text", folder.read("a.pml"));
    assert!(folder.pml(1, &["check", "a.pmlc"]).stderr.contains("this is a certificate"));
    assert!(folder.pml(1, &["verify", "text"]).stderr.contains("it is a source file"));
    assert!(folder.pml(1, &["show", "a.pins"]).stderr.contains("it is a pins file"));
}

#[test]
fn an_export_replaces_no_file_that_was_edited() {
    let folder = certified();
    folder.write("b.pml", "include a\nval more : {} = it");
    folder.pml(0, &["certify", "b.pml"]);
    for (host, name) in [("coq", "M_a.v"), ("coq", "Theory.v"), ("dedukti", "pml.dk")] {
        let (out, file) = (format!("{name}.d"), format!("{name}.d/{name}"));
        let export = |status: i32, more: &[&str]| {
            folder.pml(status, &[&["export", "--to", host, "-o", &out], more].concat()).stderr
        };
        let listing = || folder.shell(&format!("cd {out} && ls -A && cat .pml-export *")).stdout;
        export(0, &["a.pmlc"]);
        let text = String::from_utf8(folder.read(&file)).unwrap();
        folder.write(&file, text.replace('\n', "\r\n"));
        assert_eq!(export(0, &["a.pmlc"]), "");
        folder.write(&file, format!("{text}mine\n"));
        let before = listing();
        assert!(export(2, &["b.pmlc"]).contains(&format!("{file} has been edited")));
        assert_eq!(listing(), before);

        // Earlier releases kept no record.
        fs::remove_file(folder.path(&format!("{out}/.pml-export"))).unwrap();
        assert!(export(0, &["a.pmlc"]).contains(&format!("is kept as {file}.~1~")));
        assert!(folder.read(&format!("{file}.~1~")).ends_with(b"mine\n"));
        folder.write(&file, format!("{text}mine\n"));
        export(0, &["a.pmlc", "--force"]);
        assert_eq!(folder.read(&file), text.as_bytes());
    }
}

#[test]
fn new_and_export_write_all_their_files_or_none() {
    let folder = certified();
    folder.write(
        "b.pml",
        format!("include a\n{}", "val more : ∀a, a ⇒ a = fun x { x }\n".repeat(2_000)),
    );
    folder.pml(0, &["certify", "b.pml"]);
    folder.pml(0, &["export", "a.pmlc", "--to", "coq", "-o", "old"]);
    let listing = || folder.shell("find . -path ./cache -prune -o -print | sort; cat old/*").stdout;
    let before = listing();
    // Each limit lets the first files through, in blocks of 512 bytes.
    for (blocks, command) in [
        (1, "new deep/p"),
        (128, "export b.pmlc --to coq -o deep/q"),
        (128, "export b.pmlc --to coq -o old"),
    ] {
        let done = folder.shell(&format!("trap '' XFSZ; ulimit -f {blocks}; pml {command}"));
        assert!(done.stderr.starts_with(b"error[io]: cannot write"), "{done:?}");
        assert_eq!(listing(), before, "{command}");
    }
}

#[test]
fn no_result_takes_the_place_of_a_manifest() {
    let folder = certified();
    folder.write("pml.toml", "");
    symlink("pml.toml", folder.path("link")).unwrap();
    for out in ["pml.toml", "link", "new/pml.toml", "new/PML.toml/x"] {
        for command in [
            &["certify", "a.pml", "-o"][..],
            &["certify", "a.pml", "--depfile"],
            &["pins", "a.pmlc", "-o"],
            &["export", "a.pmlc", "--to", "coq", "-o"],
        ] {
            let refused = folder.pml(2, &[command, &[out, "--force"]].concat()).stderr;
            let is_no_folder = command[0] == "export" && out == "link";
            assert!(is_no_folder || refused.contains("the place of a pml.toml"), "{refused}");
        }
    }
    assert!(folder.read("pml.toml").is_empty() && !folder.path("new").exists());
}

#[test]
fn the_workflow_of_a_new_project_takes_this_pml_and_may_only_read() {
    let folder = Folder::new();
    folder.pml(0, &["new", "p"]);
    let workflow = String::from_utf8(folder.read("p/.github/workflows/proofs.yml")).unwrap();
    let version = format!("--version {} ", env!("CARGO_PKG_VERSION"));
    let source = workflow.split_once(&version).unwrap().1;
    assert!(source.starts_with("--rev ") || source.starts_with("--tag v"), "{workflow}");
    assert!(workflow.contains("\npermissions:\n  contents: read\n"), "{workflow}");
}

#[test]
fn a_summary_never_says_no_hole_beside_a_warning_of_one() {
    let folder = Folder::with("a.pml", "def unused : τ = {- -}\nval it : {} = {}");
    for command in ["check", "certify"] {
        let said = folder.pml(0, &[command, "a.pml"]);
        assert!(said.stderr.contains("warning[hole]"), "{said:?}");
        assert!(said.stdout.contains("with holes that none of them rests on"), "{said:?}");
    }
}
