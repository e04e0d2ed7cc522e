//! From a tree to the kernel's expression, by the rules of `docs/language.md`.

use std::collections::HashMap;

use pml_certificate::{Former, LabelsId, SortId};

use super::Mistake;
use super::cursor::{Node, NodeId, Parsed};
use super::tokens::Token;
use crate::kernel::{Expr, Expressions, Refusal};

/// A level of the printer's makes up to four of the tree.
const MAX_DEPTH: u32 = 1_200;
const MAX_DIGITS: usize = 1_001;

/// What an entry defines: a constant, or a macro whose body has its parameters for loose indices.
pub(super) struct Global {
    pub parameters: Vec<SortId>,
    pub body: Expr,
    pub entry: usize,
}

/// What a local name stands for, given the variable at its level.
#[derive(Clone, Copy)]
pub(super) enum Local<'t> {
    Variable,
    /// `r {}`
    RecursiveValue,
    /// `fun x { r F x }`
    Member(&'t str),
}

pub(super) struct Builder<'b, 't> {
    pub exprs: &'b mut Expressions<'t>,
    pub nodes: &'b [Node<'t>],
    pub globals: &'b HashMap<&'t str, Global>,
    /// The entries whose definitions were met.
    pub uses: Vec<usize>,
    /// Whether `let rec f = … and g = …; f` is `f` itself, as in the comments of older pins.
    pub has_short_groups: bool,
    pub sorts: Vec<SortId>,
    pub locals: HashMap<&'t str, Vec<(usize, Local<'t>)>>,
    pub depth: u32,
}

impl<'b, 't> Builder<'b, 't> {
    fn node(&self, id: NodeId) -> Parsed<&'b Node<'t>> {
        Ok(self.nodes.get(id.0).ok_or(Refusal::BadIndex)?)
    }

    fn make(&mut self, former: Former, parts: &[Expr]) -> Parsed<Expr> {
        Ok(self.exprs.make(former, parts)?)
    }

    fn nested<T>(&mut self, build: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= MAX_DEPTH {
            return Err(Mistake::too_deep(0));
        }
        self.depth += 1;
        let built = build(self);
        self.depth -= 1;
        built
    }

    /// An expression that must be able to stand where one of this sort can.
    pub fn checked(&mut self, id: NodeId, sort: SortId) -> Parsed<Expr> {
        let expr = self.expr(id, sort)?;
        Ok(self.exprs.expect_sort(expr, sort).map(|()| expr)?)
    }

    /// `expected` only settles what the text leaves open.
    pub fn expr(&mut self, id: NodeId, expected: SortId) -> Parsed<Expr> {
        self.nested(|this| match *this.node(id)? {
            Node::Name(name, line) => this.instance(name, line, &[]),
            Node::Instance(head, ref arguments) => match *this.node(head)? {
                Node::Name(name, line) => this.instance(name, line, arguments),
                _ => Err(Refusal::IllSorted.into()),
            },
            Node::Encoding(name, line) => {
                let (level, _) = this.local(name).ok_or_else(|| unknown(name, line))?;
                this.variable(level)
            }
            Node::Numeral(digits) => this.numeral(digits),
            Node::Braces if expected == SortId::TYPE => this.row(Former::RecordType, &[], vec![]),
            Node::Braces => this.unit(),
            Node::Form(former, ref parts) => this.form(former, parts),
            Node::Binder { name, from, to, body } => {
                let to = to.or(this.exprs.split_sort(expected).ok().map(|(_, to)| to));
                let body = this.under(name, from, |it| it.expr(body, to.unwrap_or(expected)))?;
                this.abstraction(from, to.map_or(this.exprs.sort(body), Ok)?, body)
            }
            Node::Variant(..) | Node::Record(_) => this.data(id),
            Node::Project(record, label) => {
                this.on_value(record, |it, value| it.field(value, label))
            }
            Node::Case(subject, ref arms, other) => {
                this.on_value(subject, |it, value| it.case(value, arms, other))
            }
            Node::Print(text) => this
                .exprs
                .add_name(text)
                .map_err(Mistake::from)
                .and_then(|text| this.make(Former::Print(text), &[])),
            Node::RowType(former, ref fields) => {
                let types = this.each(fields, SortId::TYPE)?;
                this.row(former, &[], types)
            }
            Node::RecursiveValue(name, body) => this.recursive_value(name, body),
            Node::Group(ref members, body) => this.local_group(members, body),
        })
    }

