//! The terms of a script, which the checker's printer takes only without their annotations.

use pml_certificate::{Former, SortId};
use rustc_hash::FxHashMap;

use crate::auto::build::constructed;
use crate::auto::read::Shape;
use crate::auto::scope::Scope;
use crate::core::{Expr, Kind, Note, Parts, fits};
use crate::proof::Context;
use crate::report::Wording;
use crate::stack::deep;

/// The checker's printer cuts a deep term short, so it is given one of this depth at a time.
const DEPTH: u32 = 100;

pub struct Printer<'a, 'p> {
    pub cx: &'a mut Context<'p>,
    scope: Option<Scope<'a>>,
    definitions: Vec<usize>,
    names: &'a FxHashMap<Expr, String>,
    /// Variables that stand for some text.
    atoms: FxHashMap<Expr, String>,
    /// What has been printed, but has no name where the text stands.
    pub hidden: Vec<Expr>,
    pub is_cut_short: bool,
}

impl<'a, 'p> Printer<'a, 'p> {
    pub fn new(
        cx: &'a mut Context<'p>,
        scope: Option<Scope<'a>>,
        names: &'a FxHashMap<Expr, String>,
    ) -> Self {
        cx.exprs.allowance = cx.program.bounds.expressions;
        let definitions = scope.map(|it| it.definitions()).unwrap_or_default();
        let (atoms, hidden, is_cut_short) = Default::default();
        Self { cx, scope, definitions, names, atoms, hidden, is_cut_short }
    }

    pub fn text(&mut self, expr: Expr) -> String {
        let expr = self.with_atoms(expr, DEPTH);
        let (expr, mut names) = (self.cx.exprs.erased(expr), Vec::<(Expr, String)>::new());
        self.cx.exprs.walk(expr, |part| {
            let name = self.atoms.get(&part).or(self.names.get(&part));
            let is_hidden = match self.cx.exprs.former(part) {
                Some(Former::Constant(id)) => self.scope.is_some_and(|it| !it.can_name(id)),
                Some(Former::Free(..)) => name.is_none(),
                _ => false,
            };
            names.extend(name.map(|it| (part, it.clone())));
            self.hidden.extend((is_hidden && !self.hidden.contains(&part)).then_some(part));
            true
        });
        let text = Wording::new(self.cx).source(expr, &names, &self.definitions);
        self.is_cut_short |= text.contains('…');
        text
    }

    /// The text of a term, in parentheses if it has a `;`.
    pub fn enclosed(&mut self, term: Expr) -> String {
        let text = self.text(term);
        if text.contains(';') && self.cx.exprs.is_let(term) { format!("({text})") } else { text }
    }

    /// A constructor on fields that are printed already.
    pub fn constructed(&mut self, shape: Shape, fields: Vec<String>) -> String {
        let fields: Parts = fields.into_iter().map(|it| self.atom(it, SortId::VALUE)).collect();
        let value = constructed(&mut self.cx.exprs, shape, &fields);
        self.text(value)
    }

    fn atom(&mut self, text: String, sort: SortId) -> Expr {
        let variable = self.cx.stand_in(sort);
        self.atoms.insert(variable, text);
        variable
    }

    /// The expression with an atom for each annotated part, and for each that lies too deep.
    fn with_atoms(&mut self, expr: Expr, depth: u32) -> Expr {
        let (exprs, sort) = (&self.cx.exprs, self.cx.exprs.sort(expr));
        let parts = exprs.copied_parts(expr);
        if parts.is_empty() || sort == SortId::TYPE {
            return expr;
        }
        let is_whole = exprs.loose(expr) == 0 && fits(sort, SortId::TERM);
        let is_call = exprs.is(expr, Former::Apply);
        let text = match exprs.kind(expr) {
            _ if !is_whole => None,
            Kind::Note(Note::Coerce) => {
                Some(format!("({} : {})", self.text(parts[0]), self.text(parts[1])))
            }
            _ if exprs.is_let(expr)
                && exprs.origin(exprs.part(parts[0], 0)).is_some_and(|it| it.name.is_some()) =>
            {
                self.named_let(expr)
            }
            _ if depth == 0 => Some(format!("({})", deep(|| self.text(expr)))),
            _ => None,
        };
        text.map(|it| self.atom(it, sort)).unwrap_or_else(|| {
            // A call is not cut between its arguments, where its operator would be lost.
            let least = |position: usize| u32::from(position == 0 && is_call);
            let inner = |(position, &it): (usize, &Expr)| {
                deep(|| self.with_atoms(it, depth.saturating_sub(1).max(least(position))))
            };
            let parts: Parts = parts.iter().enumerate().map(inner).collect();
            self.cx.exprs.with_parts(expr, &parts)
        })
    }

    /// Its variable may be under an annotation, which is printed by itself.
    fn named_let(&mut self, term: Expr) -> Option<String> {
        let exprs = &self.cx.exprs;
        let (binder, bound) = (exprs.part(exprs.part(term, 0), 0), exprs.part(term, 1));
        let name = exprs.name(exprs.origin(binder)?.name?).to_owned();
        let variable = self.atom(name.clone(), SortId::VALUE);
        let body = self.cx.exprs.instantiate(binder, variable);
        Some(format!("(let {name} = {}; {})", self.enclosed(bound), self.text(body)))
    }
}
