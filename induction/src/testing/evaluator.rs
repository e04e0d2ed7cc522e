//! Evaluates closed terms, and remembers the result of each call.

use rustc_hash::FxHashMap;

use super::samples::{Random, Sampler};
use crate::terms::Arguments;
use crate::world::World;
use crate::{Body, FunctionId, Head, Literal, Term, Theory};

/// What one call from outside may take. A test that needs more says nothing.
const STEPS: u32 = 6000;
const DEPTH: u32 = 600;
/// The size of what a made-up function returns.
const RESULT_SIZE: u32 = 2;
const CONSTANT_FUNCTIONS: u32 = 2;

pub struct Evaluator {
    pub(super) sampler: Sampler,
    results: FxHashMap<(FunctionId, Arguments), Option<Term>>,
    /// If it is there, each made-up function that was applied, with its argument and its result.
    pub(super) log: Option<Vec<[Term; 3]>>,
    steps_left: u32,
}

impl Evaluator {
    pub fn new(theory: &Theory) -> Self {
        Self {
            sampler: Sampler::new(theory),
            results: FxHashMap::default(),
            log: None,
            steps_left: 0,
        }
    }

    /// The value of a head on values. None if it is unknown or takes too long.
    pub fn apply(&mut self, world: &mut World<'_>, head: Head, values: &[Term]) -> Option<Term> {
        debug_assert!(
            values
                .iter()
                .map(|&it| world.terms.head(it))
                .all(|it| !it.is_call() && !it.is_variable())
        );
        self.steps_left = STEPS;
        let result = self.node(world, head, values, 0);
        world.budget.spend(2 * (STEPS - self.steps_left) as usize);
        if let (None, Head::Call(function)) = (result, head) {
            self.results.insert((function, Arguments::from_slice(values)), None);
        }
        result
    }

    /// The value of a term, given that of each variable by its number.
    pub fn term(&mut self, world: &mut World<'_>, term: Term, values: &[Term]) -> Option<Term> {
        let (head, mut arguments) = world.terms.parts(term);
        if let Head::Variable(number, _) = head {
            return Some(values[number as usize]);
        }
        for argument in &mut arguments {
            *argument = self.term(world, *argument, values)?;
        }
        self.apply(world, head, &arguments)
    }

    pub fn holds(
        &mut self,
        world: &mut World<'_>,
        literal: Literal,
        values: &[Term],
    ) -> Option<bool> {
        let [left, right] = literal.sides;
        let is_equal = self.term(world, left, values)? == self.term(world, right, values)?;
        Some(is_equal == literal.is_equation)
    }

    fn node(
        &mut self,
        world: &mut World<'_>,
        head: Head,
        values: &[Term],
        depth: u32,
    ) -> Option<Term> {
        self.steps_left = self.steps_left.checked_sub(1).filter(|_| depth < DEPTH)?;
        match head {
            Head::Call(function) => {
                let key = (function, Arguments::from_slice(values));
                if let Some(&known) = self.results.get(&key) {
                    return known;
                }
                let body = world.theory.function(function).body.as_ref()?;
                let result = self.body(world, body, &mut Locals::from_slice(values), depth + 1)?;
                self.results.insert(key, Some(result));
                Some(result)
            }
            Head::Apply(ty) => match world.terms.parts(values[0]) {
                (Head::Partial(function, _), mut arguments) => {
                    arguments.push(values[1]);
                    let head = world.theory.applied(function, arguments.len(), ty);
                    self.node(world, head, &arguments, depth + 1)
                }
                (function, _) => {
                    // The first few functions are constant, as they make the plainest counterexamples.
                    let (seeds, size) = match function {
                        Head::Sample(number @ 0..CONSTANT_FUNCTIONS, _) => ([number, 0, 0], number),
                        _ => ([values[0].0, values[1].0, 1], RESULT_SIZE),
                    };
                    let result = self.sampler.value(world, ty, size, &mut Random::new(seeds))?;
                    self.log.iter_mut().for_each(|log| log.push([values[0], values[1], result]));
                    Some(result)
                }
            },
            _ => Some(world.terms.make(head, values)),
        }
    }

    fn body(
        &mut self,
        world: &mut World<'_>,
        body: &Body,
        locals: &mut Locals,
        depth: u32,
    ) -> Option<Term> {
        match body {
            Body::Local(slot) => Some(locals[*slot]),
            Body::Node(head, arguments) => {
                let mut values = Arguments::new();
                for argument in arguments {
                    values.push(self.body(world, argument, locals, depth + 1)?);
                }
                self.node(world, *head, &values, depth)
            }
            Body::Case(subject, arms) => {
                let subject = self.body(world, subject, locals, depth + 1)?;
                let head = world.terms.head(subject);
                let (_, arm) = arms.iter().find(|it| Head::Constructor(it.0) == head)?;
                let outer = locals.len();
                locals.extend_from_slice(world.terms.arguments(subject));
                let result = self.body(world, arm, locals, depth + 1);
                locals.truncate(outer);
                result
            }
        }
    }
}

type Locals = smallvec::SmallVec<[Term; 12]>;
