//! Puts terms in their places. The result erases to what the resolver makes of the same terms
//! written there, because a pin on a statement covers the definitions under it.

use pml_certificate::{Former, SortId};
use rustc_hash::FxHashMap;

use crate::core::{Expr, Exprs, Flags, Kind, Note, Origin, Parts};
use crate::proof::Context;
use crate::stack::deep;
use crate::syntax::Span;

/// The term with each hole at one of these places filled.
pub fn splice(cx: &mut Context<'_>, term: Expr, found: &FxHashMap<Span, Expr>) -> Expr {
    Splicer { cx, found, known: FxHashMap::default() }.expr(term)
}

struct Splicer<'s, 'p> {
    cx: &'s mut Context<'p>,
    found: &'s FxHashMap<Span, Expr>,
    known: FxHashMap<Expr, Expr>,
}

/// A term that is evaluated before the constructor or the record that it stands in.
struct Lifted {
    variable: Expr,
    term: Expr,
    start: u32,
}

fn origin(exprs: &Exprs<'_>, expr: Expr) -> Origin {
    exprs.origin(expr).unwrap_or_default()
}

impl Splicer<'_, '_> {
    fn expr(&mut self, expr: Expr) -> Expr {
        if !self.cx.exprs.has(expr, Flags::HOLE) {
            return expr;
        }
        self.known.get(&expr).copied().unwrap_or_else(|| {
            let result = deep(|| self.by_kind(expr));
            *self.known.entry(expr).or_insert(result)
        })
    }

    fn by_kind(&mut self, expr: Expr) -> Expr {
        let exprs = &self.cx.exprs;
        let kind = exprs.kind(expr);
        if kind == Kind::Note(Note::Hole) {
            return self.hole(expr);
        }
        if exprs.is_data(expr) || origin(exprs, expr).is_lifted {
            return self.data(expr);
        }
        let old = exprs.copied_parts(expr);
        let mut parts: Parts = old.iter().map(|&it| self.expr(it)).collect();
        let exprs = &mut self.cx.exprs;
        match kind {
            // The record holds the erasure of the recursion, under one binder.
            Kind::Note(Note::Mutual) => {
                let [old, new] = [old[1], parts[1]].map(|it| exprs.shift(exprs.erased(it), 1));
                parts[0] = exprs.rewrite(parts[0], &mut |_, it, _| (it == old).then_some(new));
            }
            Kind::Core(Former::Project(_) | Former::Case(_) | Former::CaseElse(_))
                if !exprs.is_value(parts[0]) =>
            {
                let variable = self.cx.stand_in(SortId::VALUE);
                let term = std::mem::replace(&mut parts[0], variable);
                let body = self.cx.exprs.with_parts(expr, &parts);
                return self.bind(origin(&self.cx.exprs, expr), variable, term, body);
            }
            _ => {}
        }
        exprs.with_parts(expr, &parts)
    }

    fn hole(&mut self, hole: Expr) -> Expr {
        let exprs = &mut self.cx.exprs;
        let Some(&term) = self.found.get(&origin(exprs, hole).span) else { return hole };
        let variables = exprs.copied_parts(hole);
        debug_assert!(exprs.loose(term) as usize <= variables.len());
        exprs.rewrite(term, &mut |exprs, part, depth| match exprs.former(part) {
            _ if exprs.loose(part) <= depth => Some(part),
            Some(Former::Bound(index, _)) => {
                Some(exprs.shift(*variables.get((index - depth) as usize)?, depth))
            }
            _ => None,
        })
    }

    /// A nest of constructors and records, under the `let`s of what was lifted out of it. A hole
    /// counts as a value, and what fills it may be none. All are lifted in the order of the text.
    fn data(&mut self, mut nest: Expr) -> Expr {
        let (whole, mut lifted) = (origin(&self.cx.exprs, nest), Vec::<Lifted>::new());
        while !self.cx.exprs.is_data(nest) {
            let [function, written] = self.cx.exprs.first_parts(nest);
            let (variable, term) = (self.cx.stand_in(SortId::VALUE), self.expr(written));
            let exprs = &mut self.cx.exprs;
            lifted.push(Lifted { variable, term, start: origin(exprs, written).span.start });
            nest = exprs.instantiate(exprs.part(function, 0), variable);
        }
        let earlier = lifted.len();
        let value = self.leaves(nest, &mut lifted);
        if lifted.len() > earlier {
            lifted.sort_by_key(|it| it.start);
        }
        let whole = Origin { is_lifted: true, ..whole };
        lifted.iter().rfold(value, |body, it| self.bind(whole, it.variable, it.term, body))
    }

    fn leaves(&mut self, nest: Expr, lifted: &mut Vec<Lifted>) -> Expr {
        let exprs = &self.cx.exprs;
        if exprs.is_data(nest) && exprs.has(nest, Flags::HOLE) {
            let parts = exprs.copied_parts(nest).into_iter();
            let parts: Parts = parts.map(|it| deep(|| self.leaves(it, lifted))).collect();
            return self.cx.exprs.with_parts(nest, &parts);
        }
        let (start, term) = (origin(exprs, nest).span.start, self.expr(nest));
        if self.cx.exprs.is_value(term) {
            return term;
        }
        let variable = self.cx.stand_in(SortId::VALUE);
        lifted.push(Lifted { variable, term, start });
        variable
    }

    /// `let variable = term; body`, where both may have loose indices.
    fn bind(&mut self, origin: Origin, variable: Expr, term: Expr, body: Expr) -> Expr {
        let exprs = &mut self.cx.exprs;
        let body = exprs.shift(body, 1);
        let binder = exprs.abstract_over(variable, SortId::VALUE, SortId::TERM, body);
        let (function, origin) =
            (exprs.make(Former::Function, &[binder]), exprs.add_origin(origin));
        exprs.annotate(Kind::Core(Former::Apply), origin, &[function, term], None)
    }
}
