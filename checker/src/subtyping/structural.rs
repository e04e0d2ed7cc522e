//! Subtyping between records, and between variants.

use pml_certificate::{Former, Step, StepId};

use super::fit::fit;
use super::subtyper::Subtyper;
use crate::core::{Expr, Flags, Mode};
use crate::facts::{Effort, Opened, Prover, Recall};
use crate::proof::{Backtrack, Display, Mismatch, Parts, Search, Typed, in_some_order};

pub fn fit_variant(sub: &mut Subtyper<impl Recall>, variant: Typed, goal: Expr) -> Search<Typed> {
    let exprs = &mut sub.cx().exprs;
    let branches = Branches { variant, goal, fact: exprs.typing(variant.term, Mode::Total, goal) };
    let (positions, fact) = (0..exprs.labels_of(variant.ty).len(), branches.fact);
    let branches = match [variant.ty, goal].iter().any(|&ty| exprs.has(ty, Flags::UNKNOWN)) {
        true => in_some_order(sub, &branches, positions.collect()),
        false => positions.map(|position| branches.search(sub, position)).collect(),
    }?;
    Ok(variant.by(sub.cx(), Step::Cases { typing: variant.proof, branches, goal: fact.id() }, goal))
}

struct Branches {
    variant: Typed,
    goal: Expr,
    fact: Expr,
}

impl Branches {
    /// Where the goal has the constructor of a branch.
    fn target(&self, sub: &mut Subtyper<impl Recall>, position: usize) -> Result<usize, Mismatch> {
        let exprs = &sub.cx().exprs;
        let label = exprs.labels_of(self.variant.ty)[position];
        match exprs.former(self.goal) {
            Some(Former::VariantType(row)) => {
                exprs.position(row, label).ok_or(Mismatch::Constructor(label))
            }
            _ => Err(Mismatch::Shape),
        }
    }
}

impl<R: Recall> Parts<Subtyper<'_, '_, R>> for Branches {
    type Found = StepId;

    fn is_open(&self, sub: &mut Subtyper<R>, position: usize) -> bool {
        self.target(sub, position).is_ok_and(|target| {
            let (cx, places) = (sub.cx(), [(self.variant.ty, position), (self.goal, target)]);
            places.iter().any(|&(ty, at)| cx.is_open(cx.exprs.part(ty, at)))
        })
    }

    fn search(&self, sub: &mut Subtyper<R>, position: usize) -> Search<StepId> {
        let (&Self { variant, goal, fact }, target) = (self, self.target(sub, position));
        let Prover { cx, facts, .. } = &mut sub.prover;
        let (scope, payload) = Opened::branch(cx, facts, variant, position, Display::Anonymous);
        let typed = match target {
            Ok(target) => {
                let wanted = cx.exprs.part(goal, target);
                let payload = fit(sub, payload, wanted)?.proof;
                let step = Step::Variant { payload, ty: goal.id(), position: target as u32 };
                variant.by(sub.cx(), step, goal).convert(sub.cx(), variant.term, Some(scope.opener))
            }
            Err(mismatch) => {
                sub.prover.opener().open_fully(payload);
                sub.mismatch(mismatch, variant, goal)?
            }
        };
        let Prover { cx, facts, .. } = &mut sub.prover;
        scope.leave(cx, facts);
        Ok(scope.end_branch(cx, fact, typed.proof))
    }
}

pub fn fit_record(sub: &mut Subtyper<impl Recall>, record: Typed, goal: Expr) -> Search<Typed> {
    use Former::{OpenRecordType, Record, RecordType};
    let exprs = &sub.cx().exprs;
    let (Some(RecordType(own) | OpenRecordType(own)), Some(RecordType(row) | OpenRecordType(row))) =
        (exprs.former(record.ty), exprs.former(goal))
    else {
        return sub.mismatch(Mismatch::Shape, record, goal);
    };
    let source = |&label| exprs.position(own, label).ok_or(Mismatch::MissingField(label));
    let sources = match exprs.labels(row).iter().map(source).collect::<Result<Vec<usize>, _>>() {
        Ok(sources) => sources,
        Err(mismatch) => return sub.mismatch(mismatch, record, goal),
    };
    let is_exact = exprs.is(goal, RecordType(row));
    let mut opener = sub.prover.opener();
    if is_exact {
        opener.open_record(record)
    } else {
        opener.open_fully(record)
    };
    let Prover { cx, facts, .. } = &mut sub.prover;
    let literal =
        facts.head(cx, record.term).filter(|&it| is_exact && cx.exprs.is(it, Record(row)));
    if is_exact && literal.is_none() {
        let extra = cx.exprs.labels(own).iter().find(|&&it| cx.exprs.position(row, it).is_none());
        let mismatch = extra.map_or(Mismatch::OpenRecord, |&it| Mismatch::ExtraField(it));
        return sub.mismatch(mismatch, record, goal);
    }
    let fields = Fields { own: sources.iter().map(|&it| record.field(cx, it)).collect(), goal };
    // A membership says what an unknown is, so it goes first.
    let mut order: Vec<usize> = (0..sources.len()).collect();
    order.sort_by_key(|&position| !cx.exprs.is(cx.exprs.part(goal, position), Former::Member));
    let fields = in_some_order(sub, &fields, order)?;
    let Prover { cx, facts, .. } = &mut sub.prover;
    let Some(literal) = literal else {
        let fields = fields.iter().map(|field| field.proof).collect();
        return Ok(record.by(
            cx,
            Step::OpenRecord { record: record.proof, fields, ty: goal.id() },
            goal,
        ));
    };
    let equation = facts.equate(cx, [record.term, literal], Effort::Cheap);
    if let (None, Some(absurd)) = (equation, facts.absurd(cx, record.term, goal)) {
        return Ok(absurd);
    }
    let of_literal = |(position, field): (usize, Typed)| {
        let chain = cx.refl(field.term);
        let reduction = cx.step(Step::Reduce { chain, head: equation });
        field.carry(cx, cx.exprs.part(literal, position), Some(reduction)).proof
    };
    let fields = fields.into_iter().enumerate().map(of_literal).collect();
    let typed = record.by(cx, Step::Record { fields, ty: goal.id() }, goal);
    Ok(typed.convert(cx, record.term, equation))
}

struct Fields {
    own: Vec<Typed>,
    goal: Expr,
}

impl<R: Recall> Parts<Subtyper<'_, '_, R>> for Fields {
    type Found = Typed;

    fn is_open(&self, sub: &mut Subtyper<R>, position: usize) -> bool {
        let cx = sub.cx();
        cx.is_open(cx.exprs.part(self.goal, position)) || cx.is_open(self.own[position].ty)
    }

    fn search(&self, sub: &mut Subtyper<R>, position: usize) -> Search<Typed> {
        let wanted = sub.cx().exprs.part(self.goal, position);
        fit(sub, self.own[position], wanted)
    }
}
