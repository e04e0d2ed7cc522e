//! What can be wrong with the text of a file.

use super::{Habit, Span};

#[derive(Debug)]
pub enum Problem {
    Encoding {
        suspected: &'static str,
    },
    Stray {
        found: String,
        habit: Option<Habit>,
    },
    Unexpected {
        expected: &'static str,
        found: String,
        habit: Option<Habit>,
    },
    /// The next item starts too soon.
    Unfinished {
        expected: &'static str,
        habit: Option<Habit>,
    },
    UnknownEscape {
        escaped: char,
    },
    ForeignComment {
        opener: &'static str,
    },
    UndeclaredOperator {
        symbol: String,
    },
    ReservedOperator {
        symbol: String,
    },
    /// Two operators of one priority that group neither way, or both.
    Ungrouped {
        first: String,
        second: String,
    },
    TooDeep {
        limit: u64,
    },
}

pub type Parsed<T> = Result<T, Box<(Span, Problem)>>;

pub fn fail<T>(span: Span, problem: Problem) -> Parsed<T> {
    Err(Box::new((span, problem)))
}
