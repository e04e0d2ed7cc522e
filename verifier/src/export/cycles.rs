//! Cycles, as well-founded inductions on the relation `Descends` of their group's call graph.
//!
//! A cycle inside another of its group is proved only for states that descend from the outer one's.
//! So a call can be followed, by transitivity, up to whichever open cycle it goes back to.

use std::collections::{BTreeSet, HashMap};

use pml_certificate::{ExprId, Former, Step, StepId};

use super::plan::{Removal, plan};
use super::rules::Translation;
use super::terms::{Term, Variable};
use crate::kernel::{CallEdge, Checked, Derivation, Edge, Group, Refusal, Relation};

#[derive(Clone, Copy)]
struct Cycle {
    /// The position of its siblings in `Cycles::rows`.
    row: usize,
    /// The list of its parameters.
    list: (Variable, Term),
    /// Its label in the graph, and its ordinals at its parameters.
    state: [Term; 2],
    /// Its label, then its ordinals and its statement as functions of its parameters.
    about: [Term; 3],
    /// The hypothesis that it descends from the parent of its row.
    descent: Option<Term>,
}

/// A group's call graph, and the proof that it passes the size-change test.
#[derive(Clone, Copy)]
struct Test {
    graph: Term,
    passes: Term,
}

/// Cycles that were announced together, or one that has no sibling.
struct Row {
    members: Vec<StepId>,
    test: Test,
    /// The members as a list of the theory, unless there is only one.
    siblings: Option<Term>,
    /// The cycle of their group that they are in.
    parent: Option<StepId>,
    /// The proofs of the members that have closed.
    bodies: Vec<Term>,
    /// The induction hypothesis of the member that is open, and at last the whole induction.
    proof: Option<Term>,
}

impl Row {
    /// The member that is open, or is next to be.
    fn current(&self) -> Option<StepId> {
        self.members.get(self.bodies.len()).copied()
    }
}

#[derive(Default)]
pub struct Cycles {
    /// The group of each cycle and of each call, with its position there.
    places: HashMap<StepId, (usize, usize)>,
    /// The test of each group, which the host runs once for all its cycles.
    tests: HashMap<usize, Test>,
    all: HashMap<StepId, Cycle>,
    rows: Vec<Row>,
    open: Vec<StepId>,
}

impl Cycles {
    pub fn new(derivation: &Derivation) -> Self {
        let mut places = HashMap::new();
        for (index, group) in derivation.groups.iter().enumerate() {
            places.extend(
                group.cycles.iter().zip(0..).map(|(cycle, position)| (cycle.0, (index, position))),
            );
            places.extend(
                group.calls.iter().zip(0..).map(|(call, position)| (call.step, (index, position))),
            );
        }
        Self { places, ..Self::default() }
    }

    fn get(&self, opener: StepId) -> Checked<Cycle> {
        self.all.get(&opener).copied().ok_or(Refusal::BadIndex)
    }

    fn row(&mut self, cycle: Cycle) -> Checked<&mut Row> {
        self.rows.get_mut(cycle.row).ok_or(Refusal::BadIndex)
    }
}

impl Translation<'_, '_> {
    fn ordinals(&mut self, ordinals: &[crate::kernel::Expr]) -> Checked<Term> {
        let entries =
            ordinals.iter().map(|&it| Ok(vec![self.out.expr(it)?])).collect::<Checked<_>>()?;
        self.terms().list("Then", "NoOrdinal", entries)
    }

    /// The caller, the callee and the matrix.
    fn edge(&mut self, edge: &Edge) -> Checked<[Term; 3]> {
        let terms = self.terms();
        let mut lines: Vec<Vec<Term>> = Vec::new();
        for line in &edge.matrix {
            let name = |relation: &Relation| match relation {
                Relation::Unknown => "Unknown",
                Relation::AtMost => "Weak",
                Relation::Less => "Strict",
            };
            let length =
                line.iter().rposition(|&it| it != Relation::Unknown).map_or(0, |last| last + 1);
            let entries = line
                .iter()
                .take(length)
                .map(|it| Ok(vec![terms.theory(name(it), &[])?]))
                .collect::<Checked<_>>()?;
            lines.push(vec![terms.list("Entry", "NoEntry", entries)?]);
        }
        Ok([
            terms.number(edge.from)?,
            terms.number(edge.to)?,
            terms.list("Lines", "NoLine", lines)?,
        ])
    }

    fn edges(&mut self, edges: &BTreeSet<Edge>) -> Checked<Term> {
        let mut entries = Vec::new();
        for edge in edges {
            let edge = self.edge(edge)?;
            entries.push(vec![self.terms().theory("Call", &edge)?]);
        }
        self.terms().list("Edges", "NoEdge", entries)
    }

