//! Subtyping between records, and between variants.

use pml_certificate::{Former, Step, StepId};

use super::subtyper::{Subtyper, Typed};
use crate::core::{Expr, Mode};
use crate::equivalence::Effort;
use crate::proof::{Display, Mismatch, Search};

impl Subtyper<'_> {
    pub(super) fn fit_variant(&mut self, variant: Typed, goal: Expr) -> Search<Typed> {
        let fact = self.cx.exprs.typing(variant.term, Mode::Total, goal);
        let mut branches: Vec<StepId> = Vec::new();
        for position in 0..self.labels(variant.ty).len() {
            let label = self.labels(variant.ty)[position];
            let (scope, payload) = self.enter_branch(variant, position, fact, Display::Anonymous);
            let result = match self.cx.exprs.former(goal) {
                Some(Former::VariantType(row)) => match self.cx.exprs.position(row, label) {
                    Some(target) => {
                        let payload = self.fit(payload, self.cx.exprs.part(goal, target))?;
                        let step = Step::Variant {
                            payload: payload.proof,
                            ty: goal.id(),
                            position: target as u32,
                        };
                        let literal = self.retyped(variant, step, goal);
                        self.convert(variant.term, Some(scope.opener), literal)
                    }
                    None => {
                        self.open_fully(payload);
                        self.mismatch(Mismatch::Constructor(label), variant, goal)?
                    }
                },
                _ => self.mismatch(Mismatch::Shape, variant, goal)?,
            };
            branches.push(self.close(scope, result.proof));
        }
        Ok(self.retyped(
            variant,
            Step::Cases { typing: variant.proof, branches, goal: fact.id() },
            goal,
        ))
    }

    pub(super) fn fit_record(&mut self, record: Typed, goal: Expr) -> Search<Typed> {
        use Former::{OpenRecordType, Record, RecordType};
        let exprs = &self.cx.exprs;
        let (
            Some(RecordType(own) | OpenRecordType(own)),
            Some(former @ (RecordType(row) | OpenRecordType(row))),
        ) = (exprs.former(record.ty), exprs.former(goal))
        else {
            return self.mismatch(Mismatch::Shape, record, goal);
        };
        let mut sources: Vec<usize> = Vec::new();
        for &label in exprs.labels(row) {
            match exprs.position(own, label) {
                Some(position) => sources.push(position),
                None => return self.mismatch(Mismatch::MissingField(label), record, goal),
            }
        }
        self.open_fully(record);
        let literal = self
            .pool
            .head(&mut self.cx, record.term)
            .filter(|&it| self.cx.exprs.is(it, Record(row)));
        if former == RecordType(row) && literal.is_none() {
            let exprs = &self.cx.exprs;
            let extra =
                exprs.labels(own).iter().find(|&&label| exprs.position(row, label).is_none());
            return self.mismatch(
                extra.map_or(Mismatch::OpenRecord, |&it| Mismatch::ExtraField(it)),
                record,
                goal,
            );
        }
        let fields = self.fit_fields(record, &sources, goal)?;
        let Some(literal) = literal.filter(|_| former == RecordType(row)) else {
            let fields = fields.iter().map(|field| field.proof).collect();
            return Ok(self.retyped(
                record,
                Step::OpenRecord { record: record.proof, fields, ty: goal.id() },
                goal,
            ));
        };
        let equation = self.pool.prove(&mut self.cx, [record.term, literal], Effort::Cheap);
        if let (None, Some(absurd)) = (equation, self.absurd(record.term, goal)) {
            return Ok(absurd);
        }
        let mut proofs: Vec<StepId> = Vec::new();
        for (position, field) in fields.into_iter().enumerate() {
            let chain = self.cx.refl(field.term);
            let reduction = self.cx.step(Step::Reduce { chain, head: equation });
            proofs.push(
                self.carry(field, Some(reduction), self.cx.exprs.part(literal, position)).proof,
            );
        }
        let literal = self.retyped(record, Step::Record { fields: proofs, ty: goal.id() }, goal);
        Ok(self.convert(record.term, equation, literal))
    }

    /// Memberships go first, and a field that fails is tried again once the others have solved
    /// their unknowns.
    fn fit_fields(&mut self, record: Typed, sources: &[usize], goal: Expr) -> Search<Vec<Typed>> {
        let mut fields: Vec<Typed> =
            sources.iter().map(|&source| self.field(record, source)).collect();
        let types = self.cx.exprs.copied_parts(goal);
        let mut order: Vec<usize> = (0..fields.len()).collect();
        order.sort_by_key(|&position| !self.cx.exprs.is(types[position], Former::Member));
        let mut postponed: Vec<usize> = Vec::new();
        for position in order {
            let (field, ty) = (fields[position], types[position]);
            match self.attempt(|this| this.fit(field, ty)) {
                Ok(typed) => fields[position] = typed,
                Err(_)
                    if self.may_retry() && (self.cx.is_open(ty) || self.cx.is_open(field.ty)) =>
                {
                    postponed.push(position);
                }
                Err(failure) => return Err(failure),
            }
        }
        for position in postponed {
            fields[position] = self
                .fit(fields[position], types[position])
                .inspect_err(|_| self.note_failed_retry())?;
        }
        Ok(fields)
    }
}
