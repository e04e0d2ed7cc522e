//! Puts the statements and proofs of a module together. The statements come first in every table,
//! so that a stored module can be compared with its source without any search.

use std::collections::BTreeSet;

use pml_certificate::{self as certificate, Hash, Module, Notes, Reference};
use rustc_hash::FxHashSet;

use super::linear::Proof;
use super::tables::Tables;
use crate::core::Expr;
use crate::program::{Claim, Item, ModuleId, Program};
use crate::syntax::Span;

/// A certificate module that lacks only the hashes of its imports.
#[derive(Debug)]
pub struct Assembly {
    module: Module,
    imports: Vec<ModuleId>,
}

impl Assembly {
    /// The module, given the hash of each earlier one.
    pub fn link(self, hash: impl Fn(ModuleId) -> Hash) -> Module {
        Module { imports: self.imports.into_iter().map(hash).collect(), ..self.module }
    }

    /// Whether `stored` states just what this assembly does, whatever its proofs are.
    pub fn is_stated_by(&self, stored: &Module, hash: impl Fn(ModuleId) -> Hash) -> bool {
        let own = &self.module;
        let imports: Vec<Hash> = self.imports.iter().map(|&import| hash(import)).collect();
        let is_same = |(own, stored): (&certificate::Item, &certificate::Item)| {
            (&own.name, own.claim, own.position) == (&stored.name, stored.claim, stored.position)
        };
        (&own.name, own.source, &own.notes) == (&stored.name, stored.source, &stored.notes)
            && stored.imports.starts_with(&imports)
            && stored.names.starts_with(&own.names)
            && stored.labels.starts_with(&own.labels)
            && stored.sorts.starts_with(&own.sorts)
            && stored.constants.starts_with(&own.constants)
            && stored.expressions.starts_with(&own.expressions)
            && stored.items.len() == own.items.len()
            && own.items.iter().zip(&stored.items).all(is_same)
    }
}

impl Program {
    /// The statements of a module, then as many of `proofs` as there are: one for each certified
    /// item, in order. The module must have resolved with no error.
    pub fn assemble(&self, id: ModuleId, proofs: Vec<Proof>) -> Assembly {
        let source = &self.modules[id.0];
        let mut tables = Tables::new(self, id);
        for (_, included) in &source.includes {
            tables.imports.number(included);
        }
        let certified = source.items.iter().filter(|item| item.is_certified());
        let mut annotated: Vec<Expr> = Vec::new();
        let state = |item: &Item| {
            self.fill(item, &());
            self.statement(id, item, &mut tables, &mut annotated)
        };
        let mut items: Vec<certificate::Item> = certified.map(state).collect();
        let notes = self.notes(id, annotated, &mut tables);
        for (item, proof) in items.iter_mut().zip(proofs) {
            self.attach(id, proof, item, &mut tables);
        }
        let (module, imports) = tables.into_module();
        let (name, source) = (source.name.clone(), self.source_hash(id));
        Assembly { module: Module { name, source, items, notes, ..module }, imports }
    }

    /// An item with no proof yet. Its annotated expressions are added to `annotated`.
    pub(super) fn statement(
        &self,
        id: ModuleId,
        item: &Item,
        tables: &mut Tables<'_>,
        annotated: &mut Vec<Expr>,
    ) -> certificate::Item {
        certificate::Item {
            name: item.name.clone(),
            claim: self.claim(item.claim, tables, annotated),
            proof: Vec::new(),
            position: self.source(id).position(item.span.start),
            positions: Vec::new(),
        }
    }

    pub(super) fn attach(
        &self,
        id: ModuleId,
        proof: Proof,
        item: &mut certificate::Item,
        tables: &mut Tables<'_>,
    ) {
        let ids = tables.entries(&proof);
        let spans = proof.spans.iter();
        item.positions =
            spans.map(|&(step, it)| (step, self.source(id).position(it.start))).collect();
        item.proof = proof.steps;
        for step in &mut item.proof {
            step.visit(|reference| {
                if let Reference::Expr(id) = reference {
                    *id = ids[id.index()];
                }
            });
        }
    }

