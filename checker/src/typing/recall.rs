//! Total typings of the terms that evaluation meets. They have no annotations, and their variables
//! no bindings, so each gets its type from something that it is known to equal.

use pml_certificate::Former;

use super::effects::Effects;
use super::terms::rule;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Flags};
use crate::facts::{Account, Noted, Prover, Reach, Recall};
use crate::proof::{Backtrack, Cause, Search, Typed};

/// The ways to type a term that are tried for one call and all its arguments.
const MAX_TRIALS: u32 = 2_000;

/// The typings that the rules derive from the noted ones.
pub struct Derived;

pub struct Recalling {
    reach: Reach,
    /// The terms that are being typed. Each may equal one of its own parts.
    path: Vec<Expr>,
    trials: u32,
}

impl Recall for Derived {
    fn recall(prover: Prover<'_, '_, Noted>, term: Expr, reach: Reach) -> Option<Typed> {
        let _span = tracing::debug_span!("recall", term = prover.cx.shown(term)).entered();
        let mut typer = Typer::new(prover, Effects::TOTAL);
        typer.recalling = Some(Recalling { reach, path: Vec::new(), trials: 0 });
        typer.infer(term).ok()
    }
}

/// Under a function's own binders, terms are typed by their rules.
pub fn is_to_be_recalled(typer: &Typer<impl Recall>, term: Expr) -> bool {
    let exprs = &typer.cx.exprs;
    typer.recalling.is_some()
        && typer.binding(term).is_none()
        && (!exprs.is_value(term) || exprs.has(term, Flags::FREE) || exprs.is_function(term))
        && (typer.names.mark() == 0
            || matches!(exprs.former(term), Some(Former::Free(..)))
            || typer.facts.has_met(term))
}

pub fn recalled(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    let Typer { cx, facts, termination, recalling: Some(recalling), .. } = typer else {
        return rule(typer, term, goal);
    };
    if recalling.reach == Reach::Recursive
        && let Some(cycle) = termination.recursion_of(cx, term)
    {
        let typed = termination.recur(cx, cycle);
        return typer.conclude(typed, goal);
    }
    let mut accounts = facts.accounts(cx, term);
    if recalling.path.iter().any(|&outer| facts.has_merged([outer, term])) {
        accounts.retain(|it| matches!(it, Account::Known(_)));
    } else if let Some(constant) = cx.sibling_constant(term) {
        // Its definition is this very function, so the two are known to be equal from now on.
        facts.accounts(cx, constant);
        accounts.insert(0, Account::Term(constant));
    }
    // A function may be known at several modes.
    let effects = Flags::MODE_PARAMETER.with(Flags::IMPURE_ARROW);
    accounts.sort_by_key(|it| matches!(it, Account::Known(it) if cx.exprs.has(it.ty, effects)));
    for account in accounts {
        let Some(recalling) = typer.recalling.as_mut().filter(|it| it.trials < MAX_TRIALS) else {
            break;
        };
        recalling.trials += 1;
        recalling.path.push(term);
        let typed = typer.probe(|typer| accounted(typer, term, account, goal));
        typer.recalling.as_mut().and_then(|it| it.path.pop());
        if let Some(typed) = typed {
            return Ok(typed);
        }
    }
    typer.cx.fail(Cause::Untyped(term))
}

fn accounted(
    typer: &mut Typer<impl Recall>,
    term: Expr,
    account: Account,
    goal: Goal,
) -> Option<Typed> {
    let typed = match account {
        Account::Known(typed) => typer.conclude(typed, goal),
        Account::Term(equal) => rule(typer, equal, goal),
    };
    typer.facts.transfer(typer.cx, typed.ok()?, term)
}
