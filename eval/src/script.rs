//! What is run: the terms of a program, in the kernel's formers, with no type and no source.

use pml_certificate::{ConstantId, Former, LabelsId, NameId};
use rustc_hash::FxHashMap;

/// The row of `{}`.
pub(crate) const EMPTY_ROW: LabelsId = LabelsId(0);

/// A term of a [`Script`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(u32);

#[derive(Debug)]
struct Node {
    former: Former,
    first_part: u32,
    part_count: u32,
}

/// Items to run in order. The names and rows in their formers are those that the script hands out.
/// A function that is added once and used many times is compiled once.
#[derive(Debug)]
pub struct Script {
    nodes: Vec<Node>,
    parts: Vec<Term>,
    names: Vec<String>,
    name_ids: FxHashMap<String, NameId>,
    rows: Vec<Vec<NameId>>,
    row_ids: FxHashMap<Vec<NameId>, LabelsId>,
    pub(crate) items: Vec<(ConstantId, Term)>,
}

impl Default for Script {
    fn default() -> Self {
        let (nodes, parts, names, name_ids, items) = Default::default();
        let row_ids = FxHashMap::from_iter([(Vec::new(), EMPTY_ROW)]);
        Self { nodes, parts, names, name_ids, rows: vec![Vec::new()], row_ids, items }
    }
}

impl Script {
    /// The name of a label, or of a text to print.
    pub fn add_name(&mut self, text: &str) -> NameId {
        self.name_ids.get(text).copied().unwrap_or_else(|| {
            let name = NameId(self.names.len() as u32);
            self.names.push(text.to_owned());
            self.name_ids.insert(text.to_owned(), name);
            name
        })
    }

    /// The labels must be in increasing order of their text.
    pub fn add_row<'l>(&mut self, labels: impl IntoIterator<Item = &'l str>) -> LabelsId {
        let labels: Vec<NameId> = labels.into_iter().map(|it| self.add_name(it)).collect();
        debug_assert!(labels.is_sorted_by(|&left, &right| self.name(left) < self.name(right)));
        *self.row_ids.entry(labels).or_insert_with_key(|labels| {
            self.rows.push(labels.clone());
            LabelsId(self.rows.len() as u32 - 1)
        })
    }

    /// The parts must be those that the former takes, as they are in a verified certificate.
    pub fn add_term(&mut self, former: Former, parts: &[Term]) -> Term {
        debug_assert!(parts.iter().all(|part| (part.0 as usize) < self.nodes.len()));
        let (first_part, part_count) = (self.parts.len() as u32, parts.len() as u32);
        self.nodes.push(Node { former, first_part, part_count });
        self.parts.extend_from_slice(parts);
        Term(self.nodes.len() as u32 - 1)
    }

    /// The next item. Its term is closed, and later ones name its value as `constant`.
    pub fn add_item(&mut self, constant: ConstantId, term: Term) {
        self.items.push((constant, term));
    }

    pub(crate) fn former(&self, term: Term) -> Former {
        self.nodes[term.0 as usize].former
    }

    pub(crate) fn is(&self, term: Term, former: Former) -> bool {
        self.former(term) == former
    }

    pub(crate) fn parts(&self, term: Term) -> &[Term] {
        let node = &self.nodes[term.0 as usize];
        &self.parts[node.first_part as usize..][..node.part_count as usize]
    }

    pub(crate) fn part(&self, term: Term, position: usize) -> Term {
        self.parts(term)[position]
    }

    pub(crate) fn name(&self, name: NameId) -> &str {
        &self.names[name.index()]
    }

    pub(crate) fn labels(&self, row: LabelsId) -> &[NameId] {
        &self.rows[row.index()]
    }

    pub(crate) fn position(&self, row: LabelsId, label: NameId) -> Option<usize> {
        match self.labels(row) {
            few if few.len() <= 16 => few.iter().position(|&other| other == label),
            many => many.binary_search_by_key(&self.name(label), |&it| self.name(it)).ok(),
        }
    }
}
