//! Tests a statement on small values. What the search finds is run again on the definitions
//! themselves, by the checker's own evaluation, before it is shown.

use pml_certificate::{Former, NameId, SortId};
use pml_induction::{Counterexample, Head, Term, Type};

use super::build::{Builder, constructed};
use super::read::{Goal, Reader, Statement, with_room};
use crate::core::{Expr, Parts};
use crate::facts::{Effort, Facts, Shown};
use crate::program::{Claim, Item, ModuleId, Program};
use crate::proof::Context;
use crate::report::{Diagnostic, Kind};

/// The share of the budget of `auto` that goes to a statement whose written proof is not whole.
const SHARE: u64 = 200;
/// A value may share its parts, and be far too large to write out.
const MAX_SHOWN: u32 = 10_000;
const WORD: &str = "counterexample:";

impl Program {
    /// Adds a note to the first error or hole if the item's statement is false, unless one has a
    /// counterexample already.
    pub(crate) fn add_counterexample(
        &self,
        module: ModuleId,
        item: &Item,
        diagnostics: &mut [Diagnostic],
    ) {
        if diagnostics.iter().flat_map(|it| &it.notes).any(|it| it.starts_with(WORD)) {
            return;
        }
        let is_about_proof =
            |it: &&mut Diagnostic| matches!(it.kind, Kind::Type | Kind::Termination | Kind::Hole);
        let (Claim::Value { ty, .. }, Some(first)) =
            (item.claim, diagnostics.iter_mut().find(is_about_proof))
        else {
            return;
        };
        let cx = &mut Context::new(self, module, item);
        let Some(statement) = Statement::open(cx, ty) else { return };
        // The error of a statement with no variable has said all that a test could.
        if statement.binders.iter().all(|it| it.is_proof(cx)) && first.kind.is_error() {
            return;
        }
        first.notes.extend(with_room(|room| {
            let mut builder = Builder::new(Reader::new(cx, None, room), Default::default());
            let goal = builder.reader.goal(&statement, &[], &[]).ok().filter(|it| it.is_exact)?;
            let Reader { theory, terms, .. } = &mut builder.reader;
            let found =
                pml_induction::refute(theory, terms, &goal.clause, self.auto_steps / SHARE)?;
            builder.counterexample(&statement, &goal, &found)
        }));
    }
}

impl Builder<'_, '_> {
    /// The note that shows a counterexample to an exact goal, if it is confirmed.
    pub(super) fn counterexample(
        &mut self,
        statement: &Statement,
        goal: &Goal,
        found: &Counterexample,
    ) -> Option<String> {
        debug_assert!(goal.is_exact);
        found.sides.iter().all(|&it| self.reader.terms.size(it) <= MAX_SHOWN).then_some(())?;
        let mut run =
            Run { reader: &mut self.reader, found, facts: Facts::default(), values: Vec::new() };
        run.confirms(statement, goal)?;
        let mut assignments: Vec<String> = Vec::new();
        for (&variable, &value) in goal.variables.iter().zip(&found.values) {
            let is_taken = statement.binders.iter().any(|it| it.variable == variable);
            if is_taken || self.has_access(variable) {
                let name = self.written_name(variable).unwrap_or("given".into());
                assignments.push(format!("{name} = {}", self.shown_value(value, found)));
            }
        }
        let mut note = match assignments.is_empty() {
            true => format!("{WORD} the statement itself, which has no variable"),
            false => format!("{WORD} {}", assignments.join(", ")),
        };
        if statement.conclusion.is_some() {
            for (side, value) in ["left", "right"].into_iter().zip(found.sides) {
                note += &format!("\nthe {side} side is then {}", self.shown_value(value, found));
            }
        }
        Some(note)
    }
}

/// The confirmation of a counterexample.
struct Run<'r, 'c, 'p> {
    reader: &'r mut Reader<'c, 'p>,
    found: &'r Counterexample,
    facts: Facts,
    /// Each variable, with its value.
    values: Vec<(Expr, Expr)>,
}

