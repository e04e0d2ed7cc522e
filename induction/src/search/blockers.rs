//! What evaluation is waiting for, and so what is worth a split.

use super::branch::Branch;
use super::saturation::Saturation;
use crate::Term;
use crate::graph::{Graph, NodeId, State};
use crate::terms::distinct;
use crate::world::World;

/// A larger call is not split on. In a chain of calls each waits for the next, and to write them all
/// out would take steps quadratic in its length.
const MAX_RECURSIVE_SUBJECT: u32 = 200;

/// The classes that the goal and the facts are made of, those of the goal first.
pub struct Cone {
    pub classes: Vec<NodeId>,
    /// The nodes that their calls wait for, as often as they do.
    blockers: Vec<NodeId>,
}

impl Cone {
    pub fn new(world: &World<'_>, graph: &Graph, goal: [NodeId; 2]) -> Self {
        let members = graph.members(world);
        let is_fact = |&id: &NodeId| {
            let node = graph.node(id);
            graph.is_normal(id)
                && node.head.is_call()
                && !node.is_derived
                && members[graph.root(id).index()].len() > 1
        };
        let differing = graph.disequations().iter().flatten().copied();
        let starts = goal.into_iter().chain(differing).map(|it| (it, false));
        let mut cone = Self { classes: Vec::new(), blockers: Vec::new() };
        let (mut has_class, mut has_node) = (vec![false; graph.len()], vec![false; graph.len()]);
        for start in starts.chain(graph.ids().filter(is_fact).map(|it| (it, true))) {
            let mut pending = vec![start];
            while let Some((id, is_node)) = pending.pop() {
                world.budget.spend(1);
                let (node, root) = (graph.node(id), graph.root(id));
                if is_node && !std::mem::replace(&mut has_node[id.index()], true) {
                    pending.extend(node.children.iter().rev().map(|&it| (it, false)));
                    if let State::Waiting(blocker) = node.state {
                        cone.blockers.push(blocker);
                        pending.push((blocker, false));
                    }
                } else if !is_node && !std::mem::replace(&mut has_class[root.index()], true) {
                    cone.classes.push(root);
                    match graph.constructor(id) {
                        Some(value) => pending.push((value, true)),
                        None => {
                            pending.extend(members[root.index()].iter().rev().map(|&it| (it, true)))
                        }
                    }
                }
            }
        }
        cone
    }
}

/// The terms that a branch can be split on.
#[derive(Default)]
pub struct Subjects {
    /// Of types that are not recursive. There are finitely many, and splitting one loses nothing.
    pub finite: Vec<Term>,
    /// Variables of recursive types, the likeliest first.
    pub variables: Vec<Term>,
    /// Premises of the induction hypothesis.
    pub premises: Vec<Term>,
    /// Last resorts.
    pub others: Vec<Term>,
}

impl Subjects {
    /// What the branch itself waits for comes before what the instances of lemmas do.
    pub fn new(world: &mut World<'_>, branch: &Branch, state: &Saturation, cone: &Cone) -> Self {
        let (mut subjects, graph) = (Self::default(), &state.graph);
        subjects.add_blockers(
            world,
            branch,
            &branch.graph,
            &Cone::new(world, &branch.graph, branch.goal),
        );
        subjects.add_blockers(world, branch, graph, cone);
        subjects.finite.extend(Self::finite_among(world, branch, graph, &state.deciding_premises));
        subjects.premises = Self::finite_among(world, branch, graph, &state.open_premises);
        if branch.goal.iter().all(|&it| graph.constructor(it).is_none()) {
            subjects.others.extend(Self::finite_among(world, branch, graph, &branch.goal));
        }
        subjects
    }

    fn add_blockers(&mut self, world: &mut World<'_>, branch: &Branch, graph: &Graph, cone: &Cone) {
        let roots: Vec<NodeId> = cone.blockers.iter().map(|&it| graph.root(it)).collect();
        let mut variables: Vec<(usize, Term)> = Vec::new();
        for root in distinct(roots.iter().copied()) {
            let Some(term) = subject(world, branch, graph, root) else { continue };
            match (world.is_recursive(world.type_of(term)), world.terms.head(term).is_variable()) {
                (false, _) => self.finite.push(term),
                (true, true) => {
                    variables.push((roots.iter().filter(|&&it| it == root).count(), term))
                }
                (true, false) => self.others.push(term),
            }
        }
        variables.sort_by_key(|it| std::cmp::Reverse(it.0));
        self.variables =
            distinct(self.variables.iter().copied().chain(variables.iter().map(|it| it.1)));
    }

    /// Terms for those of these classes whose types are not recursive.
    fn finite_among(
        world: &mut World<'_>,
        branch: &Branch,
        graph: &Graph,
        classes: &[NodeId],
    ) -> Vec<Term> {
        let mut terms: Vec<Term> =
            classes.iter().filter_map(|&it| subject(world, branch, graph, it)).collect();
        terms.retain(|&it| !world.is_recursive(world.type_of(it)));
        terms
    }
}

/// A term for a class of data that has no constructor yet, unless the branch was split on it before.
fn subject(world: &mut World<'_>, branch: &Branch, graph: &Graph, class: NodeId) -> Option<Term> {
    let smallest = graph.smallest(class).filter(|_| graph.constructor(class).is_none())?;
    let node = graph.node(smallest);
    (node.size <= MAX_RECURSIVE_SUBJECT || !world.is_recursive(world.theory.type_of(node.head)))
        .then_some(())?;
    let term = graph.term(world, smallest);
    let is_data = matches!(world.theory.ty(world.type_of(term)), crate::Type::Data(_));
    (is_data && !branch.split.contains(&term)).then_some(term)
}
