//! What an editor asks about a place in a proof. Each question searches its item once more.

use std::ops::Range;

use crate::program::{Item, ModuleId, Program};
use crate::proof::Context;
use crate::report::{Situation, Wording};
use crate::syntax::Span;
use crate::typing::{self, Probe};

impl Program {
    /// The goal, the variables and the known equations at a byte of a module: those of the
    /// innermost step of a proof that is there. None outside the term of a `val`.
    pub fn situation(&self, module: ModuleId, offset: u32) -> Option<Situation> {
        let cursor = self.meant(module, offset);
        let word = |wording: &mut Wording<'_, '_>, probe: Probe| {
            probe.sight.map(|sight| wording.situation(&sight))
        };
        // A search that fails before the cursor sees only a step further out.
        let seen = self.probe(module, cursor, word).into_iter().flatten();
        seen.rev().min_by_key(|it| it.span.end - it.span.start)
    }

    /// The bytes that a cursor means. At the edge of a hole that a draft has made up, it means that.
    fn meant(&self, module: ModuleId, offset: u32) -> Range<u32> {
        let mut gaps = self.index_of(module).gaps.iter();
        match gaps.rfind(|it| (it.start..=it.end).contains(&offset)) {
            Some(gap) => gap.start..gap.end,
            None => {
                let byte = nearest_token(self.source(module).text(), offset);
                byte..byte + 1
            }
        }
    }

    /// A pattern for each arm that is missing in the `case` that starts at a byte.
    pub fn missing_arms(&self, module: ModuleId, offset: u32) -> Vec<String> {
        let word = |wording: &mut Wording<'_, '_>, probe: Probe| wording.examples(&probe.unmatched);
        self.probe(module, offset..offset + 1, word)
            .into_iter()
            .max_by_key(Vec::len)
            .unwrap_or_default()
    }

    /// What each search of the items at a byte has seen.
    fn probe<T>(
        &self,
        module: ModuleId,
        Range { start, end }: Range<u32>,
        word: impl Fn(&mut Wording<'_, '_>, Probe) -> T,
    ) -> Vec<T> {
        let mut seen: Vec<T> = Vec::new();
        let is_there = |item: &&Item| item.span.start <= start && end <= item.span.end;
        for item in self.items(module).iter().filter(is_there) {
            let cursor = Span { start, end, ..item.span };
            let mut search = |is_lenient: bool| {
                let (mut cx, mut probe) =
                    (Context::new(self, module, item), Probe::new(cursor, is_lenient));
                let is_typed = typing::search(&mut cx, Some(&mut probe)).is_ok();
                seen.push(word(&mut Wording::new(&mut cx), probe));
                is_typed
            };
            if !search(false) {
                search(true);
            }
        }
        seen
    }
}

/// The byte that a cursor means. In a blank it means what comes next, if that starts its line or
/// follows a `;`, an arrow or the like, and otherwise what has just been written.
fn nearest_token(text: &str, offset: u32) -> u32 {
    let (before, after) = text.split_at(text.floor_char_boundary(offset as usize));
    let line = before.rsplit('\n').next().unwrap_or_default();
    let (code, is_comment) = line.split_once("//").map_or((line, false), |it| (it.0, true));
    let code = code.trim_end();
    let is_blank = is_comment || after.starts_with("//") || after.trim_start().len() < after.len();
    if !is_blank && !after.is_empty() {
        return before.len() as u32;
    }
    if !code.is_empty() && !code.ends_with([';', '→', '>', '{', '(', '=']) {
        return (before.len() - line.len() + code.len() - 1) as u32;
    }
    let mut rest = if is_comment { after.trim_start_matches(|it| it != '\n') } else { after };
    while rest.trim_start().starts_with("//") {
        rest = rest.trim_start().trim_start_matches(|it| it != '\n');
    }
    (text.len() - rest.trim_start().len()) as u32
}
