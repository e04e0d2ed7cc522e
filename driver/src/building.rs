//! From resolved sources to a certificate that the kernel has accepted.

use pml_certificate::{Certificate, FORMAT_VERSION, Hash, Purpose, SealedModule};
use pml_checker::{
    AUTO_STEPS, Assembly, Bounds, Diagnostic, Item, Kind, ModuleId, Outcome, Proof, Span,
};
use pml_verifier::command::{Failure, Status};
use pml_verifier::{Accepted, Rejection};

use crate::answers::Searches;
use crate::{Host, Sources, library, workers};

/// Assembling a module takes about this many times less than searching it.
const SEARCH_TO_ASSEMBLY: usize = 8;
/// An `auto` takes about as long as this many bytes of written proofs.
const AUTO_BYTES: usize = 2_000;

/// What a build has to say.
#[derive(Debug)]
pub struct Built {
    /// None if there are errors.
    pub accepted: Option<Accepted>,
    /// In the order of the modules, and of the text within each.
    pub diagnostics: Vec<Diagnostic>,
}

/// What is known of one module.
pub(crate) struct State {
    /// Proved earlier, and still to be confirmed.
    stored: Option<SealedModule>,
    is_stored: bool,
    proofs: Vec<Proof>,
    diagnostics: Vec<Diagnostic>,
}

impl Sources {
    /// Searches for the proofs that the host has not stored, and puts all through the kernel.
    pub fn build(&self, host: &dyn Host) -> Result<Built, Failure> {
        let keys = self.keys();
        let stored = self.proved_before(&keys, host);
        // If anything stored turns out to be wrong, the build starts again from nothing.
        for uses_stored in [!self.settings.recompile, false] {
            let mut states = self.look_up(|id| uses_stored.then(|| stored(id))?);
            self.prove(&mut states, host);
            let Ok((certificate, members)) = self.link(&mut states) else { continue };
            let accepted =
                match Accepted::new(certificate, self.settings.limits, self.settings.threads) {
                    Ok(accepted) => accepted,
                    Err(_) if states.iter().any(|state| state.is_stored) => continue,
                    Err(rejection) => {
                        return Ok(Built {
                            accepted: None,
                            diagnostics: self.with_refusal(states, &members, rejection)?,
                        });
                    }
                };
            let mut is_whole = vec![true; states.len()];
            for item in accepted.verified()?.items.iter().filter(|it| !it.own_gaps.is_empty()) {
                is_whole[members[item.position].0] = false;
            }
            // A module with a hole or an assumption is never stored, so one that has any is forged.
            if states.iter().zip(&is_whole).any(|(state, whole)| state.is_stored && !whole) {
                continue;
            }
            for (sealed, &ModuleId(module)) in accepted.certificate().modules.iter().zip(&members) {
                // A module with warnings is proved each time, so that they are shown each time.
                let state = &states[module];
                if !state.is_stored && is_whole[module] && state.diagnostics.is_empty() {
                    host.store(keys[module], sealed);
                }
            }
            let accepted = (members.len() == states.len()).then_some(accepted);
            return Ok(Built { accepted, diagnostics: diagnostics(states) });
        }
        let message = "the modules cannot be linked".into();
        Err(Failure { status: Status::Internal, kind: "internal", message })
    }

    /// A key covers all that decides a module's bytes.
    pub(crate) fn keys(&self) -> Vec<Hash> {
        let budgets = (self.settings.bounds, self.settings.auto_steps.unwrap_or(AUTO_STEPS));
        let common = format!("{} {FORMAT_VERSION} {budgets:?}", pml_checker::FINGERPRINT);
        let mut keys: Vec<Hash> = Vec::new();
        for module in &self.modules {
            let edition = self.program.edition(module.id).year();
            let mut bytes = format!("{common} {edition} {:?}\n", module.name).into_bytes();
            bytes.extend(self.program.source_hash(module.id).0);
            bytes.extend(module.includes.iter().flat_map(|include| keys[include.0].0));
            keys.push(Hash::of(Purpose::CacheKey, &bytes));
        }
        keys
    }

