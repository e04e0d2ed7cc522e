//! When to take an instance of a clause.

use super::Cited;
use super::branch::Branch;
use crate::graph::{Binding, Extraction, Graph, Guide, NodeId};
use crate::terms::{distinct, distinct_terms};
use crate::world::World;
use crate::{Clause, Term};

/// The instances of an induction hypothesis that one match gives.
const MAX_COMPLETIONS: usize = 24;

/// Terms that the graph must have for an instance to be worth taking.
pub struct Trigger {
    pub patterns: Vec<Term>,
    /// Whether the instance would match again inside what it adds, and so on for ever.
    pub is_expanding: bool,
    /// Whether it says so little that it is matched only before any instance is added.
    pub is_weak: bool,
}

pub struct Rule {
    pub cited: Cited,
    pub clause: Clause,
    pub triggers: Vec<Trigger>,
}

fn has_call(world: &World<'_>, term: Term) -> bool {
    world.terms.subterms(term).into_iter().any(|it| world.terms.head(it).is_call())
}

/// The sides that have a call in them, evaluated as they would be in a graph.
fn patterns(world: &mut World<'_>, clause: &Clause) -> Vec<Term> {
    let mut graph = Graph::default();
    let literals = [&clause.conclusion].into_iter().chain(&clause.premises);
    let sides: Vec<Term> = literals.flat_map(|it| it.sides).collect();
    let nodes: Vec<NodeId> = sides.iter().map(|&it| graph.add_term(world, it)).collect();
    graph.close(world);
    let extraction = Extraction::new(world, &graph, &Guide::default());
    let evaluated =
        sides.iter().zip(nodes).map(|(&it, node)| extraction.class(world, node).unwrap_or(it));
    let mut patterns = distinct(evaluated);
    patterns.retain(|&it| has_call(world, it));
    patterns
}

impl Rule {
    /// Each side is a trigger, with as many others as it takes to bind every variable.
    pub fn of_lemma(world: &mut World<'_>, cited: Cited, clause: Clause) -> Self {
        let all = patterns(world, &clause);
        let bound = |patterns: &[Term]| world.terms.variables(patterns.iter().copied()).len();
        let wanted = bound(&all);
        let mut triggers: Vec<Trigger> = Vec::new();
        for &first in &all {
            let mut patterns = vec![first];
            while bound(&patterns) < wanted {
                let gain = |&other: &Term| {
                    let size = std::cmp::Reverse(world.terms.size(other));
                    (bound(&[&patterns[..], &[other]].concat()), size)
                };
                patterns.extend(all.iter().copied().max_by_key(gain));
            }
            let is_new = |old: &Trigger| !old.patterns.iter().all(|it| patterns.contains(it));
            if triggers.iter().all(is_new) {
                let mut added = all.iter().filter(|it| !patterns.contains(it));
                let is_expanding = added.any(|&it| world.terms.embeds(first, it));
                triggers.push(Trigger { patterns, is_expanding, is_weak: false });
            }
        }
        Self { cited, clause, triggers }
    }

    /// Any call is a trigger of an induction hypothesis, and so is nothing at all: [`descending`]
    /// keeps few of the matches, and binds the other variables.
    pub fn of_hypothesis(world: &mut World<'_>, clause: Clause) -> Self {
        let parts = patterns(world, &clause).into_iter().flat_map(|it| world.terms.subterms(it));
        let calls = distinct_terms(parts.filter(|&it| world.terms.head(it).is_call()));
        let mut rule = Self::of_lemma(world, Cited::Itself, clause);
        rule.triggers.iter_mut().for_each(|it| it.is_expanding = false);
        for patterns in calls.into_iter().map(|it| vec![it]).chain([Vec::new()]) {
            if rule.triggers.iter().all(|it| it.patterns != patterns) {
                rule.triggers.push(Trigger { patterns, is_expanding: false, is_weak: true });
            }
        }
        rule
    }
}

/// The ways to complete a match of the induction hypothesis into arguments that are smaller than
/// the parameters, in the lexicographic order of those in `order`.
pub fn descending(
    world: &World<'_>,
    graph: &Graph,
    branch: &Branch,
    order: &[usize],
    binding: &Binding,
) -> Vec<Vec<NodeId>> {
    let smaller = |parameter: usize| {
        let ty = world.theory.type_of(graph.node(branch.parameters[parameter]).head);
        let own = branch.descendants.iter().filter(move |it| it.parameter == parameter);
        own.filter(move |it| world.type_of(it.variable) == ty).map(|it| it.node)
    };
    let mut found: Vec<Vec<NodeId>> = Vec::new();
    for (rank, &decreasing) in order.iter().enumerate() {
        if binding[decreasing].is_none() && binding.iter().any(Option::is_some) {
            continue;
        }
        let mut partial: Vec<Vec<NodeId>> = vec![Vec::new()];
        for (parameter, &class) in binding.iter().enumerate() {
            let own = branch.parameters[parameter];
            let mut options: Vec<NodeId> = match class {
                _ if parameter == decreasing => smaller(parameter).collect(),
                _ if order[..rank].contains(&parameter) => vec![own],
                Some(class) => graph.smallest(class).into_iter().collect(),
                None => smaller(parameter).chain([own]).collect(),
            };
            options.retain(|&it| class.is_none_or(|class| graph.are_equal([it, class])));
            let extended = partial.iter().flat_map(|start| {
                options.iter().map(move |&option| [&start[..], &[option]].concat())
            });
            partial = extended.take(MAX_COMPLETIONS).collect();
            world.budget.spend(2 + 2 * partial.len());
        }
        found.append(&mut partial);
    }
    found
}
