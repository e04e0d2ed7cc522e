//! Expressions that need no parentheses.

use super::Span;
use super::ast::{Arm, Label, Node, NodeId};
use super::cursor::{Parsed, Parser};
use super::expressions::numbered;
use super::lexer::Token;
use crate::report::Problem;

impl Parser<'_> {
    /// Whether an atom is next that is not the start of something else: another arm, or the block
    /// of a `case` or an `if`.
    pub fn starts_argument(&self) -> bool {
        use Token::*;
        match self.peek() {
            OpenBrace if self.in_subject == Some(self.at) => false,
            Name | Constructor | True | False | OpenParen | OpenBracket | OpenBrace => {
                !self.starts_arm(self.at)
            }
            token => matches!(token, Fun | Case | If | Save | Print | Qed | Scissors | Hole),
        }
    }

    pub fn atom(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let leaf = match self.peek() {
            Token::Name => return self.instance(),
            Token::OpenParen => return self.parenthesised(),
            Token::OpenBracket => return self.bracketed(),
            Token::Fun => {
                self.advance();
                let parameters = self.parameters()?;
                let body = self.block()?;
                return Ok(self.functions(&parameters, body, start));
            }
            Token::Qed => Node::Braces,
            Token::Scissors => Node::Scissors,
            Token::Hole => Node::Hole,
            Token::Infinity => Node::Infinity,
            Token::EmptyStack => Node::EmptyStack,
            Token::Empty => Node::VariantType(Vec::new()),
            Token::Bool => boolean(),
            _ => {
                let node = self.compound()?;
                return Ok(self.add(node, start));
            }
        };
        self.advance();
        Ok(self.add(leaf, start))
    }

    fn compound(&mut self) -> Parsed<Node> {
        Ok(match self.peek() {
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
            Token::Save => {
                self.advance();
                Node::Save(self.name()?, self.block()?)
            }
            Token::Print => {
                self.advance();
                Node::Print(self.string()?)
            }
            _ => return self.unexpected("a term or a type"),
        })
    }

    /// In `f Zero []`, the brackets are the next argument.
    pub fn has_payload(&self) -> bool {
        self.peek() == Token::OpenBracket && self.peek_second() != Token::CloseBracket
    }

    fn instance(&mut self) -> Parsed<NodeId> {
        let start = self.advance();
        let head = self.add(Node::Name, start);
        self.arguments(head, start)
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
            while let Name | Arrow | Iota | Tau | Sigma | Omicron | Kappa | OpenParen | OpenAngle =
                self.token(index)
            {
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
        let has_stack = matches!(self.token(next), EmptyStack | Name) && !self.starts_arm(next);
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
                Node::Frame(self.enclosed(CloseBracket, Self::sequence)?, self.nested(Self::atom)?)
            }
        };
        Ok(self.add(node, start))
    }

    fn variant(&mut self) -> Parsed<(Label, Option<NodeId>)> {
        if !matches!(self.peek(), Token::Constructor | Token::True | Token::False) {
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
            Token::Name | Token::Number => Ok(self.advance()),
            _ => self.unexpected("the label of a field"),
        }
    }

    fn block(&mut self) -> Parsed<NodeId> {
        match self.peek() {
            Token::OpenBrace => self.enclosed(Token::CloseBrace, Self::sequence),
            _ => self.unexpected("`{`"),
        }
    }

    /// The term after `case` or `if`. Braces in it may be arguments, as in `case s {} {…}`, so the
    /// block is found first.
    fn subject(&mut self) -> Parsed<NodeId> {
        let is_case = self.peek() == Token::Case;
        self.advance();
        let block = self.find_block(is_case);
        let outer = std::mem::replace(&mut self.in_subject, block);
        let subject = self.with_header(false, |this| this.nested(Self::cons));
        self.in_subject = outer;
        subject
    }

    /// The first braces that no keyword before them owns and that are no record.
    fn find_block(&self, is_case: bool) -> Option<usize> {
        use Token::*;
        let (mut index, mut owners, mut last_record) = (self.at, 0, None);
        loop {
            match self.token(index) {
                Fun | Save | Case | If | Else => owners += 1,
                OpenBrace if !self.looks_like_record(index) && owners > 0 => owners -= 1,
                OpenBrace if !self.looks_like_record(index) => return Some(index),
                OpenBrace if owners > 0 && self.token(index + 1) != CloseBrace => owners -= 1,
                OpenBrace if index > self.at => {
                    last_record = Some(index);
                    if !is_case && self.token(self.after_group(index)) == Else {
                        return last_record;
                    }
                }
                Name | Constructor | True | False | OpenParen | OpenBracket | OpenBrace
                | OpenAngle | Dot | Number | Cons | Underscore | Print | Text | Qed | Scissors
                | Hole | Restore | Lambda | Fix | Use
                    if last_record.is_none() || !self.starts_arm(index) => {}
                _ => return last_record,
            }
            index = self.after_group(index);
        }
    }

    /// `{}`, `{l = …}` and `{l; …}`. The last may also be a block, as `{x}` may.
    fn looks_like_record(&self, brace: usize) -> bool {
        use Token::*;
        matches!(
            (self.token(brace + 1), self.token(brace + 2)),
            (CloseBrace, _) | (Name | Number, Equals) | (Name, Semicolon | CloseBrace)
        )
    }

    fn conditional(&mut self) -> Parsed<Node> {
        let start = self.span();
        let condition = self.subject()?;
        let span = self.tree.span(condition);
        let ty = self.add_at(boolean(), span);
        let condition = self.add_at(Node::Coerce(condition, ty), span);
        let arm = |this: &Self, constructor: &'static str, body: NodeId| Arm {
            constructor: Label::Fixed(constructor),
            payload: None,
            pattern_span: this.tree.span(body),
            body,
        };
        let yes = self.block()?;
        let no = match self.eat(Token::Else) {
            true if self.peek() == Token::If => self.nested(Self::atom)?,
            true => self.block()?,
            false => self.add(Node::Braces, start),
        };
        Ok(Node::Case(condition, vec![arm(self, "true", yes), arm(self, "false", no)]))
    }

    fn string(&mut self) -> Parsed<String> {
        let span = self.expect(Token::Text, "a string")?;
        let quoted = self.text(span);
        let mut letters = quoted[1..quoted.len() - 1].chars();
        let mut text = String::new();
        while let Some(letter) = letters.next() {
            text.push(match (letter == '\\').then(|| letters.next()).flatten() {
                None => letter,
                Some('n') => '\n',
                Some('t') => '\t',
                Some(escaped @ ('"' | '\\')) => escaped,
                Some(escaped) => return Err(Box::new((span, Problem::UnknownEscape { escaped }))),
            });
        }
        Ok(text)
    }
}

fn boolean() -> Node {
    Node::VariantType(vec![(Label::Fixed("true"), None), (Label::Fixed("false"), None)])
}
