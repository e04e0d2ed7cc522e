//! `type rec` and `type corec`, alone or in a group, and their sized names.
//!
//! A group is solved like linear equations. From the last member to the first, each becomes a fixed
//! point in which only earlier members are unknown. Then those are replaced by their closed types.

use pml_certificate::{Former, SortId};
use rustc_hash::FxHashMap;

use super::Problem;
use super::locals::Binding;
use super::resolver::{Resolved, Resolver, Stop, fail};
use super::types::former_of;
use crate::core::{Expr, Exprs, Origin};
use crate::program::{Entity, Space};
use crate::stack::deep;
use crate::syntax::Span;
use crate::syntax::ast::{Fixpoint, Name, NodeId, RecursiveType};

/// While a group is solved, its parameters and then its members are the free variables from this
/// number on, which no proof reaches.
const FIRST: u32 = 1 << 31;

/// A recursive type, as a function of its parameters.
#[derive(Clone, Copy)]
pub struct Solved {
    pub plain: Expr,
    /// With its size as a further, first parameter.
    pub sized: Expr,
}

impl Resolver<'_, '_> {
    /// The type of each member. Their parameters correspond by position.
    pub fn recursive_types(
        &mut self,
        fixpoint: Fixpoint,
        members: &[RecursiveType],
    ) -> Resolved<Vec<Solved>> {
        let (mut types, sorts) = self.bodies(members)?;
        let first_member = FIRST + sorts.len() as u32;
        for (index, member) in members.iter().enumerate().rev() {
            let own = first_member + index as u32;
            let mut later = Solutions {
                types: &types,
                first_member,
                first_replaced: own + 1,
                done: FxHashMap::default(),
            };
            let body = later.put_in(self.exprs(), types[index]);
            let body = bind_from(self.exprs(), own, 1, body);
            let functor = self.abstraction_of(member.name, SortId::TYPE, body);
            let size = self.exprs().infinity();
            types[index] = self.exprs().make(former_of(fixpoint), &[size, functor]);
        }
        let mut all = Solutions {
            types: &types,
            first_member,
            first_replaced: first_member,
            done: FxHashMap::default(),
        };
        let mut functions: Vec<Solved> = Vec::new();
        for (member, &ty) in members.iter().zip(&types) {
            let (closed, count) = (all.put_in(self.exprs(), ty), member.parameters.len() as u32);
            if self.exprs().newest(closed) >= FIRST + count {
                let name = self.text(member.name).to_owned();
                return fail(member.name, Problem::MissingParameter { name });
            }
            let mut function = bind_from(self.exprs(), FIRST, count, closed);
            for (parameter, &sort) in member.parameters.iter().zip(&sorts).rev() {
                let to = self.exprs().sort(function);
                self.checked_arrow(sort, to, parameter.name)?;
                function = self.abstraction_of(parameter.name, sort, function);
            }
            let exprs = self.exprs();
            let size = exprs.bound(0, SortId::ORDINAL);
            let sized = with_size(exprs, function, size);
            let sized = exprs.abstraction(SortId::ORDINAL, exprs.sort(sized), sized);
            functions.push(Solved { plain: function, sized });
        }
        Ok(functions)
    }

    fn abstraction_of(&mut self, name: Name, from: SortId, body: Expr) -> Expr {
        let origin = Origin { span: name, name: Some(self.intern(name)), is_lifted: false };
        let to = self.exprs().sort(body);
        self.named_abstraction(origin, [from, to], body)
    }

    /// The right side of each member over free variables, and the sorts of the parameters.
    fn bodies(&mut self, members: &[RecursiveType]) -> Resolved<(Vec<Expr>, Vec<SortId>)> {
        for member in members {
            for parameter in member.parameters.iter().skip(self.depth()) {
                let sort = parameter.sort.map(|sort| self.sort(sort)).transpose()?;
                self.open_hidden(parameter.name, sort);
            }
        }
        let count = self.depth() as u32;
        for (member, number) in members.iter().zip(FIRST + count..) {
            if self.binding(self.text(member.name)).is_some() {
                return fail(
                    member.name,
                    Problem::Duplicate { label: self.text(member.name).into() },
                );
            }
            let ty = self.exprs().make(Former::Free(number, SortId::TYPE), &[]);
            self.give_name(
                member.name,
                Binding::Recursive { ty, parameters: member.parameters.len() },
            );
        }
        let bodies = members.iter().map(|member| self.right_side(member));
        let mut bodies = bodies.collect::<Resolved<Vec<Expr>>>()?;
        let mut sorts: Vec<SortId> = (0..count).map(|_| self.forget_innermost()).collect();
        sorts.reverse();
        for body in &mut bodies {
            *body =
                self.exprs().rewrite(*body, &mut |exprs, expr, depth| match exprs.former(expr) {
                    _ if exprs.loose(expr) <= depth => Some(expr),
                    Some(Former::Bound(index, sort)) => Some(
                        exprs.make(Former::Free(FIRST + count - 1 - (index - depth), sort), &[]),
                    ),
                    _ => None,
                });
        }
        Ok((bodies, sorts))
    }

