//! Reads the first-order types of a certificate as inductive types. PML's types are structural, so
//! each is the first declaration that it is an instance of, or else a new one.

use std::collections::{BTreeSet, HashMap};

use pml_certificate::{Former, SortId};

use super::builtin::Builtin;
use crate::kernel::{Expr, Expressions};

/// Coq walks a type as a tree, so one that is larger or higher as a tree gets no plain form.
const MAX_SIZE: usize = 20_000;
pub(super) const MAX_HEIGHT: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Ty {
    /// A de Bruijn index when it is read. In a declaration, a parameter, or after those the type itself.
    Variable(usize),
    /// Yet to be inferred, in a statement.
    Unknown(usize),
    /// A declaration, by its position.
    Applied(usize, Vec<Ty>),
}

impl Ty {
    pub fn substitute(&self, value: &dyn Fn(usize) -> Option<Self>) -> Option<Self> {
        match self {
            Self::Variable(index) => value(*index),
            Self::Unknown(_) => Some(self.clone()),
            Self::Applied(head, arguments) => {
                let arguments = arguments.iter().map(|it| it.substitute(value));
                Some(Self::Applied(*head, arguments.collect::<Option<Vec<Self>>>()?))
            }
        }
    }

    pub fn instance(&self, arguments: &[Self]) -> Option<Self> {
        self.substitute(&|index| arguments.get(index).cloned())
    }

    /// Itself, and all the types inside it.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Applied(_, arguments) => {
                arguments.iter().flat_map(Self::parts).chain([self]).collect()
            }
            _ => vec![self],
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.parts().into_iter().filter_map(|it| match it {
            Self::Variable(index) => Some(*index),
            _ => None,
        })
    }
}

/// A record type has one, with no label.
#[derive(Clone, Debug)]
pub(super) struct Constructor {
    pub label: Option<String>,
    /// Those of its record. With none, it takes its payload as one argument.
    pub fields: Option<Vec<String>>,
    pub arguments: Vec<Ty>,
}

#[derive(Clone, Debug)]
pub(super) struct Declaration {
    pub hint: Option<String>,
    pub builtin: Option<&'static Builtin>,
    pub parameters: usize,
    pub is_recursive: bool,
    pub constructors: Vec<Constructor>,
}

/// Whether a type is recursive, and the labels of its constructors.
type Outline = (bool, Vec<Option<String>>);

#[derive(Default)]
pub(super) struct Types {
    pub declarations: Vec<Declaration>,
    /// The name of each type that has one.
    pub hints: HashMap<Expr, String>,
    outlines: HashMap<Outline, Vec<usize>>,
    known: HashMap<Expr, Option<Ty>>,
    extents: HashMap<Expr, (usize, usize)>,
}

impl Types {
    pub fn declare(&mut self, declaration: Declaration) -> usize {
        let labels = declaration.constructors.iter().map(|it| it.label.clone()).collect();
        let position = self.declarations.len();
        self.outlines.entry((declaration.is_recursive, labels)).or_default().push(position);
        self.declarations.push(declaration);
        position
    }

    /// The type that an expression is, if it is first-order. A size that is a variable counts as `∞`.
    pub fn read(&mut self, expr: Expr, exprs: &Expressions<'_>) -> Option<Ty> {
        if let Some(known) = self.known.get(&expr) {
            return known.clone();
        }
        let ty = self.extent(expr, MAX_HEIGHT, exprs).and_then(|_| self.recognise(expr, exprs));
        self.known.insert(expr, ty.clone());
        ty
    }

    /// Its size and its height, if those are small enough.
    fn extent(
        &mut self,
        expr: Expr,
        room: usize,
        exprs: &Expressions<'_>,
    ) -> Option<(usize, usize)> {
        if let Some(&known) = self.extents.get(&expr) {
            return (known.1 <= room).then_some(known);
        }
        let (mut size, mut height, room) = (1, 1, room.checked_sub(1)?);
        for &part in exprs.view(expr).ok()?.1 {
            let part = self.extent(part, room, exprs)?;
            (size, height) = (size + part.0, height.max(part.1 + 1));
        }
        (size <= MAX_SIZE).then(|| *self.extents.entry(expr).or_insert((size, height)))
    }

