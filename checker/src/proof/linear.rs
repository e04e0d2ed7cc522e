//! From the graph of a finished search to the flat list of steps that the kernel reads.

use pml_certificate::{ExprId, Former, NameId, Reference, SortId, Step, StepId};
use smallvec::SmallVec;

use super::context::Context;
use super::failure::{Cause, Search};
use super::graph::Scope;
use crate::core::{Expr, ExprMap, Flags, Interner};
use crate::stack::deep;
use crate::syntax::Span;

/// An expression of a finished proof.
#[derive(Debug)]
pub(super) enum Entry {
    /// One that the resolved program has already.
    Shared(Expr),
    /// A former and earlier entries.
    Built(Former, SmallVec<[ExprId; 4]>),
}

/// The proof of one item, which no longer needs the search that found it.
#[derive(Debug, Default)]
pub struct Proof {
    /// Their expressions are positions in `entries`.
    pub(super) steps: Vec<Step>,
    pub(super) entries: Vec<Entry>,
    /// The rows and sorts that the search added to the program's.
    pub(super) rows: Interner<Vec<NameId>>,
    pub(super) sorts: Interner<(SortId, SortId)>,
    pub(super) spans: Vec<(StepId, Span)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Unvisited,
    Visiting,
    In(Scope),
}

/// Finds the steps that are needed, and the scope of each.
struct Placement<'c, 'p> {
    cx: &'c mut Context<'p>,
    places: Vec<Place>,
    /// The innermost scope of a variable of each resolved expression.
    homes: ExprMap<Scope>,
    /// The steps of each scope, in order. A `Close` stands for its whole scope.
    contents: Vec<Vec<StepId>>,
    /// The innermost scope that the opening step of each scope needs.
    needs: Vec<Scope>,
}

impl Placement<'_, '_> {
    fn inner(&self, first: Scope, second: Scope) -> Scope {
        if self.cx.graph.encloses(first, second) { second } else { first }
    }

    fn step(&mut self, id: StepId) -> Option<Scope> {
        match self.places[id.index()] {
            Place::In(scope) => return Some(scope),
            Place::Visiting => return None,
            Place::Unvisited => self.places[id.index()] = Place::Visiting,
        }
        let node = &mut self.cx.graph.nodes[id.index()];
        let own = node.scope;
        if matches!(node.step, Step::Announce { .. }) {
            return self.group(id, own);
        }
        let mut step = std::mem::replace(&mut node.step, Step::Close { proof: id });
        let needed = deep(|| self.references(&mut step, own))?;
        let info = self.cx.graph.info(own);
        let is_opener = own != Scope::OUTERMOST && info.opener == id;
        let scope = match step {
            Step::Close { .. } if info.is_isolated => self.needs[own.0 as usize],
            Step::Close { .. } => info.parent,
            Step::Call { .. } => own,
            _ if is_opener => own,
            _ => needed,
        };
        match self.cx.graph.nodes[info.opener.index()].step {
            _ if is_opener => self.needs[own.0 as usize] = needed,
            // Its group places it.
            Step::Prove { .. } if info.closer == Some(id) => {}
            _ => self.contents[scope.0 as usize].push(id),
        }
        self.cx.graph.nodes[id.index()].step = step;
        self.places[id.index()] = Place::In(scope);
        Some(scope)
    }

    /// Places the group of an `Announce` in one piece, after all that its proofs need from outside.
    fn group(&mut self, announced: StepId, scope: Scope) -> Option<Scope> {
        let group = self.cx.graph.groups.get(&announced)?.clone();
        for &member in &group.announcements {
            let mut step = self.cx.graph.nodes[member.index()].step.clone();
            self.references(&mut step, scope)?;
            self.cx.graph.nodes[member.index()].step = step;
            self.places[member.index()] = Place::In(scope);
        }
        for &closer in &group.closers {
            self.step(closer)?;
        }
        self.contents[scope.0 as usize].extend(group.announcements.iter().chain(&group.closers));
        Some(scope)
    }

