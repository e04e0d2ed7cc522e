//! Enumerates terms by size over the functions of a goal. Two that agree at every test point make a
//! conjecture, and only the first of them goes into larger terms.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Tester;
use crate::terms::{Arguments, distinct, distinct_terms};
use crate::testing::{Column, Columns};
use crate::world::World;
use crate::{Clause, Head, Literal, Mention, Term, Type, TypeId};

const POINTS: u32 = 36;
const LARGEST_VALUE: u32 = 3;
const LARGEST_TERM: u32 = 12;
/// The arguments that are tried for the terms of one size, shared between the heads.
const ARGUMENTS_PER_SIZE: usize = 400_000;

pub struct Explorer {
    /// Each with the types of its arguments.
    heads: Vec<(Head, Vec<TypeId>)>,
    columns: Columns,
    size: u32,
    /// The terms of that size that are still to be tested, the next one last.
    untested: Vec<Term>,
    first_with: FxHashMap<Column, Term>,
    distinct: FxHashMap<(TypeId, u32), Vec<Term>>,
    proposed: FxHashSet<Clause>,
}

fn heads(world: &World<'_>, goal: &Clause) -> Vec<(Head, Vec<TypeId>)> {
    let (theory, terms) = (world.theory, &*world.terms);
    let parts = goal.literals().flat_map(|it| it.sides).flat_map(|it| terms.subterms(it));
    let parts = distinct_terms(parts);
    let named = distinct(parts.iter().filter_map(|&it| terms.head(it).function()));
    let mut calls: Vec<(Head, Vec<TypeId>)> = Vec::new();
    for id in theory.reachable(named) {
        let function = theory.function(id);
        if function.mention == Mention::Freely
            && function.body.is_some()
            && !function.parameters.is_empty()
        {
            calls.push((Head::Call(id), function.parameters.clone()));
        }
    }
    let taken = calls.iter().flat_map(|it| it.1.iter().copied());
    let mut types = distinct(taken.chain(calls.iter().map(|it| theory.type_of(it.0))));
    let (mut heads, mut next) = (Vec::new(), 0);
    while let Some(&ty) = types.get(next) {
        next += 1;
        let constructors = theory.constructors_of(ty).iter();
        let mut builders: Vec<(Head, Vec<TypeId>)> = constructors
            .map(|&it| (Head::Constructor(it), theory.constructor(it).fields.clone()))
            .collect();
        let variables = match *theory.ty(ty) {
            Type::Function(from, to) => {
                builders.push((Head::Apply(to), vec![ty, from]));
                1
            }
            _ if world.is_recursive(ty) => 3,
            _ => 2,
        };
        heads.extend((0..variables).map(|number| (Head::Variable(number, ty), Vec::new())));
        types =
            distinct(types.into_iter().chain(builders.iter().flat_map(|it| it.1.iter().copied())));
        heads.append(&mut builders);
    }
    let closures =
        parts.iter().filter(|&&it| terms.arguments(it).is_empty()).map(|&it| terms.head(it));
    heads.extend(closures.filter(|it| matches!(it, Head::Partial(..))).map(|it| (it, Vec::new())));
    heads.into_iter().chain(calls).collect()
}

impl Explorer {
    pub fn new(world: &mut World<'_>, goal: &Clause) -> Self {
        let (size, untested, first_with, distinct, proposed) = Default::default();
        let (heads, columns) = (heads(world, goal), Columns::new(POINTS, LARGEST_VALUE));
        Self { heads, columns, size, untested, first_with, distinct, proposed }
    }

    pub fn is_finished(&self) -> bool {
        self.size == LARGEST_TERM && self.untested.is_empty()
    }

    /// None when the steps or the terms run out.
    pub fn next(&mut self, world: &mut World<'_>, tester: &mut Tester) -> Option<Clause> {
        loop {
            (!world.budget.is_spent()).then_some(())?;
            let Some(term) = self.untested.pop() else {
                (self.size < LARGEST_TERM).then_some(())?;
                self.grow(world);
                continue;
            };
            let column = self.columns.column(world, &mut tester.evaluator, term);
            if column.iter().flatten().count() < column.len() * 7 / 8 {
                continue;
            }
            match self.first_with.entry(column) {
                Entry::Vacant(place) => {
                    place.insert(term);
                    self.distinct.entry((world.type_of(term), self.size)).or_default().push(term);
                }
                Entry::Occupied(first) => {
                    world.budget.spend(20 * self.size as usize);
                    let clause =
                        Clause::close(world.terms, &[], Literal::equation(term, *first.get()));
                    if self.proposed.insert(clause.clone()) {
                        return Some(clause);
                    }
                }
            }
        }
    }

    /// Makes the terms of the next size. Those with more variables say more, and come first.
    fn grow(&mut self, world: &mut World<'_>) {
        self.size += 1;
        for (head, types) in &self.heads {
            // Each tuple so far, with the size that it leaves for the other arguments.
            let mut tuples: Vec<(Arguments, u32)> = vec![(Arguments::new(), self.size - 1)];
            for (&ty, later) in types.iter().zip((0..types.len() as u32).rev()) {
                let longer = tuples.iter().flat_map(|(start, left)| {
                    let sizes = if later == 0 { *left } else { 1 }..=left.saturating_sub(later);
                    let terms = sizes.flat_map(|size| self.distinct.get(&(ty, size))).flatten();
                    terms.map(|&it| {
                        (
                            start.iter().copied().chain([it]).collect(),
                            left.saturating_sub(world.terms.size(it)),
                        )
                    })
                });
                tuples = longer.take(ARGUMENTS_PER_SIZE / self.heads.len()).collect();
                world.budget.spend(6 * tuples.len());
            }
            tuples.retain(|it| it.1 == 0);
            self.untested.extend(tuples.iter().map(|it| world.terms.make(*head, &it.0)));
        }
        self.untested.reverse();
        self.untested.sort_by_cached_key(|&it| world.terms.variables([it]).len());
    }
}
