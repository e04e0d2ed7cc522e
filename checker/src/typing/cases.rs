//! `case v {…}`: a branch for each constructor of the subject's type.

use pml_certificate::{Former, LabelsId, NameId, Step, StepId};

use super::typer::{Goal, Typer};
use crate::core::{Expr, Mode};
use crate::proof::{Cause, Display, Found, Search};
use crate::subtyping::{Opened, Typed};

/// How deep the variants and records of two arms are merged.
const JOINED_DEPTH: u32 = 6;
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
    result: Outcome,
}

enum Outcome {
    /// A typing of the arm.
    Typed(Typed),
    /// A proof of `false`.
    Impossible(StepId),
}

/// The subject of a `case`: as it is first typed, and at its variant type.
#[derive(Clone, Copy)]
struct Subject {
    ty: Expr,
    variant: Typed,
}

impl Typer<'_, '_> {
    pub fn case(&mut self, term: Expr, row: LabelsId, goal: Goal) -> Search<Typed> {
        let (written, has_default) =
            (self.exprs().part(term, 0), !self.exprs().is(term, Former::Case(row)));
        let typed = self.infer_part(written)?;
        let mut variant = self.sub.expose(typed)?;
        if self.is_undetermined(variant.ty) {
            variant = self.guess_variant(variant, row, has_default)?;
        }
        if !matches!(self.exprs().former(variant.ty), Some(Former::VariantType(_))) {
            let cause = Cause::NotA(Found::Variant, typed.ty);
            return self.at(written, |this| this.refute_or_fail(term, goal, cause));
        }
        let mut arms = self.arms(term, row, variant.ty);
        if let Goal::Check(ty) = goal
            && arms.len() > MANY_BRANCHES
        {
            self.sub.prepare(ty);
        }
        let (mut branches, mut common) = (Vec::<Branch>::new(), None::<Expr>);
        for index in 0..arms.len() {
            let is_first_default = index == 0 || matches!(arms[index - 1].1, Arm::Own(_));
            if let (true, &[(_, Arm::Default(default)), _, ..]) = (is_first_default, &arms[index..])
                && let Ok(shared) = self.attempt(|this| this.term(default, goal))
            {
                arms[index..].iter_mut().for_each(|arm| arm.1 = Arm::Shared(shared));
            }
            let branch =
                self.branch(Subject { ty: typed.ty, variant }, arms[index], goal, common)?;
            if let (Goal::Infer(hint), Outcome::Typed(arm)) = (goal, &branch.result) {
                common =
                    Some(common.map_or(arm.ty, |common| self.common_type(common, arm.ty, hint)));
            }
            branches.push(branch);
        }
        let ty = common.unwrap_or_else(|| self.any_type(goal));
        self.join_branches(self.erased(term), variant, branches, ty)
    }

    /// The arm for each position of a variant type, in source order, so that the first error shown
    /// is the first in the file.
    fn arms(&mut self, term: Expr, row: LabelsId, ty: Expr) -> Vec<(usize, Arm)> {
        let exprs = self.exprs();
        let written = &exprs.parts(term)[1..];
        let default =
            written.get(exprs.labels(row).len()).map_or(Arm::Missing, |&it| Arm::Default(it));
        let arm = |&label: &NameId| {
            exprs.position(row, label).map_or(default, |it| Arm::Own(written[it]))
        };
        let mut arms: Vec<(usize, Arm)> = self.sub.labels(ty).iter().map(arm).enumerate().collect();
        arms.sort_by_key(|&(_, arm)| match arm {
            Arm::Missing => 0,
            Arm::Own(binder) => exprs.origin(binder).map_or(1, |it| it.span.start),
            Arm::Default(_) | Arm::Shared(_) => u32::MAX,
        });
        let own = arms.iter().filter(|it| matches!(it.1, Arm::Own(_))).count();
        if own + usize::from(matches!(arms.last(), Some((_, Arm::Default(_))))) < written.len() {
            self.remarks.note_skip();
        }
        arms
    }

    fn common_type(&mut self, first: Expr, second: Expr, hint: Option<Expr>) -> Expr {
        match hint {
            Some(hint) if first != second && self.sub.covers(hint, [first, second]) => hint,
            _ => self.sub.join(first, second, JOINED_DEPTH),
        }
    }