    fn claim(
        &self,
        claim: Claim,
        tables: &mut Tables<'_>,
        annotated: &mut Vec<Expr>,
    ) -> certificate::Claim {
        let claim = tables.filled(claim);
        let mut add = |expr: Expr| {
            annotated.push(expr);
            tables.shared(tables.exprs.erased(expr))
        };
        match claim {
            Claim::Value { constant, ty, term } => {
                let purity = self.constant(constant).purity;
                certificate::Claim::Value { ty: add(ty), term: add(term), purity }
            }
            Claim::Inclusion { left, right } | Claim::NoInclusion { left, right } => {
                certificate::Claim::Inclusion { left: add(left), right: add(right) }
            }
        }
    }

    fn notes(&self, id: ModuleId, mut annotated: Vec<Expr>, tables: &mut Tables<'_>) -> Notes {
        let mut used: BTreeSet<usize> = BTreeSet::new();
        let mut in_order: Vec<usize> = Vec::new();
        let mut pending: Vec<(usize, bool)> =
            self.modules[id.0].abbreviations.iter().rev().map(|&it| (it, false)).collect();
        while let Some((index, is_ready)) = pending.pop() {
            if is_ready {
                in_order.push(index);
            } else if used.insert(index) {
                pending.push((index, true));
                pending.extend(self.definitions[index].uses.iter().map(|&it| (it, false)));
            }
        }
        let operators = self.modules[id.0].operators.iter().map(|it| it.0.clone()).collect();
        let mut notes = Notes { edition: self.edition(id), operators, ..Notes::default() };
        for definition in in_order.iter().map(|&index| &self.definitions[index]) {
            let expr = tables.shared(self.exprs.erased(definition.expr));
            notes.abbreviations.push((expr, tables.name(definition.name)));
            annotated.push(definition.expr);
        }
        let (mut seen, mut named) = (FxHashSet::default(), FxHashSet::default());
        // The names in a found term are guesses, which other modules can sway.
        let places: FxHashSet<Span> =
            self.items(id).iter().flat_map(Item::places).map(|it| it.span).collect();
        annotated.reverse();
        while let Some(expr) = annotated.pop() {
            let erased = tables.exprs.erased(expr);
            if erased == expr || !seen.insert(expr) {
                continue;
            }
            annotated.extend(tables.exprs.parts(expr).iter().rev());
            let origin = tables.exprs.origin(expr).filter(|it| !places.contains(&it.span));
            if let Some(name) = origin.and_then(|origin| origin.name)
                && let Some(binder) = tables.known(erased).filter(|&it| named.insert(it))
            {
                notes.binders.push((binder, tables.name(name)));
            }
        }
        self.note_written_names(id, &in_order, tables, &mut notes);
        notes
    }

    /// Two types with one body are one expression. So that each is called what the user called it,
    /// the names in each statement and then in each definition are listed, up to an empty name.
    fn note_written_names(
        &self,
        id: ModuleId,
        definitions: &[usize],
        tables: &mut Tables<'_>,
        notes: &mut Notes,
    ) {
        let Some(end) = self.exprs.find_name("").filter(|_| !definitions.is_empty()) else {
            return;
        };
        let items = self.items(id).iter().filter(|item| item.is_certified());
        let statements = items.map(|item| (item.claim.sides()[0], &item.written));
        let bodies =
            definitions.iter().map(|&it| &self.definitions[it]).map(|it| (it.expr, &it.uses));
        for (expr, written) in statements.chain(bodies) {
            let mut body = self.exprs.erased(expr);
            while self.exprs.is_abstraction(body) {
                body = self.exprs.part(body, 0);
            }
            let (body, names) =
                (tables.shared(body), written.iter().map(|&it| self.definitions[it].name));
            notes.binders.extend(names.chain([end]).map(|name| (body, tables.name(name))));
        }
    }
}
