//! The classes of equal terms, and how they grow.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::world::World;
use crate::{Body, Head, Literal, Term};

/// Evaluation stops at this many nodes, since a recursion on a value inside itself would never end.
const MAX_NODES: usize = 3000;
/// A graph that starts with many may grow to this many times those.
const GROWTH: usize = 4;
/// The size of a term that no proof can mention.
const UNMENTIONABLE: u32 = 1 << 16;

/// A node, and so one fixed term. The root of a class stands for the class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(super) u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub type Children = SmallVec<[NodeId; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// A call that has not been looked at.
    Fresh,
    /// A call whose evaluation needs the head of this node's value.
    Waiting(NodeId),
    /// Nothing to evaluate.
    Inert,
    Reduced,
    /// Congruent to another node, which stands for both.
    Duplicate,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub head: Head,
    pub children: Children,
    pub state: State,
    /// Whether it is there only because of the instance of a lemma.
    pub is_derived: bool,
    pub size: u32,
    /// The roots of its children, when it was last filed.
    key: Children,
    parent: NodeId,
    /// At a root, a member that is a constructor or a partial application.
    value: Option<NodeId>,
    /// At a root, the member with the smallest term.
    smallest: NodeId,
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    table: FxHashMap<(Head, Children), NodeId>,
    disequations: Vec<[NodeId; 2]>,
    has_clash: bool,
    has_changed: bool,
    /// How many nodes it had when it was first closed: those of its clause. Bounds grow with that.
    pub(super) first_size: usize,
    /// What new nodes get for [`Node::is_derived`].
    pub is_deriving: bool,
}

impl Graph {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    pub fn root(&self, mut id: NodeId) -> NodeId {
        while self.node(id).parent != id {
            id = self.node(id).parent;
        }
        id
    }

    pub fn disequations(&self) -> &[[NodeId; 2]] {
        &self.disequations
    }

    pub fn are_equal(&self, [left, right]: [NodeId; 2]) -> bool {
        self.root(left) == self.root(right)
    }

    /// Whether two classes have different constructors, or are assumed to differ.
    pub fn are_apart(&self, sides: [NodeId; 2]) -> bool {
        let [left, right] = sides.map(|it| self.root(it));
        let heads = sides.map(|it| self.constructor(it).map(|it| self.node(it).head));
        matches!(heads, [Some(a), Some(b)] if a != b)
            || self.disequations.iter().any(|pair| {
                let pair = pair.map(|it| self.root(it));
                pair == [left, right] || pair == [right, left]
            })
    }

    /// A member of the class that is a constructor.
    pub fn constructor(&self, id: NodeId) -> Option<NodeId> {
        let value = self.node(self.root(id)).value;
        value.filter(|&it| matches!(self.node(it).head, Head::Constructor(_)))
    }

    /// The smallest member of the class, if a proof can mention it.
    pub fn smallest(&self, id: NodeId) -> Option<NodeId> {
        Some(self.node(self.root(id)).smallest).filter(|&it| self.node(it).size < UNMENTIONABLE)
    }

    pub fn term(&self, world: &mut World<'_>, id: NodeId) -> Term {
        world.budget.spend(2);
        let node = self.node(id);
        let arguments: SmallVec<[Term; 4]> =
            node.children.iter().map(|&it| self.term(world, it)).collect();
        world.terms.make(node.head, &arguments)
    }

    pub fn find(&self, head: Head, children: &[NodeId]) -> Option<NodeId> {
        self.table.get(&(head, children.iter().map(|&it| self.root(it)).collect())).copied()
    }

