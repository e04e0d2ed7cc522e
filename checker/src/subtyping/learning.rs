//! What binding a variable teaches: its equations, its shape, and those of its fields.

use pml_certificate::{Former, SortId, Step};

use super::opening::Elimination;
use super::subtyper::{Subtyper, Taken, Typed};
use crate::core::{Expr, Mode, Parts};
use crate::proof::Display;
use crate::stack::deep;

/// The least fixed points that are opened, one inside the other, when a variable is bound.
const OPENED_FIXPOINTS: u32 = 2;
/// The records inside records that are opened then. A type may have exponentially many.
const OPENED_RECORDS: u32 = 64;

impl Subtyper<'_> {
    /// Learns that a value of an exact record type is a record.
    pub fn learn_fields(&mut self, record: Typed) {
        let Some(Former::RecordType(row)) = self.cx.exprs.former(record.ty) else { return };
        let literal = self.once((record.proof, Taken::Inside), |this| {
            let proof = this.cx.step(Step::Fields { typing: record.proof });
            // A record that has no name of its own reads best as its fields.
            let is_anonymous = this
                .cx
                .as_variable(record.term)
                .is_some_and(|it| matches!(it.display, Display::Anonymous));
            let mut fields = Parts::new();
            for position in 0..this.labels(record.ty).len() {
                let label = this.labels(record.ty)[position];
                let projection = this.cx.exprs.make(Former::Project(label), &[record.term]);
                let display =
                    if is_anonymous { Display::Anonymous } else { Display::Like(projection) };
                fields.push(this.cx.variable(proof, SortId::VALUE, display));
            }
            let literal = this.cx.exprs.make(Former::Record(row), &fields);
            if is_anonymous {
                this.cx.variable_mut(record.term).display = Display::Like(literal);
            }
            Typed { proof, term: literal, ..record }
        });
        self.learn(Former::Equal, [record.term, literal.term], literal.proof, false);
    }

    /// Learns all that a newly bound value's type says, down through its records.
    pub fn open_fully(&mut self, typed: Typed) {
        let mut records_left = OPENED_RECORDS;
        self.note_typing(typed);
        self.open_within(typed, OPENED_FIXPOINTS, &mut records_left);
    }

    fn open_within(&mut self, typed: Typed, fixpoints: u32, records_left: &mut u32) {
        let core = self.core(typed);
        match self.cx.exprs.former(core.ty) {
            _ if self.pool.contradiction().is_some() => {}
            Some(Former::VariantType(_)) if self.labels(core.ty).is_empty() => {
                self.note_empty(core)
            }
            Some(Former::VariantType(_))
                if self.labels(core.ty).len() == 1 && *records_left > 0 =>
            {
                *records_left -= 1;
                let payload = self.sole_payload(core);
                self.note_typing(payload);
                deep(|| self.open_within(payload, fixpoints, records_left));
            }
            Some(Former::Forall) if core.ty == self.cx.exprs.extreme_type(Former::Forall) => {
                let no_labels = self.cx.exprs.row(&[]);
                let empty = self.cx.exprs.make(Former::VariantType(no_labels), &[]);
                let instance =
                    self.retyped(core, Elimination::Witness(empty).step(core.proof), empty);
                self.note_empty(instance);
            }
            // A variant teaches nothing until it is split, but its size has something below it.
            Some(Former::Mu) if self.is_recursive_variant(core.ty) => {
                let is_sized = !self.cx.exprs.is(self.cx.exprs.part(core.ty, 0), Former::Infinity);
                is_sized.then(|| self.size_of_parts(core));
            }
            Some(Former::Mu) if fixpoints > 0 => {
                let (unfolded, _) = self.unfold_least(core);
                self.open_within(unfolded, fixpoints - 1, records_left);
            }
            Some(Former::RecordType(_) | Former::OpenRecordType(_)) if *records_left > 0 => {
                *records_left -= 1;
                let (record, _) = self.name_value_once(core);
                self.learn_fields(record);
                for position in 0..self.labels(record.ty).len() {
                    let field = self.field(record, position);
                    if !matches!(self.cx.exprs.former(record.ty), Some(Former::RecordType(_))) {
                        self.name_value(field);
                    }
                    self.note_typing(field);
                    deep(|| self.open_within(field, fixpoints, records_left));
                }
            }
            _ => {}
        }
    }

    /// Learns `t ≡ C[x]` from `t ⊨ [C of A]`, and gives `x ⊨ A`. A branch would keep `x` to itself,
    /// so it is passed out as the witness of `t ⊨ ∃x, [C of A] | t ≡ C[x]`.
    fn sole_payload(&mut self, variant: Typed) -> Typed {
        let label = self.labels(variant.ty)[0];
        let shape = self.once((variant.proof, Taken::Inside), |this| {
            let (cx, typing) = (&mut this.cx, variant.proof);
            let bound = cx.exprs.bound(0, SortId::VALUE);
            let sides = [variant.term, cx.exprs.make(Former::Variant(label), &[bound])];
            let parts = [variant.ty, cx.exprs.make(Former::Equal, &sides)];
            let body = cx.exprs.make(Former::Restrict, &parts);
            let family = cx.exprs.abstraction(SortId::VALUE, SortId::TYPE, body);
            let ty = cx.exprs.make(Former::Exists, &[family]);
            let goal = cx.exprs.typing(variant.term, Mode::Total, ty).id();
            let scope = this.enter(Step::Branch { typing, position: 0, goal });
            let witness = this.cx.variable(scope.opener, SortId::VALUE, Display::Anonymous).id();
            let inner = this.cx.step(Step::RestrictIntro { typing, condition: scope.opener });
            let inner = this.cx.step(Step::ExistsIntro { typing: inner, ty: ty.id(), witness });
            let branches = vec![this.close(scope, inner)];
            let level = this.cx.level_of(typing);
            this.cx.graph.isolate(branches[0], level);
            let cases = this.cx.step(Step::Cases { typing, branches, goal });
            let proof = this.cx.step(Step::ExistsElim { typing: cases });
            Typed {
                proof,
                term: this.cx.variable(proof, SortId::VALUE, Display::Anonymous),
                ..variant
            }
        });
        let equation = self.cx.step(Step::RestrictCondition { typing: shape.proof });
        let value = self.cx.exprs.make(Former::Variant(label), &[shape.term]);
        self.learn(Former::Equal, [variant.term, value], equation, false);
        self.once((shape.proof, Taken::Field(0)), |this| {
            let proof = this.cx.step(Step::Payload { typing: variant.proof, equation });
            this.realized(proof, shape.term, this.cx.exprs.part(variant.ty, 0))
        })
    }

    fn is_recursive_variant(&self, fixpoint: Expr) -> bool {
        let exprs = &self.cx.exprs;
        exprs.parts(exprs.part(fixpoint, 1)).first().is_some_and(|&body| {
            matches!(exprs.former(body), Some(Former::VariantType(_)))
                && exprs.parts(body).len() > 1
        })
    }

    fn note_empty(&mut self, empty: Typed) {
        let goal = self.cx.exprs.make(Former::False, &[]).id();
        let proof = self.cx.step(Step::Cases { typing: empty.proof, branches: Vec::new(), goal });
        self.pool.note_emptiness(proof);
    }
}
