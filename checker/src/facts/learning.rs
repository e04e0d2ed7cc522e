//! What binding a variable teaches: its equations, its shape, and those of its fields.

use pml_certificate::{Former, SortId, Step};

use super::narrowing::sole_payload;
use super::opening::Opener;
use super::store::Shown;
use crate::core::{Expr, Exprs, Flags, Parts};
use crate::proof::{Context, Display, Elimination, Taken, Typed};
use crate::stack::deep;

/// The least fixed points that are opened, one inside the other, when a variable is bound.
const OPENED_FIXPOINTS: u32 = 2;
/// The records inside records that are opened then. A type may have exponentially many.
const OPENED_RECORDS: u32 = 64;
/// A record with more fields than this waits until some goal needs them.
const WIDE: usize = 64;

struct Lesson<'o, 'a, 'p> {
    opener: &'o mut Opener<'a, 'p>,
    records_left: u32,
}

pub(super) fn learn(opener: &mut Opener<'_, '_>, typed: Typed) {
    opener.facts.note_typing(typed);
    Lesson { opener, records_left: OPENED_RECORDS }.value(typed, OPENED_FIXPOINTS);
}

pub(super) fn learn_record(opener: &mut Opener<'_, '_>, record: Typed) {
    opener.facts.note_typing(record);
    Lesson { opener, records_left: OPENED_RECORDS - 1 }.record(record, OPENED_FIXPOINTS);
}

impl Lesson<'_, '_, '_> {
    fn value(&mut self, typed: Typed, fixpoints: u32) {
        let core = self.opener.core(typed);
        let Opener { cx, facts } = self.opener;
        let width = cx.exprs.labels_of(core.ty).len();
        match cx.exprs.former(core.ty) {
            _ if facts.contradiction().is_some() => {}
            Some(Former::VariantType(_)) if width == 0 => self.emptiness(core),
            Some(Former::VariantType(_)) if width == 1 && self.records_left > 0 => {
                self.records_left -= 1;
                let payload = sole_payload(cx, facts, core);
                facts.note_typing(payload);
                deep(|| self.value(payload, fixpoints));
            }
            Some(Former::Forall) if core.ty == cx.exprs.extreme_type(Former::Forall) => {
                let no_labels = cx.exprs.row(&[]);
                let empty = cx.exprs.make(Former::VariantType(no_labels), &[]);
                let instance = core.by(cx, Elimination::Witness(empty).step(core.proof), empty);
                self.emptiness(instance);
            }
            // A variant teaches nothing until it is split, but its size has something below it.
            Some(Former::Mu) if is_recursive_variant(&cx.exprs, core.ty) => {
                let is_sized = !cx.exprs.is(cx.exprs.part(core.ty, 0), Former::Infinity);
                is_sized.then(|| core.size_of_parts(cx));
            }
            Some(Former::Mu) if fixpoints > 0 => {
                let (unfolded, _) = core.unfold_least(cx);
                self.value(unfolded, fixpoints - 1);
            }
            Some(Former::RecordType(_) | Former::OpenRecordType(_)) if self.records_left > 0 => {
                self.records_left -= 1;
                match width > WIDE && !cx.exprs.has(core.ty, Flags::MEMBERSHIP) {
                    true => facts.put_aside(core),
                    false => self.record(core, fixpoints),
                }
            }
            _ => {}
        }
    }

    fn record(&mut self, record: Typed, fixpoints: u32) {
        let (record, _) = self.opener.name_value_once(record);
        let Opener { cx, facts } = self.opener;
        let (literal, width) = (fields(cx, record), cx.exprs.labels_of(record.ty).len());
        if let Some(literal) = literal {
            facts.assume_equal(cx, [record.term, literal.term], literal.proof, Shown::No);
        }
        for position in 0..width {
            let field = record.field(self.opener.cx, position);
            if literal.is_none() {
                self.opener.name_value(field);
            }
            self.opener.facts.note_typing(field);
            deep(|| self.value(field, fixpoints));
        }
    }

    fn emptiness(&mut self, empty: Typed) {
        let Opener { cx, facts } = self.opener;
        let goal = cx.exprs.make(Former::False, &[]).id();
        facts.note_emptiness(cx.step(Step::Cases {
            typing: empty.proof,
            branches: Vec::new(),
            goal,
        }));
    }
}

/// For a value of an exact record type, the record of its fields and the proof that it equals that.
fn fields(cx: &mut Context<'_>, record: Typed) -> Option<Typed> {
    let Some(Former::RecordType(row)) = cx.exprs.former(record.ty) else { return None };
    Some(cx.once(record.proof, Taken::Inside, |cx| {
        let proof = cx.step(Step::Fields { typing: record.proof });
        // A record that has no name of its own reads best as its fields.
        let is_anonymous =
            cx.as_variable(record.term).is_some_and(|it| matches!(it.display, Display::Anonymous));
        let mut fields = Parts::new();
        for position in 0..cx.exprs.labels(row).len() {
            let label = cx.exprs.labels(row)[position];
            let projection = cx.exprs.make(Former::Project(label), &[record.term]);
            let display = if is_anonymous { Display::Anonymous } else { Display::Like(projection) };
            fields.push(cx.variable(proof, SortId::VALUE, display));
        }
        let literal = cx.exprs.make(Former::Record(row), &fields);
        if is_anonymous {
            cx.variable_mut(record.term).display = Display::Like(literal);
        }
        Typed { proof, term: literal, ..record }
    }))
}

fn is_recursive_variant(exprs: &Exprs<'_>, fixpoint: Expr) -> bool {
    exprs.parts(exprs.part(fixpoint, 1)).first().is_some_and(|&body| {
        matches!(exprs.former(body), Some(Former::VariantType(_))) && exprs.parts(body).len() > 1
    })
}
