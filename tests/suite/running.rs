//! The machine: against the reference machine on generated programs, and at its limits.

use std::cell::Cell;
use std::sync::atomic::AtomicBool;

use pml_checker::{Halted, RunError, RunLimit, RunLimits};

use crate::generated::for_seeds;
use crate::harness::{Checked, Dice, Folder, check};
use crate::reference;

/// Runs a term that is not typed: under a false equation nothing is checked.
fn unchecked(name: &str, term: &str) -> String {
    format!("val {name} : ∀a, a = (fun (_ : A ≡ B) {{ {term} }}) {{- -}}\n")
}

fn run(checked: &Checked, limits: RunLimits<'_>) -> (String, Result<(), Halted>) {
    let mut printed = Vec::new();
    assert!(checked.certificate.is_ok(), "{:?}", checked.certificate.as_ref().err());
    let ending = checked.program.run_within(&[checked.module], &mut printed, limits);
    (String::from_utf8(printed).unwrap(), ending)
}

#[derive(Clone, PartialEq)]
enum Type {
    /// `A`, `B[…]`, and so on: enough constructors for both ways to choose an arm.
    Tag,
    Pair(Box<Type>, Box<Type>),
    Function(Box<Type>, Box<Type>),
    Stack(Box<Type>),
}

/// Writes terms that have simple types, so that they seldom get stuck, and that print as they go.
struct Programs<'d> {
    dice: &'d mut Dice,
    scope: Vec<Type>,
}

