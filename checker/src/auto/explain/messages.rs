//! Values and open cases, for messages.

use pml_induction::{Counterexample, Head, Stuck, Term, Type};

use super::printer::Printer;
use crate::auto::build::Builder;
use crate::auto::read::{Goal, Symbol};
use crate::core::Expr;
use crate::report::Diagnostic;
use crate::stack::deep;

/// A longer equation would bury the message.
const MAX_LETTERS: usize = 600;

fn shortened(mut text: String) -> String {
    if let Some((end, _)) = text.char_indices().nth(MAX_LETTERS) {
        text.replace_range(end.., " …");
    }
    text
}

impl Builder<'_, '_> {
    /// Whatever its constructors, a type like `nat` is shown as numbers, and one like `list` between
    /// brackets. The values of a type variable are numbers too.
    pub fn shown_value(&mut self, value: Term, found: &Counterexample) -> String {
        let (terms, theory) = (&self.reader.terms, &self.reader.theory);
        let (head, ty) = (terms.head(value), theory.type_of(terms.head(value)));
        match head {
            Head::Constructor(_) if self.is_number(ty) => (terms.size(value) - 1).to_string(),
            Head::Constructor(_) if self.is_list(ty) => {
                let cells =
                    std::iter::successors(Some(value), |&it| terms.arguments(it).last().copied());
                let elements =
                    cells.filter_map(|it| terms.arguments(it).first().copied()).collect();
                format!("[{}]", self.shown_values(elements, found).join(", "))
            }
            Head::Constructor(id) => {
                let fields = self.shown_values(terms.arguments(value).to_vec(), found);
                let shape = self.reader.types.shapes[id.0 as usize];
                Printer::new(self.reader.cx, None, &self.names).constructed(shape, fields)
            }
            Head::Sample(number, _) if !matches!(theory.ty(ty), Type::Function(..)) => {
                number.to_string()
            }
            _ => self.shown_function(value, found),
        }
    }

    fn shown_values(&mut self, values: Vec<Term>, found: &Counterexample) -> Vec<String> {
        values.into_iter().map(|it| deep(|| self.shown_value(it, found))).collect()
    }

    /// By what it gives on the arguments that matter.
    fn shown_function(&mut self, function: Term, found: &Counterexample) -> String {
        let own: Vec<&[Term; 3]> =
            found.applications.iter().filter(|it| it[0] == function).collect();
        let Some(&&[_, _, usual]) = own.last() else { return "any function".into() };
        let unusual = own.iter().filter(|it| it[2] != usual);
        let arms: String = unusual
            .map(|it| self.shown_values(it[1..].to_vec(), found).join(" → ") + " | ")
            .collect();
        match self.shown_value(usual, found) {
            usual if arms.is_empty() => format!("fun _ {{ {usual} }}"),
            usual => format!("fun x {{ case x {{ {arms}_ → {usual} }} }}"),
        }
    }

    /// Adds to an error the case that was left open. `old` has the goal's variable for each of the
    /// search's.
    pub fn stuck(
        mut self,
        mut error: Diagnostic,
        goal: &Goal,
        old: &[Term],
        stuck: &Stuck,
    ) -> Diagnostic {
        let literals = || [&stuck.goal].into_iter().chain(&stuck.known);
        let sides = stuck.known.iter().chain([&stuck.goal]).flat_map(|it| it.sides);
        let mut new: Vec<Term> = Vec::new();
        for term in self.reader.terms.variables(sides) {
            let Head::Variable(number, _) = self.reader.terms.head(term) else { continue };
            let variable = old.get(number as usize).and_then(|&it| goal.variable_for(it));
            match variable.and_then(|it| Some((it, self.written_name(it)?))) {
                Some((variable, name)) => {
                    self.name(variable, self.fresh_in_message(name));
                    self.variables.push((term, variable));
                }
                None => new.push(term),
            }
        }
        new.into_iter().for_each(|it| _ = self.introduce(it, None));
        let literals: Vec<Expr> = literals().filter_map(|&it| self.literal(it)).collect();
        let functions = self.reader.theory.functions.iter().zip(&self.reader.symbols);
        let mut unread: Vec<Expr> = Vec::new();
        for (function, symbol) in functions {
            if let (None, &Symbol::Global { term }) = (&function.body, symbol) {
                let is_new =
                    !unread.contains(&term) && self.reader.rigid.iter().all(|it| it.0 != term);
                unread.extend(is_new.then_some(term));
            }
        }
        let scope = self.reader.scope();
        let mut printer = Printer::new(self.reader.cx, scope, &self.names);
        let lines: Vec<String> =
            literals.into_iter().map(|it| shortened(printer.text(it))).collect();
        if let Some((goal, known)) = lines.split_first() {
            error = error.note(format!("it is stuck on `{goal}`"));
            if !known.is_empty() {
                error = error.note(format!("known there:\n  {}", known.join("\n  ")));
            }
        }
        let unread: Vec<String> =
            unread.into_iter().map(|it| format!("`{}`", printer.text(it))).collect();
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
