//! Expressions that need no parentheses.

use super::Span;
use super::ast::{Label, Node, NodeId};
use super::cursor::{Parser, Place};
use super::expressions::numbered;
use super::lexer::Token;
use super::problem::{Parsed, Problem, fail};

impl Parser<'_> {
    pub fn atom(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let leaf = match self.peek() {
            _ if self.is_draft && self.starts_arm(self.at) => return Ok(self.gap()),
            Token::Name if self.is_auto_using() => {
                self.at += 2;
                let using = self.separated(Token::Comma, Self::name)?;
                return Ok(self.add(Node::Auto(using), start));
            }
            Token::Name => return self.instance(),
            Token::OpenParen => return self.parenthesised(),
            Token::OpenBracket => return self.bracketed(),
            Token::Fun => {
                self.advance();
                let parameters = self.parameters()?;
                let body = self.block()?;
                return Ok(self.functions(&parameters, body, start));
            }
            Token::Number if self.is_2021() => Node::Numeral,
            Token::Qed => Node::Braces,
            Token::Scissors => Node::Scissors,
            Token::Hole => Node::Hole,
            Token::Infinity => Node::Infinity,
            Token::EmptyStack => Node::EmptyStack,
            Token::Empty => Node::VariantType(Vec::new()),
            Token::Bool => boolean(),
            _ => {
                return match self.compound()? {
                    Some(node) => Ok(self.add(node, start)),
                    None if self.is_draft => Ok(self.gap()),
                    None => self.unexpected("a term or a type"),
                };
            }
        };
        self.advance();
        Ok(self.add(leaf, start))
    }

    /// In `show a ≡ auto using p`, the `using` is that of `show`. In `a ≡ auto using { p }` too.
    fn is_auto_using(&self) -> bool {
        let next = [self.peek_second(), self.token(self.at + 2)];
        if next != [Token::Using, Token::Name] || self.text_at(self.at) != "auto" {
            return false;
        }
        let is_enclosing = |index: usize| self.after_group(index) > self.at;
        let before =
            (0..self.at).rev().take_while(|&it| !is_enclosing(it)).map(|it| self.token(it));
        let mut words = before.filter(|it| matches!(it, Token::Show | Token::Using | Token::Val));
        words.next() != Some(Token::Show)
    }

    /// None if the next token starts no atom.
    fn compound(&mut self) -> Parsed<Option<Node>> {
        Ok(Some(match self.peek() {
            Token::Constructor | Token::True | Token::False => {
                let label = Label::Written(self.advance());
                match self.has_payload() {
                    true => {
                        Node::Variant(label, Some(self.enclosed(Token::CloseBracket, Self::tuple)?))
                    }
                    false => Node::Variant(label, None),
                }
            }
            Token::OpenBrace => self.enclosed(Token::CloseBrace, Self::braced)?,
            Token::Case => {
                let subject = self.subject()?;
                Node::Case(subject, self.arms()?)
            }
            Token::If => self.conditional()?,
            Token::Check if self.starts_check_blocks(self.at) => self.check_blocks()?,
            Token::Delim => {
                self.advance();
                Node::Delim(self.block()?)
            }
            Token::Save => {
                self.advance();
                Node::Save(self.name()?, self.block()?)
            }
            Token::Print => {
                self.advance();
                Node::Print(self.string()?)
            }
            _ => return Ok(None),
        }))
    }

    /// In `f Zero []`, the brackets are the next argument.
    pub fn has_payload(&self) -> bool {
        self.peek() == Token::OpenBracket && self.peek_second() != Token::CloseBracket
    }

    fn instance(&mut self) -> Parsed<NodeId> {
        let start = self.advance();
        let is_sized = self.peek() == Token::Caret && self.is_2021() && !self.is_operator(self.at);
        let head = if is_sized { Node::Sized(start, self.size()?) } else { Node::Name };
        let head = self.add(head, start);
        self.arguments(head, start)
    }

    /// `^o`, `^∞` or `^(o+ₒ1)`. Any arguments after it are those of the type.
    fn size(&mut self) -> Parsed<NodeId> {
        self.advance();
        let node = match self.peek() {
            Token::OpenParen => return self.enclosed(Token::CloseParen, Self::expression),
            Token::Name => Node::Name,
            Token::Infinity => Node::Infinity,
            _ => return self.unexpected("a size: a name, `∞` or `(`"),
        };
        let start = self.advance();
        Ok(self.add(node, start))
    }

    fn arguments(&mut self, mut head: NodeId, start: Span) -> Parsed<NodeId> {
        while self.peek() == Token::OpenAngle {
            let arguments =
                self.enclosed(Token::CloseAngle, |it| it.separated(Token::Comma, Self::sequence))?;
            head = self.add(Node::Instance(head, arguments), start);
        }
        Ok(head)
    }

    fn parenthesised(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let inner = self.enclosed(Token::CloseParen, |this| {
            if this.is_abstraction() {
                let binder = this.binder()?;
                this.expect(Token::MapsTo, "`↦`")?;
                let body = this.sequence()?;
                return Ok(this.add(Node::Abstraction(binder, body), start));
            }
            let (start, term) = (this.span(), this.tuple()?);
            if !this.eat(Token::Colon) {
                return Ok(term);
            }
            let ty = this.expression()?;
            Ok(this.add(Node::Coerce(term, ty), start))
        })?;
        self.arguments(inner, start)
    }

    fn is_abstraction(&self) -> bool {
        use Token::*;
        let mut index = self.at + 1;
        if self.token(index) == Colon {
            index += 1;
            while self.token(index).is_in_sort() {
                index = self.after_group(index);
            }
        }
        self.peek() == Name && self.token(index) == MapsTo
    }

    fn tuple(&mut self) -> Parsed<NodeId> {
        self.tuple_of(Self::sequence)
    }

    /// `a, b, …`, or one part alone.
    pub fn tuple_of(&mut self, part: fn(&mut Self) -> Parsed<NodeId>) -> Parsed<NodeId> {
        let start = self.span();
        match self.separated(Token::Comma, part)? {
            parts if parts.len() == 1 => Ok(parts[0]),
            parts => Ok(self.add(Node::Record(numbered(parts)), start)),
        }
    }

    /// `[]`, a variant type, or the stack `[t]π`.
    fn bracketed(&mut self) -> Parsed<NodeId> {
        use Token::*;
        let (start, next) = (self.span(), self.after_group(self.at));
        let has_stack = matches!(self.token(next), EmptyStack | Name)
            && !self.starts_arm(next)
            && !self.starts_member(next);
        let node = match (self.peek_second(), self.token(self.at + 2)) {
            (CloseBracket, _) => self.enclosed(CloseBracket, |_| Ok(Node::Brackets))?,
            (Constructor | True | False, after)
                if after == Of || after == Semicolon || !has_stack =>
            {
                Node::VariantType(
                    self.enclosed(CloseBracket, |it| it.separated(Semicolon, Self::variant))?,
                )
            }
            _ => {
                let term = self.enclosed(CloseBracket, Self::sequence)?;
                if !has_stack && !matches!(self.peek(), OpenParen | OpenBracket) {
                    return self.unexpected("a stack after `[…]`");
                }
                Node::Frame(term, self.nested(Self::atom)?)
            }
        };
        Ok(self.add(node, start))
    }

    fn variant(&mut self) -> Parsed<(Label, Option<NodeId>)> {
        if !self.peek().is_constructor() {
            return self.unexpected("a constructor");
        }
        let label = Label::Written(self.advance());
        Ok((label, if self.eat(Token::Of) { Some(self.expression()?) } else { None }))
    }

    /// The inside of a record, a record type or `{x∈A}`.
    fn braced(&mut self) -> Parsed<Node> {
        match (self.peek(), self.peek_second()) {
            (Token::CloseBrace, _) => Ok(Node::Braces),
            (Token::Name, Token::In) => {
                let name = self.advance();
                self.advance();
                Ok(Node::Comprehension(name, self.expression()?))
            }
            (Token::Ellipsis, _) | (_, Token::Colon) => self.record_type(),
            _ => Ok(Node::Record(self.fields(Self::expression)?)),
        }
    }

    fn record_type(&mut self) -> Parsed<Node> {
        let mut fields: Vec<(Label, NodeId)> = Vec::new();
        while !matches!(self.peek(), Token::Ellipsis | Token::CloseBrace) {
            let label = Label::Written(self.field_label()?);
            self.expect(Token::Colon, "`:`")?;
            fields.push((label, self.expression()?));
            if !self.eat(Token::Semicolon) {
                break;
            }
        }
        Ok(Node::RecordType { fields, is_open: self.eat(Token::Ellipsis) })
    }

    /// `l = x; m`, where a bare `m` is `m = m`.
    pub fn fields(
        &mut self,
        part: fn(&mut Self) -> Parsed<NodeId>,
    ) -> Parsed<Vec<(Label, NodeId)>> {
        self.separated(Token::Semicolon, |this| {
            let is_name = this.peek() == Token::Name;
            let label = this.field_label()?;
            if is_name && this.peek() != Token::Equals {
                return Ok((Label::Written(label), this.add(Node::Name, label)));
            }
            this.expect(Token::Equals, "`=`")?;
            Ok((Label::Written(label), part(this)?))
        })
    }

    pub fn field_label(&mut self) -> Parsed<Span> {
        match self.peek() {
            _ if self.is_draft && self.starts_arm(self.at) => Ok(self.no_label()),
            Token::Name | Token::Number => Ok(self.advance()),
            _ if self.is_draft => Ok(self.no_label()),
            _ => self.unexpected("the label of a field"),
        }
    }

    pub fn block(&mut self) -> Parsed<NodeId> {
        match self.peek() {
            Token::OpenBrace => self.enclosed(Token::CloseBrace, Self::sequence),
            _ if self.is_draft => Ok(self.gap()),
            _ => self.unexpected("`{`"),
        }
    }

    /// The term after `case` or `if`. Braces in it may be arguments, as in `case s {} {…}`, so the
    /// block is found first.
    fn subject(&mut self) -> Parsed<NodeId> {
        let is_case = self.peek() == Token::Case;
        self.advance();
        let block = self.find_block(self.at, is_case);
        let outer = std::mem::replace(&mut self.in_subject, block);
        let subject = self.within(Place::default(), |this| this.nested(Self::operation));
        self.in_subject = outer;
        subject
    }

    /// In 2021 the condition may be of any variant type with `true` and `false`.
    fn conditional(&mut self) -> Parsed<Node> {
        let start = self.span();
        let mut condition = self.subject()?;
        if !self.is_2021() {
            let span = self.tree.span(condition);
            let ty = self.add_at(boolean(), span);
            condition = self.add_at(Node::Coerce(condition, ty), span);
        }
        let yes = self.boolean_arm("true", true, Self::block)?;
        let is_written = self.eat(Token::Else);
        let no = self.boolean_arm("false", is_written, |this| match this.peek() {
            _ if !is_written => Ok(this.add(Node::Braces, start)),
            Token::If => this.nested(Self::atom),
            _ => this.block(),
        })?;
        Ok(Node::Case(condition, vec![yes, no]))
    }

    pub fn string(&mut self) -> Parsed<String> {
        let span = self.expect(Token::Text, "a string")?;
        let quoted = self.source.slice(span);
        let mut letters = quoted[1..quoted.len() - 1].chars();
        let mut text = String::new();
        while let Some(letter) = letters.next() {
            text.push(match (letter == '\\').then(|| letters.next()).flatten() {
                None => letter,
                Some('n') => '\n',
                Some('t') => '\t',
                Some(escaped @ ('"' | '\\')) => escaped,
                Some(escaped) => return fail(span, Problem::UnknownEscape { escaped }),
            });
        }
        Ok(text)
    }
}

fn boolean() -> Node {
    Node::VariantType(vec![(Label::Fixed("true"), None), (Label::Fixed("false"), None)])
}
