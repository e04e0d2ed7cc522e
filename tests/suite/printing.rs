//! Statements of the 2021 edition read as they were written, and none can pass for another.

use pml_certificate::{Associativity, Certificate, Edition, Notes, Operator, SealedModule};
use pml_verifier::statements::Reader;
use pml_verifier::{Limits, verify};

use crate::generated::for_seeds;
use crate::harness::{Dice, Folder, check};

const PRELUDE: &str = "edition 2021
infix (**) = exp priority 1 right associative
infix (+) = add priority 3 left associative
infix (@) = app priority 3 right associative
infix (::) = ucons priority 5 right associative
infix (≤) = leq priority 5 non associative
infix (&&) = land⟨⟩ priority 6 right associative
type rec nat = [Zero; S of nat]
def land⟨a:τ, b:τ⟩ : τ = if a { b } else { false }
val zero : nat = Zero
val succ : nat ⇒ nat = fun n { S[n] }
val dble : nat ⇒ nat = succ
val exp : nat ⇒ nat ⇒ nat = fun a b { a }
val add : nat ⇒ nat ⇒ nat = fun a b { b }
val app : nat ⇒ nat ⇒ nat = fun a b { S[a] }
val ucons : nat ⇒ nat ⇒ nat = fun a b { S[b] }
val leq : nat ⇒ nat ⇒ bool = fun a b { true }
";

fn certified(items: &str) -> Certificate {
    check(&format!("{PRELUDE}{items}")).certificate.expect(items)
}

/// The statements of the items called `it`, and the definitions under them.
fn read(certificate: &Certificate) -> (Vec<String>, String) {
    let verified = verify(certificate, Limits::default(), 1).unwrap();
    let mut reader = Reader::new(&verified).unwrap();
    let items = verified.items.iter().filter(|item| item.name() == "it");
    let statements: Vec<_> = items.map(|item| reader.statement(item).unwrap()).collect();
    let definitions = reader.definitions(&statements).unwrap().join("\n");
    (statements.into_iter().map(|it| it.text).collect(), definitions)
}

fn stating(types: &[&str]) -> String {
    types.iter().map(|ty| format!("val it : {ty} = {{- -}}\n")).collect()
}

fn with_notes(certificate: &Certificate, forge: impl FnOnce(&mut Notes)) -> Certificate {
    let mut module = certificate.modules[0].module().clone();
    forge(&mut module.notes);
    Certificate { modules: vec![SealedModule::seal(module)] }
}

#[test]
fn operators_numerals_arrows_and_sizes_are_printed_as_written() {
    let types = [
        "∀n∈nat, n + 0 + (1 + n) ** 2 ** 1000 ≡ (n + 6) @ n @ n",
        "(1 ≤ 2) ≤ 3 && (true && false) && 1 :: 2 :: [] ≡ Cons[{hd = dble 0; tl = succ 0}]",
        "(nat → nat) ⇒ (nat ↝ nat) → ∀n:ι, n∈nat → nat",
        "∀o:κ, nat^o ⇒ nat^(o+ₒ1) ⇒ nat",
        "∀r∈{add : nat ⇒ nat ⇒ nat}, 1 +_r 2 ≡ 1 + 2",
        "∀zero:ι, succ (dble zero) ≡ zero",
        "(fix p { {a = fun n { p.b n }; b = fun n { S[S[n]] }} }) ≡ (fix f { fun n { f n } })",
    ];
    let expected = types.map(|ty| format!("val it : {ty}  // edition 2021"));
    assert_eq!(read(&certified(&stating(&types))).0, expected);
}

#[test]
fn mutual_functions_are_printed_as_a_group() {
    let group = "val rec even : nat ⇒ bool = fun n { case n { S[k] → odd k | _ → true } }
and odd : nat ⇒ bool = fun n { case n { S[k] → even k | _ → false } }
val it : odd Zero ≡ false = qed";
    let expected = "val rec even : nat ⇒ bool = fun n { case n { S[k] → odd k | _ → true } } \
        and odd : nat ⇒ bool = fun n { case n { S[k] → even k | _ → false } }  //";
    let definitions = read(&certified(group)).1;
    assert!(definitions.contains(expected), "{definitions}");
}

#[test]
fn a_redefined_operator_or_numeral_keeps_one_meaning() {
    let law = stating(&["1 + 2 ≡ 3"]);
    for redefinition in [
        "infix (+) = exp priority 3 left associative",
        "val add : nat ⇒ nat ⇒ nat = exp",
        "val dble : nat ⇒ nat = fun n { n }",
        "val succ : nat ⇒ nat = fun n { n }",
        "val zero : nat = S[Zero]",
    ] {
        let (statements, _) = read(&certified(&format!("{law}{redefinition}\n{law}")));
        assert_ne!(statements[0], statements[1], "{redefinition}");
        assert_eq!(statements[1], "val it : 1 + 2 ≡ 3  // edition 2021");
    }
}

