//! The forms that an entry can have, and what each adds to the names of its file.

use std::collections::HashMap;

use pml_certificate::{ConstantId, Former, Hash, Purpose, SortId};

use super::cursor::{Infix, Node, NodeId, Parsed, Parser};
use super::grammar::ARROW;
use super::meaning::{Builder, Global};
use super::tokens::{Kind, Token};
use super::{Dialect, Entry, Mistake, Reading, Role, Thing};
use crate::kernel::{Expr, Expressions, Refusal};
use crate::statements::digest::{Body, Digests};

enum Form<'t> {
    Infix(&'t Token, Infix<'t>),
    Macro {
        name: &'t Token,
        parameters: Vec<(&'t str, SortId)>,
        body: NodeId,
        sort: SortId,
    },
    /// `val x : A`, with `= t` or without.
    Value(&'t Token, NodeId, Option<NodeId>),
    /// `val rec f : A = v and g : B = w`: the functions, and their types.
    Group(Vec<(&'t Token, NodeId)>, Vec<NodeId>),
    Inclusion(NodeId, NodeId),
}

impl<'t> Parser<'_, 't> {
    fn entry(&mut self, role: Role, position: usize) -> Parsed<Form<'t>> {
        let keyword = self.advance();
        let form = match (keyword.text.as_str(), role) {
            ("infix", Role::Definition) => self.infix(position)?,
            ("type", Role::Definition) => self.macro_definition(SortId::TYPE)?,
            ("def", Role::Definition) => self.macro_definition(SortId::TERM)?,
            ("val", Role::Definition) if self.eat("rec") => {
                let members = self.separated("and", |this| {
                    let (name, ty) = this.typed_name()?;
                    this.expect("=").and_then(|()| Ok(((name, this.projections()?), ty)))
                })?;
                let (functions, types) = members.into_iter().unzip();
                Form::Group(functions, types)
            }
            ("val", Role::Definition) => {
                let (name, ty) = self.typed_name()?;
                self.expect("=")?;
                Form::Value(name, ty, Some(self.sequence(ARROW)?))
            }
            ("val", _) => self.typed_name().map(|(name, ty)| Form::Value(name, ty, None))?,
            ("check" | "assert", Role::Statement(_)) => {
                let left = self.expression(ARROW)?;
                self.expect("⊂")?;
                Form::Inclusion(left, self.expression(ARROW)?)
            }
            (other, _) => {
                return Err(Mistake::new(keyword.line, format!("expected `val`, found `{other}`")));
            }
        };
        match self.peek().kind {
            Kind::End => Ok(form),
            _ => self.unexpected("the end of the entry"),
        }
    }

    fn typed_name(&mut self) -> Parsed<(&'t Token, NodeId)> {
        let name = self.name()?;
        self.expect(":")?;
        Ok((name, self.expression(ARROW)?))
    }

    fn infix(&mut self, entry: usize) -> Parsed<Form<'t>> {
        self.expect("(")?;
        if self.peek().kind != Kind::Symbol {
            return self.unexpected("an operator");
        }
        let symbol = self.advance();
        self.expect(")").and_then(|()| self.expect("="))?;
        let name = &self.name()?.text;
        let is_macro = self.eat("⟨") && self.expect("⟩").map(|()| true)?;
        self.expect("priority")?;
        let Ok(priority) = self.peek().text.parse() else { return self.unexpected("a number") };
        self.advance();
        let Some(side) = ["left", "right", "non"].into_iter().find(|side| self.eat(side)) else {
            return self.unexpected("`left`, `right` or `non`");
        };
        self.expect("associative")?;
        let groups_right = side == "right";
        Ok(Form::Infix(symbol, Infix { name, is_macro, priority, groups_right, entry }))
    }

    fn macro_definition(&mut self, sort: SortId) -> Parsed<Form<'t>> {
        let (name, mut parameters) = (self.name()?, Vec::new());
        if self.eat("⟨") {
            parameters = self.separated(",", |it| Ok((&*it.name()?.text, it.sort_suffix()?)))?;
            self.expect("⟩")?;
        }
        self.expect("=")?;
        Ok(Form::Macro { name, parameters, body: self.sequence(ARROW)?, sort })
    }
}

/// What the entries of a file have defined so far.
pub(super) struct Names<'t> {
    exprs: Expressions<'t>,
    digests: Digests,
    dialect: Dialect,
    operators: HashMap<&'t str, Infix<'t>>,
    globals: HashMap<&'t str, Global>,
}

impl<'t> Names<'t> {
    pub fn new(exprs: Expressions<'t>, dialect: Dialect) -> Self {
        let (digests, operators, globals) = Default::default();
        Self { exprs, digests, dialect, operators, globals }
    }

