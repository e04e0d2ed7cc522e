//! Terms. Types flow both ways: a hint goes down, and the type that is found comes back.

use pml_certificate::{Former, LabelsId, NameId, SortId};
use pml_induction::{Body, ConstructorId, Head};

use super::reader::{Local, Read, Reader, Typed, Unread};
use crate::core::{Expr, Parts};
use crate::stack::deep;

impl Reader<'_, '_> {
    /// Reads `term` applied to `arguments`. If the hint is a whole type, that is the one found.
    pub(super) fn term(&mut self, term: Expr, arguments: &[Expr], hint: Expr) -> Read<Typed> {
        if self.work_left == 0 || !self.room.admits(self.depth) || self.cx.exprs.allowance == 0 {
            return Err(Unread::TooLarge);
        }
        (self.work_left, self.depth) = (self.work_left - 1, self.depth + 1);
        let result = deep(|| self.by_former(term, arguments, hint));
        self.depth -= 1;
        match result {
            Ok((_, ty)) if self.is_known(hint) && ty != hint => Err(Unread::Unsupported(term)),
            result => result,
        }
    }

    fn by_former(&mut self, term: Expr, arguments: &[Expr], hint: Expr) -> Read<Typed> {
        use Former::*;
        if let Some(global) = self.global(term).or_else(|| self.sibling(term)) {
            return self.call_global(&global, arguments, hint);
        }
        let parts = self.cx.exprs.copied_parts(term);
        match (self.cx.exprs.former(term).ok_or(Unread::Unsupported(term))?, arguments) {
            (Apply, _) => self.term(parts[0], &[&[parts[1]], arguments].concat(), hint),
            (Free(..), _) => self.variable(term, arguments, hint),
            (Function, [first, others @ ..]) => {
                let body = self.bind(parts[0], *first);
                self.term(body, others, hint)
            }
            // This is how one of some mutually recursive functions is selected.
            (Recursive, [first, others @ ..]) if self.is_selector(term, *first) => {
                let unrolled = self.cx.exprs.instantiate(parts[0], term);
                let body = self.bind(unrolled, *first);
                self.term(body, others, hint)
            }
            (Function | Recursive, _) => self.lifted(term, arguments, hint),
            (Variant(label), []) => self.variant(term, label, hint),
            (Record(row), []) => self.record(row, &parts, hint),
            (Project(label), _) => match self.field(parts[0], label) {
                Some(field) => self.term(field, arguments, hint),
                None => self.case(term, arguments, hint),
            },
            (Case(_) | CaseElse(_), _) => self.case(term, arguments, hint),
            (Scissors, _) => Err(Unread::Unreachable),
            _ => Err(Unread::Unsupported(term)),
        }
    }

    /// The body of a binder, whose variable stands for a term.
    pub(super) fn bind(&mut self, binder: Expr, term: Expr) -> Expr {
        let variable = self.alias(term);
        self.cx.exprs.instantiate(binder, variable)
    }

    fn alias(&mut self, term: Expr) -> Expr {
        if self.cx.exprs.parts(term).is_empty() || self.cx.exprs.is_function(term) {
            return term;
        }
        let variable = self.cx.stand_in(SortId::VALUE);
        self.frame.locals.insert(variable, Local::Alias(term));
        variable
    }

    /// What a term is an alias of, or else the term.
    pub(super) fn literal(&self, mut term: Expr) -> Expr {
        while let Some(&Local::Alias(other)) = self.frame.locals.get(&term) {
            term = other;
        }
        term
    }

    /// A field of a record that is written out.
    pub(super) fn field(&self, record: Expr, label: NameId) -> Option<Expr> {
        let (record, exprs) = (self.literal(record), &self.cx.exprs);
        let Former::Record(row) = exprs.former(record)? else { return None };
        Some(exprs.part(record, exprs.position(row, label)?))
    }

    fn variable(&mut self, variable: Expr, arguments: &[Expr], hint: Expr) -> Read<Typed> {
        let is_undeclared = !self.frame.locals.contains_key(&variable);
        if is_undeclared && self.frame.is_statement && arguments.is_empty() && self.is_known(hint) {
            self.frame.push(variable, hint);
        }
        match *self.frame.locals.get(&variable).ok_or(Unread::Ambiguous(variable))? {
            Local::Alias(term) => self.term(term, arguments, hint),
            Local::Slot(slot) => {
                self.apply((Body::Local(slot), self.frame.slots[slot].1), arguments)
            }
        }
    }

