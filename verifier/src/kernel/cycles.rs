//! Circular proofs.
//!
//! If a cycle's statement failed for some ordinals, one of the calls in its proof would fail too,
//! and so on for ever. The size-change test shows that along every endless path of calls some
//! ordinal decreases for ever, which none can.

use hashbrown::{HashMap, HashSet};
use pml_certificate::{ExprId, Former, SortId, StepId};

use super::expressions::Expr;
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
    /// The outermost cycle that this one is known to rest on, itself included.
    rests_on: StepId,
    /// Whether it has passed the test, after which it is a lemma like any other.
    is_proved: bool,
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
    /// Each cycle's opening step, in order, and its ordinals: its parameters, then those around it.
    pub cycles: Vec<(StepId, Vec<Expr>)>,
    /// The calls between them.
    pub calls: Vec<CallEdge>,
    /// How many edges the closure of the calls has.
    pub closure_size: usize,
}

/// Cycles are known by the steps that open them.
#[derive(Debug, Default)]
pub(super) struct Cycles {
    all: HashMap<StepId, Cycle>,
    open: Vec<StepId>,
    /// The cycles and calls that have not been through the test, in order.
    untested: Vec<StepId>,
    calls: Vec<Call>,
    pub groups: Vec<Group>,
}

impl Cycles {
    fn get(&mut self, opener: StepId) -> Checked<&mut Cycle> {
        self.all.get_mut(&opener).ok_or(Refusal::WrongForm)
    }

    /// Notes that the innermost open cycle rests on `other`, and returns the former.
    fn rest_on(&mut self, other: StepId) -> Checked<StepId> {
        let innermost = *self.open.last().ok_or(Refusal::UnbalancedScopes)?;
        let cycle = self.get(innermost)?;
        cycle.rests_on = cycle.rests_on.min(other);
        Ok(innermost)
    }
}

impl Replay<'_, '_> {
    /// Opens `[ō ⊢ F(ō)]`, in which `F` may be called already.
    pub fn cycle(&mut self, statement: ExprId) -> Checked<()> {
        let statement = self.expr(statement)?;
        let (opener, scope) = (self.scopes.step(), self.scopes.current());
        self.scopes.enter();
        let mut parameters: Vec<Expr> = Vec::new();
        let mut goal = statement;
        while let Former::Abstraction(_) = self.kernel.exprs.former(goal)? {
            let parameter = self.fresh(SortId::ORDINAL)?;
            parameters.push(parameter);
            goal = self.instantiate(goal, parameter)?;
        }
        self.kernel.exprs.expect_sort(goal, SortId::FACT)?;
        let cycle = Cycle { statement, parameters, scope, rests_on: opener, is_proved: false };
        self.cycles.all.insert(opener, cycle);
        self.cycles.open.push(opener);
        self.cycles.untested.push(opener);
        self.scopes.require(goal, None)
    }

    /// A cycle gives `F(ē)`. Unless it is proved already, this is an edge to it from the innermost
    /// open cycle.
    pub fn call(&mut self, callee: StepId, sizes: &[ExprId]) -> Checked<Expr> {
        let sizes = sizes.iter().map(|&size| self.expr(size)).collect::<Checked<Vec<Expr>>>()?;
        let cycle = self.cycles.get(callee)?;
        ensure(self.scopes.is_open(cycle.scope), Refusal::FactOutOfScope)?;
        ensure(sizes.len() == cycle.parameters.len(), Refusal::Mismatch)?;
        let Cycle { statement, rests_on, is_proved, .. } = *cycle;
        let fact = sizes.iter().try_fold(statement, |fact, &size| self.instantiate(fact, size))?;
        if !is_proved {
            let caller = self.cycles.rest_on(rests_on)?;
            self.cycles.calls.push(Call { step: self.scopes.step(), caller, callee, sizes });
        }
        Ok(fact)
    }

    /// A cycle that rests on none around it is tested as it closes, with those inside it that have
    /// not been. Any other waits for the cycle around it.
    pub fn close_cycle(&mut self, opener: StepId) -> Checked<()> {
        let cycles = &mut self.cycles;
        cycles.open.pop();
        let rests_on = cycles.get(opener)?.rests_on;
        if rests_on != opener {
            return cycles.rest_on(rests_on).map(|_| ());
        }
        let members = cycles.untested.split_off(cycles.untested.partition_point(|&it| it < opener));
        let calls = cycles.calls.split_off(cycles.calls.partition_point(|it| it.step < opener));
        let mut group = self.call_graph(opener, &members, calls)?;
        let edges = group.calls.iter().map(|call| &call.edge);
        group.closure_size = test(edges, &mut self.kernel.exprs.budget)?;
        for member in members {
            self.cycles.get(member)?.is_proved = true;
        }
        self.cycles.groups.push(group);
        Ok(())
    }

    fn call_graph(&mut self, root: StepId, members: &[StepId], calls: Vec<Call>) -> Checked<Group> {
        let useful = self.useful_ordinals(root, &calls)?;
        let mut cycles: Vec<(StepId, Vec<Expr>)> = Vec::new();
        for &member in members {
            self.kernel.exprs.budget.spend(useful.len())?;
            let mut ordinals = self.cycles.get(member)?.parameters.clone();
            for &number in &useful {
                let variable = self.scopes.variable(number)?;
                if self.scopes.was_in_scope(variable, member) {
                    ordinals.push(variable.expr);
                }
            }
            cycles.push((member, ordinals));
        }
        let calls = calls.into_iter().map(|call| self.edge(&cycles, call));
        Ok(Group { calls: calls.collect::<Checked<_>>()?, cycles, closure_size: 0 })
    }

    /// The numbers of the variables of a group that bound an argument of some call. Leaving the
    /// others out keeps the matrices small, and could only ever make the test fail.
    fn useful_ordinals(&mut self, root: StepId, calls: &[Call]) -> Checked<Vec<u32>> {
        let mut useful: HashSet<u32> = HashSet::new();
        for &size in calls.iter().flat_map(|call| &call.sizes) {
            for (bound, _) in self.upper_bounds(size, None)? {
                if let Former::Free(number, _) = self.kernel.exprs.former(bound)?
                    && self.scopes.variable(number)?.made_by >= root
                {
                    useful.insert(number);
                }
            }
        }
        let mut useful: Vec<u32> = useful.into_iter().collect();
        useful.sort_unstable();
        Ok(useful)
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
            let above = self.upper_bounds(argument, None)?;
            self.kernel.exprs.budget.spend(above.len() * before.len() * 8)?;
            let relation = |ordinal: &Expr| match above.iter().find(|(it, _)| it == ordinal) {
                Some((_, ..0)) => Relation::Less,
                Some((_, 0)) => Relation::AtMost,
                _ => Relation::Unknown,
            };
            matrix.push(before.iter().map(relation).collect());
        }
        let edge = Edge { from, to, width: before.len(), matrix };
        Ok(CallEdge { step: call.step, arguments, edge })
    }
}
