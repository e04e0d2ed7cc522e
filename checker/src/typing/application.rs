//! `f a b …`, as a whole: the function's quantifiers are instantiated, the goal gives hints for
//! them, and one `Spine` takes as many witnesses and arguments as it can.

use pml_certificate::{Argument, Former, Step};

use super::names::Binding;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Mode};
use crate::proof::{Cause, Display, Found, Search};
use crate::subtyping::{Elimination, Hints, Typed};

/// A type such as `νx, x` can be instantiated for ever without showing an arrow.
const MAX_UNFOLDINGS: usize = 10_000;

/// How one argument is taken.
struct Parameter {
    /// What is done to the typing of the function so far, which does not exist yet.
    eliminations: Vec<Elimination>,
    /// The arrow, whose loose indices stand for the first `witnesses` of the signature.
    arrow: Expr,
    witnesses: usize,
    domain: Expr,
}

/// A function's type, opened up to the last argument that it is known to take.
struct Signature {
    function: Typed,
    witnesses: Vec<Expr>,
    parameters: Vec<Parameter>,
    result: Expr,
}

impl Typer<'_, '_> {
    pub fn application(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        let (head, arguments) = self.exprs().call(term);
        let bare = self.exprs().bare(head);
        let call = |this: &mut Self, function: Typed, goal: Goal| {
            this.applied(function, &arguments, [term, head], goal)
        };
        match self.binding(bare) {
            Some(Binding::Recursive(recursion)) => {
                let function = self.at(head, |this| this.recursive_head(recursion, &arguments))?;
                let typed = call(self, function, goal)?;
                self.note_recursive_call(typed);
                Ok(typed)
            }
            None if self.declaration(bare).is_some() => {
                self.with_constant(bare, arguments.len(), goal, |this, function| {
                    call(this, function, goal)
                })
            }
            None if self.is_typed_from_arguments(head, &arguments) => {
                self.applied_literal(head, &arguments, goal)
            }
            _ => {
                let function = self.infer(head)?;
                call(self, function, goal)
            }
        }
    }

    fn applied(
        &mut self,
        mut function: Typed,
        mut arguments: &[Expr],
        [term, head]: [Expr; 2],
        goal: Goal,
    ) -> Search<Typed> {
        while !arguments.is_empty() {
            let signature = match self.at(head, |this| this.signature(function, arguments.len())) {
                Err(failure) => return self.refute_or_fail(term, goal, failure.cause),
                Ok(signature) => signature,
            };
            let (now, later) = arguments.split_at(signature.parameters.len());
            let goal = if later.is_empty() { goal } else { Goal::Infer(None) };
            let parts: Vec<(Expr, Expr)> =
                now.iter().zip(&signature.parameters).map(|(&it, to)| (it, to.domain)).collect();
            self.name_members(&parts);
            let apply =
                |this: &mut Self, hint: Option<Expr>| this.apply(&signature, &parts, goal, hint);
            function = match goal.hint().filter(|_| self.cx().is_open(signature.result)) {
                Some(hint) => self.either(|this| apply(this, Some(hint)), |this| apply(this, None)),
                None => apply(self, None),
            }?;
            arguments = later;
        }
        Ok(function)
    }

    /// Finds at least one arrow in the type of a function, and at most `count`.
    fn signature(&mut self, function: Typed, count: usize) -> Search<Signature> {
        let (ty, former) = self.shape(function.ty);
        let is_closed = matches!(former, Some(Former::Exists | Former::Mu));
        let total = is_closed.then(|| self.sub.totalise_by_typing(function)).flatten();
        let mut exposed = total.unwrap_or(function);
        let is_arrow = self.exprs().is(self.exprs().under_quantifiers(ty), Former::Arrow);
        if exposed.mode == Mode::Total && !is_arrow {
            exposed = self.sub.expose(exposed)?;
        }
        let (mut witnesses, mut parameters) = (Vec::new(), Vec::<Parameter>::new());
        let (mut ty, mut used) = (exposed.ty, 0);
        while parameters.len() < count
            && let Some(parameter) = self.parameter(ty, &mut witnesses, parameters.is_empty())?
        {
            (ty, used) = (self.exprs().part(parameter.arrow, 2), parameter.witnesses);
            parameters.push(parameter);
        }
        if parameters.is_empty() {
            return self.fail(Cause::NotA(Found::Function, function.ty));
        }
        let result = self.exprs_mut().substitute(ty, &witnesses[..used]);
        Ok(Signature { function: exposed, witnesses, parameters, result })
    }

