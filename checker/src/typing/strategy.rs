//! The choices that can only be judged at the end of an item. Each is tried on the whole item, the
//! commonest first, and only if the failures so far suggest that it could matter.

use super::generalisation::Sizing;

/// What the checker does to make calls descend.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sizes {
    pub sizing: Sizing,
    /// Whether annotations and named constructors pass on the sizes of what they are given.
    pub are_kept: bool,
    /// Whether a call on a constructor gets a cycle of its own, which knows that constructor.
    pub specialises: bool,
}

const fn sizes(sizing: Sizing, are_kept: bool, specialises: bool) -> Sizes {
    Sizes { sizing, are_kept, specialises }
}

const SIZES: [Sizes; 9] = [
    sizes(Sizing::Outermost, false, false),
    sizes(Sizing::Nested, false, false),
    sizes(Sizing::WithContext, false, false),
    sizes(Sizing::Everywhere, false, false),
    sizes(Sizing::Outermost, true, false),
    sizes(Sizing::Nested, true, false),
    sizes(Sizing::WithContext, true, false),
    sizes(Sizing::Outermost, false, true),
    sizes(Sizing::Nested, true, true),
];

/// Where a type comes from when nothing gives one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Inference {
    /// A variant type has just the constructors that are written.
    #[default]
    Structural,
    /// It is the latest declared type that has them, as in ML.
    Nominal,
    /// The same, and a local function is typed anew at each use, from its arguments.
    AtUses,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Strategy {
    pub sizes: Sizes,
    pub inference: Inference,
}

/// What a search has met that another strategy would treat differently.
#[derive(Clone, Copy, Debug, Default)]
pub struct Observed {
    pub has_recursion: bool,
    pub has_guessed_variant: bool,
    pub has_local_function: bool,
    pub has_failed_on_size: bool,
}

#[derive(Default)]
pub struct Strategies {
    present: Strategy,
    /// What all the searches so far have met.
    observed: Observed,
}

impl Strategies {
    pub fn present(&self) -> Strategy {
        self.present
    }

    /// Moves on from a strategy that has failed, and says whether one is left.
    pub fn advance(&mut self, last: Observed) -> bool {
        let seen = &mut self.observed;
        seen.has_recursion |= last.has_recursion;
        seen.has_guessed_variant |= last.has_guessed_variant;
        seen.has_local_function |= last.has_local_function;
        let Strategy { sizes, inference } = self.present;
        seen.has_failed_on_size = last.has_failed_on_size || sizes != SIZES[0];
        let later = SIZES.into_iter().skip_while(|&it| it != sizes).skip(1);
        let mut later =
            later.filter(|it| seen.has_recursion || Sizes { are_kept: false, ..*it } == SIZES[0]);
        if let Some(sizes) = later.next().filter(|_| seen.has_failed_on_size) {
            self.present.sizes = sizes;
            return true;
        }
        let inferences = [
            (Inference::Nominal, seen.has_guessed_variant),
            (Inference::AtUses, seen.has_local_function),
        ];
        let next = inferences.into_iter().find(|&(it, matters)| it > inference && matters);
        next.inspect(|&(inference, _)| self.present = Strategy { sizes: SIZES[0], inference })
            .is_some()
    }
}
