//! What a proof takes on trust.

use std::fmt;
use std::ops::BitOr;

use pml_certificate::Assumption;

use crate::kernel::Derivation;

/// A set of holes and assumptions, by their kinds. A proof is whole if it rests on none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Gaps(u32);

impl Gaps {
    /// A hole.
    pub const HOLE: Self = Self(1);

    fn assumed(reason: Assumption) -> Self {
        Self(2 << reason as u32)
    }

    /// Each kind, with the word that reports and pins have for it.
    fn kinds() -> impl Iterator<Item = (Self, &'static str)> {
        let reasons = [Assumption::Unsafe, Assumption::Delim, Assumption::Partial];
        std::iter::once((Self::HOLE, "hole"))
            .chain(reasons.map(|it| (Self::assumed(it), it.word())))
    }

    pub(crate) fn of(derivation: &Derivation) -> Self {
        let hole = if derivation.has_hole { Self::HOLE } else { Self::default() };
        derivation.assumed.iter().fold(hole, |gaps, &reason| gaps | Self::assumed(reason))
    }

    /// The kind that a word stands for.
    pub fn named(word: &str) -> Option<Self> {
        Self::kinds().find(|kind| kind.1 == word).map(|kind| kind.0)
    }

    /// The word of each kind in the set.
    pub fn words(self) -> Vec<&'static str> {
        Self::kinds().filter(|kind| self.has(kind.0)).map(|kind| kind.1).collect()
    }

    /// Whether there is none.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether there is any of these.
    pub fn has(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }

    /// Those that are not among `others`.
    pub fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    /// All but holes.
    pub fn assumptions(self) -> Self {
        self.without(Self::HOLE)
    }
}

impl BitOr for Gaps {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// ``a hole and `unsafe` ``
impl fmt::Display for Gaps {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let phrase = |word: &str| match word {
            "hole" => "a hole".to_owned(),
            "partial" => "a `partial` call".to_owned(),
            keyword => format!("`{keyword}`"),
        };
        out.write_str(&self.words().into_iter().map(phrase).collect::<Vec<String>>().join(" and "))
    }
}
