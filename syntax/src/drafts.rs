//! Reads an item that is still being written, so that an editor can answer questions about it. A
//! missing term is a hole, missing punctuation is taken as read, and what makes no sense is passed
//! over. No token moves, so every place in the tree is a place in the text.

use super::Span;
use super::ast::{Arm, Node, NodeId};
use super::cursor::Parser;
use super::lexer::Token::{self, *};
use super::problem::Parsed;

impl Parser<'_> {
    /// The blank before the next token.
    pub fn blank(&self) -> Span {
        let last = self.span_at(self.at.saturating_sub(1));
        let end =
            if self.peek() == End { self.source.text().len() as u32 } else { self.span().start };
        Span { start: last.end.min(end), end, ..last }
    }

    /// A hole in that blank, where the cursor is likely to be. It may be empty.
    pub fn gap(&mut self) -> NodeId {
        let blank = self.blank();
        self.gaps_end = blank.end;
        self.add_at(Node::Hole, blank)
    }

    /// An empty label, just after the last token.
    pub fn no_label(&self) -> Span {
        let blank = self.blank();
        Span { end: blank.start, ..blank }
    }

    /// Whether a token may be taken as read. A name cannot be made up, nor a string.
    pub fn overlooks(&self, token: Token) -> bool {
        self.is_draft && !matches!(token, Name | Text | Colon)
    }

    /// Whether the next token can only belong to something around the present term.
    fn is_at_boundary(&self) -> bool {
        match self.peek() {
            CloseParen | CloseBracket | CloseBrace => true,
            Bar => self.starts_arm_after_bar(self.at + 1),
            _ => self.starts_next_item() || self.starts_arm(self.at) || self.starts_member(self.at),
        }
    }

    /// Passes over whole groups, up to a boundary or a `;` that is not before token `failure`.
    fn skip(&mut self, failure: usize) {
        let is_end =
            |this: &Self| this.at >= failure && (this.peek() == Semicolon || this.is_at_boundary());
        while self.peek() != End && !is_end(self) {
            self.at = self.after_group(self.at);
        }
    }

    /// One step of a sequence, or a hole in place of one that cannot be read.
    pub fn drafted_step(&mut self) -> Parsed<NodeId> {
        let (first, start) = (self.at, self.span());
        match self.expression() {
            Ok(step) if self.peek() != Stray => return Ok(step),
            _ => {}
        }
        let failure = std::mem::replace(&mut self.at, first);
        self.skip(failure);
        Ok(if self.at == first { self.gap() } else { self.add(Node::Hole, start) })
    }

    /// The arms of a `case`, but for those whose patterns cannot be read.
    pub fn drafted_arms(&mut self) -> Parsed<Vec<Arm>> {
        if self.peek() != OpenBrace {
            return Ok(Vec::new());
        }
        self.enclosed(CloseBrace, |this| {
            let mut arms: Vec<Arm> = Vec::new();
            while !matches!(this.peek(), CloseParen | CloseBracket | CloseBrace)
                && !this.starts_next_item()
            {
                let first = this.at;
                this.place.arm = Some(first);
                match this.arm() {
                    Ok(arm) => arms.push(arm),
                    Err(_) => this.skip_arm(first),
                }
            }
            if arms.is_empty() {
                // So that the `case` reaches as far as the cursor.
                this.gap();
            }
            Ok(arms)
        })
    }

    /// Goes to the arm after one, at token `first`, whose pattern cannot be read.
    fn skip_arm(&mut self, first: usize) {
        self.at = self.after_group(first);
        while !self.is_at_boundary() {
            self.at = self.after_group(self.at);
        }
    }

    /// Whether the bracket at token `open` has a partner.
    pub fn is_closed(&self, open: usize) -> bool {
        self.after_group(open) > open + 1
    }
}
