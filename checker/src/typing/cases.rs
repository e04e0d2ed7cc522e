//! `case v {…}`: a branch for each constructor of the subject's type.

use pml_certificate::{Former, LabelsId, NameId, Step, StepId};

use super::guesses::guess_variant;
use super::literals::infer_part;
use super::terms::{leaving, refute_or_fail};
use super::typer::{Goal, Typer};
use crate::core::{Expr, Exprs, Mode};
use crate::facts::{Opened, Recall, expose};
use crate::proof::{Backtrack, Cause, Display, Found, Search, Typed};
use crate::subtyping::common_type;

/// With more branches than this, the goal is evaluated once before them all.
const MANY_BRANCHES: usize = 32;

/// What is run for one constructor.
#[derive(Clone, Copy)]
enum Arm {
    /// `x ↦ t`
    Own(Expr),
    Default(Expr),
    /// The default, with a typing that does not depend on the constructor.
    Shared(Typed),
    Missing,
}

/// A branch whose scope has been left, but whose goal may not be known yet.
struct Branch {
    position: usize,
    scope: Opened,
    outcome: Outcome,
}

#[derive(Clone, Copy)]
enum Outcome {
    /// A typing of the arm.
    Typed(Typed),
    /// A proof of `false`.
    Impossible(StepId),
}

struct Case {
    /// The type of the subject as it is first found, and its typing at a variant type.
    declared: Expr,
    variant: Typed,
    goal: Goal,
    branches: Vec<Branch>,
    /// A type that covers the arms so far, if one is being inferred.
    common: Option<Expr>,
}

pub fn case(
    typer: &mut Typer<impl Recall>,
    term: Expr,
    row: LabelsId,
    goal: Goal,
) -> Search<Typed> {
    let exprs = &typer.cx.exprs;
    let (written, has_default) = (exprs.part(term, 0), !exprs.is(term, Former::Case(row)));
    let typed = infer_part(typer, written)?;
    let mut variant = expose(&mut typer.prover(), typed)?;
    if typer.cx.is_undetermined(variant.ty) {
        variant = guess_variant(typer, variant, row, has_default)?;
    }
    let Typer { cx, facts, remarks, .. } = typer;
    if !matches!(cx.exprs.former(variant.ty), Some(Former::VariantType(_))) {
        let cause = Cause::NotA(Found::Variant, typed.ty);
        return typer.at(written, |typer| refute_or_fail(typer, term, goal, cause));
    }
    let mut arms = arms(&cx.exprs, term, row, variant.ty);
    let own = arms.iter().filter(|it| matches!(it.1, Arm::Own(_))).count();
    let used = own + usize::from(matches!(arms.last(), Some((_, Arm::Default(_)))));
    if used < cx.exprs.parts(term).len() - 1 {
        remarks.note_skip();
    }
    if let (Goal::Check(ty), true) = (goal, arms.len() > MANY_BRANCHES)
        && let (ty, Some(Former::Restrict)) = cx.shape(ty)
    {
        let sides: [Expr; 2] = cx.exprs.first_parts(cx.exprs.part(ty, 1));
        sides.into_iter().for_each(|side| _ = facts.head(cx, side));
    }
    let mut case = Case { declared: typed.ty, variant, goal, branches: Vec::new(), common: None };
    for index in 0..arms.len() {
        let is_first_default = index == 0 || matches!(arms[index - 1].1, Arm::Own(_));
        if let (true, &[(_, Arm::Default(default)), _, ..]) = (is_first_default, &arms[index..])
            && let Ok(shared) = typer.attempt(|typer| typer.term(default, goal))
        {
            arms[index..].iter_mut().for_each(|arm| arm.1 = Arm::Shared(shared));
        }
        case.add_branch(typer, arms[index])?;
    }
    case.join(typer, typer.cx.exprs.erased(term))
}

/// The arm for each position of a variant type, in source order, so that the first error shown
/// is the first in the file.
fn arms(exprs: &Exprs<'_>, term: Expr, row: LabelsId, ty: Expr) -> Vec<(usize, Arm)> {
    let written = &exprs.parts(term)[1..];
    let default = written.get(exprs.labels(row).len()).map_or(Arm::Missing, |&it| Arm::Default(it));
    let arm =
        |&label: &NameId| exprs.position(row, label).map_or(default, |it| Arm::Own(written[it]));
    let mut arms: Vec<(usize, Arm)> = exprs.labels_of(ty).iter().map(arm).enumerate().collect();
    arms.sort_by_key(|&(_, arm)| match arm {
        Arm::Missing => 0,
        Arm::Own(binder) => exprs.origin(binder).map_or(1, |it| it.span.start),
        Arm::Default(_) | Arm::Shared(_) => u32::MAX,
    });
    arms
}

