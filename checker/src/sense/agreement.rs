//! Whether two shapes can be those of one value, or of two values of one declared type.

use pml_certificate::NameId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::reading::Reader;
use super::shapes::{Form, Shape, Shapes};
use super::{Clash, Outline};
use crate::program::Heading;

/// How far into constructors and fields to look.
const MAX_DEPTH: u32 = 6;

type Row = [(NameId, Shape)];

fn labels(row: &Row) -> Vec<NameId> {
    row.iter().map(|&(label, _)| label).collect()
}

fn outline(form: &Form) -> Option<Outline> {
    match form {
        Form::Function(..) => Some(Outline::Function),
        Form::Variant { cases, place, .. } => Some(Outline::Variant(labels(cases), *place)),
        Form::Record { fields, .. } => Some(Outline::Record(labels(fields))),
        _ => None,
    }
}

impl Reader<'_> {
    pub fn clash(&mut self, left: Shape, right: Shape) -> Option<Clash> {
        self.clash_within(left, right, 0, &mut FxHashSet::default())
    }

    fn clash_within(
        &mut self,
        left: Shape,
        right: Shape,
        depth: u32,
        compared: &mut FxHashSet<[Shape; 2]>,
    ) -> Option<Clash> {
        let ((left, first), (right, second)) = (self.shapes.head(left), self.shapes.head(right));
        let (agrees, parts) = match (&first, &second) {
            _ if left == right || depth > MAX_DEPTH => return None,
            _ if !compared.insert([left, right]) => return None,
            (_, Form::Unsettled) | (Form::Unsettled, _) => {
                let is_second = matches!(second, Form::Unsettled);
                let (unsettled, other) = if is_second { (right, left) } else { (left, right) };
                self.shapes.set(unsettled, Form::Same(other));
                return None;
            }
            (&Form::Function(a, b), &Form::Function(c, d)) => (true, vec![(a, c), (b, d)]),
            (Form::Variant { cases: a, .. }, Form::Variant { cases: b, .. }) => {
                let parts = self.common(a, b);
                (!parts.is_empty() || self.share_a_type(a, b), parts)
            }
            (
                Form::Record { fields: a, is_open: a_is_open, .. },
                Form::Record { fields: b, is_open: b_is_open, .. },
            ) => {
                let parts = self.common(a, b);
                let covers = |other: &Row, is_open: bool| is_open || parts.len() == other.len();
                (covers(b, *a_is_open) && covers(a, *b_is_open), parts)
            }
            _ => (false, Vec::new()),
        };
        if agrees {
            return parts
                .into_iter()
                .find_map(|(a, b)| self.clash_within(a, b, depth + 1, compared));
        }
        // With no type in sight, as in `A ≠ B`, a statement is about the terms themselves.
        let is_typed = self.is_typed(&first) || self.is_typed(&second);
        let outlines = [outline(&first)?, outline(&second)?];
        is_typed.then_some(Clash { outlines, is_inside: depth > 0 })
    }

    /// The parts that two rows have under one label.
    fn common(&mut self, left: &Row, right: &Row) -> Vec<(Shape, Shape)> {
        let right: FxHashMap<NameId, Shape> = right.iter().copied().collect();
        left.iter().filter_map(|(label, part)| Some((*part, *right.get(label)?))).collect()
    }

    fn is_typed(&self, form: &Form) -> bool {
        match form {
            Form::Variant { is_declared: true, .. } | Form::Record { is_declared: true, .. } => {
                true
            }
            Form::Variant { cases, .. } => cases
                .iter()
                .any(|&(name, _)| self.is_boolean(name) || self.types_with(name).next().is_some()),
            Form::Function(from, _) => *from != Shapes::ANYTHING,
            _ => false,
        }
    }

    fn is_boolean(&self, name: NameId) -> bool {
        matches!(self.program.exprs.name(name), "true" | "false")
    }

    fn types_with(&self, constructor: NameId) -> impl Iterator<Item = usize> + use<'_> {
        self.program.definitions_under(self.module, self.item, Heading::Constructor(constructor))
    }

    /// Whether a declared type has a constructor of each row, as `list` has of `[Cons …]` and `[Nil]`.
    fn share_a_type(&self, left: &Row, right: &Row) -> bool {
        let (Some(&(first, _)), Some(&(second, _))) = (left.first(), right.first()) else {
            return true;
        };
        let types: Vec<usize> = self.types_with(second).collect();
        self.is_boolean(first) && self.is_boolean(second)
            || self
                .types_with(first)
                .any(|it| types.binary_search_by(|other| it.cmp(other)).is_ok())
    }
}