    /// Finds a module among those that were proved when pml was built, or else with the host.
    pub(crate) fn proved_before(
        &self,
        keys: &[Hash],
        host: &dyn Host,
    ) -> impl Fn(ModuleId) -> Option<SealedModule> + Sync {
        let is_embedded = |id: &ModuleId| self.modules[id.0].file.is_none();
        let mut embedded = self.modules.iter().filter(|module| is_embedded(&module.id));
        let is_as_built = self.settings.bounds == Bounds::default()
            && embedded.all(|module| module.includes.iter().all(is_embedded));
        move |id| {
            let name = (is_as_built && is_embedded(&id)).then_some(&self.modules[id.0].name);
            name.and_then(|name| library::proved(name)).or_else(|| host.stored(keys[id.0]))
        }
    }

    /// How many threads it is worth to assemble or decode all the modules.
    fn module_threads(&self) -> usize {
        let sizes = self.modules.iter().map(|it| self.program.source(it.id).text().len());
        let (total, largest) = (sizes.clone().sum::<usize>(), sizes.max().unwrap_or(0));
        workers::threads_for((total - largest) / SEARCH_TO_ASSEMBLY, self.settings.threads)
    }

    pub(crate) fn look_up(
        &self,
        stored: impl Fn(ModuleId) -> Option<SealedModule> + Sync,
    ) -> Vec<State> {
        workers::map(self.module_threads(), self.modules.iter().collect(), |module| {
            let stored = module.diagnostics.is_empty().then(|| stored(module.id)).flatten();
            let diagnostics = module.diagnostics.clone();
            State { is_stored: stored.is_some(), stored, proofs: Vec::new(), diagnostics }
        })
    }

    /// An item that is not certified is searched each time: no stored module vouches for it.
    pub(crate) fn prove(&self, states: &mut [State], host: &dyn Host) {
        let items = |module: ModuleId| {
            let is_stored = states[module.0].is_stored;
            let items = self.program.items(module).iter();
            items.filter(move |it| !is_stored || !it.is_certified()).map(move |it| (module, it))
        };
        let jobs: Vec<(ModuleId, &Item)> =
            self.modules.iter().flat_map(|module| items(module.id)).collect();
        for (&(module, _), outcome) in jobs.iter().zip(self.search(&jobs, host, || false)) {
            let Some(outcome) = outcome else { continue };
            states[module.0].proofs.extend(outcome.proof);
            states[module.0].diagnostics.extend(outcome.diagnostics);
        }
        // A stored module is compared with its source, of which the terms that `auto` finds are part.
        let stored = self.modules.iter().filter(|it| states[it.id.0].is_stored);
        let items = stored.flat_map(|it| self.program.items(it.id)).filter(|it| it.has_places());
        let (items, searches) =
            (items.collect::<Vec<&Item>>(), Searches { host, is_cancelled: &|| false });
        let threads =
            workers::threads_for(items.iter().map(|it| weight(it)).sum(), self.settings.threads);
        workers::map(threads, items, |item| self.program.fill(item, &searches));
    }

    pub(crate) fn search(
        &self,
        jobs: &[(ModuleId, &Item)],
        host: &dyn Host,
        is_cancelled: impl Fn() -> bool + Sync,
    ) -> Vec<Option<Outcome>> {
        host.begin(jobs.len());
        let bytes = |(_, item): &(ModuleId, &Item)| weight(item);
        let threads = workers::threads_for(jobs.iter().map(bytes).sum(), self.settings.threads);
        let searches = Searches { host, is_cancelled: &is_cancelled };
        workers::map_largest_first(threads, jobs.to_vec(), bytes, |(module, item)| {
            let mut outcome = None;
            let mut search = || outcome = Some(self.program.prove_with(module, item, &searches));
            if is_cancelled() {
                return None;
            }
            host.around(&self.modules[module.0], item, &mut search);
            outcome.unwrap_or_else(|| Some(skipped(item)))
        })
    }

