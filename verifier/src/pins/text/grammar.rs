//! Infix and prefix forms, as `pml-notation` prints them.

use pml_certificate::{Edition, Former, SortId};

use super::Mistake;
use super::cursor::{Node, NodeId, Parsed, Parser};
use super::tokens::{Kind, Token};

/// How tightly a form holds its operands. The operators come from `TERM` on.
pub(super) type Power = u64;
pub(super) const ARROW: Power = 0;
pub(super) const PRODUCT: Power = 1;
const RESTRICTION: Power = 2;
const MEMBERSHIP: Power = 3;
const EQUATION: Power = 4;
pub(super) const TERM: Power = 5;
/// The priority of `·`, and of `::` where it is not declared.
const BUILT_IN: u32 = 5;

fn power_of(priority: u32) -> Power {
    TERM + Power::from(u32::MAX - priority)
}

/// The variable of a binder.
#[derive(Clone, Copy)]
pub(super) enum Variable<'t> {
    Named(&'t str),
    Unused,
    /// `‹›`: what follows is no body, but a variable of an arrow sort in the binder's place.
    Absent,
}

impl<'t> Parser<'_, 't> {
    /// `t; u`
    pub fn sequence(&mut self, least: Power) -> Parsed<NodeId> {
        let first = self.expression(least)?;
        if !self.eat(";") {
            return Ok(first);
        }
        let rest = self.nested(|this| this.sequence(TERM))?;
        Ok(self.let_in(Variable::Unused, first, rest))
    }

    /// An expression whose infix forms have at least this power.
    pub fn expression(&mut self, least: Power) -> Parsed<NodeId> {
        self.nested(|this| {
            let mut left = this.prefixed()?;
            while let Some(whole) = this.continued(left, least)? {
                left = whole;
            }
            Ok(left)
        })
    }

    fn continued(&mut self, left: NodeId, least: Power) -> Parsed<Option<NodeId>> {
        let sign = self.peek();
        let power = match sign.text.as_str() {
            "⇒" | "→" | "↝" => ARROW,
            "×" => PRODUCT,
            "|" | "if" => RESTRICTION,
            "∈" => MEMBERSHIP,
            "≡" | "≠" => EQUATION,
            "=" | ":" => return Ok(None),
            _ if sign.kind == Kind::Symbol || sign.text == "·" => {
                return self.operation(left, least);
            }
            _ => return Ok(None),
        };
        if power < least {
            return Ok(None);
        }
        let whole = match power {
            ARROW => {
                let (mode, to) = (self.arrow()?, self.expression(ARROW)?);
                self.form(Former::Arrow, [mode, left, to])
            }
            PRODUCT => {
                self.advance();
                let rest = self.separated("×", |this| this.expression(RESTRICTION))?;
                let fields = self.numbered([vec![left], rest].concat())?;
                self.add(Node::RowType(Former::RecordType, fields))
            }
            RESTRICTION => {
                let is_bar = self.advance().text == "|";
                let condition = self.expression(TERM).and_then(|side| self.condition(side))?;
                self.form(
                    if is_bar { Former::Restrict } else { Former::Implies },
                    [left, condition],
                )
            }
            MEMBERSHIP => {
                self.advance();
                self.expression(MEMBERSHIP).map(|ty| self.form(Former::Member, [left, ty]))?
            }
            _ => {
                let parts = [self.add(Node::Braces), self.condition(left)?];
                self.form(Former::Restrict, parts)
            }
        };
        Ok(Some(whole))
    }

    fn condition(&mut self, left: NodeId) -> Parsed<NodeId> {
        let former = match self.eat("≠") {
            true => Former::Differ,
            false => self.expect("≡").map(|()| Former::Equal)?,
        };
        self.expression(TERM).map(|right| self.form(former, [left, right]))
    }

    /// An arrow, as its mode.
    fn arrow(&mut self) -> Parsed<NodeId> {
        use Former::*;
        let mode = match self.advance().text.as_str() {
            "→" => Classical,
            "↝" => Partial,
            _ if self.eat_glued("‹") => {
                let modes = [("m", ModeParameter), ("total", Total), ("classical", Classical)];
                let Some((_, mode)) = modes.into_iter().find(|it| self.eat(it.0)) else {
                    return self.unexpected("a mode");
                };
                self.expect("›").map(|()| mode)?
            }
            _ => self.plain_mode(),
        };
        Ok(self.form(mode, []))
    }

    fn plain_mode(&self) -> Former {
        if self.edition == Edition::E2017 { Former::ModeParameter } else { Former::Total }
    }

    fn operation(&mut self, left: NodeId, least: Power) -> Parsed<Option<NodeId>> {
        let sign = self.peek();
        let declared = self.operators.get(sign.text.as_str());
        let Some(&infix) = declared.filter(|_| self.edition != Edition::E2017) else {
            return self.built_in(left, least);
        };
        let power = power_of(infix.priority);
        if power < least {
            return Ok(None);
        }
        self.advance();
        self.uses.push(infix.entry);
        let head = match self.eat_glued("_") {
            true => self.name().map(|it| Node::Project(self.named(it), infix.name))?,
            false => Node::Name(infix.name, sign.line),
        };
        let head = self.add(head);
        let right = self.expression(power + Power::from(!infix.groups_right))?;
        Ok(Some(match infix.is_macro {
            true => self.add(Node::Instance(head, vec![left, right])),
            false => [left, right].into_iter().fold(head, |f, x| self.form(Former::Apply, [f, x])),
        }))
    }

    fn built_in(&mut self, left: NodeId, least: Power) -> Parsed<Option<NodeId>> {
        let (Token { text, line, .. }, power) = (self.peek(), power_of(BUILT_IN));
        if !matches!(text.as_str(), "::" | "·") {
            return Err(Mistake::new(*line, format!("no `infix` declares `{text}` here")));
        } else if power < least {
            return Ok(None);
        }
        self.advance();
        let right = self.expression(power)?;
        if text == "·" {
            return Ok(Some(self.form(Former::Push, [left, right])));
        }
        let cell = self.add(Node::Record(vec![("hd", left), ("tl", right)]));
        Ok(Some(self.add(Node::Variant("Cons", cell))))
    }

    /// A form that starts with a keyword or a binder, and reaches as far right as it can.
    fn prefixed(&mut self) -> Parsed<NodeId> {
        match self.peek().text.as_str() {
            "∀" => self.quantified(Former::Forall),
            "∃" => self.quantified(Former::Exists),
            "μ" => self.fixpoint(Former::Mu),
            "ν" => self.fixpoint(Former::Nu),
            "let" => self.binding(),
            "fix" => self.recursive(),
            "restore" => {
                self.advance();
                let parts = [self.projections()?, self.projections()?];
                Ok(self.form(Former::Restore, parts))
            }
            _ => self.application(),
        }
    }

    pub fn variable(&mut self) -> Parsed<Variable<'t>> {
        match self.eat("‹") {
            true => self.expect("›").map(|()| Variable::Absent),
            false => self.name().map(|name| Variable::Named(&name.text)),
        }
    }

    pub fn binder(&mut self, variable: Variable<'t>, sorts: [SortId; 2], body: NodeId) -> NodeId {
        let name = match variable {
            Variable::Named(name) => Some(name),
            Variable::Unused => None,
            Variable::Absent => return body,
        };
        let [from, to] = sorts;
        self.add(Node::Binder { name, from, to: Some(to), body })
    }

    pub fn function(&mut self, variable: Variable<'t>, body: NodeId) -> NodeId {
        let binder = self.binder(variable, [SortId::VALUE, SortId::TERM], body);
        self.form(Former::Function, [binder])
    }

    fn let_in(&mut self, variable: Variable<'t>, term: NodeId, body: NodeId) -> NodeId {
        let function = self.function(variable, body);
        self.form(Former::Apply, [function, term])
    }

    /// The `∈A` of `x∈A`, as that type.
    pub fn member(&mut self, name: &'t Token) -> Parsed<NodeId> {
        self.expect("∈")?;
        let parts = [self.named(name), self.expression(PRODUCT)?];
        Ok(self.form(Former::Member, parts))
    }

    fn quantified(&mut self, former: Former) -> Parsed<NodeId> {
        self.advance();
        let (name, variable) = (self.peek(), self.variable()?);
        let is_ranging = former == Former::Forall && self.peek().text == "∈";
        let member = is_ranging.then(|| self.member(name)).transpose()?;
        let sort = if is_ranging { SortId::VALUE } else { self.sort_suffix()? };
        self.expect(",")?;
        let mut body = self.expression(ARROW)?;
        if let Some(member) = member {
            let mode = self.form(self.plain_mode(), []);
            body = self.form(Former::Arrow, [mode, member, body]);
        }
        let family = self.binder(variable, [sort, SortId::TYPE], body);
        Ok(self.form(former, [family]))
    }

    fn fixpoint(&mut self, former: Former) -> Parsed<NodeId> {
        self.advance();
        let size = if self.eat("_") { self.atom()? } else { self.form(Former::Infinity, []) };
        let variable = self.variable()?;
        self.expect(",")?;
        let body = self.expression(ARROW)?;
        let functor = self.binder(variable, [SortId::TYPE; 2], body);
        Ok(self.form(former, [size, functor]))
    }

    fn binding(&mut self) -> Parsed<NodeId> {
        self.advance();
        if self.eat("rec") {
            let members = self.separated("and", |this| {
                let name = this.name()?;
                this.expect("=").and_then(|()| Ok((name, this.projections()?)))
            })?;
            self.expect(";")?;
            return self.sequence(TERM).map(|body| self.add(Node::Group(members, body)));
        }
        let variable = self.variable()?;
        self.expect("=")?;
        let term = self.expression(TERM)?;
        self.expect(";")?;
        self.sequence(TERM).map(|body| self.let_in(variable, term, body))
    }

    /// `fix f { v }`, or `fix fun f x { t }`.
    fn recursive(&mut self) -> Parsed<NodeId> {
        self.advance();
        let (is_short, variable) = (self.eat("fun"), self.variable()?);
        let body = if is_short { self.functions()? } else { self.block()? };
        let Variable::Named(name) = variable else {
            return Ok(self.form(Former::Recursive, [body]));
        };
        let node = match self.nodes.get(body.0) {
            Some(Node::Form(Former::Function, parts)) if let &[body] = parts.as_slice() => {
                let outer = Node::Binder { name: Some(name), from: SortId::VALUE, to: None, body };
                Node::Form(Former::Recursive, vec![self.add(outer)])
            }
            _ => Node::RecursiveValue(name, body),
        };
        Ok(self.add(node))
    }

    fn application(&mut self) -> Parsed<NodeId> {
        let mut head = self.projections()?;
        loop {
            head = if self.eat_glued("+") {
                self.eat("ₒ");
                self.expect("1").map(|()| self.form(Former::Successor, [head]))?
            } else if self.starts_argument() {
                self.projections().map(|argument| self.form(Former::Apply, [head, argument]))?
            } else {
                return Ok(head);
            };
        }
    }
}
