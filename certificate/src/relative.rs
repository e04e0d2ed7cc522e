//! In the bytes, most indices are distances, which stay small however large a module is. The
//! arithmetic wraps, so every number stands for exactly one index.

use crate::{Item, Module, Reference};

/// Which way to convert.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Indices {
    Relative,
    Absolute,
}

impl Indices {
    /// `index` becomes its signed distance from `previous`, or the other way round. The distances
    /// 0, -1, 1, -2, … are written 0, 1, 2, 3, …
    fn follow(self, previous: &mut u32, index: &mut u32) {
        if self == Self::Relative {
            let distance = index.wrapping_sub(std::mem::replace(previous, *index)) as i32;
            *index = (distance << 1 ^ distance >> 31) as u32;
        } else {
            *previous = previous.wrapping_add(*index >> 1 ^ (*index & 1).wrapping_neg());
            *index = *previous;
        }
    }

    pub(crate) fn convert(self, module: &mut Module) {
        // Counting back from a position is its own inverse.
        for (expression, position) in module.expressions.iter_mut().zip(0u32..) {
            expression.parts.iter_mut().for_each(|part| part.0 = position.wrapping_sub(part.0));
        }
        let mut last_expression = 0;
        for Item { proof, positions, .. } in &mut module.items {
            for (step, position) in proof.iter_mut().zip(0u32..) {
                step.visit(|reference| match reference {
                    Reference::Step(premise) => premise.0 = position.wrapping_sub(premise.0),
                    Reference::Expr(expression) => {
                        self.follow(&mut last_expression, &mut expression.0)
                    }
                });
            }
            let (mut last_step, mut last_line) = (0, 0);
            for (step, position) in positions {
                self.follow(&mut last_step, &mut step.0);
                self.follow(&mut last_line, &mut position.line);
            }
        }
    }
}
