//! Functions, variants and records, as they are written.

use pml_certificate::{Former, LabelsId, NameId, Step, StepId};

use super::recursion::Source;
use super::strategy::Inference;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Parts};
use crate::equivalence::Effort;
use crate::proof::{Cause, Found, Search};
use crate::stack::deep;
use crate::subtyping::Typed;

/// A value is put into this many fixed points, one directly inside the other, before giving up.
const MAX_FOLDINGS: u32 = 200;

/// A literal, or the function that a `fix` stands for inside its cycle.
#[derive(Clone, Copy)]
pub struct Literal {
    pub term: Expr,
    /// For a function, `x ↦ t`.
    pub binder: Option<Expr>,
}

impl Typer<'_, '_> {
    pub fn literal(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        let exprs = self.exprs();
        let literal =
            Literal { term, binder: exprs.is(term, Former::Function).then(|| exprs.part(term, 0)) };
        match goal {
            Goal::Check(ty) => self.check_literal(literal, ty, 0),
            Goal::Infer(Some(hint)) if !self.is_undetermined(hint) => {
                self.either(|it| it.check_literal(literal, hint, 0), |it| it.infer_literal(literal))
            }
            Goal::Infer(_) => self.infer_literal(literal),
        }
    }

    pub fn check_literal(&mut self, literal: Literal, goal: Expr, foldings: u32) -> Search<Typed> {
        use Former::*;
        let (value, (ty, former)) = (self.erased(literal.term), self.shape(goal));
        let own = self.exprs().former(literal.term);
        let is_untied = own == Some(Recursive) && literal.binder.is_none();
        if is_untied && matches!(former, Some(Forall | Arrow | Mu | Nu)) {
            return self.recursive(literal.term, ty);
        }
        if literal.binder.is_some() && self.has_parameter(ty) {
            return self.run(literal.term, literal.binder, Goal::Check(ty));
        }
        if self.is_undetermined(ty) {
            let typed = self.infer_literal(literal)?;
            return self.sub.subsume(typed, goal);
        }
        let foldings = foldings + u32::from(matches!(former, Some(Mu | Nu)));
        if foldings > MAX_FOLDINGS {
            return self.fail(Cause::EndlessUnfolding(goal));
        }
        if let Some((introduction, inner)) = self.sub.begin_introduction(value, ty) {
            let check = |this: &mut Self| {
                this.declare(introduction.chosen);
                deep(|| this.check_literal(literal, inner, foldings))
            };
            let inner = self.scoped(check).map_err(|mut failure| {
                // The type as the user knows it reads better than its unfolding.
                if let Cause::UnknownConstructor(_, shown) | Cause::Literal(_, shown) =
                    &mut failure.cause
                    && (*shown, failure.span) == (inner, self.cx().here)
                {
                    *shown = ty;
                }
                failure
            })?;
            return self.sub.finish_introduction(introduction, inner);
        }
        let cause = match (own, former, literal.binder) {
            (_, Some(Arrow), Some(binder)) => return self.check_function(value, binder, ty),
            (Some(Variant(label)), Some(VariantType(row)), _) => {
                match self.exprs().position(row, label) {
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
        match (self.exprs().former(term), literal.binder) {
            (_, Some(binder)) => self.infer_function(value, binder),
            (Some(Former::Variant(label)), _) => {
                self.observed.has_guessed_variant = true;
                if self.strategy.inference != Inference::Structural
                    && let Some(ty) = self.declared_type(&[label], false)
                {
                    return self.check_literal(literal, ty, 0);
                }
                let payload = self.infer_part(self.exprs().part(term, 0))?;
                let (ty, position) = self.own_variant_type(label, payload.ty);
                let proof =
                    self.step(Step::Variant { payload: payload.proof, ty: ty.id(), position });
                Ok(self.sub.realized(proof, value, ty))
            }
            (Some(Former::Record(row)), _) => {
                let fields =
                    self.exprs().copied_parts(term).into_iter().map(|it| self.infer_part(it));
                let fields = fields.collect::<Search<Vec<Typed>>>()?;
                Ok(self.record_of(value, row, &fields))
            }
            _ => {
                let ty = self.guess_types(&[(Source::Alone(term), None)])?[0];
                self.recursive(term, ty)
            }
        }
    }

    /// A record, at the type that its fields have.
    pub fn record_of(&mut self, value: Expr, row: LabelsId, fields: &[Typed]) -> Typed {
        let types: Parts = fields.iter().map(|field| field.ty).collect();
        let ty = self.exprs_mut().make(Former::RecordType(row), &types);
        let proof = self.step(Step::Record { fields: proofs(fields), ty: ty.id() });
        self.sub.realized(proof, value, ty)
    }

    /// The type of a part, without the membership that `let` gives to variables.
    pub fn infer_part(&mut self, part: Expr) -> Search<Typed> {
        let typed = self.infer(part)?;
        let typed = self.as_total(typed);
        Ok(self.sub.without_membership(typed))
    }

    /// `[C of A]`, but `bool` for `true` and `false`; and the position of `C` in it.
    fn own_variant_type(&mut self, label: NameId, payload: Expr) -> (Expr, u32) {
        let exprs = self.exprs_mut();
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
        self.sub.totalise(typed, Effort::Cheap).unwrap_or(typed)
    }

    fn variant(&mut self, term: Expr, ty: Expr, position: usize) -> Search<Typed> {
        let exprs = self.exprs();
        let payload = self.check(exprs.part(term, 0), exprs.part(ty, position))?;
        let payload = self.as_total(payload).proof;
        let proof = self.step(Step::Variant { payload, ty: ty.id(), position: position as u32 });
        Ok(self.sub.realized(proof, self.erased(term), ty))
    }

    fn missing_or_extra(&self, own: LabelsId, row: LabelsId, ty: Expr) -> Option<Cause> {
        let exprs = self.exprs();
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
        let (exprs, value) = (self.exprs(), self.erased(term));
        let labels: Vec<NameId> = self.sub.labels(ty).to_vec();
        let field = |(&label, &ty): (&NameId, &Expr)| {
            Some((exprs.part(term, exprs.position(own, label)?), ty))
        };
        let parts: Vec<(Expr, Expr)> =
            labels.iter().zip(exprs.parts(ty)).filter_map(field).collect();
        let is_exact = exprs.is(ty, Former::RecordType(own));
        self.name_members(&parts);
        let mut fields = self.check_all(&parts, |_| ())?;
        fields.iter_mut().for_each(|field| *field = self.as_total(*field));
        let step = if is_exact {
            Step::Record { fields: proofs(&fields), ty: ty.id() }
        } else {
            for (field, label) in fields.iter_mut().zip(labels) {
                let projection = self.exprs_mut().make(Former::Project(label), &[value]);
                *field = self.sub.expand(projection, None, *field);
            }
            let record = self.step(Step::AnyRecord { value: value.id() });
            Step::OpenRecord { record, fields: proofs(&fields), ty: ty.id() }
        };
        let proof = self.step(step);
        Ok(self.sub.realized(proof, value, ty))
    }
}

fn proofs(typings: &[Typed]) -> Vec<StepId> {
    typings.iter().map(|typed| typed.proof).collect()
}
