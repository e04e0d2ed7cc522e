//! Adds instances of lemmas to a branch, the cheapest first, until its goal follows.

use rustc_hash::FxHashSet;

use super::branch::Branch;
use super::rules::{Rule, descending};
use super::{Cited, Tree, Use};
use crate::graph::{Binding, Graph, Index, NodeId};
use crate::world::World;
use crate::{Literal, Term};

const ROUNDS: usize = 5;
const STEPS_PER_NODE: u64 = 1000;
const ROOM: [u64; 2] = [60, 400];

/// The induction hypothesis of the clause being proved.
pub struct Hypothesis {
    pub rule: Rule,
    /// The parameters that have been split, most significant first.
    pub order: Vec<usize>,
}

struct Instance<'r> {
    rule: &'r Rule,
    arguments: Vec<NodeId>,
    /// How many nodes it adds.
    cost: u32,
}

pub struct Saturation {
    pub graph: Graph,
    pub is_closed: bool,
    /// For each instance that would close the branch, its one premise that is not decided.
    pub deciding_premises: Vec<NodeId>,
    /// The same for the other instances of the induction hypothesis.
    pub open_premises: Vec<NodeId>,
    taken: Vec<(Cited, Vec<NodeId>)>,
}

/// The nodes that instances may add to a branch, in an attempt that has this many steps.
pub fn room(steps: u64) -> usize {
    (steps / STEPS_PER_NODE).clamp(ROOM[0], ROOM[1]) as usize
}

impl Saturation {
    pub fn new(
        world: &World<'_>,
        branch: &Branch,
        lemmas: &[Rule],
        hypothesis: Option<&Hypothesis>,
        room: usize,
    ) -> Self {
        world.budget.spend(branch.graph.len());
        let (graph, is_closed) = (branch.graph.clone(), branch.is_closed_in(world, &branch.graph));
        let (deciding_premises, open_premises, taken) = Default::default();
        let mut this = Self { graph, is_closed, deciding_premises, open_premises, taken };
        let limit = branch.graph.len() + room;
        for _ in 0..ROUNDS {
            if this.is_closed || this.graph.len() >= limit {
                break;
            }
            let before = (this.taken.len(), this.graph.len());
            let instances = this.instances(world, branch, lemmas, hypothesis);
            this.take(world, branch, instances, limit);
            this.is_closed = branch.is_closed_in(world, &this.graph);
            if before == (this.taken.len(), this.graph.len()) {
                break;
            }
        }
        this
    }

