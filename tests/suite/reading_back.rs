//! A printed statement reads back as itself, both as source and as pins. So no two print alike.

use pml_certificate::{Certificate, Hash};
use pml_verifier::pins::{self, PinsFile};
use pml_verifier::statements::Reader;
use pml_verifier::{Limits, verify};

use crate::generated::for_seeds;
use crate::harness::{Dice, Folder, check, sources};

const PRELUDE: &str = "edition 2021
infix (+) = add priority 3 left associative
infix (@) = app priority 3 right associative
infix (<#>) = sharp priority 4 non associative
infix (&&) = land⟨⟩ priority 6 right associative
infix (<>) = pair⟨⟩ priority 7 left associative
type rec nat = [Zero; S of nat]
type rec list⟨a⟩ = [Nil; Cons of {hd : a; tl : list}]
def land⟨a:τ, b:τ⟩ : τ = if a { b } else { false }
def pair⟨a:τ, b:τ⟩ : τ = (a, b)
val zero : nat = Zero
val succ : nat ⇒ nat = fun n { S[n] }
val dble : nat ⇒ nat = succ
val add : nat ⇒ nat ⇒ nat = fun a b { b }
val app : nat ⇒ nat ⇒ nat = fun a b { S[a] }
val sharp : nat ⇒ nat ⇒ nat = add
val jumps : nat = save k { Zero }
val rec even : nat ⇒ bool = fun n { case n { S[k] → odd k | _ → true } }
and odd : nat ⇒ bool = fun n { case n { S[k] → even k | _ → false } }
";

/// In a form, `%t` is a term, `%y` a type, `%o` an ordinal, `%x` a new name and `%v` a bound one.
/// `$` is the depth, so that no group hides another.
#[rustfmt::skip]
const TERMS: &[&str] = &[
    "(%t %t)", "(%t + %t)", "(%t @ %t)", "(%t <#> %t)", "(%t && %t)", "(%t <> %t)", "(%t :: %t)",
    "S[%t]", "S[S[%t]]", "(%t, %t)", "{b = %t; a = %t}", "{a = %t; b = S[%t]}", "(%t).a", "(%t; %t)",
    "(let y = %t; S[y])", "(let y = %t; (y, %t))", "(let y = S[%t]; case y { S → A })",
    "(let %x = %t; %t)", "fun %x { %t }", "fun %x %x { %t }", "(%v +_x %t)",
    "case %t { S[%x] → %t | Zero → %t }", "case %t { A → %t | _ → %t }",
    "case (%t, %t) { (0, %x) → %t | (S[_], S[0]) → %t | _ → A }",
    "save k { restore k (%t) }", "(restore (%v · [(%t)]ε) (%t))",
    "(fix %x { fun %x { %t } })", "(fix %x { {a = fun y { %t }} })",
    "(let rec x$ = fun y { f$ %t } and f$ = fun y { %t }; %t x$)",
];
#[rustfmt::skip]
const LEAVES: &[&str] = &[
    "%v", "%v", "%v", "t", "0", "6", "340282366920938463463374607431768211457", "A", "[]", "{}", "✂",
    "true", "jumps", "odd", "add", r#"print "a \" }\n# b""#,
];
#[rustfmt::skip]
const TYPES: &[&str] = &[
    "(%y ⇒ %y)", "(%y → %y)", "(%y ↝ %y)", "(%y × %y)", "{b : %y; a : %y; ⋯}", "[B of %y; A]",
    "list⟨%y⟩", "list^%o⟨%y⟩", "(∀a, %y)", "(∃a, %y)", "(μa, %y)", "(ν_%o a, %y)", "(∀%x∈%y, %y)",
    "(∃%x∈%y, %y)", "{%x∈%y}", "(%t∈%y)", "(%y | %t ≠ %t)", "(%y if %v ≡ %v)", "(%t ≡ %t)",
    "(%t ≡ %t)", "p⟨%t, (%x:ι ↦ %y)⟩",
];
const TYPE_LEAVES: &[&str] = &["a", "{}", "∅", "bool", "nat", "{⋯}"];
/// Each is bound around the whole statement, and some hide a constant.
const NAMES: &[&str] = &["x", "f", "x1", "dble", "sharp"];

fn expand(dice: &mut Dice, form: &str, depth: usize) -> String {
    let form = form.replace('$', &depth.to_string());
    let mut pieces = form.split('%');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let forms = match (&piece[..1], depth == 0 || dice.below(5) == 0) {
            ("t", false) => TERMS,
            ("t", true) => LEAVES,
            ("y", false) => TYPES,
            ("y", true) => TYPE_LEAVES,
            ("o", _) => &["o", "∞", "(o+ₒ2)", "(g⟨o⟩)"],
            ("x", _) => NAMES,
            _ => &NAMES[..3],
        };
        let form = *dice.pick(forms);
        text = text + &expand(dice, form, depth.saturating_sub(1)) + &piece[1..];
    }
    text
}

