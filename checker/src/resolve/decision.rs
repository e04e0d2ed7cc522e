//! Plans a match with nested patterns, as tests of one constructor each.
//!
//! The plan is a decision tree, in which every arm knows all that was tested on the way to it. If
//! the tree would be far larger than the patterns, the arms are tried one after another instead.

use pml_certificate::NameId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::stack::deep;
use crate::syntax::ast::{Arm, Label, Node, NodeId, Tree};

/// A tree may have this many steps for each node of the patterns, and this many more.
const STEPS: (usize, usize) = (16, 4_000);
/// Likewise for the work of building it.
const WORK: (usize, usize) = (64, 200_000);
/// How many tests of how many rows are looked at, to choose the next.
const WINDOW: (usize, usize) = (8, 32);

/// A part of the matched value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PartId(pub usize);

impl PartId {
    pub const WHOLE: Self = Self(0);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    Whole,
    Field(PartId, NameId),
    Payload(PartId, NameId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StepId(pub usize);

/// A pattern, and the part that it is for.
pub type Demand = (PartId, NodeId);

pub struct Branch {
    pub constructor: NameId,
    /// The first pattern that asks for it.
    pub pattern: NodeId,
    pub payload: PartId,
    pub next: StepId,
}

pub enum Step {
    /// The body of an arm.
    Arm(usize),
    /// Names and annotations.
    Bind(Vec<Demand>, StepId),
    Test {
        part: PartId,
        branches: Vec<Branch>,
        otherwise: Option<StepId>,
    },
    /// Makes a function of a step, whose parameters are the names of a pattern, for `next` to call.
    Share {
        shared: StepId,
        pattern: Option<NodeId>,
        next: StepId,
    },
    Call(StepId),
}

pub struct Plan {
    pub parts: Vec<Part>,
    pub steps: Vec<Step>,
    pub start: StepId,
    /// How many steps lead to each arm. The first steps are the arms.
    pub copies: Vec<u64>,
    /// The alternatives by which some arm is reached, if that is known.
    pub taken: Option<FxHashSet<NodeId>>,
}

/// An arm, or one choice of its alternatives, with what is left to test.
#[derive(Clone, Default)]
struct Row {
    arm: usize,
    /// Constructor patterns, the leftmost last.
    tests: Vec<Demand>,
    bindings: Vec<Demand>,
    alternatives: Vec<NodeId>,
}

/// The rows that may still fit, in order.
#[derive(Clone, Default)]
struct Rows(Vec<Row>);

struct Planner<'a> {
    tree: &'a Tree,
    label: &'a mut dyn FnMut(Label) -> NameId,
    plan: Plan,
    known_parts: FxHashMap<Part, PartId>,
    steps_left: usize,
    work_left: usize,
}

/// `size` is the number of nodes in the patterns.
pub fn plan(
    tree: &Tree,
    arms: &[Arm],
    size: usize,
    label: &mut dyn FnMut(Label) -> NameId,
) -> Plan {
    let steps = (0..arms.len()).map(Step::Arm).collect();
    let (copies, taken) = (vec![0; arms.len()], Some(FxHashSet::default()));
    let plan = Plan { parts: vec![Part::Whole], steps, start: StepId(0), copies, taken };
    let [steps_left, work_left] = [STEPS, WORK].map(|(each, more)| each * size + more);
    let known_parts = FxHashMap::default();
    let mut planner = Planner { tree, label, plan, known_parts, steps_left, work_left };
    planner.plan.start = planner.tree_of(arms).unwrap_or_else(|| {
        planner.plan.steps.truncate(arms.len());
        (planner.plan.copies, planner.plan.taken) = (vec![1; arms.len()], None);
        let choices = arms.iter().enumerate().map(|(index, arm)| (arm.pattern, StepId(index)));
        planner.first_to_fit(PartId::WHOLE, choices, None)
    });
    planner.plan
}

impl Plan {
    fn add(&mut self, step: Step) -> StepId {
        self.steps.push(step);
        StepId(self.steps.len() - 1)
    }

