//! The terms that have a name, a type and maybe a definition, wherever they stand.

use pml_certificate::{ConstantId, Former, Purity};

use super::reader::Reader;
use crate::core::Expr;

/// A pure constant, a field of one, or a rigid variable.
pub struct Global {
    pub term: Expr,
    pub ty: Expr,
    pub definition: Option<Expr>,
    pub name: String,
    pub is_in_scope: bool,
}

impl Reader<'_, '_> {
    pub(super) fn global(&self, term: Expr) -> Option<Global> {
        let (exprs, program) = (&self.cx.exprs, self.cx.program);
        match exprs.former(term)? {
            Former::Constant(id) => {
                let constant = Some(program.constant(id)).filter(|it| it.purity == Purity::Pure)?;
                let is_in_scope = self.site.is_some_and(|it| it.constants.contains(&id));
                let (ty, definition, name) =
                    (constant.ty, constant.definition, constant.name.clone());
                Some(Global { term, ty, definition, name, is_in_scope })
            }
            Former::Free(..) => {
                let (_, name, ty) = self.rigid.iter().find(|it| it.0 == term)?.clone();
                Some(Global { term, ty, definition: None, name, is_in_scope: true })
            }
            Former::Project(label) => {
                let record = self.global(exprs.part(term, 0))?;
                let (Former::RecordType(row) | Former::OpenRecordType(row)) =
                    exprs.former(record.ty)?
                else {
                    return None;
                };
                let ty = exprs.part(record.ty, exprs.position(row, label)?);
                let definition = record.definition.map(|it| self.field(it, label));
                let name = format!("{}.{}", record.name, exprs.name(label));
                Some(Global {
                    term,
                    ty,
                    definition: definition.map_or(Some(None), |it| it.map(Some))?,
                    name,
                    ..record
                })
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
        let exprs = &self.cx.exprs;
        let selection = (0..3).try_fold(term, |it, _| exprs.parts(it).first().copied())?;
        let &[recursive, label] = exprs.parts(selection) else { return None };
        if !exprs.is(term, Former::Function) || !self.is_selector(recursive, label) {
            return None;
        }
        let Former::Variant(label) = exprs.former(label)? else { return None };
        let (id, own) =
            self.cx.program.constants.iter().enumerate().rev().find_map(|(id, it)| {
                let own =
                    it.definition.filter(|&it| it == term || self.field(it, label) == Some(term));
                Some((ConstantId(id as u32), own?))
            })?;
        let constant = self.cx.exprs.make(Former::Constant(id), &[]);
        let field = self.cx.exprs.make(Former::Project(label), &[constant]);
        self.global(if own == term { constant } else { field })
    }
}
