//! What every part of the search for one item's proof works on.

use pml_certificate::{ConstantId, Former, NameId, Reference, SortId, Step, StepId};

use super::backtracking::Setbacks;
use super::failure::{Cause, Failure, Search};
use super::graph::{Display, Graph, Scope, Variable};
use super::memo::Memo;
use super::unknowns::Unknowns;
use crate::core::{Expr, Exprs, Flags, Kind};
use crate::fill::FilledTerms;
use crate::program::{Claim, Item, ModuleId, Program};
use crate::syntax::{Edition, Span};

pub struct Context<'p> {
    pub program: &'p Program,
    pub module: ModuleId,
    pub item: &'p Item,
    /// What the item claims, with each term that has been found for a place in it.
    pub claim: Claim,
    pub exprs: Exprs<'p>,
    filled: FilledTerms,
    pub graph: Graph,
    pub unknowns: Unknowns,
    pub memo: Memo,
    pub setbacks: Setbacks,
    pub fuel: u64,
    /// The term being checked.
    pub here: Span,
    /// What each recursive function calls itself, for messages.
    pub recursive_names: Vec<(Expr, NameId)>,
}

/// A state to go back to.
#[derive(Clone, Copy, Debug)]
pub struct Snapshot {
    level: u32,
    unknowns: usize,
    memo: usize,
    here: Span,
}

impl<'p> Context<'p> {
    pub fn new(program: &'p Program, module: ModuleId, item: &'p Item) -> Self {
        let mut exprs = Exprs::above(&program.exprs, program.bounds.expressions);
        let (graph, unknowns, memo, setbacks, recursive_names) = Default::default();
        let (fuel, here) = (program.bounds.fuel, item.span);
        let mut filled = FilledTerms::default();
        let claim =
            if item.is_filled { filled.claim(program, &mut exprs, item.claim) } else { item.claim };
        Self {
            program,
            module,
            item,
            claim,
            exprs,
            filled,
            graph,
            unknowns,
            memo,
            setbacks,
            fuel,
            here,
            recursive_names,
        }
    }

    /// What a transparent constant equals, with each term that has been found for a place in it.
    pub fn definition(&mut self, constant: ConstantId) -> Option<Expr> {
        self.filled.definition(self.program, &mut self.exprs, constant)
    }

    pub fn snapshot(&self) -> Snapshot {
        let (level, unknowns, memo) = (self.graph.level(), self.unknowns.mark(), self.memo.mark());
        Snapshot { level, unknowns, memo, here: self.here }
    }

    /// The steps that were made since stay in the graph, where nothing cites them.
    pub fn roll_back(&mut self, snapshot: &Snapshot) {
        debug_assert!(snapshot.level <= self.graph.level(), "its scope is still open");
        self.graph.leave_to(snapshot.level);
        self.unknowns.undo(snapshot.unknowns);
        self.memo.undo(snapshot.memo);
        self.here = snapshot.here;
    }

    pub fn edition(&self) -> Edition {
        self.program.edition(self.module)
    }

    pub fn is_exhausted(&self) -> bool {
        self.fuel == 0 || self.exprs.allowance == 0
    }

    /// Pays for one step of search, or says that there is nothing left to pay with.
    pub fn spend(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        !self.is_exhausted()
    }

    /// Each term of the source brings some fuel, so that a long item is not refused for its length.
    /// What bounds the number of terms is the allowance of expressions.
    pub fn earn(&mut self) -> Search<()> {
        self.fuel += if self.fuel > 0 { 16 } else { 0 };
        self.exprs.allowance = self.exprs.allowance.saturating_sub(4);
        self.tick()
    }

    pub fn tick(&mut self) -> Search<()> {
        if self.spend() { Ok(()) } else { self.fail(Cause::OutOfFuel) }
    }

    pub fn fail<T>(&self, cause: Cause) -> Search<T> {
        Err(Failure::new(self.here, cause))
    }

    /// Adds a step that neither opens nor closes a scope.
    pub fn step(&mut self, mut step: Step) -> StepId {
        let mut level = 0;
        step.visit(|reference| {
            level = level.max(match reference {
                Reference::Step(premise) => self.graph.nodes[premise.index()].level,
                Reference::Expr(expr) => self.exprs.level(Expr::from_id(*expr)),
            });
        });
        // A call is an edge from the cycle that it is made in, so it stays there.
        let deepest = self.graph.level();
        let level = if matches!(step, Step::Call { .. }) { deepest } else { level.min(deepest) };
        self.graph.push(step, self.graph.current(), level)
    }

