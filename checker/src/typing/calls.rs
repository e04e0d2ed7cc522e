//! `f a b …`, as a whole: the function's quantifiers are instantiated, the goal gives hints for
//! them, and one `Spine` takes as many witnesses and arguments as it can.

use pml_certificate::{Argument, Former, Step};

use super::arguments::Arguments;
use super::names::Binding;
use super::terms::refute_or_fail;
use super::typer::{Goal, Typer};
use super::{assumptions, constants, functions, specialisation};
use crate::core::{Expr, Mode};
use crate::facts::{Recall, expose, instantiation, totalise_by_typing};
use crate::proof::{Backtrack, Cause, Context, Display, Elimination, Found, Search, Typed};
use crate::subtyping::{Hints, apply, hint};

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

pub fn call<R: Recall>(typer: &mut Typer<R>, term: Expr, goal: Goal) -> Search<Typed> {
    let (head, arguments) = typer.cx.exprs.call(term);
    let bare = typer.cx.exprs.bare(head);
    let call = |typer: &mut Typer<R>, function: Typed| {
        applied(typer, function, &arguments, [term, head], goal)
    };
    if let Some(Binding::Recursive(recursion)) = typer.binding(bare) {
        let function = typer.at(head, |it| specialisation::head(it, recursion, &arguments))?;
        let typed = call(typer, function)?;
        note_recursive_call(typer, typed);
        Ok(typed)
    } else if constants::declaration(typer.cx, bare).is_some() && typer.binding(bare).is_none() {
        constants::with_constant(typer, bare, arguments.len(), goal, call)
    } else if functions::is_typed_from_arguments(typer, head, &arguments) {
        functions::applied_literal(typer, head, &arguments, goal)
    } else {
        let function = typer.infer(head)?;
        call(typer, function)
    }
}

/// A call that is written is known to descend, so evaluation may take it for a value.
fn note_recursive_call(typer: &mut Typer<impl Recall>, call: Typed) {
    let ((ty, former), exprs) = (typer.cx.shape(call.ty), &mut typer.cx.exprs);
    let is_statement = former == Some(Former::Restrict) && exprs.part(ty, 0) == exprs.unit_type();
    if call.mode == Mode::Total && !is_statement {
        typer.facts.note_typing(call);
    }
}

fn applied<R: Recall>(
    typer: &mut Typer<R>,
    mut function: Typed,
    mut arguments: &[Expr],
    [term, head]: [Expr; 2],
    goal: Goal,
) -> Search<Typed> {
    while !arguments.is_empty() {
        let signature = match typer.at(head, |it| Signature::open(it, function, arguments.len())) {
            Err(failure) => return refute_or_fail(typer, term, goal, failure.cause),
            Ok(signature) => signature,
        };
        let (now, later) = arguments.split_at(signature.parameters.len());
        let goal = if later.is_empty() { goal } else { Goal::Infer(None) };
        let parts = now.iter().zip(&signature.parameters).map(|(&it, to)| (it, to.domain));
        let parts = Arguments::new(typer, parts.collect());
        let apply = |typer: &mut Typer<R>, wanted: Option<Expr>| {
            let hinted = wanted.map(|wanted| [signature.result, wanted]);
            hinted.inspect(|&[ty, goal]| hint(typer.cx, typer.facts, ty, goal, Hints::Types));
            let arguments = parts.check(typer, hinted)?;
            let call = signature.apply(typer, arguments);
            typer.conclude(call, goal)
        };
        function = match goal.hint().filter(|_| typer.cx.is_open(signature.result)) {
            Some(wanted) => typer.either(|it| apply(it, Some(wanted)), |it| apply(it, None)),
            None => apply(typer, None),
        }?;
        arguments = later;
    }
    Ok(function)
}

impl Signature {
    /// Finds at least one arrow in the type of a function, and at most `count`.
    fn open(typer: &mut Typer<impl Recall>, function: Typed, count: usize) -> Search<Self> {
        let ((ty, former), mut prover) = (typer.cx.shape(function.ty), typer.prover());
        let is_closed = matches!(former, Some(Former::Exists | Former::Mu));
        let total = is_closed.then(|| totalise_by_typing(&mut prover, function)).flatten();
        let (mut exposed, exprs) = (total.unwrap_or(function), &prover.cx.exprs);
        if exposed.mode == Mode::Total && !exprs.is(exprs.under_quantifiers(ty), Former::Arrow) {
            exposed = expose(&mut prover, exposed)?;
        }
        let (witnesses, parameters) = Default::default();
        let mut signature = Self { function: exposed, witnesses, parameters, result: exposed.ty };
        while signature.parameters.len() < count
            && let Some(parameter) = signature.next_parameter(typer)?
        {
            signature.result = typer.cx.exprs.part(parameter.arrow, 2);
            signature.parameters.push(parameter);
        }
        let Some(last) = signature.parameters.last() else {
            return typer.cx.fail(Cause::NotA(Found::Function, function.ty));
        };
        let witnesses = &signature.witnesses[..last.witnesses];
        Ok(Self { result: typer.cx.exprs.substitute(signature.result, witnesses), ..signature })
    }

