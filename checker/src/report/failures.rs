//! Errors of typing and termination, holes and warnings.

use pml_certificate::{Former, NameId, SortId};

use super::{Diagnostic, Kind, Wording};
use crate::core::Expr;
use crate::proof::{Cause, Failure, Found, Mismatch, Unproved};
use crate::syntax::Span;
use crate::typing::Remark;

fn noun(found: Found) -> &'static str {
    match found {
        Found::Function => "a function",
        Found::Variant => "a variant",
        Found::Record => "a record",
    }
}

impl Wording<'_, '_> {
    pub fn failure(&mut self, failure: &Failure) -> Diagnostic {
        let error = |message: String| Diagnostic::new(Kind::Type, failure.span, message);
        match failure.cause {
            _ if self.cx.exprs.allowance == 0 => {
                let message = format!(
                    "this needs more than {} expressions",
                    self.cx.program.bounds.expressions
                );
                Diagnostic::new(Kind::Limit, failure.span, message).help("raise --max-expressions")
            }
            Cause::Mismatch(mismatch, parts) => self.mismatch(failure, mismatch, parts),
            Cause::Unproved(ref unproved) => self.unproved(failure, unproved),
            Cause::NotA(found, ty) => {
                error(format!("this is not {}: its type is `{}`", noun(found), self.only(ty)))
            }
            Cause::Literal(found, ty) => {
                error(format!("expected `{}`, found {}", self.only(ty), noun(found)))
            }
            Cause::UnknownConstructor(label, ty) => error(format!(
                "`{}` is not a constructor of `{}`",
                self.label(label),
                self.only(ty)
            )),
            Cause::MissingArm(label, ty) => {
                error(format!("no arm matches `{}`", self.label(label)))
                    .note(format!("the subject has type `{}`", self.only(ty)))
            }
            Cause::MissingField(label, ty) => {
                error(format!("the field `{}` is missing", self.label(label)))
                    .note(format!("the record's type is `{}`", self.only(ty)))
            }
            Cause::ExtraField(label, ty) => {
                error(format!("`{}` has no field `{}`", self.only(ty), self.label(label)))
                    .help("a record type lists all the fields, unless it ends in `⋯`")
            }
            Cause::NotAValue(term) => {
                let term = self.only(term);
                error(format!("`{term}` is not known to be a value"))
                    .note("the function's type depends on this argument, so the argument must equal a value")
                    .help(totality_help(&term))
            }
            Cause::Reachable(ref known) => {
                self.begin(known);
                self.with_known(
                    error("`✂` can be reached: the equations here are not contradictory".into()),
                    known,
                )
            }
            Cause::Untyped(term) => error(format!("`{}` has no type here", self.only(term))),
            Cause::NotTotal => error(
                "this proof never runs, so it must not rest on code that may jump or print".into(),
            )
            .help("run it first: `use p; check u for t because {}`"),
            Cause::Included => {
                error("this inclusion holds".into()).note("`check ¬` asks that it cannot be proved")
            }
            Cause::EndlessUnfolding(ty) => error(format!("`{}` unfolds for ever", self.only(ty))),
            Cause::OutOfFuel => {
                error("the search ran out of fuel".into()).help("split the proof, or raise --fuel")
            }
            Cause::Loop { ref calls, ref sizes } => self.endless(failure.span, calls, sizes),
            Cause::Internal(what) => {
                Diagnostic::new(Kind::Internal, failure.span, what).note("this is a bug in pml")
            }
        }
    }

    /// The text of the only expression of a diagnostic.
    fn only(&mut self, expr: Expr) -> String {
        self.begin(&[expr]);
        self.text(expr)
    }

    fn label(&self, label: NameId) -> String {
        self.cx.exprs.name(label).to_owned()
    }

    fn mismatch(&mut self, failure: &Failure, mismatch: Mismatch, parts: [Expr; 2]) -> Diagnostic {
        self.shows_sizes = matches!(mismatch, Mismatch::Size);
        let [found, expected] = failure.comparing.unwrap_or(parts);
        let found = self.declared(found);
        self.begin(&[found, expected, parts[0], parts[1]]);
        let [found, expected, left, right] =
            [found, expected, parts[0], parts[1]].map(|it| self.text(it));
        let reason = match mismatch {
            Mismatch::Shape if (&left, &right) == (&found, &expected) && left != right => None,
            Mismatch::Shape if left == right => {
                Some(format!("the two `{left}` come from different quantifiers or definitions"))
            }
            Mismatch::Shape => Some(format!("`{left}` does not fit `{right}`")),
            Mismatch::Constructor(it) => Some(format!(
                "`{left}` has the constructor `{}`, which `{right}` lacks",
                self.label(it)
            )),
            Mismatch::MissingField(it) => {
                Some(format!("`{left}` lacks the field `{}` of `{right}`", self.label(it)))
            }
            Mismatch::ExtraField(it) => {
                Some(format!("`{left}` has the field `{}`, which `{right}` lacks", self.label(it)))
            }
            Mismatch::OpenRecord => Some(format!("`{left}` may have more fields than `{right}`")),
            Mismatch::Size if parts[0] == parts[1] => {
                let message = format!("no size is known to be below that of `{left}`");
                return Diagnostic::new(Kind::Type, failure.span, message).note(
                    "a value of a sized type is built, or taken apart, at a strictly smaller size",
                );
            }
            Mismatch::Size => {
                Some(format!("the size of `{left}` is not known to fit that of `{right}`"))
            }
            Mismatch::Circular => {
                Some(format!("comparing `{left}` with `{right}` loops, and no size decreases"))
            }
            Mismatch::Escape => {
                Some(format!("`{left}` would have to be chosen before a variable that it mentions"))
            }
        };
        let message = format!("expected `{expected}`, found `{found}`");
        Diagnostic {
            notes: reason.into_iter().collect(),
            ..Diagnostic::new(Kind::Type, failure.span, message)
        }
    }

