//! The conjectures that would help with a case: its goal, a contradiction among its facts, and
//! equations between its terms that tests see and the graph does not.

use super::generalisation::{Conjecture, Draft, small_sets};
use super::tester::Tester;
use crate::graph::{Extraction, Graph, Guide, NodeId};
use crate::terms::distinct;
use crate::testing::Points;
use crate::world::World;
use crate::{Head, Literal, Term};

const MAX_FACTS: usize = 10;
const MAX_GUIDES: usize = 6;
const MAX_COMPARED: usize = 30;
const MAX_COINCIDENCES: usize = 3;
const MAX_CONJECTURES: usize = 8;
const MAX_SIZE: u32 = 48;
/// An equation that holds under facts that few points meet says little.
const TELLING_POINTS: u32 = 8;

pub struct OpenCase<'c> {
    pub graph: &'c Graph,
    pub goal: [NodeId; 2],
    pub wants_equation: bool,
    /// The classes that matter, the goal's first.
    pub classes: &'c [NodeId],
    /// The variables that the induction hypothesis holds for.
    pub smaller: Vec<Term>,
}

impl OpenCase<'_> {
    /// The most promising first.
    pub fn conjectures(&self, world: &mut World<'_>, tester: &mut Tester) -> Vec<Conjecture> {
        let plain = Extraction::new(world, self.graph, &Guide::default());
        let facts = self.facts(world, tester, &plain, &[]);
        let points = facts.iter().fold(Points::MAX, |all, &it| all & tester.holds(world, it));
        let mut drafts = self.coincidences(world, tester, &plain, &facts);
        if points == 0 {
            drafts.push(Draft { facts, goal: None });
        }
        let goals = self.goals();
        for guide in self.guides(world, &plain) {
            let extraction = Extraction::new(world, self.graph, &guide);
            let facts = self.facts(world, tester, &extraction, &guide.wanted);
            for sides in &goals {
                if let [Some(left), Some(right)] = sides.map(|it| extraction.class(world, it)) {
                    let goal = Literal { sides: [left, right], is_equation: self.wants_equation };
                    let is_new = drafts.iter().all(|it| it.goal != Some(goal));
                    if is_new && goal.size(world.terms) <= 2 * MAX_SIZE {
                        drafts.push(Draft { facts: facts.clone(), goal: Some(goal) });
                    }
                }
            }
        }
        let mut clauses = distinct(drafts.into_iter().flat_map(|it| it.generalise(world, tester)));
        clauses.retain(|it| it.clause.size(world.terms) <= MAX_SIZE);
        clauses.sort_by_key(|it| it.weight);
        clauses.truncate(MAX_CONJECTURES);
        clauses
    }

    /// The goal without the constructors that both sides have.
    fn goals(&self) -> Vec<[NodeId; 2]> {
        let (graph, mut goals, mut pending) = (self.graph, Vec::new(), vec![self.goal]);
        while let Some(sides) = pending.pop().filter(|_| goals.len() < MAX_COINCIDENCES) {
            match sides.map(|it| graph.constructor(it).map(|it| graph.node(it))) {
                _ if !self.wants_equation => goals.push(sides),
                _ if graph.are_equal(sides) || graph.are_apart(sides) => {}
                [Some(left), Some(right)] => {
                    pending
                        .extend(left.children.iter().zip(&right.children).map(|(&a, &b)| [a, b]));
                }
                _ => goals.push(sides),
            }
        }
        goals
    }

    /// What is known of calls, but for those that lemmas brought, unless they are on a `wanted` class.
    /// An equation between recursive values is left out if it always holds.
    fn facts(
        &self,
        world: &mut World<'_>,
        tester: &mut Tester,
        extraction: &Extraction<'_>,
        wanted: &[(NodeId, Term)],
    ) -> Vec<Literal> {
        let (graph, mut facts) = (self.graph, Vec::new());
        for id in graph.ids().filter(|&it| graph.is_normal(it)) {
            let node = graph.node(id);
            let is_on_wanted = || {
                node.children
                    .iter()
                    .any(|&child| wanted.iter().any(|it| graph.are_equal([it.0, child])))
            };
            if node.head.is_call()
                && (!node.is_derived || is_on_wanted())
                && let (Some(call), Some(value)) =
                    (extraction.node(world, id), extraction.class(world, id))
                && call != value
            {
                facts.push(Literal::equation(call, value));
            }
        }
        for sides in graph.disequations() {
            if let [Some(left), Some(right)] = sides.map(|it| extraction.class(world, it)) {
                facts.push(Literal { sides: [left, right], is_equation: false });
            }
        }
        let mut facts = distinct(facts);
        facts.sort_by_key(|it| it.size(world.terms));
        facts.truncate(2 * MAX_FACTS);
        facts.retain(|&it| {
            !world.is_recursive(world.type_of(it.sides[0])) || tester.fails(world, it) != 0
        });
        facts.truncate(MAX_FACTS);
        facts
    }

    /// Ways to write the goal around one call, or around all those on smaller variables. Through
    /// the induction hypothesis, these variables may then occur nowhere else.
    fn guides(&self, world: &mut World<'_>, plain: &Extraction<'_>) -> Vec<Guide> {
        let mut calls: Vec<(NodeId, Term)> =
            self.classes.iter().filter_map(|&it| Some((it, plain.class(world, it)?))).collect();
        let terms = &*world.terms;
        let has_smaller = |parts: &[Term]| parts.iter().any(|it| self.smaller.contains(it));
        calls.retain(|&(_, it)| terms.head(it).is_call() && has_smaller(&terms.subterms(it)));
        calls.sort_by_key(|&(_, it)| terms.size(it));
        calls.truncate(MAX_GUIDES);
        let avoided: Vec<Head> = self.smaller.iter().map(|&it| terms.head(it)).collect();
        let mut wanted: Vec<Vec<(NodeId, Term)>> = calls.iter().map(|&it| vec![it]).collect();
        for &(_, call) in &calls {
            wanted.push(
                calls.iter().filter(|it| terms.head(it.1) == terms.head(call)).copied().collect(),
            );
        }
        let guides =
            distinct(wanted).into_iter().map(|wanted| Guide { wanted, avoided: avoided.clone() });
        [Guide::default()].into_iter().chain(guides).collect()
    }

    /// The smallest equations between classes that hold always, or under one or two facts.
    fn coincidences(
        &self,
        world: &mut World<'_>,
        tester: &mut Tester,
        plain: &Extraction<'_>,
        facts: &[Literal],
    ) -> Vec<Draft> {
        let mut terms: Vec<Term> =
            self.classes.iter().filter_map(|&it| plain.class(world, it)).collect();
        terms.retain(|&it| world.terms.size(it) <= MAX_SIZE / 2);
        terms.truncate(MAX_COMPARED);
        let theory = world.theory;
        for ty in distinct(terms.iter().map(|&it| world.type_of(it))) {
            let bare = theory
                .constructors_of(ty)
                .iter()
                .filter(|&&it| theory.constructor(it).fields.is_empty());
            terms.extend(bare.take(4).map(|&it| world.terms.make(Head::Constructor(it), &[])));
        }
        let terms = distinct(terms);
        let points: Vec<Points> = facts.iter().map(|&it| tester.holds(world, it)).collect();
        let mut sets = small_sets(&points, 2);
        sets.retain(|it| it.1.count_ones() >= TELLING_POINTS);
        let mut drafts: Vec<Draft> = Vec::new();
        for (position, &left) in terms.iter().enumerate() {
            for &right in &terms[position + 1..] {
                let is_value = |it: Term| matches!(world.terms.head(it), Head::Constructor(_));
                if world.type_of(left) != world.type_of(right) || is_value(left) && is_value(right)
                {
                    continue;
                }
                let goal = Literal::equation(left, right);
                let failing = tester.fails(world, goal);
                world.budget.spend(sets.len() / 4);
                if sets.iter().any(|it| it.1 & failing == 0) {
                    drafts.push(Draft { facts: facts.to_vec(), goal: Some(goal) });
                }
            }
        }
        drafts.sort_by_key(|it| it.goal.map(|goal| goal.size(world.terms)));
        drafts.truncate(MAX_COINCIDENCES);
        drafts
    }
}
