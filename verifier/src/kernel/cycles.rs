//! Circular proofs.
//!
//! If a cycle's statement failed for some ordinals, one of the calls in its proof would fail too,
//! and so on for ever. The size-change test shows that along every endless path of calls some
//! ordinal decreases for ever, which none can.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use pml_certificate::{ExprId, Former, SortId, Step, StepId};

use super::expressions::Expr;
use super::facts::Fact;
use super::refusal::{Checked, Refusal, ensure};
use super::replay::Replay;
use super::scopes::ScopeId;
use super::size_change::{Edge, Relation, test};

#[derive(Debug)]
struct Cycle {
    statement: Expr,
    parameters: Vec<Expr>,
    /// The cycle can be called for as long as this scope, the one around it, is open.
    scope: ScopeId,
}

/// Cycles that were announced by consecutive steps, and are being proved in turn.
#[derive(Debug)]
struct Siblings {
    first: StepId,
    last: StepId,
    /// The one whose proof is open, or is due.
    current: StepId,
    /// The scope around them.
    scope: ScopeId,
    /// The oldest cycle that they are known to rest on, themselves included.
    rests_on: StepId,
}

#[derive(Debug)]
struct Call {
    step: StepId,
    caller: StepId,
    callee: StepId,
    sizes: Vec<Expr>,
}

/// A call, as the size-change test saw it.
#[derive(Debug)]
pub struct CallEdge {
    /// The step that makes the call.
    pub step: StepId,
    /// What the callee's ordinals are in this call.
    pub arguments: Vec<Expr>,
    /// How they compare with the caller's.
    pub edge: Edge,
}

/// Cycles that call each other, and so stand or fall together.
#[derive(Debug)]
pub struct Group {
    /// Each cycle's first step, in order, and its ordinals: its parameters, then those around it.
    pub cycles: Vec<(StepId, Vec<Expr>)>,
    /// The calls between them.
    pub calls: Vec<CallEdge>,
    /// How many edges of their closure the test has made: all, if there is one cycle.
    pub closure_size: usize,
}

/// Cycles are known by the steps that announce them.
#[derive(Debug, Default)]
pub(super) struct Cycles {
    all: HashMap<StepId, Cycle>,
    open: Vec<Siblings>,
    /// The cycles and calls that have not been through the test, in order. Others are lemmas.
    untested: Vec<StepId>,
    calls: Vec<Call>,
}

impl Cycles {
    fn get(&mut self, opener: StepId) -> Checked<&mut Cycle> {
        self.all.get_mut(&opener).ok_or(Refusal::WrongForm)
    }

    /// Notes that the innermost open cycle rests on `other`, and returns the former.
    fn rest_on(&mut self, other: StepId) -> Checked<StepId> {
        let innermost = self.open.last_mut().ok_or(Refusal::UnbalancedScopes)?;
        innermost.rests_on = innermost.rests_on.min(other);
        Ok(innermost.current)
    }

    /// The cycles of this scope that still await their proofs.
    fn due(&mut self, scope: ScopeId) -> Option<&mut Siblings> {
        self.open.last_mut().filter(|it| it.scope == scope)
    }
}

impl Replay<'_, '_> {
    /// While a proof is due, nothing else may happen in its scope. So an announced cycle is called
    /// only from the proof of a cycle, where the call is an edge.
    pub fn check_turn(&mut self, step: &Step) -> Checked<()> {
        let is_in_turn = match (self.cycles.due(self.scopes.current()), step) {
            (Some(due), Step::Announce { .. }) => due.last.0 + 1 == self.scopes.step().0,
            (Some(due), Step::Prove { cycle }) => due.current == *cycle,
            (Some(_), _) | (None, Step::Prove { .. }) => false,
            (None, _) => true,
        };
        ensure(is_in_turn, Refusal::OutOfTurn)
    }

    /// Declares `ō ↦ F(ō)`, which may be called from now on.
    pub fn announce(&mut self, statement: ExprId) -> Checked<()> {
        let statement = self.expr(statement)?;
        let (step, scope) = (self.scopes.step(), self.scopes.current());
        let cycle = Cycle { statement, parameters: Vec::new(), scope };
        self.cycles.all.insert(step, cycle);
        self.cycles.untested.push(step);
        let alone = Siblings { first: step, last: step, current: step, scope, rests_on: step };
        match self.cycles.due(scope) {
            Some(siblings) => siblings.last = step,
            None => self.cycles.open.push(alone),
        }
        Ok(())
    }

    /// Opens `[ō ⊢ F(ō)]`.
    pub fn prove(&mut self, cycle: StepId) -> Checked<()> {
        let mut goal = self.cycles.get(cycle)?.statement;
        while let Former::Abstraction(_) = self.kernel.exprs.former(goal)? {
            let parameter = self.fresh(SortId::ORDINAL)?;
            self.cycles.get(cycle)?.parameters.push(parameter);
            goal = self.instantiate(goal, parameter)?;
        }
        self.scopes.enter(self.as_fact(goal)?, None);
        Ok(())
    }

    /// A cycle with no sibling, announced and opened in one step.
    pub fn cycle(&mut self, statement: ExprId) -> Checked<()> {
        self.announce(statement)?;
        self.prove(self.scopes.step())
    }

