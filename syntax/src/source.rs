//! Source files as people save them, and places in them.

use pml_certificate::Position;

use super::saving::Saving;

/// A range of bytes in one of the program's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The number that the file was parsed under.
    pub file: u32,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// From its start to the end of `last`.
    #[doc(hidden)]
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.start), ..self }
    }

    /// Whether `other` lies within it.
    pub fn contains(self, other: Self) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }
}

/// Decoded text with `\n` for every line end, so that nothing later depends on how it was saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceText {
    text: String,
    line_starts: Vec<u32>,
    /// Where a replacement character stands for bytes that were not text, in increasing order.
    undecodable: Vec<u32>,
    /// The encoding that the file seems to have, when it is not one that is read.
    suspected: &'static str,
    pub(super) saving: Saving,
}

impl SourceText {
    /// Reads UTF-8, with or without a byte-order mark, or UTF-16 with one. Other bytes are kept as
    /// marks, which the lexer passes over in comments and reports elsewhere.
    pub fn decode(bytes: &[u8]) -> Self {
        let suspected = "a legacy encoding such as Latin-1 or Windows-1252";
        let (text, undecodable, saving) = (String::new(), Vec::new(), Saving::of(bytes));
        let mut source = Self { text, line_starts: vec![0], undecodable, suspected, saving };
        match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => source.refuse("UTF-32"),
            [0xFF, 0xFE, rest @ ..] => source.push_utf16(rest, u16::from_le_bytes),
            [0xFE, 0xFF, rest @ ..] => source.push_utf16(rest, u16::from_be_bytes),
            [1..=255, 0, ..] | [0, 1..=255, ..] => {
                source.refuse("UTF-16 without a byte-order mark")
            }
            [0xEF, 0xBB, 0xBF, rest @ ..] | rest => {
                for chunk in rest.utf8_chunks() {
                    source.push(chunk.valid());
                    if !chunk.invalid().is_empty() {
                        source.push_mark();
                    }
                }
            }
        }
        let ends = source.text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        source.line_starts.extend(ends);
        source
    }

    fn refuse(&mut self, encoding: &'static str) {
        self.suspected = encoding;
        self.push_mark();
    }

    fn push(&mut self, text: &str) {
        match text.contains('\r') {
            true => self.text.push_str(&text.replace("\r\n", "\n").replace('\r', "\n")),
            false => self.text.push_str(text),
        }
    }

    fn push_mark(&mut self) {
        self.undecodable.push(self.text.len() as u32);
        self.text.push(char::REPLACEMENT_CHARACTER);
    }

    fn push_utf16(&mut self, bytes: &[u8], unit: fn([u8; 2]) -> u16) {
        self.suspected = "damaged UTF-16";
        let (pairs, odd_byte) = bytes.as_chunks::<2>();
        let mut run = String::new();
        for letter in char::decode_utf16(pairs.iter().copied().map(unit)) {
            match letter {
                Ok(letter) => run.push(letter),
                Err(_) => {
                    self.push(&std::mem::take(&mut run));
                    self.push_mark();
                }
            }
        }
        self.push(&run);
        if !odd_byte.is_empty() {
            self.push_mark();
        }
    }

    /// How many bytes are the same at the start of two texts, and were text in both.
    #[doc(hidden)]
    pub fn shared_length(&self, other: &Self) -> u32 {
        const BLOCK: usize = 256;
        let (own, others) = (self.text.as_bytes(), other.text.as_bytes());
        let blocks = own.chunks_exact(BLOCK).zip(others.chunks_exact(BLOCK));
        let from = BLOCK * blocks.take_while(|(left, right)| left == right).count();
        let rest =
            own[from..].iter().zip(&others[from..]).take_while(|(left, right)| left == right);
        let marks = self.undecodable.first().into_iter().chain(other.undecodable.first());
        marks.fold((from + rest.count()) as u32, |length, &mark| length.min(mark))
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text of a span of this file.
    #[doc(hidden)]
    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start as usize..span.end as usize]
    }

    /// The first undecodable place in a range of bytes, with the encoding that may explain it.
    pub(crate) fn undecodable(&self, start: u32, end: u32) -> Option<(u32, &'static str)> {
        let first = self.undecodable.partition_point(|&offset| offset < start);
        self.undecodable.get(first).filter(|&&it| it < end).map(|&it| (it, self.suspected))
    }

    /// The line of a byte, counted from 1, and the offset at which that line starts.
    pub fn line_of(&self, offset: u32) -> (u32, u32) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        (line as u32, self.line_starts[line - 1])
    }

    /// The line and column of a byte. Far along a very long line, columns count bytes, so that
    /// this takes constant time.
    pub fn position(&self, offset: u32) -> Position {
        let (line, start) = self.line_of(offset);
        let before = &self.text[start as usize..(offset as usize).min(self.text.len())];
        let column = if before.len() > 2048 { before.len() } else { before.chars().count() };
        Position { line, column: column as u32 + 1 }
    }
}
