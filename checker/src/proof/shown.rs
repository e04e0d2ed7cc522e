//! Expressions as a trace shows them: with the number of each variable and unknown, and no
//! abbreviation. `report` has the wording for users.

use pml_certificate::{Former, LabelsId, NameId, SortId};
use pml_notation::Source;

use super::context::Context;
use super::graph::Display;
use crate::core::{Expr, Kind};

struct Raw<'c, 'p>(&'c Context<'p>);

impl Context<'_> {
    /// Solved unknowns stay as they are, so that tracing builds nothing and changes no verdict.
    pub fn shown(&self, expr: Expr) -> String {
        pml_notation::print(&Raw(self), &[], self.exprs.erased(expr)).text
    }

    /// The line and the column of the term being checked.
    pub fn shown_place(&self) -> String {
        let position = self.program.source(self.module).position(self.here.start);
        format!("{}:{}", position.line, position.column)
    }
}

impl Source for Raw<'_, '_> {
    type Expr = Expr;

    fn view(&self, expr: Expr) -> Option<(Former, &[Expr])> {
        Some((self.0.exprs.former(expr)?, self.0.exprs.parts(expr)))
    }

    fn loose(&self, expr: Expr) -> u32 {
        self.0.exprs.loose(expr)
    }

    fn sort(&self, expr: Expr) -> SortId {
        self.0.exprs.sort(expr)
    }

    fn split_sort(&self, sort: SortId) -> Option<(SortId, SortId)> {
        self.0.exprs.split_sort(sort)
    }

    fn name(&self, name: NameId) -> &str {
        self.0.exprs.name(name)
    }

    fn labels(&self, labels: LabelsId) -> &[NameId] {
        self.0.exprs.labels(labels)
    }

    fn atom(&self, expr: Expr) -> String {
        let cx = self.0;
        match (cx.exprs.kind(expr), cx.as_variable(expr).map(|it| it.display)) {
            (Kind::Core(Former::Constant(id)), _) => cx.program.constant(id).name.clone(),
            (Kind::Core(Former::Free(number, _)), Some(Display::Named(name))) => {
                format!("{}#{number}", self.name(name))
            }
            (Kind::Core(Former::Free(number, _)), _) => format!("#{number}"),
            (Kind::Unknown(id), _) => match cx.unknowns.get(id).value {
                Some(value) => format!("(?{} := {})", id.0, cx.shown(value)),
                None => format!("?{}", id.0),
            },
            _ => "_".into(),
        }
    }

    fn binder(&self, abstraction: Expr) -> Option<&str> {
        self.0.exprs.binder_name(abstraction).map(|name| self.name(name))
    }

    fn plain_mode(&self) -> Former {
        Former::ModeParameter
    }
}
