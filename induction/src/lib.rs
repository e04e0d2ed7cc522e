//! Searches for proofs by induction, and for counterexamples. It knows first-order terms, data
//! types and total functions, and nothing of PML2. It is not trusted: `pml-checker` makes a term of
//! what it finds, and checks that like any other.
//!
//! `search` looks for the proof, on the e-graphs of `graph`. `conjecture` proposes lemmas to it, which
//! have passed `testing`. A [`Problem`] is one search as a value, to be cancelled or remembered.
//!
//! ```
//! use pml_induction::*;
//!
//! let (nat, zero, succ, add) = (TypeId(0), ConstructorId(0), ConstructorId(1), FunctionId(0));
//! let call = Body::Node(Head::Call(add), vec![Body::Local(2), Body::Local(1)]);
//! let arms = vec![(zero, Body::Local(1)), (succ, Body::Node(Head::Constructor(succ), vec![call]))];
//! let body = Some(Body::Case(Box::new(Body::Local(0)), arms));
//! let theory = Theory {
//!     types: vec![Type::Data(vec![zero, succ])],
//!     constructors: [vec![], vec![nat]].map(|fields| Constructor { ty: nat, fields }).into(),
//!     functions: vec![Function { parameters: vec![nat; 2], result: nat, body, mention: Mention::Freely }],
//! };
//!
//! let mut terms = Terms::default();
//! let [x, y] = [0, 1].map(|number| terms.make(Head::Variable(number, nat), &[]));
//! let [xy, yx] = [[x, y], [y, x]].map(|arguments| terms.make(Head::Call(add), &arguments));
//! let claim = |left, right| Clause {
//!     variables: vec![x, y],
//!     premises: Vec::new(),
//!     conclusion: Literal::equation(left, right),
//! };
//! assert!(prove(&theory, &mut terms, &[], &claim(xy, yx), 1_000_000).is_ok());
//! assert!(refute(&theory, &mut terms, &claim(xy, x), 10_000).is_some());
//! ```

mod clause;
mod conjecture;
#[cfg(test)]
mod example;
mod graph;
mod problem;
mod search;
mod solution;
mod terms;
mod testing;
#[cfg(test)]
mod tests;
mod theory;
mod world;

pub use clause::{Clause, Literal, eliminate_definitions};
pub use problem::{Cancelled, Problem};
pub use search::{Arm, Cited, Lemma, Proof, Stuck, Tree, Use};
pub use terms::{Head, Term, Terms};
pub use testing::Counterexample;
pub use theory::{
    Body, Constructor, ConstructorId, Function, FunctionId, Mention, Theory, Type, TypeId,
};
use world::{Budget, World};

/// Searches for a proof of `goal` that may cite the `given` clauses, for at most about `steps`.
/// More steps never change a proof that is found with fewer.
pub fn prove(
    theory: &Theory,
    terms: &mut Terms,
    given: &[Clause],
    goal: &Clause,
    steps: u64,
) -> Result<Proof, Stuck> {
    search::prove(World::new(theory, terms, &Budget::new(steps)), given, goal)
}

/// Tests a clause on small values, for at most about `steps`.
pub fn refute(
    theory: &Theory,
    terms: &mut Terms,
    clause: &Clause,
    steps: u64,
) -> Option<Counterexample> {
    let budget = Budget::new(steps);
    let mut evaluator = testing::Evaluator::new(theory);
    testing::counterexample(&mut World::new(theory, terms, &budget), &mut evaluator, clause)
}
