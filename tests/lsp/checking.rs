//! Diagnostics, goals and formatting.

use serde_json::json;

use crate::{Desk, NAT, applied, each, position, under};

#[test]
fn diagnostics_follow_the_text_in_utf16() {
    let mut desk = Desk::new(&[]);
    let before = "val a : {} = {}\r\nval b : ∀a, a ⇒ {} = fun x { print \"😀𝔸\"; ";
    let found = desk.write(&format!("{before}oops }}"));
    assert_eq!(under(&desk.text, &found[0]["range"]), "oops");
    let range = json!({"start": position(before), "end": position(&format!("{before}oops"))});
    let version = desk.editor.edit(&desk.uri, range, "a");
    assert!(desk.editor.diagnostics(&desk.uri, Some(version)).is_empty());
}

#[test]
fn a_syntax_error_hides_no_other() {
    let found = Desk::new(&[]).write("val a : {} = (\nval b : {} = true\nval c : {} = {- -}");
    assert_eq!(each(&found, "code"), ["syntax", "type", "hole"]);
    assert_eq!([&found[1]["severity"], &found[2]["severity"]], [1, 2]);
}

#[test]
fn a_project_is_checked_whole_from_unsaved_text() {
    let user = "include main\nval b : bool = a";
    let mut desk =
        Desk::new(&[("pml.toml", ""), ("main.pml", "val a : bool = true"), ("user.pml", user)]);
    assert_eq!(desk.write("val a : {} = {}"), json!([]));
    let uri = desk.uri_of("user.pml");
    assert_eq!(under(user, &desk.editor.diagnostics(&uri, None)[0]["range"]), "a");
    desk.editor.notify("textDocument/didClose", json!({"textDocument": {"uri": desk.uri}}));
    assert!(desk.editor.diagnostics(&uri, None).is_empty());

    std::fs::write(desk.folder.path().join("user.pml"), "val").unwrap();
    desk.editor.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    assert_eq!(desk.editor.diagnostics(&uri, None)[0]["code"], "syntax");
}

#[test]
fn texts_in_no_file_and_bad_projects_get_diagnostics() {
    let mut desk = Desk::new(&[("pml.toml", "edition = 1999")]);
    assert_eq!(each(&desk.write(""), "code"), ["project"]);
    let version = desk.editor.open("untitled:1", "include lib.nat\nval a : nat = {}");
    assert_eq!(desk.editor.diagnostics("untitled:1", Some(version))[0]["code"], "type");
}

#[test]
fn the_goal_is_in_hovers_and_has_a_request() {
    let mut desk = Desk::new(&[]);
    let proof = "val p : ∀n∈nat, add n Z ≡ n = fun x { case x { Z → {} | S[y] → §{- -} } }";
    let hover = desk.ask("hover", &format!("{NAT}{proof}"));
    assert_eq!(
        hover["contents"]["value"],
        "x : nat\ny : nat\nx ≡ S[y]\n⊢ add x Z ≡ x\n// which evaluates to\n⊢ S[add y Z] ≡ S[y]"
    );
    let goal = desk.request("pml/goal", json!({}))["result"].take();
    assert_eq!(goal["goal"], "add x Z ≡ x");
    assert_eq!(
        [&goal["variables"], &goal["known"]],
        [&json!(["x : nat", "y : nat"]), &json!(["x ≡ S[y]"])]
    );
    assert_eq!(under(&desk.text, &goal["range"]), "{- -}");
}

#[test]
fn a_goal_is_evaluated_with_what_is_known() {
    let mut desk = Desk::new(&[]);
    let mut wrong: Vec<String> = Vec::new();
    for (statement, body, expected) in [
        ("add n Z ≡ n", "§{- -} }", None),
        ("add S[n] Z ≡ add Z n", "§{} }", Some("S[add n Z] ≡ n")),
        ("add n Z ≡ n", "case n { S[k] → §", Some("S[add k Z] ≡ S[k]")),
        ("add Z n ≠ Z ⇒ (add Z Z ≡ n) × nat", "§{- -} }", Some("n ≠ Z ⇒ Z ≡ n × nat")),
        ("add S[Z] (add n n) ≡ n", "§{- -} }", Some("S[add n n] ≡ n")),
        ("nat", "§{- -} }", None),
    ] {
        desk.type_in(&format!("{NAT}val p : ∀n∈nat, {statement} = fun n {{ {body}"));
        let goal = desk.request("pml/goal", json!({}))["result"].take();
        if !goal["goal"].is_string() || goal["evaluated"].as_str() != expected {
            wrong.push(format!("{statement}: {goal}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn formatting_leaves_a_syntax_error_alone() {
    let mut desk = Desk::new(&[]);
    let edits = desk.ask("formatting", "val  a:{}={} // é");
    assert_eq!(applied(&desk.text, &edits), "val a : {} = {} // é\n");
    assert_eq!(desk.ask("formatting", "val a : {} = {}\n"), json!([]));
    assert_eq!(desk.ask("formatting", "val  a : {} = ("), json!(null));
}

#[test]
fn formatting_keeps_line_ends_and_a_byte_order_mark() {
    let mut desk = Desk::new(&[]);
    for (mark, end) in [("", "\r\n"), ("\u{FEFF}", "\r\n"), ("\u{FEFF}", "\n")] {
        let edits = desk.ask("formatting", &format!("{mark}val  a:{{}}={{}}{end}def b={{}}{end}"));
        assert_eq!(
            applied(&desk.text, &edits),
            format!("{mark}val a : {{}} = {{}}{end}def b = {{}}{end}")
        );
    }
    assert_eq!(
        desk.ask("formatting", "def  a={}\rdef b={}")[0]["newText"],
        "def a = {}\rdef b = {}\r"
    );
}

#[test]
fn a_key_that_has_no_effect_is_shown_in_its_manifest() {
    let mut desk = Desk::new(&[("pml.toml", "\n[dependencies]")]);
    desk.write("");
    let found = desk.editor.diagnostics(&desk.uri_of("pml.toml"), None);
    assert_eq!(
        (&found[0]["code"], &found[0]["range"]["start"]["line"]),
        (&json!("project"), &json!(1))
    );
}
