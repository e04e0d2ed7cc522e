//! `pml-verify`, on the fixture of format 1, from an empty folder.

use std::process::Command;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/fixtures");

fn run(status: i32, arguments: &[&str]) -> String {
    let arguments = arguments.iter().map(|it| it.replace('@', FIXTURES));
    let mut command = Command::new(env!("CARGO_BIN_EXE_pml-verify"));
    let done = command.args(arguments).current_dir(env!("CARGO_TARGET_TMPDIR")).output().unwrap();
    let said = String::from_utf8([done.stdout, done.stderr].concat()).unwrap();
    assert_eq!(done.status.code(), Some(status), "{said}");
    said
}

#[test]
fn it_verifies_pins_and_exports() {
    assert!(
        run(0, &["@/v1.pmlc", "--pins", "@/v1.pins", "--allow-holes"]).contains("pins held\nroot ")
    );
    assert!(run(3, &["@/v1.pmlc", "--json"]).contains("\"status\": \"holes\""));
    assert!(
        run(0, &["@/v1.pmlc", "--export", "dedukti", "-o", "out", "--allow-holes"])
            .contains("check.sh")
    );
    assert!(run(1, &["@/v1.pins"]).contains("not a pml certificate"));
    assert!(run(2, &["@/v1.pmlc", "--max-work", "10"]).contains("error[limit]"));
}

#[test]
fn it_helps() {
    assert!(run(0, &["--help"]).contains("Usage:"));
    assert!(run(0, &["--version"]).contains(env!("CARGO_PKG_VERSION")));
    assert!(run(2, &["--pin", "--json"]).contains("\"kind\": \"usage\""));
    assert!(run(2, &["--pin", "x"]).contains("--pins FILE"));
    assert!(run(2, &["a.pmlc", "--export", "lean", "-o", "out"]).contains("`dedukti` and `coq`"));
}
