//! Calls and constructors, whose type variables are found from their arguments and their hint.

use pml_certificate::{Former, NameId, SortId};
use pml_induction::{Body, Head};

use super::reader::{Read, Reader, Typed, Unread};
use super::types::{boolean, payloads};
use crate::core::{Expr, Kind, Parts};
use crate::program::Heading;

/// The plain type of something that takes arguments.
pub struct Signature {
    pub variables: Vec<Expr>,
    pub parameters: Parts,
    pub result: Expr,
}

/// A signature at one use.
pub struct Instance {
    pub arguments: Vec<Body>,
    pub parameters: Parts,
    pub result: Expr,
}

impl Reader<'_, '_> {
    /// Solves the variables that are still unknown in `pattern` from the same places in `ty`.
    fn learn(&self, pattern: Expr, ty: Expr, solution: &mut [(Expr, Expr)]) {
        let exprs = &self.cx.exprs;
        if let Some(entry) = solution.iter_mut().find(|it| it.0 == pattern) {
            let is_better = exprs.kind(entry.1) == Kind::Slot(SortId::TYPE)
                || !self.is_known(entry.1) && self.is_known(ty);
            entry.1 = if is_better && exprs.loose(ty) == 0 { ty } else { entry.1 };
        } else if pattern != ty && exprs.kind(pattern) == exprs.kind(ty) {
            for (&pattern, &ty) in exprs.parts(pattern).iter().zip(exprs.parts(ty)) {
                crate::stack::deep(|| self.learn(pattern, ty, solution));
            }
        }
    }

    /// Reads as many arguments as there are parameters for. `hint` is for what they all give.
    pub(super) fn instance(
        &mut self,
        term: Expr,
        signature: &Signature,
        arguments: &[Expr],
        hint: Expr,
    ) -> Read<Instance> {
        let (unknown, unit) = (self.no_hint(), self.cx.exprs.unit_type());
        let mut solution: Vec<(Expr, Expr)> =
            signature.variables.iter().map(|&it| (it, unknown)).collect();
        let later = signature.parameters.get(arguments.len()..);
        let left =
            self.types.arrow(&mut self.cx.exprs, later.unwrap_or_default(), signature.result);
        later.inspect(|_| self.learn(left, hint, &mut solution));
        let mut bodies: Vec<Option<Body>> =
            vec![None; arguments.len().min(signature.parameters.len())];
        // An argument whose type is ambiguous is read again once the others have said more.
        loop {
            let before = solution.clone();
            for (position, body) in bodies.iter_mut().enumerate().filter(|it| it.1.is_none()) {
                let hint = self.substitute(signature.parameters[position], &solution);
                match self.term(arguments[position], &[], hint) {
                    Ok((read, ty)) => {
                        self.learn(signature.parameters[position], ty, &mut solution);
                        if self.substitute(signature.parameters[position], &solution) != ty {
                            return Err(Unread::Unsupported(arguments[position]));
                        }
                        *body = Some(read);
                    }
                    Err(Unread::Ambiguous(_)) if !self.is_known(hint) => {}
                    Err(unread) => return Err(unread),
                }
            }
            let is_solved = solution.iter().all(|it| self.is_known(it.1));
            if is_solved && bodies.iter().all(Option::is_some) {
                break;
            }
            if solution == before {
                let left = self.substitute(left, &solution);
                if is_solved || !self.is_choosing && !self.is_known(left) {
                    return Err(Unread::Ambiguous(term));
                }
                solution.iter_mut().filter(|it| !self.is_known(it.1)).for_each(|it| it.1 = unit);
            }
        }
        for &(_, ty) in &solution {
            self.type_arguments.extend((!self.type_arguments.contains(&ty)).then_some(ty));
        }
        Ok(Instance {
            arguments: bodies.into_iter().flatten().collect(),
            parameters: signature
                .parameters
                .iter()
                .map(|&it| self.substitute(it, &solution))
                .collect(),
            result: self.substitute(signature.result, &solution),
        })
    }

    /// Without a whole hint, a constructor has the latest declared type that it fits.
    pub(super) fn variant(&mut self, term: Expr, label: NameId, hint: Expr) -> Read<Typed> {
        if self.is_known(hint) {
            return self.construct(term, label, (Vec::new(), hint), hint);
        }
        let mut unread = Unread::Ambiguous(term);
        let program = self.cx.program;
        let declared =
            program.definitions_under(self.cx.module, self.cx.item, Heading::Constructor(label));
        let declared = declared.map(|it| program.exprs.erased(program.definitions[it].expr));
        for mut ty in [boolean(&mut self.cx.exprs)].into_iter().chain(declared) {
            let mut variables: Vec<Expr> = Vec::new();
            while self.cx.exprs.is_abstraction(ty) {
                let variable = self.cx.stand_in(self.cx.exprs.domain(ty));
                variables
                    .extend((self.cx.exprs.sort(variable) == SortId::TYPE).then_some(variable));
                ty = self.cx.exprs.instantiate(ty, variable);
            }
            if payloads(&mut self.cx.exprs, ty)
                .is_some_and(|all| all.iter().any(|it| it.0 == label))
            {
                let ty = self.plain(ty);
                match self.construct(term, label, (variables, ty), hint) {
                    Ok(typed) => return Ok(typed),
                    Err(ambiguous @ Unread::Ambiguous(_)) => return Err(ambiguous),
                    Err(other) => unread = other,
                }
            }
        }
        Err(unread)
    }

    fn construct(
        &mut self,
        term: Expr,
        label: NameId,
        (variables, result): (Vec<Expr>, Expr),
        hint: Expr,
    ) -> Read<Typed> {
        let unsupported = Unread::Unsupported(term);
        let cases = payloads(&mut self.cx.exprs, result).unwrap_or_default();
        let (_, ty) = *cases.iter().find(|it| it.0 == label).ok_or(unsupported)?;
        let payload = self.cx.exprs.part(term, 0);
        let (parameters, fields) = match self.cx.exprs.former(ty) {
            Some(Former::RecordType(row)) => {
                let labels = self.cx.exprs.labels(row).to_vec();
                let project =
                    |label: NameId| self.cx.exprs.make(Former::Project(label), &[payload]);
                let fields: Parts = labels.into_iter().map(project).collect();
                (self.cx.exprs.copied_parts(ty), fields)
            }
            _ => (Parts::from_slice(&[ty]), Parts::from_slice(&[payload])),
        };
        let instance =
            self.instance(term, &Signature { variables, parameters, result }, &fields, hint)?;
        let id = self.type_id(instance.result);
        let mut constructors = self.theory.constructors_of(id).iter();
        let own = constructors.find(|it| self.types.shapes[it.0 as usize].label == Some(label));
        let &own = own
            .filter(|&&it| self.theory.constructor(it).fields.len() == fields.len())
            .ok_or(unsupported)?;
        Ok((Body::Node(Head::Constructor(own), instance.arguments), instance.result))
    }
}
