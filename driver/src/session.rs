//! Checking again after an edit, with only the work that the edit calls for.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use pml_certificate::{Certificate, Hash, SealedModule};
use pml_checker::{Diagnostic, Item, ModuleId, Place, Proof, Span};
use pml_verifier::command::Failure;
use pml_verifier::{Finding, Gaps, Rejection, verify_items};

use crate::building::refusal;
use crate::{Files, Host, Settings, Sources};

/// A program that is kept between edits. It remembers a verdict for each present item, and no proof,
/// so it makes no certificate: [`Sources::build`] does.
///
/// ```
/// use pml_driver::{Memory, Session, Settings};
///
/// let mut session = Session::new(Settings::default());
/// let mut check = |text: &str| {
///     let files = Memory::with("main.pml", text);
///     session.check(&files, &["main.pml".into()], &()).unwrap().expect("not cancelled")
/// };
/// assert_eq!(check("val a : {} = {}\nval b : {} = {}").searched, 2);
/// let edited = check("val a : {} = true\nval b : {} = {}");
/// assert_eq!((edited.searched, edited.diagnostics.len()), (1, 1));
/// ```
#[derive(Debug)]
pub struct Session {
    sources: Sources,
    /// By the keys of the items.
    verdicts: HashMap<Hash, Verdict>,
    /// How many checks there have been.
    round: u64,
}

/// What a check has to say.
#[derive(Debug)]
pub struct Checked {
    /// All of them, new or not, in the order of the modules and of the text within each.
    pub diagnostics: Vec<Diagnostic>,
    /// What each certified item rests on. If there is no error, the kernel has accepted them all.
    pub items: Vec<Gaps>,
    /// How many items had to be searched.
    pub searched: usize,
}

#[derive(Debug)]
struct Verdict {
    /// Where the item was when it was searched.
    span: Span,
    diagnostics: Vec<Diagnostic>,
    gaps: Gaps,
    /// The last round in which an item had this verdict.
    round: u64,
}

impl Verdict {
    /// A place outside the item may have moved by another distance, or be gone. One that is written
    /// out in a message does not move at all.
    fn can_move(&self) -> bool {
        let labels = self.diagnostics.iter().flat_map(|it| &it.labels).map(|label| label.0);
        self.diagnostics.iter().map(|it| it.span).chain(labels).all(|span| self.span.contains(span))
            && !self.diagnostics.iter().any(spells_out_place)
    }

    fn diagnostics_at(&self, item: Span) -> impl Iterator<Item = Diagnostic> {
        let moved = move |span: &mut Span| {
            if self.span.contains(*span) {
                let [start, end] =
                    [span.start, span.end].map(|it| it - self.span.start + item.start);
                *span = Span { file: item.file, start, end };
            }
        };
        self.diagnostics.iter().cloned().map(move |mut diagnostic| {
            moved(&mut diagnostic.span);
            diagnostic.labels.iter_mut().for_each(|label| moved(&mut label.0));
            diagnostic
        })
    }
}

/// Whether its words have something like `12:5` in them.
fn spells_out_place(diagnostic: &Diagnostic) -> bool {
    let mut texts = diagnostic.notes.iter().chain(&diagnostic.help).chain([&diagnostic.message]);
    let is_place = |it: &[u8]| matches!(it, [b'0'..=b'9', b':', b'0'..=b'9']);
    texts.any(|text| text.as_bytes().windows(3).any(is_place))
}

impl Session {
    /// A session that has read nothing yet.
    pub fn new(settings: Settings) -> Self {
        Self { sources: Sources::for_editing(settings), verdicts: HashMap::new(), round: 0 }
    }