    /// The certificate of the modules that have no error in or under them, and which those are.
    /// The error is a stored module that does not state what its source does.
    pub(crate) fn link(
        &self,
        states: &mut [State],
    ) -> Result<(Certificate, Vec<ModuleId>), ModuleId> {
        let mut is_sound: Vec<bool> = Vec::new();
        for (module, state) in self.modules.iter().zip(&*states) {
            let has_error = state.diagnostics.iter().any(|it| it.kind.is_error());
            is_sound.push(!has_error && module.includes.iter().all(|it| is_sound[it.0]));
        }
        let members: Vec<ModuleId> =
            (0..states.len()).filter(|&module| is_sound[module]).map(ModuleId).collect();
        let jobs = members.iter().map(|&id| (id, std::mem::take(&mut states[id.0].proofs)));
        let assemble = |(module, proofs)| self.program.assemble(module, proofs);
        let assemblies: Vec<Assembly> =
            workers::map(self.module_threads(), jobs.collect(), assemble);
        let (mut certificate, mut hashes) =
            (Certificate::default(), vec![Hash::default(); states.len()]);
        for (assembly, &module) in assemblies.into_iter().zip(&members) {
            let hash = |import: ModuleId| hashes[import.0];
            let sealed = match states[module.0].stored.take() {
                Some(stored) if assembly.is_stated_by(stored.module(), hash) => stored,
                Some(_) => return Err(module),
                None => SealedModule::seal(assembly.link(hash)),
            };
            hashes[module.0] = sealed.hash();
            certificate.modules.push(sealed);
        }
        Ok((certificate, members))
    }

    /// The diagnostics so far, and one for the item of `members` that the kernel has stopped at.
    pub(crate) fn with_refusal(
        &self,
        mut states: Vec<State>,
        members: &[ModuleId],
        rejection: Rejection,
    ) -> Result<Vec<Diagnostic>, Failure> {
        let Rejection::Refused { position, start, .. } = rejection else {
            return Err(rejection.into());
        };
        let module = &self.modules[members[position].0];
        let source = self.program.source(module.id);
        let mut spans = self.program.items(module.id).iter().map(|item| item.span);
        let span = spans.find(|span| Some(source.position(span.start)) == start);
        let span = span.unwrap_or(Span { file: module.number, start: 0, end: 0 });
        states[module.id.0].diagnostics.push(refusal(&rejection, span));
        Ok(diagnostics(states))
    }
}

/// How long an item may take, in bytes of source.
fn weight(item: &Item) -> usize {
    (item.span.end - item.span.start) as usize + if item.has_places() { AUTO_BYTES } else { 0 }
}

/// In the order of the modules, and of the text within each.
pub(crate) fn diagnostics(mut states: Vec<State>) -> Vec<Diagnostic> {
    states.iter_mut().for_each(|state| state.diagnostics.sort_by_key(|it| it.span.start));
    states.into_iter().flat_map(|state| state.diagnostics).collect()
}

/// The kernel's refusal of a proof that the checker has just found.
pub(crate) fn refusal(rejection: &Rejection, span: Span) -> Diagnostic {
    match rejection.limit() {
        Some(limit) => Diagnostic::new(Kind::Limit, span, format!("the kernel is {limit}")),
        None => Diagnostic::new(Kind::Internal, span, "the kernel refused the checker's proof")
            .note(rejection.to_string())
            .help("this is a bug in pml"),
    }
}

fn skipped(item: &Item) -> Outcome {
    let error = Diagnostic::new(Kind::Internal, item.span, "the checker crashes on this item")
        .note("it has run out of memory, or this is a bug in pml; `pml check` may say more");
    Outcome { proof: None, diagnostics: vec![error] }
}
