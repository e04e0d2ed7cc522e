//! What passes alone passes beside anything else that passes, in any order and under any names.

use std::collections::HashMap;

use pml_checker::Kind;
use pml_verifier::{Limits, verify};

use crate::generated::for_seeds;
use crate::harness::{Dice, check};

const PIECES: &str = include_str!("../programs/pieces.pml");

/// The words that mean something to the checker.
const FIXED: &str =
    "_ bool case dble edition else false fix fun if let of qed rec succ true type val zero";

/// Each is refused alone, with this kind of error.
const WRONG: [(Kind, &str, &[&str]); 4] = [
    (Kind::Type, "nat", &["let t = Tag[true];", "t"]),
    (Kind::Type, "bool × nat", &["let t = fun f { (f true, f zero) };", "t succ"]),
    (Kind::Type, "∀a b∈bool, (if a { true } else { b }) ⇒ b", &["fun a b _ { qed }"]),
    (Kind::Termination, "nat ⇒ nat", &["fix fun f n { let m : nat = n; f m }"]),
];

#[derive(Clone)]
struct Piece {
    ty: String,
    /// Its `let`s, and then its term.
    lines: Vec<String>,
}

impl Piece {
    fn term(&self) -> String {
        format!("({})", self.lines.join(" "))
    }

    /// A copy whose local names are its own.
    fn copy(&self, number: usize) -> Self {
        let own = |text: &String| {
            replace_words(text, |it| match it.len() == 1 && it != "_" {
                true => format!("{it}_{number}"),
                false => it.into(),
            })
        };
        Self { ty: own(&self.ty), lines: self.lines.iter().map(own).collect() }
    }
}

fn prelude_and_pieces() -> (String, Vec<Piece>) {
    let (prelude, pieces) = PIECES.split_once("// Pieces").unwrap();
    let piece = |text: &str| {
        let (head, body) = text.split_once(" =\n").unwrap();
        let ty = head.split_once(" : ").unwrap().1.into();
        Piece { ty, lines: body.lines().map(|it| it.trim().into()).collect() }
    };
    let code: Vec<&str> = prelude.lines().filter(|it| !it.starts_with("//")).collect();
    (code.join("\n"), pieces.split("\nval ").skip(1).map(piece).collect())
}

fn replace_words(text: &str, mut replace: impl FnMut(&str) -> String) -> String {
    let is_letter = |it: char| it.is_ascii_alphanumeric() || it == '_';
    let (mut rest, mut result) = (text, String::new());
    while let Some(start) = rest.find(is_letter) {
        let end = rest[start..].find(|it| !is_letter(it)).map_or(rest.len(), |it| start + it);
        let word = &rest[start..end];
        result += &rest[..start];
        result += &if word.starts_with(|it: char| it.is_ascii_digit()) {
            word.into()
        } else {
            replace(word)
        };
        rest = &rest[end..];
    }
    result + rest
}

/// Puts a random letter before each name, which changes the order of all labels.
fn renamed(dice: &mut Dice, text: &str) -> String {
    let mut names: HashMap<String, String> =
        FIXED.split(' ').map(|it| (it.into(), it.into())).collect();
    replace_words(text, |word| {
        let first = if word.starts_with(char::is_uppercase) { b'A' } else { b'a' };
        let letter = char::from(first + dice.below(26) as u8);
        names.entry(word.into()).or_insert(format!("{letter}_{word}")).clone()
    })
}

/// The `let`s of all the pieces in one run, each piece's in their order.
fn interleaved(dice: &mut Dice, pieces: &[Piece]) -> String {
    let mut left: Vec<(&str, &[String])> = pieces.iter().map(|it| (&*it.ty, &*it.lines)).collect();
    let mut text = String::new();
    while !left.is_empty() {
        let index = dice.below(left.len());
        match left[index] {
            (ty, [term]) => {
                text += &format!("let _ : {ty} = {term};\n");
                left.swap_remove(index);
            }
            (ty, lines) => {
                text += &format!("{}\n", lines[0]);
                left[index] = (ty, &lines[1..]);
            }
        }
    }
    text + "{}"
}

