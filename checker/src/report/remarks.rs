//! Holes, and warnings about code that is not checked.

use super::{Diagnostic, Kind, Wording};
use crate::facts::SHOWN_EQUATIONS;
use crate::syntax::Span;
use crate::typing::{Hole, Remark, SHOWN_VARIABLES};

impl Wording<'_, '_> {
    pub fn remark(&mut self, span: Span, remark: &Remark) -> Diagnostic {
        match remark {
            Remark::Hole(hole) => {
                let diagnostic = self.hole(hole);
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
            Remark::Dead => Diagnostic::new(
                Kind::Unreachable,
                span,
                "this code cannot be reached, and is not checked",
            )
            .note("what is known before it is contradictory")
            .help("write `✂` for it"),
            Remark::Vacuous => {
                Diagnostic::new(Kind::Unreachable, span, "these hypotheses contradict each other")
                    .note(
                        "every case of the proof is absurd, so any other conclusion would hold too",
                    )
                    .help("if that is the point, conclude `∅`")
            }
        }
    }

    fn hole(&mut self, hole: &Hole) -> Diagnostic {
        let Hole { span, goal, .. } = *hole;
        let variables = latest(&hole.variables, SHOWN_VARIABLES);
        let known = latest(&hole.known, SHOWN_EQUATIONS);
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

fn latest<T>(all: &[T], count: usize) -> &[T] {
    &all[all.len().saturating_sub(count)..]
}