impl Programs<'_> {
    fn ty(&mut self, depth: usize) -> Type {
        let choice = if depth == 0 { 0 } else { self.dice.below(5) };
        let mut part = || Box::new(self.ty(depth - 1));
        match choice {
            0 | 1 => Type::Tag,
            2 => Type::Pair(part(), part()),
            _ => Type::Function(part(), part()),
        }
    }

    fn under(&mut self, bound: &[Type], ty: &Type, depth: usize) -> String {
        self.scope.extend_from_slice(bound);
        let term = self.term(ty, depth);
        self.scope.truncate(self.scope.len() - bound.len());
        term
    }

    fn variable(&mut self, fits: impl Fn(&Type) -> bool) -> Option<(String, Type)> {
        let found: Vec<usize> = (0..self.scope.len()).filter(|&it| fits(&self.scope[it])).collect();
        let index = *found.get(self.dice.below(found.len()))?;
        Some((format!("x{index}"), self.scope[index].clone()))
    }

    /// A variable, applied to as many arguments as bring it to the type.
    fn call(&mut self, ty: &Type, depth: usize) -> Option<String> {
        fn gives(found: &Type, wanted: &Type) -> bool {
            found == wanted || matches!(found, Type::Function(_, to) if gives(to, wanted))
        }
        let (mut text, mut found) = self.variable(|it| it == ty || depth > 0 && gives(it, ty))?;
        while let (true, Type::Function(from, to)) = (found != *ty, found) {
            (text, found) = (format!("({text} {})", self.term(&from, depth - 1)), *to);
        }
        Some(text)
    }

    fn jump(&mut self, depth: usize) -> Option<String> {
        let (name, Type::Stack(ty)) = self.variable(|it| matches!(it, Type::Stack(_)))? else {
            return None;
        };
        let other = self.ty(1);
        let function = Type::Function(Box::new(other.clone()), ty.clone());
        Some(match self.dice.below(4) {
            0 => format!("(restore (A·{name}) (fun _ {{ {} }}))", self.term(&ty, depth)),
            1 => {
                let (function, argument) = (self.term(&function, depth), self.term(&other, depth));
                format!("(restore ([{function}]{name}) {argument})")
            }
            _ => format!("(restore {name} {})", self.term(&ty, depth)),
        })
    }

    fn term(&mut self, ty: &Type, depth: usize) -> String {
        let (x, inner, other) = (self.scope.len(), depth.saturating_sub(1), self.ty(2));
        let boxed = |it: &Type| Box::new(it.clone());
        let term = match self.dice.below(if depth == 0 { 3 } else { 14 }) {
            0..=1 | 3..=4 => self.call(ty, depth),
            5 => Some(format!("(print \"{}\"; {})", self.dice.below(10), self.term(ty, inner))),
            6 => Some(format!(
                "(let x{x} = {}; {})",
                self.term(&other, inner),
                self.under(&[other], ty, inner)
            )),
            7 | 8 => {
                let function = Type::Function(boxed(&other), boxed(ty));
                Some(format!("({} {})", self.term(&function, inner), self.term(&other, inner)))
            }
            9 => {
                let subject = self.term(&Type::Tag, inner);
                let rest = *self.dice.pick(&["", "| D → ✂ | E → ✂ | F → ✂ | G → ✂"]);
                let (a, b) = (self.term(ty, inner), self.under(&[Type::Tag], ty, inner));
                let last = *self.dice.pick(&["A", "_"]);
                Some(format!(
                    "case {subject} {{ B[x{x}] → {b} {rest} | {last} → print \"a\"; {a} }}"
                ))
            }
            10 => Some(format!("({}).2", self.term(&Type::Pair(boxed(&other), boxed(ty)), inner))),
            11 => {
                let body = self.under(&[Type::Stack(boxed(ty))], ty, inner);
                Some(format!("(save x{x} {{ {body} }})"))
            }
            12 => self.jump(inner),
            _ => None,
        };
        term.unwrap_or_else(|| self.literal(ty, depth))
    }

    fn literal(&mut self, ty: &Type, depth: usize) -> String {
        let (x, inner) = (self.scope.len(), depth.saturating_sub(1));
        match ty {
            Type::Pair(a, b) => format!("({}, {})", self.term(a, inner), self.term(b, inner)),
            Type::Function(from, to) if **from == Type::Tag && self.dice.below(2) == 0 => {
                let (base, step) = (self.term(to, inner), self.under(&[(**to).clone()], to, inner));
                let body = format!("case n {{ A → {base} | B[m] → let x{x} = f m; {step} }}");
                match self.dice.below(2) {
                    0 => format!("(fix fun f n {{ {body} }})"),
                    _ => format!("(let rec f = fun n {{ g n }} and g = fun n {{ {body} }}; f)"),
                }
            }
            Type::Function(from, to) => {
                format!("(fun x{x} {{ {} }})", self.under(&[(**from).clone()], to, depth))
            }
            _ if self.dice.below(60) == 0 => "✂".into(),
            _ if self.dice.below(2) == 0 => "A".into(),
            _ => format!("B[{}]", self.term(ty, inner)),
        }
    }

    /// Each item is a variable for the later ones, and may leave them its stack.
    fn program(&mut self) -> String {
        let item = |x: usize| {
            let ty = self.ty(3);
            let term = match self.dice.below(3) {
                0 => format!(
                    "save x{x} {{ {} }}",
                    self.under(&[Type::Stack(ty.clone().into())], &ty, 3)
                ),
                _ => self.term(&ty, 4),
            };
            self.scope.push(ty);
            unchecked(&format!("x{x}"), &format!("print \"<{x}>\"; {term}"))
        };
        (0..6).map(item).collect()
    }
}

