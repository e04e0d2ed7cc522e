//! Hover, definition, references, rename, symbols and completion.

use serde_json::{Value, json};

use crate::{Desk, NAT, applied, each, under};

const PLUS: &str = "edition 2021\ninfix (+) = add priority 3 left associative\n";

#[test]
fn hover_gives_types_and_comments() {
    let mut desk = Desk::new(&[("nat.pml", NAT)]);
    let mut hover =
        |text: &str| desk.ask("hover", text)["contents"]["value"].as_str().unwrap().to_owned();
    let add = "// Adds two numbers.\n// It looks at the first.\nval add : nat ⇒ nat ⇒ nat";
    assert_eq!(hover("include nat\ndef a = ad§d"), add);
    assert_eq!(hover(&format!("{PLUS}include nat\ndef a = Z §+ Z")), add);
    assert_eq!(
        hover("include nat\ntype t = §nat"),
        "// The natural numbers.\ntype rec nat = [Z; S of nat]"
    );
    assert_eq!(hover("include nat\ntype t = ∀n m∈(nat ⇒ nat), §n ≡ m"), "n∈(nat ⇒ nat)");
    assert!(hover("include nat\nval f : nat ⇒ nat = fun §x { x }").starts_with("x : nat\n\n"));
}

#[test]
fn a_comment_is_never_markdown() {
    let capabilities = json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}}});
    let hover = Desk::with(&[], &[], capabilities).ask("hover", "// ``` <b>\ntype §t = {}");
    assert_eq!(hover["contents"]["value"], "````pml\n// ``` <b>\ntype t = {}\n````");
}

#[test]
fn definitions_lead_into_the_library_and_on_from_there() {
    let mut desk = Desk::new(&[]);
    let found = desk.ask("definition", "include lib.nat\ndef a = §add");
    let uri = found["uri"].as_str().unwrap();
    let text = std::fs::read_to_string(uri[7..].replace("a%20%C3%A9", "a é")).unwrap();
    assert_eq!(under(&text, &found["range"]), "add");

    desk.editor.open(uri, &text);
    let start = &found["range"]["start"];
    let ty = json!({"line": start["line"], "character": start["character"].as_u64().unwrap() + 7});
    let params = json!({"textDocument": {"uri": uri}, "position": ty});
    let next = desk.editor.request("textDocument/definition", params)["result"].take();
    assert_eq!((&next["uri"], under(&text, &next["range"])), (&json!(uri), "nat"));
    assert_eq!(desk.ask("definition", "include lib.§nat")["uri"], uri);
}

#[test]
fn references_and_renaming_cross_files() {
    let user = "include main\nval two : nat = add Z (add Z Z)\nval f : nat ⇒ nat = fun add { add }";
    let mut desk = Desk::new(&[("pml.toml", ""), ("user.pml", user)]);
    desk.write(&NAT.replace("rec add", "rec §add"));
    let found =
        desk.request("textDocument/references", json!({"context": {"includeDeclaration": false}}));
    let [main, other] = ["main.pml", "user.pml"].map(|name| desk.uri_of(name));
    let mut uris = each(&found["result"], "uri");
    uris.sort();
    assert_eq!(uris, [main.as_str(), &other, &other]);
    let changes =
        &desk.request("textDocument/rename", json!({"newName": "plus"}))["result"]["changes"];
    assert_eq!(applied(NAT, &changes[main]), NAT.replace("add ", "plus "));
    assert_eq!(applied(user, &changes[other]), user.replacen("add", "plus", 2));
}

pub fn renamed(desk: &mut Desk, text: &str, name: &str) -> Result<String, Value> {
    desk.write(text);
    let response = desk.request("textDocument/rename", json!({"newName": name}));
    let edits = response["result"]["changes"].get(&desk.uri);
    edits.map(|it| applied(&desk.text, it)).ok_or_else(|| response["error"]["message"].clone())
}

/// `¤` is the name, which is renamed from each of its places in turn.
#[test]
fn renaming_finds_every_kind_of_occurrence() {
    let mut desk = Desk::new(&[("nat.pml", NAT)]);
    for text in [
        "val f : nat ⇒ nat = fun ¤ { add ((fun old { old } : nat ⇒ nat) ¤) ¤ }",
        "val f : ∀¤, ¤ ⇒ ¤ = fun x { (x : ¤) }",
        "val f : [A of nat; B of nat] ⇒ nat = fun x { case x { A[¤] | B[¤] → ¤ } }",
        "type rec ¤⟨a⟩ = [N; C of a × ¤⟨a⟩]\ntype t⟨o⟩ = ¤^o⟨nat⟩ ⇒ ¤⟨nat⟩",
        "type rec t⟨¤⟩ = [N; C of ¤ × t⟨¤⟩]",
        "sort ¤ = ο\nsort other = ο\ndef t : ¤ = {}\ndef u : other = {}",
        "type old = {}\nval ¤ : old = {}\nval b : old = ¤",
        "infix (+) = ¤ priority 3 left associative\nval ¤ : nat ⇒ nat ⇒ nat = add\nval z : nat = Z + ¤ Z Z",
        "val rec ¤ : nat ⇒ nat = fun n { case n { Z → Z | S[k] → g k } }\nand g : nat ⇒ nat = fun n { ¤ n }\nval z : nat = ¤ Z",
    ] {
        let text = format!("edition 2021\ninclude nat\n{text}");
        assert_eq!(desk.write(&text.replace('¤', "old")), json!([]), "{text}");
        for (place, _) in text.match_indices('¤') {
            let marked = format!("{}§{}", &text[..place], &text[place..]).replace('¤', "old");
            assert_eq!(
                renamed(&mut desk, &marked, "new"),
                Ok(text.replace('¤', "new")),
                "{marked}"
            );
        }
    }
    let pun = "val f : {x : {}; y : {}} ⇒ {} = fun r { let {x; y} = r; §x }";
    assert_eq!(renamed(&mut desk, pun, "z"), Ok(pun.replace("{x;", "{x = z;").replace("§x", "z")));
}

