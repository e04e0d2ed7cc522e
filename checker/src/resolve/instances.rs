//! `f⟨a, b⟩`: the use of a macro, or of a variable of a higher sort.

use pml_certificate::SortId;

use super::Problem;
use super::resolver::{Resolved, Resolver, fail};
use crate::core::Expr;
use crate::syntax::Span;
use crate::syntax::ast::NodeId;

impl Resolver<'_, '_> {
    pub fn instance(
        &mut self,
        head: NodeId,
        arguments: &[NodeId],
        expected: Option<SortId>,
        span: Span,
    ) -> Resolved<Expr> {
        if let Some(ty) = self.recursive_instance(head, arguments, span)? {
            return Ok(ty);
        }
        if let Some(level) = self.unused_variable(head) {
            let generous = |sort: SortId| if sort == SortId::VALUE { SortId::TERM } else { sort };
            let mut sort = expected.unwrap_or(SortId::TYPE);
            for &argument in arguments.iter().rev() {
                let argument = self.expression(argument, None)?;
                let from = generous(self.exprs().sort(argument));
                sort = self.checked_arrow(from, sort, span)?;
            }
            self.local(level, Some(sort));
        }
        let function = self.expression(head, None)?;
        let (mut function, expanded) = self.expand(function, arguments)?;
        for (taken, &argument) in arguments.iter().enumerate().skip(expanded) {
            let sort = self.exprs().sort(function);
            let Some((from, _)) = self.exprs().split_sort(sort) else {
                let name = self.text(self.span(head)).to_owned();
                return fail(self.span(argument), Problem::TooManyArguments { name, taken });
            };
            let argument = self.expression(argument, Some(from))?;
            function = self.exprs().instantiate(function, argument);
        }
        Ok(self.occurrence(span, function))
    }

    /// Expands a macro for as many of some arguments as it has parameters, and says how many that is.
    ///
    /// Each argument is resolved as if under the binders that its parameter is under. Moving it there
    /// afterwards would copy it, and so copy the end of `a && b && c && …` once for each operator.
    fn expand(&mut self, function: Expr, arguments: &[NodeId]) -> Resolved<(Expr, usize)> {
        let (mut body, mut sorts) = (function, Vec::new());
        while sorts.len() < arguments.len() && self.exprs().is_abstraction(body) {
            sorts.push(self.exprs().domain(body));
            body = self.exprs().part(body, 0);
        }
        if sorts.is_empty() {
            return Ok((function, 0));
        }
        let depths = self.exprs().least_depths(body, sorts.len());
        let mut placed: Vec<(Expr, u32)> = Vec::with_capacity(sorts.len());
        for ((&argument, sort), depth) in arguments.iter().zip(sorts).zip(depths) {
            (0..depth).for_each(|_| self.open_anonymous(self.span(argument)));
            placed.push((self.expression(argument, Some(sort))?, depth));
            (0..depth).for_each(|_| _ = self.forget_innermost());
        }
        Ok((self.exprs().substitute_placed(body, &placed), placed.len()))
    }
}