#[test]
fn the_machine_prints_what_the_reference_machine_does() {
    let (ended, stuck, jumped_back) = (Cell::new(0), Cell::new(0), Cell::new(0));
    for_seeds(300, |dice| {
        let text = Programs { dice, scope: Vec::new() }.program();
        let checked = check(&text);
        let expected =
            reference::run(checked.certificate.as_ref().expect(&text).modules[0].module());
        // So little memory that the collector runs all the time, where that is enough.
        let runs = [1 << 8, 1 << 10, 1 << 12, 1 << 30]
            .map(|bytes| run(&checked, RunLimits { bytes, ..RunLimits::default() }));
        for (printed, ending) in runs {
            match ending {
                Ok(()) => assert_eq!(printed, expected, "{text}"),
                Err(Halted::Failed(RunError::Stuck(_))) => {
                    assert_eq!(printed + "(stuck)", expected, "{text}")
                }
                Err(Halted::Limit(_, RunLimit::Bytes(..=4096))) => {
                    assert!(expected.starts_with(&printed), "{text}")
                }
                Err(other) => panic!("{other:?}\n{text}"),
            }
        }
        (if expected.ends_with("(stuck)") { &stuck } else { &ended }).update(|it| it + 1);
        jumped_back.update(|it| it + usize::from(expected.matches('<').count() > 6));
    });
    let counts = [ended.get(), stuck.get(), jumped_back.get()];
    assert!(counts.iter().all(|&count| count >= 5), "each should happen: {counts:?}");
}

fn limit_met(term: &str, limits: RunLimits<'_>) -> RunLimit {
    match run(&check(&unchecked("main", term)), limits).1 {
        Err(Halted::Limit(_, limit)) => limit,
        other => panic!("{term}: {other:?}"),
    }
}

#[test]
fn a_loop_runs_in_bounded_memory_until_its_steps_are_spent() {
    let limits = RunLimits { steps: 1_000_000, bytes: 1 << 12, stop: None };
    for endless in [
        "(fix fun f x { f (S[Z], x.1) }) (Z, Z)",
        "(fix fun f x { save k { f (save j { restore j x }) } }) Z",
        "save k { (fix fun f x { S[restore k (f x)] }) Z }",
        "let again = save k { fun x { restore k x } }; again again",
    ] {
        assert_eq!(limit_met(endless, limits), RunLimit::Steps(1_000_000));
    }
}

#[test]
fn a_stack_or_data_without_end_meets_the_limit_on_memory() {
    let limits = RunLimits { bytes: 1 << 22, ..RunLimits::default() };
    for growing in ["S[f x]", "f S[x]", "S[save k { f x }]", "f x x"] {
        let term = format!("(fix fun f x {{ {growing} }}) Z");
        assert_eq!(limit_met(&term, limits), RunLimit::Bytes(1 << 22));
    }
}

#[test]
fn the_command_line_sets_the_limit_on_memory() {
    let text =
        "edition 2021\nval rec grow : ∀a, a ↝ ∅ = fun x { grow S[x] }\nval main : ∅ = grow {}";
    let ran = Folder::with("a.pml", text).pml(2, &["run", "a.pml", "--max-memory", "4194304"]);
    assert!(ran.stderr.contains("4 MiB") && ran.stderr.contains("--max-memory"), "{}", ran.stderr);
}

#[test]
fn a_flag_stops_a_run() {
    let limits = RunLimits { stop: Some(&AtomicBool::new(true)), ..RunLimits::default() };
    assert_eq!(limit_met("(fix fun f x { f x }) Z", limits), RunLimit::Stopped);
}

#[test]
fn recursion_goes_a_million_deep_and_saves_at_each_level() {
    let million = format!("{}S[Z]{}", "(double ".repeat(20), ")".repeat(20));
    let text = format!(
        "type rec nat = [Z; S of nat]
val rec double : nat ⇒ nat = fun n {{ case n {{ Z → Z | S[k] → S[S[double k]] }} }}
val rec copy : nat ⇒ nat = fun n {{ case n {{ Z → Z | S[m] → S[save k {{ restore k (copy m) }}] }} }}
val rec flip : nat ⇒ bool = fun n {{ case n {{ Z → true | S[k] → if flip k {{ false }} else {{ true }} }} }}
val main : {{}} = if flip (copy {million}) {{ print \"even\" }}"
    );
    assert!(
        matches!(run(&check(&text), RunLimits::default()), (printed, Ok(())) if printed == "even")
    );
}
