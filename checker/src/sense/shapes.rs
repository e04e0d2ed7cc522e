//! What is known of a term: its declared type with no sizes or conditions, or how it is built.

use pml_certificate::{Former, NameId};

use crate::core::{Expr, Exprs};
use crate::syntax::Span;

/// A position in [`Shapes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape(usize);

/// The shapes of the variables around an expression: the position of the innermost.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scope(Option<usize>);

#[derive(Clone, Debug)]
pub enum Form {
    Anything,
    /// A variable of a polymorphic type, which the first thing that meets it settles.
    Unsettled,
    Same(Shape),
    /// A type that nobody has looked into yet.
    Type(Expr, Scope),
    Function(Shape, Shape),
    /// With its place, if it is written as a term.
    Variant {
        cases: Vec<(NameId, Shape)>,
        is_declared: bool,
        place: Option<Span>,
    },
    Record {
        fields: Vec<(NameId, Shape)>,
        is_declared: bool,
        is_open: bool,
    },
}

pub struct Shapes<'p> {
    exprs: &'p Exprs<'p>,
    forms: Vec<Form>,
    scopes: Vec<(Shape, Scope)>,
    /// Once none is left, everything is `Anything`.
    steps: usize,
}

impl<'p> Shapes<'p> {
    pub const ANYTHING: Shape = Shape(0);

    pub fn new(exprs: &'p Exprs<'p>, steps: usize) -> Self {
        Self { exprs, forms: vec![Form::Anything], scopes: Vec::new(), steps }
    }

    /// Whether there were so many steps left.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.steps = self.steps.saturating_sub(steps);
        self.steps > 0
    }

    pub fn add(&mut self, form: Form) -> Shape {
        self.forms.push(form);
        Shape(self.forms.len() - 1)
    }

    /// Gives the form that it had.
    pub fn set(&mut self, shape: Shape, form: Form) -> Form {
        debug_assert_ne!(shape, Self::ANYTHING);
        std::mem::replace(&mut self.forms[shape.0], form)
    }

    pub fn under(&mut self, scope: Scope, variable: Shape) -> Scope {
        self.scopes.push((variable, scope));
        Scope(Some(self.scopes.len() - 1))
    }

    pub fn variable(&mut self, scope: Scope, index: u32) -> Shape {
        let is_paid = self.spend(index as usize / 16);
        let mut outwards = std::iter::successors(scope.0, |&it| self.scopes[it].1.0);
        let found = is_paid.then(|| outwards.nth(index as usize)).flatten();
        found.map_or(Self::ANYTHING, |it| self.scopes[it].0)
    }

    /// The shape that this one comes to, and its form, which is neither `Same` nor `Type`.
    pub fn head(&mut self, mut shape: Shape) -> (Shape, Form) {
        // `μx, x` comes to nothing.
        for _ in 0..100 {
            match self.forms[shape.0].clone() {
                _ if !self.spend(1) => break,
                Form::Same(other) => shape = other,
                Form::Type(ty, scope) => self.forms[shape.0] = self.open(ty, scope),
                Form::Variant { cases: row, .. } | Form::Record { fields: row, .. }
                    if !self.spend(row.len() / 16) =>
                {
                    break;
                }
                form => return (shape, form),
            }
        }
        (Self::ANYTHING, Form::Anything)
    }

    /// One step into a type.
    fn open(&mut self, ty: Expr, scope: Scope) -> Form {
        let exprs = self.exprs;
        let (ty, parts) = (exprs.erased(ty), exprs.parts(exprs.erased(ty)));
        let mut row = |labels| -> Vec<(NameId, Shape)> {
            let types = parts.iter().map(|&part| self.add(Form::Type(part, scope)));
            exprs.labels(labels).iter().copied().zip(types).collect()
        };
        match (exprs.former(ty), parts) {
            (Some(Former::VariantType(labels)), [_, ..]) => {
                Form::Variant { cases: row(labels), is_declared: true, place: None }
            }
            (Some(former @ (Former::RecordType(labels) | Former::OpenRecordType(labels))), _) => {
                let is_open = former == Former::OpenRecordType(labels);
                Form::Record { fields: row(labels), is_declared: true, is_open }
            }
            (Some(Former::Arrow), &[_, from, to]) => {
                Form::Function(self.add(Form::Type(from, scope)), self.add(Form::Type(to, scope)))
            }
            (Some(Former::Member), &[_, inner]) | (Some(Former::Restrict), &[inner, _]) => {
                Form::Type(inner, scope)
            }
            (Some(Former::Bound(index, _)), _) => Form::Same(self.variable(scope, index)),
            // A recursive type is a cycle, so that a comparison comes back to where it has been.
            (Some(Former::Mu | Former::Nu), &[.., binder]) if exprs.is_abstraction(binder) => {
                let whole = self.add(Form::Anything);
                let body = Form::Type(exprs.part(binder, 0), self.under(scope, whole));
                self.set(whole, body);
                Form::Same(whole)
            }
            (Some(former), &[.., binder]) if exprs.is_abstraction(binder) => {
                let variable = match former {
                    Former::Forall => self.add(Form::Unsettled),
                    Former::Exists => Self::ANYTHING,
                    _ => return Form::Anything,
                };
                Form::Type(exprs.part(binder, 0), self.under(scope, variable))
            }
            _ => Form::Anything,
        }
    }

    /// A copy for one use of a variable, so that each use settles a polymorphic type for itself.
    pub fn instance(&mut self, shape: Shape) -> Shape {
        match self.forms[shape.0] {
            Form::Type(ty, scope) => self.add(Form::Type(ty, scope)),
            _ => shape,
        }
    }
}