    fn add(&mut self, world: &World<'_>, head: Head, children: &[NodeId]) -> NodeId {
        world.budget.spend(2);
        if let Some(known) = self.find(head, children) {
            return known;
        }
        debug_assert!(world.theory.takes(head, children.len()));
        world.budget.spend(4);
        let key: Children = children.iter().map(|&it| self.root(it)).collect();
        let children: Children = key.iter().map(|&it| self.node(it).smallest).collect();
        let own = if world.theory.can_mention(head) { 1 } else { UNMENTIONABLE };
        let size = children.iter().fold(own, |size, &it| size.saturating_add(self.node(it).size));
        let id = NodeId(self.nodes.len() as u32);
        self.table.insert((head, key.clone()), id);
        self.nodes.push(Node {
            head,
            children,
            state: if head.is_call() { State::Fresh } else { State::Inert },
            is_derived: self.is_deriving,
            size,
            key,
            parent: id,
            value: matches!(head, Head::Constructor(_) | Head::Partial(..)).then_some(id),
            smallest: id,
        });
        self.has_changed = true;
        id
    }

    /// Adds a term with these nodes for its first variables.
    pub fn instantiate(&mut self, world: &World<'_>, term: Term, variables: &[NodeId]) -> NodeId {
        match world.terms.head(term) {
            Head::Variable(number, _) if (number as usize) < variables.len() => {
                variables[number as usize]
            }
            head => {
                let arguments = world.terms.arguments(term).iter();
                let children: Children =
                    arguments.map(|&it| self.instantiate(world, it, variables)).collect();
                self.add(world, head, &children)
            }
        }
    }

    pub fn add_term(&mut self, world: &World<'_>, term: Term) -> NodeId {
        self.instantiate(world, term, &[])
    }

    pub fn add_sides(
        &mut self,
        world: &World<'_>,
        literal: Literal,
        variables: &[NodeId],
    ) -> [NodeId; 2] {
        literal.sides.map(|side| self.instantiate(world, side, variables))
    }

    pub fn assume(&mut self, world: &World<'_>, literal: Literal, variables: &[NodeId]) {
        let sides = self.add_sides(world, literal, variables);
        if literal.is_equation { self.merge(sides) } else { self.disequations.push(sides) }
    }

    pub fn merge(&mut self, sides: [NodeId; 2]) {
        let mut pending: SmallVec<[[NodeId; 2]; 4]> = smallvec::smallvec![sides];
        while let Some(sides) = pending.pop() {
            let mut roots = sides.map(|it| self.root(it));
            roots.sort_unstable();
            let [old, new] = roots;
            if old == new {
                continue;
            }
            if let [Some(a), Some(b)] = roots.map(|it| self.constructor(it).map(|it| self.node(it)))
            {
                let is_clash = a.head != b.head;
                let fields = a.children.iter().zip(&b.children).filter(|_| !is_clash);
                pending.extend(fields.map(|(&a, &b)| [a, b]));
                self.has_clash |= is_clash;
            }
            let value = self.node(old).value.or(self.node(new).value);
            let [first, second] = roots.map(|it| self.node(it).smallest);
            let smallest = std::cmp::min_by_key(first, second, |&it| self.node(it).size);
            self.nodes[new.index()].parent = old;
            let root = &mut self.nodes[old.index()];
            (root.value, root.smallest) = (value, smallest);
            self.has_changed = true;
        }
    }

    /// Evaluates and applies congruence, until nothing more follows.
    pub fn close(&mut self, world: &World<'_>) {
        let was_deriving = self.is_deriving;
        if self.first_size == 0 {
            self.first_size = self.nodes.len();
        }
        let limit = MAX_NODES.max(GROWTH * self.first_size);
        while std::mem::take(&mut self.has_changed) && !self.has_clash && !world.budget.is_spent() {
            world.budget.spend(self.nodes.len() / 2);
            let mut next = 0;
            while next < self.nodes.len() {
                let id = NodeId(next as u32);
                next += 1;
                self.nodes[id.index()].parent = self.root(id);
                self.refile(world, id);
                let is_ready = match self.node(id).state {
                    State::Fresh => true,
                    State::Waiting(on) => self.node(self.root(on)).value.is_some(),
                    _ => false,
                };
                if is_ready && self.nodes.len() < limit {
                    self.is_deriving = self.node(id).is_derived;
                    self.nodes[id.index()].state = self.reduce(world, id);
                }
            }
        }
        self.is_deriving = was_deriving;
    }

