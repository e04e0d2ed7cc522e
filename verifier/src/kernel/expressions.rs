//! Hash-consed expressions. `make` is the only way to get one, and it checks sorts.

use std::hash::BuildHasher;
use std::num::NonZeroU32;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use pml_certificate::{Former, LabelsId, NameId, SortId};

use super::limits::{Budget, Limit, Limits, within};
use super::refusal::{Checked, Refusal, ensure, entry};
use super::signature::binder_sorts;
use super::sorts::{Interner, Sorts};
use super::substitution::Scratch;

/// How many expressions are filed under one part.
const MAX_PARENTS: usize = 4;

/// A well-sorted expression. Two are equal exactly when their indices are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expr(NonZeroU32);

impl Expr {
    /// Parts have smaller indices than the whole.
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// What an expression mentions. Each field is one more than the highest number, or 0 for none.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mentions {
    /// De Bruijn indices that the expression does not bind.
    pub loose: u32,
    /// Variables of the proof. The mode parameter counts as variable 0.
    pub variables: u32,
    /// Constants, which are numbered through the whole certificate.
    pub constants: u32,
}

#[derive(Debug)]
struct Node {
    former: Former,
    first_part: u32,
    part_count: u32,
    sort: SortId,
    depth: u32,
    mentions: Mentions,
    /// The last expression to be filed under this one.
    parent: Option<Expr>,
    /// The one that was filed before this one, under the same part.
    sibling: Option<Expr>,
}

/// Every expression that the kernel has read or built.
#[derive(Debug, Default)]
pub struct Expressions<'a> {
    nodes: Vec<Node>,
    parts: Vec<Expr>,
    table: HashTable<(Expr, u32)>,
    hasher: DefaultHashBuilder,
    pub(super) sorts: Sorts,
    names: Interner<&'a str>,
    pub(super) rows: Interner<Vec<NameId>>,
    positions: HashMap<(LabelsId, NameId), usize>,
    pub(super) budget: Budget,
    pub(super) scratch: Scratch,
}

impl<'a> Expressions<'a> {
    pub(crate) fn new(limits: Limits) -> Checked<Self> {
        Ok(Self { sorts: binder_sorts()?, budget: Budget { limits, spent: 0 }, ..Self::default() })
    }

    /// The expression with this former and these parts, if it has a sort.
    ///
    /// An expression is filed under its newest part while that has room, and in the table otherwise.
    /// The newest part is nearly always in the processor's cache, and a place in the table seldom.
    pub fn make(&mut self, former: Former, parts: &[Expr]) -> Checked<Expr> {
        self.budget.spend(1 + parts.len())?;
        let is_same =
            |known: Expr| self.view(known).is_ok_and(|it| it.1 == parts && it.0 == former);
        if let Some(&newest) = parts.iter().max() {
            let latest = self.node(newest)?.parent;
            let mut next = latest;
            for _ in 0..MAX_PARENTS {
                let Some(parent) = next else {
                    let expr = self.add(former, parts, latest)?;
                    self.nodes.get_mut(newest.index()).ok_or(Refusal::BadIndex)?.parent =
                        Some(expr);
                    return Ok(expr);
                };
                if is_same(parent) {
                    return Ok(parent);
                }
                next = self.node(parent)?.sibling;
            }
        }
        let hash = self.hasher.hash_one((former, parts)) as u32;
        if let Some(&(known, _)) = self.table.find(spread(hash), |it| it.1 == hash && is_same(it.0))
        {
            return Ok(known);
        }
        let expr = self.add(former, parts, None)?;
        self.table.insert_unique(spread(hash), (expr, hash), |&(_, hash)| spread(hash));
        Ok(expr)
    }