    /// Turns the copies of an arm into calls of one function.
    pub fn share(&mut self, arm: usize, pattern: NodeId) {
        let shared = self.add(Step::Arm(arm));
        (self.steps[arm], self.copies[arm]) = (Step::Call(shared), 1);
        self.start = self.add(Step::Share { shared, pattern: Some(pattern), next: self.start });
    }
}

impl Row {
    fn size(&self) -> usize {
        1 + self.tests.len() + self.bindings.len() + self.alternatives.len()
    }
}

impl Rows {
    /// Whether the last row fits anything, so that no later one can be reached.
    fn is_closed(&self) -> bool {
        self.0.last().is_some_and(|row| row.tests.is_empty())
    }
}

/// The methods that return an `Option` give none once the tree is too large.
impl Planner<'_> {
    fn part(&mut self, part: fn(PartId, NameId) -> Part, parent: PartId, label: Label) -> PartId {
        let (part, parts) = (part(parent, (self.label)(label)), &mut self.plan.parts);
        *self.known_parts.entry(part).or_insert_with(|| {
            parts.push(part);
            PartId(parts.len() - 1)
        })
    }

    fn charge(&mut self, work: usize) -> Option<()> {
        self.work_left = self.work_left.checked_sub(work)?;
        Some(())
    }

    fn tree_of(&mut self, arms: &[Arm]) -> Option<StepId> {
        let mut rows = Rows::default();
        for (index, arm) in arms.iter().enumerate() {
            self.expand(
                Row { arm: index, ..Row::default() },
                Some((PartId::WHOLE, arm.pattern)),
                &mut rows,
            )?;
        }
        self.decide(rows)
    }

    /// Adds a row that has a further demand, once for each choice of alternatives in that.
    fn expand(&mut self, row: Row, demand: Option<Demand>, rows: &mut Rows) -> Option<()> {
        let (old_tests, mut choices) = (row.tests.len(), vec![(row, Vec::from_iter(demand))]);
        'choices: while let Some((mut row, mut demands)) =
            choices.pop().filter(|_| !rows.is_closed())
        {
            while let Some((part, pattern)) = demands.pop() {
                self.charge(1)?;
                match *self.tree.node(pattern) {
                    Node::Variant(..) => row.tests.push((part, pattern)),
                    Node::Name => row.bindings.push((part, pattern)),
                    Node::Coerce(inner, _) => {
                        row.bindings.push((part, pattern));
                        demands.push((part, inner));
                    }
                    Node::Record(ref fields) => {
                        for &(label, field) in fields.iter().rev() {
                            demands.push((self.part(Part::Field, part, label), field));
                        }
                    }
                    Node::Alternatives(ref alternatives) => {
                        for &alternative in alternatives.iter().rev() {
                            self.charge(row.size() + demands.len())?;
                            let (mut row, mut demands) = (row.clone(), demands.clone());
                            row.alternatives.push(alternative);
                            demands.push((part, alternative));
                            choices.push((row, demands));
                        }
                        continue 'choices;
                    }
                    _ => {}
                }
            }
            row.tests[old_tests..].reverse();
            rows.0.push(row);
        }
        Some(())
    }

    fn decide(&mut self, mut rows: Rows) -> Option<StepId> {
        let Some(part) = self.choose(&rows) else {
            let row = rows.0.swap_remove(0);
            self.steps_left = self.steps_left.checked_sub(row.size())?;
            self.plan.copies[row.arm] += 1;
            self.plan.taken.iter_mut().for_each(|taken| taken.extend(&row.alternatives));
            return Some(self.plan.add(Step::Bind(row.bindings, StepId(row.arm))));
        };
        self.steps_left = self.steps_left.checked_sub(1)?;
        let (cases, others) = self.split(rows, part)?;
        let mut branches: Vec<Branch> = Vec::with_capacity(cases.len());
        for (branch, rows) in cases {
            branches.push(Branch { next: deep(|| self.decide(rows))?, ..branch });
        }
        let otherwise =
            if others.0.is_empty() { None } else { Some(deep(|| self.decide(others))?) };
        Some(self.plan.add(Step::Test { part, branches, otherwise }))
    }

