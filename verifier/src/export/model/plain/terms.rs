//! Gives the terms of a statement their Coq types. PML's terms have none, so they are inferred, and a
//! statement that needs subtyping has no plain form.

use pml_certificate::{ConstantId, Former};

use super::Plain;
use super::builtin::{NEGATIVE_TYPE, UNIT_TYPE};
use super::data::{MAX_HEIGHT, Ty, labels};
use crate::kernel::{Expr, Expressions};

/// The most nodes that the terms and the types of a statement may have, as trees.
const MAX_WORK: usize = 5_000;

#[derive(Clone)]
pub(super) enum Term {
    /// One of the statement's, the outermost first.
    Variable(usize),
    /// One that a `let` binds, until its term takes its place.
    Local(usize),
    /// In Coq's syntax.
    Number(String),
    Applied {
        head: Head,
        types: Vec<Ty>,
        arguments: Vec<Term>,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Head {
    /// A declaration, and the position of one of its constructors.
    Constructor(usize, usize),
    Function(ConstantId),
}

impl Term {
    /// Itself, and all the terms inside it.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Applied { arguments, .. } => {
                arguments.iter().flat_map(Self::parts).chain([self]).collect()
            }
            _ => vec![self],
        }
    }

    fn replace(&mut self, local: usize, by: &Self, inference: &mut Inference) -> Option<()> {
        match self {
            Self::Local(it) if *it == local => {
                inference.spend(by.parts().len()).map(|()| *self = by.clone())
            }
            Self::Applied { arguments, .. } => {
                arguments.iter_mut().try_for_each(|it| it.replace(local, by, inference))
            }
            _ => Some(()),
        }
    }
}

#[derive(Default)]
pub(super) struct Inference {
    /// What each bound variable stands for, the innermost last.
    pub scope: Vec<(Term, Ty)>,
    /// Each call, in the order in which `Statements.v` meets them. None stands for one that it unfolds.
    pub calls: Vec<Option<Term>>,
    solutions: Vec<Option<Ty>>,
    work: usize,
    depth: usize,
}

impl Inference {
    pub fn unknown(&mut self) -> Ty {
        self.solutions.push(None);
        Ty::Unknown(self.solutions.len() - 1)
    }

    pub fn spend(&mut self, work: usize) -> Option<()> {
        self.work += work;
        (self.work <= MAX_WORK).then_some(())
    }

    fn head(&self, ty: &Ty) -> Ty {
        let mut ty = ty;
        while let Ty::Unknown(index) = ty
            && let Some(Some(solution)) = self.solutions.get(*index)
        {
            ty = solution;
        }
        ty.clone()
    }

    /// With each unknown that has a solution replaced, and each other made `or`.
    fn replaced(&mut self, ty: &Ty, or: Option<&Ty>, room: usize) -> Option<Ty> {
        self.spend(1)?;
        Some(match self.head(ty) {
            Ty::Applied(head, arguments) => {
                let room = room.checked_sub(1)?;
                Ty::Applied(head, super::each(&arguments, |it| self.replaced(it, or, room))?)
            }
            unknown @ Ty::Unknown(_) => or.cloned().unwrap_or(unknown),
            variable => variable,
        })
    }

    /// A type that nothing determines may be any.
    pub fn solved(&mut self, ty: &Ty) -> Option<Ty> {
        self.replaced(ty, Some(&UNIT_TYPE), MAX_HEIGHT)
    }

    pub fn unify(&mut self, left: &Ty, right: &Ty) -> Option<()> {
        match (self.replaced(left, None, MAX_HEIGHT)?, self.replaced(right, None, MAX_HEIGHT)?) {
            (left, right) if left == right => Some(()),
            (Ty::Unknown(index), ty) | (ty, Ty::Unknown(index))
                if !ty.parts().contains(&&Ty::Unknown(index)) =>
            {
                *self.solutions.get_mut(index)? = Some(ty);
                Some(())
            }
            (Ty::Applied(head, left), Ty::Applied(other, right)) if head == other => {
                left.iter().zip(&right).try_for_each(|(left, right)| self.unify(left, right))
            }
            _ => None,
        }
    }

    pub fn variable(&self, index: u32) -> Option<(Term, Ty)> {
        self.scope.iter().rev().nth(index as usize).cloned()
    }
}

fn function_body(function: Expr, exprs: &Expressions<'_>) -> Option<Expr> {
    let (Former::Function, &[binder]) = exprs.view(function).ok()? else { return None };
    let (Former::Abstraction(_), &[body]) = exprs.view(binder).ok()? else { return None };
    Some(body)
}

/// The term and the body of a `let`.
fn binding(expr: Expr, exprs: &Expressions<'_>) -> Option<(Expr, Expr)> {
    let (Former::Apply, &[function, term]) = exprs.view(expr).ok()? else { return None };
    Some((term, function_body(function, exprs)?))
}

/// Whether only the context can tell its type.
pub(super) fn is_constructed(mut expr: Expr, exprs: &Expressions<'_>) -> bool {
    while let Some((_, body)) = binding(expr, exprs) {
        expr = body;
    }
    matches!(exprs.former(expr), Ok(Former::Variant(_) | Former::Record(_)))
}

fn tagged<'e>(expr: Expr, exprs: &'e Expressions<'_>) -> Option<(&'e str, Expr)> {
    let (Former::Variant(label), &[payload]) = exprs.view(expr).ok()? else { return None };
    Some((exprs.name(label).ok()?, payload))
}

