use pml_certificate::{Purity, SortId};

use crate::core::Expr;
use crate::{Bounds, Diagnostic, Kind, ParsedFile, Program, SourceText};

fn resolved(text: &str, bounds: Bounds) -> (Program, Vec<Diagnostic>) {
    let mut program = Program::new(bounds);
    let file = ParsedFile::parse(SourceText::decode(text.as_bytes()), 0, bounds);
    let (_, diagnostics) = program.add_module("main", file, &[]);
    (program, diagnostics)
}

const MACROS: &str = "def both<a:τ, b:τ> : τ = a (fun z { b })
def twice<t:τ> : τ = (fun y { t }) t
def first<a:τ, b:τ> : τ = a
def at<f:τ→τ, t:τ> : τ = fun z { f<t> }\n";

#[track_caller]
fn assert_same(sugar: &str, plain: &str) {
    let text =
        format!("{MACROS}def l : τ = fun p q {{ {sugar} }}\ndef r : τ = fun p q {{ {plain} }}");
    let (program, diagnostics) = resolved(&text, Bounds::default());
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    let last = program.definitions.iter().rev().take(2);
    let erased: Vec<Expr> = last.map(|it| program.exprs.erased(it.expr)).collect();
    assert_eq!(erased[0], erased[1], "{sugar}");
}

#[test]
fn a_macro_captures_no_variable_of_its_arguments() {
    assert_same("both<p, both<q, p>>", "p (fun x { q (fun y { p }) })");
    assert_same("twice<p q>", "(fun y { p q }) (p q)");
    assert_same("first<q, p>", "q");
    assert_same("first<q><p>", "q");
    assert_same("at<(t:τ ↦ t p), q>", "fun z { q p }");
}

#[test]
fn sugar_leaves_the_formers_of_the_kernel() {
    assert_same("let x = p q; x", "(fun x { x }) (p q)");
    assert_same("C[p q]", "(fun x { C[x] }) (p q)");
    assert_same("{b = p; a = q}", "{a = q; b = p}");
    assert_same("(p : bool)", "p");
}

#[test]
fn nested_macros_take_work_in_proportion() {
    let count = 2_000;
    let chain = format!("{}a{}", "both<a, ".repeat(count), ">".repeat(count));
    let bounds = Bounds { expressions: 100 * count as u64, ..Bounds::default() };
    let (_, diagnostics) = resolved(&format!("{MACROS}def f : τ = fun a {{ {chain} }}"), bounds);
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
}

#[test]
fn a_later_use_corrects_the_sort_of_a_variable() {
    let (program, diagnostics) = resolved("def p<x> = x ≡ C[x] ⇒ x ∈ {}", Bounds::default());
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    assert_eq!(program.exprs.domain(program.definitions[0].expr), SortId::TERM);
}

#[test]
fn a_term_that_may_jump_is_opaque() {
    let text = "val a : bool = true val b : bool = save k { a } val c : {} ⇒ bool = fun _ { b }";
    let (program, _) = resolved(text, Bounds::default());
    let facts = program.constants.iter().map(|it| (it.purity, it.written.is_some()));
    let expected = [(Purity::Pure, true), (Purity::Classical, false), (Purity::Classical, true)];
    assert_eq!(facts.collect::<Vec<_>>(), expected);
}

#[test]
fn an_error_is_reported_once_and_not_at_its_uses() {
    let text = "type t = absent val a : t = {} val b : {} = a val c : {} = missing val d : {} = c";
    let (program, diagnostics) = resolved(text, Bounds::default());
    let errors: Vec<_> = diagnostics.iter().map(|it| (it.kind, it.message.as_str())).collect();
    let expected = ["unknown name `absent`", "unknown name `missing`"];
    assert_eq!(errors, expected.map(|it| (Kind::Scope, it)));
    let [item] = program.modules[0].items.as_slice() else { panic!("only `d` is left") };
    assert!(item.name == "d" && program.rests_on_error(item));
}