    /// The name of a type hides a parameter that is spelt alike.
    fn right_side(&mut self, member: &RecursiveType) -> Resolved<Expr> {
        let own = self.text(member.name);
        let parameters = member.parameters.iter().enumerate();
        let parameters: Vec<_> = parameters.filter(|it| self.text(it.1.name) != own).collect();
        for &(level, parameter) in &parameters {
            self.give_name(parameter.name, Binding::Variable(level));
        }
        let body = self.ty(member.body)?;
        self.check_erasure(body)?;
        self.warn_of_holes(body, self.span(member.body));
        parameters.iter().for_each(|(_, parameter)| self.take_name(parameter.name));
        Ok(body)
    }

    /// `t⟨a⟩` inside the definition of `t⟨a⟩`, which is the bare `t`.
    pub fn recursive_instance(
        &mut self,
        head: NodeId,
        arguments: &[NodeId],
        span: Span,
    ) -> Resolved<Option<Expr>> {
        let Some(Binding::Recursive { ty, parameters: parameters @ 1.. }) = self.binding_of(head)
        else {
            return Ok(None);
        };
        for &node in arguments.iter().chain([&head]) {
            self.mention_local(self.text(self.span(node)), self.span(node));
        }
        let is_own = |(position, &argument): (usize, &NodeId)| matches!(self.binding_of(argument), Some(Binding::Variable(level)) if level == position);
        match arguments.len() == parameters && arguments.iter().enumerate().all(is_own) {
            true => Ok(Some(ty)),
            false => {
                fail(span, Problem::OtherArguments { name: self.text(self.span(head)).into() })
            }
        }
    }

    /// `t^o`
    pub fn sized(&mut self, name: Name, size: NodeId) -> Resolved<Expr> {
        let function = match self.find(Space::Sized, self.text(name)) {
            Some(entity @ Entity::Definition(index)) => {
                self.mention_entity(name, entity);
                self.definition(index, None)
            }
            Some(_) => return Err(Stop::Silent),
            None => return self.unbound(Space::Sized, self.text(name), name),
        };
        let size = self.expression(size, Some(SortId::ORDINAL))?;
        Ok(self.exprs().instantiate(function, size))
    }
}

fn with_size(exprs: &mut Exprs<'_>, function: Expr, size: Expr) -> Expr {
    let part = match exprs.is_abstraction(function) {
        true => {
            let size = exprs.shift(size, 1);
            with_size(exprs, exprs.part(function, 0), size)
        }
        false => size,
    };
    exprs.with_part(function, 0, part)
}

/// The body of `count` binders, for the free variables from `first` on, which are its newest.
fn bind_from(exprs: &mut Exprs<'_>, first: u32, count: u32, body: Expr) -> Expr {
    exprs.rewrite(body, &mut |exprs, expr, depth| match exprs.former(expr) {
        _ if exprs.newest(expr) < first => Some(expr),
        Some(Former::Free(number, sort)) if number - first < count => {
            Some(exprs.bound(depth + count - 1 - (number - first), sort))
        }
        _ => None,
    })
}

/// Replaces members by their types, and so on within those. No type has a loose index, so what is
/// done once holds at any depth.
struct Solutions<'t> {
    types: &'t [Expr],
    first_member: u32,
    first_replaced: u32,
    done: FxHashMap<Expr, Expr>,
}

impl Solutions<'_> {
    fn put_in(&mut self, exprs: &mut Exprs<'_>, expr: Expr) -> Expr {
        if exprs.newest(expr) < self.first_replaced || exprs.allowance == 0 {
            return expr;
        }
        if let Some(&known) = self.done.get(&expr) {
            return known;
        }
        let result = deep(|| match exprs.former(expr) {
            Some(Former::Free(number, _)) => {
                self.put_in(exprs, self.types[(number - self.first_member) as usize])
            }
            _ => {
                let mut parts = exprs.copied_parts(expr);
                parts.iter_mut().for_each(|part| *part = self.put_in(exprs, *part));
                exprs.with_parts(expr, &parts)
            }
        });
        self.done.insert(expr, result);
        result
    }
}
