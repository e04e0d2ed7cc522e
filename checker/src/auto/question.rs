//! What a hole asks, in the user's own variables.

use pml_certificate::NameId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::read::Binder;
use crate::core::Expr;
use crate::proof::{Context, Display};
use crate::report::Wording;
use crate::resolve::Site;
use crate::typing::Hole;

#[derive(Clone)]
pub struct Question {
    pub goal: Expr,
    /// With their types, the oldest first.
    pub variables: Vec<[Expr; 2]>,
    pub known: Vec<Expr>,
    /// The variable that each part of the hole is, if it is one.
    pub parts: Vec<Option<Expr>>,
}

/// How a term for the hole refers to a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    /// Which part of the hole it is.
    pub position: u32,
    /// None if it is hidden, or never had a name.
    pub name: Option<NameId>,
}

impl Question {
    pub fn new(cx: &mut Context<'_>, hole: &Hole) -> Self {
        cx.exprs.allowance = cx.program.bounds.expressions;
        let parts = cx.exprs.copied_parts(hole.term);
        let parts: Vec<Expr> = parts.iter().map(|&it| cx.exprs.erased(it)).collect();
        let mut wording = Wording::new(cx);
        let mut readable = |expr: Expr| wording.readable(expr);
        let goal = readable(hole.goal);
        let known = hole.known.iter().map(|&it| readable(it)).collect();
        let mut variables: Vec<[Expr; 2]> =
            hole.variables.iter().map(|&(name, ty)| [name, ty].map(&mut readable)).collect();
        let parts: Vec<Expr> = parts.into_iter().map(readable).collect();
        let is_variable = |it: Expr| cx.as_variable(it).is_some() && cx.exprs.is_value(it);
        variables.retain(|it| is_variable(it[0]));
        let parts = parts.into_iter().map(|it| is_variable(it).then_some(it)).collect();
        Self { goal, variables, known, parts }
    }

    /// What is left if only what another visit has too is kept. None if their goals differ.
    pub fn shared_with(mut self, other: &Self) -> Option<Self> {
        let variables: FxHashSet<&[Expr; 2]> = other.variables.iter().collect();
        let known: FxHashSet<&Expr> = other.known.iter().collect();
        self.variables.retain(|it| variables.contains(it));
        self.known.retain(|it| known.contains(it));
        for (position, part) in self.parts.iter_mut().enumerate() {
            *part = part.filter(|&it| other.parts.get(position) == Some(&Some(it)));
        }
        (self.goal == other.goal).then_some(self)
    }

    pub fn binders(&self, cx: &mut Context<'_>) -> Vec<Binder> {
        self.variables.iter().map(|&[variable, ty]| Binder::new(cx, variable, ty)).collect()
    }

    /// A variable that is several parts is best reached by its own name, and worst by none.
    pub fn accesses(&self, cx: &Context<'_>, site: &Site) -> FxHashMap<Expr, Access> {
        let mut accesses = FxHashMap::<Expr, Access>::default();
        for ((&part, &name), position) in self.parts.iter().zip(&site.variables).zip(0..) {
            let Some(variable) = part else { continue };
            let display = cx.as_variable(variable).map(|it| it.display);
            let is_own = matches!(display, Some(Display::Named(own)) if Some(own) == name);
            let best = accesses.entry(variable).or_insert(Access { position, name });
            if is_own || best.name.is_none() && name.is_some() {
                *best = Access { position, name };
            }
        }
        accesses
    }
}
