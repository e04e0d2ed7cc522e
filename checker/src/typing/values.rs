//! Functions, variants and records, as they are written.

use pml_certificate::{Former, LabelsId, NameId, SortId, Step, StepId};

use super::typer::{Goal, Typer};
use crate::core::{Expr, Parts};
use crate::proof::{Cause, Found, Search};
use crate::stack::deep;
use crate::subtyping::{Opened, Sizes, Typed};

/// A value is put into this many fixed points, one directly inside the other, before giving up.
const MAX_FOLDINGS: u32 = 200;

/// A literal, or the function that a `fix` stands for inside its cycle.
#[derive(Clone, Copy)]
pub struct Literal {
    pub term: Expr,
    /// For a function, `x ↦ t`.
    pub binder: Option<Expr>,
}

impl Typer<'_> {
    pub fn literal(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        let exprs = &self.sub.cx.exprs;
        let literal =
            Literal { term, binder: exprs.is(term, Former::Function).then(|| exprs.part(term, 0)) };
        match goal {
            Goal::Check(ty) => self.check_literal(literal, ty, 0),
            Goal::Infer(Some(hint)) if !self.is_undetermined(hint) => {
                self.attempt(|this| this.check_literal(literal, hint, 0)).or_else(|failure| {
                    if !self.sub.may_retry() {
                        return Err(failure);
                    }
                    self.infer_literal(literal)
                        .inspect_err(|_| self.sub.note_failed_retry())
                        .map_err(|_| failure)
                })
            }
            Goal::Infer(_) => self.infer_literal(literal),
        }
    }

    pub fn check_literal(&mut self, literal: Literal, goal: Expr, foldings: u32) -> Search<Typed> {
        use Former::*;
        let (value, (ty, former)) = (self.erased(literal.term), self.sub.shape(goal));
        let own = self.sub.cx.exprs.former(literal.term);
        let is_untied = own == Some(Recursive) && literal.binder.is_none();
        if is_untied && matches!(former, Some(Forall | Arrow | Mu | Nu)) {
            return self.recursive(literal.term, ty);
        }
        if self.is_undetermined(ty) {
            let typed = self.infer_literal(literal)?;
            return self.sub.subsume(typed, goal);
        }
        let foldings = foldings + u32::from(matches!(former, Some(Mu | Nu)));
        if foldings > MAX_FOLDINGS {
            return self.sub.cx.fail(Cause::EndlessUnfolding(goal));
        }
        if let Some((introduction, inner)) = self.sub.begin_introduction(value, ty) {
            let inner =
                deep(|| self.check_literal(literal, inner, foldings)).map_err(|mut failure| {
                    // The type as the user knows it reads better than its unfolding.
                    if let Cause::UnknownConstructor(_, shown) | Cause::Literal(_, shown) =
                        &mut failure.cause
                        && (*shown, failure.span) == (inner, self.sub.cx.here)
                    {
                        *shown = ty;
                    }
                    failure
                })?;
            return self.sub.finish_introduction(introduction, inner);
        }
        let cause = match (own, former, literal.binder) {
            (_, Some(Arrow), Some(binder)) => {
                let [_, domain, codomain] = self.sub.cx.exprs.first_parts(ty);
                return self.function(
                    value,
                    binder,
                    domain,
                    Goal::Check(codomain),
                    self.sub.cx.exprs.part(ty, 0),
                );
            }
            (Some(Variant(label)), Some(VariantType(row)), _) => {
                match self.sub.cx.exprs.position(row, label) {
                    Some(position) => return self.variant(literal.term, ty, position),
                    None => Cause::UnknownConstructor(label, goal),
                }
            }
            (Some(Record(own)), Some(RecordType(row) | OpenRecordType(row)), _) => {
                match self.missing_or_extra(own, row, ty) {
                    Some(cause) => cause,
                    None => return self.record(literal.term, own, ty),
                }
            }
            (Some(Variant(_)), ..) => Cause::Literal(Found::Variant, goal),
            (Some(Record(_)), ..) => Cause::Literal(Found::Record, goal),
            _ => Cause::Literal(Found::Function, goal),
        };
        self.refute_or_fail(value, Goal::Check(goal), cause)
    }

    fn infer_literal(&mut self, literal: Literal) -> Search<Typed> {
        let (term, value) = (literal.term, self.erased(literal.term));
        match (self.sub.cx.exprs.former(term), literal.binder) {
            (_, Some(binder)) => {
                let domain = self.sub.cx.unknown(SortId::TYPE);
                self.function(value, binder, domain, Goal::Infer(None), self.mode)
            }
            (Some(Former::Variant(label)), _) => {
                self.has_bare_constructor = true;
                if let Some(ty) = self.declared_type(label) {
                    return self.check_literal(literal, ty, 0);
                }
                let payload = self.infer_part(self.sub.cx.exprs.part(term, 0))?;
                let (ty, position) = self.own_variant_type(label, payload.ty);
                let proof = self.sub.cx.step(Step::Variant {
                    payload: payload.proof,
                    ty: ty.id(),
                    position,
                });
                Ok(self.sub.realized(proof, value, ty))
            }
            (Some(Former::Record(row)), _) => {
                let fields =
                    self.sub.cx.exprs.copied_parts(term).into_iter().map(|it| self.infer_part(it));
                let fields = fields.collect::<Search<Vec<Typed>>>()?;
                let types: Parts = fields.iter().map(|field| field.ty).collect();
                let ty = self.sub.cx.exprs.make(Former::RecordType(row), &types);
                let proof = self.sub.cx.step(Step::Record { fields: proofs(&fields), ty: ty.id() });
                Ok(self.sub.realized(proof, value, ty))
            }
            _ => {
                let arrow = self.sub.cx.unknown_arrow(self.mode);
                self.recursive(term, arrow)
            }
        }
    }

    /// The latest variant type that has a constructor, with unknowns for its parameters.
    fn declared_type(&mut self, label: NameId) -> Option<Expr> {
        let exprs = &self.sub.cx.exprs;
        let has_constructor = |&ty: &Expr| {
            let mut inner = ty;
            while let Some(Former::Abstraction(_) | Former::Mu | Former::Nu) = exprs.former(inner) {
                inner = exprs.parts(inner)[exprs.parts(inner).len() - 1];
            }
            matches!(exprs.former(inner), Some(Former::VariantType(row)) if exprs.position(row, label).is_some())
        };
        let mut ty = self.annotation(self.declared_types.iter().copied().find(has_constructor)?);
        while self.sub.cx.exprs.is_abstraction(ty) {
            let parameter = self.sub.cx.unknown(self.sub.cx.exprs.domain(ty));
            ty = self.sub.cx.exprs.instantiate(ty, parameter);
        }
        Some(ty)
    }

    /// The type of a part, without the membership that `let` gives to variables.
    pub fn infer_part(&mut self, part: Expr) -> Search<Typed> {
        let typed = self.infer(part)?;
        let typed = self.as_total(typed);
        Ok(self.sub.without_membership(typed))
    }

    /// `[C of A]`, but `bool` for `true` and `false`; and the position of `C` in it.
    fn own_variant_type(&mut self, label: NameId, payload: Expr) -> (Expr, u32) {
        let exprs = &mut self.sub.cx.exprs;
        let booleans = ["false", "true"].map(|text| exprs.find_name(text));
        let labels = match booleans {
            [Some(no), Some(yes)] if booleans.contains(&Some(label)) => vec![no, yes],
            _ => vec![label],
        };
        let (row, position) = (exprs.row(&labels), u32::from(labels[0] != label));
        (exprs.make(Former::VariantType(row), &vec![payload; labels.len()]), position)
    }

    /// A typing of a syntactic value, made total.
    pub fn as_total(&mut self, typed: Typed) -> Typed {
        self.sub.totalise(typed, crate::equivalence::Effort::Cheap).unwrap_or(typed)
    }

    fn function(
        &mut self,
        value: Expr,
        binder: Expr,
        domain: Expr,
        goal: Goal,
        mode: Expr,
    ) -> Search<Typed> {
        let cx = &mut self.sub.cx;
        let arrow = cx.exprs.make(Former::Arrow, &[mode, domain, goal.hint().unwrap_or(domain)]);
        let display = cx.display_of(binder);
        let (scope, argument) = self.sub.enter_function(value, arrow, display);
        let outer = std::mem::replace(&mut self.mode, mode);
        let body = self.under(binder, argument, goal)?;
        self.mode = outer;
        Ok(self.close_function(scope, value, argument, body, mode))
    }

    /// Ends the scope of the function rule, given a typing of the function's body.
    pub fn close_function(
        &mut self,
        scope: Opened,
        value: Expr,
        argument: Typed,
        body: Typed,
        mode: Expr,
    ) -> Typed {
        let cx = &mut self.sub.cx;
        let ty = cx.exprs.make(Former::Arrow, &[mode, argument.ty, body.ty]);
        cx.graph.restate(scope.opener, Step::Function { value: value.id(), ty: ty.id() });
        let call = cx.exprs.make(Former::Apply, &[value, argument.term]);
        let body = self.sub.at_mode(body, mode);
        let call = self.sub.expand(call, None, body);
        let proof = self.sub.close(scope, call.proof);
        self.sub.realized(proof, value, ty)
    }

    fn variant(&mut self, term: Expr, ty: Expr, position: usize) -> Search<Typed> {
        let exprs = &self.sub.cx.exprs;
        let payload = self.check(exprs.part(term, 0), exprs.part(ty, position))?;
        let payload = self.as_total(payload).proof;
        let proof =
            self.sub.cx.step(Step::Variant { payload, ty: ty.id(), position: position as u32 });
        Ok(self.sub.realized(proof, self.erased(term), ty))
    }

    fn missing_or_extra(&self, own: LabelsId, row: LabelsId, ty: Expr) -> Option<Cause> {
        let exprs = &self.sub.cx.exprs;
        let outside = |from: LabelsId, other: LabelsId| {
            exprs
                .labels(from)
                .iter()
                .copied()
                .find(|&label| own != row && exprs.position(other, label).is_none())
        };
        let extra = outside(own, row).filter(|_| exprs.is(ty, Former::RecordType(row)));
        outside(row, own)
            .map(|it| Cause::MissingField(it, ty))
            .or(extra.map(|it| Cause::ExtraField(it, ty)))
    }

    fn record(&mut self, term: Expr, own: LabelsId, ty: Expr) -> Search<Typed> {
        let (exprs, value) = (&self.sub.cx.exprs, self.erased(term));
        let labels: Vec<NameId> = self.sub.labels(ty).to_vec();
        let field = |(&label, &ty): (&NameId, &Expr)| {
            Some((exprs.part(term, exprs.position(own, label)?), ty))
        };
        let parts: Vec<(Expr, Expr)> =
            labels.iter().zip(exprs.parts(ty)).filter_map(field).collect();
        let is_exact = exprs.is(ty, Former::RecordType(own));
        let mut fields = self.check_all(&parts, |_| ())?;
        fields.iter_mut().for_each(|field| *field = self.as_total(*field));
        let step = if is_exact {
            Step::Record { fields: proofs(&fields), ty: ty.id() }
        } else {
            for (field, label) in fields.iter_mut().zip(labels) {
                let projection = self.sub.cx.exprs.make(Former::Project(label), &[value]);
                *field = self.sub.expand(projection, None, *field);
            }
            let record = self.sub.cx.step(Step::AnyRecord { value: value.id() });
            Step::OpenRecord { record, fields: proofs(&fields), ty: ty.id() }
        };
        let proof = self.sub.cx.step(step);
        Ok(self.sub.realized(proof, value, ty))
    }

    /// An unknown type that is about to be taken apart gets the shape that this needs.
    pub fn shape_unknown(&mut self, typed: &mut Typed, former: Former, count: usize) {
        if self.is_undetermined(typed.ty) {
            let parts: Parts = (0..count).map(|_| self.sub.cx.unknown(SortId::TYPE)).collect();
            let ty = self.sub.cx.exprs.make(former, &parts);
            if self.sub.unify(typed.ty, ty, Sizes::Chosen) {
                typed.ty = ty;
            }
        }
    }
}

fn proofs(typings: &[Typed]) -> Vec<StepId> {
    typings.iter().map(|typed| typed.proof).collect()
}