    fn test(&mut self, index: usize, group: &Group) -> Checked<Test> {
        if let Some(&known) = self.cycles.tests.get(&index) {
            return Ok(known);
        }
        let calls: BTreeSet<Edge> = group.calls.iter().map(|call| call.edge.clone()).collect();
        let mut removals = Vec::new();
        for Removal { cycle, arriving, leaving } in plan(&calls, self.out.reader.verified.limits)? {
            let cycle = self.terms().number(cycle)?;
            removals.push(vec![cycle, self.edges(&arriving)?, self.edges(&leaving)?]);
        }
        let (graph, computed, terms) = (self.edges(&calls)?, self.computed()?, self.terms());
        let plan = terms.list("Remove", "Done", removals)?;
        let claim = terms.theory("WellFounded", &[graph])?;
        let passes = terms.rule("SizeChange", &[plan, graph, computed], claim)?;
        Ok(*self.cycles.tests.entry(index).or_insert(Test { graph, passes }))
    }

    /// A cycle's statement. Its parameters are the entries of one list.
    fn member(
        &mut self,
        id: StepId,
        statement: ExprId,
        graph: Term,
        parent: Option<StepId>,
    ) -> Checked<Cycle> {
        let &(index, position) = self.cycles.places.get(&id).ok_or(Refusal::BadIndex)?;
        let group = self.derivation.groups.get(index).ok_or(Refusal::BadIndex)?;
        let (_, ordinals) = group.cycles.get(position).ok_or(Refusal::BadIndex)?;
        let list =
            self.terms().theory("Ordinals", &[]).and_then(|ty| self.terms().variable('X', ty))?;
        let (mut goal, mut rest) = (self.read(statement)?, list.1);
        for &parameter in ordinals {
            let Former::Abstraction(_) = self.out.exprs().former(goal)? else { break };
            let first = self.terms().theory("First", &[rest])?;
            self.out.open.insert(parameter, first);
            rest = self.terms().theory("Others", &[rest])?;
            goal = self.out.reader.kernel.exprs.instantiate(goal, parameter)?;
        }
        let state @ [label, ordinals] = [self.terms().number(position)?, self.ordinals(ordinals)?];
        let mut goal = self.out.expr(goal)?;
        if let Some(parent) = parent {
            let descent = self.descends(graph, state, self.cycles.get(parent)?.state)?;
            goal = self.terms().theory("Implies", &[descent, goal])?;
        }
        let terms = self.terms();
        let about = [label, terms.lambda(&[list.0], ordinals)?, terms.lambda(&[list.0], goal)?];
        Ok(Cycle { row: self.cycles.rows.len(), list, state, about, descent: None })
    }

    /// States the cycle of this step, with those that the next steps announce beside it.
    fn declare(&mut self, first: StepId) -> Checked<()> {
        let &(index, position) = self.cycles.places.get(&first).ok_or(Refusal::BadIndex)?;
        let group = self.derivation.groups.get(index).ok_or(Refusal::BadIndex)?;
        let test = self.test(index, group)?;
        let parent = self.cycles.open.last().copied().filter(|_| position > 0);
        let (mut members, mut entries) = (Vec::new(), Vec::new());
        for (step, id) in self.steps.iter().skip(first.index()).zip((first.0..).map(StepId)) {
            let (&Step::Cycle { statement } | &Step::Announce { statement }) = step else { break };
            let cycle = self.member(id, statement, test.graph, parent)?;
            self.cycles.all.insert(id, cycle);
            members.push(id);
            entries.push(cycle.about.to_vec());
            if step.opens_scope() {
                break;
            }
        }
        let siblings =
            (members.len() > 1).then(|| self.terms().list("Sibling", "NoSibling", entries));
        let (siblings, bodies) = (siblings.transpose()?, Vec::new());
        self.cycles.rows.push(Row { members, test, siblings, parent, bodies, proof: None });
        Ok(())
    }

    /// The binders of the scope that a `Cycle` or a `Prove` step opens.
    pub fn open_cycle(&mut self, id: StepId, step: &Step) -> Checked<Vec<Variable>> {
        let id = if let Step::Prove { cycle } = *step { cycle } else { id };
        if !self.cycles.all.contains_key(&id) {
            self.declare(id)?;
        }
        let mut cycle = self.cycles.get(id)?;
        let Row { test: Test { graph, .. }, siblings, parent, .. } = *self.cycles.row(cycle)?;
        let ([label, ordinals], [_, state, statement]) = (cycle.state, cycle.about);
        let earlier = match siblings {
            Some(siblings) => {
                self.terms().theory("EarlierSiblings", &[graph, siblings, label, ordinals])
            }
            None => self.terms().theory("Earlier", &[graph, label, state, statement, cycle.list.1]),
        }?;
        let (hypothesis, proof) = self.terms().hypothesis(earlier)?;
        self.cycles.row(cycle)?.proof = Some(proof);
        let mut binders = vec![cycle.list.0, hypothesis];
        if let Some(parent) = parent {
            let claim = self.descends(graph, cycle.state, self.cycles.get(parent)?.state)?;
            let (binder, proof) = self.terms().hypothesis(claim)?;
            binders.push(binder);
            cycle.descent = Some(proof);
        }
        self.cycles.all.insert(id, cycle);
        self.cycles.open.push(id);
        Ok(binders)
    }

