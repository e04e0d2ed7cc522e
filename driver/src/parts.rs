//! A build in pieces, for a build system to spread: each module is proved by itself, against the
//! results of those under it, and the results are linked.
//!
//! A part has the format of a certificate. It holds the library modules that its module needs, then
//! that module, and none of the user's others.

use std::collections::{HashMap, HashSet};

use pml_certificate::{Certificate, Hash, SealedModule};
use pml_checker::{Diagnostic, ModuleId};
use pml_verifier::command::Failure;
use pml_verifier::{Gaps, verify_items};

use crate::building::diagnostics;
use crate::{Host, Module, Sources};

/// What proving one module has to say.
#[derive(Debug)]
pub struct Compiled {
    /// None if there are errors.
    pub part: Option<Certificate>,
    /// The holes and assumptions of the proofs in it.
    pub gaps: Gaps,
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

impl Sources {
    /// The modules whose parts [`Self::compile`] needs: every file but the one asked for.
    pub fn prerequisites(&self) -> impl Iterator<Item = &Module> {
        self.modules.iter().filter(|it| it.file.is_some() && !self.roots.contains(&it.id))
    }

    /// Proves the module that was asked for, given the part of each of its prerequisites, in order.
    /// Their statements are compared with their sources, and their proofs are left to [`link`].
    pub fn compile(&self, parts: Vec<Certificate>, host: &dyn Host) -> Result<Compiled, Failure> {
        let own_modules = parts.into_iter().map(|mut part| part.modules.pop());
        let given: HashMap<ModuleId, Option<SealedModule>> =
            self.prerequisites().map(|it| it.id).zip(own_modules).collect();
        let keys = self.keys();
        let stored = self.proved_before(&keys, host);
        for uses_stored in [!self.settings.recompile, false] {
            let mut states = self.look_up(|id| match self.modules[id.0].file {
                Some(_) => given.get(&id)?.clone(),
                None => uses_stored.then(|| stored(id))?,
            });
            self.prove(&mut states, host);
            let (mut part, members) = match self.link(&mut states) {
                Ok(linked) => linked,
                Err(id) if uses_stored && !given.contains_key(&id) => continue,
                Err(id) => return Err(out_of_date(&self.modules[id.0].name)),
            };
            let failed = |diagnostics| Compiled { part: None, gaps: Gaps::default(), diagnostics };
            if members.len() < self.modules.len() {
                return Ok(failed(diagnostics(states)));
            }
            let homes = part.modules.iter().zip(&members);
            let homes =
                homes.flat_map(|(sealed, id)| sealed.module().items.iter().map(move |_| id));
            let own = homes.enumerate().filter(|(_, id)| !given.contains_key(id)).map(|it| it.0);
            let gaps = match verify_items(&part, own, self.settings.limits, self.settings.threads) {
                Ok(findings) => findings.iter().fold(Gaps::default(), |gaps, it| gaps | it.gaps),
                Err(_) if uses_stored => continue,
                Err(rejection) => {
                    return self.with_refusal(states, &members, rejection).map(failed);
                }
            };
            let mut members = members.iter();
            part.modules.retain(|_| members.next().is_some_and(|id| !given.contains_key(id)));
            return Ok(Compiled { part: Some(part), gaps, diagnostics: diagnostics(states) });
        }
        unreachable!("the round that uses nothing stored always returns")
    }
}

fn out_of_date(module: &str) -> Failure {
    let cause = "is not that of its source and its includes as they are now; compile it again";
    Failure::unusable("usage", format!("the part of `{module}` {cause}"))
}

/// Puts parts together, in the order that a whole build of their files has. Nothing is checked.
pub fn link(parts: Vec<Certificate>) -> Result<Certificate, Failure> {
    let roots: Vec<Hash> =
        parts.iter().filter_map(|part| part.modules.last()).map(SealedModule::hash).collect();
    let mut waiting: HashMap<Hash, SealedModule> =
        parts.into_iter().flat_map(|part| part.modules).map(|it| (it.hash(), it)).collect();
    let (mut linked, mut placed) = (Certificate::default(), HashSet::new());
    for root in roots {
        // Each module, with how many of its imports have been seen to.
        let mut stack: Vec<(SealedModule, usize)> = Vec::new();
        stack.extend(waiting.remove(&root).map(|it| (it, 0)));
        while let Some((sealed, seen)) = stack.pop() {
            let Some(&import) = sealed.module().imports.get(seen) else {
                placed.insert(sealed.hash());
                linked.modules.push(sealed);
                continue;
            };
            let next = waiting.remove(&import);
            if next.is_none() && !placed.contains(&import) {
                let cause = "needs a part that is not named, or that has changed since";
                let name = &sealed.module().name;
                return Err(Failure::unusable("usage", format!("the part of `{name}` {cause}")));
            }
            stack.push((sealed, seen + 1));
            stack.extend(next.map(|it| (it, 0)));
        }
    }
    Ok(linked)
}
