//! Modes: what running a term may do.

use pml_certificate::Former;

use super::{Expr, Exprs, Flags};

/// In increasing order. No item has both the parameter and `Classical` at work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mode {
    Total,
    /// That of the arrows of a pure 2017 item, which stands for both its neighbours.
    Parameter,
    Classical,
    Partial,
}

impl Mode {
    /// Whether a term of this mode may stand where `other` is allowed.
    pub fn fits(self, other: Self) -> bool {
        self == other || self == Self::Total || other == Self::Partial
    }
}

impl Exprs<'_> {
    pub fn mode(&mut self, mode: Mode) -> Expr {
        let former = match mode {
            Mode::Total => Former::Total,
            Mode::Parameter => Former::ModeParameter,
            Mode::Classical => Former::Classical,
            Mode::Partial => Former::Partial,
        };
        self.make(former, &[])
    }

    pub fn arrow(&mut self, mode: Mode, domain: Expr, codomain: Expr) -> Expr {
        let mode = self.mode(mode);
        self.make(Former::Arrow, &[mode, domain, codomain])
    }

    pub fn mode_of(&self, arrow: Expr) -> Mode {
        match self.former(self.part(arrow, 0)) {
            Some(Former::Total) => Mode::Total,
            Some(Former::ModeParameter) => Mode::Parameter,
            Some(Former::Classical) => Mode::Classical,
            _ => Mode::Partial,
        }
    }

    /// The fact `term :mode ty`.
    pub fn typing(&mut self, term: Expr, mode: Mode, ty: Expr) -> Expr {
        let mode = self.mode(mode);
        self.make(Former::Typing, &[term, mode, ty])
    }

    /// The expression with `mode` for the mode parameter.
    pub fn at_mode(&mut self, expr: Expr, mode: Mode) -> Expr {
        self.replace_mode(expr, Mode::Parameter, mode)
    }

    /// `old` is the parameter or `Classical`.
    pub fn replace_mode(&mut self, expr: Expr, old: Mode, new: Mode) -> Expr {
        let flag = if old == Mode::Parameter { Flags::MODE_PARAMETER } else { Flags::IMPURE_ARROW };
        if old == new || !self.has(expr, flag) {
            return expr;
        }
        let [old, new] = [old, new].map(|mode| self.mode(mode));
        self.rewrite(expr, &mut |this, expr, _| match expr {
            _ if !this.has(expr, flag) => Some(expr),
            _ if expr == old => Some(new),
            _ => None,
        })
    }

    /// For a type that has the mode parameter only on the arrows that take its arguments, how many
    /// those are. A pure value of such a type is given nothing that could jump, so it is total.
    pub fn first_order_arity(&self, mut ty: Expr) -> Option<usize> {
        let mut arity = 0;
        while self.has(ty, Flags::MODE_PARAMETER) {
            ty = match (self.former(ty)?, self.parts(ty)) {
                (Former::Forall | Former::Abstraction(_), &[inner]) => inner,
                (Former::Arrow, &[_, from, to]) if !self.has(from, Flags::MODE_PARAMETER) => {
                    arity += 1;
                    to
                }
                _ => return None,
            };
        }
        Some(arity)
    }
}
