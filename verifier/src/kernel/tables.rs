//! Reads entries of a module's tables into the kernel's own expressions, when first needed.
//! Nothing that a table says is believed: every expression is built again by `make`.

use hashbrown::HashMap;
use pml_certificate::{Claim, ExprId, Former, LabelsId, Module, NameId, SortId};

use super::Library;
use super::expressions::{Expr, Expressions};
use super::limits::{Limit, within};
use super::refusal::{Checked, Refusal, ensure, entry};

/// The loose indices of an expression with their sorts, in increasing order.
type Loose = Vec<(u32, SortId)>;

/// What has been read of one module.
#[derive(Debug)]
pub(super) struct Tables<'a> {
    position: usize,
    module: &'a Module,
    sorts: Vec<SortId>,
    names: HashMap<NameId, NameId>,
    rows: HashMap<LabelsId, LabelsId>,
    read: Vec<Option<Expr>>,
    pending: Vec<ExprId>,
    loose: HashMap<Expr, Loose>,
    loose_count: usize,
}

impl<'a> Tables<'a> {
    pub fn new(library: &Library<'a>, position: usize, exprs: &mut Expressions) -> Checked<Self> {
        let module = library.module(position)?;
        exprs.budget.spend(module.sorts.len() + module.expressions.len() / 16)?;
        let mut sorts: Vec<SortId> = (0..SortId::BASE_COUNT).map(SortId).collect();
        for &(from, to) in &module.sorts {
            let (from, to) = (*entry(&sorts, from.index())?, *entry(&sorts, to.index())?);
            sorts.push(exprs.sorts.arrow(from, to)?);
        }
        let (names, rows, pending, loose) = Default::default();
        let read = vec![None; module.expressions.len()];
        Ok(Self { position, module, sorts, names, rows, read, pending, loose, loose_count: 0 })
    }

    /// The entry `root`, after everything that it is made of.
    pub fn expression(
        &mut self,
        root: ExprId,
        library: &Library<'a>,
        exprs: &mut Expressions<'a>,
    ) -> Checked<Expr> {
        let mut parts: Vec<Expr> = Vec::new();
        self.pending.clear();
        self.pending.push(root);
        while let Some(&id) = self.pending.last() {
            if entry(&self.read, id.index())?.is_some() {
                self.pending.pop();
                continue;
            }
            let stored = entry(&self.module.expressions, id.index())?;
            parts.clear();
            for &part in &stored.parts {
                ensure(part < id, Refusal::BadIndex)?;
                match *entry(&self.read, part.index())? {
                    Some(part) => parts.push(part),
                    None => self.pending.push(part),
                }
            }
            if parts.len() == stored.parts.len() {
                let former = self.former(stored.former, library, exprs)?;
                let expr = exprs.make(former, &parts)?;
                self.check_loose(expr, exprs)?;
                *self.read.get_mut(id.index()).ok_or(Refusal::BadIndex)? = Some(expr);
            }
        }
        entry(&self.read, root.index())?.ok_or(Refusal::BadIndex)
    }

    /// Checks that every occurrence of a bound variable has the sort of its binder. `make` cannot
    /// see this, and need not: substitution preserves it.
    fn check_loose(&mut self, expr: Expr, exprs: &mut Expressions) -> Checked<()> {
        let (former, parts) = exprs.view(expr)?;
        let mut loose = Loose::new();
        for &part in parts {
            if exprs.loose(part)? > 0 {
                let indices = self.loose.get(&part).ok_or(Refusal::BadIndex)?;
                self.loose_count += indices.len();
                within(self.loose_count, exprs.budget.limits.expressions, Limit::Expressions)?;
                loose.extend(indices);
            }
        }
        loose.sort_unstable();
        loose.dedup();
        match former {
            Former::Bound(index, sort) => loose.push((index, sort)),
            Former::Abstraction(sort) => {
                let bound = (0, exprs.sorts.split(sort)?.0);
                loose.retain(|&variable| variable != bound);
                for (index, _) in &mut loose {
                    *index = index.checked_sub(1).ok_or(Refusal::IllSorted)?;
                }
            }
            _ => {}
        }
        exprs.budget.spend(loose.len())?;
        if !loose.is_empty() {
            self.loose.insert(expr, loose);
        }
        Ok(())
    }

    /// The same former, with the kernel's indices for the module's.
    fn former(
        &mut self,
        former: Former,
        library: &Library<'a>,
        exprs: &mut Expressions<'a>,
    ) -> Checked<Former> {
        use Former::*;
        let sort = |sort: SortId| entry(&self.sorts, sort.index()).copied();
        Ok(match former {
            Bound(index, of) => Bound(index, sort(of)?),
            Free(number, of) => Free(number, sort(of)?),
            Abstraction(of) => Abstraction(sort(of)?),
            Constant(id) => {
                let stored = *entry(&self.module.constants, id.index())?;
                let constant = library.resolve(self.position, stored)?;
                let is_value = matches!(library.item(constant)?.1.claim, Claim::Value { .. });
                ensure(is_value, Refusal::WrongForm)?;
                Constant(constant)
            }
            Variant(name) => Variant(self.name(name, exprs)?),
            Project(name) => Project(self.name(name, exprs)?),
            Print(name) => Print(self.name(name, exprs)?),
            Branch(name) => Branch(self.name(name, exprs)?),
            Record(labels) => Record(self.row(labels, exprs)?),
            Case(labels) => Case(self.row(labels, exprs)?),
            RecordType(labels) => RecordType(self.row(labels, exprs)?),
            OpenRecordType(labels) => OpenRecordType(self.row(labels, exprs)?),
            VariantType(labels) => VariantType(self.row(labels, exprs)?),
            Instance | Function | Recursive | Scissors | Apply | Save | Restore | EmptyStack
            | Push | Frame | Arrow | Forall | Exists | Member | Restrict | Mu | Nu | Infinity
            | Successor | ModeParameter | Total | Classical | Typing | Accepts | Subtype
            | Equal | Differ | False => former,
        })
    }

    fn name(&mut self, id: NameId, exprs: &mut Expressions<'a>) -> Checked<NameId> {
        if let Some(&name) = self.names.get(&id) {
            return Ok(name);
        }
        let text = entry(&self.module.names, id.index())?;
        exprs.budget.spend(text.len())?;
        Ok(*self.names.entry(id).or_insert(NameId(exprs.names.number(text))))
    }

    /// Sorted labels give each record one form, and each label one place in it.
    fn row(&mut self, id: LabelsId, exprs: &mut Expressions<'a>) -> Checked<LabelsId> {
        if let Some(&row) = self.rows.get(&id) {
            return Ok(row);
        }
        let mut labels: Vec<NameId> = Vec::new();
        let mut previous: Option<&str> = None;
        for &label in entry(&self.module.labels, id.index())? {
            let label = self.name(label, exprs)?;
            let text = exprs.name(label)?;
            exprs.budget.spend(1 + text.len())?;
            ensure(previous < Some(text), Refusal::UnsortedLabels)?;
            previous = Some(text);
            labels.push(label);
        }
        let row = LabelsId(exprs.rows.number(labels.clone()));
        exprs.positions.extend(labels.into_iter().map(|label| (row, label)).zip(0..));
        Ok(*self.rows.entry(id).or_insert(row))
    }
}
