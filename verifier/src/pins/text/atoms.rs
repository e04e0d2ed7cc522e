//! The forms that need no parentheses.

use pml_certificate::{Former, SortId};

use super::cursor::{Node, NodeId, Parsed, Parser, Row, is_constructor};
use super::grammar::{ARROW, TERM, Variable};
use super::tokens::Kind;

impl<'t> Parser<'_, 't> {
    pub fn starts_argument(&self) -> bool {
        let next = self.peek();
        match next.text.as_str() {
            "{" => !self.starts_arms(),
            "(" | "[" | "‹" | "✂" | "fun" | "case" | "save" | "print" => true,
            _ => self.is_at_name() || is_constructor(next) || next.kind == Kind::Number,
        }
    }

    /// Whether the next brace is that of a `case`, where `{ }` has no arm and `{}` is a value.
    fn starts_arms(&self) -> bool {
        let [first, second] = [1, 2].map(|places| self.after(places));
        first.text == "_"
            || first.text == "}" && first.is_spaced
            || is_constructor(first) && matches!(second.text.as_str(), "→" | "[")
    }

    pub fn projections(&mut self) -> Parsed<NodeId> {
        let mut record = self.atom()?;
        while self.eat(".") {
            record = self.label().map(|label| self.add(Node::Project(record, label)))?;
        }
        Ok(record)
    }

    pub fn atom(&mut self) -> Parsed<NodeId> {
        let (token, second) = (self.peek(), self.after(1));
        let has_payload = second.text == "[" && !second.is_spaced;
        if is_constructor(token) && (token.kind != Kind::Quoted || has_payload) {
            return self.variant();
        } else if token.text == "max" && second.text == "(" && !second.is_spaced {
            return self.maximum();
        } else if self.is_at_name() {
            return self.instance();
        }
        let rest: fn(&mut Self) -> Parsed<NodeId> = match token.text.as_str() {
            "(" => Self::parenthesised,
            "[" => Self::bracketed,
            "{" => Self::braced,
            "‹" => Self::encoding,
            "fun" => Self::functions,
            "case" => Self::case,
            "save" => Self::save,
            "print" => Self::print,
            "✂" => |this| Ok(this.form(Former::Scissors, [])),
            "ε" => |this| Ok(this.form(Former::EmptyStack, [])),
            "∞" => |this| Ok(this.form(Former::Infinity, [])),
            "∅" => |this| Ok(this.add(Node::RowType(Former::VariantType, Vec::new()))),
            "bool" => |this| {
                let cases = ["false", "true"].map(|name| (name, this.add(Node::Braces)));
                Ok(this.add(Node::RowType(Former::VariantType, cases.into())))
            },
            _ if token.kind == Kind::Number => {
                let digits = self.advance();
                return Ok(self.add(Node::Numeral(digits)));
            }
            _ => return self.unexpected("a term or a type"),
        };
        self.advance();
        self.nested(rest)
    }

    fn closed(&mut self, closer: &str, node: Node<'t>) -> Parsed<NodeId> {
        self.expect(closer).map(|()| self.add(node))
    }

    fn variant(&mut self) -> Parsed<NodeId> {
        let name = self.constructor()?;
        if self.eat_glued("[") {
            let payload = self.expression(TERM)?;
            return self.closed("]", Node::Variant(name, payload));
        }
        let unit = self.add(Node::Braces);
        Ok(self.add(Node::Variant(name, unit)))
    }

    fn maximum(&mut self) -> Parsed<NodeId> {
        self.advance();
        self.advance();
        let sizes = self.separated(",", |this| this.expression(TERM))?;
        self.closed(")", Node::Form(Former::Max, sizes))
    }

    /// `f`, `f⟨a, b⟩` or `t^o⟨a⟩`.
    fn instance(&mut self) -> Parsed<NodeId> {
        let (name, mut arguments) = (self.advance(), Vec::new());
        let size = self.peek();
        if name.text.ends_with('^') && !size.is_spaced {
            if self.is_at_name() {
                self.advance();
                arguments.push(self.named(size));
            } else if matches!(size.text.as_str(), "(" | "∞") {
                arguments.push(self.atom()?);
            }
        }
        if self.eat("⟨") {
            arguments.extend(self.separated(",", |this| this.expression(ARROW))?);
            self.expect("⟩")?;
        }
        let head = self.named(name);
        Ok(if arguments.is_empty() { head } else { self.add(Node::Instance(head, arguments)) })
    }

    fn encoding(&mut self) -> Parsed<NodeId> {
        let name = self.name()?;
        self.closed("›", Node::Encoding(&name.text, name.line))
    }

    fn parenthesised(&mut self) -> Parsed<NodeId> {
        if self.after(1).text == ":" {
            let (name, from) = (Some(self.name()?.text.as_str()), self.sort_suffix()?);
            self.expect("↦")?;
            let body = self.expression(ARROW)?;
            return self.closed(")", Node::Binder { name, from, to: None, body });
        }
        match self.separated(",", |this| this.sequence(ARROW))?.as_slice() {
            &[only] => self.expect(")").map(|()| only),
            parts => {
                let fields = self.numbered(parts.to_vec())?;
                self.closed(")", Node::Record(fields))
            }
        }
    }

    /// The fields of a tuple.
    pub fn numbered(&self, parts: Vec<NodeId>) -> Parsed<Row<'t>> {
        let labels = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];
        match parts.len() <= labels.len() {
            true => Ok(labels.into_iter().zip(parts).collect()),
            false => self.unexpected("a tuple of at most 9 parts to have ended"),
        }
    }

    /// `[]`, the stack `[(t)]π`, or a variant type.
    fn bracketed(&mut self) -> Parsed<NodeId> {
        if self.peek().text == "]" {
            let unit = self.add(Node::Braces);
            return self.closed("]", Node::Variant("Nil", unit));
        } else if self.peek().text == "(" {
            let term = self.atom()?;
            self.expect("]")?;
            return self.atom().map(|stack| self.form(Former::Frame, [term, stack]));
        }
        let cases = self.separated(";", |this| {
            let name = this.constructor()?;
            let ty = if this.eat("of") { this.expression(ARROW)? } else { this.add(Node::Braces) };
            Ok((name, ty))
        })?;
        self.closed("]", Node::RowType(Former::VariantType, cases))
    }

    /// `{}`, `{x∈A}`, a record or a record type.
    fn braced(&mut self) -> Parsed<NodeId> {
        let sign = self.after(1).text.as_str();
        if self.peek().text == "}" {
            return self.closed("}", Node::Braces);
        } else if sign == "∈" {
            let name = self.name()?;
            let member = self.member(name)?;
            let sorts = [SortId::VALUE, SortId::TYPE];
            let family = self.binder(Variable::Named(&name.text), sorts, member);
            return self.closed("}", Node::Form(Former::Exists, vec![family]));
        }
        let (sign, mut fields) = (if sign == "=" { "=" } else { ":" }, Vec::new());
        while sign == "=" || self.peek().text != "⋯" {
            let label = self.label()?;
            self.expect(sign)?;
            fields.push((label, self.expression(ARROW)?));
            if !self.eat(";") {
                let is_value = sign == "=";
                let node = if is_value {
                    Node::Record(fields)
                } else {
                    Node::RowType(Former::RecordType, fields)
                };
                return self.closed("}", node);
            }
        }
        self.advance();
        self.closed("}", Node::RowType(Former::OpenRecordType, fields))
    }

    pub fn block(&mut self) -> Parsed<NodeId> {
        self.expect("{")?;
        let body = self.sequence(TERM)?;
        self.expect("}").map(|()| body)
    }

    /// `x y { t }`
    pub fn functions(&mut self) -> Parsed<NodeId> {
        let mut variables = vec![self.variable()?];
        while self.peek().text != "{" {
            variables.push(self.variable()?);
        }
        let body = self.block()?;
        Ok(variables.into_iter().rfold(body, |body, variable| self.function(variable, body)))
    }

    fn case(&mut self) -> Parsed<NodeId> {
        let (subject, mut arms) = (self.expression(TERM)?, Vec::new());
        self.expect("{")?;
        while self.peek().text != "}" {
            if !arms.is_empty() {
                self.expect("|")?;
            }
            if self.eat("_") {
                let other = self.expect("→").and_then(|()| self.sequence(TERM))?;
                return self.closed("}", Node::Case(subject, arms, Some(other)));
            }
            let (name, mut variable) = (self.constructor()?, Variable::Unused);
            if self.eat("[") {
                variable = self.variable()?;
                self.expect("]")?;
            }
            let body = self.expect("→").and_then(|()| self.sequence(TERM))?;
            arms.push((name, self.binder(variable, [SortId::VALUE, SortId::TERM], body)));
        }
        self.closed("}", Node::Case(subject, arms, None))
    }

    fn save(&mut self) -> Parsed<NodeId> {
        let (variable, body) = (self.variable()?, self.block()?);
        let binder = self.binder(variable, [SortId::STACK, SortId::TERM], body);
        Ok(self.form(Former::Save, [binder]))
    }

    fn print(&mut self) -> Parsed<NodeId> {
        if self.peek().kind != Kind::Quoted {
            return self.unexpected("a string");
        }
        let text = self.advance();
        Ok(self.add(Node::Print(&text.own)))
    }
}