/// The type and the term of one item that has all the pieces.
fn together(dice: &mut Dice, pieces: &[Piece]) -> String {
    let each = |write: &dyn Fn(usize, &Piece) -> String, separator: &str| {
        pieces.iter().enumerate().map(|(at, it)| write(at, it)).collect::<Vec<_>>().join(separator)
    };
    let annotated = |it: &Piece| format!("({} : {})", it.term(), it.ty);
    match dice.below(7) {
        0 => format!("{{}} = {}; {{}}", each(&|_, it| format!("let _ = {}", annotated(it)), ";\n")),
        1 => format!(
            "{{{}}} = {{{}}}",
            each(&|at, it| format!("field{at} : {}", it.ty), "; "),
            each(&|at, it| format!("field{at} = {}", it.term()), ";\n")
        ),
        2 => format!(
            "[{}] ⇒ {{}} = fun subject {{ case subject {{ {} }} }}",
            each(&|at, _| format!("Arm{at}"), "; "),
            each(&|at, it| format!("Arm{at} → let _ = {}; {{}}", annotated(it)), "\n| ")
        ),
        3 => {
            let nested = |rest: String, it: &Piece| format!("both {}\n({rest})", annotated(it));
            format!("{{}} = {}", pieces.iter().fold("{}".into(), nested))
        }
        4 => format!(
            "nat ⇒ {{}} = fix fun again count {{ case count {{ Zero → {{}} | Succ[less] →
             let _ = again less; {} }} }}",
            interleaved(dice, pieces)
        ),
        _ => format!("{{}} = {}", interleaved(dice, pieces)),
    }
}

#[track_caller]
fn assert_verified(text: &str) {
    match check(text).certificate {
        Ok(certificate) => assert!(verify(&certificate, Limits::default(), 1).is_ok(), "{text}"),
        Err(errors) => panic!("{text}\n{errors:#?}"),
    }
}

#[test]
fn each_piece_passes_alone() {
    assert_verified(PIECES);
    assert!(prelude_and_pieces().1.len() >= 20);
}

#[test]
fn pieces_pass_together_under_any_names() {
    let (prelude, pieces) = prelude_and_pieces();
    for_seeds(150, |dice| {
        let chosen: Vec<Piece> =
            (0..2 + dice.below(7)).map(|it| dice.pick(&pieces).copy(it)).collect();
        let text = format!("{prelude}\nval whole : {}", together(dice, &chosen));
        assert_verified(&renamed(dice, &text));
    });
}

#[test]
fn a_wrong_piece_is_refused_beside_right_ones() {
    let (prelude, pieces) = prelude_and_pieces();
    for_seeds(40, |dice| {
        let mut chosen: Vec<Piece> =
            (1..2 + dice.below(5)).map(|it| dice.pick(&pieces).copy(it)).collect();
        let &(kind, ty, lines) = dice.pick(&WRONG);
        let wrong = Piece { ty: ty.into(), lines: lines.iter().map(|&it| it.into()).collect() };
        chosen.insert(dice.below(chosen.len() + 1), wrong.copy(0));
        let text = format!("{prelude}\nval whole : {}", together(dice, &chosen));
        let text = renamed(dice, &text);
        let errors = check(&text).certificate.err().unwrap_or_default();
        assert_eq!(
            errors.iter().map(|it| it.kind).collect::<Vec<_>>(),
            [kind],
            "{text}\n{errors:#?}"
        );
    });
}

#[test]
fn no_budget_is_shared_between_statements() {
    let (prelude, pieces) = prelude_and_pieces();
    let copies =
        pieces.iter().cycle().take(30 * pieces.len()).enumerate().map(|(at, it)| it.copy(at));
    let statements = |it: Piece| interleaved(&mut Dice::new(0), &[it]).replace("\n{}", "\n");
    assert_verified(&format!(
        "{prelude}\nval whole : {{}} = {}{{}}",
        copies.map(statements).collect::<String>()
    ));
}
