//! The terms that have a name, a type and maybe a definition, wherever they stand.

use pml_certificate::Former;

use super::reader::Reader;
use crate::core::Expr;

/// A pure constant, a field of one, or a rigid variable.
pub struct Global {
    pub term: Expr,
    pub ty: Expr,
    pub definition: Option<Expr>,
    pub is_mentionable: bool,
}

impl Reader<'_, '_> {
    pub(super) fn global(&mut self, term: Expr) -> Option<Global> {
        match self.cx.exprs.former(term)? {
            Former::Constant(id) => {
                let ty = Some(self.cx.program.constant(id)).filter(|it| it.is_pure())?.ty;
                let (definition, is_mentionable) = (self.cx.definition(id), self.can_mention(id));
                Some(Global { term, ty, definition, is_mentionable })
            }
            Former::Free(..) => {
                let &(_, ty) = self.rigid.iter().find(|it| it.0 == term)?;
                Some(Global { term, ty, definition: None, is_mentionable: true })
            }
            Former::Project(label) => {
                let record = self.global(self.cx.exprs.part(term, 0))?;
                let exprs = &self.cx.exprs;
                let (Former::RecordType(row) | Former::OpenRecordType(row)) =
                    exprs.former(record.ty)?
                else {
                    return None;
                };
                let ty = exprs.part(record.ty, exprs.position(row, label)?);
                let definition = match record.definition {
                    Some(record) => Some(self.field(record, label)?),
                    None => None,
                };
                Some(Global { term, ty, definition, ..record })
            }
            _ => None,
        }
    }

    /// Whether this is the one function that some mutually recursive ones are made of.
    pub(super) fn is_selector(&self, recursive: Expr, argument: Expr) -> bool {
        let exprs = &self.cx.exprs;
        let body = (0..3).try_fold(recursive, |it, _| exprs.parts(it).first().copied());
        let selects = |body: Expr| {
            matches!(exprs.former(body), Some(Former::Case(_)))
                && exprs.parts(body)[1..]
                    .iter()
                    .all(|&arm| exprs.is(exprs.part(arm, 0), Former::Function))
        };
        exprs.is(recursive, Former::Recursive)
            && matches!(exprs.former(argument), Some(Former::Variant(_)))
            && body.is_some_and(selects)
    }

    /// The global that `fun x { R F x }`, one of some mutually recursive functions, is defined as.
    pub(super) fn sibling(&mut self, term: Expr) -> Option<Global> {
        let constant = self.cx.exprs.is_sibling(term).then(|| self.cx.sibling_constant(term))??;
        self.global(constant)
    }
}
