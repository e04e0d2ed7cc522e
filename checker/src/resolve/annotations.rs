//! What only annotations and statements may hold: the variables of a signature, and holes that
//! have no goal.

use pml_certificate::{Former, NameId, SortId};

use super::Problem;
use super::resolver::{Resolved, Resolver, fail};
use crate::core::{Expr, Flags, Kind, Note, Origin, OriginId};
use crate::program::Meaning;
use crate::syntax::Span;

impl Resolver<'_, '_> {
    /// Resolves a term that may name the variables on the spine of its type, written at a place.
    pub fn under_signature(
        &mut self,
        (mut ty, written): (Expr, Span),
        resolve: impl FnOnce(&mut Self) -> Resolved<Expr>,
    ) -> Resolved<Expr> {
        let (exprs, mut names) = (&self.program.exprs, Vec::<NameId>::new());
        loop {
            ty = match exprs.former(ty) {
                Some(Former::Arrow) => exprs.part(ty, 2),
                Some(Former::Restrict | Former::Implies) => exprs.part(ty, 0),
                Some(Former::Forall) => {
                    let family = exprs.part(ty, 0);
                    let origin = exprs.origin(family).filter(|it| written.contains(it.span));
                    let Some(Origin { name: Some(name), span, .. }) = origin else { break };
                    self.locals
                        .signatures
                        .entry(name)
                        .or_default()
                        .push((exprs.domain(family), span));
                    names.push(name);
                    exprs.part(family, 0)
                }
                _ => break,
            };
        }
        let term = resolve(self)?;
        for name in names {
            self.locals.signatures.get_mut(&name).and_then(Vec::pop);
        }
        Ok(term)
    }

    pub fn signature_variable(&mut self, name: &str, span: Span) -> Option<Expr> {
        let name = self.program.exprs.find_name(name)?;
        let (sort, binder) = *self.locals.signatures.get(&name)?.last()?;
        self.mention(span, Meaning::Local(binder));
        Some(self.exprs().annotate(Kind::Signature(name, sort), OriginId::default(), &[], None))
    }

    /// Refuses a variable of a signature that is left when the annotations are gone.
    pub fn check_erasure(&self, mut expr: Expr) -> Resolved<()> {
        let (exprs, mut span) = (&self.program.exprs, Span::default());
        let is_left = |expr: &Expr| exprs.has(exprs.erased(*expr), Flags::SIGNATURE);
        while is_left(&expr) {
            span = exprs.origin(expr).map_or(span, |origin| origin.span);
            expr = match exprs.kind(expr) {
                Kind::Signature(name, _) => {
                    return fail(
                        span,
                        Problem::LogicalVariableRuns { name: exprs.name(name).into() },
                    );
                }
                Kind::Note(Note::Mutual) => exprs.part(expr, 1),
                _ => exprs.parts(expr).iter().copied().find(is_left).expect("a part has the flag"),
            };
        }
        Ok(())
    }

    /// Warns of each hole of an item that is in a macro, a statement or a type.
    pub fn warn_of_holes(&mut self, expr: Expr, item: Span) {
        let (exprs, warnings, sites) = (&self.program.exprs, &mut self.warnings, &self.sites);
        let is_hole = |span: Span| sites.get(&span).is_none_or(|it| it.filler.is_none());
        exprs.walk(expr, |part| {
            let origin = exprs.origin(part).filter(|_| exprs.kind(part) == Kind::Note(Note::Hole));
            if let Some(origin) =
                origin.filter(|origin| item.contains(origin.span) && is_hole(origin.span))
            {
                warnings.insert(origin.span, Problem::UncheckedHole);
            }
            exprs.has(part, Flags::HOLE)
        });
    }

    /// The same for the annotations of a term. Its other holes get their goals when it is checked.
    pub fn warn_of_holes_in_types(&mut self, term: Expr, item: Span) {
        let (exprs, mut types) = (&self.program.exprs, Vec::<Expr>::new());
        exprs.walk(term, |part| {
            let (has_hole, is_type) =
                (exprs.has(part, Flags::HOLE), exprs.sort(part) == SortId::TYPE);
            types.extend((has_hole && is_type).then_some(part));
            has_hole && !is_type
        });
        types.into_iter().for_each(|ty| self.warn_of_holes(ty, item));
    }
}
