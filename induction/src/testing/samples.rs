//! Pseudo-random values, which depend on nothing but a seed.

use crate::terms::Arguments;
use crate::world::World;
use crate::{ConstructorId, Head, Term, Theory, Type, TypeId};

/// The size of what a list or a tree holds. Small, so that elements are often equal.
const ELEMENT_SIZE: u32 = 3;
const FUNCTIONS: u32 = 1000;

/// SplitMix64.
pub struct Random(u64);

impl Random {
    pub fn new(seeds: [u32; 3]) -> Self {
        let mix = |state: u64, seed: u32| Self(state ^ u64::from(seed)).next();
        Self(seeds.into_iter().fold(0, mix))
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub fn up_to(&mut self, most: u32) -> u32 {
        (self.next() % (u64::from(most) + 1)) as u32
    }
}

/// The constructors of a type that have values, by what they do to the size of one.
#[derive(Default)]
struct Choices {
    ending: Vec<ConstructorId>,
    growing: Vec<ConstructorId>,
}

pub struct Sampler {
    choices: Vec<Choices>,
    /// For each constructor, which fields lead back to its type.
    recursive_fields: Vec<Vec<bool>>,
}

/// The height of the lowest value of each type, if it has one.
fn heights(theory: &Theory) -> Vec<Option<u32>> {
    let mut heights: Vec<Option<u32>> = vec![None; theory.types.len()];
    for height in 0..=theory.types.len() as u32 {
        let known = heights.clone();
        let is_known = |ty: &TypeId| known[ty.0 as usize].is_some();
        for (ty, own) in theory.types.iter().zip(&mut heights) {
            let has_value = match ty {
                Type::Opaque => true,
                Type::Function(_, result) => is_known(result),
                Type::Data(all) => {
                    all.iter().any(|&it| theory.constructor(it).fields.iter().all(is_known))
                }
            };
            *own = own.or(has_value.then_some(height));
        }
        if heights == known {
            break;
        }
    }
    heights
}

impl Sampler {
    pub fn new(theory: &Theory) -> Self {
        let heights = heights(theory);
        let height = |ty: TypeId| heights[ty.0 as usize];
        let mut choices: Vec<Choices> = theory.types.iter().map(|_| Choices::default()).collect();
        let mut recursive_fields: Vec<Vec<bool>> = Vec::new();
        for (constructor, id) in theory.constructors.iter().zip((0..).map(ConstructorId)) {
            let (ty, fields) = (constructor.ty, &constructor.fields);
            let recursive: Vec<bool> = fields.iter().map(|&it| theory.contains(it, ty)).collect();
            if fields.iter().all(|&it| height(it).is_some()) {
                let own = &mut choices[ty.0 as usize];
                if fields
                    .iter()
                    .zip(&recursive)
                    .all(|(&it, &back)| !back || height(it) < height(ty))
                {
                    own.ending.push(id);
                }
                own.growing.extend(recursive.contains(&true).then_some(id));
            }
            recursive_fields.push(recursive);
        }
        Self { choices, recursive_fields }
    }

    /// A value with at most `size` recursive constructors. None for an empty type.
    pub fn value(
        &self,
        world: &mut World<'_>,
        ty: TypeId,
        size: u32,
        random: &mut Random,
    ) -> Option<Term> {
        let size = random.up_to(size);
        self.of_size(world, ty, size, random)
    }

    fn of_size(
        &self,
        world: &mut World<'_>,
        ty: TypeId,
        size: u32,
        random: &mut Random,
    ) -> Option<Term> {
        world.budget.spend(2);
        let theory = world.theory;
        let Choices { ending, growing } = match theory.ty(ty) {
            Type::Data(_) => &self.choices[ty.0 as usize],
            Type::Opaque => return Some(world.terms.make(Head::Sample(size, ty), &[])),
            Type::Function(..) => {
                return Some(world.terms.make(Head::Sample(random.up_to(FUNCTIONS), ty), &[]));
            }
        };
        let choices = if size == 0 || growing.is_empty() { ending } else { growing };
        let id = choices[random.up_to((choices.len() as u32).checked_sub(1)?) as usize];
        let recursive = &self.recursive_fields[id.0 as usize];
        let (mut left, mut fields) = (size.saturating_sub(1), Arguments::new());
        for (position, &field) in theory.constructor(id).fields.iter().enumerate() {
            let size = match (recursive[position], recursive[position + 1..].contains(&true)) {
                (true, true) => random.up_to(left),
                (true, false) => left,
                (false, _) => random.up_to(ELEMENT_SIZE),
            };
            left -= if recursive[position] { size } else { 0 };
            fields.push(self.of_size(world, field, size, random)?);
        }
        Some(world.terms.make(Head::Constructor(id), &fields))
    }
}
