//! Runs a search only if nobody has run it. The key is the first-order problem itself, which has no
//! name and no place in it, so an edit costs a new search only if it changes that problem.

use std::sync::{Arc, Mutex, PoisonError};

use pml_certificate::{Hash, Purpose};
use pml_induction::{Cancelled, Counterexample, Problem, Proof, Stuck};
use rustc_hash::FxHashMap;

use crate::fill::SearchHost;

/// Each edit of a goal leaves a result that may never be asked for again.
const MAX_KEPT: usize = 10_000;

/// The results that one program has had, through all its edits.
#[derive(Debug, Default)]
pub struct Memory(Mutex<FxHashMap<Hash, Arc<[u8]>>>);

fn key(question: &str, problem: &Problem<'_>) -> Hash {
    let bytes = [question.as_bytes(), crate::FINGERPRINT.as_bytes(), &problem.bytes()].concat();
    Hash::of(Purpose::CacheKey, &bytes)
}

/// Goes before a result, so that one that is damaged, or is under another key, is no result.
fn seal(key: Hash, result: &[u8]) -> Hash {
    Hash::of(Purpose::CacheKey, &[&key.0, result].concat())
}

impl Memory {
    pub fn prove(
        &self,
        mut problem: Problem<'_>,
        host: &dyn SearchHost,
    ) -> Result<Result<Proof, Stuck>, Cancelled> {
        let key = key("prove", &problem);
        if let Some(result) = self.recall(key, host).and_then(|it| problem.read(&it)) {
            tracing::debug!(is_proved = result.is_ok(), "the search was made before");
            return Ok(result);
        }
        let solution = problem.solve(&|| host.is_cancelled())?;
        self.keep(key, &solution, host);
        Ok(problem.read(&solution).expect("a solution fits its own problem"))
    }

    /// Only tests that find nothing are kept, since only those take all their steps.
    pub fn test(
        &self,
        mut problem: Problem<'_>,
        host: &dyn SearchHost,
    ) -> Result<Option<Counterexample>, Cancelled> {
        let key = key("test", &problem);
        if self.recall(key, host).is_some() {
            return Ok(None);
        }
        let found = problem.test(&|| host.is_cancelled())?;
        if found.is_none() {
            self.keep(key, &[], host);
        }
        Ok(found)
    }

    fn recall(&self, key: Hash, host: &dyn SearchHost) -> Option<Arc<[u8]>> {
        let own = self.0.lock().unwrap_or_else(PoisonError::into_inner).get(&key).cloned();
        own.or_else(|| {
            let bytes = host.recalled(key)?;
            let (found, result) = bytes.split_first_chunk()?;
            (seal(key, result).0 == *found).then(|| self.insert(key, result))
        })
    }

    fn keep(&self, key: Hash, result: &[u8], host: &dyn SearchHost) {
        self.insert(key, result);
        host.remember(key, &[&seal(key, result).0, result].concat());
    }

    fn insert(&self, key: Hash, result: &[u8]) -> Arc<[u8]> {
        let mut results = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if results.len() >= MAX_KEPT {
            results.clear();
        }
        results.entry(key).insert_entry(result.into()).get().clone()
    }
}
