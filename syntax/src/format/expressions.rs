//! Where terms and types may break: at what binds loosest, with as much on each line as fits.

use super::layout::{Layout, Words, pieces};
use super::outline::{Role, Word};
use super::page::Command;
use super::spacing::is_glued;
use crate::lexer::Token;
use crate::operators::BUILT_IN_PRIORITY;

/// Tightest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Operator(u32),
    Equation,
    Condition,
    Product,
    Arrow,
    Colon,
    Comma,
    /// A line breaks before a word of this level, and after one of any other.
    Clause,
}

impl Layout<'_> {
    fn level(&self, index: usize) -> Option<Level> {
        use Token::*;
        let word = &self.words[index];
        Some(match (word.token, word.role) {
            (Using | For | Because | By | Such | Subset, Role::Plain) => Level::Clause,
            _ if word.after > index + 1 || is_glued(self.words, index + 1) => return None,
            (_, Role::Infix(priority)) => Level::Operator(priority),
            (Cons | Push, _) => Level::Operator(BUILT_IN_PRIORITY),
            (Equivalent | Differs | Equals, _) => Level::Equation,
            (Bar | If, _) => Level::Condition,
            (Times, _) => Level::Product,
            (Implies | Arrow | LeadsTo, _) => Level::Arrow,
            (Colon | MapsTo, _) => Level::Colon,
            (Comma, _) => Level::Comma,
            _ => return None,
        })
    }

    /// The outer words that a range may break at, with their levels. What follows `eqns` belongs
    /// to it, and so does what follows a binder, up to a clause.
    fn joints(&self, range: Words) -> Vec<(usize, Level)> {
        let (mut joints, mut is_bound) = (Vec::new(), false);
        for index in self.outer(range.clone()).take_while(|&it| self.words[it].token != Token::Eqns)
        {
            is_bound |= self.words[index].binds();
            let is_inside = range.start < index && index + 1 < range.end;
            let level =
                self.level(index).filter(|&it| is_inside && (!is_bound || it == Level::Clause));
            joints.extend(level.map(|level| (index, level)));
        }
        joints
    }

    pub fn expression(&mut self, range: Words) {
        let joints = self.joints(range.clone());
        let Some(loosest) = joints.iter().map(|joint| joint.1).max() else {
            return match self.words[range.start].token {
                Token::Eqns => self.equations(range),
                _ if self.words[range.start].binds() => self.quantified(range),
                _ => self.application(range),
            };
        };
        let joints = joints.iter().filter(|joint| joint.1 == loosest);
        let cuts = joints.map(|joint| joint.0 + usize::from(loosest != Level::Clause));
        let parts = pieces(range.clone(), cuts);
        self.continued(|this| {
            for part in parts {
                let has_joint = loosest != Level::Clause && part.end < range.end;
                let operand = part.start..part.end - usize::from(has_joint);
                let write = |this: &mut Self| {
                    this.expression(operand.clone());
                    if has_joint {
                        this.adjoin(operand.end);
                        this.word(operand.end);
                    }
                };
                match loosest {
                    _ if part.start == range.start => write(this),
                    Level::Colon if this.words[part.start].binds() => {
                        this.blank(part.start);
                        write(this);
                    }
                    Level::Colon => this.flow(part.start, true, write),
                    _ => this.flow(part.start, this.ends_with_list(part.end), write),
                }
            }
        });
    }

    /// The gap before a word, where no line may break.
    fn adjoin(&mut self, index: usize) {
        let text = if is_glued(self.words, index) { "" } else { " " };
        self.gap(index, Command::Text(text.into()));
    }

    /// Writes what starts at a word, on a new line if it does not fit on this one.
    fn flow(&mut self, start: usize, hugs: bool, write: impl FnOnce(&mut Self)) {
        let hugs = hugs && !self.words[start].has_comment();
        let open = if hugs { Command::OpenHugging } else { Command::Open };
        self.within([open, Command::Close], |this| {
            this.gap(start, Command::Break(" "));
            write(this);
        });
    }

    /// An expression, with the gap before it.
    pub fn follow(&mut self, range: Words) {
        self.flow(range.start, self.ends_with_list(range.end), |this| this.expression(range));
    }

    /// Whether a block, a record or a variant type comes before a word, but for closing brackets.
    pub fn ends_with_list(&self, end: usize) -> bool {
        end.checked_sub(1).is_some_and(|last| self.closes_list[last])
    }

    /// `∀a, ∀x∈a, A`
    fn quantified(&mut self, range: Words) {
        let (mut cuts, mut open) = (Vec::new(), 0);
        for index in self.outer(range.clone()) {
            match &self.words[index] {
                word if word.binds() => open += 1,
                _ if open == 0 => break,
                word if word.token == Token::Comma => {
                    open -= 1;
                    cuts.extend((open == 0).then_some(index + 1));
                }
                _ => {}
            }
        }
        let Some(body) = cuts.pop() else { return self.application(range) };
        self.continued(|this| {
            for head in pieces(range.start..body, cuts.into_iter()) {
                let write = |this: &mut Self| {
                    this.word(head.start);
                    this.adjoin(head.start + 1);
                    this.expression(head.start + 1..head.end - 1);
                    this.close_up(head.end - 1);
                };
                if head.start == range.start {
                    write(this)
                } else {
                    this.flow(head.start, false, write)
                }
            }
            if this.words[body].after == range.end && is_list(this.words, body) {
                this.blank(body);
                this.expression(body..range.end);
            } else {
                this.follow(body..range.end);
            }
        });
    }

    /// With two steps or more, each has a line.
    fn equations(&mut self, range: Words) {
        let steps = self.split(range.clone(), |word| word.token == Token::Equivalent);
        let is_long = steps.len() > 2;
        self.continued(|this| {
            for step in steps {
                let write = |this: &mut Self| {
                    this.word(step.start);
                    this.blank(step.start + 1);
                    this.expression(step.start + 1..step.end);
                };
                if step.start == range.start {
                    write(this);
                } else if is_long {
                    this.gap(step.start, Command::NewLine);
                    write(this);
                } else {
                    this.flow(step.start, this.ends_with_list(step.end), write);
                }
            }
        });
    }

    /// Words side by side. A line may break only before an argument.
    fn application(&mut self, range: Words) {
        let is_prefix = |word: &Word<'_>| word.binds() || word.token == Token::Eqns;
        let rest = self.outer(range.clone()).skip(1).find(|&it| is_prefix(&self.words[it]));
        let run = range.start..rest.unwrap_or(range.end);
        let cuts = self.outer(run.clone()).skip(1).filter(|&it| self.starts_argument(it));
        let parts = pieces(run, cuts);
        self.continued(|this| {
            for part in parts {
                let hugs = this.ends_with_list(part.end);
                match part.start == range.start {
                    true => this.atoms(part),
                    false => this.flow(part.start, hugs, |this| this.atoms(part)),
                }
            }
            if let Some(rest) = rest {
                this.adjoin(rest);
                this.expression(rest..range.end);
            }
        });
    }

    fn starts_argument(&self, index: usize) -> bool {
        use Token::*;
        let (before, word) = (&self.words[index - 1], &self.words[index]);
        (before.closes() || matches!(before.token, Name | Constructor | Number | True | False))
            && !matches!(before.role, Role::StartsMember | Role::StartsLocalMember)
            && !matches!(word.token, Of | In)
            && !is_glued(self.words, index)
    }

    fn atoms(&mut self, range: Words) {
        for index in self.outer(range.clone()) {
            if index > range.start {
                self.adjoin(index);
            }
            let word = &self.words[index];
            match word.opens() {
                true if word.role == Role::OpensBlock => {
                    self.together(|this| this.list(index, " "))
                }
                true if is_list(self.words, index) => self.together(|this| this.list(index, "")),
                true => self.parenthesised(index),
                false if word.after > index + 1 => self.together(|this| this.form(index)),
                false => self.word(index),
            }
        }
    }

    /// Brackets that stay with what is in them.
    fn parenthesised(&mut self, open: usize) {
        let close = self.words[open].after - 1;
        self.continued(|this| {
            this.word(open);
            if close > open + 1 {
                this.adjoin(open + 1);
                this.within([Command::Open, Command::Close], |this| this.sequence(open + 1..close));
            }
            this.close_up(close);
        });
    }

    /// A keyword and its blocks, as in `if c { a } else if d { b } else { e }`.
    fn form(&mut self, keyword: usize) {
        use Token::*;
        let (mut index, end) = (keyword, self.words[keyword].after);
        while index < end {
            let word = &self.words[index];
            if index > keyword {
                self.blank(index);
            }
            let is_own = index == keyword
                || matches!(word.token, Else | For | Because)
                || (self.words[index - 1].token, word.token) == (Else, If);
            index = if is_own {
                self.word(index);
                index + 1
            } else if word.role == Role::OpensBlock {
                self.list(index, " ");
                word.after
            } else {
                let ends = |word: &Word<'_>| {
                    word.role == Role::OpensBlock || matches!(word.token, For | Because)
                };
                let next = self.outer(index..end).find(|&it| ends(&self.words[it])).unwrap_or(end);
                self.expression(index..next);
                next
            };
        }
    }
}

fn is_list(words: &[Word<'_>], open: usize) -> bool {
    let word = &words[open];
    match word.token {
        _ if word.after == open + 2 => words[open + 1].has_comment(),
        Token::OpenBrace => word.role == Role::OpensBlock || words[open + 2].token != Token::In,
        Token::OpenBracket => !words[open - 1].token.is_constructor(),
        _ => false,
    }
}

/// For each word, whether it closes a list, or is a closing bracket after a word of which that holds.
pub fn list_ends(words: &[Word<'_>]) -> Vec<bool> {
    let mut follows_list = false;
    let ends = |word: &Word<'_>| {
        follows_list = word.closes() && (follows_list || is_list(words, word.partner));
        follows_list
    };
    words.iter().map(ends).collect()
}
