//! The checker's term for one of the search's. Each gives none for a variable that is not in scope.

use pml_certificate::{Former, SortId};
use pml_induction::{ConstructorId, FunctionId, Head, Literal, Term};

use super::Builder;
use crate::auto::read::{Given, Shape, Symbol};
use crate::core::{Expr, Exprs, Kind, Note, Parts};
use crate::stack::deep;

/// A constructor on some values.
pub fn constructed(exprs: &mut Exprs<'_>, shape: Shape, fields: &[Expr]) -> Expr {
    let payload =
        shape.row.map_or_else(|| fields[0], |row| exprs.make(Former::Record(row), fields));
    shape.label.map_or(payload, |label| exprs.make(Former::Variant(label), &[payload]))
}

impl Builder<'_, '_> {
    pub(super) fn term(&mut self, term: Term) -> Option<Expr> {
        let (head, arguments) =
            (self.reader.terms.head(term), self.reader.terms.arguments(term).to_vec());
        match head {
            Head::Constructor(id) => match self.cons_function(id) {
                Some(cons) => self.call(cons, &arguments),
                None => {
                    let mut lifted: Vec<(Expr, Expr)> = Vec::new();
                    let value = self.value(term, &mut lifted)?;
                    Some(lifted.into_iter().rfold(value, |body, it| self.lift(it.0, it.1, body)))
                }
            },
            Head::Call(id) | Head::Partial(id, _) => self.function(id, &arguments),
            Head::Apply(_) => {
                let function = deep(|| self.term(arguments[0]))?;
                self.call(function, &arguments[1..])
            }
            Head::Variable(..) | Head::Sample(..) => self.variable_for(term),
        }
    }

    pub(super) fn terms(&mut self, terms: &[Term]) -> Option<Vec<Expr>> {
        terms.iter().map(|&it| deep(|| self.term(it))).collect()
    }

    pub(super) fn apply(&mut self, function: Expr, arguments: &[Expr]) -> Expr {
        arguments.iter().fold(function, |head, &it| self.at(Kind::Core(Former::Apply), &[head, it]))
    }

    fn call(&mut self, function: Expr, arguments: &[Term]) -> Option<Expr> {
        let arguments = self.terms(arguments)?;
        Some(self.apply(function, &arguments))
    }

    /// Where `::` is a function, it is what one would write for `Cons`.
    fn cons_function(&mut self, id: ConstructorId) -> Option<Expr> {
        self.reader.types.shapes[id.0 as usize].is_cons(&self.reader.cx.exprs).then_some(())?;
        let cons = self.reader.scope()?.cons()?;
        Some(Given::constant(self.reader.cx, cons))
    }

    /// Constructors take values, so any other term under them goes to `lifted`, with a variable.
    fn value(&mut self, term: Term, lifted: &mut Vec<(Expr, Expr)>) -> Option<Expr> {
        if let Head::Constructor(id) = self.reader.terms.head(term)
            && self.cons_function(id).is_none()
        {
            let fields = self.reader.terms.arguments(term).to_vec().into_iter();
            let fields: Parts =
                fields.map(|it| deep(|| self.value(it, lifted))).collect::<Option<_>>()?;
            let shape = self.reader.types.shapes[id.0 as usize];
            return Some(constructed(&mut self.reader.cx.exprs, shape, &fields));
        }
        let term = self.term(term)?;
        if self.reader.cx.exprs.is_value(term) {
            return Some(term);
        }
        let variable = self.reader.cx.stand_in(SortId::VALUE);
        lifted.push((variable, term));
        Some(variable)
    }

    /// A term that was lifted out of its place is put back, with its arguments for what it captured.
    fn function(&mut self, id: FunctionId, arguments: &[Term]) -> Option<Expr> {
        let (term, captures, ty) = match &self.reader.symbols[id.0 as usize] {
            &Symbol::Global { term } => return self.call(term, arguments),
            Symbol::Lifted { term, captures, ty } => (*term, captures.clone(), *ty),
        };
        let (captured, later) = arguments.split_at_checked(captures.len())?;
        let function = self.scoped(|this| {
            let (mut pairs, mut lets) = (Vec::new(), Vec::new());
            for (&capture, &argument) in captures.iter().zip(captured) {
                let mut value = deep(|| this.term(argument))?;
                if !matches!(this.reader.terms.head(argument), Head::Variable(..)) {
                    let variable = this.new_variable(&["c"]);
                    lets.push((variable, std::mem::replace(&mut value, variable)));
                }
                pairs.push((capture, value));
            }
            let mut term = this.reader.substitute(term, &pairs);
            if this.reader.cx.exprs.is_function(term) {
                this.type_variables(ty);
                term = this.at(Kind::Note(Note::Coerce), &[term, ty]);
            }
            Some(lets.into_iter().rfold(term, |body, it| this.bind(Some(it.0), it.1, body)))
        })?;
        self.call(function, later)
    }

    /// An `Equal` or a `Differ`.
    pub fn literal(&mut self, Literal { sides, is_equation }: Literal) -> Option<Expr> {
        let (sides, exprs) = (self.terms(&sides)?, &mut self.reader.cx.exprs);
        let sides = [sides[0], sides[1]].map(|it| exprs.erased(it));
        Some(exprs.make(if is_equation { Former::Equal } else { Former::Differ }, &sides))
    }
}
