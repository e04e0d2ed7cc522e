//! Cycles, as well-founded inductions on the relation `Descends` of their group's call graph.
//!
//! A cycle inside another of its group is proved only for states that descend from the outer one's.
//! So a call can be followed, by transitivity, up to whichever open cycle it goes back to.

use std::collections::{HashMap, HashSet};

use pml_certificate::{ExprId, StepId};

use super::rules::Translation;
use super::terms::{Term, Variable};
use crate::kernel::{
    Budget, CallEdge, Checked, Derivation, Edge, Group, Limit, Limits, Refusal, Relation,
};

#[derive(Clone, Copy)]
struct Cycle {
    graph: Term,
    /// Its label in the graph, and its ordinals at its parameters.
    state: [Term; 2],
    /// The cycle of its group that it is in, with the hypothesis that it descends from that one.
    parent: Option<(StepId, Term)>,
    /// The first arguments of `Induction`, and its conclusion.
    induction: [Term; 5],
    conclusion: Term,
    /// The induction hypothesis while it is open, and then the whole induction.
    proof: Term,
    is_open: bool,
}

pub struct Cycles {
    /// The group of each cycle and of each call, with its position there.
    places: HashMap<StepId, (usize, usize)>,
    /// The fuel and the graph of each group.
    graphs: HashMap<usize, [Term; 2]>,
    all: HashMap<StepId, Cycle>,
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
        Self { places, graphs: HashMap::new(), all: HashMap::new(), open: Vec::new() }
    }

    fn get(&self, opener: StepId) -> Checked<Cycle> {
        self.all.get(&opener).copied().ok_or(Refusal::BadIndex)
    }
}

