//! The sort of each former, and of its parts.

use pml_certificate::{Former, LabelsId, SortId};

use super::expressions::{Expr, Expressions};
use super::refusal::{Checked, Refusal, ensure, entry};
use super::sorts::Sorts;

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
        let part = |position: usize| entry(parts, position).or(Err(Refusal::IllSorted)).copied();
        let row = |labels: LabelsId, sort: SortId| self.labels(labels).map(|it| (it.len(), sort));
        let no_row = (0, TERM);
        // The first parts have the listed sorts; a row follows, with a part for each label.
        let (first, (length, of_row), result): (&[SortId], _, _) = match former {
            Bound(_, sort) | Free(_, sort) => {
                ensure(self.sorts.is_quantifiable(sort), Refusal::IllSorted)?;
                (&[], no_row, sort)
            }
            Abstraction(sort) => (&[self.sorts.split(sort)?.1], no_row, sort),
            Instance => {
                let is_redex = matches!(self.former(part(0)?)?, Abstraction(_));
                ensure(!is_redex, Refusal::IllSorted)?;
                let head = self.sort(part(0)?)?;
                let (from, to) = self.sorts.split(head)?;
                (&[head, from], no_row, to)
            }
            Constant(_) | Scissors => (&[], no_row, VALUE),
            Function => (&[BODY], no_row, VALUE),
            Recursive => (&[RECURSIVE_BODY], no_row, VALUE),
            Variant(_) => (&[VALUE], no_row, VALUE),
            Record(labels) => (&[], row(labels, VALUE)?, VALUE),
            Apply => (&[TERM, TERM], no_row, TERM),
            Project(_) => (&[VALUE], no_row, TERM),
            Case(labels) | CaseElse(labels) => (&[VALUE], row(labels, BODY)?, TERM),
            Save => (&[SAVE_BODY], no_row, TERM),
            Restore => (&[STACK, TERM], no_row, TERM),
            Print(_) => (&[], no_row, TERM),
            EmptyStack => (&[], no_row, STACK),
            Push => (&[VALUE, STACK], no_row, STACK),
            Frame => (&[TERM, STACK], no_row, STACK),
            Arrow => (&[MODE, TYPE, TYPE], no_row, TYPE),
            RecordType(labels) | OpenRecordType(labels) | VariantType(labels) => {
                (&[], row(labels, TYPE)?, TYPE)
            }
            Forall | Exists => {
                let body = self.sort(part(0)?)?;
                ensure(self.sorts.split(body)?.1 == TYPE, Refusal::IllSorted)?;
                (&[body], no_row, TYPE)
            }
            Member => (&[TERM, TYPE], no_row, TYPE),
            Restrict | Implies => {
                ensure(matches!(self.former(part(1)?)?, Equal | Differ), Refusal::IllSorted)?;
                (&[TYPE, FACT], no_row, TYPE)
            }
            Mu | Nu => (&[ORDINAL, FUNCTOR], no_row, TYPE),
            Infinity => (&[], no_row, ORDINAL),
            Successor => (&[ORDINAL], no_row, ORDINAL),
            Max => (&[ORDINAL, ORDINAL], no_row, ORDINAL),
            ModeParameter | Total | Classical | Partial => (&[], no_row, MODE),
            Typing => (&[TERM, MODE, TYPE], no_row, FACT),
            Accepts => (&[STACK, TYPE], no_row, FACT),
            Subtype => (&[TYPE, TYPE], no_row, FACT),
            Equal | Differ => (&[TERM, TERM], no_row, FACT),
            False => (&[], no_row, FACT),
            Branch(_) => (&[TERM, FACT], no_row, FACT),
        };
        // Only a catch-all arm, which is a term, comes after the row.
        let end = first.len() + length;
        ensure(
            parts.len() == end + usize::from(matches!(former, CaseElse(_))),
            Refusal::IllSorted,
        )?;
        for (position, &part) in parts.iter().enumerate() {
            let later = if position < end { of_row } else { TERM };
            expect(part, first.get(position).copied().unwrap_or(later))?;
        }
        Ok(result)
    }

    /// Refuses an expression that cannot stand where `sort` is expected. A value is also a term.
    pub(crate) fn expect_sort(&self, expr: Expr, sort: SortId) -> Checked<()> {
        let found = self.sort(expr)?;
        ensure(found == sort || (found == VALUE && sort == TERM), Refusal::IllSorted)
    }
}
