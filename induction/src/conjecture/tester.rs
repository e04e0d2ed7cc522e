//! The tests that all conjectures share.

use rustc_hash::FxHashMap;

use crate::testing::{Columns, Evaluator, Points, survives};
use crate::world::World;
use crate::{Clause, Head, Literal, Theory};

const LARGEST_VALUE: u32 = 4;
const CONFIRMING_TESTS: u32 = 100;
/// Most values fail a premise, so a clause that has one needs more tests.
const TESTS_PER_PREMISE: u32 = 150;

pub struct Tester {
    pub(super) evaluator: Evaluator,
    columns: Columns,
    verdicts: FxHashMap<Clause, bool>,
}

impl Tester {
    pub fn new(theory: &Theory) -> Self {
        let columns = Columns::new(Points::BITS, LARGEST_VALUE);
        Self { evaluator: Evaluator::new(theory), columns, verdicts: FxHashMap::default() }
    }

    pub(super) fn holds(&mut self, world: &mut World<'_>, literal: Literal) -> Points {
        self.columns.holds(world, &mut self.evaluator, literal)
    }

    pub(super) fn fails(&mut self, world: &mut World<'_>, literal: Literal) -> Points {
        self.holds(world, Literal { is_equation: !literal.is_equation, ..literal })
    }

    /// Whether a clause also holds away from the fixed points.
    pub fn confirms(&mut self, world: &mut World<'_>, clause: &Clause) -> bool {
        self.verdicts.get(clause).copied().unwrap_or_else(|| {
            let tests = CONFIRMING_TESTS + TESTS_PER_PREMISE * clause.premises.len() as u32;
            let verdict = survives(world, &mut self.evaluator, clause, tests);
            !world.budget.is_spent() && *self.verdicts.entry(clause.clone()).or_insert(verdict)
        })
    }
}

/// That a fact is false, as an equation if its right side is one of two constants.
pub fn negation(
    world: &mut World<'_>,
    Literal { sides: [left, right], is_equation }: Literal,
) -> Literal {
    let opposite: Option<Head> =
        world.theory.opposite(world.terms.head(right)).filter(|_| is_equation);
    match opposite {
        Some(other) => Literal::equation(left, world.terms.make(other, &[])),
        None => Literal { sides: [left, right], is_equation: !is_equation },
    }
}