    pub(super) fn apply(&mut self, mut function: Typed, arguments: &[Expr]) -> Read<Typed> {
        for &argument in arguments {
            let arrow = self.types.split_arrow(&self.cx.exprs, function.1);
            let [from, to] = arrow.ok_or(Unread::Unsupported(argument))?;
            let (argument, _) = self.term(argument, &[], from)?;
            function = (Body::Node(Head::Apply(self.type_id(to)), vec![function.0, argument]), to);
        }
        Ok(function)
    }

    fn record(&mut self, row: LabelsId, fields: &[Expr], hint: Expr) -> Read<Typed> {
        let body = super::types::unfolded(&mut self.cx.exprs, hint);
        let is_hinted = self.cx.exprs.is(body, Former::RecordType(row));
        let (mut bodies, mut types) = (Vec::new(), Parts::new());
        for (position, &field) in fields.iter().enumerate() {
            let hint = if is_hinted { self.cx.exprs.part(body, position) } else { self.no_hint() };
            let (body, ty) = self.term(field, &[], hint)?;
            bodies.push(body);
            types.push(ty);
        }
        let ty = self.cx.exprs.make(Former::RecordType(row), &types);
        let ty = if ty == body { hint } else { ty };
        let id = self.type_id(ty);
        Ok((Body::Node(Head::Constructor(self.theory.constructors_of(id)[0]), bodies), ty))
    }

    /// New slots for the fields of a constructor, and its payload in terms of them.
    fn open(&mut self, constructor: ConstructorId) -> Expr {
        let mut fields = Parts::new();
        for ty in &self.theory.constructor(constructor).fields {
            let variable = self.cx.stand_in(SortId::VALUE);
            self.frame.push(variable, self.types.exprs[ty.0 as usize]);
            fields.push(variable);
        }
        match self.types.shapes[constructor.0 as usize].row {
            Some(row) => self.cx.exprs.make(Former::Record(row), &fields),
            None => fields[0],
        }
    }

    /// What a `case` or a projection comes to, on a subject with this label and this payload.
    fn arm(&mut self, term: Expr, label: Option<NameId>, payload: Expr) -> Option<Expr> {
        let (former, parts) = (self.cx.exprs.former(term)?, self.cx.exprs.copied_parts(term));
        match (former, label) {
            (Former::Project(field), None) => self.field(payload, field),
            (Former::Case(row) | Former::CaseElse(row), Some(label)) => {
                match self.cx.exprs.position(row, label) {
                    Some(position) => Some(self.bind(parts[1 + position], payload)),
                    None => parts.last().copied().filter(|_| former == Former::CaseElse(row)),
                }
            }
            _ => None,
        }
    }

    fn case(&mut self, term: Expr, arguments: &[Expr], hint: Expr) -> Read<Typed> {
        let subject = self.cx.exprs.part(term, 0);
        if self.frame.is_statement {
            return self.lifted(term, arguments, hint);
        }
        let literal = self.literal(subject);
        if let Some(Former::Variant(label)) = self.cx.exprs.former(literal) {
            let arm = self.arm(term, Some(label), self.cx.exprs.part(literal, 0));
            return self.term(arm.ok_or(Unread::Unreachable)?, arguments, hint);
        }
        let no_hint = self.no_hint();
        let (subject, ty) = self.term(subject, &[], no_hint)?;
        let id = self.type_id(ty);
        let (mut pending, mut arms, mut result) =
            (self.theory.constructors_of(id).to_vec(), Vec::new(), hint);
        // An arm whose type is ambiguous is read again after the others.
        for is_last in [false, true] {
            for constructor in std::mem::take(&mut pending) {
                let (outer, payload) = (self.frame.slots.len(), self.open(constructor));
                let arm = self.arm(term, self.types.shapes[constructor.0 as usize].label, payload);
                let arm =
                    arm.ok_or(Unread::Unreachable).and_then(|it| self.term(it, arguments, result));
                self.frame.slots.truncate(outer);
                match arm {
                    Ok((body, ty)) => {
                        arms.push((constructor, body));
                        result = ty;
                    }
                    Err(Unread::Unreachable) => {}
                    Err(Unread::Ambiguous(_)) if !is_last => pending.push(constructor),
                    Err(unread) => return Err(unread),
                }
            }
        }
        match arms.is_empty() {
            true if self.theory.constructors_of(id).is_empty() => Err(Unread::Unsupported(term)),
            true => Err(Unread::Unreachable),
            false => Ok((Body::Case(Box::new(subject), arms), result)),
        }
    }
}
