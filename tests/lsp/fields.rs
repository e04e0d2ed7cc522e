//! The fields of records.

use serde_json::json;

use crate::names::renamed;
use crate::{Desk, applied, each, under};

const BOX: &str = "edition 2021\ntype box = {width : bool; height : (bool ⇒ bool)}\ntype crate⟨a⟩ = {inner : a; label : {}}\n";

#[test]
fn fields_complete_after_a_dot() {
    let mut desk = Desk::new(&[]);
    for (body, expected) in [
        ("r.§ }", &["height", "width"][..]),
        ("r.§", &["height", "width"]),
        ("r.w§ }", &["width"]),
        ("let x = r.§\n  x }", &["height", "width"]),
        ("case r.width { true → r.§\n false → true } }", &["height", "width"]),
        ("(r : {width : bool; ⋯}).§ }", &["width"]),
        ("let c : crate⟨box⟩ = {inner = r; label = {}}; c.§", &["inner", "label"]),
        ("let c : crate⟨box⟩ = {inner = r; label = {}}; c.inner.§", &["height", "width"]),
        ("let p = (r, r); r.height p.§", &["1", "2"]),
        ("let x : bool = {}; r.§", &["height", "width"]),
        ("nowhere.§", &["height", "inner", "label", "width"]),
        ("{wi§", &["width"]),
    ] {
        let text = format!("{BOX}val f : box ⇒ bool = fun r {{ {body}");
        let mut labels = each(&desk.ask("completion", &text)["items"], "label");
        labels.sort();
        assert_eq!(labels, expected, "{body}");
    }
    desk.write(&format!("{BOX}def f = λx.§"));
    let typed = json!({"context": {"triggerKind": 2, "triggerCharacter": "."}});
    assert_eq!(desk.request("textDocument/completion", typed)["result"]["items"], json!([]));
}

#[test]
fn a_field_has_a_type_and_a_definition() {
    let mut desk = Desk::new(&[]);
    for term in ["fun r { r.wi§dth }", "fun {§width = w} { w }", "fun r { use r.width§; ("] {
        let text = format!("{BOX}val f : box ⇒ bool = {term}");
        let hover = desk.ask("hover", &text);
        assert!(
            hover["contents"]["value"].as_str().unwrap().starts_with("width : bool\n"),
            "{hover}"
        );
        let range = desk.ask("definition", &text)["range"].take();
        assert_eq!((under(&desk.text, &range), &range["start"]["line"]), ("width", &json!(1)));
    }
}

#[test]
fn a_projection_has_the_type_of_its_own_record() {
    let text = format!("{BOX}val f : crate⟨box⟩ ⇒ box = fun c {{ c.§inner }}");
    let hover = Desk::new(&[]).ask("hover", &text);
    assert!(hover["contents"]["value"].as_str().unwrap().starts_with("inner : box\n"), "{hover}");
}

#[test]
fn a_field_is_renamed_wherever_its_records_can_go() {
    let files = [
        ("pml.toml", ""),
        ("maker.pml", "val made : {old : {}} = {old = {}}"),
        ("user.pml", "include main\ninclude maker\nval used : {} = get made"),
        ("apart.pml", "type other = {old : {}}"),
    ];
    let mut desk = Desk::new(&files);
    let text = "val get : {§old : {}} ⇒ {} = fun r { let {old} = r; {old}.old }";
    let expected = "val get : {new : {}} ⇒ {} = fun r { let {new = old} = r; {new = old}.new }";
    assert_eq!(renamed(&mut desk, text, "new").as_deref(), Ok(expected));
    let changes =
        desk.request("textDocument/rename", json!({"newName": "new"}))["result"]["changes"].take();
    assert_eq!(
        applied(files[1].1, &changes[desk.uri_of("maker.pml")]),
        files[1].1.replace("old", "new")
    );
    assert_eq!(changes.as_object().unwrap().len(), 2);
}

#[test]
fn a_field_that_cannot_be_renamed_everywhere_is_left() {
    let mut desk = Desk::new(&[]);
    for (text, name, cause) in [
        ("type t = {§x : {}; y : {}}", "y", "is taken"),
        ("type t = {§x : {}}", "fun", "keyword"),
        ("include lib.list\ndef f = fun r { r.§hd }", "first", "standard library"),
        ("def f = fun r { r.§hd :: r }", "first", "needs the name"),
        ("def f = fun r { r.§1 }", "first", "tuple"),
        ("type t = {§x : {}}\ndef f = (", "y", "first mend"),
    ] {
        let message = renamed(&mut desk, text, name).unwrap_err();
        assert!(message.as_str().unwrap().contains(cause), "{text}: {message}");
    }
}