    fn form(&mut self, former: Former, parts: &[NodeId]) -> Parsed<Expr> {
        let mut built: Vec<Expr> = Vec::new();
        for &part in parts {
            let expected = match (former, built.len()) {
                (Former::Arrow | Former::Restrict | Former::Implies, _) | (Former::Member, 1) => {
                    SortId::TYPE
                }
                _ => SortId::TERM,
            };
            built.push(self.expr(part, expected)?);
        }
        self.make(former, &built)
    }

    fn each(&mut self, row: &[(&'t str, NodeId)], sort: SortId) -> Parsed<Vec<(&'t str, Expr)>> {
        row.iter().map(|&(label, part)| Ok((label, self.expr(part, sort)?))).collect()
    }

    /// A former with a row, whose labelled parts stand between the two of `around`, if it has them.
    fn row(
        &mut self,
        former: fn(LabelsId) -> Former,
        around: &[Expr],
        mut fields: Vec<(&'t str, Expr)>,
    ) -> Parsed<Expr> {
        fields.sort_by_key(|&(label, _)| label);
        let (labels, parts): (Vec<&str>, Vec<Expr>) = fields.into_iter().unzip();
        let labels = labels.into_iter().map(|label| self.exprs.add_name(label));
        let labels = labels.collect::<Result<_, Refusal>>()?;
        let (before, after) = around.split_at(around.len().min(1));
        let row = self.exprs.add_row(labels)?;
        self.make(former(row), &[before, &parts, after].concat())
    }

    fn unit(&mut self) -> Parsed<Expr> {
        self.row(Former::Record, &[], Vec::new())
    }

    fn variant(&mut self, name: &'t str, payload: Expr) -> Parsed<Expr> {
        let name = self.exprs.add_name(name)?;
        self.make(Former::Variant(name), &[payload])
    }

    fn field(&mut self, record: Expr, label: &'t str) -> Parsed<Expr> {
        let label = self.exprs.add_name(label)?;
        self.make(Former::Project(label), &[record])
    }

    fn case(
        &mut self,
        value: Expr,
        arms: &[(&'t str, NodeId)],
        other: Option<NodeId>,
    ) -> Parsed<Expr> {
        let arms = self.each(arms, SortId::TERM)?;
        match other.map(|other| self.expr(other, SortId::TERM)).transpose()? {
            Some(other) => self.row(Former::CaseElse, &[value, other], arms),
            None => self.row(Former::Case, &[value], arms),
        }
    }

    /// Opens a variable, which the caller closes.
    pub fn open(&mut self, name: Option<&'t str>, sort: SortId) {
        name.into_iter().for_each(|name| self.give(name, self.sorts.len(), Local::Variable));
        self.sorts.push(sort);
    }

    fn close(&mut self, name: Option<&'t str>) {
        name.into_iter().for_each(|name| self.take(name));
        self.sorts.pop();
    }

    fn give(&mut self, name: &'t str, level: usize, local: Local<'t>) {
        self.locals.entry(name).or_default().push((level, local));
    }

    fn take(&mut self, name: &str) {
        self.locals.get_mut(name).and_then(Vec::pop);
    }

    fn local(&self, name: &str) -> Option<(usize, Local<'t>)> {
        self.locals.get(name)?.last().copied()
    }

    fn under<T>(
        &mut self,
        name: Option<&'t str>,
        sort: SortId,
        build: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.open(name, sort);
        let built = build(self);
        self.close(name);
        built
    }

    fn variable(&mut self, level: usize) -> Parsed<Expr> {
        let sort = *self.sorts.get(level).ok_or(Refusal::BadIndex)?;
        self.make(Former::Bound((self.sorts.len() - 1 - level) as u32, sort), &[])
    }

    fn innermost(&mut self) -> Parsed<Expr> {
        self.variable(self.sorts.len() - 1)
    }

    fn abstraction(&mut self, from: SortId, to: SortId, body: Expr) -> Parsed<Expr> {
        let sort = self.exprs.arrow_sort(from, to)?;
        self.make(Former::Abstraction(sort), &[body])
    }

    fn function(&mut self, body: Expr) -> Parsed<Expr> {
        let binder = self.abstraction(SortId::VALUE, SortId::TERM, body)?;
        self.make(Former::Function, &[binder])
    }

    fn let_in(&mut self, term: Expr, body: Expr) -> Parsed<Expr> {
        let function = self.function(body)?;
        self.make(Former::Apply, &[function, term])
    }

    /// A name, with its arguments.
    fn instance(&mut self, name: &str, line: usize, arguments: &[NodeId]) -> Parsed<Expr> {
        let Some((level, local)) = self.local(name) else {
            return self.global(name, line, arguments);
        };
        let mut head = match local {
            Local::Variable => self.variable(level)?,
            Local::RecursiveValue => {
                let parts = [self.variable(level)?, self.unit()?];
                self.make(Former::Apply, &parts)?
            }
            Local::Member(label) => self.under(None, SortId::VALUE, |this| {
                this.variable(level).and_then(|group| this.selection(group, label))
            })?,
        };
        for &argument in arguments {
            let (from, _) = self.exprs.split_sort(self.exprs.sort(head)?)?;
            head = self
                .expr(argument, from)
                .and_then(|it| self.make(Former::Instance, &[head, it]))?;
        }
        Ok(head)
    }

    fn global(&mut self, name: &str, line: usize, arguments: &[NodeId]) -> Parsed<Expr> {
        let Global { parameters, body, entry } =
            self.globals.get(name).ok_or_else(|| unknown(name, line))?;
        if parameters.len() != arguments.len() {
            let expected = crate::command::count(parameters.len(), "argument");
            return Err(Mistake::new(line, format!("`{name}` takes {expected} between `⟨ ⟩`")));
        }
        self.uses.push(*entry);
        let arguments = arguments.iter().zip(parameters).map(|(&it, &sort)| self.checked(it, sort));
        let arguments = arguments.collect::<Parsed<Vec<Expr>>>()?;
        Ok(self.exprs.substitute(*body, &arguments)?)
    }

    /// The binary expansion over the `zero`, `succ` and `dble` in scope.
    fn numeral(&mut self, Token { text, line, .. }: &Token) -> Parsed<Expr> {
        if text.len() > MAX_DIGITS {
            return Err(Mistake::new(*line, "this numeral is too long"));
        }
        let mut bits: Vec<u8> = Vec::new();
        for digit in text.bytes() {
            let mut carry = digit - b'0';
            for bit in &mut bits {
                (*bit, carry) = ((carry + 10 * *bit) % 2, (carry + 10 * *bit) / 2);
            }
            bits.extend((0..u8::BITS - carry.leading_zeros()).map(|place| carry >> place & 1));
        }
        let mut term = self.instance("zero", *line, &[])?;
        for bit in bits.into_iter().rev() {
            for name in ["dble", "succ"].into_iter().take(1 + usize::from(bit)) {
                let function = self.instance(name, *line, &[])?;
                term = self.make(Former::Apply, &[function, term])?;
            }
        }
        Ok(term)
    }

    /// Builds something around a value, under a `let` if `subject` is none.
    fn on_value(
        &mut self,
        subject: NodeId,
        build: impl FnOnce(&mut Self, Expr) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let term = self.expr(subject, SortId::TERM)?;
        if self.exprs.sort(term)? == SortId::VALUE {
            return build(self, term);
        }
        let body =
            self.under(None, SortId::VALUE, |it| it.innermost().and_then(|x| build(it, x)))?;
        self.let_in(term, body)
    }

    /// A nest of constructors and records, under a `let` for each term in it that is no value.
    fn data(&mut self, id: NodeId) -> Parsed<Expr> {
        let (mut leaves, mut lifted) = (Vec::new(), Vec::new());
        self.leaves(id, &mut leaves)?;
        let is_term = |exprs: &Expressions<'_>, leaf: Expr| exprs.sort(leaf) != Ok(SortId::VALUE);
        let count = leaves.iter().filter(|&&leaf| is_term(self.exprs, leaf)).count() as u32;
        for leaf in &mut leaves {
            *leaf = if is_term(self.exprs, *leaf) {
                lifted.push(self.exprs.shift(*leaf, lifted.len() as u32)?);
                self.make(Former::Bound(count - lifted.len() as u32, SortId::VALUE), &[])?
            } else if count > 0 {
                self.exprs.shift(*leaf, count)?
            } else {
                *leaf
            };
        }
        let value = self.rebuilt(id, &mut leaves.into_iter())?;
        lifted.into_iter().try_rfold(value, |body, term| self.let_in(term, body))
    }

    fn leaves(&mut self, id: NodeId, leaves: &mut Vec<Expr>) -> Parsed<()> {
        self.nested(|this| match this.node(id)? {
            Node::Variant(_, payload) => this.leaves(*payload, leaves),
            Node::Record(fields) => fields.iter().try_for_each(|it| this.leaves(it.1, leaves)),
            _ => this.expr(id, SortId::TERM).map(|leaf| leaves.push(leaf)),
        })
    }

    /// It goes no deeper than `leaves` has.
    fn rebuilt(&mut self, id: NodeId, leaves: &mut std::vec::IntoIter<Expr>) -> Parsed<Expr> {
        match *self.node(id)? {
            Node::Variant(name, payload) => {
                self.rebuilt(payload, leaves).and_then(|payload| self.variant(name, payload))
            }
            Node::Record(ref fields) => {
                let fields = fields.iter().map(|it| Ok((it.0, self.rebuilt(it.1, leaves)?)));
                let fields = fields.collect::<Parsed<_>>()?;
                self.row(Former::Record, &[], fields)
            }
            _ => Ok(leaves.next().ok_or(Refusal::BadIndex)?),
        }
    }

    /// `rec r x { t }`, in which these names stand for uses of `r`.
    fn recursion(
        &mut self,
        names: &[(&'t str, Local<'t>)],
        body: impl FnOnce(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        names.iter().for_each(|&(name, local)| self.give(name, self.sorts.len(), local));
        let body = self.under(None, SortId::VALUE, |this| this.under(None, SortId::VALUE, body))?;
        names.iter().for_each(|(name, _)| self.take(name));
        let inner = self.abstraction(SortId::VALUE, SortId::TERM, body)?;
        let outer = self.abstraction(SortId::VALUE, self.exprs.sort(inner)?, inner)?;
        self.make(Former::Recursive, &[outer])
    }

    fn recursive_value(&mut self, name: &'t str, body: NodeId) -> Parsed<Expr> {
        let names = [(name, Local::RecursiveValue)];
        let parts = [self.recursion(&names, |this| this.expr(body, SortId::TERM))?, self.unit()?];
        self.make(Former::Apply, &parts)
    }

    /// `fun x { group F x }`, from under `x`.
    fn selection(&mut self, group: Expr, label: &'t str) -> Parsed<Expr> {
        let selector = self.unit().and_then(|unit| self.variant(label, unit))?;
        let parts = [self.make(Former::Apply, &[group, selector])?, self.innermost()?];
        self.make(Former::Apply, &parts).and_then(|call| self.function(call))
    }

    /// Functions that call each other, by label: each selects an arm of one `rec`.
    pub fn group(&mut self, members: &[(&'t Token, NodeId)]) -> Parsed<Vec<(&'t str, Expr)>> {
        let named =
            |&(name, _): &(&'t Token, NodeId)| (name.text.as_str(), Local::Member(&name.own));
        let names: Vec<(&str, Local<'_>)> = members.iter().map(named).collect();
        let case = |this: &mut Self| {
            let (selector, mut arms) = (this.innermost()?, Vec::new());
            for &(name, body) in members {
                let body = this.under(None, SortId::VALUE, |it| it.expr(body, SortId::TERM))?;
                arms.push((
                    name.own.as_str(),
                    this.abstraction(SortId::VALUE, SortId::TERM, body)?,
                ));
            }
            this.row(Former::Case, &[selector], arms)
        };
        self.under(None, SortId::VALUE, |this| {
            let group = this.recursion(&names, case)?;
            let labels = members.iter().map(|(name, _)| name.own.as_str());
            labels.map(|label| Ok((label, this.selection(group, label)?))).collect()
        })
    }

    /// `let r = {f = …; g = …}; let f = r.f; let g = r.g; body`
    fn local_group(&mut self, members: &[(&'t Token, NodeId)], body: NodeId) -> Parsed<Expr> {
        let functions = self.group(members)?;
        if self.has_short_groups
            && let Node::Name(name, _) = *self.node(body)?
            && let Some(&(_, function)) = functions.iter().find(|it| it.0 == name)
        {
            return Ok(function);
        }
        let (level, mut terms) =
            (self.sorts.len(), vec![self.row(Former::Record, &[], functions)?]);
        self.open(None, SortId::VALUE);
        for (name, _) in members {
            terms.push(self.variable(level).and_then(|record| self.field(record, &name.own))?);
            self.open(Some(&name.text), SortId::VALUE);
        }
        let body = self.expr(body, SortId::TERM)?;
        members.iter().for_each(|(name, _)| self.close(Some(&name.text)));
        self.close(None);
        terms.into_iter().try_rfold(body, |body, term| self.let_in(term, body))
    }
}

fn unknown(name: &str, line: usize) -> Mistake {
    Mistake::new(line, format!("`{name}` is not defined, or not above what uses it"))
}
