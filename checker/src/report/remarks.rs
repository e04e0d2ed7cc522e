//! Holes, and warnings about code that is not checked.

use super::{Diagnostic, Kind, Wording};
use crate::core::Expr;
use crate::syntax::Span;
use crate::typing::Remark;

impl Wording<'_, '_> {
    pub fn remark(&mut self, span: Span, remark: &Remark) -> Diagnostic {
        match remark {
            Remark::Hole { goal, variables, known } => {
                let diagnostic = self.hole(span, *goal, variables, known);
                self.glossed(diagnostic)
            }
            Remark::UncheckedHole => {
                Diagnostic::new(Kind::Hole, span, "this hole is in code that is not checked")
                    .note("it cannot be reached, or it runs in place of the term that is checked")
                    .help("write `✂` for code that cannot be reached")
            }
            Remark::Unreachable => Diagnostic::new(
                Kind::Unreachable,
                span,
                "this arm cannot be reached, and is not checked",
            )
            .help("write `✂` for it"),
        }
    }

    fn hole(
        &mut self,
        span: Span,
        goal: Expr,
        variables: &[(Expr, Expr)],
        known: &[Expr],
    ) -> Diagnostic {
        let variables = self.variables(variables, Some(goal), known);
        let lines: Vec<String> = variables.iter().map(ToString::to_string).collect();
        let mut diagnostic =
            Diagnostic::new(Kind::Hole, span, format!("the goal here is `{}`", self.text(goal)));
        if !lines.is_empty() {
            diagnostic = diagnostic.note(format!("variables:\n  {}", lines.join("\n  ")));
        }
        self.with_known(diagnostic, known)
    }
}