    /// Replaces a step, when what it needs has been found after it.
    pub fn restate(&mut self, step: StepId, new: Step) {
        self.graph.restate(step, new);
    }

    /// Notes that a step types the term being checked.
    pub fn locate(&mut self, step: StepId) {
        self.graph.locate(step, self.here);
    }

    /// The deepest scope that a step needs, counted from the outermost.
    pub fn level_of(&self, step: StepId) -> u32 {
        self.graph.nodes[step.index()].level
    }

    pub fn next_step(&self) -> StepId {
        self.graph.next_step()
    }

    pub fn scope(&self) -> Scope {
        self.graph.current()
    }

    /// The scope around the present one.
    pub fn outer_scope(&self) -> Scope {
        self.graph.parent(self.graph.current())
    }

    /// The earlier constant that is defined as this mutual function, if the item can see one.
    pub fn sibling_constant(&mut self, value: Expr) -> Option<Expr> {
        let program = self.program;
        let own = match self.claim {
            Claim::Value { constant, .. } => Some(constant),
            Claim::Inclusion { .. } | Claim::NoInclusion { .. } => None,
        };
        let is_visible = |&id: &ConstantId| match program.constant(id).module {
            home if home == self.module => own.is_some_and(|own| id < own),
            home => program.namespaces.reachable(self.module).contains(&home),
        };
        let members = program.siblings.get(&value).or(self.filled.siblings.get(&value))?;
        let id = members.iter().rev().copied().find(is_visible)?;
        Some(self.exprs.make(Former::Constant(id), &[]))
    }

    /// Whether an earlier step can be cited here: all the scopes that it needs are still open.
    pub fn is_available(&self, step: StepId) -> bool {
        let node = &self.graph.nodes[step.index()];
        let scope = self.graph.chain.get(node.level as usize);
        scope.is_some_and(|&scope| self.graph.encloses(scope, node.scope))
    }

    /// The next variable that a step brings, in the order in which the kernel will make them.
    pub fn variable(&mut self, made_by: StepId, sort: SortId, display: Display) -> Expr {
        let level = self.graph.nodes[made_by.index()].level;
        self.add_variable(made_by, self.graph.chain[level as usize], level, sort, display)
    }

    pub fn ordinal_below(&mut self, made_by: StepId, bound: Expr) -> Expr {
        let ordinal = self.variable(made_by, SortId::ORDINAL, Display::Anonymous);
        self.variable_mut(ordinal).bound = Some(bound);
        ordinal
    }

    /// A variable that stands in for a binder while its body is looked at. No proof can mention it.
    pub fn stand_in(&mut self, sort: SortId) -> Expr {
        self.add_variable(StepId(u32::MAX), Scope::NOWHERE, u32::MAX, sort, Display::Anonymous)
    }

    fn add_variable(
        &mut self,
        made_by: StepId,
        scope: Scope,
        level: u32,
        sort: SortId,
        display: Display,
    ) -> Expr {
        let kind = Kind::Core(Former::Free(self.graph.variables.len() as u32 + 1, sort));
        let expr = self.exprs.leaf(kind, sort, Flags::default(), level);
        let (package, bound, is_bound) = Default::default();
        let variable = Variable { expr, made_by, scope, display, package, bound, is_bound };
        self.graph.variables.push(variable);
        expr
    }

    pub fn as_variable(&self, expr: Expr) -> Option<Variable> {
        match self.exprs.former(expr)? {
            Former::Free(number, _) => Some(*self.graph.variable(number)),
            _ => None,
        }
    }

    pub fn variable_mut(&mut self, variable: Expr) -> &mut Variable {
        &mut self.graph.variables[self.exprs.newest(variable) as usize - 1]
    }

    /// How to display the variable of a binder.
    pub fn display_of(&self, binder: Expr) -> Display {
        self.exprs.binder_name(binder).map_or(Display::Anonymous, Display::Named)
    }

    pub fn refl(&mut self, term: Expr) -> StepId {
        self.step(Step::Refl { term: term.id() })
    }

    pub fn sym(&mut self, equation: StepId) -> StepId {
        match self.graph.nodes[equation.index()].step {
            Step::Sym { equation } => equation,
            Step::Refl { .. } => equation,
            _ => self.step(Step::Sym { equation }),
        }
    }

    /// Chains two equations, of which none stands for reflexivity.
    pub fn trans(&mut self, first: Option<StepId>, second: Option<StepId>) -> Option<StepId> {
        match (first, second) {
            (Some(first), Some(second)) => Some(self.step(Step::Trans { first, second })),
            _ => first.or(second),
        }
    }
}
