//! A term that does more than its place allows.

use pml_certificate::Former;

use super::{Diagnostic, Kind, Wording};
use crate::core::{Expr, Exprs, Kind as Node, Mode, Note};
use crate::program::Claim;
use crate::stack::deep;
use crate::syntax::{Edition, Span};

impl Wording<'_, '_> {
    pub(super) fn effect(&mut self, span: Span, found: Mode, allowed: Mode) -> Diagnostic {
        let (deed, arrow) = if found == Mode::Partial { ("loop", "↝") } else { ("jump", "→") };
        let place = if allowed == Mode::Total { "must return a value" } else { "must end" };
        let mut diagnostic =
            Diagnostic::new(Kind::Type, span, format!("this may {deed}, in code that {place}"));
        let promise = match self.cx.claim {
            Claim::Value { ty, term, .. } => {
                promise(&self.cx.exprs, term, Some(ty), span).flatten()
            }
            _ => None,
        };
        match promise.filter(|&it| self.cx.item.span.contains(it)) {
            _ if self.cx.edition() == Edition::E2017 => diagnostic,
            Some(promise) => {
                diagnostic.labels.extend([
                    (span, format!("this may {deed}")),
                    (promise, format!("change this arrow to `{arrow}`")),
                ]);
                diagnostic
            }
            None => diagnostic.help(format!(
                "only a function at `{arrow}` may do that, and no proof that is never run"
            )),
        }
    }
}

/// None if no function in `term` is around `span`. Otherwise, the written arrow of the innermost
/// one, if it has one. `ty` is what is written for `term`.
fn promise(exprs: &Exprs<'_>, term: Expr, ty: Option<Expr>, span: Span) -> Option<Option<Span>> {
    if exprs.erased(term) == term
        || exprs.origin(term).is_some_and(|it| {
            !exprs.is_abstraction(term) && it.span.file == span.file && !it.span.contains(span)
        })
    {
        return None;
    }
    let within = |part: Expr, ty: Option<Expr>| deep(|| promise(exprs, part, ty, span));
    let parts = exprs.parts(term);
    match exprs.kind(term) {
        Node::Note(Note::Coerce) => within(parts[0], Some(parts[1])),
        Node::Note(Note::Check | Note::Teach)
            if exprs.origin(parts[2]).is_some_and(|it| it.span.contains(span)) =>
        {
            Some(None)
        }
        _ if exprs.is_let(term) => {
            within(parts[1], None).or_else(|| within(exprs.part(parts[0], 0), ty))
        }
        Node::Core(Former::Function | Former::Recursive) => {
            let arrow =
                ty.map(|ty| exprs.under_quantifiers(ty)).filter(|&it| exprs.is(it, Former::Arrow));
            let own = arrow.and_then(|it| exprs.origin(it)).map(|it| it.span);
            within(parts[0], arrow.map(|it| exprs.part(it, 2))).or(Some(own))
        }
        Node::Core(Former::Abstraction(_)) | Node::Note(_) => {
            parts.iter().find_map(|&it| within(it, ty))
        }
        _ => parts.iter().find_map(|&it| within(it, None)),
    }
}