    fn unproved(&mut self, failure: &Failure, unproved: &Unproved) -> Diagnostic {
        let Unproved { goal, evaluated, stuck_on, ref known, gave_up } = *unproved;
        let mentioned: Vec<Expr> =
            [goal].iter().chain(&evaluated).chain(&stuck_on).chain(known).copied().collect();
        self.begin(&mentioned);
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
        match stuck_on.filter(|_| self.cx.exprs.is(goal, Former::Equal)).map(|term| self.text(term))
        {
            Some(term) => diagnostic
                .note(format!("evaluation is stuck on `{term}`, which is not known to be a value"))
                .help(totality_help(&term)),
            None => diagnostic,
        }
    }

    fn with_known(&mut self, diagnostic: Diagnostic, known: &[Expr]) -> Diagnostic {
        let mut lines: Vec<String> = Vec::new();
        for &fact in known {
            let [left, right] = self.cx.exprs.first_parts(fact).map(|side| self.text(side));
            let line = self.text(fact);
            if left != right && !lines.contains(&line) {
                lines.push(line);
            }
        }
        match lines.is_empty() {
            true => diagnostic.note("no equation is known here"),
            false => diagnostic.note(format!("known here:\n  {}", lines.join("\n  "))),
        }
    }

    fn endless(&mut self, span: Span, calls: &[Span], sizes: &[(Expr, bool)]) -> Diagnostic {
        let mut diagnostic = Diagnostic::new(Kind::Termination, span, "this recursion may not end");
        let mut places: Vec<Span> = Vec::new();
        calls.iter().for_each(|call| places.extend(Some(call).filter(|it| !places.contains(it))));
        let label = |(index, &call): (usize, &Span)| match places.len() {
            1 => (call, "this call can repeat for ever".to_owned()),
            _ => (call, format!("call {} of the loop", index + 1)),
        };
        diagnostic.labels = places.iter().enumerate().map(label).collect();
        self.begin(&sizes.iter().map(|size| size.0).collect::<Vec<Expr>>());
        let mut arguments = 0;
        for &(size, stays) in sizes {
            let text = self.text(size);
            let what = match self.cx.exprs.former(size) {
                _ if self.cx.exprs.sort(size) == SortId::ORDINAL => format!("the size `{text}`"),
                Some(Former::Nu) => format!("the depth to which `{text}` is produced"),
                _ => {
                    arguments += 1;
                    format!("inductive argument {arguments}, of type `{text}`,")
                }
            };
            let fate = if stays { "does not decrease" } else { "does not decrease, and may grow" };
            diagnostic = diagnostic.note(format!("around the loop, {what} {fate}"));
        }
        match sizes.is_empty() {
            true => diagnostic.note(
                "nothing can decrease: no argument is inductive, and the result is not coinductive",
            ),
            false => diagnostic,
        }
    }

    pub fn remark(&mut self, span: Span, remark: &Remark) -> Diagnostic {
        let Remark::Hole { goal, variables, known } = remark else {
            return Diagnostic::new(
                Kind::Unreachable,
                span,
                "this arm cannot be reached, and is not checked",
            )
            .help("write `✂` for it");
        };
        let mentioned = variables
            .iter()
            .flat_map(|&(name, ty)| [name, ty])
            .chain([*goal])
            .chain(known.iter().copied());
        self.begin(&mentioned.collect::<Vec<Expr>>());
        let mut diagnostic =
            Diagnostic::new(Kind::Hole, span, format!("the goal here is `{}`", self.text(*goal)));
        let mut lines: Vec<String> = Vec::new();
        for &(name, ty) in variables {
            let relation = if self.cx.exprs.sort(name) == SortId::STACK { "accepts" } else { ":" };
            let ty = self.declared(ty);
            lines.push(format!("{} {relation} {}", self.text(name), self.text(ty)));
        }
        if !lines.is_empty() {
            diagnostic = diagnostic.note(format!("variables:\n  {}", lines.join("\n  ")));
        }
        self.with_known(diagnostic, known)
    }
}

fn totality_help(term: &str) -> String {
    format!("a totality lemma is missing: first `use` one that gives `∃v:ι, {term} ≡ v`")
}