#[test]
fn renaming_refuses_to_change_a_meaning() {
    let mut desk = Desk::new(&[]);
    for (text, name, cause) in [
        ("val f : {} ⇒ {} ⇒ {} = fun §x y { x }", "y", "is taken"),
        ("val §a : {} = {}\nval f : {} ⇒ {} = fun y { a }", "y", "is taken"),
        ("include lib.nat\nval §a : {} = {}", "add", "is taken"),
        ("val §a : {} = {}", "fun", "keyword"),
        ("val §a : {} = {}", "A b", "keyword"),
        ("val §a : {} = {}\nval b : {} = (a", "c", "first mend"),
        ("val b : = \nval f : {} ⇒ {} = fun §x { b x }", "y", "first mend"),
        ("include lib.nat\ndef a = §add", "plus", "standard library"),
        ("edition 2021\nval §zero : {} = {}\nval b : {} = 0", "nought", "needs the name"),
        ("edition 2021\ninclude lib.nat\ndef f = fun §x { x + 1 }", "zero", "`1` at"),
        ("edition 2021\ninclude lib.nat\ndef f = fun §x { x + 1 }", "dble", "`1` at"),
        ("edition 2021\ninclude lib.nat\ndef f = fun §x { x + x }", "add", "`+` at"),
        (
            "include lib.nat\nval §a : {} = {}\nval b : ∀n∈nat, add n Zero ≡ n = auto",
            "auto",
            "`auto` at",
        ),
        ("def §a = {}\ndef s : σ = eps", "eps", "`eps` at"),
        ("val f : ∀a, a ⇒ a = fun §x { (x : a) }", "a", "`a` at"),
        ("def §a = {}\ntype t = forall x, x\ncheck not t ⊂ t", "not", "read differently"),
        (
            "def f = fun §l { case l { A -> l\n                         B | C -> B } }",
            "long",
            "read differently",
        ),
        (
            "edition 2021\ninfix (+) = op priority 3 left associative\nval §op : {} = {}\ndef f = fun r { r +_r r }",
            "other",
            "read differently",
        ),
    ] {
        let message = renamed(&mut desk, text, name).unwrap_err();
        assert!(message.as_str().unwrap().contains(cause), "{text}: {message}");
    }
}

#[test]
fn renaming_may_reuse_a_name_that_it_does_not_capture() {
    let text = "def f = fun §x { (x, fun y { y }) }";
    assert_eq!(
        renamed(&mut Desk::new(&[]), text, "y"),
        Ok(text.replace('§', "").replace('x', "y"))
    );
}

#[test]
fn symbols_include_broken_items() {
    let mut desk = Desk::new(&[]);
    let symbols = desk.ask("documentSymbol", &format!("{NAT}val broken : = \ndef d = {{}}"));
    assert_eq!(each(&symbols, "name"), ["nat", "add", "broken", "d"]);
    let found = desk.editor.request("workspace/symbol", json!({"query": "AD"}));
    assert_eq!(each(&found["result"], "name"), ["add"]);
}

#[test]
fn completion_works_in_an_unfinished_item() {
    let mut desk = Desk::new(&[("nat.pml", NAT)]);
    let mut labels = |text: &str| each(&desk.ask("completion", text)["items"], "label");
    assert_eq!(
        labels("include nat\nval f : nat = fun apple { a§\nval after : nat = Z"),
        ["add", "apple"]
    );
    assert_eq!(labels("include nat\nval f : nat = Z§"), ["Z"]);
    assert!(labels("include lib.li§").contains(&"lib.list".into()));
    assert!(labels("include nat\n// a§").is_empty());
    let item = desk.ask("completion", "val f : ∀a, \\fora§")["items"][0].take();
    assert_eq!(applied(&desk.text, &json!([item["textEdit"]])), "val f : ∀a, ∀");
}

#[test]
fn every_symbol_of_the_lexer_can_be_typed() {
    let offered = each(&Desk::new(&[]).ask("completion", "\\§")["items"], "detail").concat();
    let tokens =
        include_str!("../../syntax/src/lexer.rs").lines().filter(|it| it.contains("#[token("));
    let symbols: Vec<char> = tokens.flat_map(str::chars).filter(|it| !it.is_ascii()).collect();
    assert!(symbols.len() > 20);
    symbols.into_iter().for_each(|symbol| assert!(offered.contains(symbol), "{symbol}"));
}

#[test]
fn renaming_reads_closed_files_again() {
    let mut desk = Desk::new(&[("pml.toml", ""), ("user.pml", "include main\ndef a = old")]);
    desk.write("val §old : {} = {}");
    let changed = [
        ("user.pml", "include main\ndef b = {}\ndef a = old"),
        ("late.pml", "include main def c = old"),
    ];
    changed
        .iter()
        .for_each(|(name, text)| std::fs::write(desk.folder.path().join(name), text).unwrap());
    let changes =
        desk.request("textDocument/rename", json!({"newName": "new"}))["result"]["changes"].take();
    for (name, text) in changed {
        assert_eq!(applied(text, &changes[desk.uri_of(name)]), text.replace("old", "new"));
    }
}
