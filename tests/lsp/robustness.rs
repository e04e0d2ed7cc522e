//! What must not end the server.

use std::process::Command;

use pml_bench::editor::Editor;
use serde_json::{Value, json};

use crate::{Desk, NAT, each};

#[test]
fn the_life_cycle_is_the_protocols() {
    let start = || Editor::start(Command::new(env!("CARGO_BIN_EXE_pml")).args(["lsp", "--stdio"]));
    let mut editor = start();
    assert_eq!(editor.request("shutdown", Value::Null)["error"]["code"], -32002);
    editor.initialise(json!({}));
    assert_eq!(editor.request("shutdown", Value::Null)["error"], Value::Null);
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    assert_eq!(editor.exit().code(), Some(0));
    assert_eq!(start().exit().code(), Some(1));
}

#[test]
fn bad_messages_are_refused() {
    let mut desk = Desk::new(&[]);
    desk.write("");
    let worker = desk.editor.worker;
    desk.editor.write(b"nonsense\n\r\nContent-Length: x\r\n\r\nContent-Length: 3\r\n\r\n{\xFF!");
    desk.editor.wait_for(|it| it["unread"].as_str().is_some_and(|it| it.contains("-32700")));
    assert_eq!(desk.editor.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(desk.editor.request("textDocument/hover", json!([1]))["error"]["code"], -32602);
    desk.editor.notify("textDocument/didOpen", json!({"textDocument": 1}));
    desk.editor.edit("file:///never/opened.pml", Value::Null, "");
    let backwards =
        json!({"start": {"line": 9, "character": 9}, "end": {"line": 0, "character": 0}});
    desk.editor.edit(&desk.uri, backwards, "😀");
    assert_eq!(each(&desk.write("val a : {} = true"), "code"), ["type"]);
    assert_eq!(desk.editor.worker, worker);
}

/// Types a program, and asks every question after each few letters, at the end and further back.
#[test]
fn every_question_is_answered_in_every_unfinished_text() {
    let mut desk = Desk::new(&[]);
    let proof = "val p : ∀n∈nat, add n Z ≡ n = fun n { case n { S[k] → use p k; {- é -} } } // ∀";
    let text = format!("edition 2021\ninfix (+) = add priority 3 left associative\n{NAT}{proof}");
    let params =
        json!({"newName": "x", "context": {"diagnostics": [], "includeDeclaration": true}});
    let ends: Vec<usize> = text.char_indices().map(|it| it.0).chain([text.len()]).collect();
    for (index, &end) in ends.iter().enumerate().step_by(2) {
        for (cursor, end) in [(end, end), (ends[index * 9 / 10], text.len())] {
            desk.write(&format!("{}§{}", &text[..cursor], &text[cursor..end]));
            for method in
                ["hover", "references", "rename", "completion", "codeAction", "documentSymbol"]
            {
                let response = desk.request(&format!("textDocument/{method}"), params.clone());
                assert_ne!(response["error"]["code"], -32603, "{method} at {cursor} of {end}");
            }
        }
    }
}

#[cfg(unix)]
#[test]
fn an_item_that_ends_the_checker_is_left_out() {
    let limits = ["--fuel", "100000000000", "--max-expressions", "100000000000"];
    let mut desk = Desk::with(&[], &limits, json!({}));
    let text =
        "val a : {} = true\nval endless : (fix fun f x { f S[x] }) Z ≡ {} = {}\nval b : {} = true";
    let kill = |desk: &Desk| {
        let script = format!("kill -9 {}", desk.editor.worker.unwrap());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    };
    desk.write("");
    let version = desk.type_in(text);
    kill(&desk);
    desk.editor.wait_for(|it| it["params"]["item"][1] == text.find("val endless").unwrap());
    kill(&desk);
    let found = desk.editor.diagnostics(&desk.uri, Some(version));
    assert_eq!(each(&found.into(), "code"), ["type", "internal", "type"]);
    assert_eq!(desk.write("val a : {} = {}"), json!([]));
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_its_editor_though_its_input_stays_open() {
    for is_flag in [true, false] {
        let mut owner = Command::new("sleep").arg("600").spawn().unwrap();
        let flag = is_flag.then(|| format!("--clientProcessId={}", owner.id()));
        let mut editor =
            Editor::start(Command::new(env!("CARGO_BIN_EXE_pml")).arg("lsp").args(flag));
        editor.initialise(json!({"processId": (!is_flag).then_some(owner.id())}));
        assert_eq!(editor.request("workspace/symbol", json!({"query": ""}))["result"], json!([]));
        owner.kill().and_then(|()| owner.wait()).unwrap();
        assert_eq!(editor.end().code(), Some(1));
    }
}
