//! One attempt at one clause, by splits and by instances of the lemmas that there are.

use super::blockers::{Cone, Subjects};
use super::branch::Branch;
use super::rules::Rule;
use super::saturation::{Hypothesis, Saturation, room};
use super::{Arm, Tree};
use crate::conjecture::{Conjecture, OpenCase, Tester};
use crate::world::World;
use crate::{Clause, Term};

/// The splits of any kind on the way to one leaf.
const MAX_SPLITS: usize = 16;
const THOROUGH_DEPTH: u32 = 4;
/// The open cases that are kept for each depth.
const KEPT_CASES: usize = 3;

/// A case that an attempt could not close.
pub struct Open {
    pub branch: Branch,
    /// The splits on recursive types that the attempt allowed.
    pub depth: u32,
    state: Saturation,
    cone: Cone,
}

impl Open {
    pub fn conjectures(&self, world: &mut World<'_>, tester: &mut Tester) -> Vec<Conjecture> {
        let smaller = self.branch.descendants.iter().map(|it| it.variable);
        let case = OpenCase {
            graph: &self.state.graph,
            goal: self.branch.goal,
            wants_equation: self.branch.wants_equation,
            classes: &self.cone.classes,
            smaller: smaller.filter(|&it| world.is_recursive(world.type_of(it))).collect(),
        };
        case.conjectures(world, tester)
    }
}

struct Prover<'p, 'w> {
    world: &'p mut World<'w>,
    rules: &'p [Rule],
    hypothesis: Hypothesis,
    room: usize,
    /// Whether to try the splits that seldom help.
    is_thorough: bool,
    depth: u32,
    open: Vec<Open>,
}

/// Looks for a proof with at most `depth` splits on recursive types along each branch, the shallowest
/// first.
pub fn attempt(
    world: &mut World<'_>,
    rules: &[Rule],
    clause: &Clause,
    depth: u32,
) -> Result<Tree, Vec<Open>> {
    let root = Branch::root(world, clause);
    let hypothesis =
        Hypothesis { rule: Rule::of_hypothesis(world, clause.clone()), order: Vec::new() };
    let room = room(world.budget.left());
    let mut prover = Prover {
        world,
        rules,
        hypothesis,
        room,
        is_thorough: depth >= THOROUGH_DEPTH,
        depth: 0,
        open: Vec::new(),
    };
    let tree = (0..=depth).find_map(|depth| {
        prover.depth = depth;
        prover.solve(&root, depth)
    });
    tree.ok_or(prover.open)
}

/// Whether a clause follows from the rules with no split.
pub fn is_consequence(world: &World<'_>, rules: &[Rule], clause: &Clause) -> bool {
    world.budget.spend(2 * rules.len());
    rules.iter().any(|it| it.clause.subsumes(clause, world.terms))
        || Saturation::new(world, &Branch::root(world, clause), rules, None, room(0)).is_closed
}

impl Prover<'_, '_> {
    fn solve(&mut self, branch: &Branch, depth: u32) -> Option<Tree> {
        if self.world.budget.is_spent() || branch.split.len() > MAX_SPLITS {
            return None;
        }
        let state =
            Saturation::new(self.world, branch, self.rules, Some(&self.hypothesis), self.room);
        if state.is_closed {
            return Some(state.leaf(self.world));
        }
        let cone = Cone::new(self.world, &state.graph, branch.goal);
        let subjects = Subjects::new(self.world, branch, &state, &cone);
        if let Some(&subject) = subjects.finite.first() {
            return self.split(branch, subject, depth);
        }
        if depth == 0 || subjects.variables.is_empty() {
            self.keep(Open { branch: branch.clone(), depth: self.depth - depth, state, cone });
        }
        let (depth, budget) = (depth.checked_sub(1)?, self.world.budget);
        let variables =
            subjects.variables.iter().take(if branch.descendants.is_empty() { 4 } else { 2 });
        let is_thorough = self.is_thorough || subjects.variables.is_empty();
        let others = subjects
            .premises
            .first()
            .into_iter()
            .chain(subjects.others.first().filter(|_| is_thorough));
        let choices: Vec<Term> = variables.chain(others).copied().collect();
        choices.iter().enumerate().find_map(|(index, &subject)| {
            let kept = if index + 1 < choices.len() { budget.left() / 4 } else { 0 };
            budget.within(budget.left() - kept, || self.split(branch, subject, depth))
        })
    }

    /// A split on a call of a recursive type gives facts that make poor premises.
    fn keep(&mut self, open: Open) {
        let world = &*self.world;
        let is_plain = |&it: &Term| {
            world.terms.head(it).is_variable() || !world.is_recursive(world.type_of(it))
        };
        if !world.budget.is_spent()
            && open.branch.split.iter().all(is_plain)
            && self.open.iter().all(|it| it.branch.known != open.branch.known)
            && self.open.iter().filter(|it| it.depth == open.depth).count() < KEPT_CASES
        {
            self.open.push(open);
        }
    }

    fn split(&mut self, branch: &Branch, subject: Term, depth: u32) -> Option<Tree> {
        let Hypothesis { rule, order } = &mut self.hypothesis;
        let (ty, ranked) = (self.world.type_of(subject), order.len());
        let parameter = rule.clause.variables.iter().position(|&it| it == subject);
        order.extend(parameter.filter(|it| self.world.is_recursive(ty) && !order.contains(it)));
        let mut arms: Vec<Arm> = Vec::new();
        for &constructor in self.world.theory.constructors_of(ty) {
            let fields = branch.new_fields(self.world, constructor);
            let case = branch.case(self.world, subject, constructor, &fields);
            let Some(tree) = self.solve(&case, depth) else {
                self.hypothesis.order.truncate(ranked);
                return None;
            };
            arms.push(Arm { constructor, fields, tree });
        }
        Some(Tree::Split(subject, arms))
    }
}
