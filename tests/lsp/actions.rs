//! Code actions. The text that each leaves is checked.

use serde_json::{Value, json};

use crate::{Desk, NAT, applied, each};

const ADD_ZERO: &str = "val rec add_zero : ∀n∈nat, add n Z ≡ n = fun n";

fn offered(desk: &mut Desk, text: &str, title: &str) -> Value {
    desk.write(text);
    let actions = desk.request("textDocument/codeAction", json!({"context": {"diagnostics": []}}));
    let action = actions["result"].as_array().unwrap().iter().find(|it| it["title"] == title);
    action.unwrap_or_else(|| panic!("no `{title}` in {actions}")).clone()
}

/// The text after an edit, and the kinds of its diagnostics.
fn after(desk: &mut Desk, edit: &Value) -> (String, Vec<String>) {
    let text = applied(&desk.text, &edit["changes"][&desk.uri]);
    let kinds = each(&desk.write(&text), "code");
    (text, kinds)
}

fn act(desk: &mut Desk, text: &str, title: &str) -> (String, Vec<String>) {
    let action = offered(desk, text, title);
    after(desk, &action["edit"])
}

#[test]
fn a_variable_is_split() {
    let mut desk = Desk::new(&[]);
    let (text, kinds) =
        act(&mut desk, &format!("{NAT}{ADD_ZERO} {{\n  {{- §-}}\n}}"), "Split `n` into cases");
    assert!(text.ends_with("{\n  case n {\n    Z → {- -}\n    S[n1] → {- -}\n  }\n}"), "{text}");
    assert_eq!(kinds, ["hole"; 2]);
    for (edition, ty, arms) in [
        ("2017", "list⟨bool⟩", 2),
        ("2021", "list⟨bool⟩", 2),
        ("2021", "bool", 2),
        ("2017", "[A of bool × bool; B of {l : {}; r : {}}; C of {x : {}}]", 3),
    ] {
        let text = format!(
            "edition {edition}\ninclude lib.list\nval f : {ty} ⇒ {{}} = fun v {{ §{{- -}} }}"
        );
        let (text, kinds) = act(&mut desk, &text, "Split `v` into cases");
        assert_eq!(kinds, vec!["hole"; arms], "{text}");
    }
}

#[test]
fn missing_arms_are_added() {
    let mut desk = Desk::new(&[]);
    for (case, arms) in [
        ("§case n { Z → Z }", 1),
        ("case §n {\n  Z → Z\n}", 1),
        ("§case n {\n  | S[S[k]] → k\n}", 2),
        ("§case (n, m) { (Z, Z) → Z }", 2),
        ("§case add n n {}", 2),
    ] {
        let text = format!("{NAT}val f : nat ⇒ nat ⇒ nat = fun n m {{ {case} }}");
        let (text, kinds) = act(&mut desk, &text, "Add the missing arms");
        assert_eq!(kinds, vec!["hole"; arms], "{text}");
    }
}

#[test]
fn a_missing_include_is_added() {
    let mut desk = Desk::new(&[("pml.toml", ""), ("numbers.pml", NAT)]);
    let text = "// Title.\nedition 2021\n\n// Comment.\ntype t = §nat";
    for home in ["numbers", "lib.nat"] {
        let expected = text.replace("2021\n", &format!("2021\ninclude {home}\n")).replace('§', "");
        assert_eq!(act(&mut desk, text, &format!("Add `include {home}`")), (expected, vec![]));
    }
}

#[test]
fn auto_is_tried_and_written_out() {
    let mut desk = Desk::new(&[]);
    let command =
        offered(&mut desk, &format!("{NAT}{ADD_ZERO} {{ §{{- -}} }}"), "Try `auto`")["command"]
            .take();
    assert_eq!(desk.editor.request("workspace/executeCommand", command)["error"], Value::Null);
    let request = desk.editor.wait_for(|it| it["method"] == "workspace/applyEdit");
    let (text, kinds) = after(&mut desk, &request["params"]["edit"]);
    assert!(kinds.is_empty() && !text.contains("auto"), "{text}");

    let with_auto = format!("{NAT}{ADD_ZERO} {{ §auto }}");
    assert_eq!(act(&mut desk, &with_auto, "Replace `auto` by its proof"), (text, vec![]));

    let wrong = format!("{NAT}val p : ∀n∈nat, add n n ≡ n = fun n {{ §{{- -}} }}");
    let command = offered(&mut desk, &wrong, "Try `auto`")["command"].take();
    assert_eq!(desk.editor.request("workspace/executeCommand", command)["error"]["code"], -32803);
}

#[test]
fn an_action_keeps_the_line_ends_of_its_file() {
    let mut desk = Desk::new(&[]);
    for (text, title) in [
        ("edition 2021\ntype t = §nat", "Add `include lib.nat`"),
        ("val f : bool ⇒ {} =\n  fun v { §{- -} }", "Split `v` into cases"),
        ("val f : bool ⇒ {} = fun v { §case v {\n  true → {}\n} }", "Add the missing arms"),
    ] {
        let expected = act(&mut desk, text, title).0.replace('\n', "\r\n");
        assert_eq!(act(&mut desk, &text.replace('\n', "\r\n"), title).0, expected);
    }
}

#[test]
fn an_include_hides_no_name_that_is_in_use() {
    let user = "include lib.list\ninclude main\nval same : ∀a, list⟨a⟩ ⇒ list⟨a⟩ = rev";
    let mut desk = Desk::new(&[("pml.toml", ""), ("other.pml", "type t = {}\nval rev : t = {}")]);
    let rest =
        "include lib.list\nval bump : list⟨nat⟩ ⇒ list⟨nat⟩ = map succ\ntype s = §stream⟨nat⟩";
    let (text, kinds) = act(
        &mut desk,
        &format!("edition 2021\ninclude lib.nat\n{rest}"),
        "Add `include lib.stream`",
    );
    assert!(kinds.is_empty() && text.starts_with("edition 2021\ninclude lib.stream\n"), "{text}");

    // In 2017 the names go on to another module, where no place for the include can help.
    act(&mut desk, "type u = §t", "Add `include other`");
    std::fs::write(desk.folder.path().join("user.pml"), user).unwrap();
    desk.editor.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    desk.write("type u = §t");
    let actions = desk.request("textDocument/codeAction", json!({"context": {"diagnostics": []}}));
    assert_eq!(actions["result"], json!([]));
}

#[test]
fn a_proof_is_put_in_parentheses_where_it_needs_them() {
    let mut desk = Desk::new(&[]);
    let lemma = format!("{NAT}{ADD_ZERO} {{ case n {{ Z → {{}} | S[k] → add_zero k }} }}");
    let goal = "add (add n Z) (add m Z) ≡ add n m";
    let text =
        format!("{lemma}\nval p : ∀n m∈nat, {goal} = fun n m {{ show {goal} using §auto; {{}} }}");
    let (text, kinds) = act(&mut desk, &text, "Replace `auto` by its proof");
    assert!(kinds.is_empty() && text.contains("using ("), "{text}");
}

#[test]
fn a_split_hides_no_name() {
    let before = "val n1 : {} = {}\nval rec n2 : nat ⇒ nat = fun n { let n3 = n; ";
    let (text, _) =
        act(&mut Desk::new(&[]), &format!("{NAT}{before}§{{- -}} }}"), "Split `n` into cases");
    assert!(text.contains("S[n4] →"), "{text}");
}
