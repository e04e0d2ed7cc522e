//! Puts every item of a certificate through the kernel, on as many threads as are allowed.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use pml_certificate::{Certificate, Claim, ConstantId, Expression, Item, Module, Position};

use crate::Gaps;
use crate::kernel::{Kernel, Library, Limit, Limits, Refusal, Stopped, Wanted};
use crate::threads::{on_threads, thread_count};

/// One kernel checks items until they come to this many steps, at least. Starting afresh bounds the memory,
/// and the batches do not depend on the number of threads, so neither does the verdict.
const BATCH_STEPS: usize = 4_000;

/// A certificate whose every proof the kernel has accepted.
#[derive(Debug)]
pub struct Verified<'a> {
    /// The certificate.
    pub certificate: &'a Certificate,
    /// Its items, by their numbers.
    pub items: Vec<VerifiedItem<'a>>,
    pub(crate) library: Library<'a>,
    pub(crate) limits: Limits,
    /// The positions of the modules that are the standard library's, once that has been asked.
    pub(crate) standard: OnceLock<HashSet<usize>>,
}

/// An accepted item.
#[derive(Clone, Copy, Debug)]
pub struct VerifiedItem<'a> {
    /// Its number through the whole certificate.
    pub number: ConstantId,
    /// The position of its module.
    pub position: usize,
    /// Its module.
    pub module: &'a Module,
    /// The item.
    pub item: &'a Item,
    /// Whether its own proof has a hole.
    pub has_hole: bool,
    /// Whether it has one, or uses an item that rests on one.
    pub rests_on_hole: bool,
    /// The holes and assumptions of its own proof.
    pub own_gaps: Gaps,
    /// Those, and the ones of every item that it rests on.
    pub gaps: Gaps,
}

/// Why a certificate is not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rejection {
    /// Pins and reports could not tell two modules with this name apart.
    DuplicateModule(String),
    /// The kernel says no.
    Refused {
        /// The position of the module.
        position: usize,
        /// The module and the item, in words.
        place: String,
        /// Where the item starts in its source, unless it is the whole module that is refused.
        start: Option<Position>,
        /// The step and the reason.
        stopped: Stopped,
    },
}

/// What the kernel found in the proof of one item.
#[derive(Clone, Debug)]
pub struct Finding {
    /// Its holes and assumptions.
    pub gaps: Gaps,
    /// The constants that it rests on.
    pub uses: Vec<ConstantId>,
}

/// Checks a whole certificate, on so many threads, or with 0 on one for each core. The error is
/// that of the first item that is refused.
pub fn verify(
    certificate: &Certificate,
    limits: Limits,
    threads: usize,
) -> Result<Verified<'_>, Rejection> {
    let unchecked = link(certificate, limits)?;
    let findings = check_all(&unchecked.library, &unchecked.items, limits, threads)?;
    Ok(unchecked.with(&findings))
}

/// Checks the items with these numbers alone, and takes the statements of the others as given.
pub fn verify_items(
    certificate: &Certificate,
    numbers: impl IntoIterator<Item = usize>,
    limits: Limits,
    threads: usize,
) -> Result<Vec<Finding>, Rejection> {
    let Verified { library, items, .. } = link(certificate, limits)?;
    let chosen: Vec<VerifiedItem<'_>> =
        numbers.into_iter().filter_map(|number| items.get(number).copied()).collect();
    check_all(&library, &chosen, limits, threads)
}

/// A [`Verified`] that owns its certificate.
#[derive(Debug)]
pub struct Accepted {
    certificate: Certificate,
    limits: Limits,
    findings: Vec<Finding>,
}

impl Accepted {
    /// Checks a whole certificate, as [`verify`] does.
    pub fn new(
        certificate: Certificate,
        limits: Limits,
        threads: usize,
    ) -> Result<Self, Rejection> {
        let findings = verify_items(&certificate, 0..item_count(&certificate), limits, threads)?;
        Ok(Self { certificate, limits, findings })
    }

    /// The certificate.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// Its items, to read or to export. No proof is checked again.
    pub fn verified(&self) -> Result<Verified<'_>, Rejection> {
        Ok(link(&self.certificate, self.limits)?.with(&self.findings))
    }
}

fn item_count(certificate: &Certificate) -> usize {
    certificate.modules.iter().map(|sealed| sealed.module().items.len()).sum()
}

/// The items of a certificate, none of them checked yet.
fn link(certificate: &Certificate, limits: Limits) -> Result<Verified<'_>, Rejection> {
    let (mut library, mut items, mut names) = (Library::default(), Vec::new(), HashSet::new());
    for (position, sealed) in certificate.modules.iter().enumerate() {
        let module = sealed.module();
        if !names.insert(&module.name) {
            return Err(Rejection::DuplicateModule(module.name.clone()));
        }
        let place = || crate::statements::module_name(&module.name);
        let refused = |refusal: Refusal| Rejection::Refused {
            position,
            place: place(),
            start: None,
            stopped: refusal.into(),
        };
        library.push(sealed, limits).map_err(refused)?;
        // Reports have the whole name of the module for each item.
        if (module.name.len() as u64).saturating_mul(module.items.len() as u64) > limits.work {
            return Err(refused(Refusal::Limit(Limit::Work)));
        }
        for item in &module.items {
            let number = ConstantId(items.len() as u32);
            items.push(VerifiedItem {
                number,
                position,
                module,
                item,
                has_hole: false,
                rests_on_hole: false,
                own_gaps: Gaps::default(),
                gaps: Gaps::default(),
            });
        }
    }
    Ok(Verified { certificate, items, library, limits, standard: OnceLock::new() })
}