    fn branch(
        &mut self,
        subject: Subject,
        (position, arm): (usize, Arm),
        goal: Goal,
        earlier: Option<Expr>,
    ) -> Search<Branch> {
        let (variant, around) = (subject.variant, self.cx().scope());
        let name = if let Arm::Own(binder) = arm {
            self.exprs().origin(binder).and_then(|it| it.name)
        } else {
            None
        };
        let display = name.map_or(Display::Anonymous, Display::Named);
        let (scope, payload) = self.sub.enter_branch(variant, position, variant.ty, display);
        let typed = match arm {
            Arm::Shared(typed) => Ok(typed),
            Arm::Missing => {
                self.sub.open_fully(payload);
                Err(self.sub.refute_by_cases())
            }
            Arm::Own(_) | Arm::Default(_) => self.scoped(|this| {
                this.bind_variable(payload);
                let body = match (arm, this.sub.contradiction()) {
                    (Arm::Own(binder), None) => this.exprs_mut().instantiate(binder, payload.term),
                    (Arm::Default(body), None) => body,
                    (_, contradiction) => return Ok(Err(contradiction)),
                };
                let body = this.term(body, goal)?;
                this.leaving(body, goal, around).map(Ok)
            })?,
        };
        let result = match typed {
            Ok(typed) => Outcome::Typed(self.like_earlier(typed, earlier)),
            Err(Some(contradiction)) => {
                self.remarks.note_skip();
                Outcome::Impossible(contradiction)
            }
            Err(None) => {
                let example = self.sub.pattern(self.matched.unwrap_or(variant.term));
                if !self.excuses_missing_arm(example) {
                    return self.fail(Cause::MissingArm { example, ty: subject.ty });
                }
                let ty = self.any_type(goal);
                Outcome::Typed(self.unproved(variant.term, ty))
            }
        };
        self.sub.leave(scope);
        Ok(Branch { position, scope, result })
    }

    /// What an earlier arm proved may hold here too, thanks to this arm's equations.
    fn like_earlier(&mut self, arm: Typed, earlier: Option<Expr>) -> Typed {
        let is_statement =
            |&ty: &Expr| matches!(self.exprs().former(ty), Some(Former::Restrict | Former::Exists));
        let same = earlier
            .filter(is_statement)
            .and_then(|ty| self.attempt(|it| it.sub.subsume(arm, ty)).ok());
        same.unwrap_or(arm)
    }

    fn join_branches(
        &mut self,
        term: Expr,
        variant: Typed,
        mut branches: Vec<Branch>,
        ty: Expr,
    ) -> Search<Typed> {
        branches.sort_by_key(|branch| branch.position);
        let mode_of = |branch: &Branch| match branch.result {
            Outcome::Typed(arm) => arm.mode,
            Outcome::Impossible(_) => Mode::Total,
        };
        let mode = branches.iter().map(mode_of).max().unwrap_or(Mode::Total);
        let fact = self.exprs_mut().typing(term, mode, ty).id();
        let mut proofs: Vec<StepId> = Vec::new();
        for Branch { position, scope, result } in branches {
            let proof = match result {
                Outcome::Impossible(contradiction) => {
                    self.step(Step::Absurd { contradiction, goal: fact })
                }
                Outcome::Typed(mut arm) => {
                    if self.cx().resolved(arm.ty) != self.cx().resolved(ty) {
                        let subtyping = self.sub.inclusion(arm.ty, ty, Display::Anonymous)?;
                        arm = self.sub.retyped(
                            arm,
                            Step::Subsume { typing: arm.proof, subtyping },
                            ty,
                        );
                    }
                    let arm = self.sub.at_mode(arm, mode);
                    self.sub.expand(term, Some(scope.opener), arm).proof
                }
            };
            let opener =
                Step::Branch { typing: variant.proof, position: position as u32, goal: fact };
            self.cx().restate(scope.opener, opener);
            proofs.push(self.sub.close_left(scope, proof));
        }
        let proof = self.step(Step::Cases { typing: variant.proof, branches: proofs, goal: fact });
        Ok(Typed { proof, term, mode, ty })
    }
}
