//! Types that are statements: quantifiers and arrows, then an equation.

use pml_certificate::{Former, SortId};
use pml_induction::{Body, Head, Literal, Term};

use super::reader::{Frame, Read, Reader, Unread};
use crate::core::Expr;
use crate::proof::Context;

/// A variable that a proof has or takes.
#[derive(Clone)]
pub struct Binder {
    pub variable: Expr,
    /// Its type, but for the conditions.
    pub ty: Expr,
    /// What that type says of it: each an `Equal` or a `Differ`.
    pub conditions: Vec<Expr>,
}

/// A statement, with a stand-in for each variable.
#[derive(Clone)]
pub struct Statement {
    pub type_variables: Vec<Expr>,
    pub binders: Vec<Binder>,
    /// An `Equal` or a `Differ`. None for an empty type.
    pub conclusion: Option<Expr>,
}

fn stand_in_for(cx: &mut Context<'_>, family: Expr) -> Expr {
    let variable = cx.stand_in(cx.exprs.domain(family));
    cx.variable_mut(variable).display = cx.display_of(family);
    variable
}

/// The term that a type says its values equal.
fn member(cx: &Context<'_>, mut ty: Expr) -> Option<Expr> {
    while cx.exprs.is(ty, Former::Restrict) {
        ty = cx.exprs.part(ty, 0);
    }
    cx.exprs.is(ty, Former::Member).then(|| cx.exprs.part(ty, 0))
}

impl Binder {
    pub fn new(cx: &mut Context<'_>, variable: Expr, mut ty: Expr) -> Self {
        let mut conditions: Vec<Expr> = Vec::new();
        loop {
            let parts = cx.exprs.copied_parts(ty);
            ty = match cx.exprs.former(ty) {
                Some(Former::Restrict) => {
                    conditions.push(parts[1]);
                    parts[0]
                }
                Some(Former::Member) => {
                    conditions.extend(
                        (parts[0] != variable)
                            .then(|| cx.exprs.make(Former::Equal, &[variable, parts[0]])),
                    );
                    parts[1]
                }
                Some(Former::Exists)
                    if cx.exprs.is_abstraction(parts[0])
                        && cx.exprs.domain(parts[0]) != SortId::TYPE =>
                {
                    let own = member(cx, cx.exprs.part(parts[0], 0));
                    let is_itself = own
                        .is_some_and(|it| matches!(cx.exprs.former(it), Some(Former::Bound(0, _))));
                    let witness = if is_itself { variable } else { stand_in_for(cx, parts[0]) };
                    cx.exprs.instantiate(parts[0], witness)
                }
                _ => return Self { variable, ty, conditions },
            };
        }
    }

    /// Whether it is `{}`, and is there only for its conditions.
    pub fn is_proof(&self, cx: &Context<'_>) -> bool {
        matches!(cx.exprs.former(self.ty), Some(Former::RecordType(_)))
            && cx.exprs.parts(self.ty).is_empty()
    }
}

impl Statement {
    /// The conditions on its variables, then its conclusion.
    pub fn literals(&self) -> impl Iterator<Item = Expr> {
        self.binders.iter().flat_map(|it| &it.conditions).chain(&self.conclusion).copied()
    }

    /// Only a type that is annotated has the names that were written for its variables.
    pub fn open(cx: &mut Context<'_>, mut ty: Expr) -> Option<Self> {
        let (mut type_variables, mut untyped, mut binders) = (Vec::new(), Vec::new(), Vec::new());
        let (unit, empty) = (cx.exprs.unit_type(), cx.exprs.extreme_type(Former::Forall));
        loop {
            let (written, erased) = (cx.exprs.copied_parts(ty), cx.exprs.erased(ty));
            let parts = cx.exprs.copied_parts(erased);
            ty = match cx.exprs.former(ty)? {
                former
                    if erased == empty
                        || matches!(former, Former::VariantType(_)) && parts.is_empty() =>
                {
                    return Some(Self { type_variables, binders, conclusion: None });
                }
                Former::Restrict if parts[0] == unit => {
                    return Some(Self { type_variables, binders, conclusion: Some(parts[1]) });
                }
                Former::Forall if cx.exprs.is_abstraction(parts[0]) => {
                    let variable = stand_in_for(cx, written[0]);
                    if cx.exprs.sort(variable) == SortId::TYPE {
                        &mut type_variables
                    } else {
                        &mut untyped
                    }
                    .push(variable);
                    cx.exprs.instantiate(written[0], variable)
                }
                Former::Arrow if !cx.exprs.is(parts[0], Former::Partial) => {
                    let own = member(cx, parts[1])
                        .and_then(|own| untyped.iter().position(|&it| it == own));
                    let variable =
                        own.map_or_else(|| cx.stand_in(SortId::VALUE), |it| untyped.remove(it));
                    binders.push(Binder::new(cx, variable, parts[1]));
                    written[2]
                }
                _ => return None,
            };
        }
    }
}

impl Reader<'_, '_> {
    pub(super) fn begin_statement(&mut self) {
        self.frame = Frame { is_statement: true, ..Frame::default() };
    }

    /// The variables of the statement that is being read.
    pub(super) fn slot_terms(&mut self) -> Vec<Term> {
        (0..self.frame.slots.len()).map(|slot| self.term_of(&Body::Local(slot))).collect()
    }

    fn term_of(&mut self, body: &Body) -> Term {
        match *body {
            Body::Local(slot) => {
                let ty = self.type_id(self.frame.slots[slot].1);
                self.terms.make(Head::Variable(slot as u32, ty), &[])
            }
            Body::Node(head, ref arguments) => {
                let arguments: Vec<Term> =
                    arguments.iter().map(|it| crate::stack::deep(|| self.term_of(it))).collect();
                self.terms.make(head, &arguments)
            }
            Body::Case(..) => unreachable!("a `case` in a statement is lifted"),
        }
    }

    /// Reads an `Equal` or a `Differ`, with the type of whichever side has one of its own.
    pub(super) fn literal_of(&mut self, condition: Expr) -> Read<Literal> {
        let sides: [Expr; 2] = self.cx.exprs.first_parts(condition);
        let is_equation = self.cx.exprs.is(condition, Former::Equal);
        let mut result = Err(Unread::Ambiguous(condition));
        for (is_choosing, first) in [(false, 0), (false, 1), (true, 0)] {
            let no_hint = self.no_hint();
            self.is_choosing = is_choosing;
            result = self.term(sides[first], &[], no_hint).and_then(|(own, ty)| {
                let (other, _) = self.term(sides[1 - first], &[], ty)?;
                let mut sides = [own, other].map(|it| self.term_of(&it));
                sides.rotate_left(first);
                Ok(Literal { sides, is_equation })
            });
            self.is_choosing = false;
            if result.is_ok() {
                break;
            }
        }
        result
    }

    /// An empty type is read as `true ≡ false`.
    pub(super) fn conclusion_of(&mut self, statement: &Statement) -> Read<Literal> {
        statement.conclusion.map(|it| self.literal_of(it)).unwrap_or_else(|| {
            let boolean = super::types::boolean(&mut self.cx.exprs);
            let id = self.type_id(boolean);
            let constructors = self.theory.constructors_of(id);
            let [left, right] =
                [1, 0].map(|it| self.terms.make(Head::Constructor(constructors[it]), &[]));
            Ok(Literal::equation(left, right))
        })
    }
}
