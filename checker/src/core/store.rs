//! The store of expressions. The resolved program is its base; each proof adds a layer of its own
//! on top, so that items can be proved in parallel and nothing of one outlives it.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use pml_certificate::{Former, LabelsId, NameId, SortId};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::Interner;
use super::node::{Expr, Flags, Kind, Node, Note, Origin, OriginId};

pub type Parts = SmallVec<[Expr; 6]>;

#[derive(Debug, Default)]
pub struct Exprs<'b> {
    base: Option<&'b Exprs<'b>>,
    pub(super) first: u32,
    pub(super) nodes: Vec<Node>,
    parts: Vec<Expr>,
    table: HashTable<(Expr, u32)>,
    origins: Vec<Origin>,
    pub(super) names: Interner<String>,
    pub rows: Interner<Vec<NameId>>,
    pub sorts: Interner<(SortId, SortId)>,
    pub(super) renamed: FxHashMap<Expr, NameId>,
    pub(super) spare_memos: Vec<FxHashMap<(Expr, u32), Expr>>,
    /// How many more nodes may be built or visited. At 0 substitution stops working, and whatever
    /// was being built must be thrown away.
    pub allowance: u64,
}

impl<'b> Exprs<'b> {
    pub fn above(base: &'b Self, allowance: u64) -> Self {
        debug_assert!(base.base.is_none(), "there are two layers at most");
        Self {
            base: Some(base),
            first: base.nodes.len() as u32,
            nodes: Vec::with_capacity(256),
            parts: Vec::with_capacity(512),
            table: HashTable::with_capacity(256),
            names: base.names.above(),
            rows: base.rows.above(),
            sorts: base.sorts.above(),
            allowance,
            ..Self::default()
        }
    }

    #[inline]
    fn layer(&self, expr: Expr) -> &Self {
        match self.base {
            Some(base) if expr.0 < self.first => base,
            _ => self,
        }
    }

    fn bottom(&self) -> &Self {
        self.base.unwrap_or(self)
    }

    #[inline]
    pub(super) fn node(&self, expr: Expr) -> &Node {
        let layer = self.layer(expr);
        &layer.nodes[(expr.0 - layer.first) as usize]
    }

    pub(super) fn is_above_base(&self) -> bool {
        self.base.is_some()
    }

    pub fn is_in_base(&self, expr: Expr) -> bool {
        expr.0 < self.first
    }

    #[inline]
    pub fn kind(&self, expr: Expr) -> Kind {
        self.node(expr).kind
    }

