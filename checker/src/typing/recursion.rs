//! `fix`: a cycle whose statement is `rec f x {t} ⊨ A`, and in which each use of `f` is a call.

use pml_certificate::{Former, SortId, Step};

use super::generalisation::generalise;
use super::typer::{Binding, Typer};
use super::values::Literal;
use crate::core::Expr;
use crate::proof::Search;
use crate::subtyping::Typed;
use crate::termination::{CycleId, Purpose};

impl Typer<'_> {
    pub fn recursive(&mut self, term: Expr, goal: Expr) -> Search<Typed> {
        self.has_recursion = true;
        let value = self.erased(term);
        let (general, sizes) = generalise(&mut self.sub.cx, goal, self.sizing);
        let fact = self.sub.cx.exprs.make(Former::Typing, &[value, self.sub.total, general]);
        let stand_ins: Vec<Expr> = sizes.iter().map(|size| size.stand_in).collect();
        let statement = self.sub.abstract_ordinals(&stand_ins, fact);

        let scope = self.sub.enter(Step::Cycle { statement: statement.id() });
        let purpose = Purpose::Recursion(sizes.iter().map(|size| size.measures).collect());
        let (cycle, fact) =
            self.sub.termination.open(&mut self.sub.cx, scope.opener, statement, purpose);
        let cx = &mut self.sub.cx;
        for (&parameter, &stand_in) in self.sub.termination.parameters(cycle).iter().zip(&stand_ins)
        {
            cx.variable_mut(parameter).display = cx.variable_mut(stand_in).display;
        }
        let outer = cx.exprs.part(term, 0);
        cx.recursive_names.extend(cx.exprs.binder_name(outer).map(|name| (value, name)));
        let literal = Literal { term, binder: Some(cx.exprs.instantiate(outer, value)) };
        let (ty, names) = (cx.exprs.part(fact, 2), self.names.len());
        self.bind(value, Binding::Recursive(cycle, statement));
        let typed = self.check_literal(literal, ty, 0)?;
        self.unbind_to(names);
        self.sub.close(scope, typed.proof);
        self.sub.termination.close();

        let instances: Vec<Expr> = sizes.iter().filter_map(|size| size.instance).collect();
        self.enter_cycle(cycle, statement, goal, &instances)
    }

    /// The goal, from the cycle. The user's own ordinals come from its leading quantifiers.
    fn enter_cycle(
        &mut self,
        cycle: CycleId,
        statement: Expr,
        goal: Expr,
        others: &[Expr],
    ) -> Search<Typed> {
        let (mut introductions, mut own) = (Vec::new(), Vec::<Expr>::new());
        let (value, mut inner) = (self.subject_of(statement), goal);
        while own.len() + others.len() < self.sub.termination.parameters(cycle).len() {
            let (ty, _) = self.sub.shape(inner);
            let Some((introduction, next)) = self.sub.begin_introduction(value, ty) else { break };
            let variable = introduction.chosen;
            own.extend((self.sub.cx.exprs.sort(variable) == SortId::ORDINAL).then_some(variable));
            introductions.push(introduction);
            inner = next;
        }
        own.extend(others);
        let called = self.call(cycle, statement, own);
        let typed = self.sub.fit(called, inner)?;
        introductions
            .into_iter()
            .rev()
            .try_fold(typed, |typed, it| self.sub.finish_introduction(it, typed))
    }

    fn subject_of(&self, mut statement: Expr) -> Expr {
        let exprs = &self.sub.cx.exprs;
        while exprs.is_abstraction(statement) {
            statement = exprs.part(statement, 0);
        }
        exprs.part(statement, 0)
    }

    pub fn call(&mut self, cycle: CycleId, statement: Expr, sizes: Vec<Expr>) -> Typed {
        let cx = &mut self.sub.cx;
        let fact = sizes.iter().fold(statement, |fact, &size| cx.exprs.instantiate(fact, size));
        let [term, mode, ty] = cx.exprs.first_parts(fact);
        Typed { proof: self.sub.termination.call(cx, cycle, sizes), term, mode, ty }
    }
}
