//! Reads entries of a module's tables into the kernel's own expressions, when first needed.
//! Nothing that a table says is believed: every expression is built again by `make`.

use hashbrown::HashMap;
use pml_certificate::{Claim, ExprId, Former, LabelsId, Module, NameId, SortId};

use super::Library;
use super::expressions::{Expr, Expressions};
use super::loose::{Forest, Loose};
use super::refusal::{Checked, Refusal, ensure, entry};

/// What has been read of one module.
#[derive(Debug)]
pub(super) struct Tables<'a> {
    position: usize,
    module: &'a Module,
    sorts: Vec<SortId>,
    names: HashMap<NameId, NameId>,
    rows: HashMap<LabelsId, LabelsId>,
    read: Vec<Option<(Expr, Loose)>>,
    pending: Vec<ExprId>,
    forest: Forest,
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
        let (names, rows, pending, forest) = Default::default();
        let read = vec![None; module.expressions.len()];
        Ok(Self { position, module, sorts, names, rows, read, pending, forest })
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
                    Some((part, _)) => parts.push(part),
                    None => self.pending.push(part),
                }
            }
            if parts.len() == stored.parts.len() {
                let former = self.former(stored.former, library, exprs)?;
                let expr = exprs.make(former, &parts)?;
                let loose = self.loose(former, &stored.parts, exprs)?;
                *self.read.get_mut(id.index()).ok_or(Refusal::BadIndex)? = Some((expr, loose));
            }
        }
        entry(&self.read, root.index())?.map(|(expr, _)| expr).ok_or(Refusal::BadIndex)
    }

    /// The loose indices of an entry whose parts have been read.
    fn loose(
        &mut self,
        former: Former,
        parts: &[ExprId],
        exprs: &mut Expressions,
    ) -> Checked<Loose> {
        let (forest, budget) = (&mut self.forest, &mut exprs.budget);
        let mut loose = Loose::default();
        for part in parts {
            let (_, of_part) = entry(&self.read, part.index())?.ok_or(Refusal::BadIndex)?;
            loose = forest.join(loose, of_part, budget)?;
        }
        match former {
            Former::Bound(index, sort) => forest.single(index, sort, budget),
            Former::Abstraction(sort) => forest.bind(loose, exprs.sorts.split(sort)?.0, budget),
            _ => Ok(loose),
        }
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
            CaseElse(labels) => CaseElse(self.row(labels, exprs)?),
            RecordType(labels) => RecordType(self.row(labels, exprs)?),
            OpenRecordType(labels) => OpenRecordType(self.row(labels, exprs)?),
            VariantType(labels) => VariantType(self.row(labels, exprs)?),
            Instance | Function | Recursive | Scissors | Apply | Save | Restore | EmptyStack
            | Push | Frame | Arrow | Forall | Exists | Member | Restrict | Mu | Nu | Infinity
            | Successor | ModeParameter | Total | Classical | Typing | Accepts | Subtype
            | Equal | Differ | False | Partial | Max | Implies => former,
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
