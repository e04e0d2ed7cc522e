//! Properties of generated programs. PML_CASES sets how many each one tries.

use pml_checker::Kind;
use pml_verifier::statements::Reader;
use pml_verifier::{Limits, verify};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::harness::{Dice, check, setting};
use crate::reference;

const PRELUDE: &str = "type rec nat = [Z; S of nat]
type rec list = [Nil; Cons of {hd : nat; tl : list}]
val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Z → m | S[k] → S[add k m] } }
val rec show_nat : nat ⇒ {} = fun n { case n { Z → print \"Z\" | S[k] → print \"S[\"; show_nat k; print \"]\" } }
val twice : ∀a, (a ⇒ a) ⇒ a ⇒ a = fun f x { f (f x) }
";

const TYPES: [&str; 6] = ["nat", "bool", "list", "(nat × bool)", "(nat ⇒ nat)", "{n∈nat | n ≠ Z}"];

pub fn for_seeds(default: u32, property: impl Fn(&mut Dice)) {
    let config = Config {
        cases: setting("PML_CASES", default),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let run = |seed| {
        property(&mut Dice::new(seed));
        Ok(())
    };
    runner.run(&any::<u64>(), run).unwrap();
}

/// Writes terms of the types above, with a mistake in one place out of `mistakes`.
struct Terms<'d> {
    dice: &'d mut Dice,
    /// The type of each variable in scope. That of a stack is past the end of `TYPES`.
    scope: Vec<usize>,
    mistakes: usize,
    has_control: bool,
}

impl Terms<'_> {
    fn under(&mut self, bound: &[usize], ty: usize, depth: usize) -> String {
        self.scope.extend(bound);
        let term = self.term(ty, depth);
        self.scope.truncate(self.scope.len() - bound.len());
        term
    }

    fn variable(&mut self, ty: usize) -> Option<String> {
        let candidates: Vec<usize> =
            (0..self.scope.len()).filter(|&it| self.scope[it] == ty).collect();
        (!candidates.is_empty()).then(|| format!("x{}", self.dice.pick(&candidates)))
    }

    fn term(&mut self, mut ty: usize, depth: usize) -> String {
        if self.mistakes > 0 && self.dice.below(self.mistakes) == 0 {
            ty = self.dice.below(TYPES.len() + 1);
        }
        let (x, y, other) = (self.scope.len(), self.scope.len() + 1, self.dice.below(TYPES.len()));
        let (inner, Some(name)) = (depth.saturating_sub(1), TYPES.get(ty)) else {
            return "✂".into();
        };
        match if depth == 0 { self.dice.below(2) } else { self.dice.below(13) } {
            0 => self.variable(ty).unwrap_or_else(|| self.literal(ty, 0)),
            2 => format!(
                "(let x{x} : {} = {}; {})",
                TYPES[other],
                self.term(other, inner),
                self.under(&[other], ty, inner)
            ),
            3 => format!(
                "(if {} {{ {} }} else {{ {} }})",
                self.term(1, inner),
                self.term(ty, inner),
                self.term(ty, inner)
            ),
            4 => format!(
                "case ({} : nat) {{ Z → {} | S[x{x}] → {} }}",
                self.term(0, inner),
                self.term(ty, inner),
                self.under(&[0], ty, inner)
            ),
            5 => format!(
                "case ({} : list) {{ [] → {} | x{x} :: x{y} → {} }}",
                self.term(2, inner),
                self.term(ty, inner),
                self.under(&[0, 2], ty, inner)
            ),
            6 => format!(
                "(let (x{x}, x{y}) = {}; {})",
                self.term(3, inner),
                self.under(&[0, 1], ty, inner)
            ),
            7 => format!(
                "(twice (fun (x{x} : {name}) {{ {} }}) {})",
                self.under(&[ty], ty, inner),
                self.term(ty, inner)
            ),
            8 if self.has_control => {
                format!("(save x{x} {{ {} }} : {name})", self.under(&[TYPES.len() + ty], ty, inner))
            }
            9 => match self.variable(TYPES.len() + other) {
                Some(stack) => format!("(restore {stack} {})", self.term(other, inner)),
                None => self.literal(ty, inner),
            },
            10 if ty == 0 => format!(
                "(add {} (({} : nat ⇒ nat) {}))",
                self.term(0, inner),
                self.term(4, inner),
                self.term(0, inner)
            ),
            _ => self.literal(ty, inner),
        }
    }

    fn literal(&mut self, ty: usize, depth: usize) -> String {
        let (x, is_leaf) = (self.scope.len(), depth == 0 && self.dice.below(3) > 0);
        match ty {
            0 if is_leaf => "Z".into(),
            0 | 5 => format!("S[{}]", self.term(0, depth)),
            1 => self.dice.pick(&["true", "false"]).to_string(),
            2 if is_leaf => "[]".into(),
            2 => format!("({} :: {})", self.term(0, depth), self.term(2, depth)),
            3 => format!("({}, {})", self.term(0, depth), self.term(1, depth)),
            _ if is_leaf || self.dice.below(2) == 0 => {
                format!("fun x{x} {{ {} }}", self.under(&[0], 0, depth))
            }
            _ => {
                let argument = if self.mistakes > 0 {
                    *self.dice.pick(&["n", "S[n]", "m", "m", "m"])
                } else {
                    "m"
                };
                let (base, step) = (self.term(0, depth), self.under(&[0], 0, depth));
                format!(
                    "(fix fun loop n {{ case n {{ Z → {base} | S[m] → let x{x} = loop {argument}; {step} }} }} : nat ⇒ nat)"
                )
            }
        }
    }
}

/// What a program prints, if it is accepted. The kernel must then accept its proof, and it must
/// run to its end.
fn output(text: &str) -> Option<String> {
    let checked = check(text);
    match &checked.certificate {
        Ok(certificate) => {
            assert!(!verify(certificate, Limits::default(), 1).expect(text).has_holes())
        }
        Err(errors) => {
            assert!(
                errors.iter().all(|it| matches!(it.kind, Kind::Type | Kind::Termination)),
                "{text}\n{errors:?}"
            );
            return None;
        }
    }
    let mut printed = Vec::new();
    checked.program.run(&[checked.module], &mut printed).expect(text);
    let printed = String::from_utf8(printed).unwrap();
    assert_eq!(printed, reference::run(checked.certificate.unwrap().modules[0].module()), "{text}");
    Some(printed)
}

#[test]
fn what_is_accepted_is_verified_and_runs_to_its_end() {
    let verdicts = std::cell::Cell::new([0, 0]);
    for_seeds(400, |dice| {
        let term = Terms { dice, scope: vec![], mistakes: 25, has_control: true }.term(0, 4);
        let mut counts = verdicts.get();
        counts[usize::from(
            output(&format!("{PRELUDE}val main : {{}} = show_nat {term}")).is_some(),
        )] += 1;
        verdicts.set(counts);
    });
    assert!(
        verdicts.get().iter().all(|&count| count > 40),
        "both verdicts should be common: {:?}",
        verdicts.get()
    );
}

#[test]
fn equivalence_agrees_with_the_evaluator() {
    for_seeds(150, |dice| {
        let term = Terms { dice, scope: vec![], mistakes: 0, has_control: false }.term(0, 3);
        let with = |item: String| output(&format!("{PRELUDE}{item}"));
        let value = with(format!("val main : {{}} = show_nat {term}"))
            .unwrap_or_else(|| panic!("refused: {term}"));
        assert!(
            with(format!(
                "val same : {term} ≡ {value} = {{}}\nval other : {term} ≠ S[{value}] = {{}}"
            ))
            .is_some(),
            "{term}"
        );
        assert!(with(format!("val wrong : {term} ≡ S[{value}] = {{}}")).is_none(), "{term}");
    });
}

fn ty(dice: &mut Dice, variables: usize, depth: usize) -> String {
    let term =
        |dice: &mut Dice| Terms { dice, scope: vec![], mistakes: 10, has_control: true }.term(0, 2);
    let (name, choice) =
        (format!("a{variables}"), if depth == 0 { dice.below(2) } else { dice.below(13) });
    let part = |dice: &mut Dice, bound: usize| ty(dice, variables + bound, depth - 1);
    match choice {
        0 if variables > 0 => format!("a{}", dice.below(variables)),
        0 | 1 => dice.pick(&["{}", "∅", "bool", "nat", "list", "{⋯}"]).to_string(),
        2 | 3 => format!("({} {} {})", part(dice, 0), dice.pick(&["⇒", "×"]), part(dice, 0)),
        4 => format!("{{q : {}; p : {}{}}}", part(dice, 0), part(dice, 0), dice.pick(&["", "; ⋯"])),
        5 => format!("[B of {}; A]", part(dice, 0)),
        6 | 7 => format!("({}{name}, {})", dice.pick(&["∀", "∃", "μ", "ν"]), part(dice, 1)),
        8 => format!("(∀o, ν_o+1 {name}, {})", part(dice, 1)),
        9 => format!("({}v∈{}, add v Z ≡ {})", dice.pick(&["∀", "∃"]), part(dice, 0), term(dice)),
        10 => format!("({}∈{})", term(dice), part(dice, 0)),
        11 => format!("({} | {} ≠ {})", part(dice, 0), term(dice), term(dice)),
        _ => format!("(∀f:τ→ο, f⟨{}⟩ ⇒ {})", term(dice), part(dice, 0)),
    }
}

#[test]
fn a_printed_statement_parses_back_to_itself() {
    let statement = |item: &str| {
        let certificate = check(&format!("{PRELUDE}{item} = {{- -}}")).certificate.expect(item);
        let verified = verify(&certificate, Limits::default(), 1).unwrap();
        let (mut reader, last) = (Reader::new(&verified).unwrap(), verified.items.last().unwrap());
        (reader.statement(last).unwrap().text, reader.digest(last).unwrap())
    };
    for_seeds(300, |dice| {
        let (printed, digest) = statement(&format!("val it : {}", ty(dice, 0, 3)));
        assert_eq!(statement(&printed).1, digest, "{printed}");
    });
}

#[test]
fn the_kernel_accepts_every_inclusion_that_the_search_finds() {
    for_seeds(400, |dice| {
        let (left, right) = (ty(dice, 0, 3), ty(dice, 0, 2));
        let wider = left.replace("; A]", "; A; C]");
        for (left, right) in [(&left, &right), (&right, &left), (&left, &wider), (&wider, &left)] {
            output(&format!("{PRELUDE}check {left} ⊂ {right}"));
        }
    });
}
