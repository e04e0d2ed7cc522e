//! Lends a [`Host`] to the searches of `auto`.

use pml_certificate::Hash;
use pml_checker::SearchHost;

use crate::Host;

/// The host's cache, with the caller's own reason to stop: only a session may be cancelled.
pub(crate) struct Searches<'h> {
    pub host: &'h dyn Host,
    pub is_cancelled: &'h (dyn Fn() -> bool + Sync),
}

impl SearchHost for Searches<'_> {
    fn is_cancelled(&self) -> bool {
        (self.is_cancelled)()
    }

    fn recalled(&self, key: Hash) -> Option<Vec<u8>> {
        self.host.recalled(key)
    }

    fn remember(&self, key: Hash, result: &[u8]) {
        self.host.remember(key, result);
    }
}

/// For questions that must be answered at once: only what the program has searched before is found.
pub(crate) const NO_SEARCH: Searches<'static> = Searches { host: &(), is_cancelled: &|| true };
