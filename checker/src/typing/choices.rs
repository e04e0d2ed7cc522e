//! The style in force, and the guesses that the term being typed rests on.
//!
//! A rule that guesses notes a doubt. A term that has been checked against a known type forgets its
//! doubts, since nothing outside can tell how that was done. So at a failure the doubts that are left
//! are those that may have caused it, and nothing that passes beside them is typed again.

use rustc_hash::{FxHashMap, FxHashSet};

use super::styles::{Doubts, Style};
use crate::core::Expr;

/// A `let` in scope whose type rests on a guess. They are numbered from the outermost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LetId(pub usize);

/// Something that a term rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ground {
    Guess(Doubts),
    Let(LetId),
}

/// A moment, from which on grounds and doubts are counted.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    grounds: usize,
    pub lets: LetId,
    clock: u32,
}

/// All that some grounds rest on.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Basis {
    /// The `let`s since a mark that have guesses of their own, oldest first.
    pub inner: Vec<(LetId, Doubts)>,
    /// Those before it.
    outer: Vec<LetId>,
    /// The doubts of the former, and those that belong to no `let`.
    pub doubts: Doubts,
}

#[derive(Debug, Default)]
pub struct Choices {
    pub style: Style,
    grounds: Vec<Ground>,
    lets: Vec<(Doubts, Vec<LetId>)>,
    variables: FxHashMap<Expr, LetId>,
    /// When each of `Doubts::EACH` was last met, even if it has been forgotten since.
    last_met: [u32; Doubts::EACH.len()],
    clock: u32,
}

impl Choices {
    pub fn mark(&self) -> Mark {
        Mark { grounds: self.grounds.len(), lets: LetId(self.lets.len()), clock: self.clock }
    }

    /// Notes a guess that bears on the present term's type.
    pub fn doubt(&mut self, doubts: Doubts) {
        self.meet(doubts);
        self.grounds.push(Ground::Guess(doubts));
    }

    /// Notes one that only a test of the sizes can find fault with.
    pub fn meet(&mut self, doubts: Doubts) {
        self.clock += 1;
        for (last, doubt) in self.last_met.iter_mut().zip(Doubts::EACH) {
            *last = if doubts.has(doubt) { self.clock } else { *last };
        }
    }

    pub fn met_since(&self, mark: Mark) -> Doubts {
        let met = Doubts::EACH.into_iter().zip(self.last_met).filter(|it| it.1 > mark.clock);
        met.fold(Doubts::NONE, |all, (doubt, _)| all.with(doubt))
    }

    pub fn has_met(&self, doubts: Doubts) -> bool {
        self.met_since(Mark { clock: 0, ..self.mark() }).has(doubts)
    }

    /// Notes a use of a variable.
    pub fn rely_on(&mut self, variable: Expr) {
        self.grounds.extend(self.variables.get(&variable).map(|&id| Ground::Let(id)));
    }

    pub fn has_grounds_since(&self, mark: Mark) -> bool {
        self.grounds.len() > mark.grounds
    }

    /// Forgets the grounds and the `let`s since a mark.
    pub fn forget(&mut self, mark: Mark) {
        self.grounds.truncate(mark.grounds);
        self.lets.truncate(mark.lets.0);
    }

    /// Takes out the guesses since a mark, for the term that starts there to revise.
    pub fn take_guesses(&mut self, mark: Mark) -> Doubts {
        let (doubts, lets) = self.take(mark);
        self.grounds.extend(lets.into_iter().map(Ground::Let));
        doubts
    }

    fn take(&mut self, mark: Mark) -> (Doubts, Vec<LetId>) {
        let (mut doubts, mut lets) = (Doubts::NONE, Vec::new());
        for ground in self.grounds.drain(mark.grounds..) {
            match ground {
                Ground::Guess(more) => doubts = doubts.with(more),
                Ground::Let(id) => lets.push(id),
            }
        }
        lets.sort_unstable();
        lets.dedup();
        (doubts, lets)
    }

    /// Makes the grounds since a mark those of a new `let`.
    pub fn add_let(&mut self, mark: Mark, variable: Option<Expr>) -> LetId {
        debug_assert_eq!(mark.lets.0, self.lets.len(), "the `let`s inside it have ended");
        let grounds = self.take(mark);
        self.lets.push(grounds);
        self.variables.extend(variable.map(|variable| (variable, mark.lets)));
        mark.lets
    }

