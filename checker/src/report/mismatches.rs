//! Two types that do not fit.

use super::{Diagnostic, Kind, Wording};
use crate::core::Expr;
use crate::proof::{Failure, Mismatch};

impl Wording<'_, '_> {
    pub(super) fn mismatch(
        &mut self,
        failure: &Failure,
        mismatch: Mismatch,
        parts: [Expr; 2],
    ) -> Diagnostic {
        self.shows_sizes = matches!(mismatch, Mismatch::Size | Mismatch::TooLarge(_));
        self.shows_modes = matches!(mismatch, Mismatch::Effect);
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
            Mismatch::Effect => {
                Some(format!("a call at `{left}` may do more than `{right}` allows"))
            }
            Mismatch::OpenRecord => Some(format!("`{left}` may have more fields than `{right}`")),
            Mismatch::Size if parts[0] == parts[1] => {
                let message = format!("no size is known to be below that of `{left}`");
                return Diagnostic::new(Kind::Type, failure.span, message).note(
                    "a value of a sized type is built, or taken apart, at a strictly smaller size",
                );
            }
            Mismatch::TooLarge(excess) => {
                let excess = if excess == 1 {
                    "one constructor".into()
                } else {
                    format!("{excess} constructors")
                };
                return Diagnostic::new(
                    Kind::Type,
                    failure.span,
                    format!("this may be {excess} too large for `{right}`"),
                )
                .note("each constructor adds one to the size of its largest part");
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
}