    /// The earliest step that proves the same as this one.
    fn direct(&mut self, mut step: StepId) -> StepId {
        while matches!(self.cx.graph.nodes[step.index()].step, Step::MuIntro { .. })
            && let Some(&(earlier, [left, right])) = self.cx.graph.detours.get(&step)
            && self.cx.resolved(left) == self.cx.resolved(right)
        {
            step = earlier;
        }
        step
    }

    /// Places all that a step refers to, and resolves its expressions.
    fn references(&mut self, step: &mut Step, own: Scope) -> Option<Scope> {
        match *step {
            Step::Close { .. } => _ = self.step(self.cx.graph.info(own).opener)?,
            Step::Call { cycle, .. } if !self.cx.graph.groups.contains_key(&cycle) => {
                let inside = self.cx.graph.nodes[cycle.index()].scope;
                if !self.cx.graph.encloses(inside, own) {
                    self.step(self.cx.graph.info(inside).closer?)?;
                }
            }
            _ => {}
        }
        let mut needed = Some(Scope::OUTERMOST);
        step.visit(|reference| {
            let scope = match reference {
                Reference::Step(premise) => {
                    *premise = self.direct(*premise);
                    self.step(*premise)
                }
                Reference::Expr(id) => {
                    let expr = self.cx.resolved(Expr::from_id(*id));
                    *id = expr.id();
                    self.expr(expr)
                }
            };
            needed = needed.zip(scope).map(|(needed, scope)| self.inner(needed, scope));
        });
        needed
    }

    fn expr(&mut self, expr: Expr) -> Option<Scope> {
        if !self.cx.exprs.has(expr, Flags::VARIABLE) {
            return Some(Scope::OUTERMOST);
        }
        if let Some(variable) = self.cx.as_variable(expr) {
            return (variable.scope != Scope::NOWHERE).then(|| self.step(variable.made_by))?;
        }
        if let Some(scope) = self.homes.get(expr) {
            return Some(scope);
        }
        let mut home = Scope::OUTERMOST;
        for part in self.cx.exprs.copied_parts(expr) {
            let scope = deep(|| self.expr(part))?;
            home = self.inner(home, scope);
        }
        self.homes.insert(expr, home);
        Some(home)
    }
}

/// Numbers the steps, variables and expressions in their final order.
struct Numbering<'c, 'p> {
    cx: &'c Context<'p>,
    /// The kernel's number for each variable.
    variables: Vec<u32>,
    known: ExprMap<ExprId>,
    entries: Vec<Entry>,
}

impl Numbering<'_, '_> {
    fn expr(&mut self, expr: Expr) -> Option<ExprId> {
        if let Some(id) = self.known.get(expr) {
            return Some(id);
        }
        let exprs = &self.cx.exprs;
        let entry = match exprs.former(expr)? {
            _ if exprs.is_in_base(expr) => Entry::Shared(expr),
            Former::Free(number, sort) => Entry::Built(
                Former::Free(self.variables[number as usize - 1], sort),
                SmallVec::new(),
            ),
            former => {
                let parts = deep(|| {
                    exprs.parts(expr).iter().map(|&it| self.expr(it)).collect::<Option<_>>()
                });
                Entry::Built(former, parts?)
            }
        };
        let id = ExprId(self.entries.len() as u32);
        self.entries.push(entry);
        self.known.insert(expr, id);
        Some(id)
    }
}