    pub fn entry(
        &mut self,
        entry: &Entry,
        position: usize,
        tokens: &'t [Token],
    ) -> Parsed<Reading> {
        let start = tokens.split_first().ok_or(Refusal::BadIndex)?;
        let mut parser = Parser::new(start, entry.edition, &self.operators, &mut self.exprs);
        let form = parser.entry(entry.role, position)?;
        let Parser { nodes, mut uses, .. } = parser;
        let words = tokens.iter().flat_map(|token| [&token.text, " "]).collect::<String>();
        let built = self.build(&form, &nodes, &mut uses)?;
        let things = match (form, entry.role) {
            (Form::Infix(symbol, infix), _) => {
                if self.operators.insert(&symbol.text, infix).is_some() {
                    return Err(twice(symbol));
                }
                let digest = Hash::of(Purpose::Statement, words.as_bytes());
                vec![Thing { name: symbol.text.clone(), own: None, digest }]
            }
            (Form::Macro { name, parameters, .. }, _) => {
                let body = *built.first().ok_or(Refusal::BadIndex)?;
                let parameters = parameters.into_iter().map(|(_, sort)| sort).collect();
                vec![self.define(name, Global { parameters, body, entry: position })?]
            }
            (Form::Value(name, ..), Role::Statement(purity)) => {
                let digest = self.digests.item(&self.exprs, Some(purity), &built)?;
                vec![Thing { name: name.text.clone(), own: None, digest }]
            }
            (Form::Inclusion(..), _) => {
                let digest = self.digests.item(&self.exprs, None, &built)?;
                vec![Thing { name: "check".into(), own: None, digest }]
            }
            (Form::Value(name, ..), role) => vec![self.constant(name, &built, role, position)?],
            (Form::Group(functions, _), role) => {
                let members = functions.into_iter().zip(built.chunks(2));
                let things = members.map(|(it, parts)| self.constant(it.0, parts, role, position));
                things.collect::<Parsed<Vec<Thing>>>()?
            }
        };
        uses.sort_unstable();
        uses.dedup();
        Ok(Reading { things, uses, words: entry.prefix.clone() + &words })
    }

    /// The expressions of an entry, in the order of its text.
    fn build(
        &mut self,
        form: &Form<'t>,
        nodes: &[Node<'t>],
        uses: &mut Vec<usize>,
    ) -> Parsed<Vec<Expr>> {
        let mut builder = Builder {
            exprs: &mut self.exprs,
            nodes,
            globals: &self.globals,
            uses: Vec::new(),
            has_short_groups: self.dialect == Dialect::Comments,
            sorts: Vec::new(),
            locals: HashMap::new(),
            depth: 0,
        };
        let mut built: Vec<Expr> = Vec::new();
        match *form {
            Form::Infix(..) => {}
            Form::Macro { ref parameters, body, sort, .. } => {
                parameters.iter().for_each(|&(name, sort)| builder.open(Some(name), sort));
                built.push(builder.expr(body, sort)?);
            }
            Form::Value(_, ty, term) => {
                built.push(builder.checked(ty, SortId::TYPE)?);
                built.extend(term.map(|term| builder.checked(term, SortId::TERM)).transpose()?);
            }
            Form::Group(ref functions, ref types) => {
                for ((_, function), &ty) in builder.group(functions)?.into_iter().zip(types) {
                    built.extend([builder.checked(ty, SortId::TYPE)?, function]);
                }
            }
            Form::Inclusion(left, right) => {
                built.push(builder.checked(left, SortId::TYPE)?);
                built.push(builder.checked(right, SortId::TYPE)?);
            }
        }
        uses.append(&mut builder.uses);
        Ok(built)
    }

    fn constant(
        &mut self,
        name: &'t Token,
        parts: &[Expr],
        role: Role,
        entry: usize,
    ) -> Parsed<Thing> {
        let (ty, meaning) = match (parts, role) {
            (&[ty], Role::Opaque(identity)) => (ty, Body::Opaque(identity)),
            (&[ty, term], _) => (ty, Body::Term(term)),
            _ => return Err(Refusal::BadIndex.into()),
        };
        let body = self.exprs.make(Former::Constant(ConstantId(self.globals.len() as u32)), &[])?;
        self.digests.define(&self.exprs, body, ty, meaning)?;
        let thing = self.define(name, Global { parameters: Vec::new(), body, entry })?;
        Ok(Thing { own: Some(name.own.clone()), ..thing })
    }

    fn define(&mut self, name: &'t Token, global: Global) -> Parsed<Thing> {
        if self.globals.contains_key(name.text.as_str()) {
            return Err(twice(name));
        }
        let digest = self.digests.of(&self.exprs, global.body)?;
        self.globals.insert(&name.text, global);
        Ok(Thing { name: name.text.clone(), own: None, digest })
    }
}

fn twice(name: &Token) -> Mistake {
    Mistake::new(name.line, format!("`{}` is defined twice", name.text))
}