/// The pins of a certificate hold in silence, and are in lines of ordinary length.
fn assert_pins_hold(certificate: &Certificate) {
    let verified = verify(certificate, Limits::default(), 1).unwrap();
    let text = pins::write(&verified, true).unwrap();
    let file = PinsFile::parse(text.as_bytes(), Limits::default()).expect(&text);
    let verdict = file.check(&verified).unwrap();
    assert_eq!((verdict.errors, verdict.warnings), (vec![], vec![]), "{text}");
    assert_eq!(text.lines().find(|line| line.len() > 140), None);
}

/// The digest of the last item, and its text after those of its parts.
fn last(certificate: &Certificate) -> (Hash, String) {
    let verified = verify(certificate, Limits::default(), 1).unwrap();
    let (mut reader, item) = (Reader::new(&verified).unwrap(), verified.items.last().unwrap());
    let statements = [reader.statement(item).unwrap()];
    let mut lines = reader.abbreviations(&statements).unwrap();
    lines.retain(|line| line.split(' ').nth(1).unwrap().starts_with("part_"));
    (reader.digest(item).unwrap(), format!("{}\n{}", lines.join("\n"), statements[0].text))
}

/// Gives the printed text.
fn assert_reads_back(items: &str) -> String {
    let certified =
        |items: &str| check(&format!("{PRELUDE}{items}\n= {{- -}}")).certificate.expect(items);
    let written = certified(items);
    let (digest, printed) = last(&written);
    assert_eq!(last(&certified(&printed)).0, digest, "{items}\n{printed}");
    assert_pins_hold(&written);
    printed
}

#[test]
fn any_statement_reads_back() {
    let head = "∀a, ∀o:κ, ∀g:κ → κ, ∀t:τ, ∀p:τ → (ι → ο) → ο, ∀x f x1:ι,";
    for_seeds(300, |dice| {
        let form = *dice.pick(&["%y", "%t ≡ A"]);
        assert_reads_back(&format!("val it : {head} {}", expand(dice, form, 4)));
    });
}

#[test]
fn a_statement_of_any_depth_reads_back() {
    for (before, inner, after) in [
        ("A :: ", "x", ""),
        ("S[", "add x", "]"),
        ("x + ", "x", ""),
        ("(let y = add x; add y ", "x", ")"),
        ("fun y { ", "x", " }"),
        ("{b = add x; c = fun y { ", "y", " }}.b"),
        ("case x { Zero → A | S[x] → ", "x", " }"),
    ] {
        let term = format!("{}{inner}{}", before.repeat(700), after.repeat(700));
        let printed = assert_reads_back(&format!("val it : ∀x:ι, {term} ≡ x"));
        assert!(printed.contains("def part_"), "{before}");
    }
    assert_reads_back(&format!("val it : ∀a, {} a", "∀x∈list⟨a⟩, x ≡ A ⇒ ".repeat(700)));
}

#[test]
fn a_statement_with_much_sharing_has_a_short_text() {
    let layer = |it: usize| format!("def t{}⟨x:ι⟩ : ι = t{it}⟨(x, x)⟩\n", it + 1);
    let layers: String = (0..16).map(layer).collect();
    let printed =
        assert_reads_back(&format!("def t0⟨x:ι⟩ : ι = x\n{layers}val it : ∀x:ι, t16⟨x⟩ ≡ x"));
    assert!(printed.len() < 10_000, "{}", printed.len());
}

#[test]
fn the_pins_of_the_examples_and_of_their_libraries_hold() {
    for file in sources("examples") {
        let folder = Folder::new();
        folder.pml(0, &["certify", file.to_str().unwrap(), "-o", "out.pmlc"]);
        assert_pins_hold(&Certificate::decode(&folder.read("out.pmlc")).unwrap());
    }
}
