//! Chooses the ordinals that the statement of a recursive function is about. Any choice is sound,
//! since the goal is an instance of the statement; a good one makes the calls descend.

use pml_certificate::{Former, SortId};

use crate::core::{Expr, Flags};
use crate::proof::Context;
use crate::stack::deep;

/// More sizes than this would only make the size-change test slow.
const MAX_SIZES: usize = 24;

/// Which sizes are generalised. They are tried in this order, each on the whole item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sizing {
    /// The outermost `μ`s of the arguments and `ν`s of the result.
    Outermost,
    /// The same, and the ordinals of the context that the goal mentions.
    WithContext,
    /// Every `μ` in negative position and every `ν` in positive position.
    Everywhere,
}

pub const SIZINGS: [Sizing; 3] = [Sizing::Outermost, Sizing::WithContext, Sizing::Everywhere];

/// A parameter of the statement.
pub struct Size {
    pub stand_in: Expr,
    /// What it is in the goal. None for a variable of the goal's leading quantifiers.
    pub instance: Option<Expr>,
    /// The fixed point that it measures, for messages.
    pub measures: Option<Expr>,
}

pub struct Generalisation<'c, 'p> {
    cx: &'c mut Context<'p>,
    sizing: Sizing,
    sizes: Vec<Size>,
}

/// The goal with stand-ins for its sizes, and those.
pub fn generalise(cx: &mut Context<'_>, goal: Expr, sizing: Sizing) -> (Expr, Vec<Size>) {
    let goal = cx.resolved(goal);
    let mut this = Generalisation { cx, sizing, sizes: Vec::new() };
    let ty = this.strip_ordinals(goal);
    if sizing != Sizing::Outermost {
        let ordinals = this.cx.leaves(goal).0.into_iter().map(|variable| variable.expr);
        let ordinals = ordinals.filter(|&it| this.cx.exprs.sort(it) == SortId::ORDINAL);
        this.sizes.extend(ordinals.map(|it| Size {
            stand_in: it,
            instance: Some(it),
            measures: None,
        }));
    }
    (this.replace_infinities(ty, true), this.sizes)
}

impl Generalisation<'_, '_> {
    /// Takes the ordinals out of the leading quantifiers.
    fn strip_ordinals(&mut self, ty: Expr) -> Expr {
        let exprs = &mut self.cx.exprs;
        let Some(&family) = exprs.parts(ty).first().filter(|_| exprs.is(ty, Former::Forall)) else {
            return ty;
        };
        if !exprs.is_abstraction(family) {
            return ty;
        }
        if exprs.domain(family) != SortId::ORDINAL {
            let body = exprs.part(family, 0);
            let body = deep(|| self.strip_ordinals(body));
            let family = self.cx.exprs.with_parts(family, &[body]);
            return self.cx.exprs.with_parts(ty, &[family]);
        }
        let stand_in = self.cx.stand_in(SortId::ORDINAL);
        self.cx.variable_mut(stand_in).display = self.cx.display_of(family);
        self.sizes.push(Size { stand_in, instance: None, measures: None });
        let body = self.cx.exprs.instantiate(family, stand_in);
        deep(|| self.strip_ordinals(body))
    }

    fn replace_infinities(&mut self, ty: Expr, is_positive: bool) -> Expr {
        use Former::*;
        if !self.cx.exprs.has(ty, Flags::FIXPOINT)
            || self.sizes.len() >= MAX_SIZES
            || !self.cx.spend()
        {
            return ty;
        }
        let is_deep = self.sizing == Sizing::Everywhere;
        let mut parts = self.cx.exprs.copied_parts(ty);
        match self.cx.exprs.former(ty) {
            Some(former @ (Mu | Nu)) => {
                if self.cx.exprs.is(parts[0], Infinity) && is_positive == (former == Nu) {
                    let (stand_in, instance) = (self.cx.stand_in(SortId::ORDINAL), Some(parts[0]));
                    self.sizes.push(Size { stand_in, instance, measures: Some(ty) });
                    parts[0] = stand_in;
                }
                if is_deep {
                    parts[1] = deep(|| self.replace_infinities(parts[1], is_positive));
                }
            }
            Some(Arrow) if is_positive || is_deep => {
                parts[1] = deep(|| self.replace_infinities(parts[1], !is_positive));
                parts[2] = deep(|| self.replace_infinities(parts[2], is_positive));
            }
            Some(
                Abstraction(_) | Forall | Exists | Member | Restrict | RecordType(_)
                | OpenRecordType(_) | VariantType(_),
            ) => {
                parts
                    .iter_mut()
                    .for_each(|part| *part = deep(|| self.replace_infinities(*part, is_positive)));
            }
            _ => return ty,
        }
        self.cx.exprs.with_parts(ty, &parts)
    }
}