    fn instances<'r>(
        &self,
        world: &World<'_>,
        branch: &Branch,
        lemmas: &'r [Rule],
        hypothesis: Option<&'r Hypothesis>,
    ) -> Vec<Instance<'r>> {
        let (graph, index) = (&self.graph, Index::new(world, &self.graph));
        let order = hypothesis.map_or(&[][..], |it| &it.order);
        let complete = |rule: &Rule, binding: &Binding| match rule.cited {
            Cited::Itself => descending(world, graph, branch, order, binding),
            _ => {
                let arguments = binding.iter().map(|&class| graph.smallest(class?));
                arguments.collect::<Option<Vec<NodeId>>>().into_iter().collect()
            }
        };
        let own = hypothesis.map(|it| &it.rule).filter(|_| !branch.descendants.is_empty());
        let (mut instances, mut seen) = (Vec::new(), FxHashSet::default());
        for rule in own.into_iter().chain(lemmas) {
            for trigger in
                rule.triggers.iter().filter(|it| !it.is_weak || graph.len() == branch.graph.len())
            {
                let bindings =
                    index.matches(world, graph, &trigger.patterns, rule.clause.variables.len());
                for arguments in bindings.iter().flat_map(|it| complete(rule, it)) {
                    world.budget.spend(4);
                    let cost = self.cost(world, rule, &arguments);
                    let Some(cost) = cost.filter(|&it| it <= 1 || !trigger.is_expanding) else {
                        continue;
                    };
                    if seen.insert((rule.cited, arguments.clone())) {
                        instances.push(Instance { rule, arguments, cost });
                    }
                }
            }
        }
        instances.sort_by_key(|it| (it.rule.cited != Cited::Itself, it.cost));
        instances
    }

    fn look_up(
        &self,
        world: &World<'_>,
        literal: Literal,
        arguments: &[NodeId],
    ) -> Result<[NodeId; 2], u32> {
        match literal.sides.map(|side| self.graph.look_up(world, side, arguments)) {
            [Ok(left), Ok(right)] => Ok([left, right]),
            sides => Err(sides.into_iter().filter_map(Result::err).sum()),
        }
    }

    /// Whether a literal on these nodes is known to hold, or known to fail.
    fn truth(&self, literal: Literal, sides: [NodeId; 2]) -> Option<bool> {
        let is_equal = self.graph.are_equal(sides);
        (is_equal || self.graph.are_apart(sides)).then_some(is_equal == literal.is_equation)
    }

    /// None if the instance says nothing new, or nothing of use.
    fn cost(&self, world: &World<'_>, rule: &Rule, arguments: &[NodeId]) -> Option<u32> {
        let cost = |literal: Literal, useless: bool| match self.look_up(world, literal, arguments) {
            Ok(sides) => (self.truth(literal, sides) != Some(useless)).then_some(0),
            Err(missing) => Some(missing),
        };
        let conclusion = cost(rule.clause.conclusion, true)?;
        let premises =
            rule.clause.premises.iter().try_fold(0, |sum, &it| Some(sum + cost(it, false)?))?;
        // A lemma is used forwards from its premises, or backwards from its conclusion.
        (conclusion == 0 || premises == 0 || rule.cited == Cited::Itself)
            .then_some(conclusion + premises)
    }

    fn take(
        &mut self,
        world: &World<'_>,
        branch: &Branch,
        instances: Vec<Instance<'_>>,
        limit: usize,
    ) {
        let mut conditional: Vec<(Instance<'_>, Vec<[NodeId; 2]>)> = Vec::new();
        for instance in instances {
            if self.graph.len() >= limit {
                break;
            }
            self.graph.is_deriving = instance.rule.cited != Cited::Itself;
            let premises = instance.rule.clause.premises.iter();
            let premises: Vec<[NodeId; 2]> =
                premises.map(|&it| self.graph.add_sides(world, it, &instance.arguments)).collect();
            if premises.is_empty() {
                self.conclude(world, instance);
            } else {
                conditional.push((instance, premises));
            }
        }
        self.graph.close(world);
        self.deciding_premises.clear();
        self.open_premises.clear();
        for (instance, sides) in conditional {
            let premises = instance.rule.clause.premises.iter().zip(sides);
            let unproved: Vec<(&Literal, [NodeId; 2])> =
                premises.filter(|&(&it, sides)| self.truth(it, sides) != Some(true)).collect();
            match unproved[..] {
                [] => self.conclude(world, instance),
                [(_, sides)] => {
                    let decided = sides.map(|it| self.graph.constructor(it).is_some());
                    let open = (decided[0] != decided[1]).then_some(sides[usize::from(decided[0])]);
                    match self.would_close(world, branch, &instance) {
                        Some(true) => self.deciding_premises.extend(open),
                        Some(false) if instance.rule.cited == Cited::Itself => {
                            self.open_premises.extend(open)
                        }
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        self.graph.close(world);
    }

    fn conclude(&mut self, world: &World<'_>, Instance { rule, arguments, .. }: Instance<'_>) {
        debug_assert_eq!(arguments.len(), rule.clause.variables.len());
        self.graph.is_deriving = rule.cited != Cited::Itself;
        self.graph.assume(world, rule.clause.conclusion, &arguments);
        self.taken.push((rule.cited, arguments));
    }

    /// Whether the conclusion is the goal, or is known to be false. None if the graph lacks its terms.
    fn would_close(
        &self,
        world: &World<'_>,
        branch: &Branch,
        instance: &Instance<'_>,
    ) -> Option<bool> {
        let conclusion = instance.rule.clause.conclusion;
        let sides = self.look_up(world, conclusion, &instance.arguments).ok()?;
        let ([left, right], roots) =
            (branch.goal.map(|it| self.graph.root(it)), sides.map(|it| self.graph.root(it)));
        Some(
            self.truth(conclusion, sides) == Some(false)
                || roots == [left, right]
                || roots == [right, left],
        )
    }

    /// The leaf with every instance that was taken. Most are of no use, but few leaves last.
    pub fn leaf(&self, world: &mut World<'_>) -> Tree {
        let mut uses: Vec<Use> = Vec::new();
        for (cited, nodes) in &self.taken {
            let arguments: Vec<Term> = nodes.iter().map(|&it| self.graph.term(world, it)).collect();
            uses.push(Use { cited: *cited, arguments });
        }
        Tree::Leaf { uses, is_absurd: false }
    }
}
