//! What an editor asks about a place in a proof. Each question searches its item once more.

use std::ops::Range;

use crate::program::{Field, Item, ModuleId, Program};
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
        let seen = self.probe(module, cursor, false, word).into_iter().flatten();
        seen.rev().min_by_key(|it| it.span.end - it.span.start)
    }

    /// The goal of a situation, with the sides of its equations evaluated as far as what is known
    /// there allows. None if that changes nothing.
    pub fn evaluated_goal(&self, module: ModuleId, situation: &Situation) -> Option<String> {
        let word = |wording: &mut Wording<'_, '_>, probe: Probe| wording.evaluated(&probe.sight?);
        let Span { start, end, .. } = situation.span;
        self.probe(module, start..end, true, word).into_iter().flatten().next_back()
    }

    /// The fields of the record that a projection is taken from. Empty if its type is not known.
    pub fn fields(&self, module: ModuleId, projection: Span) -> Vec<Field> {
        let word =
            |wording: &mut Wording<'_, '_>, probe: Probe| Some(wording.fields(probe.record?));
        let seen = self.probe(module, projection.start..projection.end, false, word);
        seen.into_iter().flatten().next_back().unwrap_or_default()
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
        self.probe(module, offset..offset + 1, false, word)
            .into_iter()
            .max_by_key(Vec::len)
            .unwrap_or_default()
    }

    /// What each search of the items at a byte has seen.
    fn probe<T>(
        &self,
        module: ModuleId,
        Range { start, end }: Range<u32>,
        evaluates: bool,
        word: impl Fn(&mut Wording<'_, '_>, Probe) -> T,
    ) -> Vec<T> {
        let mut seen: Vec<T> = Vec::new();
        let is_there = |item: &&Item| item.span.start <= start && end <= item.span.end;
        for item in self.items(module).iter().filter(is_there) {
            let cursor = Span { start, end, ..item.span };
            let mut search = |is_lenient: bool| {
                let (mut cx, mut probe) =
                    (Context::new(self, module, item), Probe::new(cursor, is_lenient));
                probe.evaluates = evaluates;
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