    pub fn close_cycle(&mut self, body: Term) -> Checked<()> {
        let id = self.cycles.open.pop().ok_or(Refusal::UnbalancedScopes)?;
        let cycle = self.cycles.get(id)?;
        let row = self.cycles.row(cycle)?;
        row.bodies.push(body);
        if row.current().is_some() {
            return Ok(());
        }
        let (test, siblings, bodies) = (row.test, row.siblings, row.bodies.clone());
        let (rule, about, claim) = match siblings {
            Some(all) => {
                ("MutualInduction", vec![all], self.terms().theory("AllSiblings", &[all])?)
            }
            None => (
                "Induction",
                cycle.about.to_vec(),
                self.terms().theory("ForOrdinals", &[cycle.about[2]])?,
            ),
        };
        let arguments = [vec![test.graph], about, vec![test.passes], bodies].concat();
        self.cycles.row(cycle)?.proof = Some(self.terms().rule(rule, &arguments, claim)?);
        Ok(())
    }

    fn descends(&mut self, graph: Term, lower: [Term; 2], upper: [Term; 2]) -> Checked<Term> {
        self.terms().theory("Descends", &[[graph].as_slice(), &lower, &upper].concat())
    }

    pub fn call(&mut self, id: StepId, opener: StepId, sizes: &[ExprId]) -> Checked<Term> {
        let callee = self.cycles.get(opener)?;
        let row = self.cycles.row(callee)?;
        let Row { test: Test { graph, .. }, siblings, parent, proof: induction, .. } = *row;
        let open = row.current();
        let sizes = sizes.iter().map(|&size| self.read(size)).collect::<Checked<Vec<_>>>()?;
        let mut arguments: Vec<Term> = siblings.and(Some(callee.state[0])).into_iter().collect();
        arguments.push(self.ordinals(&sizes)?);
        if let Some(&(index, position)) = self.cycles.places.get(&id) {
            let group = self.derivation.groups.get(index).ok_or(Refusal::BadIndex)?;
            let call = group.calls.get(position).ok_or(Refusal::BadIndex)?;
            let mut reached = *self.cycles.open.last().ok_or(Refusal::UnbalancedScopes)?;
            let state = [callee.state[0], self.ordinals(&call.arguments)?];
            let mut proof = self.along(group, call, graph, self.cycles.get(reached)?, state)?;
            for target in open.into_iter().chain(parent) {
                while reached != target {
                    let inner = self.cycles.get(reached)?;
                    let around = self.cycles.row(inner)?.parent.zip(inner.descent);
                    let (outer, descent) = around.ok_or(Refusal::NoDescent)?;
                    let upper = self.cycles.get(outer)?.state;
                    let claim = self.descends(graph, state, upper)?;
                    let arguments =
                        [[graph].as_slice(), &state, &inner.state, &upper, &[proof, descent]]
                            .concat();
                    (proof, reached) =
                        (self.terms().rule("DescendsTrans", &arguments, claim)?, outer);
                }
                arguments.push(proof);
            }
        }
        let claim = self.claim(id)?;
        self.terms().proof(induction.ok_or(Refusal::BadIndex)?, &arguments, claim)
    }

    /// That the callee's state descends from the caller's, with a proof of each entry of the matrix.
    fn along(
        &mut self,
        group: &Group,
        call: &CallEdge,
        graph: Term,
        caller: Cycle,
        state: [Term; 2],
    ) -> Checked<Term> {
        let before = &group.cycles.get(call.edge.from).ok_or(Refusal::BadIndex)?.1;
        let mut arguments = [
            [graph].as_slice(),
            &self.edge(&call.edge)?,
            &[caller.state[1], state[1], self.computed()?],
        ]
        .concat();
        for (&argument, line) in call.arguments.iter().zip(&call.edge.matrix) {
            for (&ordinal, &relation) in
                before.iter().zip(line).filter(|it| *it.1 != Relation::Unknown)
            {
                arguments.push(self.at_most(
                    argument,
                    i64::from(relation == Relation::Less),
                    ordinal,
                )?);
            }
        }
        let claim = self.descends(graph, state, caller.state)?;
        self.terms().rule("Along", &arguments, claim)
    }
}
