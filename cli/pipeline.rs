//! From resolved sources to a certificate that the kernel has accepted.

use std::time::{Duration, Instant};

use pml_certificate::{Certificate, Hash, SealedModule};
use pml_checker::{Assembly, Diagnostic, Item, ModuleId, Proof};
use pml_verifier::command::{Failure, Status};
use pml_verifier::{Rejection, Verified};

use crate::arguments::Common;
use crate::cache::Cache;
use crate::loading::Sources;
use crate::workers::{Progress, Workers};

/// What a build has to say.
pub struct Built<'b> {
    /// None if there are errors.
    pub verified: Option<&'b Verified<'b>>,
    /// In the order of the modules, and of the text within each.
    pub diagnostics: Vec<Diagnostic>,
    /// How long each search took, with the item's qualified name.
    pub timings: Vec<(Duration, String)>,
}

/// What is known of one module.
#[derive(Default)]
struct State {
    /// From the cache, and still to be confirmed.
    stored: Option<SealedModule>,
    is_cached: bool,
    proofs: Vec<Proof>,
    diagnostics: Vec<Diagnostic>,
}

struct Build<'s> {
    sources: &'s Sources,
    common: &'s Common,
    cache: Cache,
    workers: Workers,
}

/// Proves what the cache does not hold, verifies everything, and hands the result to `then`.
pub fn build<T>(
    sources: &Sources,
    common: &Common,
    then: impl FnOnce(Built<'_>) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let build = Build {
        sources,
        common,
        cache: Cache::new(sources, common.bounds()),
        workers: Workers::new(common.threads()),
    };
    // If the cache turns out to hold anything wrong, the build starts again without it.
    for uses_cache in [!common.recompile, false] {
        let mut states = build.look_up(uses_cache);
        let timings = build.prove(&mut states);
        let Some((certificate, members)) = build.link(&mut states) else { continue };
        let verified = match pml_verifier::verify(&certificate, common.limits(), common.threads()) {
            Ok(verified) => verified,
            Err(_) if states.iter().any(|state| state.is_cached) => continue,
            Err(rejection) => return Err(refused(rejection)),
        };
        for (sealed, &module) in certificate.modules.iter().zip(&members) {
            // A module with warnings is proved each time, so that they are shown each time.
            if !states[module].is_cached && states[module].diagnostics.is_empty() {
                build.cache.put(module, sealed);
            }
        }
        let is_whole = members.len() == states.len();
        let diagnostics = states.into_iter().flat_map(|state| state.diagnostics).collect();
        let result = then(Built { verified: is_whole.then_some(&verified), diagnostics, timings });
        // The process is about to end, and freeing a large certificate takes long.
        std::mem::forget(verified);
        std::mem::forget(certificate);
        return result;
    }
    Err(Failure {
        status: Status::Internal,
        kind: "internal",
        message: "the modules cannot be linked".into(),
    })
}

fn refused(rejection: Rejection) -> Failure {
    if rejection.limit().is_some() {
        return rejection.into();
    }
    let message =
        format!("the kernel refused the checker's proof of {rejection}\nThis is a bug in pml.");
    Failure { status: Status::Internal, kind: "internal", message }
}

impl Build<'_> {
    fn look_up(&self, uses_cache: bool) -> Vec<State> {
        self.workers.map(self.sources.modules.iter().collect(), |module| {
            let is_usable = uses_cache && module.diagnostics.is_empty();
            let stored = is_usable
                .then(|| self.cache.get(module.id.0, self.common.limits().file_size))
                .flatten();
            State {
                is_cached: stored.is_some(),
                stored,
                proofs: Vec::new(),
                diagnostics: module.diagnostics.clone(),
            }
        })
    }

    /// An item that is not certified is searched each time: no stored module vouches for it.
    fn prove(&self, states: &mut [State]) -> Vec<(Duration, String)> {
        let program = &self.sources.program;
        let items = |module: ModuleId| {
            let is_cached = states[module.0].is_cached;
            program
                .items(module)
                .iter()
                .filter(move |it| !is_cached || !it.is_certified())
                .map(move |it| (module, it))
        };
        let jobs: Vec<(ModuleId, &Item)> =
            self.sources.modules.iter().flat_map(|module| items(module.id)).collect();
        let progress = Progress::new(jobs.len(), !self.common.quiet);
        let outcomes = self.workers.map(jobs, |(module, item)| {
            let started = Instant::now();
            let outcome = program.prove(module, item);
            progress.advance();
            (module, item, outcome, started.elapsed())
        });
        let mut timings: Vec<(Duration, String)> = Vec::new();
        for (module, item, outcome, time) in outcomes {
            states[module.0].proofs.extend(outcome.proof);
            states[module.0].diagnostics.extend(outcome.diagnostics);
            if self.common.timed {
                let name = if item.name.is_empty() { "check" } else { &item.name };
                timings.push((time, format!("{}.{name}", self.sources.modules[module.0].name)));
            }
        }
        states.iter_mut().for_each(|state| state.diagnostics.sort_by_key(|it| it.span.start));
        timings
    }

    /// The certificate of the modules that have no error in or under them, and which those are.
    /// None if a stored module does not state what its source does.
    fn link(&self, states: &mut [State]) -> Option<(Certificate, Vec<usize>)> {
        let mut is_sound: Vec<bool> = Vec::new();
        for (module, state) in self.sources.modules.iter().zip(&*states) {
            let has_error = state.diagnostics.iter().any(|it| it.kind.is_error());
            is_sound.push(!has_error && module.includes.iter().all(|it| is_sound[it.0]));
        }
        let members: Vec<usize> = (0..states.len()).filter(|&module| is_sound[module]).collect();
        let jobs = members
            .iter()
            .map(|&module| (ModuleId(module), std::mem::take(&mut states[module].proofs)));
        let assemblies: Vec<Assembly> = self
            .workers
            .map(jobs.collect(), |(module, proofs)| self.sources.program.assemble(module, proofs));
        let (mut certificate, mut hashes) =
            (Certificate::default(), vec![Hash::default(); states.len()]);
        for (assembly, &module) in assemblies.into_iter().zip(&members) {
            let hash = |import: ModuleId| hashes[import.0];
            let sealed = match states[module].stored.take() {
                Some(stored) => assembly.is_stated_by(stored.module(), hash).then_some(stored)?,
                None => SealedModule::seal(assembly.link(hash)),
            };
            hashes[module] = sealed.hash();
            certificate.modules.push(sealed);
        }
        Some((certificate, members))
    }
}