    fn parameter(
        &mut self,
        mut ty: Expr,
        witnesses: &mut Vec<Expr>,
        is_first: bool,
    ) -> Search<Option<Parameter>> {
        let (mut eliminations, mut unfoldings) = (Vec::<Elimination>::new(), 0);
        loop {
            self.cx().earn()?;
            let is_closed = self.exprs().loose(ty) == 0;
            let settled = if is_closed { self.cx().head(ty) } else { ty };
            let parts = self.exprs().copied_parts(settled);
            let (elimination, inner) = match self.exprs().former(settled) {
                Some(Former::Arrow) => {
                    self.require_call(self.exprs().mode_of(settled))?;
                    let domain = self.exprs_mut().substitute(parts[1], witnesses);
                    let (arrow, witnesses) = (settled, witnesses.len());
                    return Ok(Some(Parameter { eliminations, arrow, witnesses, domain }));
                }
                Some(Former::Forall) if self.exprs().is_abstraction(parts[0]) => {
                    let witness = self.cx().unknown_for(parts[0]);
                    witnesses.push(witness);
                    (Elimination::Witness(witness), self.exprs().part(parts[0], 0))
                }
                Some(Former::Member) => (Elimination::Membership, parts[1]),
                Some(Former::Restrict) => (Elimination::Restriction, parts[0]),
                _ if !is_closed => {
                    ty = self.exprs_mut().substitute(ty, witnesses);
                    continue;
                }
                _ if unfoldings > MAX_UNFOLDINGS => return self.fail(Cause::EndlessUnfolding(ty)),
                _ => match self.sub.instantiation(settled) {
                    Some(instantiation) => {
                        unfoldings += 1;
                        instantiation
                    }
                    // The arguments so far may determine the type, or make the term a value.
                    None if !is_first => return Ok(None),
                    None => {
                        let mode = self.effects.guessed;
                        let arrow = self.cx().unknown_arrow(mode);
                        match self
                            .sub
                            .attempt(|it| it.inclusion(settled, arrow, Display::Anonymous))
                        {
                            Ok(subtyping) => (Elimination::Inclusion(subtyping), arrow),
                            Err(_) => return Ok(None),
                        }
                    }
                },
            };
            eliminations.push(elimination);
            ty = inner;
        }
    }

    fn apply(
        &mut self,
        signature: &Signature,
        parts: &[(Expr, Expr)],
        goal: Goal,
        hint: Option<Expr>,
    ) -> Search<Typed> {
        hint.inspect(|&hint| self.sub.hint(signature.result, hint, Hints::Types));
        let arguments = self.check_all(parts, |this| {
            hint.inspect(|&hint| this.sub.hint(signature.result, hint, Hints::TypesAndTerms));
        })?;
        let (mut call, mut spine) = (signature.function, Vec::<Argument>::new());
        for (parameter, argument) in signature.parameters.iter().zip(arguments) {
            for &elimination in &parameter.eliminations {
                if let Elimination::Witness(witness) = elimination {
                    spine.push(Argument::Witness(witness.id()));
                } else {
                    self.end_spine(&mut call, &mut spine);
                    call.proof = self.step(elimination.step(call.proof));
                }
            }
            let mode = self.exprs().mode_of(parameter.arrow);
            if mode != Mode::Partial && call.mode.fits(mode) && argument.mode.fits(mode) {
                spine.push(Argument::Value(argument.proof));
                let term = self.exprs_mut().make(Former::Apply, &[call.term, argument.term]);
                call = Typed { term, mode, ..call };
            } else {
                self.end_spine(&mut call, &mut spine);
                let witnesses = &signature.witnesses[..parameter.witnesses];
                let ty = self.exprs_mut().substitute(parameter.arrow, witnesses);
                call = self.sub.apply(Typed { ty, ..call }, argument);
                call = self.assume_to_end(call);
            }
        }
        self.end_spine(&mut call, &mut spine);
        self.conclude(Typed { ty: signature.result, ..call }, goal)
    }

    fn end_spine(&mut self, call: &mut Typed, spine: &mut Vec<Argument>) {
        if !spine.is_empty() {
            let arguments = std::mem::take(spine);
            call.proof = self.step(Step::Spine { typing: call.proof, arguments });
        }
    }
}
