//! Steps that are cited again instead of being made again. Taking a typing apart twice must give
//! the same witnesses, and an inclusion that is met often is worth a lemma.
//!
//! An entry outlasts the scope that it was made in, since its step stands wherever its premises do.
//! It does not outlast a failed attempt, whose unknowns it may rest on.

use pml_certificate::StepId;
use rustc_hash::FxHashMap;

use super::context::Context;
use super::typed::Typed;
use crate::core::Expr;

/// What can be taken out of a typing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Taken {
    /// What is under its type's former.
    Inside,
    Field(usize),
    /// The ordinal of a `μ`'s unfolding.
    Size,
    /// A new variable that the term equals.
    Result,
    /// The term that such a variable stands for, from the step that obtains it.
    Definition,
    /// The same typing, of a value that the term equals.
    Value,
}

/// What is known of an inclusion between two types.
#[derive(Clone, Copy, Debug)]
pub enum Inclusion {
    Met,
    /// It is being proved, or holds only of some values.
    Unavailable,
    Proved(StepId),
}

#[derive(Debug)]
enum Entry {
    Taken(StepId, Taken),
    Lemma([Expr; 2]),
}

#[derive(Debug, Default)]
pub struct Memo {
    taken: FxHashMap<(StepId, Taken), Typed>,
    inclusions: FxHashMap<[Expr; 2], Inclusion>,
    entries: Vec<Entry>,
    /// Each functor that has been applied to a fixed point, with what came of it.
    unfoldings: FxHashMap<[Expr; 2], Expr>,
}

impl Memo {
    pub(super) fn mark(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        for entry in self.entries.drain(mark..) {
            match entry {
                Entry::Taken(typing, taken) => _ = self.taken.remove(&(typing, taken)),
                Entry::Lemma(types) => _ = self.inclusions.insert(types, Inclusion::Met),
            }
        }
    }

    pub fn inclusion(&self, types: [Expr; 2]) -> Option<Inclusion> {
        self.inclusions.get(&types).copied()
    }

    pub fn note_inclusion(&mut self, types: [Expr; 2], status: Inclusion) {
        self.inclusions.insert(types, status);
        self.entries.extend(matches!(status, Inclusion::Proved(_)).then_some(Entry::Lemma(types)));
    }
}

impl Context<'_> {
    /// What has been taken out of a typing before, or else what `take` gives.
    pub fn once(
        &mut self,
        typing: StepId,
        taken: Taken,
        take: impl FnOnce(&mut Self) -> Typed,
    ) -> Typed {
        if let Some(&known) = self.memo.taken.get(&(typing, taken)) {
            return known;
        }
        let typed = take(self);
        self.memo.taken.insert((typing, taken), typed);
        self.memo.entries.push(Entry::Taken(typing, taken));
        typed
    }

    /// For a variable that was obtained as the value of a term: that term, and the proof that they
    /// are equal.
    pub fn result_of(&self, variable: Expr) -> Option<Typed> {
        let made_by = self.as_variable(variable)?.made_by;
        let definition = self.memo.taken.get(&(made_by, Taken::Definition))?;
        self.is_available(made_by).then_some(*definition)
    }

    /// `F(μ_size F)` for `μ_o F`, and likewise for `ν`.
    pub fn unfolding(&mut self, fixpoint: Expr, size: Expr) -> Expr {
        let exprs = &mut self.exprs;
        let key = [exprs.part(fixpoint, 1), exprs.with_part(fixpoint, 0, size)];
        *self.memo.unfoldings.entry(key).or_insert_with(|| exprs.instantiate(key[0], key[1]))
    }
}
