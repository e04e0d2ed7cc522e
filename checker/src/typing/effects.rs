//! Which mode a term may have, and which modes the arrows that are not written get.

use pml_certificate::{Former, Purity};

use crate::core::{Expr, Exprs, Mode};
use crate::syntax::Edition;

#[derive(Clone, Copy, Debug)]
pub struct Effects {
    /// What the term being checked may do.
    pub allowed: Mode,
    /// What the `⇒` of the 2017 edition means in annotations and in the types of pure constants.
    pub instance: Mode,
    /// The mode of a function of which nothing is known.
    pub guessed: Mode,
    /// Whether this is the body of a `val`, outside any function: there a call may loop, as an
    /// assumption.
    pub is_top_level: bool,
}

impl Effects {
    pub const TOTAL: Self = Self::uniform(Mode::Total);

    pub const fn uniform(mode: Mode) -> Self {
        Self { allowed: mode, instance: mode, guessed: mode, is_top_level: false }
    }

    /// Those of the body of `val _ : ty`. A pure 2017 value that can be given nothing that jumps is
    /// proved total, which makes all its calls values.
    pub fn of_item(exprs: &Exprs<'_>, edition: Edition, purity: Purity, ty: Expr) -> Self {
        let is_first_order = |&ty: &Expr| exprs.first_order_arity(ty).is_some();
        let is_record = matches!(exprs.former(ty), Some(Former::RecordType(_)));
        let effects = match (edition, purity) {
            (Edition::E2021, Purity::Pure) => Self { instance: Mode::Classical, ..Self::TOTAL },
            (_, Purity::Classical) => Self::uniform(Mode::Classical),
            _ if is_first_order(&ty) => Self::TOTAL,
            _ if is_record && exprs.parts(ty).iter().all(is_first_order) => Self::TOTAL,
            _ => Self::uniform(Mode::Parameter),
        };
        Self { is_top_level: true, ..effects }
    }

    /// Those of the body of a function whose arrow has this mode.
    pub fn under(self, arrow: Mode) -> Self {
        let allowed = if arrow == Mode::Parameter { self.instance } else { arrow };
        Self { allowed, guessed: allowed, is_top_level: false, ..self }
    }
}
