//! A search as a value: it can be cancelled, and told from every other by its bytes, so that a
//! caller may keep its solution.

use std::hash::{Hash, Hasher};

use crate::testing::{self, Evaluator};
use crate::world::{Budget, World};
use crate::{Clause, Counterexample, Proof, Stuck, Terms, Theory, search, solution};

/// The caller has asked a search to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

/// All that decides the result of a search.
#[derive(Debug, Hash)]
pub struct Problem<'p> {
    pub(crate) theory: &'p Theory,
    pub(crate) terms: &'p mut Terms,
    pub(crate) given: &'p [Clause],
    pub(crate) goal: &'p Clause,
    steps: u64,
}

/// Keeps all that it is given.
struct Bytes(Vec<u8>);

impl Hasher for Bytes {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.len() as u64
    }
}

impl<'p> Problem<'p> {
    /// Whether `goal` follows from the `given` clauses, for at most about `steps`.
    pub fn new(
        theory: &'p Theory,
        terms: &'p mut Terms,
        given: &'p [Clause],
        goal: &'p Clause,
        steps: u64,
    ) -> Self {
        debug_assert!(given.iter().chain([goal]).all(|it| it.is_closed(terms)));
        Self { theory, terms, given, goal, steps }
    }

    /// For one build on one machine, two problems with the same bytes have the same solution.
    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes = Bytes(Vec::new());
        self.hash(&mut bytes);
        bytes.0
    }

    /// Searches as [`prove`](crate::prove) does. The result is for [`Self::read`]; until then
    /// nothing changes, so a solution that was kept leaves the same state as a new one.
    pub fn solve(&self, wants_stop: &dyn Fn() -> bool) -> Result<Vec<u8>, Cancelled> {
        let (budget, mut terms) = (Budget::cancellable(self.steps, wants_stop), self.terms.clone());
        let world = World::new(self.theory, &mut terms, &budget);
        let result = search::prove(world, self.given, self.goal);
        if budget.is_cancelled() { Err(Cancelled) } else { Ok(solution::write(&terms, &result)) }
    }

    /// What [`Self::solve`] has found. None for bytes that do not fit this problem.
    pub fn read(&mut self, solution: &[u8]) -> Option<Result<Proof, Stuck>> {
        solution::read(self, solution)
    }

    /// Tests the goal as [`refute`](crate::refute) does. If that finds nothing, nothing changes.
    pub fn test(
        &mut self,
        wants_stop: &dyn Fn() -> bool,
    ) -> Result<Option<Counterexample>, Cancelled> {
        let (budget, mut terms) = (Budget::cancellable(self.steps, wants_stop), self.terms.clone());
        let world = &mut World::new(self.theory, &mut terms, &budget);
        let found = testing::counterexample(world, &mut Evaluator::new(self.theory), self.goal);
        if budget.is_cancelled() {
            return Err(Cancelled);
        }
        Ok(found.inspect(|_| *self.terms = terms))
    }
}
