//! Errors of typing and termination.

use pml_certificate::NameId;

use super::{Diagnostic, Kind, Wording};
use crate::core::Expr;
use crate::proof::{Cause, Failure, Found};
use crate::typing::Setback;

fn noun(found: Found) -> &'static str {
    match found {
        Found::Function => "a function",
        Found::Variant => "a variant",
        Found::Record => "a record",
    }
}

impl Wording<'_, '_> {
    pub fn failure(&mut self, failure: &Failure) -> Diagnostic {
        let diagnostic = self.cause(failure);
        self.glossed(diagnostic)
    }

    /// The same, with advice if a variant type was guessed and the failure is about one with no name.
    pub fn setback(&mut self, Setback { failure, has_guessed_variant }: &Setback) -> Diagnostic {
        let diagnostic = self.failure(failure);
        let types = match &failure.cause {
            Cause::Mismatch(_, types) => types.as_slice(),
            Cause::UnknownConstructor(_, ty) => std::slice::from_ref(ty),
            _ => &[],
        };
        if *has_guessed_variant && types.iter().any(|&ty| self.text(ty).starts_with('[')) {
            return diagnostic.help(
                "an inferred variant type has only the constructors of its first use, and is not \
                 recursive: declare the type, or write it",
            );
        }
        diagnostic
    }

    fn cause(&mut self, failure: &Failure) -> Diagnostic {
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
                let ty = self.declared(ty);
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
            Cause::MissingArm { example, ty } => {
                error(format!("no arm matches `{}`", self.only(example)))
                    .note(format!("what is taken apart here has type `{}`", self.only(ty)))
            }
            Cause::MissingField(label, ty) => {
                let error = error(format!("this record lacks the field `{}`", self.label(label)))
                    .note(format!("the expected type is `{}`", self.only(ty)));
                match self.label(label).as_str() {
                    "hd" | "tl" => error.help("`x :: l` is `Cons[{hd = x; tl = l}]`"),
                    _ => error,
                }
            }
            Cause::NoSuchField(label, ty) => {
                error(format!("`{}` has no field `{}`", self.only(ty), self.label(label)))
            }
            Cause::Effect { found, allowed } => self.effect(failure.span, found, allowed),
            Cause::ExtraField(label, ty) => {
                error(format!("`{}` has no field `{}`", self.only(ty), self.label(label)))
                    .help("a record type lists all the fields, unless it ends in `⋯`")
            }
            Cause::NotAValue(term) => error(format!(
                "`{}` is not known to be a value",
                self.only(term)
            ))
            .note(
                "the function's type depends on this argument, so the argument must equal a value",
            )
            .help(self.totality_help(term)),
            Cause::Reachable(ref known) => {
                self.begin_knowing(&[], known);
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
    pub fn only(&mut self, expr: Expr) -> String {
        self.begin(&[expr]);
        self.text(expr)
    }

    pub(super) fn label(&self, label: NameId) -> String {
        self.cx.exprs.name(label).to_owned()
    }
}
