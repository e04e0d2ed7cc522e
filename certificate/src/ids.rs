//! One index type for each table.

use serde::{Deserialize, Serialize};

macro_rules! index_types {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(pub u32);

        impl $name {
            /// The position in the table.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

index_types! {
    /// A label or a printed string.
    NameId;
    /// The labels of a record, a variant type or a `case`, in increasing order of their bytes.
    LabelsId;
    /// A base sort, or an entry of the table of arrow sorts, counted from [`SortId::BASE_COUNT`].
    SortId;
    /// An earlier `val`.
    ConstantId;
    /// An expression.
    ExprId;
    /// A step of the same proof.
    StepId;
}

impl SortId {
    /// ι
    pub const VALUE: Self = Self(0);
    /// τ
    pub const TERM: Self = Self(1);
    /// σ
    pub const STACK: Self = Self(2);
    /// ο
    pub const TYPE: Self = Self(3);
    /// κ
    pub const ORDINAL: Self = Self(4);
    /// `total`, `classical` and the mode parameter. No variable has this sort.
    pub const MODE: Self = Self(5);
    /// What a step concludes. No variable has this sort.
    pub const FACT: Self = Self(6);
    /// How many sorts are not arrows.
    pub const BASE_COUNT: u32 = 7;
}
