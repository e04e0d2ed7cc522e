//! A type binds variables that the user cannot write: the witnesses of its `∃`s. Each is shown as
//! what the known facts say that it is, and so by the name that a pattern has given it, if any.

use pml_certificate::Former;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Wording;
use crate::core::Expr;
use crate::proof::{Context, Display, Scope, Variable};
use crate::stack::deep;

#[derive(Default)]
pub struct Witnesses {
    /// What each is written as.
    pub spellings: FxHashMap<Expr, Expr>,
    /// The facts that have said so, and say nothing else.
    pub spent: FxHashSet<Expr>,
    /// The variable that the user has bound to a field.
    fields: FxHashMap<Expr, Expr>,
}

fn is_users(variable: Variable) -> bool {
    variable.is_bound && matches!(variable.display, Display::Named(_))
}

fn is_hidden(variable: Variable) -> bool {
    variable.package.is_some() || matches!(variable.display, Display::Anonymous)
}

impl Witnesses {
    /// A chain of projections, from the nearest variable that names a part of it.
    fn shortened(&self, cx: &mut Context<'_>, path: Expr) -> Expr {
        if !matches!(cx.exprs.former(path), Some(Former::Project(_))) {
            return path;
        }
        let record = deep(|| self.shortened(cx, cx.exprs.part(path, 0)));
        let path = cx.exprs.with_part(path, 0, record);
        self.fields.get(&path).copied().unwrap_or(path)
    }
}

impl Wording<'_, '_> {
    /// Finds how to write the witnesses, for a diagnostic that lists these facts.
    pub(super) fn spell_witnesses(&mut self, known: &[Expr]) {
        let equations = known.iter().filter(|&&it| self.cx.exprs.is(it, Former::Equal));
        let equations: Vec<Expr> = equations.copied().collect();
        let is_field =
            |cx: &Context<'_>, it: Expr| matches!(cx.exprs.former(it), Some(Former::Project(_)));
        for &fact in &equations {
            let [name, path] = self.cx.exprs.first_parts(fact).map(|side| self.readable(side));
            if self.cx.as_variable(name).is_some_and(is_users) && is_field(self.cx, path) {
                let path = self.witnesses.shortened(self.cx, path);
                self.witnesses.fields.entry(path).or_insert(name);
            }
        }
        // The latest fact about a witness is that of the pattern that names it. The second pass is
        // for those that are only known to equal other witnesses.
        for &fact in equations.iter().rev().chain(equations.iter().rev()) {
            let [left, right] = self.cx.exprs.first_parts(fact).map(|side| self.readable(side));
            let cx = &mut *self.cx;
            let spells = |&[witness, path]: &[Expr; 2]| {
                cx.as_variable(witness).is_some_and(is_hidden)
                    && (is_field(cx, path) || cx.as_variable(path).is_some())
                    && !cx.leaves(path).0.into_iter().any(is_hidden)
            };
            if let Some([witness, path]) = [[right, left], [left, right]].into_iter().find(spells) {
                let path = self.witnesses.shortened(cx, path);
                self.witnesses.spellings.insert(witness, path);
                self.witnesses.spent.insert(fact);
                self.replacements.clear();
            } else if is_field(cx, left) && self.witnesses.shortened(cx, left) == right {
                // The binding of `right` says the same.
                self.witnesses.spent.insert(fact);
            }
        }
    }

    /// Whether a term is a variable of a `∀` that no parameter stands for.
    pub(super) fn is_only_quantified(&mut self, term: Expr) -> bool {
        let term = self.readable(term);
        self.cx.as_variable(term).is_some_and(|it| !it.is_bound && !is_hidden(it))
    }

    /// Whether the text of a term, if it were typed into the code at `scope`, would mean that term.
    pub(super) fn can_be_typed(&mut self, term: Expr, scope: Scope) -> bool {
        let term = self.readable(term);
        let (graph, (variables, unknowns)) = (&self.cx.graph, self.cx.leaves(term));
        let name = |it: &Variable| match it.display {
            Display::Named(name) if it.is_bound && graph.encloses(it.scope, scope) => Some(name),
            _ => None,
        };
        let is_in_sight = |variable: &Variable| {
            let later = &graph.variables[self.cx.exprs.newest(variable.expr) as usize..];
            name(variable).is_some_and(|own| later.iter().all(|it| name(it) != Some(own)))
        };
        unknowns.is_empty() && variables.iter().all(is_in_sight)
    }
}
