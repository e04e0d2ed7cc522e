//! Projects: their roots, the names and editions of their modules, and folders as arguments.

use std::os::unix::fs::symlink;

use serde_json::Value;

use crate::harness::Folder;

fn project() -> Folder {
    let folder = Folder::with("p/pml.toml", "");
    folder.write("p/main.pml", "include a.b\ninclude vendor.far\nval top : {} = nested");
    folder.write("p/a/b.pml", "include base\nval nested : {} = low");
    folder.write("p/base.pml", "val low : {} = {}");
    folder.write("outside/far.pml", "include base\nval far : {} = low");
    symlink("../outside", folder.path("p/vendor")).unwrap();
    folder
}

/// The names of the modules, in alphabetical order.
fn modules(folder: &Folder, from: &str, files: &[&str]) -> String {
    let report = folder.pml_in(from, 0, &[&["check", "--json"], files].concat()).stdout;
    let report: Value = serde_json::from_str(&report).unwrap();
    let modules = report["modules"].as_array().unwrap().iter();
    let mut names: Vec<&str> = modules.map(|it| it["name"].as_str().unwrap()).collect();
    names.sort_unstable();
    names.join(" ")
}

#[test]
fn names_depend_on_neither_the_directory_nor_the_order_nor_a_link() {
    let folder = project();
    symlink("p", folder.path("alias")).unwrap();
    symlink("p/main.pml", folder.path("shortcut.pml")).unwrap();
    symlink("a/b.pml", folder.path("p/twin.pml")).unwrap();
    symlink("..", folder.path("p/a/up")).unwrap();
    folder.write("p/a/base.pml", "val low : {} = true");
    let cases: [(&str, &[&str]); 6] = [
        ("p", &["a/b.pml", "main.pml"]),
        ("p", &["main.pml", "a/b.pml"]),
        ("p", &["twin.pml", "vendor/far.pml", "main.pml"]),
        ("p/a", &["b.pml", "../main.pml"]),
        ("", &["alias/vendor/far.pml", "alias/main.pml"]),
        ("", &["shortcut.pml"]),
    ];
    for (from, files) in cases {
        assert_eq!(modules(&folder, from, files), "a.b base main vendor.far", "{files:?}");
    }
    assert_eq!(modules(&folder, "p/a", &["b.pml"]), "a.b base");
    folder.write("p/a/base.pml", "");
    folder.write("p/a.b.pml", "");
    folder.write("p/.hidden/no.pml", "val no : {} = true");
    for (from, files) in [("p/a", &[][..]), ("p", &["."]), ("", &["alias"])] {
        assert_eq!(modules(&folder, from, files), "/a.b.pml a.b a.base base main vendor.far");
    }
}

#[test]
fn a_project_has_one_certificate_from_anywhere() {
    let folder = project();
    folder.pml_in("p/a", 0, &["certify"]);
    folder.pml(0, &["certify", "p", "-o", "other.pmlc"]);
    assert_eq!(folder.read("p/proofs.pmlc"), folder.read("other.pmlc"));
}

#[test]
fn outside_a_project_a_file_is_named_by_its_stem() {
    let folder = Folder::with("a/b.pml", "");
    assert_eq!(modules(&folder, "", &["a/b.pml"]), "b");
    assert!(folder.pml(2, &["check"]).stderr.contains("no pml.toml here or above"));
    folder.write("empty/notes.txt", "");
    assert!(folder.pml(2, &["check", "empty"]).stderr.contains("no .pml file"));
}

#[test]
fn includes_start_at_the_root() {
    let folder = project();
    folder.write("p/a/c.pml", "include b");
    assert!(folder.pml_in("p/a", 1, &["check", "c.pml"]).stderr.contains("did you mean `a.b`?"));
}

#[test]
fn the_edition_is_the_files_then_the_projects_then_the_options() {
    let is_2017 = |first: &str, manifest: &str, option: &str| {
        let folder = Folder::with("p/a/main.pml", format!("{first}\ninclude lib.bool"));
        folder.write("pml.toml", "edition = 2021");
        folder.write("p/pml.toml", manifest);
        let done = folder.command(&["check", "p", "--json", "--edition", option]).output();
        String::from_utf8(done.unwrap().stdout).unwrap().contains(r#""name": "lib.bool""#)
    };
    assert!(is_2017("", "", "2017"));
    assert!(!is_2017("", "", "2021"));
    assert!(is_2017("", "edition = 2017", "2021"));
    assert!(!is_2017("", "\u{FEFF}name = 'x'\r\nedition\u{A0}= \"2021\" # new\r\n", "2017"));
    assert!(!is_2017("edition 2021", "edition = 2017", "2017"));
    assert!(is_2017("edition 2017", "edition = 2021", "2021"));
}

#[test]
fn an_edition_is_never_passed_over() {
    let folder = Folder::with("main.pml", "");
    for (manifest, expected) in [
        ("edition = 2020", "pml.toml:1:11: the editions are 2017 and 2021"),
        ("\neditoin = 2021", "pml.toml:2:1: the edition is set by"),
        ("[package]\nedition = 2021", "pml.toml:2:1: the edition is set by"),
        ("edition 2021", "pml.toml:1:9: this is not TOML"),
        ("edition = 2017\nedition = 2021", "pml.toml:2:1: this is not TOML"),
    ] {
        folder.write("pml.toml", manifest);
        let errors = folder.pml(2, &["check"]).stderr;
        assert!(errors.starts_with("error[project]") && errors.contains(expected), "{errors}");
    }
}

#[test]
fn a_new_project_runs_and_its_job_notices_a_lost_theorem() {
    let folder = Folder::new();
    folder.pml(0, &["new", "deep/p"]);
    assert!(!folder.pml_in("deep/p", 0, &["run", "main.pml"]).stdout.is_empty());
    let job = || folder.shell("deep/p/ci.sh").status.code();
    assert_eq!(job(), Some(0));
    folder.write("deep/p/main.pml", "val other : {} = {}");
    assert_eq!(job(), Some(1));
    assert!(folder.pml(2, &["new", "deep/p"]).stderr.contains("exists already"));
    assert_eq!(folder.read("deep/p/main.pml"), b"val other : {} = {}");
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let folder = project();
    let piped = folder.shell(
        "cd p/a && echo 'include base val it : {} = low' | pml certify - | tee c | pml pins - \
         | pml verify c --pins - && echo 'val it : {} = print \"hi\"' | pml run -",
    );
    let said = String::from_utf8(piped.stdout).unwrap();
    assert!(said.contains("module stdin") && said.contains("2 pins held"), "{said}");
    assert!(said.ends_with("hi"));
    let errors = folder.shell("echo 'val no : {} = true' | pml -").stderr;
    assert!(String::from_utf8(errors).unwrap().contains("<stdin>:1:"));
    folder.pml(2, &["certify", "p", "-o", "-", "--json"]);
}

#[test]
fn a_key_that_has_no_effect_is_pointed_out() {
    let folder =
        Folder::with("pml.toml", "edition = 2021\n[tool.other]\nx = 1\n[dependencies]\ny = 1");
    ["a.pml", "b.pml"].iter().for_each(|name| folder.write(name, ""));
    let said = folder.pml(0, &["check", "-q"]).stderr;
    assert!(said.starts_with("warning[project]") && said.lines().count() == 1, "{said}");
    assert!(said.contains("pml.toml:4:2: `dependencies` has no effect"), "{said}");
    assert!(folder.pml(0, &["check", "--json"]).stdout.contains("`dependencies` has no effect"));
}
