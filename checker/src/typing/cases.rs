//! `case v {…}`: a branch for each constructor of the subject's type.

use pml_certificate::{Former, LabelsId, Step, StepId};

use super::typer::{Goal, Remark, Typer};
use crate::core::{Expr, Kind, Note};
use crate::proof::{Cause, Display, Found, Search};
use crate::subtyping::{Opened, Typed};

/// How deep the variants and records of two arms are merged.
const JOINED_DEPTH: u32 = 6;

/// A branch whose scope has been left, but whose goal may not be known yet.
struct Branch {
    scope: Opened,
    result: Outcome,
}

enum Outcome {
    /// A typing of the arm.
    Typed(Typed),
    /// A proof of `false`.
    Impossible(StepId),
}

impl Typer<'_> {
    pub fn case(&mut self, term: Expr, arms: LabelsId, goal: Goal) -> Search<Typed> {
        let subject = self.infer_part(self.sub.cx.exprs.part(term, 0))?;
        let mut variant = self.sub.expose(subject)?;
        self.shape_unknown(
            &mut variant,
            Former::VariantType(arms),
            self.sub.cx.exprs.labels(arms).len(),
        );
        if !matches!(self.sub.cx.exprs.former(variant.ty), Some(Former::VariantType(_))) {
            let place = self.sub.cx.exprs.part(term, 0);
            let typed = self.at(place, |this| {
                this.refute_or_fail(term, goal, Cause::NotA(Found::Variant, subject.ty))
            });
            return typed;
        }
        // In source order, so that the first error shown is the first in the file.
        let exprs = &self.sub.cx.exprs;
        let binder = |&label: &pml_certificate::NameId| {
            Some(exprs.part(term, 1 + exprs.position(arms, label)?))
        };
        let mut order: Vec<(usize, Option<Expr>)> =
            self.sub.labels(variant.ty).iter().map(binder).enumerate().collect();
        order.sort_by_key(|&(_, binder)| {
            binder.and_then(|it| exprs.origin(it)).map(|it| it.span.start)
        });
        let mut branches: Vec<(usize, Branch)> = Vec::new();
        let mut common: Option<Expr> = None;
        for (position, binder) in order {
            let branch = self.branch(variant, subject.ty, position, binder, goal, common)?;
            if let (Goal::Infer(hint), Outcome::Typed(arm)) = (goal, &branch.result) {
                common =
                    Some(common.map_or(arm.ty, |common| self.common_type(common, arm.ty, hint)));
            }
            branches.push((position, branch));
        }
        branches.sort_by_key(|&(position, _)| position);
        let ty = common.unwrap_or_else(|| self.any_type(goal));
        let (erased, mode) = (self.erased(term), self.mode);
        let fact = self.sub.cx.exprs.make(Former::Typing, &[erased, mode, ty]).id();
        let mut proofs: Vec<StepId> = Vec::new();
        for (position, Branch { scope, result }) in branches {
            let proof = match result {
                Outcome::Impossible(contradiction) => {
                    self.sub.cx.step(Step::Absurd { contradiction, goal: fact })
                }
                Outcome::Typed(mut arm) => {
                    if arm.ty != ty && common.is_some() {
                        let subtyping = self.sub.inclusion(arm.ty, ty, Display::Anonymous)?;
                        arm = self.sub.retyped(
                            arm,
                            Step::Subsume { typing: arm.proof, subtyping },
                            ty,
                        );
                    }
                    let arm = self.sub.at_mode(arm, mode);
                    self.sub.expand(erased, Some(scope.opener), arm).proof
                }
            };
            let opener =
                Step::Branch { typing: variant.proof, position: position as u32, goal: fact };
            self.sub.cx.graph.restate(scope.opener, opener);
            proofs.push(self.sub.cx.graph.close(scope.opener, proof));
        }
        let proof =
            self.sub.cx.step(Step::Cases { typing: variant.proof, branches: proofs, goal: fact });
        Ok(Typed { proof, term: erased, mode, ty })
    }

    fn common_type(&mut self, first: Expr, second: Expr, hint: Option<Expr>) -> Expr {
        match hint {
            Some(hint) if first != second && self.sub.covers(hint, [first, second]) => hint,
            _ => self.sub.join(first, second, JOINED_DEPTH),
        }
    }

    fn branch(
        &mut self,
        variant: Typed,
        subject_type: Expr,
        position: usize,
        binder: Option<Expr>,
        goal: Goal,
        earlier: Option<Expr>,
    ) -> Search<Branch> {
        let name = binder.and_then(|it| self.sub.cx.exprs.origin(it)?.name);
        let (scope, payload) = self.sub.enter_branch(
            variant,
            position,
            variant.ty,
            name.map_or(Display::Anonymous, Display::Named),
        );
        self.sub.open_fully(payload);
        let result = match (self.sub.pool.contradiction(), binder) {
            (Some(contradiction), _) => {
                binder.inspect(|&binder| self.remark_unreachable(binder));
                Outcome::Impossible(contradiction)
            }
            (None, Some(binder)) => {
                let arm = self.under(binder, payload, goal)?;
                // What an earlier arm proved may hold here too, thanks to this arm's equations.
                let is_statement = |ty: &Expr| {
                    matches!(self.sub.cx.exprs.former(*ty), Some(Former::Restrict | Former::Exists))
                };
                let same = earlier
                    .filter(is_statement)
                    .and_then(|ty| self.attempt(|it| it.sub.subsume(arm, ty)).ok());
                Outcome::Typed(same.unwrap_or(arm))
            }
            (None, None) => match self.sub.pool.refute(&mut self.sub.cx) {
                Some(contradiction) => Outcome::Impossible(contradiction),
                None => {
                    return self.sub.cx.fail(Cause::MissingArm(
                        self.sub.labels(variant.ty)[position],
                        subject_type,
                    ));
                }
            },
        };
        self.sub.leave(scope);
        Ok(Branch { scope, result })
    }

    /// An arm that ends in `✂` says itself that it cannot be reached; one in a macro may be
    /// reached at another use.
    fn remark_unreachable(&mut self, binder: Expr) {
        let exprs = &self.sub.cx.exprs;
        let (body, mut last) = (exprs.part(binder, 0), exprs.part(exprs.erased(binder), 0));
        while exprs.is(last, Former::Apply) && exprs.is(exprs.part(last, 0), Former::Function) {
            last = exprs.part(exprs.part(exprs.part(last, 0), 0), 0);
        }
        let is_hole = exprs.kind(exprs.bare(body)) == Kind::Note(Note::Hole);
        if (is_hole || !exprs.is(last, Former::Scissors)) && self.place(binder) != self.sub.cx.here
        {
            self.remarks.push((self.place(body), Remark::Unreachable));
        }
    }
}
