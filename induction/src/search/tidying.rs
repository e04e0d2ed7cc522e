//! Takes out of a proof the instances, splits and lemmas that it does not need.

use super::branch::Branch;
use super::prover::attempt;
use super::rules::Rule;
use super::{Arm, Cited, Lemma, Proof, Tree, Use};
use crate::Clause;
use crate::graph::{Graph, NodeId};
use crate::terms::distinct;
use crate::world::World;

/// The steps and the depth of an attempt to do without one lemma.
const SECOND_ATTEMPT: u64 = 15_000;
const SECOND_DEPTH: u32 = 2;
/// About the [`length`] of a lemma's own proof.
const LEMMA_LENGTH: usize = 4;

/// Replays the proof of one clause.
struct Replay<'r, 'w> {
    world: &'r mut World<'w>,
    given: &'r [Clause],
    lemmas: &'r [Lemma],
    own: &'r Clause,
}

/// The work is bounded by that of finding the proof, so it is not counted.
pub fn tidy(
    world: &mut World<'_>,
    given: &[Clause],
    lemmas: Vec<Lemma>,
    goal: &Clause,
    tree: Tree,
) -> Proof {
    let mut tidied =
        |own: &Clause, tree: &Tree| Replay { world, given, lemmas: &lemmas, own }.whole(tree);
    let mut tree = tidied(goal, &tree);
    let mut needed: Vec<Cited> = tree.uses().iter().map(|it| it.cited).collect();
    let mut kept: Vec<(usize, Lemma)> = Vec::new();
    for (index, Lemma { clause, tree }) in lemmas.iter().enumerate().rev() {
        if needed.contains(&Cited::Lemma(index)) {
            let tree = tidied(clause, tree);
            needed.extend(tree.uses().iter().map(|it| it.cited));
            kept.push((index, Lemma { clause: clause.clone(), tree }));
        }
    }
    let (old, mut lemmas): (Vec<usize>, Vec<Lemma>) = kept.into_iter().rev().unzip();
    lemmas.iter_mut().map(|it| &mut it.tree).chain([&mut tree]).for_each(|it| renumber(it, &old));
    Proof { lemmas, tree }
}

fn length(tree: &Tree) -> usize {
    match tree {
        Tree::Leaf { uses, .. } => 1 + uses.len(),
        Tree::Split(_, arms) => arms.iter().map(|arm| length(&arm.tree)).sum(),
    }
}

fn renumber(tree: &mut Tree, old: &[usize]) {
    match tree {
        Tree::Split(_, arms) => arms.iter_mut().for_each(|arm| renumber(&mut arm.tree, old)),
        Tree::Leaf { uses, .. } => {
            for used in uses {
                if let Cited::Lemma(index) = &mut used.cited {
                    debug_assert!(old.contains(index), "a lemma that is cited is kept");
                    *index = old.partition_point(|it| it < index);
                }
            }
        }
    }
}

impl Replay<'_, '_> {
    /// A lemma that the search happened to have is dropped, if the proof is hardly longer without it.
    fn whole(&mut self, tree: &Tree) -> Tree {
        let root = Branch::root(self.world, self.own);
        let mut tree = self.tree(&root, tree);
        let mut cited =
            distinct(tree.uses().iter().map(|it| it.cited).filter(|&it| it != Cited::Itself));
        cited.sort_unstable();
        for dropped in cited.clone().into_iter().rev().filter(|it| matches!(it, Cited::Lemma(_))) {
            let others: Vec<Cited> = cited.iter().copied().filter(|&it| it != dropped).collect();
            let clauses: Vec<Clause> = others.iter().map(|&it| self.clause(it).clone()).collect();
            let rules = others
                .iter()
                .zip(clauses)
                .map(|(&it, clause)| Rule::of_lemma(self.world, it, clause));
            let rules: Vec<Rule> = rules.collect();
            let other = self
                .world
                .budget
                .within(SECOND_ATTEMPT, || attempt(self.world, &rules, self.own, SECOND_DEPTH));
            let other = other.ok().map(|it| self.tree(&root, &it));
            if let Some(other) = other.filter(|it| length(it) <= length(&tree) + LEMMA_LENGTH) {
                (tree, cited) = (other, others);
            }
        }
        tree
    }

    fn clause(&self, cited: Cited) -> &Clause {
        match cited {
            Cited::Itself => self.own,
            Cited::Given(index) => &self.given[index],
            Cited::Lemma(index) => &self.lemmas[index].clause,
        }
    }

    fn tree(&mut self, branch: &Branch, tree: &Tree) -> Tree {
        let (subject, arms) = match tree {
            Tree::Leaf { uses, .. } => return self.leaf(branch, uses),
            Tree::Split(subject, arms) => (*subject, arms),
        };
        let arm = |&Arm { constructor, ref fields, ref tree }: &Arm| {
            let case = branch.case(self.world, subject, constructor, fields);
            Arm { constructor, fields: fields.clone(), tree: self.tree(&case, tree) }
        };
        let arms: Vec<Arm> = arms.iter().map(arm).collect();
        match arms.iter().find(|arm| arm.fields.is_empty() && self.holds(branch, &arm.tree)) {
            Some(enough) => self.tree(branch, &enough.tree),
            None => Tree::Split(subject, arms),
        }
    }

    fn holds(&mut self, branch: &Branch, tree: &Tree) -> bool {
        match tree {
            Tree::Leaf { uses, .. } => self.suffice(branch, uses),
            Tree::Split(subject, arms) => arms.iter().all(|arm| {
                let case = branch.case(self.world, *subject, arm.constructor, &arm.fields);
                self.holds(&case, &arm.tree)
            }),
        }
    }

    /// Drops runs of uses, from long runs to single ones, and from the last to the first.
    fn leaf(&self, branch: &Branch, uses: &[Use]) -> Tree {
        let (mut uses, mut run) = (uses.to_vec(), uses.len());
        while run > 0 {
            let mut end = uses.len();
            while end > 0 {
                let start = end.saturating_sub(run);
                let fewer = [&uses[..start], &uses[end..]].concat();
                if self.suffice(branch, &fewer) {
                    uses = fewer;
                }
                end = start;
            }
            run /= 2;
        }
        let (graph, uses) = self.learn(branch, &uses);
        Tree::Leaf { is_absurd: graph.is_contradictory(self.world), uses }
    }

    fn suffice(&self, branch: &Branch, uses: &[Use]) -> bool {
        branch.is_closed_in(self.world, &self.learn(branch, uses).0)
    }

    /// The graph with each use whose premises follow from those before it, and those uses.
    fn learn(&self, branch: &Branch, uses: &[Use]) -> (Graph, Vec<Use>) {
        let (world, mut graph, mut taken) = (&*self.world, branch.graph.clone(), Vec::new());
        for used in uses {
            let clause = self.clause(used.cited);
            let nodes: Vec<NodeId> =
                used.arguments.iter().map(|&it| graph.add_term(world, it)).collect();
            let is_usable = clause.premises.iter().all(|&premise| {
                let sides = graph.add_sides(world, premise, &nodes);
                graph.close(world);
                graph.proves(world, sides, premise.is_equation) || graph.is_contradictory(world)
            });
            if is_usable {
                graph.assume(world, clause.conclusion, &nodes);
                taken.push(used.clone());
            }
        }
        graph.close(world);
        (graph, taken)
    }
}
