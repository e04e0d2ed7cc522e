//! Where items, statements, blocks and comments may break. Each function writes a range of words,
//! and leaves the gap before the first to its caller.

use std::ops::Range;

use super::expressions::list_ends;
use super::outline::{Role, Word, comment};
use super::page::{Command, INDENT};
use super::spacing::with_single_blanks;
use crate::lexer::{Token, is_blank};
use crate::stack::deep;

pub type Words = Range<usize>;

pub struct Layout<'w> {
    pub words: &'w [Word<'w>],
    pub closes_list: Vec<bool>,
    pub commands: Vec<Command<'w>>,
}

pub fn file<'w>(words: &'w [Word<'w>]) -> Vec<Command<'w>> {
    let mut layout = Layout { words, closes_list: list_ends(words), commands: Vec::new() };
    layout.heading();
    for item in layout.split(0..words.len() - 1, |word| word.role == Role::StartsItem) {
        if item.start > 0 {
            layout.separate(item.start, Command::NewLine);
        }
        layout.definitions(item, true);
    }
    if words.len() > 1 {
        layout.comments(words.len() - 1, true);
    }
    layout.commands.push(Command::NewLine);
    layout.commands
}

impl<'w> Layout<'w> {
    pub fn word(&mut self, index: usize) {
        self.commands.push(Command::Text(self.words[index].text.as_ref().into()));
    }

    /// The words of a range that are in no bracket and no form.
    pub fn outer(&self, range: Words) -> impl Iterator<Item = usize> + use<'w> {
        let words = self.words;
        std::iter::successors(Some(range.start), |&index| words.get(index).map(|it| it.after))
            .take_while(move |&index| index < range.end)
    }

    /// Cuts a range before some of its outer words.
    pub fn split(&self, range: Words, starts: impl Fn(&Word<'_>) -> bool) -> Vec<Words> {
        pieces(range.clone(), self.outer(range).filter(|&it| starts(&self.words[it])))
    }

    pub fn within(&mut self, [start, end]: [Command<'w>; 2], write: impl FnOnce(&mut Self)) {
        self.commands.push(start);
        deep(|| write(self));
        self.commands.push(end);
    }

    /// Lines that start in `write` continue the present one.
    pub fn continued(&mut self, write: impl FnOnce(&mut Self)) {
        self.within([Command::Hang(INDENT), Command::Dedent], write);
    }

    /// The breaks of blocks and lists in `write` are all taken, or none is.
    pub fn together(&mut self, write: impl FnOnce(&mut Self)) {
        self.within([Command::Anchor, Command::Dedent], |this| {
            this.within([Command::Open, Command::Close], write);
        });
    }

    /// Before the first word there are comments, and the edition.
    fn heading(&mut self) {
        let gap = self.words[0].gap;
        let lines = if self.words.len() == 1 { gap.trim_end_matches(is_blank) } else { gap };
        for line in lines.split_inclusive('\n') {
            let code = with_single_blanks(line.split("//").next().unwrap_or_default());
            match (comment(line), code.is_empty()) {
                (None, true) if line.ends_with('\n') => self.commands.push(Command::EmptyLine),
                (Some(comment), true) => self.commands.push(Command::Text(comment.into())),
                (remark, _) => {
                    self.commands.push(Command::Text(code.into()));
                    self.commands.extend(remark.map(Command::Remark));
                }
            }
            self.commands.push(Command::NewLine);
        }
    }

    /// Writes the comments before a word. The result is how the line must then end, if it must.
    fn comments(&mut self, index: usize, keeps_empty_line: bool) -> Option<Command<'w>> {
        let mut lines = self.words[index].gap.split_inclusive('\n');
        let remark = lines.next().and_then(comment);
        self.commands.extend(remark.map(Command::Remark));
        let (mut end, mut keeps_empty_line) = (remark.map(|_| Command::NewLine), keeps_empty_line);
        for line in lines {
            if let Some(comment) = comment(line) {
                let start = end.replace(Command::NewLine).unwrap_or(Command::NewLine);
                self.commands.extend([start, Command::Text(comment.into())]);
                keeps_empty_line = true;
            } else if keeps_empty_line && line.ends_with('\n') && line.chars().all(is_blank) {
                end = Some(Command::EmptyLine);
            }
        }
        end
    }

    /// The gap before a word, which is `usual` unless it has a comment.
    pub fn gap(&mut self, index: usize, usual: Command<'w>) {
        let forced = self.comments(index, false);
        self.commands.push(forced.unwrap_or(usual));
    }

    /// The same between the members of a list, where an empty line is kept.
    fn separate(&mut self, index: usize, usual: Command<'w>) {
        let forced = self.comments(index, true);
        self.commands.push(forced.unwrap_or(usual));
    }

    pub fn blank(&mut self, index: usize) {
        self.gap(index, Command::Text(" ".into()));
    }

    /// `a; b; c`, in the caller's group.
    pub fn sequence(&mut self, range: Words) {
        let ends = self.outer(range.clone()).filter(|&it| self.words[it].token == Token::Semicolon);
        for statement in pieces(range.clone(), ends.map(|it| it + 1)) {
            if statement.start > range.start {
                self.separate(statement.start, Command::Break(" "));
            }
            let has_end = self.words[statement.end - 1].token == Token::Semicolon;
            self.definitions(statement.start..statement.end - usize::from(has_end), false);
            if has_end {
                self.close_up(statement.end - 1);
            }
        }
    }

    /// Punctuation, with no blank before it.
    pub fn close_up(&mut self, index: usize) {
        self.gap(index, Command::Text("".into()));
        self.word(index);
    }

    /// An item, a statement or a field; with `and`, several.
    fn definitions(&mut self, range: Words, is_item: bool) {
        let is_value = self.words[range.start].token == Token::Val;
        let is_let = self.words[range.start].token == Token::Let;
        let and = if is_item { Role::StartsMember } else { Role::StartsLocalMember };
        for member in self.split(range.clone(), |word| word.role == and) {
            if member.start > range.start {
                self.separate(member.start, Command::NewLine);
            }
            let defines = |&index: &usize| {
                self.words[index].token == Token::Equals && self.words[index].role != Role::Equation
            };
            let Some(equals) = self.outer(member.clone()).find(defines) else {
                self.continued(|this| this.expression(member));
                continue;
            };
            let (head, body) = (member.start..equals, equals + 1..member.end);
            let is_typed = self.outer(head.clone()).any(|it| self.words[it].token == Token::Colon);
            if is_value || is_let && is_typed || is_item && !self.ends_with_list(body.end) {
                self.declaration(head, body);
                continue;
            }
            self.continued(|this| {
                this.head(head);
                this.follow(body);
            });
        }
    }

    /// With its `=`.
    fn head(&mut self, head: Words) {
        self.expression(head.clone());
        self.blank(head.end);
        self.word(head.end);
    }

    /// A long type is indented further than the term, to tell them apart.
    fn declaration(&mut self, head: Words, body: Words) {
        self.continued(|this| {
            this.within([Command::Open, Command::Close], |this| {
                this.within([Command::Hang(2 * INDENT), Command::Dedent], |this| this.head(head));
                this.gap(body.start, Command::Break(" "));
                this.sequence(body);
            });
        });
    }

    /// Braces or brackets that open at a word, with one member on a line if the caller's group is
    /// broken. `padding` is inside them if it is not.
    pub fn list(&mut self, open: usize, padding: &'static str) {
        let inside = open + 1..self.words[open].after - 1;
        self.word(open);

        self.within([Command::Nest, Command::Dedent], |this| {
            if !inside.is_empty() {
                this.gap(inside.start, Command::Break(padding));
                match this.words[inside.start].role {
                    Role::StartsArm => this.arms(inside.clone()),
                    _ => this.sequence(inside.clone()),
                }
            }
            let has_comment = this.words[inside.end].has_comment();
            let forced = this.comments(inside.end, has_comment);
            this.commands.extend(forced.map(|_| Command::NewLine));
        });

        if !inside.is_empty() || self.words[inside.end].has_comment() {
            self.commands.push(Command::Break(padding));
        }
        self.word(inside.end);
    }

    /// Arms share a line only if none has a `case`. Only then do they have bars.
    fn arms(&mut self, range: Words) {
        let is_nested = self.words[range.clone()].iter().any(|it| it.token == Token::Case);
        self.commands.extend(is_nested.then_some(Command::NewLine));
        for arm in self.split(range.clone(), |word| word.role == Role::StartsArm) {
            if arm.start > range.start {
                self.separate(arm.start, Command::Break(" | "));
            }
            let arrow = arm.clone().find(|&it| self.words[it].role == Role::EndsPattern);
            let arrow = arrow.expect("an arm has an arrow");
            // The parser finds an arm with no bar by its first line, which a comment may cut short.
            if self.words[arm.start + 1..=arrow].iter().any(Word::has_comment) {
                self.commands.push(Command::Text("| ".into()));
            }
            self.continued(|this| {
                this.head(arm.start..arrow);
                this.within([Command::Open, Command::Close], |this| {
                    this.gap(arrow + 1, Command::Break(" "));
                    this.sequence(arrow + 1..arm.end);
                });
            });
        }
    }
}

/// The parts of a range between some places in it. None is empty.
pub fn pieces(range: Words, cuts: impl Iterator<Item = usize>) -> Vec<Words> {
    let mut start = range.start;
    let all = cuts.chain([range.end]).map(|cut| std::mem::replace(&mut start, cut)..cut);
    all.filter(|piece| !piece.is_empty()).collect()
}