    #[inline]
    pub fn former(&self, expr: Expr) -> Option<Former> {
        match self.kind(expr) {
            Kind::Core(former) => Some(former),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn is(&self, expr: Expr, former: Former) -> bool {
        self.kind(expr) == Kind::Core(former)
    }

    #[inline]
    pub fn parts(&self, expr: Expr) -> &[Expr] {
        let (layer, node) = (self.layer(expr), self.node(expr));
        &layer.parts[node.first_part as usize..][..node.part_count as usize]
    }

    #[inline]
    pub fn part(&self, expr: Expr, position: usize) -> Expr {
        self.parts(expr)[position]
    }

    /// The parts, for use while the store changes.
    #[inline]
    pub fn copied_parts(&self, expr: Expr) -> Parts {
        // Most have one or two, and copying a fixed number spares a call of `memcpy`.
        match *self.parts(expr) {
            [only] => Parts::from_buf_and_len([only; 6], 1),
            [first, last] => Parts::from_buf_and_len([first, last, last, last, last, last], 2),
            ref parts => Parts::from_slice(parts),
        }
    }

    /// The first parts of an expression that is known to have them.
    pub fn first_parts<const N: usize>(&self, expr: Expr) -> [Expr; N] {
        let parts = self.parts(expr);
        std::array::from_fn(|position| parts[position])
    }

    pub fn sort(&self, expr: Expr) -> SortId {
        self.node(expr).sort
    }

    pub fn is_value(&self, expr: Expr) -> bool {
        self.sort(expr) == SortId::VALUE
    }

    pub fn has(&self, expr: Expr, any: Flags) -> bool {
        self.node(expr).flags.has(any)
    }

    pub fn loose(&self, expr: Expr) -> u32 {
        self.node(expr).loose
    }

    pub fn newest(&self, expr: Expr) -> u32 {
        self.node(expr).newest
    }

    pub fn level(&self, expr: Expr) -> u32 {
        self.node(expr).level
    }

    pub fn erased(&self, expr: Expr) -> Expr {
        self.node(expr).erased
    }

    pub fn origin(&self, expr: Expr) -> Option<Origin> {
        let (position, below) =
            (self.node(expr).origin.0.checked_sub(1)? as usize, self.base_origins());
        Some(below.get(position).copied().unwrap_or_else(|| self.origins[position - below.len()]))
    }

    fn base_origins(&self) -> &[Origin] {
        self.base.map_or(&[], |base| &base.origins)
    }

    pub fn add_origin(&mut self, origin: Origin) -> OriginId {
        self.origins.push(origin);
        OriginId((self.base_origins().len() + self.origins.len()) as u32)
    }

    /// A layer adds names only for its binders: every label is in the base.
    pub fn add_name(&mut self, text: &str) -> NameId {
        let known = self.base.and_then(|base| base.names.find(text));
        NameId(known.unwrap_or_else(|| self.names.number(text)))
    }

    pub fn find_name(&self, text: &str) -> Option<NameId> {
        self.bottom().names.find(text).map(NameId)
    }

    pub fn name(&self, name: NameId) -> &str {
        self.bottom()
            .names
            .get(name.0)
            .or_else(|| self.names.get(name.0))
            .map_or("", String::as_str)
    }

    /// The labels must be in increasing order of their text.
    pub fn row(&mut self, labels: &[NameId]) -> LabelsId {
        debug_assert!(labels.is_sorted_by_key(|&label| self.name(label)));
        let known = self.base.and_then(|base| base.rows.find(labels));
        LabelsId(known.unwrap_or_else(|| self.rows.number(labels)))
    }

    pub fn labels(&self, row: LabelsId) -> &[NameId] {
        self.rows.get(row.0).or_else(|| self.bottom().rows.get(row.0)).map_or(&[], Vec::as_slice)
    }

    pub fn position(&self, row: LabelsId, label: NameId) -> Option<usize> {
        match self.labels(row) {
            few if few.len() <= 16 => few.iter().position(|&other| other == label),
            many => many.binary_search_by_key(&self.name(label), |&it| self.name(it)).ok(),
        }
    }

    pub fn arrow_sort(&mut self, from: SortId, to: SortId) -> SortId {
        let known = self.base.and_then(|base| base.sorts.find(&(from, to)));
        SortId(SortId::BASE_COUNT + known.unwrap_or_else(|| self.sorts.number(&(from, to))))
    }

    pub fn split_sort(&self, sort: SortId) -> Option<(SortId, SortId)> {
        let number = sort.0.checked_sub(SortId::BASE_COUNT)?;
        self.sorts.get(number).or_else(|| self.bottom().sorts.get(number)).copied()
    }

    pub fn make(&mut self, former: Former, parts: &[Expr]) -> Expr {
        self.annotate(Kind::Core(former), OriginId::default(), parts, None)
    }

    /// A constant, a variable or an unknown: a leaf whose properties come from outside.
    pub fn leaf(&mut self, kind: Kind, sort: SortId, flags: Flags, level: u32) -> Expr {
        let expr = self.annotate(kind, OriginId::default(), &[], None);
        let node = &mut self.nodes[(expr.0 - self.first) as usize];
        (node.sort, node.flags, node.level) = (sort, node.flags.with(flags), level);
        expr
    }

    pub fn annotate(
        &mut self,
        kind: Kind,
        origin: OriginId,
        parts: &[Expr],
        hint: Option<NameId>,
    ) -> Expr {
        let newest = parts.iter().map(|part| part.0).max();
        let owner = match self.base {
            Some(base) if newest.is_none_or(|newest| newest < self.first) => base,
            _ => &*self,
        };
        let key = Key { kind, origin, parts };
        let found = owner
            .find(key, newest)
            .or_else(|| if std::ptr::eq(owner, self) { None } else { self.find_in_table(key) });
        if let Some(known) = found {
            return known;
        }
        debug_assert!(
            kind != Kind::Core(Former::Instance) || !self.is_abstraction(parts[0]),
            "an expression is β-normal"
        );
        let erased = self.erasure(kind, origin, parts, hint);
        debug_assert!(erased.is_none_or(|it| self.erased(it) == it));
        let expr = Expr(self.first + self.nodes.len() as u32);
        let node = self.new_node(kind, origin, parts, erased.unwrap_or(expr), hint);
        self.nodes.push(Node { sort: erased.map_or(node.sort, |it| self.sort(it)), ..node });
        parts.iter().for_each(|&part| self.parts.push(part));
        let own_newest =
            newest.and_then(|newest| self.nodes.get_mut(newest.checked_sub(self.first)? as usize));
        match own_newest.and_then(|node| node.parents.iter_mut().find(|it| **it == NO_PARENT)) {
            Some(place) => *place = expr,
            None => {
                _ = self
                    .table
                    .insert_unique(spread(key.hash()), (expr, key.hash()), |it| spread(it.1))
            }
        }
        self.allowance = self.allowance.saturating_sub(1 + parts.len() as u64 / 4);
        expr
    }

    /// An expression is filed under its newest part while that has room, which is far more likely to
    /// be in the processor's cache than a place in the table.
    #[inline]
    fn find(&self, key: Key<'_>, newest: Option<u32>) -> Option<Expr> {
        for &parent in newest.iter().flat_map(|&newest| &self.node(Expr(newest)).parents) {
            if parent == NO_PARENT || self.has_key(parent, key) {
                return Some(parent).filter(|&it| it != NO_PARENT);
            }
        }
        self.find_in_table(key)
    }

    fn find_in_table(&self, key: Key<'_>) -> Option<Expr> {
        let hash = key.hash();
        self.table.find(spread(hash), |it| it.1 == hash && self.has_key(it.0, key)).map(|it| it.0)
    }

    #[inline]
    fn has_key(&self, expr: Expr, key: Key<'_>) -> bool {
        let node = self.node(expr);
        node.kind == key.kind && node.origin == key.origin && self.parts(expr) == key.parts
    }

    /// None for an expression that is its own erasure.
    fn erasure(
        &mut self,
        kind: Kind,
        origin: OriginId,
        parts: &[Expr],
        hint: Option<NameId>,
    ) -> Option<Expr> {
        Some(match kind {
            Kind::Note(Note::Hole) => self.make(Former::Scissors, &[]),
            Kind::Note(Note::Introduce) => {
                let slot = self.slot(self.domain(parts[0]));
                self.instantiate(self.erased(parts[0]), slot)
            }
            Kind::Note(_) => self.erased(parts[0]),
            _ if origin.0 == 0 && parts.iter().all(|&part| self.erased(part) == part) => {
                return None;
            }
            _ => {
                let parts: Parts = parts.iter().map(|&part| self.erased(part)).collect();
                self.annotate(kind, OriginId::default(), &parts, hint)
            }
        })
    }

    fn new_node(
        &self,
        kind: Kind,
        origin: OriginId,
        parts: &[Expr],
        erased: Expr,
        hint: Option<NameId>,
    ) -> Node {
        let (sort, mut flags) = self.sort_and_flags(kind, parts);
        let (mut loose, mut newest, mut level) = (0, 0, 0);
        for &part in parts {
            let part = self.node(part);
            flags = flags.with(match part.sort {
                SortId::TYPE => part.flags.without(Flags::EFFECT.with(Flags::PRINT)),
                _ => part.flags,
            });
            (loose, newest) = (loose.max(part.loose), newest.max(part.newest));
            level = level.max(part.level);
        }
        match kind {
            Kind::Core(Former::Bound(index, _)) => loose = index + 1,
            Kind::Core(Former::Abstraction(_)) => loose = loose.saturating_sub(1),
            Kind::Core(Former::Free(number, _)) => newest = number,
            _ => {}
        }
        let (first_part, part_count) = (self.parts.len() as u32, parts.len() as u32);
        Node {
            kind,
            origin,
            first_part,
            part_count,
            sort,
            flags,
            loose,
            newest,
            level,
            erased,
            hint,
            parents: [NO_PARENT; 3],
        }
    }

    fn sort_and_flags(&self, kind: Kind, parts: &[Expr]) -> (SortId, Flags) {
        use Former::*;
        let none = Flags::default();
        let former = match kind {
            Kind::Core(former) => former,
            Kind::Unknown(_) => return (SortId::TYPE, Flags::UNKNOWN),
            Kind::Slot(sort) => return (sort, Flags::SLOT),
            Kind::Signature(_, sort) => return (sort, Flags::SIGNATURE),
            Kind::Note(Note::Hole) => return (SortId::TERM, Flags::HOLE),
            Kind::Note(_) => return (SortId::TERM, none),
        };
        match former {
            Bound(_, sort) | Abstraction(sort) => (sort, none),
            Free(_, sort) => (sort, Flags::VARIABLE),
            Instance => {
                (self.split_sort(self.sort(parts[0])).map_or(SortId::TYPE, |it| it.1), none)
            }
            Constant(_) | Function | Recursive | Variant(_) | Record(_) | Scissors => {
                (SortId::VALUE, none)
            }
            Apply | Project(_) | Case(_) | CaseElse(_) => (SortId::TERM, none),
            Save | Restore => (SortId::TERM, Flags::EFFECT),
            Print(_) => (SortId::TERM, Flags::PRINT),
            EmptyStack | Push | Frame => (SortId::STACK, none),
            Member => (SortId::TYPE, Flags::MEMBERSHIP),
            Mu | Nu => (SortId::TYPE, Flags::FIXPOINT),
            Arrow | RecordType(_) | OpenRecordType(_) | VariantType(_) | Forall | Exists
            | Restrict | Implies => (SortId::TYPE, none),
            Infinity | Successor | Max => (SortId::ORDINAL, none),
            ModeParameter => (SortId::MODE, Flags::MODE_PARAMETER),
            Total => (SortId::MODE, none),
            Classical | Partial => (SortId::MODE, Flags::IMPURE_ARROW),
            Typing | Accepts | Subtype | Equal | Differ | False | Branch(_) => (SortId::FACT, none),
        }
    }
}

/// How much the base held at some moment.
#[derive(Clone, Copy, Debug)]
pub struct Extent([usize; 6]);

impl Exprs<'_> {
    pub fn extent(&self) -> Extent {
        let Self { nodes, parts, origins, names, rows, sorts, .. } = self;
        Extent([nodes.len(), parts.len(), origins.len(), names.len(), rows.len(), sorts.len()])
    }

    /// Makes the base what it was then.
    pub fn truncate(&mut self, Extent([nodes, parts, origins, names, rows, sorts]): Extent) {
        for expr in (nodes as u32..self.nodes.len() as u32).map(Expr) {
            let Node { kind, origin, .. } = *self.node(expr);
            let key = Key { kind, origin, parts: self.parts(expr) };
            let (hash, newest) = (key.hash(), key.parts.iter().map(|part| part.0 as usize).max());
            match newest.and_then(|it| self.nodes[it].parents.iter_mut().find(|it| **it == expr)) {
                Some(place) => *place = NO_PARENT,
                None => {
                    _ = self.table.find_entry(spread(hash), |it| it.0 == expr).map(|it| it.remove())
                }
            }
        }
        self.nodes.truncate(nodes);
        self.parts.truncate(parts);
        self.origins.truncate(origins);
        self.names.truncate(names);
        self.rows.truncate(rows);
        self.sorts.truncate(sorts);
    }
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// What makes two expressions the same.
#[derive(Clone, Copy, Hash)]
struct Key<'k> {
    kind: Kind,
    origin: OriginId,
    parts: &'k [Expr],
}

impl Key<'_> {
    fn hash(self) -> u32 {
        (FxBuildHasher.hash_one(self) >> 16) as u32
    }
}

/// The first expression has no parts.
const NO_PARENT: Expr = Expr(0);
