//! The step of proving that fills an item's places, after those of all that it could unfold.

use std::sync::PoisonError;
use std::sync::atomic::Ordering;

use pml_certificate::{ConstantId, Former, Hash};
use pml_induction::Cancelled;
use rustc_hash::FxHashMap;

use super::splice::splice;
use super::{FilledTerms, Filling, Source};
use crate::auto::{self, Attempt, Found, Stop};
use crate::core::{Expr, Exprs, Flags, Fragment};
use crate::program::{Claim, Item, ModuleId, Program};
use crate::proof::{Cause, Context};
use crate::report::{Diagnostic, Kind};
use crate::resolve::{Filler, Site};
use crate::stack::deep;
use crate::syntax::Span;
use crate::typing::{Hole, Remark};

/// What a caller lends to the searches of `auto`. `()` keeps nothing and stops nothing.
pub trait SearchHost: Sync {
    /// Whether to stop. A long search asks about every millisecond.
    fn is_cancelled(&self) -> bool {
        false
    }

    /// What was remembered under a key. It is not trusted: the proof made from it is checked.
    fn recalled(&self, _key: Hash) -> Option<Vec<u8>> {
        None
    }

    /// Offers the result of a search.
    fn remember(&self, _key: Hash, _result: &[u8]) {}
}

impl SearchHost for () {}

/// The term that was found for a place, as source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The place.
    pub span: Span,
    /// The text.
    pub text: String,
    /// Whether it can be pasted there. If not, it starts with a comment that says why.
    pub is_pasteable: bool,
}

/// What a caller makes of the terms for all the places of an item, or why some have none.
type Finished<T> = Result<Result<T, Vec<Diagnostic>>, Cancelled>;

impl Item {
    /// Whether it has an `auto`, so that proving it may take far longer than its text suggests.
    pub fn has_places(&self) -> bool {
        self.places().next().is_some()
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = &Site> {
        self.sites.iter().filter(|it| it.filler.is_some())
    }
}

impl Program {
    /// Finds the terms for the `auto`s of an item, and of all that it leads to, which proving it does
    /// too. It is all that a module needs whose proofs are stored. False if the host cancels it.
    pub fn fill(&self, item: &Item, host: &dyn SearchHost) -> bool {
        self.fill_item(item, host).is_ok()
    }

    pub(crate) fn fill_item(&self, item: &Item, host: &dyn SearchHost) -> Result<(), Cancelled> {
        match item.claim {
            Claim::Value { constant, .. } => self.complete(constant, host),
            claim => self.fill_named(&self.exprs, &claim.sides(), host),
        }
    }

    /// Fills all that some expressions lead to.
    pub(crate) fn fill_named(
        &self,
        exprs: &Exprs<'_>,
        roots: &[Expr],
        host: &dyn SearchHost,
    ) -> Result<(), Cancelled> {
        let mut named: Vec<ConstantId> = Vec::new();
        for &root in roots {
            exprs.walk(root, |part| {
                if let Some(Former::Constant(id)) = exprs.former(part) {
                    named.push(id);
                }
                exprs.has(part, Flags::FILLED)
            });
        }
        named.into_iter().try_for_each(|id| deep(|| self.complete(id, host)))
    }

    fn complete(&self, id: ConstantId, host: &dyn SearchHost) -> Result<(), Cancelled> {
        let constant = self.constant(id);
        let Some(Filling { item, source, state }) = constant.filling.as_deref() else {
            return Ok(());
        };
        if state.is_complete.load(Ordering::Acquire) {
            return Ok(());
        }
        let (module, item) = (constant.module, &self.items(constant.module)[*item]);
        self.fill_named(&self.exprs, &item.claim.sides(), host)?;
        if *source == Source::Own {
            let turn = state.turn.lock().unwrap_or_else(PoisonError::into_inner);
            if state.term.get().is_none() {
                let term = self.filled_term(module, item, host)?;
                state.term.get_or_init(|| term);
            }
            drop(turn);
            // What was found may name lemmas that the text does not.
            let mut exprs = Exprs::above(&self.exprs, u64::MAX);
            let claim = FilledTerms::default().claim(self, &mut exprs, item.claim);
            self.fill_named(&exprs, &claim.sides(), host)?;
        }
        state.is_complete.store(true, Ordering::Release);
        Ok(())
    }

    fn filled_term(
        &self,
        module: ModuleId,
        item: &Item,
        host: &dyn SearchHost,
    ) -> Finished<Fragment> {
        let _span = tracing::debug_span!("fill", item = item.name).entered();
        let sites: Vec<&Site> = item.places().collect();
        let filled = self.with_found(module, item, &sites, host, |cx, found| {
            let terms = sites.iter().zip(found).map(|(site, found)| (site.span, found.term));
            cx.exprs.allowance = self.bounds.expressions;
            let [_, written] = item.claim.sides();
            let term = splice(cx, written, &terms.collect());
            if cx.exprs.allowance == 0 {
                cx.fail(Cause::OutOfFuel)
            } else {
                Ok(cx.exprs.detach(term))
            }
        })?;
        Ok(filled.map_err(|mut failures| {
            self.add_counterexample(module, item, &mut failures);
            failures
        }))
    }