    /// The program as it was last read, which the spans of the last check are in.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Reads the files as they are now, searches the items that their changes can affect, and has the
    /// kernel check those. None if the host cancels it; what was finished by then is kept. After a
    /// failure the session is as it was.
    pub fn check(
        &mut self,
        files: &dyn Files,
        paths: &[PathBuf],
        host: &dyn Host,
    ) -> Result<Option<Checked>, Failure> {
        self.sources.reload(files, paths)?;
        let stale = self.stale_items();
        let Self { sources, verdicts, round } = self;
        let item = |(module, index): Place| &sources.program.items(module)[index];
        let jobs: Vec<(ModuleId, &Item)> = stale.iter().map(|&it| (it.0, item(it))).collect();
        let outcomes = sources.search(&jobs, host, || host.is_cancelled());
        let is_finished = outcomes.iter().all(Option::is_some);
        let mut proofs: Vec<(Place, Proof)> = Vec::new();
        for (&place, outcome) in stale.iter().zip(outcomes) {
            // An item waits for those before it, whose gaps it may rest on.
            let Some(outcome) = outcome else { break };
            let (span, diagnostics) = (item(place).span, outcome.diagnostics);
            let verdict = Verdict { span, diagnostics, gaps: Gaps::default(), round: *round };
            verdicts.insert(sources.program.keys(place.0)[place.1], verdict);
            let is_readable = !sources.program.rests_on_error(item(place));
            proofs.extend(outcome.proof.filter(|_| is_readable).map(|proof| (place, proof)));
        }
        let mut proofs = proofs.into_iter().peekable();
        while let Some(&((module, _), _)) = proofs.peek() {
            self.verify(std::iter::from_fn(|| proofs.next_if(|it| it.0.0 == module)).collect());
        }
        Ok(is_finished.then(|| self.report(stale.len())))
    }

    /// One item for each key that has no verdict. Verdicts that no item has any more are forgotten.
    fn stale_items(&mut self) -> Vec<Place> {
        self.round += 1;
        let (mut stale, mut keys) = (Vec::<Place>::new(), HashSet::new());
        for module in &self.sources.modules {
            for (index, key) in self.sources.program.keys(module.id).iter().enumerate() {
                match self.verdicts.get_mut(key).filter(|verdict| verdict.can_move()) {
                    Some(verdict) => verdict.round = self.round,
                    None => stale.extend(keys.insert(key).then_some((module.id, index))),
                }
            }
        }
        self.verdicts.retain(|_, verdict| verdict.round == self.round);
        stale
    }

    fn verdict(&mut self, (module, index): Place) -> Option<&mut Verdict> {
        self.verdicts.get_mut(&self.sources.program.keys(module)[index])
    }

    /// Puts new proofs of one module through the kernel, and completes their verdicts.
    fn verify(&mut self, proofs: Vec<(Place, Proof)>) {
        let (module, places) = self.sources.program.excerpt(proofs);
        let proved: Vec<usize> =
            (0..places.len()).filter(|&number| !module.items[number].proof.is_empty()).collect();
        let excerpt = Certificate { modules: vec![SealedModule::seal(module)] };
        for (&number, found) in
            proved.iter().zip(each_verified(&excerpt, &proved, &self.sources.settings))
        {
            let mut gaps = found.as_ref().map_or(Gaps::default(), |finding| finding.gaps);
            for used in found.iter().flat_map(|finding| &finding.uses) {
                gaps = gaps | self.verdict(places[used.index()]).map_or(gaps, |it| it.gaps);
            }
            let Some(verdict) = self.verdict(places[number]) else { continue };
            verdict.gaps = gaps;
            verdict.diagnostics.extend(found.err().map(|it| refusal(&it, verdict.span)));
        }
    }

    fn report(&self, searched: usize) -> Checked {
        let program = &self.sources.program;
        let mut checked = Checked { diagnostics: Vec::new(), items: Vec::new(), searched };
        for module in &self.sources.modules {
            let mut diagnostics = module.diagnostics.clone();
            for (item, key) in program.items(module.id).iter().zip(program.keys(module.id)) {
                let verdict = &self.verdicts[key];
                diagnostics.extend(verdict.diagnostics_at(item.span));
                checked.items.extend(item.is_certified().then_some(verdict.gaps));
            }
            diagnostics.sort_by_key(|it| it.span.start);
            checked.diagnostics.extend(diagnostics);
        }
        checked
    }
}

/// The kernel stops at its first refusal, so a group that has one is tried again in halves.
fn each_verified(
    excerpt: &Certificate,
    numbers: &[usize],
    settings: &Settings,
) -> Vec<Result<Finding, Rejection>> {
    match verify_items(excerpt, numbers.iter().copied(), settings.limits, settings.threads) {
        Ok(findings) => findings.into_iter().map(Ok).collect(),
        Err(rejection) if numbers.len() == 1 => vec![Err(rejection)],
        Err(_) => {
            let halves = numbers.chunks(numbers.len().div_ceil(2));
            halves.flat_map(|half| each_verified(excerpt, half, settings)).collect()
        }
    }
}
