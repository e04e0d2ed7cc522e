//! A recursion that is not shown to end.

use pml_certificate::{Former, SortId};

use super::{Diagnostic, Kind, Wording};
use crate::core::Expr;
use crate::syntax::Span;

impl Wording<'_, '_> {
    pub(super) fn endless(
        &mut self,
        span: Span,
        calls: &[Span],
        sizes: &[(Expr, bool)],
    ) -> Diagnostic {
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
        if arguments == 0 && sizes.iter().any(|it| self.cx.exprs.is(it.0, Former::Nu)) {
            diagnostic = diagnostic.help(
                "fields and payloads are evaluated at once: the call must wait under a constructor \
                 and a function, as in `{} ⇒ {hd : a; tl : stream}`",
            );
        }
        match sizes.is_empty() {
            true => diagnostic.note(
                "nothing can decrease: no argument is inductive, and the result is not coinductive",
            ),
            false => diagnostic,
        }
    }
}
