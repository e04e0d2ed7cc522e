//! The searches for `auto`, which run while a module is resolved: in parallel, and only for what
//! neither the host nor an earlier round of editing remembers.

use std::collections::HashMap;

use pml_certificate::{Hash, Purpose};
use pml_checker::{Answer, Item, Questions};

use crate::{Host, Module, workers};

/// Each edit above an `auto` leaves an answer that may never be asked for again.
const MAX_KEPT: usize = 10_000;
const SEPARATOR: &str = "\0";

/// What has been answered, by the key of the question and the number that its spans carry.
#[derive(Debug, Default)]
pub(crate) struct Answers(HashMap<(Hash, u32), Answer>);

/// The texts, after their hash, so that an entry that is cut short is no entry.
fn encode(texts: &[String]) -> Vec<u8> {
    let text = texts.join(SEPARATOR);
    [&Hash::of(Purpose::Source, text.as_bytes()).0[..], text.as_bytes()].concat()
}

fn decode(bytes: &[u8]) -> Option<Vec<String>> {
    let (hash, text) = bytes.split_first_chunk()?;
    let text = str::from_utf8(text).ok().filter(|_| Hash::of(Purpose::Source, text).0 == *hash)?;
    Some(text.split(SEPARATOR).map(str::to_owned).collect())
}

impl Answers {
    pub fn to(
        &mut self,
        questions: &Questions<'_>,
        module: &Module,
        host: &dyn Host,
        threads: usize,
    ) -> Vec<Answer> {
        let keys = questions.keys();
        let answer = |(index, item): (usize, &Item)| {
            let earlier = self.0.get(&(keys[index], module.number)).cloned();
            earlier.or_else(|| Some(Ok(decode(&host.recalled(keys[index])?)?))).unwrap_or_else(
                || {
                    let mut answer = Err(Vec::new());
                    host.around(module, item, &mut || answer = questions.answer(index));
                    answer.iter().for_each(|texts| host.remember(keys[index], &encode(texts)));
                    answer
                },
            )
        };
        let threads = if keys.len() > 1 { pml_verifier::thread_count(threads) } else { 1 };
        let answers = workers::map(threads, questions.items().enumerate().collect(), answer);
        if self.0.len() > MAX_KEPT {
            self.0.clear();
        }
        self.0.extend(keys.iter().map(|&key| (key, module.number)).zip(answers.clone()));
        answers
    }
}
