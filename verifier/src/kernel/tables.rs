//! Reads entries of a module's tables into the kernel's own expressions, when first needed.
//! Nothing that a table says is believed: every expression is built again by `make`.

use hashbrown::HashMap;
use pml_certificate::{ExprId, Expression, Former, Index, LabelsId, Module, NameId, SortId};

use super::Library;
use super::expressions::{Expr, Expressions};
use super::loose::{Forest, Loose};
use super::refusal::{Checked, Refusal, ensure, entry};

/// Entries are given room by the page, as a kernel may need few of a large module's.
const PAGE: usize = 256;

/// What has been read of one module.
#[derive(Debug)]
pub(super) struct Tables<'a> {
    library: &'a Library<'a>,
    position: usize,
    module: &'a Module,
    sorts: Vec<SortId>,
    names: HashMap<NameId, NameId>,
    rows: HashMap<LabelsId, LabelsId>,
    pages: Vec<Vec<Option<(Expr, Loose)>>>,
    pending: Vec<ExprId>,
    parts: Vec<Expr>,
    forest: Forest,
}

impl<'a> Tables<'a> {
    pub fn new(library: &'a Library, position: usize, exprs: &mut Expressions) -> Checked<Self> {
        let module = library.module(position)?;
        exprs.budget.spend(module.sorts.len() + module.expressions.len() / 16)?;
        let mut sorts: Vec<SortId> = (0..SortId::BASE_COUNT).map(SortId).collect();
        for &(from, to) in &module.sorts {
            let (from, to) = (*entry(&sorts, from.index())?, *entry(&sorts, to.index())?);
            sorts.push(exprs.sorts.arrow(from, to)?);
        }
        let (names, rows, pending, parts, forest) = Default::default();
        let pages = vec![Vec::new(); module.expressions.len().div_ceil(PAGE)];
        Ok(Self { library, position, module, sorts, names, rows, pages, pending, parts, forest })
    }

    fn read(&self, id: ExprId) -> Option<(Expr, Loose)> {
        *self.pages.get(id.index() / PAGE)?.get(id.index() % PAGE)?
    }

    /// The entry `root`, after everything that it is made of.
    pub fn expression(&mut self, root: ExprId, exprs: &mut Expressions<'a>) -> Checked<Expr> {
        self.pending.clear();
        self.pending.push(root);
        while let Some(&id) = self.pending.last() {
            if self.read(id).is_some() {
                self.pending.pop();
                continue;
            }
            let stored = entry(&self.module.expressions, id.index())?;
            self.parts.clear();
            for &part in &stored.parts {
                ensure(part < id, Refusal::BadIndex)?;
                match self.read(part) {
                    Some((part, _)) => self.parts.push(part),
                    None => self.pending.push(part),
                }
            }
            if self.parts.len() == stored.parts.len() {
                let built = self.build(stored, exprs)?;
                let page = self.pages.get_mut(id.index() / PAGE).ok_or(Refusal::BadIndex)?;
                page.resize(PAGE, None);
                *page.get_mut(id.index() % PAGE).ok_or(Refusal::BadIndex)? = Some(built);
            }
        }
        self.read(root).map(|(expr, _)| expr).ok_or(Refusal::BadIndex)
    }

    /// An entry whose parts have been read, with the kernel's indices for the module's.
    fn build(&mut self, from: &Expression, exprs: &mut Expressions<'a>) -> Checked<(Expr, Loose)> {
        let mut former = from.former;
        match former.index() {
            Some(Index::Sort(sort)) => *sort = *entry(&self.sorts, sort.index())?,
            Some(Index::Constant(id)) => *id = self.library.resolve(self.position, *id)?,
            Some(Index::Name(name)) => *name = self.name(*name, exprs)?,
            Some(Index::Labels(labels)) => *labels = self.row(*labels, exprs)?,
            None => {}
        }
        let (expr, budget) = (exprs.make(former, &self.parts)?, &mut exprs.budget);
        let mut loose = Loose::default();
        for &part in &from.parts {
            loose = self.forest.join(loose, self.read(part).ok_or(Refusal::BadIndex)?.1, budget)?;
        }
        let loose = match former {
            Former::Bound(index, sort) => self.forest.single(index, sort, budget)?,
            Former::Abstraction(of) => self.forest.bind(loose, exprs.sorts.split(of)?.0, budget)?,
            _ => loose,
        };
        Ok((expr, loose))
    }

    fn name(&mut self, id: NameId, exprs: &mut Expressions<'a>) -> Checked<NameId> {
        if let Some(&name) = self.names.get(&id) {
            return Ok(name);
        }
        let name = exprs.add_name(entry(&self.module.names, id.index())?)?;
        Ok(*self.names.entry(id).or_insert(name))
    }

    fn row(&mut self, id: LabelsId, exprs: &mut Expressions<'a>) -> Checked<LabelsId> {
        if let Some(&row) = self.rows.get(&id) {
            return Ok(row);
        }
        let labels = entry(&self.module.labels, id.index())?.iter().map(|&it| self.name(it, exprs));
        let labels = labels.collect::<Checked<Vec<NameId>>>()?;
        let row = exprs.add_row(labels)?;
        Ok(*self.rows.entry(id).or_insert(row))
    }
}
