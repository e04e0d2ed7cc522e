//! Functions, variants and records, as they are written.

use pml_certificate::{Former, LabelsId, NameId, Step, StepId};

use super::arguments::Arguments;
use super::dry_run::guess_types;
use super::functions::{check_function, infer_function};
use super::guesses::declared_type;
use super::names::Source;
use super::recursion::recursive;
use super::runs;
use super::styles::{Doubts, Inference};
use super::terms::refute_or_fail;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Exprs, Parts};
use crate::facts::{Effort, Recall, totalise};
use crate::proof::{Backtrack, Cause, Context, Found, Search, Typed};
use crate::stack::deep;
use crate::subtyping::Introduction;

/// A value is put into this many fixed points, one directly inside the other, before giving up.
const MAX_FOLDINGS: u32 = 200;

/// A literal, or the function that a `fix` stands for inside its cycle.
#[derive(Clone, Copy)]
pub struct Literal {
    pub term: Expr,
    /// For a function, `x ↦ t`.
    pub binder: Option<Expr>,
}

pub fn literal(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    let exprs = &typer.cx.exprs;
    let literal =
        Literal { term, binder: exprs.is(term, Former::Function).then(|| exprs.part(term, 0)) };
    match goal {
        Goal::Check(ty) => literal.check(typer, ty),
        Goal::Infer(Some(hint)) if !typer.cx.is_undetermined(hint) => {
            typer.either(|it| literal.check(it, hint), |it| literal.infer(it))
        }
        Goal::Infer(_) => literal.infer(typer),
    }
}

impl Literal {
    pub fn check(self, typer: &mut Typer<impl Recall>, goal: Expr) -> Search<Typed> {
        self.check_inside(typer, goal, 0)
    }

    /// `foldings` counts the fixed points that have been entered for this value.
    fn check_inside(
        self,
        typer: &mut Typer<impl Recall>,
        goal: Expr,
        foldings: u32,
    ) -> Search<Typed> {
        use Former::{Arrow, Forall, Mu, Nu, Recursive};
        let ((ty, former), exprs) = (typer.cx.shape(goal), &typer.cx.exprs);
        let (value, is_untied) =
            (exprs.erased(self.term), exprs.is(self.term, Recursive) && self.binder.is_none());
        if is_untied && matches!(former, Some(Forall | Arrow | Mu | Nu)) {
            return recursive(typer, self.term, ty);
        }
        if let Some(binder) = self.binder.filter(|_| runs::has_parameter(exprs, ty)) {
            return runs::function(typer, self.term, binder, ty);
        }
        if typer.cx.is_undetermined(ty) {
            let typed = self.infer(typer)?;
            return typer.subtyper().subsume(typed, goal);
        }
        let foldings = foldings + u32::from(matches!(former, Some(Mu | Nu)));
        if foldings > MAX_FOLDINGS {
            return typer.cx.fail(Cause::EndlessUnfolding(goal));
        }
        let Some(introduction) = Introduction::begin(&mut typer.prover(), value, ty) else {
            return self.check_by_former(typer, ty, goal);
        };
        let inner = typer.scoped(|typer| {
            typer.names.declare(typer.cx, introduction.chosen);
            deep(|| self.check_inside(typer, introduction.inner, foldings))
        });
        let inner = inner.map_err(|mut failure| {
            // The type as the user knows it reads better than its unfolding.
            if let Cause::UnknownConstructor(_, shown) | Cause::Literal(_, shown) =
                &mut failure.cause
                && (*shown, failure.span) == (introduction.inner, typer.cx.here)
            {
                *shown = ty;
            }
            failure
        })?;
        introduction.finish(&mut typer.prover(), inner)
    }

    /// `ty` is `goal` with its head settled, which has no right rule of its own.
    fn check_by_former(
        self,
        typer: &mut Typer<impl Recall>,
        ty: Expr,
        goal: Expr,
    ) -> Search<Typed> {
        use Former::{Arrow, OpenRecordType, Record, RecordType, Variant, VariantType};
        let exprs = &typer.cx.exprs;
        let value = exprs.erased(self.term);
        let cause = match (exprs.former(self.term), exprs.former(ty), self.binder) {
            (_, Some(Arrow), Some(binder)) => return check_function(typer, value, binder, ty),
            (Some(Variant(label)), Some(VariantType(row)), _) => match exprs.position(row, label) {
                Some(position) => return variant(typer, self.term, ty, position),
                None => Cause::UnknownConstructor(label, goal),
            },
            (Some(Record(own)), Some(RecordType(row) | OpenRecordType(row)), _) => {
                match missing_or_extra(exprs, own, row, ty) {
                    Some(cause) => cause,
                    None => return record(typer, self.term, own, ty),
                }
            }
            (Some(Variant(_)), ..) => Cause::Literal(Found::Variant, goal),
            (Some(Record(_)), ..) => Cause::Literal(Found::Record, goal),
            _ => Cause::Literal(Found::Function, goal),
        };
        refute_or_fail(typer, value, Goal::Check(goal), cause)
    }