    fn refile(&mut self, world: &World<'_>, id: NodeId) {
        let node = self.node(id);
        if node.state == State::Duplicate || node.key.iter().all(|&it| self.node(it).parent == it) {
            return;
        }
        world.budget.spend(3);
        let (head, is_derived) = (node.head, node.is_derived);
        let key: Children = node.key.iter().map(|&it| self.root(it)).collect();
        let other = *self.table.entry((head, key.clone())).or_insert(id);
        self.nodes[id.index()].key = key;
        if other != id {
            self.nodes[id.index()].state = State::Duplicate;
            self.nodes[other.index()].is_derived &= is_derived;
            self.merge([id, other]);
        }
    }

    fn reduce(&mut self, world: &World<'_>, id: NodeId) -> State {
        let Node { head, children, .. } = self.node(id).clone();
        debug_assert!(head.is_call());
        let result = match head {
            Head::Call(function) => match &world.theory.function(function).body {
                Some(body) => self.unfold(world, body, &mut children.to_vec()),
                None => Err(State::Inert),
            },
            _ => match self.node(self.root(children[0])).value.map(|it| self.node(it)) {
                Some(&Node { head: Head::Partial(function, _), children: ref earlier, .. }) => {
                    let all: Children = earlier.iter().copied().chain([children[1]]).collect();
                    let ty = world.theory.type_of(head);
                    Ok(self.add(world, world.theory.applied(function, all.len(), ty), &all))
                }
                _ => Err(State::Waiting(children[0])),
            },
        };
        result.map(|result| self.merge([id, result])).err().unwrap_or(State::Reduced)
    }

    /// The node that a body evaluates to, or else the state of the call.
    fn unfold(
        &mut self,
        world: &World<'_>,
        body: &Body,
        locals: &mut Vec<NodeId>,
    ) -> Result<NodeId, State> {
        world.budget.spend(1);
        match body {
            Body::Local(slot) => Ok(locals[*slot]),
            Body::Node(head, arguments) => {
                let children = arguments.iter().map(|it| self.unfold(world, it, locals));
                let children = children.collect::<Result<Children, State>>()?;
                Ok(self.add(world, *head, &children))
            }
            Body::Case(subject, arms) => {
                let subject = self.unfold(world, subject, locals)?;
                let value = self.node(self.constructor(subject).ok_or(State::Waiting(subject))?);
                let arm = arms.iter().find(|it| Head::Constructor(it.0) == value.head);
                let outer = locals.len();
                locals.extend_from_slice(&value.children);
                let result = self.unfold(world, &arm.ok_or(State::Inert)?.1, locals);
                locals.truncate(outer);
                result
            }
        }
    }

    pub fn is_contradictory(&self, world: &World<'_>) -> bool {
        self.has_clash
            || self.disequations.iter().any(|&it| self.are_equal(it))
            || self.has_cyclic_value(world)
    }

    fn has_cyclic_value(&self, world: &World<'_>) -> bool {
        world.budget.spend(self.nodes.len() / 2);
        let mut is_finite: Vec<Option<bool>> = vec![None; self.nodes.len()];
        !self.ids().all(|id| self.is_finite(id, &mut is_finite))
    }

    /// A class counts as infinite while it is being visited.
    fn is_finite(&self, id: NodeId, known: &mut [Option<bool>]) -> bool {
        let root = self.root(id).index();
        known[root].unwrap_or_else(|| {
            known[root] = Some(false);
            let mut fields =
                self.constructor(id).into_iter().flat_map(|it| &self.node(it).children);
            let is_finite = fields.all(|&it| self.is_finite(it, known));
            *known[root].insert(is_finite)
        })
    }

    /// Whether the sides are known to be equal, or known to differ, as is asked.
    pub fn proves(&self, world: &World<'_>, sides: [NodeId; 2], is_equation: bool) -> bool {
        if is_equation {
            return self.are_equal(sides);
        }
        world.budget.spend(self.len());
        let mut supposed = self.clone();
        supposed.merge(sides);
        supposed.close(world);
        supposed.is_contradictory(world)
    }
}