#[test]
fn a_forged_operator_is_explained_or_passed_over() {
    let honest = certified(&stating(&["1 + 2 ≡ 3"]));
    let forged = |symbol: &str| {
        let operator = Operator {
            symbol: symbol.into(),
            name: "add".into(),
            is_macro: false,
            priority: 2,
            associativity: Associativity::Left,
        };
        read(&with_notes(&honest, |notes| notes.operators.push(operator)))
    };
    let (statements, definitions) = forged("*");
    assert_eq!(statements[0], "val it : 1 * 2 ≡ 3  // edition 2021");
    assert!(definitions.contains("infix (*) = add priority 2 left associative"));
    for symbol in ["", "≡", "≣", "⇒", "|", "==", "//", "+ 1 +", "x", "\u{202e}+", "+\n", "∈"]
    {
        assert_eq!(forged(symbol).0[0], "val it : 1 + 2 ≡ 3  // edition 2021", "{symbol:?}");
    }
}

#[test]
fn a_forged_edition_does_not_change_what_an_arrow_says() {
    let in_edition = |certificate: &Certificate, edition: Edition| {
        read(&with_notes(certificate, |notes| notes.edition = edition)).0.remove(0)
    };
    let item = stating(&["bool ⇒ bool"]);
    let (total, own_mode) = (certified(&item), check(&item).certificate.unwrap());
    assert_eq!(in_edition(&total, Edition::E2017), "val it : bool ⇒‹total› bool");
    assert_eq!(in_edition(&total, Edition::E2021), "val it : bool ⇒ bool  // edition 2021");
    assert_eq!(in_edition(&own_mode, Edition::E2017), "val it : bool ⇒ bool");
    assert_eq!(in_edition(&own_mode, Edition::E2021), "val it : bool ⇒‹m› bool  // edition 2021");
}

fn term(dice: &mut Dice, depth: usize) -> String {
    let choice = dice.below(if depth == 0 { 1 } else { 8 });
    let symbol = *dice.pick(&["**", "+", "@", "::", "≤", "&&"]);
    match choice {
        0 => dice.pick(&["0", "1", "6", "n", "Zero", "[]"]).to_string(),
        1 => format!("({} {})", dice.pick(&["succ", "dble", "add"]), term(dice, depth - 1)),
        2 => format!("Cons[{{hd = {}; tl = {}}}]", term(dice, depth - 1), term(dice, depth - 1)),
        _ => format!("({} {symbol} {})", term(dice, depth - 1), term(dice, depth - 1)),
    }
}

#[test]
fn a_statement_with_operators_parses_back_to_itself() {
    let digest = |certificate: &Certificate| {
        let verified = verify(certificate, Limits::default(), 1).unwrap();
        Reader::new(&verified).unwrap().digest(verified.items.last().unwrap()).unwrap()
    };
    for_seeds(200, |dice| {
        let ty = format!("∀n∈nat, {} ≡ {}", term(dice, 3), term(dice, 2));
        let written = certified(&stating(&[&ty]));
        let printed = read(&written).0.remove(0);
        assert_eq!(
            digest(&certified(&format!("{printed}\n= {{- -}}"))),
            digest(&written),
            "{printed}"
        );
    });
}

#[test]
fn a_type_is_called_by_the_name_that_the_user_wrote() {
    let types = "type rec apples = [Zero; S of apples]\ntype rec pears = [Zero; S of pears]
        type box⟨a⟩ = [Box of a]\ntype crate = box⟨apples⟩\ntype basket = {z : nat; a : apples}\n";
    let written = [
        "apples",
        "pears",
        "nat ⇒ pears ⇒ apples",
        "apples ⇒ nat ⇒ pears",
        "box⟨pears⟩ ⇒ crate ⇒ basket",
        "∀x∈apples, ∀y∈pears, x ≡ y",
    ];
    let reordered = "val it : {y : apples; a : pears} = {- -}";
    let (statements, definitions) =
        read(&certified(&format!("{types}{}{reordered}", stating(&written))));
    let expected = written.into_iter().chain(["{a : pears; y : apples}"]);
    assert_eq!(
        statements,
        expected.map(|it| format!("val it : {it}  // edition 2021")).collect::<Vec<_>>()
    );
    assert!(definitions.contains("type basket = {a : apples; z : nat}"), "{definitions}");

    for (items, name) in [
        ("val f : apples ⇒ bool = fun a { a }", "`apples`"),
        ("val one : apples = Zero\nval b : bool = one", "`apples`"),
        ("val f : pears ⇒ bool = fun a { a }", "`pears`"),
    ] {
        let errors = check(&format!("{PRELUDE}{types}{items}")).certificate.unwrap_err();
        assert!(errors[0].message.contains(name), "{}", errors[0].message);
    }
}

#[test]
fn show_tells_apart_items_of_one_name_and_statements_that_differ_far_in() {
    let folder = Folder::with("a.pml", "val limit : bool = true\nval limit : bool = true");
    let list = "A :: ".repeat(1_000);
    folder.write("b.pml", format!("val limit : bool = false\nval x : {list} B :: [] ≠ [] = qed\nval y : {list} C :: [] ≠ [] = qed"));
    folder.pml(0, &["certify", "a.pml", "b.pml", "-o", "m.pmlc"]);
    let statement = |name: &str| {
        let shown = folder.pml(0, &["show", "m.pmlc", name]).stdout;
        assert!(!shown.contains('…'));
        shown.lines().last().unwrap().to_owned()
    };
    for (asked, name) in [("a.limit", "a/limit"), ("a/limit#2", "a/limit#2"), ("b.limit", "limit")]
    {
        assert_eq!(statement(asked), format!("val {name} : bool"));
    }
    assert_ne!(statement("x")["val x".len()..], statement("y")["val y".len()..]);
}
