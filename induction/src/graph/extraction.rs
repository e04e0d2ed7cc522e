//! Reads a fully evaluated term out of each class.

use super::{Graph, NodeId, State};
use crate::terms::Arguments;
use crate::world::World;
use crate::{Head, Term};

/// What it costs to write a class that has a constructor in some other way.
const NOT_A_VALUE: u32 = 40;
const AVOIDED: u32 = 12;

/// Steers an extraction towards terms in which some classes can be generalised.
#[derive(Default)]
pub struct Guide {
    /// These classes cost as little as a variable, and are written as these terms.
    pub wanted: Vec<(NodeId, Term)>,
    /// Variables that should be left only inside those.
    pub avoided: Vec<Head>,
}

#[derive(Clone, Copy)]
enum Choice {
    Node(NodeId),
    Given(Term),
}

pub struct Extraction<'g> {
    graph: &'g Graph,
    /// By the root of each class, with its cost.
    choices: Vec<Option<(u32, Choice)>>,
}

impl<'g> Extraction<'g> {
    pub fn new(world: &World<'_>, graph: &'g Graph, guide: &Guide) -> Self {
        let mut choices: Vec<Option<(u32, Choice)>> = vec![None; graph.len()];
        for &(class, term) in &guide.wanted {
            choices[graph.root(class).index()] = Some((1, Choice::Given(term)));
        }
        let is_usable =
            |&id: &NodeId| graph.is_normal(id) && world.theory.can_mention(graph.node(id).head);
        let usable: Vec<NodeId> = graph.ids().filter(is_usable).collect();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            world.budget.spend(usable.len());
            for &id in &usable {
                let node = graph.node(id);
                let own = match node.head {
                    Head::Constructor(_) => 1,
                    _ if graph.constructor(id).is_some() => NOT_A_VALUE,
                    head if guide.avoided.contains(&head) => AVOIDED,
                    _ => 1,
                };
                let add = |cost: u32, &child: &NodeId| {
                    Some(cost.saturating_add(choices[graph.root(child).index()]?.0))
                };
                let Some(cost) = node.children.iter().try_fold(own, add) else { continue };
                let choice = &mut choices[graph.root(id).index()];
                if choice.is_none_or(|known| cost < known.0) {
                    (*choice, has_changed) = (Some((cost, Choice::Node(id))), true);
                }
            }
        }
        Self { graph, choices }
    }

    pub fn class(&self, world: &mut World<'_>, id: NodeId) -> Option<Term> {
        // A term that is shared in the graph may be far too large to write out.
        let (_, choice) = self.choices[self.graph.root(id).index()].filter(|it| it.0 < 1000)?;
        match choice {
            Choice::Node(node) => self.node(world, node),
            Choice::Given(term) => Some(term),
        }
    }

    /// The term with this very node at its top.
    pub fn node(&self, world: &mut World<'_>, id: NodeId) -> Option<Term> {
        world.budget.spend(2);
        let node = self.graph.node(id);
        let arguments: Arguments =
            node.children.iter().map(|&it| self.class(world, it)).collect::<Option<_>>()?;
        world.theory.can_mention(node.head).then(|| world.terms.make(node.head, &arguments))
    }
}

impl Graph {
    /// Whether a node is one that evaluation leaves as it is.
    pub fn is_normal(&self, id: NodeId) -> bool {
        !matches!(self.node(id).state, State::Reduced | State::Duplicate)
    }

    /// For the root of each class, its normal nodes.
    pub fn members(&self, world: &World<'_>) -> Vec<smallvec::SmallVec<[NodeId; 4]>> {
        world.budget.spend(self.len());
        let mut members = vec![smallvec::SmallVec::new(); self.len()];
        for id in self.ids().filter(|&it| self.is_normal(it)) {
            members[self.root(id).index()].push(id);
        }
        members
    }
}
