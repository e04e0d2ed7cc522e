//! Writes the expressions of a search in the user's own names.

use std::collections::hash_map::Entry;

use pml_certificate::{Former, LabelsId, NameId, SortId};
use pml_notation::{Abbreviation, Source};
use rustc_hash::FxHashMap;

use crate::core::Expr;
use crate::program::{Definition, Item, ModuleId};
use crate::proof::{Context, Display};
use crate::stack::deep;

/// A longer expression would bury the message.
const MAX_LETTERS: usize = 600;

/// Words one diagnostic after another, for one item.
pub struct Wording<'c, 'p> {
    pub(super) cx: &'c mut Context<'p>,
    module: ModuleId,
    item: &'c Item,
    abbreviations: Option<Vec<Abbreviation<Expr>>>,
    /// The names given in the present diagnostic. Two variables never share one.
    names: FxHashMap<Expr, String>,
    replacements: FxHashMap<Expr, Expr>,
    /// Whether to write the sizes that the checker made up, when they are the point.
    pub(super) shows_sizes: bool,
}

impl<'c, 'p> Wording<'c, 'p> {
    pub fn new(cx: &'c mut Context<'p>, module: ModuleId, item: &'c Item) -> Self {
        let (abbreviations, names, replacements, shows_sizes) = Default::default();
        Self { cx, module, item, abbreviations, names, replacements, shows_sizes }
    }

    /// Starts a diagnostic about these expressions. The newest variable of each name keeps it, as
    /// in the source; those that it hides get primes.
    pub(super) fn begin(&mut self, exprs: &[Expr]) {
        self.cx.exprs.allowance = self.cx.exprs.allowance.max(1_000_000);
        self.names.clear();
        self.replacements.clear();
        let mut variables = Vec::new();
        for &expr in exprs {
            let expr = self.readable(expr);
            variables.extend(self.cx.leaves(expr).0);
        }
        variables.sort_by_key(|it| std::cmp::Reverse(self.cx.exprs.newest(it.expr)));
        for variable in variables.into_iter().take(500) {
            let mut name = match variable.display {
                _ if self.names.contains_key(&variable.expr) => continue,
                Display::Named(name) => self.cx.exprs.name(name).to_owned(),
                _ if self.cx.exprs.sort(variable.expr) == SortId::ORDINAL => "size".into(),
                _ => continue,
            };
            while self.names.values().any(|taken| *taken == name) {
                name.push('\'');
            }
            self.names.insert(variable.expr, name);
        }
    }

    /// The expression without what the user never wrote.
    fn readable(&mut self, expr: Expr) -> Expr {
        let expr = self.cx.resolved(expr);
        let (variables, unknowns) = self.cx.leaves(expr);
        let unknowns = unknowns.into_iter().map(|id| self.cx.unknowns.get(id).expr);
        for leaf in variables.iter().map(|it| it.expr).chain(unknowns).collect::<Vec<Expr>>() {
            // A leaf stands for itself while its replacement is read, which may mention it.
            if let Entry::Vacant(place) = self.replacements.entry(leaf) {
                place.insert(leaf);
                let replacement = deep(|| self.replacement(leaf));
                self.replacements.insert(leaf, replacement);
            }
        }
        let (replacements, recursive) = (&self.replacements, &self.cx.recursive_names);
        self.cx.exprs.rewrite(expr, &mut |exprs, part, _| match exprs.former(part) {
            _ if recursive.iter().any(|it| it.0 == part) => Some(part),
            Some(Former::Total | Former::Classical) => Some(exprs.make(Former::ModeParameter, &[])),
            Some(Former::Project(label)) => {
                let &record = replacements.get(&exprs.part(part, 0))?;
                let Former::Record(row) = exprs.former(record)? else { return None };
                Some(exprs.part(record, exprs.position(row, label)?))
            }
            _ => replacements.get(&part).copied(),
        })
    }

    /// What is written for a variable or an unknown.
    fn replacement(&mut self, leaf: Expr) -> Expr {
        let is_size = self.cx.exprs.sort(leaf) == SortId::ORDINAL;
        match self.cx.as_variable(leaf).map(|variable| variable.display) {
            Some(Display::Like(other)) => self.readable(other),
            Some(Display::Anonymous) if is_size && !self.shows_sizes => self.cx.exprs.infinity(),
            None if is_size => self.cx.exprs.infinity(),
            _ => leaf,
        }
    }

    pub(super) fn text(&mut self, expr: Expr) -> String {
        let expr = self.readable(expr);
        let program = self.cx.program;
        let abbreviations = self.abbreviations.take().unwrap_or_else(|| {
            let definitions = program.visible_definitions(self.module, self.item);
            let abbreviation = |it: &Definition| Abbreviation {
                name: program.exprs.name(it.name).to_owned(),
                expr: program.exprs.erased(it.expr),
            };
            definitions.map(abbreviation).collect()
        });
        let mut text = pml_notation::print(self, &abbreviations, expr).text;
        self.abbreviations = Some(abbreviations);
        if let Some((end, _)) = text.char_indices().nth(MAX_LETTERS) {
            text.replace_range(end.., " …");
        }
        text
    }

    /// The type of a variable, without the membership that says which value it is.
    pub(super) fn declared(&mut self, ty: Expr) -> Expr {
        let ty = self.cx.head(ty);
        if self.cx.exprs.is(ty, Former::Member) {
            self.declared(self.cx.exprs.part(ty, 1))
        } else {
            ty
        }
    }
}

impl Source for Wording<'_, '_> {
    type Expr = Expr;

    fn view(&self, expr: Expr) -> Option<(Former, &[Expr])> {
        let is_named = self.cx.recursive_names.iter().any(|it| it.0 == expr);
        Some((self.cx.exprs.former(expr).filter(|_| !is_named)?, self.cx.exprs.parts(expr)))
    }

    fn loose(&self, expr: Expr) -> u32 {
        self.cx.exprs.loose(expr)
    }

    fn sort(&self, expr: Expr) -> SortId {
        self.cx.exprs.sort(expr)
    }

    fn split_sort(&self, sort: SortId) -> Option<(SortId, SortId)> {
        self.cx.exprs.split_sort(sort)
    }

    fn name(&self, name: NameId) -> &str {
        self.cx.exprs.name(name)
    }

    fn labels(&self, labels: LabelsId) -> &[NameId] {
        self.cx.exprs.labels(labels)
    }

    fn atom(&self, expr: Expr) -> String {
        if let Some(&(_, name)) = self.cx.recursive_names.iter().find(|it| it.0 == expr) {
            return self.name(name).to_owned();
        }
        match (self.cx.exprs.former(expr), self.names.get(&expr)) {
            (Some(Former::Constant(id)), _) => self.cx.program.constant(id).name.clone(),
            (_, Some(name)) => name.clone(),
            (Some(_), None) => "_".into(),
            (None, None) => "?".into(),
        }
    }

    fn binder(&self, abstraction: Expr) -> Option<&str> {
        self.cx.exprs.binder_name(abstraction).map(|name| self.name(name))
    }

    fn plain_mode(&self) -> Former {
        Former::ModeParameter
    }
}
