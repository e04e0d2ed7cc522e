//! Chains of infix operators.

use std::cmp::Ordering;

use pml_certificate::Associativity;

use super::Span;
use super::ast::{Label, Name, Node, NodeId};
use super::cursor::Parser;
use super::lexer::Token;
use super::problem::{Parsed, Problem, fail};

/// The priority of `·`, and of `::` until it is declared.
pub const BUILT_IN_PRIORITY: u32 = 5;

#[derive(Clone, Copy)]
enum Meaning {
    Cons,
    Push,
    Function,
    Macro,
    /// `op_r`, with the record.
    Field(Name),
}

#[derive(Clone, Copy)]
struct Infix {
    symbol: Span,
    meaning: Meaning,
    priority: u32,
    associativity: Associativity,
}

/// An operand, and its first token, which may be a parenthesis.
type Operand = (NodeId, Span);

impl Parser<'_> {
    /// Operands with operators between them.
    pub fn operation(&mut self) -> Parsed<NodeId> {
        let mut waiting: Vec<(Operand, Infix)> = Vec::new();
        loop {
            let (start, operand) = (self.span(), self.prefixed()?);
            let mut right = (self.successors(operand, start, false)?, start);
            let (end, next) = (self.since(start), self.infix());
            while let Some(&(left, infix)) = waiting.last() {
                if next.map_or(Ok(false), |next| self.groups_right(infix, next))? {
                    break;
                }
                right = (self.combine(left.0, infix, right.0, left.1.to(end)), left.1);
                waiting.pop();
            }
            let Some(next) = next else { return Ok(right.0) };
            self.check_depth(waiting.len())?;
            waiting.push((right, next));
        }
    }

    fn infix(&mut self) -> Option<Infix> {
        let (symbol, is_declared) = (self.span(), self.is_operator(self.at));
        let built_in = |meaning: Meaning| (meaning, BUILT_IN_PRIORITY, Associativity::Right);
        let (mut meaning, priority, associativity) = match self.peek() {
            _ if is_declared => {
                let operator = self.tokens.operator(symbol)?;
                let meaning = if operator.is_macro { Meaning::Macro } else { Meaning::Function };
                (meaning, operator.priority, operator.associativity)
            }
            Token::Cons => built_in(Meaning::Cons),
            Token::Push => built_in(Meaning::Push),
            _ => return None,
        };
        self.advance();
        if is_declared
            && (self.peek(), self.peek_second()) == (Token::Underscore, Token::Name)
            && self.is_glued(self.at)
            && self.is_glued(self.at + 1)
        {
            self.advance();
            meaning = Meaning::Field(self.advance());
        }
        Some(Infix { symbol, meaning, priority, associativity })
    }

    /// Whether `a first b second c` is `a first (b second c)`.
    fn groups_right(&self, first: Infix, second: Infix) -> Parsed<bool> {
        let right = first.associativity == Associativity::Right;
        let left = second.associativity == Associativity::Left;
        match second.priority.cmp(&first.priority) {
            Ordering::Equal if right == left => {
                let [one, other] =
                    [first, second].map(|it| self.source.slice(it.symbol).to_owned());
                fail(second.symbol, Problem::Ungrouped { first: one, second: other })
            }
            Ordering::Equal => Ok(right),
            order => Ok(order == Ordering::Less),
        }
    }

    fn combine(&mut self, left: NodeId, infix: Infix, right: NodeId, span: Span) -> NodeId {
        let symbol = infix.symbol;
        let head = match infix.meaning {
            Meaning::Cons => return self.cons(Some(left), Some(right), span),
            Meaning::Push => return self.add_at(Node::Push(left, right), span),
            Meaning::Function | Meaning::Macro => self.add_at(Node::Name, symbol),
            Meaning::Field(name) => {
                let record = self.add_at(Node::Name, name);
                self.add_at(Node::Project(record, Label::Written(symbol)), symbol.to(name))
            }
        };
        let meaning = match infix.meaning {
            Meaning::Macro => Node::Instance(head, vec![left, right]),
            _ => Node::Apply(self.add_at(Node::Apply(head, left), span.to(symbol)), right),
        };
        let meaning = self.add_at(meaning, span);
        self.add_at(Node::Infix { symbol, left, right, meaning }, span)
    }

    /// `Cons[{hd = head; tl = tail}]`. A pattern may leave out a field.
    pub fn cons(&mut self, head: Option<NodeId>, tail: Option<NodeId>, span: Span) -> NodeId {
        let fields = [("hd", head), ("tl", tail)].into_iter();
        let fields = fields.filter_map(|(label, part)| Some((Label::Fixed(label), part?)));
        let cell = self.add_at(Node::Record(fields.collect()), span);
        self.add_at(Node::Variant(Label::Fixed("Cons"), Some(cell)), span)
    }

    /// `o+1` and `o+ₒ2`. A declared `+` is left to the operators, unless only a size can be here.
    pub fn successors(
        &mut self,
        mut ordinal: NodeId,
        start: Span,
        is_size: bool,
    ) -> Parsed<NodeId> {
        loop {
            let is_plus = self.peek() == Token::Plus
                && self.peek_second() == Token::Number
                && (is_size || !self.is_operator(self.at));
            if !is_plus && self.peek() != Token::OrdinalPlus {
                return Ok(ordinal);
            }
            self.advance();
            let count = self.number()?;
            ordinal = self.add(Node::Successor(ordinal, count), start);
        }
    }
}