    fn recognise(&mut self, expr: Expr, exprs: &Expressions<'_>) -> Option<Ty> {
        let body = match exprs.view(expr).ok()? {
            (Former::Bound(index, SortId::TYPE), _) => return Some(Ty::Variable(index as usize)),
            (Former::Mu, &[size, binder]) => {
                match (exprs.former(size).ok()?, exprs.view(binder).ok()?) {
                    (Former::Infinity | Former::Bound(..), (Former::Abstraction(_), &[body])) => {
                        body
                    }
                    _ => return None,
                }
            }
            _ => expr,
        };
        let (labels, payloads): (Vec<Option<String>>, Vec<Expr>) = match exprs.view(body).ok()? {
            (Former::VariantType(_), payloads) => {
                (labels(body, exprs)?.into_iter().map(Some).collect(), payloads.to_vec())
            }
            (Former::RecordType(_), _) => (vec![None], vec![body]),
            _ => return None,
        };
        let outline: Outline = (body != expr, labels);
        for candidate in self.outlines.get(&outline).cloned().unwrap_or_default() {
            if let Some(arguments) = self.arguments_for(candidate, &payloads, exprs) {
                return Some(Ty::Applied(candidate, arguments));
            }
        }
        self.declare_new(self.hints.get(&expr).cloned(), outline, &payloads, exprs)
    }

    /// The arguments at which a declaration has these payloads.
    fn arguments_for(
        &mut self,
        position: usize,
        payloads: &[Expr],
        exprs: &Expressions<'_>,
    ) -> Option<Vec<Ty>> {
        let declaration = self.declarations.get(position)?.clone();
        let mut found: Vec<Option<Ty>> = vec![None; declaration.parameters];
        found.push(Some(Ty::Variable(0)));
        for (constructor, &payload) in declaration.constructors.iter().zip(payloads) {
            if constructor.fields.is_some() && constructor.fields != field_labels(payload, exprs) {
                return None;
            }
            let arguments = self.arguments(payload, constructor.fields.is_some(), exprs)?;
            constructor
                .arguments
                .iter()
                .zip(&arguments)
                .try_for_each(|(pattern, ty)| bind(pattern, ty, &mut found))?;
        }
        found.pop();
        let binders = usize::from(declaration.is_recursive);
        let outside = |index: usize| index.checked_sub(binders).map(Ty::Variable);
        found.into_iter().map(|it| it?.substitute(&outside)).collect()
    }

    fn arguments(
        &mut self,
        payload: Expr,
        by_field: bool,
        exprs: &Expressions<'_>,
    ) -> Option<Vec<Ty>> {
        let parts = if by_field { exprs.view(payload).ok()?.1 } else { &[payload] };
        parts.iter().map(|&part| self.read(part, exprs)).collect()
    }

    /// Its parameters are its free variables, the outermost first.
    fn declare_new(
        &mut self,
        hint: Option<String>,
        (is_recursive, labels): Outline,
        payloads: &[Expr],
        exprs: &Expressions<'_>,
    ) -> Option<Ty> {
        let mut constructors: Vec<Constructor> = Vec::new();
        for (label, &payload) in labels.into_iter().zip(payloads) {
            // A record with a name of its own stays whole.
            let is_spread = |fields: &Vec<String>| {
                label.is_none() || fields.is_empty() || !self.hints.contains_key(&payload)
            };
            let fields = field_labels(payload, exprs).filter(is_spread);
            let arguments = self.arguments(payload, fields.is_some(), exprs)?;
            constructors.push(Constructor { label, fields, arguments });
        }
        let binders = usize::from(is_recursive);
        let mentioned = constructors.iter().flat_map(|it| &it.arguments).flat_map(Ty::variables);
        let free: BTreeSet<usize> = mentioned.filter(|&index| index >= binders).collect();
        let renumbered = |index: usize| Some(Ty::Variable(free.range(index + 1..).count()));
        for argument in constructors.iter_mut().flat_map(|it| &mut it.arguments) {
            *argument = argument.substitute(&renumbered)?;
        }
        let parameters = free.len();
        let position = self.declare(Declaration {
            hint,
            builtin: None,
            parameters,
            is_recursive,
            constructors,
        });
        Some(Ty::Applied(
            position,
            free.iter().rev().map(|index| Ty::Variable(index - binders)).collect(),
        ))
    }
}

fn bind(pattern: &Ty, ty: &Ty, found: &mut [Option<Ty>]) -> Option<()> {
    match (pattern, ty) {
        (Ty::Variable(index), _) => {
            (found.get_mut(*index)?.get_or_insert_with(|| ty.clone()) == ty).then_some(())
        }
        (Ty::Applied(head, patterns), Ty::Applied(other, types)) if head == other => {
            patterns.iter().zip(types).try_for_each(|(pattern, ty)| bind(pattern, ty, found))
        }
        _ => None,
    }
}

fn field_labels(payload: Expr, exprs: &Expressions<'_>) -> Option<Vec<String>> {
    matches!(exprs.former(payload), Ok(Former::RecordType(_))).then(|| labels(payload, exprs))?
}

/// Those of a record, a record type or a variant type.
pub(super) fn labels(expr: Expr, exprs: &Expressions<'_>) -> Option<Vec<String>> {
    let (Former::Record(row) | Former::RecordType(row) | Former::VariantType(row)) =
        exprs.former(expr).ok()?
    else {
        return None;
    };
    exprs.labels(row).ok()?.iter().map(|&name| exprs.name(name).ok().map(str::to_owned)).collect()
}