    /// Notes that all that follows rests on a `let`, whether it names its variable or not.
    pub fn rest_on(&mut self, id: LetId) {
        self.grounds.push(Ground::Let(id));
    }

    /// What the grounds since a mark rest on.
    pub fn basis(&self, mark: Mark) -> Basis {
        let (mut basis, mut seen) = (Basis::default(), FxHashSet::default());
        let mut pending: Vec<Ground> = self.grounds[mark.grounds..].to_vec();
        while let Some(ground) = pending.pop() {
            match ground {
                Ground::Guess(doubts) => basis.doubts = basis.doubts.with(doubts),
                Ground::Let(id) if !seen.insert(id) => {}
                Ground::Let(id) if id < mark.lets => basis.outer.push(id),
                Ground::Let(id) => {
                    let (doubts, ref lets) = self.lets[id.0];
                    basis.inner.extend((doubts != Doubts::NONE).then_some((id, doubts)));
                    pending.push(Ground::Guess(doubts));
                    pending.extend(lets.iter().map(|&it| Ground::Let(it)));
                }
            }
        }
        basis.inner.sort_unstable_by_key(|it| it.0);
        basis
    }

    /// The same, if the term may rest on any `let` since the mark, as a proof does through facts.
    pub fn widest_basis(&mut self, mark: Mark) -> Basis {
        self.grounds.extend((mark.lets.0..self.lets.len()).map(|it| Ground::Let(LetId(it))));
        self.basis(mark)
    }

    /// Ends the `let`s since a mark. What is left of them is the basis of the term that they are in.
    pub fn end_lets(&mut self, mark: Mark, basis: Basis) {
        self.forget(mark);
        self.grounds.extend(basis.outer.into_iter().map(Ground::Let));
        self.grounds.extend((basis.doubts != Doubts::NONE).then_some(Ground::Guess(basis.doubts)));
    }
}

#[cfg(test)]
mod tests {
    use pml_certificate::ExprId;

    use super::*;

    fn add(choices: &mut Choices, variable: u32, doubts: Doubts, uses: &[u32]) -> LetId {
        let (mark, expr) = (choices.mark(), |it: u32| Expr::from_id(ExprId(it)));
        choices.doubt(doubts);
        uses.iter().for_each(|&it| choices.rely_on(expr(it)));
        choices.add_let(mark, Some(expr(variable)))
    }

    #[test]
    fn a_term_rests_on_the_lets_that_it_uses_and_on_no_other() {
        let mut choices = Choices::default();
        let start = choices.mark();
        let function = add(&mut choices, 1, Doubts::FUNCTION, &[]);
        add(&mut choices, 2, Doubts::VARIANT, &[]);
        let alias = add(&mut choices, 3, Doubts::NONE, &[1]);
        choices.rest_on(alias);
        assert_eq!(choices.basis(start).inner, [(function, Doubts::FUNCTION)]);
        assert_eq!(choices.widest_basis(start).doubts, Doubts::FUNCTION.with(Doubts::VARIANT));
    }

    #[test]
    fn the_guesses_of_lets_that_end_become_those_of_the_term() {
        let mut choices = Choices::default();
        let whole = choices.mark();
        let outer = add(&mut choices, 1, Doubts::FUNCTION, &[]);
        let start = choices.mark();
        let inner = add(&mut choices, 2, Doubts::VARIANT, &[1]);
        choices.rest_on(inner);
        choices.end_lets(start, choices.basis(start));
        assert_eq!(choices.take_guesses(start), Doubts::VARIANT);
        assert_eq!(choices.basis(whole).inner, [(outer, Doubts::FUNCTION)]);
    }

    #[test]
    fn a_forgotten_doubt_has_still_been_met() {
        let mut choices = Choices::default();
        choices.doubt(Doubts::VARIANT);
        let mark = choices.mark();
        choices.doubt(Doubts::SIZE);
        choices.forget(mark);
        assert_eq!(choices.take_guesses(mark), Doubts::NONE);
        assert_eq!(choices.met_since(mark), Doubts::SIZE);
    }
}
