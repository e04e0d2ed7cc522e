//! `let`, and recursive definitions.

use super::Span;
use super::ast::{Group, Member, Node, NodeId};
use super::cursor::{Parser, Place, Recursion};
use super::lexer::Token;
use super::problem::Parsed;

impl Parser<'_> {
    /// What follows `let`.
    pub fn binding(&mut self) -> Parsed<Node> {
        if self.is_such_that() {
            return self.such_that();
        }
        let member = |this: &mut Self| {
            let name = this.name()?;
            let (ty, term) = this.right_of_let()?;
            Ok(Member { name, ty, term })
        };
        let (pattern, (ty, mut bound)) = match self.recursive(Recursion::Let, member)? {
            None => (self.pattern()?, self.within(Place::default(), Self::right_of_let)?),
            Some(group) if group.members.len() > 1 => {
                return Ok(Node::LetGroup(group, self.rest()?));
            }
            Some(group) => {
                let Member { name, ty, term } = self.tied(&group);
                (self.add_at(Node::Name, name), (ty, term))
            }
        };
        if let Some(ty) = ty {
            bound = self.add(Node::Signed(bound, ty), self.tree.span(bound));
        }
        Ok(Node::Let(pattern, bound, self.rest()?))
    }

    /// `: A = t` or `= t`
    fn right_of_let(&mut self) -> Parsed<(Option<NodeId>, NodeId)> {
        let ty = match self.eat(Token::Colon) {
            true => Some(self.within(Place::HEADER, Self::expression)?),
            false => None,
        };
        self.expect(Token::Equals, "`=`")?;
        Ok((ty, self.expression()?))
    }

    /// `; t`
    pub fn rest(&mut self) -> Parsed<NodeId> {
        self.expect(Token::Semicolon, "`;`")?;
        self.sequence()
    }

    /// One definition or more, with `and` between them.
    pub fn members<T>(
        &mut self,
        recursion: Recursion,
        member: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.within(Place { group: Some(recursion), ..Place::default() }, |this| {
            let mut members = vec![member(this)?];
            while this.starts_member(this.at) {
                this.advance();
                members.push(member(this)?);
            }
            Ok(members)
        })
    }

    /// The definitions after `rec` or `unsafe`, if one of those is next.
    pub fn recursive(
        &mut self,
        recursion: Recursion,
        member: impl Fn(&mut Self) -> Parsed<Member>,
    ) -> Parsed<Option<Group>> {
        let is_unsafe = self.eat(Token::Unsafe);
        if !is_unsafe && !self.eat(Token::Rec) {
            return Ok(None);
        }
        Ok(Some(Group { members: self.members(recursion, member)?, is_unsafe }))
    }

    /// The only member of a group, with a term that binds its name.
    pub fn tied(&mut self, group: &Group) -> Member {
        let (Member { name, ty, term: body }, is_unsafe) = (group.members[0], group.is_unsafe);
        let term = self.add_at(Node::Recursive { name, body, is_unsafe }, self.tree.span(body));
        Member { name, ty, term }
    }

    /// What follows `fix`.
    pub fn fix(&mut self, start: Span) -> Parsed<Node> {
        let is_unsafe = self.eat(Token::Unsafe);
        if !is_unsafe && !self.starts_named_fix(self.at) {
            return Ok(Node::Fix(self.operation()?));
        }
        let (name, ty) = match self.peek() {
            Token::OpenParen => self.enclosed(Token::CloseParen, |this| {
                let name = this.name()?;
                this.expect(Token::Colon, "`:`")?;
                Ok((name, Some(this.expression()?)))
            })?,
            _ => (self.name()?, None),
        };
        let recursive = Node::Recursive { name, body: self.block_or_record()?, is_unsafe };
        Ok(match ty {
            Some(ty) => Node::Signed(self.add(recursive, start), ty),
            None => recursive,
        })
    }

    fn is_such_that(&self) -> bool {
        let mut index = self.at;
        while self.token(index).is_in_sort()
            || matches!(self.token(index), Token::Comma | Token::Colon)
        {
            index = self.after_group(index);
        }
        self.token(index) == Token::Such
    }

    fn such_that(&mut self) -> Parsed<Node> {
        let binders = self.separated(Token::Comma, Self::binder)?;
        self.expect(Token::Such, "`such that`")?;
        self.expect(Token::That, "`that`")?;
        let subject = if self.eat(Token::Underscore) { None } else { Some(self.atom()?) };
        self.expect(Token::Colon, "`:`")?;
        let ty = self.delimited()?;
        Ok(Node::SuchThat { binders, subject, ty, body: self.rest()? })
    }
}
