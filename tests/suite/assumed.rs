//! Items that take a fact on trust, in reports and in pins.

use pml_certificate::{Assumption, Certificate, SealedModule, Step};
use serde_json::{Value, json};

use crate::harness::{Folder, project};

const TEXT: &str = "val one : bool = {- -}\nval two : bool = one\nval fine : {} = {}";

/// Writes `a.pmlc`, in which the hole of `TEXT` is an assumption.
fn assuming(folder: &Folder, reason: Assumption) {
    folder.write("a.pml", TEXT);
    folder.pml(3, &["certify", "a.pml"]);
    let mut module =
        Certificate::decode(&folder.read("a.pmlc")).unwrap().modules[0].module().clone();
    for step in &mut module.items[0].proof {
        if let Step::Hole { goal } = *step {
            *step = Step::Assume { goal, reason };
        }
    }
    folder.write("a.pmlc", SealedModule::seal(module).encode_alone());
}

#[test]
fn an_assumption_taints_its_users_under_its_own_word() {
    let folder = Folder::new();
    for reason in [Assumption::Unsafe, Assumption::Delim, Assumption::Partial] {
        assuming(&folder, reason);
        let (word, said) = (reason.word(), folder.pml(3, &["verify", "a.pmlc"]));
        assert!(said.stdout.contains(&format!("no hole, 2 assumed ({word})")), "{}", said.stdout);
        assert_eq!(said.stdout.matches("// NOT PROVED").count(), 2);
        assert!(said.stderr.starts_with("warning[assumed]: a.one") && said.stderr.contains(word));
        let report = folder.pml(0, &["verify", "a.pmlc", "--json", "--allow-holes"]).stdout;
        let report: Value = serde_json::from_str(&report).unwrap();
        assert_eq!([&report["status"], &report["holes"]], [&json!("assumed"), &json!([])]);
        assert_eq!(report["assumed"], json!(["a.one", "a.two"]));
        let user = &report["items"][1];
        assert_eq!([&user["assumes"], &user["rests_on"]], [&json!([]), &json!([word])]);
        folder.pml(3, &["show", "a.pmlc", "two"]);
        folder.pml(0, &["show", "a.pmlc", "fine"]);
        folder.pml(3, &["export", "a.pmlc", "--to", "coq", "-o", "out"]);
    }
}

#[test]
fn a_pin_allows_only_what_it_names() {
    let folder = Folder::new();
    let fixture = project("tests/fixtures/v2-assumed.pins");
    let verify = |status: i32, pins: &str| {
        folder.pml(status, &["verify", "a.pmlc", "--allow-holes", "--pins", pins]).stderr
    };
    assuming(&folder, Assumption::Unsafe);
    folder.pml(3, &["pins", "a.pmlc", "-o", "pins"]);
    let pins = String::from_utf8(folder.read("pins")).unwrap();
    assert!(pins.contains("\nunsafe val two : bool\n"), "{pins}");
    verify(0, fixture.to_str().unwrap());
    for (state, status) in
        [("proved", 1), ("hole", 1), ("delim", 1), ("hole+unsafe", 0), ("any", 2)]
    {
        folder.write("pins", pins.replace("unsafe val two", &format!("{state} val two")));
        assert_eq!(verify(status, "pins").contains("a.two rests on `unsafe`"), status == 1);
    }
    let older = std::fs::read_to_string(fixture).unwrap();
    folder.write("pins", older.replace("pml-pins 2", "pml-pins 1"));
    assert!(verify(2, "pins").contains("expected a digest, `proved` or `hole`"));
}
