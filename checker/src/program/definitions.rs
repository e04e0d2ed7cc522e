//! The `def` and `type` items of a program. They are filed by what they stand for, so that finding
//! one costs nothing for the thousands that are beside the point.

use std::ops::Deref;

use pml_certificate::{Former, NameId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::module::ModuleId;
use crate::core::{Expr, Exprs};

/// A `def` or a `type`. A recursive type `t` is two: `t^`, whose first parameter is its size, and `t`.
#[derive(Debug)]
pub struct Definition {
    pub name: NameId,
    pub module: ModuleId,
    pub expr: Expr,
    /// The definitions that its body names.
    pub uses: Vec<usize>,
}

/// What a definition can be looked up by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Heading {
    Name(NameId),
    /// It has no parameter, and this is its erasure.
    Exactly(Expr),
    /// It has parameters, and this former is under those and its fixed points.
    Family(Former),
    /// What is there is a variant type with this constructor.
    Constructor(NameId),
}

impl Heading {
    /// Where to find all the definitions of which an erased expression may be an instance.
    pub fn of_instance(expr: Expr, exprs: &Exprs<'_>) -> impl Iterator<Item = Self> + use<> {
        inner_former(expr, exprs).map(Self::Family).into_iter().chain([Self::Exactly(expr)])
    }
}

/// It reads as a slice, in the order of the program.
#[derive(Debug, Default)]
pub struct Definitions {
    all: Vec<Definition>,
    filed: FxHashMap<Heading, SmallVec<[u32; 4]>>,
}

impl Deref for Definitions {
    type Target = [Definition];

    fn deref(&self) -> &[Definition] {
        &self.all
    }
}

impl Definitions {
    /// Gives its position.
    pub fn push(&mut self, definition: Definition, exprs: &Exprs<'_>) -> usize {
        debug_assert_eq!(exprs.loose(definition.expr), 0);
        let position = self.all.len();
        for heading in headings(&definition, exprs) {
            self.filed.entry(heading).or_default().push(position as u32);
        }
        self.all.push(definition);
        position
    }

    /// The store must still hold the expressions of those that go.
    pub fn truncate(&mut self, length: usize, exprs: &Exprs<'_>) {
        for definition in self.all.drain(length..) {
            for heading in headings(&definition, exprs) {
                match self.filed.get_mut(&heading) {
                    Some(positions) if positions.len() > 1 => _ = positions.pop(),
                    _ => _ = self.filed.remove(&heading),
                }
            }
        }
    }

    /// The constructors of the one at a position, if it is a variant type.
    pub fn constructors<'e>(&self, position: usize, exprs: &'e Exprs<'e>) -> &'e [NameId] {
        constructors(inner_former(exprs.erased(self.all[position].expr), exprs), exprs)
    }

    /// The positions under a heading that come before `end`, the latest first.
    pub fn latest(&self, heading: Heading, end: usize) -> impl Iterator<Item = usize> + use<'_> {
        let positions = self.filed.get(&heading).map_or(&[][..], SmallVec::as_slice);
        let count = positions.partition_point(|&it| (it as usize) < end);
        positions[..count].iter().rev().map(|&it| it as usize)
    }
}

fn headings<'e>(
    definition: &Definition,
    exprs: &'e Exprs<'e>,
) -> impl Iterator<Item = Heading> + use<'e> {
    let expr = exprs.erased(definition.expr);
    let inner = inner_former(expr, exprs);
    let meaning = match exprs.is_abstraction(expr) {
        true => inner.map(Heading::Family),
        false => Some(Heading::Exactly(expr)),
    };
    let constructors = constructors(inner, exprs).iter().copied().map(Heading::Constructor);
    constructors.chain(meaning).chain([Heading::Name(definition.name)])
}

fn constructors<'e>(inner: Option<Former>, exprs: &'e Exprs<'e>) -> &'e [NameId] {
    match inner {
        Some(Former::VariantType(row)) => exprs.labels(row),
        _ => &[],
    }
}

fn inner_former(mut expr: Expr, exprs: &Exprs<'_>) -> Option<Former> {
    while let Some(Former::Abstraction(_) | Former::Mu | Former::Nu) = exprs.former(expr) {
        expr = *exprs.parts(expr).last()?;
    }
    exprs.former(expr)
}