    /// A cycle gives `F(ē)`. Unless it is proved already, this is an edge to it from the innermost
    /// open cycle.
    pub fn call(&mut self, callee: StepId, sizes: &[ExprId]) -> Checked<Fact> {
        let sizes = sizes.iter().map(|&size| self.expr(size)).collect::<Checked<Vec<Expr>>>()?;
        let Cycle { statement: mut fact, scope, .. } = *self.cycles.get(callee)?;
        ensure(self.scopes.is_open(scope, self.scopes.step()), Refusal::FactOutOfScope)?;
        for &size in &sizes {
            ensure(self.kernel.exprs.sort(fact)? != SortId::FACT, Refusal::Mismatch)?;
            fact = self.instantiate(fact, size)?;
        }
        ensure(self.kernel.exprs.sort(fact)? == SortId::FACT, Refusal::Mismatch)?;
        if self.cycles.untested.binary_search(&callee).is_ok() {
            let caller = self.cycles.rest_on(callee)?;
            self.cycles.calls.push(Call { step: self.scopes.step(), caller, callee, sizes });
        }
        self.as_fact(fact)
    }

    /// Siblings that rest on no older cycle are tested as the last of them closes, with those
    /// inside them that have not been. Any others wait for the cycle around them.
    pub fn close_cycle(&mut self) -> Checked<()> {
        let cycles = &mut self.cycles;
        let siblings = cycles.open.pop().ok_or(Refusal::UnbalancedScopes)?;
        let Siblings { first, last, current, rests_on, .. } = siblings;
        if current != last {
            cycles.open.push(Siblings { current: StepId(current.0 + 1), ..siblings });
            return Ok(());
        }
        if rests_on != first {
            return cycles.rest_on(rests_on).map(|_| ());
        }
        let members = cycles.untested.split_off(cycles.untested.partition_point(|&it| it < first));
        let calls = cycles.calls.split_off(cycles.calls.partition_point(|it| it.step < first));
        let mut group = self.call_graph(first, &members, calls)?;
        let edges: Vec<&Edge> = group.calls.iter().map(|call| &call.edge).collect();
        group.closure_size = test(&edges, &mut self.kernel.exprs.budget)?;
        self.found.groups.push(group);
        Ok(())
    }

    fn call_graph(&mut self, root: StepId, members: &[StepId], calls: Vec<Call>) -> Checked<Group> {
        let mut useful = self.useful_ordinals(root, &calls)?.into_iter().peekable();
        let mut around: Vec<(StepId, Expr)> = Vec::new();
        let mut cycles: Vec<(StepId, Vec<Expr>)> = Vec::new();
        for &member in members {
            around.extend(std::iter::from_fn(|| useful.next_if(|it| it.0 < member)));
            around.retain(|it| self.scopes.reaches(it.0, member));
            self.kernel.exprs.budget.spend(around.len())?;
            let mut ordinals = self.cycles.get(member)?.parameters.clone();
            ordinals.extend(around.iter().map(|it| it.1));
            cycles.push((member, ordinals));
        }
        let calls = calls.into_iter().map(|call| self.edge(&cycles, call));
        Ok(Group { calls: calls.collect::<Checked<_>>()?, cycles, closure_size: 0 })
    }

    /// The variables of a group that bound an argument of some call, oldest first. Leaving the
    /// others out keeps the matrices small, and could only ever make the test fail.
    fn useful_ordinals(&mut self, root: StepId, calls: &[Call]) -> Checked<Vec<(StepId, Expr)>> {
        let mut bounds: HashSet<Expr> = HashSet::new();
        for &size in calls.iter().flat_map(|call| &call.sizes) {
            self.climb(size, 0, |bound, _| !bounds.insert(bound))?;
        }
        let mut useful: BTreeMap<u32, (StepId, Expr)> = BTreeMap::new();
        for bound in bounds {
            if let Former::Free(number, _) = self.kernel.exprs.former(bound)? {
                useful.insert(number, self.scopes.variable(number)?);
            }
        }
        Ok(useful.into_values().filter(|it| it.0 >= root).collect())
    }

    /// Derives a call's matrix from the bounds. The ordinals around the callee keep their values.
    fn edge(&mut self, cycles: &[(StepId, Vec<Expr>)], call: Call) -> Checked<CallEdge> {
        let find = |opener: StepId| {
            let index = cycles.binary_search_by_key(&opener, |&(it, _)| it).ok()?;
            Some((index, &cycles.get(index)?.1))
        };
        let (from, before) = find(call.caller).ok_or(Refusal::BadIndex)?;
        let (to, after) = find(call.callee).ok_or(Refusal::BadIndex)?;
        let mut arguments = call.sizes;
        arguments.extend(after.iter().skip(arguments.len()));
        let mut matrix: Vec<Vec<Relation>> = Vec::new();
        for &argument in &arguments {
            self.kernel.exprs.budget.spend(before.len() * 4)?;
            let row = before.iter().map(|&ordinal| self.relation(argument, ordinal));
            matrix.push(row.collect::<Checked<_>>()?);
        }
        let edge = Edge { from, to, width: before.len(), matrix };
        Ok(CallEdge { step: call.step, arguments, edge })
    }

    fn relation(&mut self, argument: Expr, ordinal: Expr) -> Checked<Relation> {
        if !self.is_below(argument, 0, ordinal)? {
            return Ok(Relation::Unknown);
        }
        Ok(if self.is_below(argument, 1, ordinal)? { Relation::Less } else { Relation::AtMost })
    }
}
