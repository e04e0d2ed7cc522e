//! Values and open goals, for messages.

use pml_induction::{Counterexample, Head, Stuck, Term, Type};

use super::writer::{Text, Writer};
use crate::auto::read::{Goal, Symbol};
use crate::core::Expr;
use crate::report::{Diagnostic, Wording};
use crate::stack::deep;

impl Writer<'_, '_> {
    pub fn shown(&mut self, expr: Expr) -> String {
        Wording::new(self.reader.cx).only(expr)
    }

    /// Whatever its constructors, a type like `nat` is shown as numbers, and one like `list` between
    /// brackets. The values of a type variable are numbers too.
    pub fn value(&self, value: Term, found: &Counterexample) -> String {
        let (terms, theory) = (&self.reader.terms, &self.reader.theory);
        let (head, ty) = (terms.head(value), theory.type_of(terms.head(value)));
        let shown = |value: Term| deep(|| self.value(value, found));
        match head {
            Head::Constructor(_) if self.is_number(ty) => (terms.size(value) - 1).to_string(),
            Head::Constructor(_) if self.is_list(ty) => {
                let cells =
                    std::iter::successors(Some(value), |&it| terms.arguments(it).last().copied());
                let elements: Vec<String> = cells
                    .filter_map(|it| terms.arguments(it).first().copied())
                    .map(shown)
                    .collect();
                format!("[{}]", elements.join(", "))
            }
            Head::Constructor(id) => {
                self.constructed(
                    id,
                    terms.arguments(value).iter().map(|&it| Text(shown(it), true)).collect(),
                    false,
                )
                .0
            }
            Head::Sample(number, _) if !matches!(theory.ty(ty), Type::Function(..)) => {
                number.to_string()
            }
            _ => {
                let own: Vec<&[Term; 3]> =
                    found.applications.iter().filter(|it| it[0] == value).collect();
                let Some(&&[_, _, usual]) = own.last() else { return "any function".into() };
                let arm = |&&[_, argument, result]: &&[Term; 3]| {
                    format!("{} → {} | ", shown(argument), shown(result))
                };
                match own.iter().filter(|it| it[2] != usual).map(arm).collect::<String>() {
                    arms if arms.is_empty() => format!("fun _ {{ {} }}", shown(usual)),
                    arms => format!("fun x {{ case x {{ {arms}_ → {} }} }}", shown(usual)),
                }
            }
        }
    }

    /// Adds to an error the case that was left open. `old` has the goal's variable for each of the
    /// search's.
    pub fn stuck(
        &mut self,
        mut error: Diagnostic,
        goal: &Goal,
        old: &[Term],
        stuck: &Stuck,
    ) -> Diagnostic {
        let sides = stuck.known.iter().chain([&stuck.goal]).flat_map(|it| it.sides);
        for variable in self.reader.terms.variables(sides) {
            let Head::Variable(number, _) = self.reader.terms.head(variable) else { continue };
            let position = old
                .get(number as usize)
                .and_then(|old| goal.clause.variables.iter().position(|it| it == old));
            match position.and_then(|it| self.shown_name(goal.variables[it])) {
                Some(name) => self.variables.push((variable, name)),
                None => _ = self.introduce(variable, None),
            }
        }
        error = error.note(format!("it is stuck on `{}`", self.literal(stuck.goal)));
        let known: Vec<String> = stuck.known.iter().map(|&it| self.literal(it)).collect();
        if !known.is_empty() {
            error = error.note(format!("known there:\n  {}", known.join("\n  ")));
        }
        let functions = self.reader.theory.functions.iter().zip(&self.reader.symbols);
        let is_rigid = |name: &String| self.reader.rigid.iter().any(|it| it.1 == *name);
        let mut unread: Vec<String> = Vec::new();
        for (function, symbol) in functions {
            if let (None, Symbol::Named(name)) = (&function.body, symbol) {
                unread.extend(
                    Some(format!("`{name}`")).filter(|it| !is_rigid(name) && !unread.contains(it)),
                );
            }
        }
        if !unread.is_empty() {
            error =
                error.note(format!("it could not read the definition of {}", unread.join(", ")));
        }
        match stuck.is_out_of_steps {
            true => error.help("prove a lemma about that case first, or raise --auto-steps"),
            false => error.help("prove a lemma about that case first"),
        }
    }
}
