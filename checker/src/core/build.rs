//! Shorthands for building and reading common expressions.

use pml_certificate::{Former, LabelsId, NameId, SortId};

use super::{Expr, Exprs, Kind, Note, OriginId, Parts};

/// Whether something of sort `found` may stand where `expected` is: a value is also a term.
pub fn fits(found: SortId, expected: SortId) -> bool {
    found == expected || (found, expected) == (SortId::VALUE, SortId::TERM)
}

impl Exprs<'_> {
    pub fn slot(&mut self, sort: SortId) -> Expr {
        self.annotate(Kind::Slot(sort), OriginId::default(), &[], None)
    }

    pub fn bound(&mut self, index: u32, sort: SortId) -> Expr {
        self.make(Former::Bound(index, sort), &[])
    }

    pub fn abstraction(&mut self, from: SortId, to: SortId, body: Expr) -> Expr {
        let sort = self.arrow_sort(from, to);
        self.make(Former::Abstraction(sort), &[body])
    }

    /// The sort of what a function between sorts takes.
    pub fn domain(&self, function: Expr) -> SortId {
        self.split_sort(self.sort(function)).map_or(SortId::TYPE, |(from, _)| from)
    }

    pub fn infinity(&mut self) -> Expr {
        self.make(Former::Infinity, &[])
    }

    /// The value `{}`.
    pub fn unit(&mut self) -> Expr {
        let none = self.row(&[]);
        self.make(Former::Record(none), &[])
    }

    /// The type `{}`.
    pub fn unit_type(&mut self) -> Expr {
        let none = self.row(&[]);
        self.make(Former::RecordType(none), &[])
    }

    /// `∀x, x` or `∃x, x`.
    pub fn extreme_type(&mut self, quantifier: Former) -> Expr {
        let variable = self.bound(0, SortId::TYPE);
        let family = self.abstraction(SortId::TYPE, SortId::TYPE, variable);
        self.make(quantifier, &[family])
    }

    /// Sorts labelled parts, whose labels must be distinct.
    pub fn sorted_row(&mut self, mut fields: Vec<(NameId, Expr)>) -> (LabelsId, Parts) {
        fields.sort_by_key(|&(label, _)| self.name(label));
        let labels: Vec<NameId> = fields.iter().map(|&(label, _)| label).collect();
        (self.row(&labels), fields.iter().map(|&(_, part)| part).collect())
    }

    /// The labels of a record, a record type or a variant type.
    pub fn labels_of(&self, expr: Expr) -> &[NameId] {
        use Former::{OpenRecordType, Record, RecordType, VariantType};
        match self.former(expr) {
            Some(Record(row) | RecordType(row) | OpenRecordType(row) | VariantType(row)) => {
                self.labels(row)
            }
            _ => &[],
        }
    }

    /// The same expression with other parts, in normal form.
    pub fn with_parts(&mut self, expr: Expr, parts: &[Expr]) -> Expr {
        let node = *self.node(expr);
        match node.kind {
            Kind::Core(Former::Instance) => self.instantiate(parts[0], parts[1]),
            kind @ Kind::Core(Former::Abstraction(_)) if self.sort(parts[0]) == SortId::TYPE => {
                let family = self.annotate(kind, node.origin, parts, node.hint);
                self.inherit_name(family, expr);
                family
            }
            kind => self.annotate(kind, node.origin, parts, node.hint),
        }
    }

    pub fn with_part(&mut self, expr: Expr, position: usize, part: Expr) -> Expr {
        let mut parts = self.copied_parts(expr);
        parts[position] = part;
        self.with_parts(expr, &parts)
    }

    /// `f` and `[a, b]`, for `f⟨a, b⟩`.
    pub fn spine(&self, mut head: Expr) -> (Expr, Parts) {
        let mut arguments = Parts::new();
        while self.is(head, Former::Instance) {
            arguments.insert(0, self.part(head, 1));
            head = self.part(head, 0);
        }
        (head, arguments)
    }

    /// A term without the names and macros that it is spelt through.
    pub fn bare(&self, mut term: Expr) -> Expr {
        while self.kind(term) == Kind::Note(Note::Occurrence) {
            term = self.part(term, 0);
        }
        term
    }

    /// Whether this is a variant or a record.
    pub fn is_data(&self, expr: Expr) -> bool {
        matches!(self.former(expr), Some(Former::Variant(_) | Former::Record(_)))
    }

    pub fn is_function(&self, expr: Expr) -> bool {
        matches!(self.former(expr), Some(Former::Function | Former::Recursive))
    }

    /// Whether this is `fun x {v}` for a variant or a record `v`, as lifting makes them.
    pub fn has_data_body(&self, expr: Expr) -> bool {
        self.is(expr, Former::Function)
            && self.parts(self.part(expr, 0)).first().is_some_and(|&body| self.is_data(body))
    }

    pub fn is_abstraction(&self, expr: Expr) -> bool {
        matches!(self.former(expr), Some(Former::Abstraction(_)))
    }

    /// The row of the arms of a `case`.
    pub fn arms(&self, term: Expr) -> Option<LabelsId> {
        match self.former(term)? {
            Former::Case(row) | Former::CaseElse(row) => Some(row),
            _ => None,
        }
    }

    /// Whether this is `fun x { R F x }`: one of the mutual functions that `R` selects from.
    pub fn is_sibling(&self, function: Expr) -> bool {
        let first = |expr: Expr, former: Former| self.is(expr, former).then(|| self.part(expr, 0));
        let call = first(self.erased(function), Former::Function)
            .and_then(|binder| self.parts(binder).first().copied());
        let selection = call.and_then(|call| first(call, Former::Apply));
        selection.is_some_and(|it| {
            first(it, Former::Apply).is_some_and(|group| self.is(group, Former::Recursive))
                && matches!(self.former(self.part(it, 1)), Some(Former::Variant(_)))
        })
    }

    /// Whether this is `(fun x {u}) t`.
    pub fn is_let(&self, term: Expr) -> bool {
        self.is(term, Former::Apply)
            && self.is(self.part(term, 0), Former::Function)
            && !self.is_sibling(self.part(term, 0))
    }

    /// What a call applies, and its arguments.
    pub fn call(&self, mut head: Expr) -> (Expr, Vec<Expr>) {
        let mut arguments: Vec<Expr> = Vec::new();
        while self.is(head, Former::Apply) && !self.is_let(head) {
            arguments.push(self.part(head, 1));
            head = self.part(head, 0);
        }
        arguments.reverse();
        (head, arguments)
    }

    /// A type without its leading `∀`s, whose variables are then loose.
    pub fn under_quantifiers(&self, mut ty: Expr) -> Expr {
        while self.is(ty, Former::Forall) && self.is_abstraction(self.part(ty, 0)) {
            ty = self.part(self.part(ty, 0), 0);
        }
        ty
    }
}
