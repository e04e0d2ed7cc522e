//! Total typings of the terms that evaluation meets. They have no annotations, and their variables
//! no bindings, so each gets its type from something that it is known to equal.

use pml_certificate::Former;

use super::effects::Effects;
use super::strategy::Strategy;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Flags};
use crate::equivalence::{Account, Typing};
use crate::proof::{Cause, Search};
use crate::subtyping::{Subtyper, Typed};

/// The ways to type a term that are tried for one call and all its arguments.
const MAX_TRIALS: u32 = 2_000;

#[derive(Default)]
pub struct Recalling {
    /// The terms that are being typed. Each may equal one of its own parts.
    path: Vec<Expr>,
    trials: u32,
}

pub fn recall(sub: &mut Subtyper<'_>, term: Expr) -> Search<Typed> {
    let mut typer = Typer::new(sub, Effects::TOTAL, Strategy::default());
    typer.recalling = Some(Recalling::default());
    typer.infer(term)
}

impl Typer<'_, '_> {
    /// Under a function's own binders, terms are typed by their rules.
    pub fn is_to_be_recalled(&self, term: Expr) -> bool {
        let exprs = self.exprs();
        let is_closed_value = exprs.is_value(term) && !exprs.has(term, Flags::FREE);
        self.recalling.is_some()
            && self.binding(term).is_none()
            && (!is_closed_value || exprs.is_function(term))
            && (self.names.mark() == 0
                || matches!(exprs.former(term), Some(Former::Free(..)))
                || self.sub.has_met(term))
    }

    pub fn recalled(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        let mut path = self.recalling.iter().flat_map(|it| &it.path);
        let mut accounts = self.sub.accounts(term);
        let is_circular = path.any(|&outer| self.sub.has_merged([outer, term]));
        if let Some(constant) = self.cx().sibling_constant(term) {
            // Its definition is this very function, so the two are known to be equal from now on.
            self.sub.accounts(constant);
            accounts.insert(0, Account::Term(constant));
        }
        // A function may be known at several modes.
        let effects = Flags::MODE_PARAMETER.with(Flags::IMPURE_ARROW);
        accounts
            .sort_by_key(|it| matches!(it, Account::Known(it) if self.exprs().has(it.ty, effects)));
        for account in accounts {
            let Some(recalling) = self.recalling.as_mut().filter(|it| it.trials < MAX_TRIALS)
            else {
                break;
            };
            if is_circular && matches!(account, Account::Term(_)) {
                continue;
            }
            recalling.trials += 1;
            recalling.path.push(term);
            let typed = self.attempt(|this| this.accounted(term, account, goal));
            self.recalling.as_mut().and_then(|it| it.path.pop());
            if typed.is_ok() {
                return typed;
            }
        }
        self.fail(Cause::Untyped(term))
    }

    fn accounted(&mut self, term: Expr, account: Account, goal: Goal) -> Search<Typed> {
        let typed = match account {
            Account::Known(Typing { proof, term, ty }) => {
                self.conclude(self.sub.realized(proof, term, ty), goal)?
            }
            Account::Term(equal) => self.rule(equal, goal)?,
        };
        self.sub.transfer(typed, term).map_or_else(|| self.fail(Cause::Untyped(term)), Ok)
    }
}