impl Context<'_> {
    /// The proof that ends with the last of `roots`. The others are there for what they mark.
    pub fn finish(&mut self, roots: &[StepId]) -> Search<Proof> {
        self.settle_unknowns();
        let proof = self.order(roots).and_then(|order| self.number(&order));
        match proof {
            _ if self.exprs.allowance == 0 => self.fail(Cause::OutOfFuel),
            Some(proof) => Ok(proof),
            None => self.fail(Cause::Internal("the steps of the proof cannot be put in order")),
        }
    }

    fn order(&mut self, roots: &[StepId]) -> Option<Vec<StepId>> {
        let places = vec![Place::Unvisited; self.graph.nodes.len()];
        let contents = vec![Vec::new(); self.graph.scopes.len()];
        let homes = ExprMap::new(&self.exprs);
        let needs = vec![Scope::OUTERMOST; self.graph.scopes.len()];
        let mut placement = Placement { cx: self, places, homes, contents, needs };
        for &root in roots {
            placement.step(root)?;
        }
        let mut contents = placement.contents;
        let mut order: Vec<StepId> = Vec::new();
        let mut open = vec![(std::mem::take(&mut contents[0]).into_iter(), None)];
        while let Some((steps, closer)) = open.last_mut() {
            match steps.next().map(|step| (step, &self.graph.nodes[step.index()])) {
                Some((step, node)) if matches!(node.step, Step::Close { .. }) => {
                    let opener = self.graph.info(node.scope).opener;
                    order.push(opener);
                    // The `Close` of a `Goal` ends all the scopes that its refinements have opened.
                    let has_closer = self.graph.nodes[opener.index()].step.opens_scope();
                    let inside = std::mem::take(&mut contents[node.scope.0 as usize]);
                    open.push((inside.into_iter(), Some(step).filter(|_| has_closer)));
                }
                Some((step, _)) => order.push(step),
                None => {
                    order.extend(*closer);
                    open.pop();
                }
            }
        }
        Some(order)
    }

    fn number(&mut self, order: &[StepId]) -> Option<Proof> {
        let mut numbers: Vec<Option<StepId>> = vec![None; self.graph.nodes.len()];
        for (number, step) in order.iter().enumerate() {
            numbers[step.index()] = Some(StepId(number as u32));
        }
        for info in self.graph.scopes.iter().rev() {
            if let Some(closer) = info.closer.filter(|it| numbers[it.index()].is_none())
                && let Step::Close { proof } = self.graph.nodes[closer.index()].step
                && numbers[info.opener.index()].is_some()
            {
                numbers[closer.index()] = numbers[proof.index()];
            }
        }
        let number_of = |step: StepId| *numbers.get(step.index())?;
        let makers = self.graph.variables.iter().enumerate();
        let makers = makers.filter_map(|(index, it)| Some((number_of(it.made_by)?, index)));
        let mut makers: Vec<(StepId, usize)> = makers.collect();
        makers.sort_unstable();
        let mut variables = vec![0; self.graph.variables.len()];
        for (before, &(_, index)) in makers.iter().enumerate() {
            variables[index] = before as u32 + 1;
        }
        let take = |&id: &StepId| {
            std::mem::replace(&mut self.graph.nodes[id.index()].step, Step::Close { proof: id })
        };
        let mut steps: Vec<Step> = order.iter().map(take).collect();
        let (known, entries) = (ExprMap::new(&self.exprs), Vec::new());
        let mut numbering = Numbering { cx: self, variables, known, entries };
        let mut is_whole = true;
        for step in &mut steps {
            step.visit(|reference| {
                is_whole &= match reference {
                    Reference::Step(id) => number_of(*id).map(|new| *id = new),
                    Reference::Expr(id) => numbering.expr(Expr::from_id(*id)).map(|new| *id = new),
                }
                .is_some();
            });
        }
        let entries = numbering.entries;
        let spans = self.graph.spans.iter().filter_map(|&(id, span)| Some((number_of(id)?, span)));
        let mut spans: Vec<(StepId, Span)> = spans.collect();
        spans.sort_unstable_by_key(|&(step, _)| step);
        let (rows, sorts) =
            (std::mem::take(&mut self.exprs.rows), std::mem::take(&mut self.exprs.sorts));
        is_whole.then_some(Proof { steps, entries, rows, sorts, spans })
    }
}