    /// Types an item with its holes, and hands `finish` the term for each of these sites.
    fn with_found<T>(
        &self,
        module: ModuleId,
        item: &Item,
        sites: &[&Site],
        host: &dyn SearchHost,
        finish: impl FnOnce(&mut Context<'_>, Vec<Found>) -> crate::proof::Search<T>,
    ) -> Finished<T> {
        let searched = self.search(module, item, |cx, typed| {
            let mut visits: FxHashMap<Span, Vec<&Hole>> = FxHashMap::default();
            for (_, remark) in &typed.remarks {
                if let Remark::Hole(hole) = remark {
                    visits.entry(hole.span).or_default().push(hole);
                }
            }
            let (mut all, mut failures) = (Vec::new(), Vec::new());
            for &site in sites {
                let visits = visits.get(&site.span).map_or(&[][..], Vec::as_slice);
                let found = match &site.filler {
                    Some(Filler::Auto(using)) => Attempt { cx, site, using, host }.at_each(visits),
                    None => Attempt { cx, site, using: &[], host }.at_each(visits),
                };
                match found {
                    Ok(found) => all.push(found),
                    Err(Stop::Failed(failure)) => failures.push(*failure),
                    Err(Stop::Cancelled) => return Ok(Err(Cancelled)),
                }
            }
            Ok(Ok(if failures.is_empty() { Ok(finish(cx, all)?) } else { Err(failures) }))
        });
        searched.unwrap_or_else(|error| Ok(Err(vec![*error])))
    }

    /// Why an item that has been through [`Self::fill`] has a place left.
    pub(crate) fn filling_errors(&self, item: &Item) -> Option<&[Diagnostic]> {
        let (filling, is_own) = self.filling_of(item)?;
        let errors = filling.state.term.get()?.as_ref().err()?;
        Some(if is_own { errors } else { &[] })
    }

    /// The filling that has the places of an item, and whether that is its own, or its group's.
    fn filling_of(&self, item: &Item) -> Option<(&Filling, bool)> {
        let Claim::Value { constant, .. } = item.claim else { return None };
        let own = self.constant(constant).filling.as_deref()?;
        match own.source {
            Source::Own => Some((own, true)),
            Source::Group(group) => Some((self.constant(group).filling.as_deref()?, false)),
            Source::Others => None,
        }
    }

    /// The term for each `auto` of an item, as source. Empty if one has none, or if the host cancels
    /// a search that this program has not made before.
    pub fn explain(&self, module: ModuleId, item: &Item, host: &dyn SearchHost) -> &[Explanation] {
        let Some((Filling { state, .. }, true)) = self.filling_of(item) else { return &[] };
        if state.explanations.get().is_none() {
            let sites: Vec<&Site> = item.places().collect();
            let Ok(explanations) = self.explained(module, item, &sites, host) else { return &[] };
            state.explanations.get_or_init(|| explanations.unwrap_or_default());
        }
        state.explanations.get().map_or(&[], Vec::as_slice)
    }

    pub(crate) fn explained(
        &self,
        module: ModuleId,
        item: &Item,
        sites: &[&Site],
        host: &dyn SearchHost,
    ) -> Finished<Vec<Explanation>> {
        self.fill_named(&self.exprs, &item.claim.sides(), host)?;
        self.with_found(module, item, sites, host, |cx, found| {
            Ok(sites.iter().zip(&found).map(|(site, it)| auto::explain(cx, site, it)).collect())
        })
    }

    /// Tries `auto` at a hole, given by the span of its diagnostic. The text can replace the hole.
    pub fn try_auto(&self, module: ModuleId, hole: Span) -> Result<String, Vec<Diagnostic>> {
        let mut items = self.items(module).iter().filter(|it| it.span.contains(hole));
        let found = items.find_map(|it| Some((it, it.sites.iter().find(|it| it.span == hole)?)));
        let (item, site) = found.ok_or_else(|| {
            vec![Diagnostic::new(Kind::Scope, hole, "`auto` cannot be tried here")]
        })?;
        Ok(self.pasteable(module, item, &[site])?.concat())
    }

    /// A text that can replace each of these sites.
    pub(crate) fn pasteable(
        &self,
        module: ModuleId,
        item: &Item,
        sites: &[&Site],
    ) -> Result<Vec<String>, Vec<Diagnostic>> {
        let explained = self.explained(module, item, sites, &());
        let explanations = explained.expect("`()` cancels nothing").map_err(|mut failures| {
            self.add_counterexample(module, item, &mut failures);
            failures
        })?;
        let text = |Explanation { span, text, is_pasteable }| {
            let message = "the proof that `auto` found cannot be written here";
            if is_pasteable {
                Ok(text)
            } else {
                Err(vec![Diagnostic::new(Kind::Scope, span, message).note(text)])
            }
        };
        explanations.into_iter().map(text).collect()
    }
}
