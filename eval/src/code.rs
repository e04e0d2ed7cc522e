//! The code that the machine runs.
//!
//! A frame holds the arguments of a function, the last one first, which is the order in which they
//! are evaluated; then its closure; then its local values, with no gaps, so that all the registers
//! below the one being written are roots. A call starts a frame at its first argument, and its
//! result takes that place.

use pml_certificate::NameId;

use super::heap::{Shape, Value};
use super::script::Term;

/// Counted from the start of the frame.
pub type Register = u32;

/// A place in [`Code::operations`].
pub type Address = u32;

#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Move {
        to: Register,
        from: Register,
    },
    Immediate {
        to: Register,
        value: Value,
    },
    /// The value of the item at this position in the run.
    Constant {
        to: Register,
        position: u32,
    },
    Captured {
        to: Register,
        closure: Register,
        position: u32,
    },
    Variant {
        to: Register,
        shape: Shape,
        payload: Register,
    },
    /// An object whose parts are in the registers from `at`, and which takes their place.
    Build {
        at: Register,
        shape: Shape,
        parts: u32,
    },
    /// The field that [`Code::projections`] names.
    Project {
        to: Register,
        record: Register,
        projection: u32,
    },
    /// Takes out the payload, or jumps if the subject has another constructor.
    Match {
        subject: Register,
        shape: Shape,
        to: Register,
        otherwise: Address,
    },
    /// Jumps to the arm that [`Code::switches`] has for the subject.
    Switch {
        subject: Register,
        switch: u32,
        otherwise: Address,
    },
    /// The default of a `case` takes any other variant, but nothing else.
    ExpectVariant(Register),
    Jump(Address),
    /// Calls what follows `count` arguments at `at`. With an `entry`, that is known to be the
    /// function that starts there, and to take so many.
    Call {
        at: Register,
        count: u32,
        entry: Option<Entry>,
        is_tail: bool,
        moves: Moves,
    },
    /// Gives a result to the arguments that its function did not take, which are the whole frame.
    CallAgain,
    Return(Register),
    ReturnVariant {
        shape: Shape,
        payload: Register,
    },
    /// Names the stack under this frame.
    Save {
        to: Register,
    },
    /// Replaces the stack under this frame, which has so many registers.
    Restore {
        stack: Register,
        registers: u32,
    },
    Print(NameId),
    /// The bottom of the stack of an item.
    EndItem,
    Stuck,
}

/// The registers that the last few arguments of a call, and then its function, are taken from.
/// Most of a run's time goes to choosing the next operation, so these moves are part of the call.
#[derive(Clone, Copy, Debug)]
pub struct Moves {
    count: u8,
    /// The last first.
    from: [Register; 3],
}

impl Moves {
    pub const NONE: Self = Self { count: 0, from: [0; 3] };

    /// Takes the moves that end some code, and fill the registers up to `last`.
    pub fn take(operations: &mut Vec<Operation>, last: Register) -> Self {
        let mut moves = Self::NONE;
        while let Some(&Operation::Move { to, from }) = operations.last()
            && let Some(place) = moves.from.get_mut(usize::from(moves.count))
            && to + u32::from(moves.count) == last
        {
            (*place, moves.count) = (from, moves.count + 1);
            operations.pop();
        }
        moves
    }

    #[inline(always)]
    pub fn apply(&self, frame: &mut [Value], last: usize) {
        let [third, second, first] = self.from;
        if self.count > 2 {
            frame[last - 2] = frame[first as usize];
        }
        if self.count > 1 {
            frame[last - 1] = frame[second as usize];
        }
        if self.count > 0 {
            frame[last] = frame[third as usize];
        }
    }
}

/// The address of a function, which is never that of the first fixed operation.
pub type Entry = std::num::NonZeroU32;

pub const CALL_AGAIN: Address = 0;
pub const END_ITEM: Address = 1;
/// Returns the first register.
pub const RETURN: Address = 2;
/// `[t]π`, in a frame that has `t`, delayed, and then the value that comes back.
pub const EVALUATE_FUNCTION: Address = 3;

const FIXED: [Operation; 6] = [
    Operation::CallAgain,
    Operation::EndItem,
    Operation::Return(0),
    Operation::Move { to: 2, from: 0 },
    Operation::Call { at: 2, count: 0, entry: None, is_tail: false, moves: Moves::NONE },
    Operation::Call { at: 1, count: 1, entry: None, is_tail: true, moves: Moves::NONE },
];

/// What a closure holds, as it is named around the function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Capture {
    Variable(u32),
    /// The item at this position, whose value a jump may change.
    Constant(u32),
}

/// Directly nested `fun`s are one function. A delayed term is one with no argument.
#[derive(Debug)]
pub struct Function {
    pub entry: Entry,
    pub arity: u32,
    pub captures: Vec<Capture>,
    /// Its source, if that is closed, small and not recursive.
    pub inlined: Option<Term>,
}

/// A record's type may not fix its row, so a projection remembers the last one that it met.
#[derive(Debug)]
pub struct Projection {
    pub label: NameId,
    pub last: Option<(Shape, usize)>,
}

#[derive(Debug)]
pub struct Code {
    pub operations: Vec<Operation>,
    pub functions: Vec<Function>,
    pub projections: Vec<Projection>,
    /// Each is sorted.
    pub switches: Vec<Vec<(Shape, Address)>>,
    /// The size of the largest frame.
    pub registers: u32,
}

impl Default for Code {
    fn default() -> Self {
        let (functions, projections, switches) = Default::default();
        Self { operations: FIXED.to_vec(), functions, projections, switches, registers: 3 }
    }
}
