use pml_certificate::{Associativity, Operator};

use crate::ast::{Item, Node, NodeId};
use crate::format::{Setting, Unformatted, format};
use crate::*;

fn source(text: &str) -> SourceText {
    SourceText::decode(text.as_bytes())
}

fn parsed<'s>(source: &'s SourceText, included: &[Operator]) -> (File<'s>, Vec<(Span, Problem)>) {
    let imports = Imports { operators: vec![Some(included)], has_name: &mut |_| false };
    parse(source, Tokens::new(source, 0, Edition::E2021), imports, 100)
}

/// The term of the last item, with parentheses around each operation and application.
fn grouped(text: &str, included: &[Operator]) -> String {
    fn show(file: &File<'_>, id: NodeId) -> String {
        match *file.tree.node(id) {
            Node::Apply(left, right) => format!("({} {})", show(file, left), show(file, right)),
            Node::Infix { symbol, left, right, .. } => {
                format!("({}{}{})", show(file, left), file.source.slice(symbol), show(file, right))
            }
            _ => file.source.slice(file.tree.span(id)).into(),
        }
    }
    let source = source(text);
    let (file, problems) = parsed(&source, included);
    assert!(problems.is_empty(), "{problems:?}");
    let Some(&(Item::Value { term, .. }, _)) = file.tree.items.last() else { panic!("no value") };
    show(&file, term)
}

fn formatted(text: &str) -> Result<String, Unformatted> {
    let (edition, operators) = (Edition::E2021, Vec::new());
    format(
        &source(text),
        Setting { file: 0, edition, operators, has_name: &|_| false, max_depth: 100 },
    )
}

#[test]
fn a_text_is_the_same_however_it_was_saved() {
    let utf16: Vec<u8> = "\u{FEFF}a\r\n≡ b".encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in ["a\n≡ b".as_bytes(), "\u{FEFF}a\r≡ b".as_bytes(), &utf16] {
        let source = SourceText::decode(bytes);
        let position = source.position(6);
        assert_eq!((source.text(), position.line, position.column), ("a\n≡ b", 2, 3));
    }
}

#[test]
fn two_texts_share_nothing_past_bytes_that_are_no_text() {
    let long = "x".repeat(300);
    assert_eq!(source(&format!("{long}a")).shared_length(&source(&format!("{long}b"))), 300);
    assert_eq!(SourceText::decode(b"ab\xFFc").shared_length(&SourceText::decode(b"ab\xFEc")), 2);
}

#[test]
fn operators_group_by_priority_and_then_by_associativity() {
    let declarations = "infix (-) = sub priority 3 left associative
        infix (++) = app priority 5 right associative";
    let text = format!("{declarations} val x : t = a - f b c - d ++ e ++ g");
    assert_eq!(grouped(&text, &[]), "(((a-((f b) c))-d)++(e++g))");
}

#[test]
fn an_include_brings_its_operators() {
    let (symbol, name, associativity) = ("%%".into(), "rem".into(), Associativity::Left);
    let operator = Operator { symbol, name, is_macro: false, priority: 2, associativity };
    assert_eq!(grouped("include other val x : t = a %% b", &[operator]), "(a%%b)");
}

#[test]
fn an_error_costs_only_its_item() {
    let source = source("val a : t = (\nval b : t = c");
    let (file, problems) = parsed(&source, &[]);
    assert!(matches!(problems.as_slice(), [(_, Problem::Unfinished { .. })]), "{problems:?}");
    let items = file.tree.items.as_slice();
    assert!(matches!(items, [(Item::Broken { .. }, _), (Item::Value { .. }, _)]), "{items:?}");
}

#[test]
fn nesting_stops_at_its_limit() {
    let source = source(&format!("val a : t = {}x{}", "(".repeat(200), ")".repeat(200)));
    let (_, problems) = parsed(&source, &[]);
    assert!(matches!(problems.as_slice(), [(_, Problem::TooDeep { limit: 100 })]), "{problems:?}");
}

#[test]
fn the_formatter_keeps_comments_and_changes_nothing_twice() {
    let expected = "// First.\nval f : t = fun x { g (x, S[S[x]]) } // Last.\n";
    for text in ["// First.\nval  f:t=fun x{g ( x,S[ S[x] ] )}// Last.", expected] {
        assert_eq!(formatted(text).ok().as_deref(), Some(expected));
    }
}

#[test]
fn the_formatter_leaves_a_text_with_an_error() {
    let refusal = formatted("val f : t = )");
    assert!(matches!(
        refusal,
        Err(Unformatted::Syntax(Span { start: 12, .. }, Problem::Unexpected { .. }))
    ));
}
