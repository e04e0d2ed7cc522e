//! Finds the instances of a pattern among the terms that a graph knows, up to equality.

use smallvec::SmallVec;

use super::closure::{Children, Graph, NodeId, State};
use crate::world::World;
use crate::{Head, Term};

/// No pattern gives more matches than this, or than a large clause has terms.
const MAX_MATCHES: usize = 200;

/// The class of each variable of a clause, by its number.
pub type Binding = SmallVec<[Option<NodeId>; 6]>;

/// The nodes of a graph as it was, sorted by head and class.
pub struct Index {
    nodes: Vec<(Head, NodeId, NodeId)>,
}

impl Index {
    pub fn new(world: &World<'_>, graph: &Graph) -> Self {
        world.budget.spend(2 * graph.len());
        let distinct = graph.ids().filter(|&it| graph.node(it).state != State::Duplicate);
        let mut nodes: Vec<_> =
            distinct.map(|it| (graph.node(it).head, graph.root(it), it)).collect();
        nodes.sort_unstable();
        Self { nodes }
    }

    fn candidates(&self, head: Head, class: Option<NodeId>) -> impl Iterator<Item = NodeId> {
        let first = self.nodes.partition_point(|it| (it.0, Some(it.1)) < (head, class));
        let fits =
            move |it: &&(Head, NodeId, NodeId)| it.0 == head && class.is_none_or(|own| own == it.1);
        self.nodes[first..].iter().take_while(fits).map(|it| it.2)
    }

    /// The bindings of `count` variables under which the graph has all the patterns.
    pub fn matches(
        &self,
        world: &World<'_>,
        graph: &Graph,
        patterns: &[Term],
        count: usize,
    ) -> Vec<Binding> {
        let mut matcher = Matcher {
            world,
            graph,
            index: self,
            pending: patterns.iter().rev().map(|&it| (it, None)).collect(),
            binding: smallvec::smallvec![None; count],
            found: Vec::new(),
        };
        matcher.search();
        matcher.found
    }
}

struct Matcher<'m, 'w> {
    world: &'m World<'w>,
    graph: &'m Graph,
    index: &'m Index,
    /// The patterns that are still to be matched, each in a class or anywhere.
    pending: SmallVec<[(Term, Option<NodeId>); 8]>,
    binding: Binding,
    found: Vec<Binding>,
}

impl Matcher<'_, '_> {
    fn search(&mut self) {
        self.world.budget.spend(2);
        if self.found.len() >= MAX_MATCHES.max(self.graph.first_size)
            || self.world.budget.is_spent()
        {
            return;
        }
        let Some((pattern, class)) = self.pending.pop() else {
            return self.found.push(self.binding.clone());
        };
        match self.world.terms.head(pattern) {
            Head::Variable(number, _) => {
                let known = self.binding[number as usize];
                if known.is_none() || known == class {
                    self.binding[number as usize] = class;
                    self.search();
                    self.binding[number as usize] = known;
                }
            }
            head => {
                let (height, graph) = (self.pending.len(), self.graph);
                for node in self.index.candidates(head, class) {
                    let classes = graph.node(node).children.iter().map(|&it| Some(graph.root(it)));
                    let arguments = self.world.terms.arguments(pattern).iter().copied();
                    self.pending.extend(arguments.zip(classes).rev());
                    self.search();
                    self.pending.truncate(height);
                }
            }
        }
        self.pending.push((pattern, class));
    }
}

impl Graph {
    /// The node of a term with these nodes for its variables, or else how many it would add.
    pub fn look_up(
        &self,
        world: &World<'_>,
        term: Term,
        variables: &[NodeId],
    ) -> Result<NodeId, u32> {
        let head = world.terms.head(term);
        if let Head::Variable(number, _) = head {
            return Ok(variables[number as usize]);
        }
        world.budget.spend(2);
        let (mut children, mut missing) = (Children::new(), 0);
        for &argument in world.terms.arguments(term) {
            match self.look_up(world, argument, variables) {
                Ok(child) => children.push(child),
                Err(count) => missing += count,
            }
        }
        (missing == 0).then(|| self.find(head, &children)).flatten().ok_or(missing + 1)
    }
}
