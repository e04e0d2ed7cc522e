//! The ways in which typing can guess. Any is sound; none is best for all terms.

use super::generalisation::Sizing;
use crate::subtyping::Sizes;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub inference: Inference,
    pub descent: Descent,
}

/// Where a type comes from when nothing gives one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Inference {
    /// A variant type has just the constructors that are written.
    #[default]
    Structural,
    /// It is the latest declared type that has them, as in ML.
    Nominal,
    /// The same, and a local function is typed anew at each use, from its arguments.
    AtUses,
}

/// What is done to make sizes fit, and calls descend.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Descent {
    pub sizing: Sizing,
    /// Whether annotations and named constructors pass on the sizes of what they are given.
    pub keeps_sizes: bool,
    pub specialisation: Specialisation,
    pub sizes: Sizes,
}

/// Which recursive calls get a cycle of their own, that knows the constructors of their arguments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Specialisation {
    #[default]
    None,
    /// Those on a constructor that is written.
    Written,
    /// Also on one in a record, or that a constant or a call evaluates to.
    Evaluated,
}

/// The likeliest first.
const DESCENTS: [Descent; 13] = {
    use Sizes::{FromEquations, FromTypes};
    use Sizing::{Everywhere, Nested, Outermost, WithContext};
    use Specialisation::{Evaluated, None, Written};
    const fn descent(
        sizing: Sizing,
        keeps_sizes: bool,
        specialisation: Specialisation,
        sizes: Sizes,
    ) -> Descent {
        Descent { sizing, keeps_sizes, specialisation, sizes }
    }
    [
        descent(Outermost, false, None, FromTypes),
        descent(Nested, false, None, FromTypes),
        descent(WithContext, false, None, FromTypes),
        descent(Everywhere, false, None, FromTypes),
        descent(Outermost, true, None, FromTypes),
        descent(Nested, true, None, FromTypes),
        descent(WithContext, true, None, FromTypes),
        descent(Outermost, false, Written, FromTypes),
        descent(Nested, true, Written, FromTypes),
        descent(Outermost, false, None, FromEquations),
        descent(Nested, true, None, FromEquations),
        descent(Outermost, false, Evaluated, FromEquations),
        descent(Nested, true, Evaluated, FromEquations),
    ]
};

/// What a search has met that another style would treat differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Doubts(u8);

impl Doubts {
    pub const NONE: Self = Self(0);
    /// A variant whose type is inferred.
    pub const VARIANT: Self = Self(1);
    /// A function that is written where nothing gives it a type.
    pub const FUNCTION: Self = Self(2);
    /// An annotation, a named constructor or a numeral, which may have a size.
    pub const SIZE: Self = Self(4);
    /// A recursive call on something else than variables.
    pub const CALL: Self = Self(8);
    /// A recursive definition.
    pub const RECURSION: Self = Self(16);
    /// Sizes that have had to be chosen.
    pub const ORDINALS: Self = Self(32);
    pub const EACH: [Self; 6] =
        [Self::VARIANT, Self::FUNCTION, Self::SIZE, Self::CALL, Self::RECURSION, Self::ORDINALS];

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn has(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }

    /// Those that can bear on a failure which no size has a part in.
    pub fn without_sizes(self) -> Self {
        Self(self.0 & (Self::VARIANT.0 | Self::FUNCTION.0))
    }
}

impl Style {
    /// This style, then all those that differ from it in what the doubts are about.
    pub fn and_others(self, doubts: Doubts) -> impl Iterator<Item = Self> {
        use Inference::{AtUses, Nominal, Structural};
        let descents: &[Descent] = if doubts == doubts.without_sizes() { &[] } else { &DESCENTS };
        [self.inference, Nominal, AtUses, Structural].into_iter().flat_map(move |inference| {
            let descents = [self.descent].into_iter().chain(descents.iter().copied());
            descents.map(move |descent| Self { inference, descent })
        })
    }

    /// Whether two styles do the same to a term that raises only these doubts.
    pub fn agrees_with(self, other: Self, doubts: Doubts) -> bool {
        let (own, others) = (self.descent, other.descent);
        let both_are = |it: Inference| (self.inference == it) == (other.inference == it);
        let agreements = [
            (Doubts::VARIANT, both_are(Inference::Structural)),
            (Doubts::FUNCTION, both_are(Inference::AtUses)),
            (Doubts::SIZE.with(Doubts::RECURSION), own.keeps_sizes == others.keeps_sizes),
            (Doubts::CALL, own.specialisation == others.specialisation),
            (Doubts::RECURSION, own.sizing == others.sizing),
            (Doubts::ORDINALS, own.sizes == others.sizes),
        ];
        agreements.into_iter().all(|(doubt, agrees)| agrees || !doubts.has(doubt))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn distinct(doubts: Doubts) -> Vec<Style> {
        let mut styles: Vec<Style> = Vec::new();
        for style in Style::default().and_others(doubts) {
            styles.extend(styles.iter().all(|it| !it.agrees_with(style, doubts)).then_some(style));
        }
        styles
    }

    #[test]
    fn only_what_is_in_doubt_is_varied() {
        assert_eq!(distinct(Doubts::NONE), [Style::default()]);
        let inferences =
            |doubts| distinct(doubts).iter().map(|it| it.inference).collect::<Vec<_>>();
        assert_eq!(inferences(Doubts::VARIANT), [Inference::Structural, Inference::Nominal]);
        assert_eq!(inferences(Doubts::FUNCTION), [Inference::Structural, Inference::AtUses]);
        let kept: Vec<bool> =
            distinct(Doubts::SIZE).iter().map(|it| it.descent.keeps_sizes).collect();
        assert_eq!(kept, [false, true]);
    }

    #[test]
    fn an_inherited_style_can_go_back_to_the_first() {
        let inherited = Style { inference: Inference::AtUses, descent: DESCENTS[5] };
        let mut styles = inherited.and_others(Doubts::VARIANT.with(Doubts::SIZE));
        assert_eq!(styles.next(), Some(inherited));
        assert!(styles.any(|it| it == Style::default()));
    }
}
