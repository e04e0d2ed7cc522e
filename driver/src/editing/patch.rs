//! Several edits at once, and how they move the places in a text.

use pml_checker::Span;

use super::Edit;

/// Edits that do not overlap.
#[derive(Default)]
pub struct Patch<'e> {
    /// In order, each with the place of its new text in the new file.
    edits: Vec<(&'e Edit, Span)>,
}

impl<'e> Patch<'e> {
    pub fn new(edits: &'e [Edit]) -> Self {
        let mut sorted: Vec<&Edit> = edits.iter().collect();
        sorted.sort_by_key(|it| (it.span.file, it.span.start));
        let mut patch = Self::default();
        for edit in sorted {
            let start = match patch.edits.last().filter(|it| it.1.file == edit.span.file) {
                Some((last, written)) => written.end + (edit.span.start - last.span.end),
                None => edit.span.start,
            };
            let end = start + edit.text.len() as u32;
            patch.edits.push((edit, Span { start, end, ..edit.span }));
        }
        patch
    }

    pub fn applied(&self, file: u32, old: &str) -> String {
        let (mut new, mut copied) = (String::new(), 0);
        for (edit, _) in self.edits.iter().filter(|it| it.1.file == file) {
            new.extend([&old[copied..edit.span.start as usize], &edit.text]);
            copied = edit.span.end as usize;
        }
        new + &old[copied..]
    }

    /// The text that one edit takes away, if a place of the old text is within it.
    pub fn replaced(&self, old: Span) -> Option<Span> {
        let after =
            self.edits.partition_point(|it| (it.1.file, it.0.span.start) <= (old.file, old.start));
        self.edits[..after].last().map(|it| it.0.span).filter(|it| it.contains(old))
    }

    /// Whether a place of the new text is within what one edit has written.
    pub fn has_written(&self, new: Span) -> bool {
        self.last_before(new.file, new.start + 1).is_some_and(|it| it.1.contains(new))
    }

    /// The place in the old text of one in the new. An end that is in what an edit has written moves
    /// outwards, to the edge of what that edit has replaced.
    pub fn origin(&self, new: Span) -> Span {
        let start = match self.last_before(new.file, new.start + 1) {
            Some((old, written)) if new.start < written.end => old.start,
            Some((old, written)) => old.end + (new.start - written.end),
            None => new.start,
        };
        let last = self.last_before(new.file, new.end);
        let end =
            last.map_or(new.end, |(old, written)| old.end + new.end.saturating_sub(written.end));
        Span { start, end, ..new }
    }

    /// The old and the new place of the last edit that starts before a byte of the new text.
    fn last_before(&self, file: u32, offset: u32) -> Option<(Span, Span)> {
        let after = self.edits.partition_point(|it| (it.1.file, it.1.start) < (file, offset));
        self.edits[..after].last().filter(|it| it.1.file == file).map(|it| (it.0.span, it.1))
    }
}