/// The most parts that are met on one way down a statement of a module. Reading it costs no less.
fn heaviest_statement(module: &Module) -> usize {
    let ids = module.items.iter().map(|item| match item.claim {
        Claim::Value { ty, term, .. } => ty.index().max(term.index()),
        Claim::Inclusion { left, right } => left.index().max(right.index()),
    });
    let mut weights: Vec<usize> = Vec::new();
    for Expression { parts, .. } in module.expressions.iter().take(ids.max().map_or(0, |it| it + 1))
    {
        let below = parts.iter().filter_map(|part| weights.get(part.index())).max();
        weights.push(parts.len() + below.unwrap_or(&0));
    }
    weights.into_iter().max().unwrap_or(0)
}

fn batches(items: &[VerifiedItem<'_>]) -> Vec<Range<usize>> {
    // Each batch may read the largest statement again, so it must have the steps to pay for that.
    let modules = items.chunk_by(|one, next| one.position == next.position).flat_map(<[_]>::first);
    let enough = modules.map(|it| heaviest_statement(it.module)).fold(BATCH_STEPS, usize::max);
    let (mut batches, mut start, mut steps) = (Vec::new(), 0, 0);
    for (index, item) in items.iter().enumerate() {
        steps += item.item.proof.len() + 1;
        if steps >= enough || index + 1 == items.len() {
            batches.push(start..index + 1);
            (start, steps) = (index + 1, 0);
        }
    }
    batches
}

fn check_all(
    library: &Library<'_>,
    items: &[VerifiedItem<'_>],
    limits: Limits,
    threads: usize,
) -> Result<Vec<Finding>, Rejection> {
    let batches = batches(items);
    let threads = if batches.len() > 1 { thread_count(threads) } else { 1 };
    let (next, spent) = (AtomicUsize::new(0), AtomicU64::new(0));
    let work = || {
        let mut results: Vec<(usize, u64, Result<Vec<Finding>, Rejection>)> = Vec::new();
        // Batches are taken in order, so all those before one that fails are finished.
        while spent.load(Ordering::Relaxed) <= limits.work
            && let index = next.fetch_add(1, Ordering::Relaxed)
            && let Some(batch) = batches.get(index).and_then(|range| items.get(range.clone()))
        {
            let (work, result) = check_batch(library, batch, limits);
            spent.fetch_add(work, Ordering::Relaxed);
            if result.is_err() {
                next.fetch_max(batches.len(), Ordering::Relaxed);
            }
            results.push((index, work, result));
        }
        results
    };
    let mut results = on_threads(threads.min(batches.len()), work);
    results.sort_unstable_by_key(|&(index, ..)| index);
    let (mut found, mut total) = (Vec::with_capacity(items.len()), 0);
    for (_, work, result) in results {
        found.extend(result?);
        total += work;
        if total > limits.work {
            break;
        }
    }
    match items.get(found.len()).or(items.last().filter(|_| total > limits.work)) {
        Some(unchecked) => Err(refused(unchecked, Refusal::Limit(Limit::Work).into())),
        None => Ok(found),
    }
}

fn check_batch(
    library: &Library<'_>,
    batch: &[VerifiedItem<'_>],
    limits: Limits,
) -> (u64, Result<Vec<Finding>, Rejection>) {
    let mut kernel = Kernel::new(library, limits);
    let check = |item: &VerifiedItem<'_>| {
        let derivation = kernel
            .as_mut()
            .map_err(|refusal| Stopped::from(*refusal))
            .and_then(|it| it.replay(item.number, Wanted::Verdict));
        derivation
            .map(|(it, _)| Finding { gaps: Gaps::of(&it), uses: it.uses })
            .map_err(|stopped| refused(item, stopped))
    };
    let found = batch.iter().map(check).collect();
    (kernel.map_or(0, |kernel| kernel.work()), found)
}

fn refused(item: &VerifiedItem<'_>, stopped: Stopped) -> Rejection {
    let (place, start) = (item.qualified_name(), Some(item.item.position));
    Rejection::Refused { position: item.position, place, start, stopped }
}

impl Rejection {
    /// The limit that was reached, if that is the reason.
    pub fn limit(&self) -> Option<Limit> {
        match self {
            Self::Refused { stopped: Stopped { refusal: Refusal::Limit(limit), .. }, .. } => {
                Some(*limit)
            }
            _ => None,
        }
    }
}

impl Verified<'_> {
    /// Notes what the kernel has found for every item, and passes each gap on to its users.
    fn with(mut self, findings: &[Finding]) -> Self {
        for (index, finding) in findings.iter().enumerate() {
            let under =
                |used: &ConstantId| self.items.get(used.index()).map_or(Gaps::HOLE, |it| it.gaps);
            let gaps = finding.uses.iter().fold(finding.gaps, |gaps, used| gaps | under(used));
            if let Some(item) = self.items.get_mut(index) {
                (item.own_gaps, item.has_hole) = (finding.gaps, finding.gaps.has(Gaps::HOLE));
                (item.gaps, item.rests_on_hole) = (gaps, gaps.has(Gaps::HOLE));
            }
        }
        self
    }

    /// Whether any item has a hole.
    pub fn has_holes(&self) -> bool {
        self.gaps().has(Gaps::HOLE)
    }

    /// The holes and assumptions of all the items.
    pub fn gaps(&self) -> Gaps {
        self.items.iter().fold(Gaps::default(), |gaps, item| gaps | item.gaps)
    }
}
