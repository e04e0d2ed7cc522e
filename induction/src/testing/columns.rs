//! The values of open terms at fixed test points, at which each variable has its own values.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Evaluator;
use super::samples::Random;
use crate::terms::Arguments;
use crate::world::World;
use crate::{Head, Literal, Term};

/// A value for each point, where it is known.
pub type Column = Rc<[Option<Term>]>;

/// A set of points, a bit for each.
pub type Points = u128;

pub struct Columns {
    points: u32,
    largest: u32,
    known: FxHashMap<Term, Column>,
}

impl Columns {
    /// Variables get values of sizes up to `largest`.
    pub fn new(points: u32, largest: u32) -> Self {
        Self { points: points.min(Points::BITS), largest, known: FxHashMap::default() }
    }

    pub fn column(
        &mut self,
        world: &mut World<'_>,
        evaluator: &mut Evaluator,
        term: Term,
    ) -> Column {
        if let Some(known) = self.known.get(&term) {
            return known.clone();
        }
        let (head, arguments) = world.terms.parts(term);
        let columns: Vec<Column> =
            arguments.iter().map(|&it| self.column(world, evaluator, it)).collect();
        let value = |point: u32| {
            if let Head::Variable(number, ty) = head {
                let size = (point % (self.largest + 1) + 1).min(self.largest);
                let mut random = Random::new([number, ty.0, point]);
                return evaluator.sampler.value(world, ty, size, &mut random);
            }
            let values: Option<Arguments> = columns.iter().map(|it| it[point as usize]).collect();
            evaluator.apply(world, head, &values?)
        };
        let column: Column = (0..self.points).map(value).collect();
        self.known.insert(term, column.clone());
        column
    }

    /// The points at which a literal is known to hold.
    pub fn holds(
        &mut self,
        world: &mut World<'_>,
        evaluator: &mut Evaluator,
        literal: Literal,
    ) -> Points {
        let [left, right] = literal.sides.map(|side| self.column(world, evaluator, side));
        world.budget.spend(left.len() / 8);
        left.iter().zip(&*right).fold(0, |points, pair| {
            let holds = matches!(pair, (Some(a), Some(b)) if (a == b) == literal.is_equation);
            points << 1 | Points::from(holds)
        })
    }
}