    fn add(&mut self, former: Former, parts: &[Expr], sibling: Option<Expr>) -> Checked<Expr> {
        let limits = self.budget.limits;
        within(self.nodes.len() + self.parts.len(), limits.expressions, Limit::Expressions)?;
        let sort = self.signature(former, parts, |part, sort| self.expect_sort(part, sort))?;
        let mut mentions = Mentions::default();
        let mut depth = 0;
        for &part in parts {
            let part = self.node(part)?;
            mentions.loose = mentions.loose.max(part.mentions.loose);
            mentions.variables = mentions.variables.max(part.mentions.variables);
            mentions.constants = mentions.constants.max(part.mentions.constants);
            depth = depth.max(part.depth);
        }
        let after = |number: u32| number.checked_add(1).ok_or(Refusal::BadIndex);
        match former {
            Former::Bound(index, _) => mentions.loose = after(index)?,
            Former::Abstraction(_) => mentions.loose = mentions.loose.saturating_sub(1),
            Former::Free(number, _) => {
                ensure(number != 0, Refusal::BadIndex)?;
                mentions.variables = after(number)?;
            }
            Former::ModeParameter => mentions.variables = 1,
            Former::Constant(constant) => mentions.constants = after(constant.0)?,
            _ => {}
        }
        let depth = within(depth as usize + 1, limits.nesting, Limit::Nesting)?;
        let (first_part, part_count) = (self.parts.len() as u32, parts.len() as u32);
        let parent = None;
        self.nodes.push(Node {
            former,
            first_part,
            part_count,
            sort,
            depth,
            mentions,
            parent,
            sibling,
        });
        parts.iter().for_each(|&part| self.parts.push(part));
        NonZeroU32::new(self.nodes.len() as u32).map(Expr).ok_or(Refusal::BadIndex)
    }

    fn node(&self, expr: Expr) -> Checked<&Node> {
        entry(&self.nodes, expr.index())
    }

    /// The former and the parts.
    pub fn view(&self, expr: Expr) -> Checked<(Former, &[Expr])> {
        let node = self.node(expr)?;
        let first = node.first_part as usize;
        let parts = self.parts.get(first..first + node.part_count as usize);
        Ok((node.former, parts.ok_or(Refusal::BadIndex)?))
    }

    /// The former.
    pub fn former(&self, expr: Expr) -> Checked<Former> {
        Ok(self.node(expr)?.former)
    }

    /// One part.
    pub fn part(&self, expr: Expr, position: usize) -> Checked<Expr> {
        entry(self.view(expr)?.1, position).copied()
    }

    /// The parts of an expression that must have the given former.
    pub fn parts_of<const N: usize>(&self, expr: Expr, former: Former) -> Checked<[Expr; N]> {
        let (found, parts) = self.view(expr)?;
        ensure(found == former, Refusal::WrongForm)?;
        parts.try_into().or(Err(Refusal::WrongForm))
    }

    /// The most precise sort.
    pub fn sort(&self, expr: Expr) -> Checked<SortId> {
        Ok(self.node(expr)?.sort)
    }

    /// The domain and codomain of an arrow sort.
    pub fn split_sort(&self, sort: SortId) -> Checked<(SortId, SortId)> {
        self.sorts.split(sort)
    }

    pub(super) fn mentions(&self, expr: Expr) -> Checked<Mentions> {
        Ok(self.node(expr)?.mentions)
    }

    /// One more than the highest de Bruijn index that the expression does not bind, or 0.
    pub fn loose(&self, expr: Expr) -> Checked<u32> {
        Ok(self.mentions(expr)?.loose)
    }

    /// The sort of the functions between two sorts.
    pub(crate) fn arrow_sort(&mut self, from: SortId, to: SortId) -> Checked<SortId> {
        self.sorts.arrow(from, to)
    }

    pub(crate) fn add_name(&mut self, text: &'a str) -> Checked<NameId> {
        self.budget.spend(text.len())?;
        Ok(NameId(self.names.number(text)))
    }

    /// Sorted labels give each record one form, and each label one place in it.
    pub(crate) fn add_row(&mut self, labels: Vec<NameId>) -> Checked<LabelsId> {
        let mut previous: Option<&str> = None;
        for &label in &labels {
            let text = self.name(label)?;
            self.budget.spend(1 + text.len())?;
            ensure(previous.replace(text) < Some(text), Refusal::UnsortedLabels)?;
        }
        let row = LabelsId(self.rows.number(labels.clone()));
        self.positions.extend(labels.into_iter().map(|label| (row, label)).zip(0..));
        Ok(row)
    }

    /// The text of a label or a string.
    pub fn name(&self, name: NameId) -> Checked<&'a str> {
        self.names.get(name.0).copied()
    }

    /// The labels of a row, in increasing order of their text.
    pub fn labels(&self, labels: LabelsId) -> Checked<&[NameId]> {
        Ok(self.rows.get(labels.0)?)
    }

    /// Where a label stands in a row, if it does.
    pub fn position(&self, labels: LabelsId, label: NameId) -> Option<usize> {
        self.positions.get(&(labels, label)).copied()
    }
}

/// The table keeps half of each hash, and wants entropy at both ends of a whole one.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