impl Case {
    fn add_branch(
        &mut self,
        typer: &mut Typer<impl Recall>,
        (position, arm): (usize, Arm),
    ) -> Search<()> {
        let Typer { cx, facts, .. } = typer;
        let binder = if let Arm::Own(binder) = arm { cx.exprs.origin(binder) } else { None };
        let display = binder.and_then(|it| it.name).map_or(Display::Anonymous, Display::Named);
        let (scope, payload) = Opened::branch(cx, facts, self.variant, position, display);
        let mut outcome = match arm {
            Arm::Shared(typed) => Outcome::Typed(typed),
            Arm::Missing => self.missing(typer, payload)?,
            Arm::Own(body) | Arm::Default(body) => typer.scoped(|typer| {
                let around = typer.cx.outer_scope();
                typer.bind_variable(payload);
                let body = match (arm, typer.facts.contradiction()) {
                    (_, Some(contradiction)) => return Ok(Outcome::Impossible(contradiction)),
                    (Arm::Own(_), _) => typer.cx.exprs.instantiate(body, payload.term),
                    _ => body,
                };
                let body = typer.term(body, self.goal)?;
                leaving(typer, body, self.goal, around).map(Outcome::Typed)
            })?,
        };
        match &mut outcome {
            Outcome::Typed(arm) => *arm = self.like_earlier(typer, *arm),
            Outcome::Impossible(_) => typer.remarks.note_skip(),
        }
        scope.leave(typer.cx, typer.facts);
        if let (Goal::Infer(hint), Outcome::Typed(arm)) = (self.goal, outcome) {
            let joined =
                self.common.map(|it| common_type(&mut typer.subtyper(), [it, arm.ty], hint));
            self.common = joined.or(Some(arm.ty));
        }
        self.branches.push(Branch { position, scope, outcome });
        Ok(())
    }

    fn missing(&self, typer: &mut Typer<impl Recall>, payload: Typed) -> Search<Outcome> {
        typer.opener().open_fully(payload);
        if let Some(contradiction) = typer.prover().refute_by_cases() {
            return Ok(Outcome::Impossible(contradiction));
        }
        let Typer { cx, facts, probe, matched, .. } = typer;
        let example = facts.pattern(cx, matched.unwrap_or(self.variant.term));
        if !probe.as_mut().is_some_and(|it| it.excuses_missing_arm(cx.here, example)) {
            return cx.fail(Cause::MissingArm { example, ty: self.declared });
        }
        let ty = self.goal.any_type(cx);
        Ok(Outcome::Typed(Typed::unproved(cx, self.variant.term, ty)))
    }

    /// What an earlier arm proved may hold here too, thanks to this arm's equations.
    fn like_earlier(&self, typer: &mut Typer<impl Recall>, arm: Typed) -> Typed {
        let exprs = &typer.cx.exprs;
        let is_statement =
            |&ty: &Expr| matches!(exprs.former(ty), Some(Former::Restrict | Former::Exists));
        let statement = self.common.filter(is_statement);
        statement
            .and_then(|ty| typer.subtyper().attempt(|it| it.subsume(arm, ty)).ok())
            .unwrap_or(arm)
    }

    fn join(mut self, typer: &mut Typer<impl Recall>, term: Expr) -> Search<Typed> {
        self.branches.sort_by_key(|branch| branch.position);
        let mode_of = |branch: &Branch| match branch.outcome {
            Outcome::Typed(arm) => arm.mode,
            Outcome::Impossible(_) => Mode::Total,
        };
        let mode = self.branches.iter().map(mode_of).max().unwrap_or(Mode::Total);
        let ty = self.common.unwrap_or_else(|| self.goal.any_type(typer.cx));
        let fact = typer.cx.exprs.typing(term, mode, ty);
        let mut branches: Vec<StepId> = Vec::new();
        for Branch { scope, outcome, .. } in self.branches {
            branches.push(match outcome {
                Outcome::Impossible(proof) => scope.end_absurd_branch(typer.cx, fact, proof),
                Outcome::Typed(mut arm) => {
                    if typer.cx.resolved(arm.ty) != typer.cx.resolved(ty) {
                        let subtyping =
                            typer.subtyper().inclusion(arm.ty, ty, Display::Anonymous)?;
                        arm = arm.subsumed(typer.cx, subtyping, ty);
                    }
                    let arm =
                        arm.at_mode(typer.cx, mode).expand(typer.cx, term, Some(scope.opener));
                    scope.end_branch(typer.cx, fact, arm.proof)
                }
            });
        }
        let proof =
            typer.cx.step(Step::Cases { typing: self.variant.proof, branches, goal: fact.id() });
        Ok(Typed { proof, term, mode, ty })
    }
}
