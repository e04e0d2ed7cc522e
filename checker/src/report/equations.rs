//! An equation that is not proved: how far it got, and what would take it further.

use pml_certificate::{Former, SortId};

use super::{Diagnostic, Kind, Wording};
use crate::core::Expr;
use crate::proof::{Display, Failure, Unproved};
use crate::syntax::Edition;

impl Wording<'_, '_> {
    pub(super) fn unproved(&mut self, failure: &Failure, unproved: &Unproved) -> Diagnostic {
        let Unproved { goal, evaluated, stuck_on, undecided, ref known, gave_up, scope } =
            *unproved;
        let mentioned: Vec<Expr> =
            [goal].iter().chain(&evaluated).chain(&stuck_on).chain(&undecided).copied().collect();
        self.begin_knowing(&mentioned, known);
        let mut diagnostic = Diagnostic::new(
            Kind::Type,
            failure.span,
            format!("cannot prove `{}`", self.text(goal)),
        );
        let sides = ["left", "right"].into_iter().zip(evaluated);
        for (side, result) in
            sides.filter(|&(_, it)| self.cx.as_unknown(it).is_none()).collect::<Vec<_>>()
        {
            diagnostic =
                diagnostic.note(format!("the {side} side evaluates to `{}`", self.text(result)));
        }
        diagnostic = self.with_known(diagnostic, known);
        if gave_up {
            return diagnostic
                .note("an evaluation ran out of fuel; it may never end")
                .help("if it does end, raise --fuel");
        }
        match (stuck_on.filter(|_| self.cx.exprs.is(goal, Former::Equal)), undecided) {
            (Some(term), _) => diagnostic
                .note(format!(
                    "evaluation is stuck on `{}`, which is not known to be a value",
                    self.text(term)
                ))
                .help(self.totality_help(term)),
            (None, Some(subject)) if self.is_only_quantified(subject) => {
                let name = self.text(subject);
                diagnostic.help(format!(
                    "evaluation waits for the constructor of `{name}`, which only the type binds: to split it, make it a parameter with `∀{name}∈…`"
                ))
            }
            (None, Some(subject)) if !self.can_be_typed(subject, scope) => diagnostic.help(
                "evaluation waits for the constructor of a value that cannot be named here: bind it to a name of its own and split it, or `use` a lemma",
            ),
            (None, Some(subject)) => {
                let subject = self.text(subject);
                diagnostic.help(format!(
                    "evaluation waits for the constructor of `{subject}`: split it with `case {subject} {{ … }}`, or `use` a lemma"
                ))
            }
            (None, None) => diagnostic,
        }
    }

    /// Why a term may not be a value, and what to do about it.
    pub(super) fn totality_help(&mut self, term: Expr) -> String {
        let (text, (head, _)) = (self.text(term), self.cx.exprs.call(term));
        let readable = self.readable(term);
        let is_variable = |it: Expr| self.cx.as_variable(it).is_some();
        if is_variable(term) && self.cx.exprs.sort(term) == SortId::TERM {
            return format!(
                "`{text}` is any term, even one that loops: write `∀{text}:ι` for a value, or `∀{text}∈A` for one of type `A`"
            );
        }
        let condition = match self.cx.edition() {
            Edition::E2017 if is_variable(head) => {
                let has_names = self
                    .cx
                    .leaves(readable)
                    .0
                    .iter()
                    .all(|it| matches!(it.display, Display::Named(_)));
                let text = if has_names { &text } else { "…" };
                return format!(
                    "a function that is received as an argument may jump: ask for a proof of `∃v:ι, {text} ≡ v`, or use `edition 2021`, where `⇒` is total"
                );
            }
            Edition::E2017 => "is pure, and so are its arguments, which",
            Edition::E2021 => "has a total arrow `⇒`, and its arguments",
        };
        format!(
            "a call is a value if its function {condition} are known to have the types that it takes"
        )
    }

    /// Each equation once, whichever way round, but for those whose sides read the same.
    pub(super) fn equations(&mut self, known: &[Expr]) -> Vec<String> {
        let (mut lines, mut listed) = (Vec::new(), Vec::new());
        for &fact in known {
            if self.witnesses.spent.contains(&fact) {
                continue;
            }
            let mut sides: [String; 2] =
                self.cx.exprs.first_parts(fact).map(|side| self.text(side));
            sides.sort();
            let key = (self.cx.exprs.kind(fact), sides);
            if key.1[0] != key.1[1] && !listed.contains(&key) {
                listed.push(key);
                lines.push(self.text(fact));
            }
        }
        lines
    }

    pub(super) fn with_known(&mut self, diagnostic: Diagnostic, known: &[Expr]) -> Diagnostic {
        let lines = self.equations(known);
        match lines.is_empty() {
            true => diagnostic.note("no equation is known here"),
            false => diagnostic.note(format!("known here:\n  {}", lines.join("\n  "))),
        }
    }
}
