//! The sort of each former, and of its parts.

use std::iter::repeat_n;

use pml_certificate::{Former, LabelsId, SortId};

use super::expressions::{Expr, Expressions};
use super::refusal::{Checked, Refusal, ensure, entry};
use super::sorts::{Sorts, fits};

const VALUE: SortId = SortId::VALUE;
const TERM: SortId = SortId::TERM;
const STACK: SortId = SortId::STACK;
const TYPE: SortId = SortId::TYPE;
const ORDINAL: SortId = SortId::ORDINAL;
const MODE: SortId = SortId::MODE;
const FACT: SortId = SortId::FACT;

// The sorts of binders, in the order in which `binder_sorts` interns them.
const BODY: SortId = SortId(SortId::BASE_COUNT);
const RECURSIVE_BODY: SortId = SortId(SortId::BASE_COUNT + 1);
const SAVE_BODY: SortId = SortId(SortId::BASE_COUNT + 2);
const FUNCTOR: SortId = SortId(SortId::BASE_COUNT + 3);

pub(super) fn binder_sorts() -> Checked<Sorts> {
    let mut sorts = Sorts::default();
    for (from, to) in [(VALUE, TERM), (VALUE, BODY), (STACK, TERM), (TYPE, TYPE)] {
        sorts.arrow(from, to)?;
    }
    Ok(sorts)
}

impl Expressions<'_> {
    /// Works out the sort of a new expression, handing each part to `expect` with the sort that
    /// it must fit.
    pub fn signature(
        &self,
        former: Former,
        parts: &[Expr],
        mut expect: impl FnMut(Expr, SortId) -> Checked<()>,
    ) -> Checked<SortId> {
        use Former::*;
        // The first parts have the listed sorts; a row follows, with a part for each label.
        // Only a catch-all arm comes after that.
        let mut shape = |first: &[SortId], row: Option<(LabelsId, SortId)>, result: SortId| {
            let (length, sort) = match row {
                Some((labels, sort)) => (self.labels(labels)?.len(), sort),
                None => (0, result),
            };
            let last: &[SortId] = if matches!(former, CaseElse(_)) { &[TERM] } else { &[] };
            ensure(parts.len() == first.len() + length + last.len(), Refusal::IllSorted)?;
            let sorts = first.iter().chain(repeat_n(&sort, length)).chain(last);
            parts.iter().zip(sorts).try_for_each(|(&part, &sort)| expect(part, sort))?;
            Ok(result)
        };
        let part = |position: usize| entry(parts, position).or(Err(Refusal::IllSorted)).copied();
        match former {
            Bound(_, sort) | Free(_, sort) => {
                ensure(self.sorts.is_quantifiable(sort), Refusal::IllSorted)?;
                shape(&[], None, sort)
            }
            Abstraction(sort) => shape(&[self.sorts.split(sort)?.1], None, sort),
            Instance => {
                let is_redex = matches!(self.former(part(0)?)?, Abstraction(_));
                ensure(!is_redex, Refusal::IllSorted)?;
                let head = self.sort(part(0)?)?;
                let (from, to) = self.sorts.split(head)?;
                shape(&[head, from], None, to)
            }
            Constant(_) | Scissors => shape(&[], None, VALUE),
            Function => shape(&[BODY], None, VALUE),
            Recursive => shape(&[RECURSIVE_BODY], None, VALUE),
            Variant(_) => shape(&[VALUE], None, VALUE),
            Record(labels) => shape(&[], Some((labels, VALUE)), VALUE),
            Apply => shape(&[TERM, TERM], None, TERM),
            Project(_) => shape(&[VALUE], None, TERM),
            Case(labels) | CaseElse(labels) => shape(&[VALUE], Some((labels, BODY)), TERM),
            Save => shape(&[SAVE_BODY], None, TERM),
            Restore => shape(&[STACK, TERM], None, TERM),
            Print(_) => shape(&[], None, TERM),
            EmptyStack => shape(&[], None, STACK),
            Push => shape(&[VALUE, STACK], None, STACK),
            Frame => shape(&[TERM, STACK], None, STACK),
            Arrow => shape(&[MODE, TYPE, TYPE], None, TYPE),
            RecordType(labels) | OpenRecordType(labels) | VariantType(labels) => {
                shape(&[], Some((labels, TYPE)), TYPE)
            }
            Forall | Exists => {
                let body = self.sort(part(0)?)?;
                ensure(self.sorts.split(body)?.1 == TYPE, Refusal::IllSorted)?;
                shape(&[body], None, TYPE)
            }
            Member => shape(&[TERM, TYPE], None, TYPE),
            Restrict | Implies => {
                ensure(matches!(self.former(part(1)?)?, Equal | Differ), Refusal::IllSorted)?;
                shape(&[TYPE, FACT], None, TYPE)
            }
            Mu | Nu => shape(&[ORDINAL, FUNCTOR], None, TYPE),
            Infinity => shape(&[], None, ORDINAL),
            Successor => shape(&[ORDINAL], None, ORDINAL),
            Max => shape(&[ORDINAL, ORDINAL], None, ORDINAL),
            ModeParameter | Total | Classical | Partial => shape(&[], None, MODE),
            Typing => shape(&[TERM, MODE, TYPE], None, FACT),
            Accepts => shape(&[STACK, TYPE], None, FACT),
            Subtype => shape(&[TYPE, TYPE], None, FACT),
            Equal | Differ => shape(&[TERM, TERM], None, FACT),
            False => shape(&[], None, FACT),
            Branch(_) => shape(&[TERM, FACT], None, FACT),
        }
    }

    /// Refuses an expression that cannot stand where `sort` is expected.
    pub(super) fn expect_sort(&self, expr: Expr, sort: SortId) -> Checked<()> {
        ensure(fits(self.sort(expr)?, sort), Refusal::IllSorted)
    }
}
