//! Looks for values at which a clause is false.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Evaluator;
use super::samples::Random;
use crate::terms::distinct;
use crate::world::World;
use crate::{Clause, Head, Term, Type, TypeId};

/// The largest total size of the values that are tried one after another.
const LARGEST_TOTAL: u32 = 60;
const RANDOM_TESTS: u32 = 20_000;

/// Values at which the premises of a clause hold, and its conclusion does not.
#[derive(Clone, Debug)]
pub struct Counterexample {
    /// One for each variable.
    pub values: Vec<Term>,
    /// What the made-up functions do, where it matters: a function, an argument and the result.
    pub applications: Vec<[Term; 3]>,
    /// The value of each side of the conclusion.
    pub sides: [Term; 2],
}

struct Refuter<'r, 'w> {
    world: &'r mut World<'w>,
    evaluator: &'r mut Evaluator,
    clause: &'r Clause,
    by_size: FxHashMap<(TypeId, u32), Rc<[Term]>>,
}

/// Whether a clause passes this many random tests.
pub fn survives(
    world: &mut World<'_>,
    evaluator: &mut Evaluator,
    clause: &Clause,
    tests: u32,
) -> bool {
    Refuter { world, evaluator, clause, by_size: FxHashMap::default() }
        .at_random(tests, 6)
        .is_none()
}

/// The smallest counterexample, if half the budget reaches it. Failing that, a random one from which
/// no part can be taken.
pub fn counterexample(
    world: &mut World<'_>,
    evaluator: &mut Evaluator,
    clause: &Clause,
) -> Option<Counterexample> {
    let budget = world.budget;
    let mut refuter = Refuter { world, evaluator, clause, by_size: FxHashMap::default() };
    let values = budget.within(budget.left() / 2, || refuter.in_order()).or_else(|| {
        let values = refuter.at_random(RANDOM_TESTS, 14)?;
        Some(refuter.shrink(values))
    })?;
    // A new evaluator remembers no call, so it logs them all.
    let mut evaluator = Evaluator::new(world.theory);
    evaluator.log = Some(Vec::new());
    for &premise in &clause.premises {
        evaluator.holds(world, premise, &values)?;
    }
    let [left, right] = clause.conclusion.sides.map(|side| evaluator.term(world, side, &values));
    Some(Counterexample { values, applications: distinct(evaluator.log?), sides: [left?, right?] })
}

impl Refuter<'_, '_> {
    fn types(&self) -> Vec<TypeId> {
        self.clause.variables.iter().map(|&it| self.world.type_of(it)).collect()
    }

    fn fails_at(&mut self, values: &[Term]) -> bool {
        self.world.budget.spend(2);
        let mut holds = |literal| self.evaluator.holds(self.world, literal, values);
        self.clause.premises.iter().all(|&it| holds(it) == Some(true))
            && holds(self.clause.conclusion) == Some(false)
    }

    fn in_order(&mut self) -> Option<Vec<Term>> {
        let (types, mut values) = (self.types(), Vec::new());
        let is_found = (0..=LARGEST_TOTAL).any(|total| {
            self.any_tuple(&types, total, &mut values, &mut |this, values| this.fails_at(values))
        });
        is_found.then_some(values)
    }

    /// Extends `values` in each way whose sizes add up to `total`, until `accept` holds.
    fn any_tuple(
        &mut self,
        types: &[TypeId],
        total: u32,
        values: &mut Vec<Term>,
        accept: &mut dyn FnMut(&mut Self, &[Term]) -> bool,
    ) -> bool {
        self.world.budget.spend(1);
        let Some((&first, others)) = types.split_first() else {
            return total == 0 && accept(self, values);
        };
        let smallest = if others.is_empty() { total.max(1) } else { 1 };
        for size in smallest..=total.saturating_sub(others.len() as u32) {
            for &value in self.values(first, size).iter() {
                if self.world.budget.is_spent() {
                    return false;
                }
                values.push(value);
                if self.any_tuple(others, total - size, values, accept) {
                    return true;
                }
                values.pop();
            }
        }
        false
    }

    fn values(&mut self, ty: TypeId, size: u32) -> Rc<[Term]> {
        if let Some(known) = self.by_size.get(&(ty, size)) {
            return known.clone();
        }
        let (theory, mut values) = (self.world.theory, Vec::new());
        if !matches!(theory.ty(ty), Type::Data(_)) {
            values.push(self.world.terms.make(Head::Sample(size - 1, ty), &[]));
        }
        for &id in theory.constructors_of(ty) {
            let fields = &theory.constructor(id).fields;
            self.any_tuple(fields, size - 1, &mut Vec::new(), &mut |this, fields| {
                this.world.budget.spend(4);
                values.push(this.world.terms.make(Head::Constructor(id), fields));
                false
            });
        }
        self.by_size.entry((ty, size)).or_insert(values.into()).clone()
    }

    fn at_random(&mut self, tests: u32, largest: u32) -> Option<Vec<Term>> {
        let (types, budget) = (self.types(), self.world.budget);
        for test in (0..tests).take_while(|_| !budget.is_spent()) {
            let mut random = Random::new([test, largest, 1]);
            let size = 1 + test % largest;
            let sample =
                |&ty: &TypeId| self.evaluator.sampler.value(self.world, ty, size, &mut random);
            let values: Vec<Term> = types.iter().map(sample).collect::<Option<_>>()?;
            if self.fails_at(&values) {
                return Some(values);
            }
        }
        None
    }

    fn shrink(&mut self, mut values: Vec<Term>) -> Vec<Term> {
        'smaller: loop {
            for position in 0..values.len() {
                for smaller in self.smaller(values[position]) {
                    let old = std::mem::replace(&mut values[position], smaller);
                    if self.fails_at(&values) {
                        continue 'smaller;
                    }
                    values[position] = old;
                }
            }
            return values;
        }
    }

    /// The values that one simplification, at any depth, makes of this one.
    fn smaller(&mut self, value: Term) -> Vec<Term> {
        let (head, fields) = self.world.terms.parts(value);
        if let Head::Sample(number, ty) = head {
            return (0..number.min(8))
                .map(|it| self.world.terms.make(Head::Sample(it, ty), &[]))
                .collect();
        }
        let mut found = self.world.terms.subterms(value);
        found.retain(|&it| it != value && self.world.type_of(it) == self.world.type_of(value));
        for (position, &field) in fields.iter().enumerate() {
            for smaller in self.smaller(field) {
                let mut fields = fields.clone();
                fields[position] = smaller;
                found.push(self.world.terms.make(head, &fields));
            }
        }
        found
    }
}
