//! Fills the tables of one module. Entries are numbered in order of first use, so the bytes depend
//! on nothing but the module's own items.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use pml_certificate::{
    Constant, ConstantId, ExprId, Expression, Former, LabelsId, Module, NameId, Parts, SortId,
};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::linear::{Entry, Proof};
use crate::core::{Expr, Exprs, Interner};
use crate::fill::FilledTerms;
use crate::program::{Claim, ModuleId, Program};
use crate::stack::deep;

pub struct Tables<'p> {
    program: &'p Program,
    /// The program's, and the terms that have been filled.
    pub exprs: Exprs<'p>,
    filled: FilledTerms,
    home: ModuleId,
    pub imports: Interner<ModuleId>,
    names: Interner<NameId>,
    rows: Interner<Vec<NameId>>,
    sorts: Interner<(SortId, SortId)>,
    pub constants: Interner<ConstantId>,
    stored_constants: Vec<Constant>,
    expressions: Vec<Expression>,
    table: HashTable<(ExprId, u64)>,
    shared: FxHashMap<Expr, ExprId>,
}

impl<'p> Tables<'p> {
    pub fn new(program: &'p Program, home: ModuleId) -> Self {
        let (imports, names, rows, sorts, constants) = Default::default();
        let (stored_constants, expressions, table, shared) = Default::default();
        Self {
            program,
            exprs: Exprs::above(&program.exprs, u64::MAX),
            filled: FilledTerms::default(),
            home,
            imports,
            names,
            rows,
            sorts,
            constants,
            stored_constants,
            expressions,
            table,
            shared,
        }
    }

    pub fn filled(&mut self, claim: Claim) -> Claim {
        self.filled.claim(self.program, &mut self.exprs, claim)
    }

    /// A module with these tables and nothing else, and the modules that it imports.
    pub fn into_module(self) -> (Module, Vec<ModuleId>) {
        let text = |name: NameId| self.exprs.name(name).to_owned();
        let module = Module {
            names: self.names.into_values().into_iter().map(text).collect(),
            labels: self.rows.into_values(),
            sorts: self.sorts.into_values(),
            constants: self.stored_constants,
            expressions: self.expressions,
            ..Module::default()
        };
        (module, self.imports.into_values())
    }

    pub fn name(&mut self, name: NameId) -> NameId {
        NameId(self.names.number(&name))
    }

    /// The place of an expression of the resolved program, if it has one.
    pub fn known(&self, expr: Expr) -> Option<ExprId> {
        self.shared.get(&expr).copied()
    }

    /// An erased expression of the resolved program.
    pub fn shared(&mut self, expr: Expr) -> ExprId {
        if let Some(id) = self.known(expr) {
            return id;
        }
        let parts = self.exprs.copied_parts(expr);
        let parts = deep(|| parts.iter().map(|&part| self.shared(part)).collect());
        let former = self.exprs.former(expr).expect("the resolved program has no unknowns");
        let id = self.add(former, parts, None);
        self.shared.insert(expr, id);
        id
    }

    /// The place in the table of each entry of a proof.
    pub fn entries(&mut self, proof: &Proof) -> Vec<ExprId> {
        let mut ids: Vec<ExprId> = Vec::with_capacity(proof.entries.len());
        for entry in &proof.entries {
            ids.push(match entry {
                Entry::Shared(expr) => self.shared(*expr),
                Entry::Built(former, parts) => {
                    self.add(*former, parts.iter().map(|it| ids[it.index()]).collect(), Some(proof))
                }
            });
        }
        ids
    }

    fn add(&mut self, former: Former, parts: Parts, proof: Option<&Proof>) -> ExprId {
        let new = Expression { former: self.former(former, proof), parts };
        let hash = FxBuildHasher.hash_one(&new);
        let is_same =
            |&(id, other): &(ExprId, u64)| other == hash && self.expressions[id.index()] == new;
        if let Some(&(id, _)) = self.table.find(hash, is_same) {
            return id;
        }
        let id = ExprId(self.expressions.len() as u32);
        self.expressions.push(new);
        self.table.insert_unique(hash, (id, hash), |&(_, hash)| hash);
        id
    }

    fn former(&mut self, former: Former, proof: Option<&Proof>) -> Former {
        use Former::*;
        match former {
            Bound(index, sort) => Bound(index, self.sort(sort, proof)),
            Free(number, sort) => Free(number, self.sort(sort, proof)),
            Abstraction(sort) => Abstraction(self.sort(sort, proof)),
            Constant(constant) => Constant(self.constant(constant)),
            Variant(name) => Variant(self.name(name)),
            Project(name) => Project(self.name(name)),
            Print(name) => Print(self.name(name)),
            Branch(name) => Branch(self.name(name)),
            Record(row) => Record(self.row(row, proof)),
            Case(row) => Case(self.row(row, proof)),
            CaseElse(row) => CaseElse(self.row(row, proof)),
            RecordType(row) => RecordType(self.row(row, proof)),
            OpenRecordType(row) => OpenRecordType(self.row(row, proof)),
            VariantType(row) => VariantType(self.row(row, proof)),
            _ => former,
        }
    }

    fn sort(&mut self, sort: SortId, proof: Option<&Proof>) -> SortId {
        let own = || proof?.sorts.get(sort.0.checked_sub(SortId::BASE_COUNT)?).copied();
        let Some((from, to)) = own().or_else(|| self.exprs.split_sort(sort)) else {
            return sort;
        };
        let arrow = (self.sort(from, proof), self.sort(to, proof));
        SortId(SortId::BASE_COUNT + self.sorts.number(&arrow))
    }

    fn row(&mut self, row: LabelsId, proof: Option<&Proof>) -> LabelsId {
        let own = proof.and_then(|proof| proof.rows.get(row.0));
        let labels = own.map_or(self.exprs.labels(row), Vec::as_slice);
        let labels: smallvec::SmallVec<[NameId; 8]> =
            labels.iter().map(|it| NameId(self.names.number(it))).collect();
        LabelsId(self.rows.number(labels.as_slice()))
    }

    fn constant(&mut self, id: ConstantId) -> ConstantId {
        let number = self.constants.number(&id);
        if number as usize == self.stored_constants.len() {
            let constant = self.program.constant(id);
            let is_imported = constant.module != self.home;
            let import = is_imported.then(|| self.imports.number(&constant.module));
            self.stored_constants.push(Constant { import, item: constant.position });
        }
        ConstantId(number)
    }
}
