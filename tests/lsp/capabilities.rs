//! An editor gets only what it has said that it can take.

use serde_json::{Value, json};

use crate::{Desk, NAT, applied, each};

const HOLE: &str = "val p : ∀n∈nat, add n Z ≡ n = fun n { §{- -} }";

fn actions(desk: &mut Desk) -> Value {
    desk.write(&format!("{NAT}{HOLE}"));
    desk.request("textDocument/codeAction", json!({"context": {"diagnostics": []}}))["result"]
        .take()
}

#[test]
fn without_literals_an_action_is_a_command() {
    let mut desk = Desk::with(&[], &[], json!({"workspace": {"applyEdit": true}}));
    let commands = actions(&mut desk);
    assert_eq!(each(&commands, "command"), ["pml.takeAction", "pml.tryAuto"]);
    desk.editor.request("workspace/executeCommand", commands[0].clone());
    let request = desk.editor.wait_for(|it| it["method"] == "workspace/applyEdit");
    let text = applied(&desk.text, &request["params"]["edit"]["changes"][&desk.uri]);
    assert_eq!(each(&desk.write(&text), "code"), ["hole"; 2]);
    let late = desk.editor.request("workspace/executeCommand", commands[0].clone());
    assert_eq!(late["error"]["message"], "the text has changed since this was offered");
}

#[test]
fn without_apply_edit_there_is_no_command() {
    assert_eq!(actions(&mut Desk::with(&[], &[], json!({}))), json!([]));
    let literals = json!({"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}});
    let mut desk = Desk::with(&[], &[], literals);
    assert_eq!(each(&actions(&mut desk), "title"), ["Split `n` into cases"]);
    let place = json!({"textDocument": {"uri": desk.uri}, "position": desk.cursor});
    let command = json!({"command": "pml.tryAuto", "arguments": [place]});
    let refusal = desk.editor.request("workspace/executeCommand", command)["error"].take();
    assert!(refusal["message"].as_str().unwrap().contains("workspace.applyEdit"));
}

#[test]
fn symbols_and_kinds_are_those_that_the_editor_knows() {
    let kinds = json!({"valueSet": [1]});
    let can = json!({"textDocument": {
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds},
        "completion": {"completionItemKind": kinds},
    }});
    for (can, key, kinds) in [(json!({}), "location", [5, 4]), (can, "selectionRange", [23, 20])] {
        let mut desk = Desk::with(&[], &[], can);
        let symbol = desk.ask("documentSymbol", NAT)[0].take();
        let item = desk.ask("completion", &format!("{NAT}def z = Z§"))["items"][0].take();
        assert!(symbol[key].is_object(), "{symbol}");
        assert_eq!([&symbol["kind"], &item["kind"]], kinds);
    }
}

#[test]
fn labels_and_tags_go_only_where_they_are_shown() {
    let text = format!("{NAT}val rec f : nat ⇒ nat = fun n {{ case n {{ _ → f n | Z → Z }} }}");
    let shown = json!({"relatedInformation": true, "tagSupport": {"valueSet": [1]}});
    let full =
        Desk::with(&[], &[], json!({"textDocument": {"publishDiagnostics": shown}})).write(&text);
    let plain = Desk::with(&[], &[], json!({})).write(&text);
    for key in ["\"tags\"", "\"location\""] {
        assert!(
            full.to_string().contains(key) && !plain.to_string().contains(key),
            "{key}: {full}"
        );
    }
    assert!(each(&plain, "message").concat().contains("\nline 6: "), "{plain}");
}

#[test]
fn a_hover_has_the_format_that_the_editor_prefers() {
    let can = json!({"textDocument": {"hover": {"contentFormat": ["plaintext", "markdown"]}}});
    assert_eq!(
        Desk::with(&[], &[], can).ask("hover", "type §t = {}")["contents"]["kind"],
        "plaintext"
    );
}
