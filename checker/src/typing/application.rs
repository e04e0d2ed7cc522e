//! `f a b …`, as a whole: the function's quantifiers are instantiated, the goal gives hints for
//! them, and the arguments are checked in the order that says most about the rest.

use pml_certificate::{Former, Step, StepId};

use super::typer::{Goal, Typer};
use crate::core::{Expr, Flags, Kind, Note};
use crate::equivalence::Effort;
use crate::proof::{Cause, Display, Found, Search};
use crate::subtyping::{Hints, Typed};

/// A step on the typing of the function so far, which does not exist yet, and the type it gives.
type Elimination = (Box<dyn Fn(StepId) -> Step>, Expr);

/// How one argument is taken.
struct Parameter {
    eliminations: Vec<Elimination>,
    mode: Expr,
    domain: Expr,
    codomain: Expr,
}

/// In which order to check terms against types that share unknowns.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    /// A name or an annotated term, whose type can only tell more.
    Known,
    Other,
    /// Against a bare unknown, which would take whatever type it is given first.
    KnownAgainstUnknown,
    OtherAgainstUnknown,
    /// A function needs the type of its parameter.
    Function,
}

impl Typer<'_> {
    pub fn application(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        if let Some(typed) = self.generalise_value(term, goal)? {
            return Ok(typed);
        }
        let exprs = &self.sub.cx.exprs;
        let (mut head, mut arguments) = (term, Vec::new());
        while exprs.is(head, Former::Apply) && !exprs.is(exprs.part(head, 0), Former::Function) {
            arguments.push(exprs.part(head, 1));
            head = exprs.part(head, 0);
        }
        arguments.reverse();
        let mut function = self.infer(head)?;
        let mut rest = arguments.as_slice();
        while !rest.is_empty() {
            let (exposed, parameters) =
                match self.at(head, |this| this.parameters(function, rest.len())) {
                    Err(failure) => return self.refute_or_fail(term, goal, failure.cause),
                    Ok(found) => found,
                };
            let (now, later) = rest.split_at(parameters.len());
            let goal = if later.is_empty() { goal } else { Goal::Infer(None) };
            function = self.apply_with_or_without_hints(exposed, &parameters, now, goal)?;
            rest = later;
        }
        Ok(function)
    }

    /// A term that equals a value may be given a `∀` type, whose variable its unknowns can then see.
    fn generalise_value(&mut self, term: Expr, goal: Goal) -> Search<Option<Typed>> {
        let Goal::Check(ty) = goal else { return Ok(None) };
        let (erased, (ty, former)) = (self.erased(term), self.sub.shape(ty));
        if former != Some(Former::Forall)
            || ty == self.sub.cx.exprs.extreme_type(Former::Forall)
            || self.sub.pool.value(&mut self.sub.cx, erased, Effort::Cheap).is_none()
        {
            return Ok(None);
        }
        let Some((introduction, inner)) = self.sub.begin_introduction(erased, ty) else {
            return Ok(None);
        };
        let inner = self.check(term, inner)?;
        let inner = self.as_total(inner);
        self.sub.finish_introduction(introduction, inner).map(Some)
    }

    /// Finds at least one arrow in the type of a function, and at most `count`.
    fn parameters(&mut self, function: Typed, count: usize) -> Search<(Typed, Vec<Parameter>)> {
        let (_, former) = self.sub.shape(function.ty);
        let is_closed = matches!(former, Some(Former::Exists | Former::Mu));
        let total = is_closed.then(|| self.sub.totalise(function, Effort::Cheap)).flatten();
        let mut exposed = total.unwrap_or(function);
        if exposed.mode == self.sub.total {
            exposed = self.sub.expose(exposed)?;
        }
        let (mut ty, mut parameters) = (exposed.ty, Vec::new());
        while parameters.len() < count {
            match self.parameter(ty, parameters.is_empty())? {
                Some(parameter) => {
                    ty = parameter.codomain;
                    parameters.push(parameter);
                }
                None if parameters.is_empty() => {
                    return self.sub.cx.fail(Cause::NotA(Found::Function, function.ty));
                }
                None => break,
            }
        }
        Ok((exposed, parameters))
    }

    fn parameter(&mut self, mut ty: Expr, is_first: bool) -> Search<Option<Parameter>> {
        let mut eliminations: Vec<Elimination> = Vec::new();
        loop {
            self.sub.cx.tick()?;
            let (settled, former) = self.sub.shape(ty);
            let exprs = &self.sub.cx.exprs;
            eliminations.push(match former {
                Some(Former::Arrow) => {
                    let [mode, domain, codomain] = exprs.first_parts(settled);
                    if mode != self.mode {
                        return self.sub.cx.fail(Cause::NotTotal);
                    }
                    return Ok(Some(Parameter { eliminations, mode, domain, codomain }));
                }
                Some(Former::Member) => {
                    (Box::new(|typing| Step::MemberElim { typing }), exprs.part(settled, 1))
                }
                Some(Former::Restrict) => {
                    (Box::new(|typing| Step::RestrictElim { typing }), exprs.part(settled, 0))
                }
                _ if eliminations.len() > 10_000 => {
                    return self.sub.cx.fail(Cause::EndlessUnfolding(ty));
                }
                _ => match self.sub.instantiation(settled) {
                    Some((step, instance)) => (Box::new(step), instance),
                    // The arguments so far may determine the type, or make the term a value.
                    None if !is_first => return Ok(None),
                    None => {
                        let arrow = self.sub.cx.unknown_arrow(self.mode);
                        let inclusion = self
                            .sub
                            .attempt(|sub| sub.inclusion(settled, arrow, Display::Anonymous));
                        let Ok(subtyping) = inclusion else { return Ok(None) };
                        (Box::new(move |typing| Step::Subsume { typing, subtyping }), arrow)
                    }
                },
            });
            ty = eliminations[eliminations.len() - 1].1;
        }
    }

    fn apply_with_or_without_hints(
        &mut self,
        function: Typed,
        parameters: &[Parameter],
        arguments: &[Expr],
        goal: Goal,
    ) -> Search<Typed> {
        let parts: Vec<(Expr, Expr)> =
            arguments.iter().zip(parameters).map(|(&it, to)| (it, to.domain)).collect();
        self.name_members(&parts);
        let result = parameters[parameters.len() - 1].codomain;
        let Some(hint) = goal.hint().filter(|_| self.sub.cx.is_open(result)) else {
            return self.apply(function, parameters, &parts, goal, None);
        };
        self.attempt(|this| this.apply(function, parameters, &parts, goal, Some(hint))).or_else(
            |failure| {
                if !self.sub.may_retry() {
                    return Err(failure);
                }
                let plain =
                    self.attempt(|this| this.apply(function, parameters, &parts, goal, None));
                plain.inspect_err(|_| self.sub.note_failed_retry()).map_err(|_| failure)
            },
        )
    }

    fn apply(
        &mut self,
        mut function: Typed,
        parameters: &[Parameter],
        parts: &[(Expr, Expr)],
        goal: Goal,
        hint: Option<Expr>,
    ) -> Search<Typed> {
        let result = parameters[parameters.len() - 1].codomain;
        hint.inspect(|&hint| self.sub.hint(result, hint, Hints::Types));
        let arguments = self.check_all(parts, |this| {
            hint.inspect(|&hint| this.sub.hint(result, hint, Hints::TypesAndTerms));
        })?;
        for (parameter, argument) in parameters.iter().zip(arguments) {
            for (step, ty) in &parameter.eliminations {
                function = self.sub.retyped(function, step(function.proof), *ty);
            }
            function = self.sub.apply(function, argument, parameter.mode, parameter.codomain);
        }
        self.conclude(function, goal)
    }

    /// In `∀x∈A, B`, the argument itself says what `x` is.
    fn name_members(&mut self, parts: &[(Expr, Expr)]) {
        for &(term, ty) in parts {
            if let (ty, Some(Former::Member)) = self.sub.shape(ty) {
                self.sub.name_member(self.sub.cx.exprs.part(ty, 0), self.erased(term));
            }
        }
    }

    /// Checks terms against types that may share unknowns. `midway` runs after those whose types
    /// are known. One that fails while its type is open is tried again after the others.
    pub fn check_all(
        &mut self,
        parts: &[(Expr, Expr)],
        midway: impl Fn(&mut Self),
    ) -> Search<Vec<Typed>> {
        if !parts.iter().any(|&(_, ty)| self.sub.cx.exprs.has(ty, Flags::UNKNOWN)) {
            return parts.iter().map(|&(term, ty)| self.argument(term, ty)).collect();
        }
        self.name_members(parts);
        let mut order: Vec<(Turn, usize)> =
            parts.iter().zip(0..).map(|(&it, index)| (self.turn(it), index)).collect();
        order.sort_unstable();
        let mut results: Vec<Option<Typed>> = vec![None; parts.len()];
        let first_other = order.partition_point(|&(turn, _)| turn == Turn::Known);
        for (done, &(_, index)) in order.iter().enumerate() {
            if done == first_other {
                midway(self);
            }
            let (term, ty) = parts[index];
            results[index] = match self.attempt(|this| this.argument(term, ty)) {
                Err(_) if parts.len() > 1 && self.sub.may_retry() && self.sub.cx.is_open(ty) => {
                    None
                }
                result => Some(result?),
            };
        }
        if first_other == parts.len() {
            midway(self);
        }
        let retry = |(result, &(term, ty)): (Option<Typed>, &(Expr, Expr))| {
            result.map_or_else(
                || self.argument(term, ty).inspect_err(|_| self.sub.note_failed_retry()),
                Ok,
            )
        };
        results.into_iter().zip(parts).map(retry).collect()
    }

    fn turn(&mut self, (term, mut ty): (Expr, Expr)) -> Turn {
        while let (member, Some(Former::Member)) = self.sub.shape(ty) {
            ty = self.sub.cx.exprs.part(member, 1);
        }
        let (term, is_bare) = (self.sub.cx.exprs.bare(term), self.is_undetermined(ty));
        let is_known = match self.sub.cx.exprs.kind(term) {
            _ if self.binding(term).is_some() => true,
            Kind::Core(Former::Function | Former::Recursive | Former::Save) => {
                return Turn::Function;
            }
            Kind::Core(Former::Constant(_) | Former::Project(_)) | Kind::Note(Note::Coerce) => true,
            _ => false,
        };
        match (is_known, is_bare) {
            (true, false) => Turn::Known,
            (false, false) => Turn::Other,
            (true, true) => Turn::KnownAgainstUnknown,
            (false, true) => Turn::OtherAgainstUnknown,
        }
    }

    fn argument(&mut self, term: Expr, ty: Expr) -> Search<Typed> {
        let (settled, former) = self.sub.shape(ty);
        let erased = self.erased(term);
        let needs_value = former == Some(Former::Member)
            && self.sub.pool.value(&mut self.sub.cx, erased, Effort::Full).is_none();
        if !needs_value {
            return self.check(term, ty);
        }
        // Its own type may still say that it is a value.
        self.attempt(|this| this.check(term, ty)).or_else(|_| {
            self.check(term, self.sub.cx.exprs.part(settled, 1))?;
            self.at(term, |this| this.sub.cx.fail(Cause::NotAValue(erased)))
        })
    }
}
