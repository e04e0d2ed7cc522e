//! Choices between searches. Each is made where it arises and undone there.
//!
//! Attempts that fail can nest exponentially. So a failure counts the second attempts that went into
//! it, and one that has taken many is final. Revisions are counted likewise, in [`Setbacks`]. Neither
//! count outlives the term that it was for.

use super::context::Context;
use super::failure::{Cause, Failure, Search};

/// The failed attempts of one kind after which a failure is final.
pub const PATIENCE: u32 = 64;

/// The other orders and styles that have been tried in vain, in the terms that have not passed yet.
#[derive(Clone, Copy, Debug, Default)]
pub struct Setbacks(u32);

impl Setbacks {
    pub fn add(&mut self) {
        self.0 += 1;
    }

    pub fn are_too_many(self) -> bool {
        self.0 >= PATIENCE
    }
}

/// A part of the search that can go back to an earlier state.
pub trait Backtrack<'p>: Sized {
    type Snapshot;

    fn cx(&mut self) -> &mut Context<'p>;
    fn snapshot(&self) -> Self::Snapshot;
    fn roll_back(&mut self, snapshot: &Self::Snapshot);

    /// Runs a search, and leaves no trace of it if it fails.
    fn attempt<T>(&mut self, search: impl FnOnce(&mut Self) -> Search<T>) -> Search<T> {
        let snapshot = self.snapshot();
        search(self).inspect_err(|_| self.roll_back(&snapshot))
    }

    /// The same, for a search that has nothing to say of its failure.
    fn probe<T>(&mut self, search: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let snapshot = self.snapshot();
        let found = search(self);
        if found.is_none() {
            self.roll_back(&snapshot);
        }
        found
    }

    fn may_retry(&mut self, failure: &Failure) -> bool {
        // A recursion has tried all that could make it end.
        let is_final = failure.retries >= PATIENCE || matches!(failure.cause, Cause::Loop { .. });
        !is_final && !self.cx().is_exhausted()
    }

    /// Runs a second search if the first fails. If both do, the failure is that of the first.
    fn either<T>(
        &mut self,
        first: impl FnOnce(&mut Self) -> Search<T>,
        second: impl FnOnce(&mut Self) -> Search<T>,
    ) -> Search<T> {
        self.attempt(first).or_else(|failure| match self.may_retry(&failure) {
            true => self.attempt(second).map_err(|other| failure.retried(&other)),
            false => Err(failure),
        })
    }
}

/// Searches that may share unknowns, such as those for the fields of a record. They are numbered.
pub trait Parts<S> {
    type Found;

    /// Whether a part has unknowns that another could solve.
    fn is_open(&self, searcher: &mut S, part: usize) -> bool;
    fn search(&self, searcher: &mut S, part: usize) -> Search<Self::Found>;
}

/// Runs all the parts, in `order` if that succeeds. The first to meet an unknown solves it, and may
/// do so too narrowly for another. So each open part gets a turn at the front, the one that has
/// failed first, and the verdict does not depend on how fields or constructors are spelt.
pub fn in_some_order<'p, S: Backtrack<'p>, P: Parts<S>>(
    searcher: &mut S,
    parts: &P,
    mut order: Vec<usize>,
) -> Search<Vec<P::Found>> {
    let (snapshot, setbacks) = (searcher.snapshot(), searcher.cx().setbacks);
    let (mut failed, mut failure) = match in_order(searcher, parts, &order) {
        Ok(found) => return Ok(found),
        Err(failed) => failed,
    };
    failure.resolve(searcher.cx());
    searcher.roll_back(&snapshot);
    let mut leaders = order.clone();
    leaders.retain(|&part| parts.is_open(searcher, part));
    if !leaders.contains(&failed) || matches!(failure.cause, Cause::Loop { .. }) {
        return Err(failure);
    }
    // The first has had its turn, unless others go before it later.
    leaders.rotate_left(1);
    let mut is_promoted = false;
    while leaders.len() > usize::from(!is_promoted)
        && !searcher.cx().setbacks.are_too_many()
        && !searcher.cx().is_exhausted()
    {
        let is_new = |&part: &usize| part == failed && part != order[0];
        let leader = leaders.remove(leaders.iter().position(is_new).unwrap_or(0));
        order.retain(|&part| part != leader);
        order.insert(0, leader);
        is_promoted = true;
        match in_order(searcher, parts, &order) {
            Ok(found) => {
                searcher.cx().setbacks = setbacks;
                return Ok(found);
            }
            Err((part, _)) => failed = part,
        }
        searcher.cx().setbacks.add();
        searcher.roll_back(&snapshot);
    }
    Err(failure)
}

/// One that fails while it is open is tried again after the others. Gives the results by number.
fn in_order<'p, S: Backtrack<'p>, P: Parts<S>>(
    searcher: &mut S,
    parts: &P,
    order: &[usize],
) -> Result<Vec<P::Found>, (usize, Box<Failure>)> {
    let mut found: Vec<Option<P::Found>> = order.iter().map(|_| None).collect();
    let mut postponed: Vec<(usize, Box<Failure>)> = Vec::new();
    for &part in order {
        match searcher.attempt(|it| parts.search(it, part)) {
            Ok(result) => found[part] = Some(result),
            Err(failure)
                if order.len() > 1
                    && searcher.may_retry(&failure)
                    && parts.is_open(searcher, part) =>
            {
                postponed.push((part, failure));
            }
            Err(failure) => return Err((part, failure)),
        }
    }
    for (part, first) in postponed {
        let result = parts.search(searcher, part);
        let blamed = |second: Box<Failure>| match second.is_unrevised {
            true => first.retried(&second),
            false => second.retried(&first),
        };
        found[part] = Some(result.map_err(|failure| (part, blamed(failure)))?);
    }
    Ok(found.into_iter().flatten().collect())
}