impl Plain<'_, '_> {
    pub fn term(&mut self, expr: Expr, ty: &Ty, inference: &mut Inference) -> Option<Term> {
        inference.spend(1)?;
        inference.depth = Some(inference.depth + 1).filter(|&depth| depth < MAX_HEIGHT)?;
        let term = if let Some((bound, body)) = binding(expr, &self.kernel.exprs) {
            self.let_in(&[bound], body, ty, inference)
        } else if let Former::Bound(index, _) = self.kernel.exprs.former(expr).ok()? {
            let (term, found) = inference.variable(index)?;
            inference.unify(&found, ty).map(|()| term)
        } else if is_constructed(expr, &self.kernel.exprs) {
            self.constructed(expr, ty, inference)
        } else {
            self.call(expr, ty, inference)
        };
        inference.depth -= 1;
        term
    }

    /// The body comes first, since it tells the types of the terms that are bound.
    fn let_in(
        &mut self,
        bound: &[Expr],
        body: Expr,
        ty: &Ty,
        inference: &mut Inference,
    ) -> Option<Term> {
        let (outer, start, first) =
            (inference.scope.len(), inference.calls.len(), inference.solutions.len());
        let types: Vec<Ty> = bound.iter().map(|_| inference.unknown()).collect();
        inference.scope.extend((first..).map(Term::Local).zip(types.clone()));
        let mut body = self.term(body, ty, inference)?;
        inference.scope.truncate(outer);
        let mut later = inference.calls.split_off(start);
        for ((local, &expr), ty) in (first..).zip(bound).zip(&types) {
            let term = self.term(expr, ty, inference)?;
            later
                .iter_mut()
                .flatten()
                .chain([&mut body])
                .try_for_each(|it| it.replace(local, &term, inference))?;
        }
        inference.calls.extend(later);
        Some(body)
    }

    /// The body of a constant of the library that only builds a value, as `::` and `0` do.
    fn constructor_behind(&mut self, number: ConstantId, arguments: usize) -> Option<Expr> {
        let is_whole = self.verified.items.get(number.index())?.gaps.is_empty();
        let term = self
            .kernel
            .definition(number)
            .ok()?
            .filter(|_| is_whole && !self.own.contains(&number))?;
        let body =
            (0..arguments).try_fold(term, |term, _| function_body(term, &self.kernel.exprs))?;
        is_constructed(body, &self.kernel.exprs).then_some(body)
    }

    fn terms(
        &mut self,
        exprs: &[Expr],
        patterns: &[Ty],
        types: &[Ty],
        inference: &mut Inference,
    ) -> Option<Vec<Term>> {
        (exprs.len() == patterns.len()).then_some(())?;
        let terms = exprs
            .iter()
            .zip(patterns)
            .map(|(&expr, pattern)| self.term(expr, &pattern.instance(types)?, inference));
        terms.collect()
    }

    fn call(&mut self, mut expr: Expr, ty: &Ty, inference: &mut Inference) -> Option<Term> {
        let mut arguments: Vec<Expr> = Vec::new();
        while let (Former::Apply, &[function, argument]) = self.kernel.exprs.view(expr).ok()? {
            arguments.push(argument);
            expr = function;
        }
        arguments.reverse();
        let Former::Constant(number) = self.kernel.exprs.former(expr).ok()? else { return None };
        if let Some(body) = self.constructor_behind(number, arguments.len()) {
            inference.calls.push(None);
            return self.let_in(&arguments, body, ty, inference);
        }
        let signature = self.signature(number)?;
        let types: Vec<Ty> = (0..signature.prefix.types).map(|_| inference.unknown()).collect();
        inference.unify(&signature.result.instance(&types)?, ty)?;
        let before_its_arguments = inference.calls.len();
        let arguments = self.terms(&arguments, &signature.domains, &types, inference)?;
        let call = Term::Applied { head: Head::Function(number), types, arguments };
        inference.spend(call.parts().len())?;
        inference.calls.insert(before_its_arguments, Some(call.clone()));
        Some(call)
    }

    /// Where the type is not known yet, it is the first that has the constructor.
    fn constructed(&mut self, expr: Expr, ty: &Ty, inference: &mut Inference) -> Option<Term> {
        let exprs = &self.kernel.exprs;
        let (label, payload) = tagged(expr, exprs).map_or((None, expr), |it| (Some(it.0), it.1));
        let (fields, expected) = (labels(payload, exprs), inference.head(ty));
        let (declaration, position, found) =
            self.types.declarations.iter().enumerate().find_map(|(index, it)| {
                let is_possible = match expected {
                    Ty::Applied(head, _) => head == index,
                    _ => Ty::Applied(index, Vec::new()) != NEGATIVE_TYPE,
                };
                let mut constructors = it.constructors.iter().filter(|_| is_possible);
                let position = constructors.position(|it| {
                    it.label.as_deref() == label && (it.fields.is_none() || it.fields == fields)
                })?;
                Some((index, position, it))
            })?;
        let constructor = found.constructors.get(position)?.clone();
        let types: Vec<Ty> = (0..found.parameters).map(|_| inference.unknown()).collect();
        let itself = Ty::Applied(declaration, types.clone());
        inference.unify(&itself, ty)?;
        let parts = if constructor.fields.is_some() {
            exprs.view(payload).ok()?.1.to_vec()
        } else {
            vec![payload]
        };
        let arguments = self.terms(
            &parts,
            &constructor.arguments,
            &[types.as_slice(), &[itself]].concat(),
            inference,
        )?;
        Some(Term::Applied { head: Head::Constructor(declaration, position), types, arguments })
    }
}
