//! Chooses the ordinals that the statement of a recursive function is about. Any choice is sound,
//! since the goal is an instance of the statement; a good one makes the calls descend.

use pml_certificate::{Former, SortId};

use crate::core::{Expr, Exprs, Flags};
use crate::proof::Context;
use crate::stack::deep;

/// More sizes than this would only make the size-change test slow.
const MAX_SIZES: usize = 24;

/// Which sizes are generalised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sizing {
    /// The outermost `μ`s of the arguments and `ν`s of the result.
    #[default]
    Outermost,
    /// Also the types that those are made of, such as the `tree` in a `list⟨tree⟩`, and the `μ`
    /// that a `ν` starts with.
    Nested,
    /// The outermost ones, and the ordinals of the context that the goal mentions.
    WithContext,
    /// Every `μ` in negative position and every `ν` in positive position.
    Everywhere,
}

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
    takes_unknowns: bool,
    sizes: Vec<Size>,
}

/// The goal with stand-ins for its sizes, and those: where it has `∞`, and an unknown too if
/// `takes_unknowns`.
pub fn generalise(
    cx: &mut Context<'_>,
    goal: Expr,
    sizing: Sizing,
    takes_unknowns: bool,
) -> (Expr, Vec<Size>) {
    let goal = cx.resolved(goal);
    let mut this = Generalisation { cx, sizing, takes_unknowns, sizes: Vec::new() };
    let ty = this.strip_ordinals(goal);
    if matches!(sizing, Sizing::WithContext | Sizing::Everywhere) {
        let ordinals = this.cx.leaves(goal).0.into_iter().map(|variable| variable.expr);
        let ordinals = ordinals.filter(|&it| this.cx.exprs.sort(it) == SortId::ORDINAL);
        this.sizes.extend(ordinals.map(|it| Size {
            stand_in: it,
            instance: Some(it),
            measures: None,
        }));
    }
    (this.replace_infinities(ty, true, None), this.sizes)
}

/// A type with an unknown for the size of each fixed point at `∞` that is a type on its own.
pub fn open_sizes(cx: &mut Context<'_>, ty: Expr) -> Expr {
    fn open(cx: &mut Context<'_>, ty: Expr, inside: Option<u32>) -> Expr {
        if !cx.exprs.has(ty, Flags::FIXPOINT) || !cx.spend() {
            return ty;
        }
        let (mut parts, inner) = (cx.exprs.copied_parts(ty), inside_of(&cx.exprs, ty, inside));
        parts.iter_mut().for_each(|part| *part = deep(|| open(cx, *part, inner)));
        if matches!(cx.exprs.former(ty), Some(Former::Mu | Former::Nu))
            && cx.exprs.is(parts[0], Former::Infinity)
            && stands_alone(&mut cx.exprs, ty, inside)
        {
            parts[0] = cx.unknown(SortId::ORDINAL);
        }
        cx.exprs.with_parts(ty, &parts)
    }
    open(cx, ty, None)
}

/// How many binders the parts of a type are under, counted from the outermost fixed point, given
/// the same for the type itself.
fn inside_of(exprs: &Exprs<'_>, ty: Expr, inside: Option<u32>) -> Option<u32> {
    match exprs.former(ty) {
        Some(Former::Mu | Former::Nu) => inside.or(Some(0)),
        Some(Former::Abstraction(_)) => inside.map(|binders| binders + 1),
        _ => inside,
    }
}

/// Whether a type mentions none of the fixed points around it.
fn stands_alone(exprs: &mut Exprs<'_>, ty: Expr, inside: Option<u32>) -> bool {
    let mut is_alone = true;
    inside.inspect(|&binders| exprs.each_loose(ty, |index| is_alone &= index >= binders));
    is_alone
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

    fn replace_infinities(&mut self, ty: Expr, is_positive: bool, inside: Option<u32>) -> Expr {
        use Former::*;
        if !self.cx.exprs.has(ty, Flags::FIXPOINT)
            || self.sizes.len() >= MAX_SIZES
            || !self.cx.spend()
        {
            return ty;
        }
        let (is_deep, is_nested) =
            (self.sizing == Sizing::Everywhere, self.sizing == Sizing::Nested);
        let (mut parts, inner) =
            (self.cx.exprs.copied_parts(ty), inside_of(&self.cx.exprs, ty, inside));
        let replace = |this: &mut Self, part: &mut Expr, is_positive: bool| {
            *part = deep(|| this.replace_infinities(*part, is_positive, inner));
        };
        match self.cx.exprs.former(ty) {
            Some(former @ (Mu | Nu)) => {
                let is_free = self.cx.exprs.is(parts[0], Infinity)
                    || self.takes_unknowns && self.cx.as_unknown(parts[0]).is_some();
                let is_measured = is_positive == (former == Nu);
                let exprs = &mut self.cx.exprs;
                let body = exprs.parts(parts[1]).first().and_then(|&body| exprs.former(body));
                let alternates = matches!((former, body), (Mu, Some(Nu)) | (Nu, Some(Mu)));
                if is_nested
                    && !is_measured
                    && alternates
                    && inside.is_none()
                    && exprs.is(parts[0], Infinity)
                {
                    let unfolded = exprs.instantiate(parts[1], ty);
                    return self.replace_infinities(unfolded, is_positive, Some(0));
                }
                if is_free && is_measured && (is_deep || stands_alone(exprs, ty, inside)) {
                    let (stand_in, instance) = (self.cx.stand_in(SortId::ORDINAL), Some(parts[0]));
                    let measures =
                        Some(ty).filter(|&ty| inside.is_none() || self.cx.exprs.loose(ty) == 0);
                    self.sizes.push(Size { stand_in, instance, measures });
                    parts[0] = stand_in;
                }
                if is_deep || is_nested {
                    replace(self, &mut parts[1], is_positive);
                }
            }
            Some(Arrow) if is_positive || is_deep => {
                replace(self, &mut parts[1], !is_positive);
                replace(self, &mut parts[2], is_positive);
            }
            Some(
                Abstraction(_) | Forall | Exists | Member | Restrict | Implies | RecordType(_)
                | OpenRecordType(_) | VariantType(_),
            ) => parts.iter_mut().for_each(|part| replace(self, part, is_positive)),
            _ => return ty,
        }
        self.cx.exprs.with_parts(ty, &parts)
    }
}