/// How many edges the host will find as it closes these calls under composition.
fn closure_size(calls: &HashSet<&Edge>, limits: Limits) -> Checked<usize> {
    let mut budget = Budget { limits, spent: 0 };
    let mut pending: Vec<Edge> = calls.iter().map(|&call| call.clone()).collect();
    let mut closure: HashSet<Edge> = pending.iter().cloned().collect();
    while let Some(path) = pending.pop() {
        budget.spend(calls.len())?;
        for call in calls.iter().filter(|call| call.from == path.to) {
            let longer = path.then(call, &mut budget)?;
            pending.extend(closure.insert(longer.clone()).then_some(longer));
        }
        if closure.len() as u64 > limits.closure {
            return Err(Refusal::Limit(Limit::Closure));
        }
    }
    Ok(closure.len())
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

    /// The fuel is enough to take up every call, and every path extended by every call.
    fn graph(&mut self, index: usize, group: &Group) -> Checked<[Term; 2]> {
        if let Some(&known) = self.cycles.graphs.get(&index) {
            return Ok(known);
        }
        let (mut seen, mut edges) = (HashSet::new(), Vec::new());
        for call in group.calls.iter().filter(|call| seen.insert(&call.edge)) {
            let edge = self.edge(&call.edge)?;
            edges.push(vec![self.terms().theory("Call", &edge)?]);
        }
        let closure = closure_size(&seen, self.out.reader.verified.limits)?;
        let (terms, steps) = (self.terms(), (closure + 1) * edges.len());
        let fuel = (0..=steps)
            .try_fold(terms.theory("Spent", &[])?, |rest, _| terms.theory("More", &[rest]))?;
        let graph = [fuel, terms.list("Edges", "NoEdge", edges)?];
        Ok(*self.cycles.graphs.entry(index).or_insert(graph))
    }

    /// The binders of a cycle's scope. Its parameters are the entries of one list.
    pub fn open_cycle(&mut self, id: StepId, statement: ExprId) -> Checked<Vec<Variable>> {
        let &(index, position) = self.cycles.places.get(&id).ok_or(Refusal::BadIndex)?;
        let group = self.derivation.groups.get(index).ok_or(Refusal::BadIndex)?;
        let [fuel, graph] = self.graph(index, group)?;
        let (list, parameters) =
            self.terms().theory("Ordinals", &[]).and_then(|ty| self.terms().variable('X', ty))?;
        let (mut goal, mut rest) = (self.read(statement)?, parameters);
        for parameter in self.derivation.made_by(id) {
            let first = self.terms().theory("First", &[rest])?;
            self.out.open.insert(parameter, first);
            rest = self.terms().theory("Others", &[rest])?;
            goal = self.out.reader.kernel.exprs.instantiate(goal, parameter)?;
        }
        let ordinals = self.ordinals(&group.cycles.get(position).ok_or(Refusal::BadIndex)?.1)?;
        let (state, mut goal) = ([self.terms().number(position)?, ordinals], self.out.expr(goal)?);
        let outer = self.cycles.open.last().copied().filter(|_| position > 0);
        let descent = outer
            .map(|outer| self.descends(graph, state, self.cycles.get(outer)?.state))
            .transpose()?;
        let terms = self.terms();
        if let Some(descent) = descent {
            goal = terms.theory("Implies", &[descent, goal])?;
        }
        let induction =
            [fuel, graph, state[0], terms.lambda(&[list], ordinals)?, terms.lambda(&[list], goal)?];
        let [_, about @ ..] = induction;
        let earlier = terms.theory("Earlier", &[about.as_slice(), &[parameters]].concat())?;
        let ((hypothesis, proof), conclusion) =
            (terms.hypothesis(earlier)?, terms.theory("ForOrdinals", &[induction[4]])?);
        let descent = descent.map(|claim| terms.hypothesis(claim)).transpose()?;
        let parent = outer.zip(descent.map(|it| it.1));
        self.cycles.all.insert(
            id,
            Cycle { graph, state, parent, induction, conclusion, proof, is_open: true },
        );
        self.cycles.open.push(id);
        Ok([list, hypothesis].into_iter().chain(descent.map(|it| it.0)).collect())
    }

    pub fn close_cycle(&mut self, opener: StepId, body: Term) -> Checked<()> {
        let cycle = self.cycles.get(opener)?;
        let arguments = [cycle.induction.as_slice(), &[self.computed()?, body]].concat();
        let proof = self.terms().rule("Induction", &arguments, cycle.conclusion)?;
        self.cycles.all.insert(opener, Cycle { proof, is_open: false, ..cycle });
        self.cycles.open.pop();
        Ok(())
    }

    fn descends(&mut self, graph: Term, lower: [Term; 2], upper: [Term; 2]) -> Checked<Term> {
        self.terms().theory("Descends", &[[graph].as_slice(), &lower, &upper].concat())
    }

    pub fn call(&mut self, id: StepId, opener: StepId, sizes: &[ExprId]) -> Checked<Term> {
        let callee = self.cycles.get(opener)?;
        let sizes = sizes.iter().map(|&size| self.read(size)).collect::<Checked<Vec<_>>>()?;
        let mut arguments = vec![self.ordinals(&sizes)?];
        if let Some(&(index, position)) = self.cycles.places.get(&id) {
            let group = self.derivation.groups.get(index).ok_or(Refusal::BadIndex)?;
            let call = group.calls.get(position).ok_or(Refusal::BadIndex)?;
            let mut reached = *self.cycles.open.last().ok_or(Refusal::UnbalancedScopes)?;
            let state = [callee.state[0], self.ordinals(&call.arguments)?];
            let mut proof = self.along(group, call, self.cycles.get(reached)?, state)?;
            for target in
                callee.is_open.then_some(opener).into_iter().chain(callee.parent.map(|it| it.0))
            {
                while reached != target {
                    let inner = self.cycles.get(reached)?;
                    let (outer, descent) = inner.parent.ok_or(Refusal::NoDescent)?;
                    let upper = self.cycles.get(outer)?.state;
                    let claim = self.descends(callee.graph, state, upper)?;
                    let arguments = [
                        [callee.graph].as_slice(),
                        &state,
                        &inner.state,
                        &upper,
                        &[proof, descent],
                    ]
                    .concat();
                    (proof, reached) =
                        (self.terms().rule("DescendsTrans", &arguments, claim)?, outer);
                }
                arguments.push(proof);
            }
        }
        let claim = self.claim(id)?;
        self.terms().proof(callee.proof, &arguments, claim)
    }

    /// That the callee's state descends from the caller's, with a proof of each entry of the matrix.
    fn along(
        &mut self,
        group: &Group,
        call: &CallEdge,
        caller: Cycle,
        state: [Term; 2],
    ) -> Checked<Term> {
        let before = &group.cycles.get(call.edge.from).ok_or(Refusal::BadIndex)?.1;
        let mut arguments = [
            [caller.graph].as_slice(),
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
                    usize::from(relation == Relation::Less),
                    ordinal,
                )?);
            }
        }
        let claim = self.descends(caller.graph, state, caller.state)?;
        self.terms().rule("Along", &arguments, claim)
    }
}