    /// Of the parts that the first row tests, the one that the longest run of rows tests too, and
    /// then the leftmost. None if that row has no test left.
    fn choose(&self, rows: &Rows) -> Option<PartId> {
        let next_tests =
            |row: &Row| row.tests.iter().rev().take(WINDOW.0).map(|it| it.0).collect::<Vec<_>>();
        let window: Vec<Vec<PartId>> = rows.0.iter().take(WINDOW.1).map(next_tests).collect();
        let run = |part: &PartId| window.iter().take_while(|row| row.contains(part)).count();
        window[0].iter().copied().rev().max_by_key(run)
    }

    /// The rows for each constructor that a part is tested for, and those for any other.
    fn split(&mut self, rows: Rows, part: PartId) -> Option<(Vec<(Branch, Rows)>, Rows)> {
        let (mut cases, mut others) = (Vec::<(Branch, Rows)>::new(), Rows::default());
        let (mut positions, mut open) =
            (FxHashMap::<PartId, usize>::default(), Vec::<usize>::new());
        for mut row in rows.0 {
            let position = row.tests.iter().rposition(|test| test.0 == part);
            self.charge(1 + row.tests.len() - position.unwrap_or(0))?;
            let test = position.map(|it| row.tests.remove(it).1).map(|it| (it, self.tree.node(it)));
            let Some((pattern, &Node::Variant(label, inner))) = test else {
                open.retain(|&case| !cases[case].1.is_closed());
                self.charge(open.len() * row.size())?;
                open.iter().for_each(|&case| cases[case].1.0.push(row.clone()));
                others.0.push(row);
                continue;
            };
            let payload = self.part(Part::Payload, part, label);
            let case = *positions.entry(payload).or_insert(cases.len());
            if case == cases.len() {
                self.charge(others.0.iter().map(Row::size).sum())?;
                let constructor = (self.label)(label);
                cases.push((
                    Branch { constructor, pattern, payload, next: StepId(0) },
                    others.clone(),
                ));
                open.push(case);
            }
            self.expand(row, inner.map(|inner| (payload, inner)), &mut cases[case].1)?;
        }
        Some((cases, others))
    }

    /// Tries patterns in turn, each with its next step. The rest is a function for each to call.
    fn first_to_fit(
        &mut self,
        part: PartId,
        choices: impl DoubleEndedIterator<Item = (NodeId, StepId)>,
        failure: Option<StepId>,
    ) -> StepId {
        let mut rest: Option<StepId> = None;
        for (pattern, success) in choices.rev() {
            let call = rest.map(|rest| self.plan.add(Step::Call(rest)));
            let next = self.attempt((part, pattern), success, call.or(failure));
            rest =
                Some(rest.map_or(next, |shared| {
                    self.plan.add(Step::Share { shared, pattern: None, next })
                }));
        }
        rest.expect("there is an arm, or an alternative")
    }

    fn attempt(
        &mut self,
        (part, pattern): Demand,
        success: StepId,
        failure: Option<StepId>,
    ) -> StepId {
        deep(|| match *self.tree.node(pattern) {
            Node::Name => self.plan.add(Step::Bind(vec![(part, pattern)], success)),
            Node::Coerce(inner, _) => {
                let success = self.plan.add(Step::Bind(vec![(part, pattern)], success));
                self.attempt((part, inner), success, failure)
            }
            Node::Record(ref fields) => {
                fields.iter().rev().fold(success, |success, &(label, field)| {
                    let part = self.part(Part::Field, part, label);
                    self.attempt((part, field), success, failure)
                })
            }
            Node::Variant(label, inner) => {
                let (constructor, payload) =
                    ((self.label)(label), self.part(Part::Payload, part, label));
                let next =
                    inner.map_or(success, |inner| self.attempt((payload, inner), success, failure));
                let branches = vec![Branch { constructor, pattern, payload, next }];
                self.plan.add(Step::Test { part, branches, otherwise: failure })
            }
            Node::Alternatives(ref alternatives) => {
                let call = self.plan.add(Step::Call(success));
                let next =
                    self.first_to_fit(part, alternatives.iter().map(|&it| (it, call)), failure);
                self.plan.add(Step::Share { shared: success, pattern: Some(pattern), next })
            }
            _ => success,
        })
    }
}
