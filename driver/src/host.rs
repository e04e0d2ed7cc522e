//! What a front end lends to a build.

use pml_certificate::{Hash, SealedModule};
use pml_checker::Item;

use crate::Module;

/// A cache, and a watch on progress. Every method may be called from any thread. `()` is the host
/// that keeps nothing and watches nothing.
pub trait Host: Sync {
    /// The module that was stored under a key. It is not trusted: it is compared with its source,
    /// and goes through the kernel.
    fn stored(&self, _key: Hash) -> Option<SealedModule> {
        None
    }

    /// Offers a module that the kernel has accepted.
    fn store(&self, _key: Hash, _module: &SealedModule) {}

    /// What was remembered of a search of `auto`. The proof that is made from it is checked.
    fn recalled(&self, _key: Hash) -> Option<Vec<u8>> {
        None
    }

    /// Offers the result of a search of `auto`.
    fn remember(&self, _key: Hash, _proofs: &[u8]) {}

    /// So many items are about to be searched.
    fn begin(&self, _items: usize) {}

    /// Runs `search`, which looks for the proof of one item. A host that does not call it, because
    /// that has crashed before, makes the item an internal error.
    fn around(&self, _module: &Module, _item: &Item, search: &mut dyn FnMut()) {
        search();
    }

    /// Whether a [`Session`](crate::Session) should stop. It asks before each item, and all through
    /// the searches of `auto`.
    fn is_cancelled(&self) -> bool {
        false
    }
}

impl Host for () {}
