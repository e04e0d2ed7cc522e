//! What the tokens ahead are the start of. Nothing here reads a token.

use super::cursor::{Parser, Recursion};
use super::lexer::Token::{self, *};

impl Parser<'_> {
    /// Whether an atom is next that is not the start of something else: another arm, another
    /// member of a group, or the block of a `case` or an `if`.
    pub fn starts_argument(&self) -> bool {
        match self.peek() {
            OpenBrace if self.in_subject == Some(self.at) => false,
            Name if self.starts_member(self.at) => false,
            Number if !self.is_2021() => false,
            Name | Constructor | True | False | Number | OpenParen | OpenBracket | OpenBrace => {
                !self.starts_arm(self.at)
            }
            If => !self.is_2021() || self.starts_conditional(),
            Check => self.starts_check_blocks(self.at),
            token => matches!(token, Fun | Case | Save | Print | Qed | Scissors | Hole | Delim),
        }
    }

    /// Whether the `if` that is next has a block, unlike that of the type `A if c`.
    fn starts_conditional(&self) -> bool {
        self.find_block(self.at + 1, false).is_some_and(|block| {
            self.token(block + 1) != CloseBrace || self.token(self.after_group(block)) == Else
        })
    }

    pub fn starts_check_blocks(&self, index: usize) -> bool {
        let word = self.after_group(index + 1);
        self.is_2021()
            && [index + 1, word, word + 1].map(|it| self.token(it)) == [OpenBrace, For, OpenBrace]
    }

    /// Whether `f {` or `(f : A) {` follows a `fix`.
    pub fn starts_named_fix(&self, index: usize) -> bool {
        let is_name = match self.token(index) {
            OpenParen => (self.token(index + 1), self.token(index + 2)) == (Name, Colon),
            token => token == Name,
        };
        self.is_2021() && is_name && self.token(self.after_group(index)) == OpenBrace
    }

    /// Whether this is the `and` that starts the next definition of a group.
    pub fn starts_member(&self, index: usize) -> bool {
        let Some(recursion) = self.place.group else { return false };
        if self.token(index + 1) != Name || self.text_at(index) != "and" {
            return false;
        }
        match (recursion, self.token(index + 2)) {
            (_, Colon) | (Recursion::Let | Recursion::Type, Equals) => true,
            (Recursion::Type, OpenAngle) => {
                matches!(self.token(self.after_group(index + 2)), Colon | Equals)
            }
            _ => false,
        }
    }

    fn after_simple_pattern(&self, index: usize) -> Option<usize> {
        match (self.token(index), self.token(index + 1)) {
            (Constructor | True | False, OpenBracket) if self.token(index + 2) != CloseBracket => {
                Some(self.after_group(index + 1))
            }
            (Constructor | True | False | Name | Underscore | Number, _) => Some(index + 1),
            (OpenParen | OpenBracket | OpenBrace, _) => Some(self.after_group(index)),
            _ => None,
        }
    }

    fn after_pattern(&self, index: usize) -> Option<usize> {
        let mut end = self.after_simple_pattern(index)?;
        while self.token(end) == Cons {
            end = self.after_simple_pattern(end + 1)?;
        }
        Some(end)
    }

    /// Whether an arm with no bar starts at `index`. A pattern that might be the last argument of
    /// the arm before has to start its line, and one with alternatives to stand under that arm.
    pub fn starts_arm(&self, index: usize) -> bool {
        let Some(arm) = self.place.arm else { return false };
        let Some(end) = self.after_pattern(index) else { return false };
        let is_argument = matches!(self.token(index), Name | OpenParen | OpenBrace)
            && end == self.after_group(index);
        match self.token(end) {
            // Its arrow is still to come.
            _ if self.is_draft
                && !is_argument
                && self.is_first_on_line(index)
                && self.is_under(index, arm) =>
            {
                true
            }
            Arrow => !is_argument || self.is_first_on_line(index),
            Bar => {
                self.is_first_on_line(index)
                    && !self.is_first_on_line(end)
                    && self.is_under(index, arm)
                    && self.starts_arm_after_bar(end + 1)
            }
            // `S k →` is read as an arm, to be told how a payload is written.
            Name | Underscore => {
                self.token(index) == Constructor
                    && self.token(end + 1) == Arrow
                    && self.is_first_on_line(index)
                    && !self.is_first_on_line(end)
            }
            _ => false,
        }
    }

    /// Columns count characters. Programs whose arms line up in bytes are read as they always were.
    fn is_under(&self, index: usize, above: usize) -> bool {
        let seen = |index: usize| self.source.position(self.span_at(index).start).column;
        seen(index) == seen(above) || self.column(index) == self.column(above)
    }

    /// Whether what follows a bar is an arm, even a faulty one, and not a condition.
    pub fn starts_arm_after_bar(&self, start: usize) -> bool {
        if self.place.arm.is_none() {
            return false;
        }
        let first = self.token(start);
        let is_no_condition = matches!(first, Constructor | Underscore | OpenBracket | Number);
        let mut index = start;
        while let Some(end) = self.after_pattern(index) {
            match self.token(end) {
                Arrow => return true,
                If if self.find_block(end + 1, false).is_some() => return false,
                Implies | If => return is_no_condition || first == Name && !self.is_2021(),
                Bar | Comma => index = end + 1,
                _ if is_no_condition || first == Name && !self.is_2021() => index = end,
                _ => return false,
            }
        }
        false
    }

    /// Whether the `=` that is next spells `≡`. In `val x : a = b = t` the first does, because
    /// what follows `b` can only go on with a type.
    pub fn equals_is_equation(&self) -> bool {
        if !self.place.is_header {
            return true;
        }
        let mut index = self.at + 1;
        loop {
            match self.token(index) {
                Name if self.token(index - 1) == CloseBrace && self.text_at(index) == "and" => {
                    return false;
                }
                OpenParen | OpenBracket | OpenBrace if self.is_draft && !self.is_closed(index) => {
                    return false;
                }
                _ if self.is_operator(index) => index += 1,
                Name | Constructor | Number | Text | Hole | True | False | Fun | Case | If
                | Else | Save | Restore | Print | Qed | Fix | Lambda | Underscore | Dot | Cons
                | Scissors | OpenParen | OpenBracket | OpenBrace | OpenAngle => {
                    index = self.after_group(index);
                }
                Arrow | LeadsTo => return self.is_2021(),
                token => return matches!(token, Equals | Implies | Times | Bar | Comma),
            }
        }
    }

    /// The first braces from `start` on that no keyword before them owns and that are no record.
    pub fn find_block(&self, start: usize, is_case: bool) -> Option<usize> {
        let (mut index, mut owners, mut last_record) = (start, 0, None);
        loop {
            match self.token(index) {
                token if self.owns_block(token, index) => owners += 1,
                OpenBrace if !self.looks_like_record(index) && owners > 0 => owners -= 1,
                OpenBrace if !self.looks_like_record(index) => return Some(index),
                OpenBrace if owners > 0 && self.token(index + 1) != CloseBrace => owners -= 1,
                OpenBrace if index > start => {
                    last_record = Some(index);
                    if !is_case && self.token(self.after_group(index)) == Else {
                        return last_record;
                    }
                }
                _ if self.is_operator(index) => {}
                Name | Constructor | True | False | OpenParen | OpenBracket | OpenBrace
                | OpenAngle | Dot | Number | Cons | Underscore | Print | Text | Qed | Scissors
                | Hole | Restore | Lambda | Fix | Use
                    if last_record.is_none() || !self.starts_arm(index) => {}
                _ => return last_record,
            }
            index = self.after_group(index);
        }
    }

    fn owns_block(&self, token: Token, index: usize) -> bool {
        match token {
            Fun | Save | Case | If | Else | Delim => true,
            Check | For | Because => self.is_2021() && self.token(index + 1) == OpenBrace,
            Fix => self.starts_named_fix(index + 1),
            _ => false,
        }
    }

    /// `{}`, `{l = …}` and `{l; …}`. The last may also be a block, as `{x}` may.
    fn looks_like_record(&self, brace: usize) -> bool {
        matches!(
            (self.token(brace + 1), self.token(brace + 2)),
            (CloseBrace, _) | (Name | Number, Equals) | (Name, Semicolon | CloseBrace)
        )
    }

    /// Whether braces can be read as a record.
    pub fn is_record(&self, brace: usize) -> bool {
        let mut index = brace;
        while (self.token(index + 1), self.token(index + 2)) == (Name, Semicolon) {
            index += 2;
        }
        self.looks_like_record(index)
    }
}
