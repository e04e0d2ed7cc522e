//! Generated matches take the arm, and bind the names, that reading them from the top gives.

use crate::generated::for_seeds;
use crate::harness::{Dice, check};

/// A value of `[A; B of t; C of t × t]`, or a pattern for one.
enum Tree {
    A,
    B(Box<Tree>),
    C(Box<[Tree; 2]>),
    Any,
    /// The one variable of an arm.
    Name,
    Either(Box<[Tree; 2]>),
}

impl Tree {
    fn value(dice: &mut Dice, depth: u32) -> Self {
        match if depth == 0 { 0 } else { dice.below(5) } {
            0 => Self::A,
            1 | 2 => Self::B(Box::new(Self::value(dice, depth - 1))),
            _ => Self::C(Box::new([(); 2].map(|()| Self::value(dice, depth - 1)))),
        }
    }

    fn pattern(dice: &mut Dice, depth: u32, binds: bool) -> Self {
        match if depth == 0 { dice.below(2) } else { dice.below(8) } {
            0 | 1 if binds => Self::Name,
            0 => Self::Any,
            1 => Self::A,
            2 | 3 => Self::B(Box::new(Self::pattern(dice, depth - 1, binds))),
            4 => Self::Either(Box::new([(); 2].map(|()| Self::pattern(dice, depth - 1, binds)))),
            _ => {
                let side = dice.below(2);
                Self::C(Box::new(
                    [0, 1].map(|it| Self::pattern(dice, depth - 1, binds && it == side)),
                ))
            }
        }
    }

    fn text(&self) -> String {
        match self {
            Self::A => "A".into(),
            Self::B(inner) => format!("B[{}]", inner.text()),
            Self::C(parts) => format!("C[({}, {})]", parts[0].text(), parts[1].text()),
            Self::Any => "_".into(),
            Self::Name => "x".into(),
            Self::Either(parts) => format!("({} | {})", parts[0].text(), parts[1].text()),
        }
    }

    /// None if the pattern does not fit; else what it binds, if it has a name.
    fn fit<'v>(&self, value: &'v Self) -> Option<Option<&'v Self>> {
        match (self, value) {
            (Self::Any, _) | (Self::A, Self::A) => Some(None),
            (Self::Name, _) => Some(Some(value)),
            (Self::Either(parts), _) => parts.iter().find_map(|part| part.fit(value)),
            (Self::B(pattern), Self::B(value)) => pattern.fit(value),
            (Self::C(patterns), Self::C(values)) => {
                Some(patterns[0].fit(&values[0])?.or(patterns[1].fit(&values[1])?))
            }
            _ => None,
        }
    }
}

/// A function with these arms, and an equation for each of some values. With `padding`, a first
/// arm that never fits makes the decision tree too large, so that the arms are tried in turn.
fn program(dice: &mut Dice, padding: usize) -> String {
    let arms: Vec<Tree> = (0..1 + dice.below(5)).map(|_| Tree::pattern(dice, 3, true)).collect();
    let (others, wild) = (", A".repeat(padding), ", _".repeat(padding));
    let mut text = format!(
        "type rec t = [A; B of t; C of t × t]
        val f : t ⇒ t{} ⇒ {{arm : [Last; R0; R1; R2; R3; R4]; x : t}} = fun v r {{ case (v, r) {{
        | (_, (B[_]{})) → {{arm = Last; x = A}}\n",
        " × t".repeat(padding),
        ", A | B[_]".repeat(padding),
    );
    for (index, arm) in arms.iter().enumerate() {
        text += &format!("| ({}, (_{wild})) → {{arm = R{index}; x}}\n", arm.text());
    }
    text += "| _ → {arm = Last; x = v} } }\n";
    for value in (0..8).map(|_| Tree::value(dice, 4)) {
        let taken =
            arms.iter().enumerate().find_map(|(index, arm)| Some((index, arm.fit(&value)??)));
        let (arm, bound) =
            taken.map_or(("Last".into(), &value), |(index, it)| (format!("R{index}"), it));
        let (value, bound) = (value.text(), bound.text());
        text += &format!("val e : f {value} (A{others}) ≡ {{arm = {arm}; x = {bound}}} = qed\n");
    }
    text
}

#[test]
fn the_first_arm_that_fits_is_taken() {
    for (cases, padding) in [(60, 0), (10, 16)] {
        for_seeds(cases, |dice| {
            let text = program(dice, padding);
            check(&text).certificate.unwrap_or_else(|errors| panic!("{text}\n{errors:?}"));
        });
    }
}