impl Run<'_, '_, '_> {
    fn confirms(&mut self, statement: &Statement, goal: &Goal) -> Option<()> {
        self.reader.cx.fuel = self.reader.cx.program.bounds.fuel;
        for (&variable, &value) in goal.variables.iter().zip(&self.found.values) {
            let value = self.value(value)?;
            self.values.push((variable, value));
        }
        for &condition in &goal.conditions {
            let (sides, is_equation) = self.sides(condition);
            self.shows(sides, is_equation).then_some(())?;
        }
        let Some(conclusion) = statement.conclusion else { return Some(()) };
        let (sides, is_equation) = self.sides(conclusion);
        for (side, value) in sides.into_iter().zip(self.found.sides) {
            let value = self.value(value)?;
            self.shows([side, value], true).then_some(())?;
        }
        self.shows(sides, !is_equation).then_some(())
    }

    fn sides(&mut self, condition: Expr) -> ([Expr; 2], bool) {
        let condition = self.reader.substitute(condition, &self.values);
        let exprs = &self.reader.cx.exprs;
        (exprs.first_parts(condition), exprs.is(condition, Former::Equal))
    }

    /// Whether evaluation shows two closed terms to be equal, or to differ, as is asked.
    fn shows(&mut self, sides: [Expr; 2], are_equal: bool) -> bool {
        let (cx, mark) = (&mut *self.reader.cx, self.facts.mark());
        if are_equal {
            return self.facts.equate(cx, sides, Effort::Full).is_some();
        }
        let (equation, any_step) = (cx.exprs.make(Former::Equal, &sides), cx.refl(sides[0]));
        self.facts.assume(cx, equation, any_step, Shown::No);
        let differ = self.facts.refute(cx).is_some();
        self.facts.undo(mark);
        differ
    }

    /// The `n`-th value of a type variable is `n` times `true[…]` around `false`.
    fn labels_of_atom(&self, number: u32) -> Option<Vec<NameId>> {
        let [more, last] = ["true", "false"].map(|it| self.reader.cx.exprs.find_name(it));
        Some(std::iter::repeat_n(more?, number as usize).chain(last).collect())
    }

    fn value(&mut self, value: Term) -> Option<Expr> {
        match self.reader.terms.head(value) {
            Head::Constructor(id) => {
                let fields = self.reader.terms.arguments(value).to_vec();
                let fields: Parts = fields
                    .into_iter()
                    .map(|it| crate::stack::deep(|| self.value(it)))
                    .collect::<Option<_>>()?;
                let shape = self.reader.types.shapes[id.0 as usize];
                Some(constructed(&mut self.reader.cx.exprs, shape, &fields))
            }
            Head::Sample(_, ty) if matches!(self.reader.theory.ty(ty), Type::Function(..)) => {
                self.function(value)
            }
            Head::Sample(number, _) => {
                let (labels, exprs) = (self.labels_of_atom(number)?, &mut self.reader.cx.exprs);
                let unit = exprs.unit();
                Some(
                    labels
                        .into_iter()
                        .rfold(unit, |inner, it| exprs.make(Former::Variant(it), &[inner])),
                )
            }
            _ => None,
        }
    }

    /// A function that has the results that were logged. With none logged, it is never called.
    fn function(&mut self, function: Term) -> Option<Expr> {
        let argument = self.reader.cx.stand_in(SortId::VALUE);
        let mut body: Option<Expr> = None;
        for &[_, given, result] in
            self.found.applications.iter().rev().filter(|it| it[0] == function)
        {
            let (given, result) = (self.value(given)?, self.value(result)?);
            body = Some(
                body.map_or(Some(result), |other| self.if_equal(argument, given, result, other))?,
            );
        }
        let exprs = &mut self.reader.cx.exprs;
        let binder =
            exprs.abstract_over(argument, SortId::VALUE, SortId::TERM, body.unwrap_or(argument));
        Some(exprs.make(Former::Function, &[binder]))
    }

    /// The term that is `then` if a variable has this value, and else `other`.
    fn if_equal(&mut self, variable: Expr, value: Expr, then: Expr, other: Expr) -> Option<Expr> {
        let (former, parts) =
            (self.reader.cx.exprs.former(value)?, self.reader.cx.exprs.copied_parts(value));
        let mut result = then;
        for (position, &part) in parts.iter().enumerate() {
            let inner = self.reader.cx.stand_in(SortId::VALUE);
            let body = self.if_equal(inner, part, result, other)?;
            let exprs = &mut self.reader.cx.exprs;
            let binder = exprs.abstract_over(inner, SortId::VALUE, SortId::TERM, body);
            result = match former {
                Former::Variant(label) => {
                    let row = exprs.row(&[label]);
                    exprs.make(Former::CaseElse(row), &[variable, binder, other])
                }
                Former::Record(row) => {
                    let field =
                        exprs.make(Former::Project(exprs.labels(row)[position]), &[variable]);
                    let function = exprs.make(Former::Function, &[binder]);
                    exprs.make(Former::Apply, &[function, field])
                }
                _ => return None,
            };
        }
        Some(result)
    }
}