    fn next_parameter(&mut self, typer: &mut Typer<impl Recall>) -> Search<Option<Parameter>> {
        let (mut ty, mut eliminations, mut unfoldings) = (self.result, Vec::new(), 0);
        loop {
            let cx = &mut *typer.cx;
            cx.earn()?;
            let is_closed = cx.exprs.loose(ty) == 0;
            let settled = if is_closed { cx.head(ty) } else { ty };
            let parts = cx.exprs.copied_parts(settled);
            let (elimination, inner) = match cx.exprs.former(settled) {
                Some(Former::Arrow) => {
                    let (domain, witnesses) =
                        (cx.exprs.substitute(parts[1], &self.witnesses), self.witnesses.len());
                    assumptions::require_call(typer, typer.cx.exprs.mode_of(settled))?;
                    return Ok(Some(Parameter { eliminations, arrow: settled, witnesses, domain }));
                }
                Some(Former::Forall) if cx.exprs.is_abstraction(parts[0]) => {
                    let witness = cx.unknown_for(parts[0]);
                    self.witnesses.push(witness);
                    (Elimination::Witness(witness), cx.exprs.part(parts[0], 0))
                }
                Some(Former::Member) => (Elimination::Membership, parts[1]),
                Some(Former::Restrict) => (Elimination::Restriction, parts[0]),
                _ if !is_closed => {
                    ty = cx.exprs.substitute(ty, &self.witnesses);
                    continue;
                }
                _ if unfoldings > MAX_UNFOLDINGS => return cx.fail(Cause::EndlessUnfolding(ty)),
                _ => {
                    unfoldings += 1;
                    // After an argument, stopping here lets it determine the type, or make a value.
                    let found = instantiation(&mut typer.prover(), settled).or_else(|| {
                        self.parameters.is_empty().then(|| as_arrow(typer, settled))?
                    });
                    let Some(found) = found else { return Ok(None) };
                    found
                }
            };
            eliminations.push(elimination);
            ty = inner;
        }
    }

    fn apply(&self, typer: &mut Typer<impl Recall>, arguments: Vec<Typed>) -> Typed {
        let (mut call, mut spine) = (self.function, Vec::<Argument>::new());
        for (parameter, argument) in self.parameters.iter().zip(arguments) {
            let cx = &mut *typer.cx;
            for &elimination in &parameter.eliminations {
                if let Elimination::Witness(witness) = elimination {
                    spine.push(Argument::Witness(witness.id()));
                } else {
                    end_spine(cx, &mut call, &mut spine);
                    call.proof = cx.step(elimination.step(call.proof));
                }
            }
            let mode = cx.exprs.mode_of(parameter.arrow);
            if mode != Mode::Partial && call.mode.fits(mode) && argument.mode.fits(mode) {
                spine.push(Argument::Value(argument.proof));
                call = Typed {
                    term: cx.exprs.make(Former::Apply, &[call.term, argument.term]),
                    mode,
                    ..call
                };
            } else {
                end_spine(cx, &mut call, &mut spine);
                let ty =
                    cx.exprs.substitute(parameter.arrow, &self.witnesses[..parameter.witnesses]);
                call = apply(cx, typer.facts, Typed { ty, ..call }, argument);
                call = assumptions::assume_to_end(typer, call);
            }
        }
        end_spine(typer.cx, &mut call, &mut spine);
        Typed { ty: self.result, ..call }
    }
}

/// An arrow that a type is included in, as an unknown one is.
fn as_arrow(typer: &mut Typer<impl Recall>, ty: Expr) -> Option<(Elimination, Expr)> {
    let arrow = typer.cx.unknown_arrow(typer.effects.guessed);
    let subtyping = typer.subtyper().attempt(|it| it.inclusion(ty, arrow, Display::Anonymous));
    Some((Elimination::Inclusion(subtyping.ok()?), arrow))
}

fn end_spine(cx: &mut Context<'_>, call: &mut Typed, spine: &mut Vec<Argument>) {
    if !spine.is_empty() {
        call.proof = cx.step(Step::Spine { typing: call.proof, arguments: std::mem::take(spine) });
    }
}