    fn infer(self, typer: &mut Typer<impl Recall>) -> Search<Typed> {
        let (term, value) = (self.term, typer.cx.exprs.erased(self.term));
        match (typer.cx.exprs.former(term), self.binder) {
            (_, Some(binder)) => infer_function(typer, value, binder),
            (Some(Former::Variant(label)), _) => {
                typer.choices.doubt(Doubts::VARIANT);
                if typer.style().inference != Inference::Structural
                    && let Some(ty) = declared_type(typer, &[label], false)
                {
                    return self.check(typer, ty);
                }
                let (payload, cx) =
                    (infer_part(typer, typer.cx.exprs.part(term, 0))?, &mut *typer.cx);
                let (ty, position) = own_variant_type(&mut cx.exprs, label, payload.ty);
                let proof =
                    cx.step(Step::Variant { payload: payload.proof, ty: ty.id(), position });
                Ok(Typed::total(proof, value, ty))
            }
            (Some(Former::Record(row)), _) => {
                let fields =
                    typer.cx.exprs.copied_parts(term).into_iter().map(|it| infer_part(typer, it));
                let fields = fields.collect::<Search<Vec<Typed>>>()?;
                Ok(record_of(typer.cx, value, row, &fields))
            }
            _ => {
                let ty = guess_types(typer, &[(Source::Alone(term), None)])?[0];
                recursive(typer, term, ty)
            }
        }
    }
}

/// A record, at the type that its fields have.
pub fn record_of(cx: &mut Context<'_>, value: Expr, row: LabelsId, fields: &[Typed]) -> Typed {
    let types: Parts = fields.iter().map(|field| field.ty).collect();
    let ty = cx.exprs.make(Former::RecordType(row), &types);
    Typed::total(cx.step(Step::Record { fields: proofs(fields), ty: ty.id() }), value, ty)
}

/// The type of a part, without the membership that `let` gives to variables.
pub fn infer_part(typer: &mut Typer<impl Recall>, part: Expr) -> Search<Typed> {
    let typed = typer.infer(part)?;
    let typed = as_total(typer, typed);
    Ok(typer.opener().without_membership(typed))
}

/// A typing of a syntactic value, made total.
pub fn as_total(typer: &mut Typer<impl Recall>, typed: Typed) -> Typed {
    totalise(&mut typer.prover(), typed, Effort::Cheap).unwrap_or(typed)
}

/// `[C of A]`, but `bool` for `true` and `false`; and the position of `C` in it.
fn own_variant_type(exprs: &mut Exprs<'_>, label: NameId, payload: Expr) -> (Expr, u32) {
    let booleans = ["false", "true"].map(|text| exprs.find_name(text));
    let labels = match booleans {
        [Some(no), Some(yes)] if booleans.contains(&Some(label)) => vec![no, yes],
        _ => vec![label],
    };
    let (row, position) = (exprs.row(&labels), u32::from(labels[0] != label));
    (exprs.make(Former::VariantType(row), &vec![payload; labels.len()]), position)
}

fn variant(typer: &mut Typer<impl Recall>, term: Expr, ty: Expr, position: usize) -> Search<Typed> {
    let exprs = &typer.cx.exprs;
    let payload = typer.check(exprs.part(term, 0), exprs.part(ty, position))?;
    let (payload, cx) = (as_total(typer, payload).proof, &mut *typer.cx);
    let proof = cx.step(Step::Variant { payload, ty: ty.id(), position: position as u32 });
    Ok(Typed::total(proof, cx.exprs.erased(term), ty))
}

fn missing_or_extra(exprs: &Exprs<'_>, own: LabelsId, row: LabelsId, ty: Expr) -> Option<Cause> {
    let outside = |from: LabelsId, other: LabelsId| {
        let is_absent = |&label: &NameId| own != row && exprs.position(other, label).is_none();
        exprs.labels(from).iter().copied().find(is_absent)
    };
    let extra = outside(own, row).filter(|_| exprs.is(ty, Former::RecordType(row)));
    outside(row, own)
        .map(|it| Cause::MissingField(it, ty))
        .or(extra.map(|it| Cause::ExtraField(it, ty)))
}

fn record(typer: &mut Typer<impl Recall>, term: Expr, own: LabelsId, ty: Expr) -> Search<Typed> {
    let exprs = &typer.cx.exprs;
    let field =
        |(&label, &ty): (&NameId, &Expr)| Some((exprs.part(term, exprs.position(own, label)?), ty));
    let parts = exprs.labels_of(ty).iter().zip(exprs.parts(ty)).filter_map(field).collect();
    let mut fields = Arguments::new(typer, parts).check(typer, None)?;
    fields.iter_mut().for_each(|field| *field = as_total(typer, *field));
    let (value, cx) = (typer.cx.exprs.erased(term), &mut *typer.cx);
    let step = if cx.exprs.is(ty, Former::RecordType(own)) {
        Step::Record { fields: proofs(&fields), ty: ty.id() }
    } else {
        for (position, field) in fields.iter_mut().enumerate() {
            let projection =
                cx.exprs.make(Former::Project(cx.exprs.labels_of(ty)[position]), &[value]);
            *field = field.expand(cx, projection, None);
        }
        let record = cx.step(Step::AnyRecord { value: value.id() });
        Step::OpenRecord { record, fields: proofs(&fields), ty: ty.id() }
    };
    Ok(Typed::total(cx.step(step), value, ty))
}

fn proofs(typings: &[Typed]) -> Vec<StepId> {
    typings.iter().map(|typed| typed.proof).collect()
}
