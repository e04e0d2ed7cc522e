//! A program may call a lemma of the library, and a pin on that program is to outlive the lemma's
//! proof. So a table names the proof that each was released with. It gives no constant its digest:
//! the type always comes from the certificate, and only the proof of a lemma can be replaced.

use std::collections::HashMap;
use std::sync::LazyLock;

use pml_certificate::Hash;

use super::Reader;
use super::digest::hash;
use super::standard::is_lemma;
use crate::VerifiedItem;
use crate::kernel::{Checked, Expr, Expressions};

static RELEASED_PROOFS: LazyLock<HashMap<Hash, Hash>> = LazyLock::new(|| {
    let pair = |line: &str| {
        let mut digests = line.split(' ').map(Hash::parse);
        digests.next()?.zip(digests.next()?)
    };
    include_str!("reproved.txt").lines().filter_map(pair).collect()
});

impl Reader<'_> {
    /// The digest of the term that an item equals, if it is transparent.
    pub fn definition_digest(&mut self, item: &VerifiedItem<'_>) -> Checked<Option<Hash>> {
        self.kernel.definition(item.number)?.map(|term| self.digest_of(term)).transpose()
    }
}

/// The digest of a transparent constant of this type, from bytes that end with that of its term.
pub(super) fn as_released(exprs: &Expressions<'_>, ty: Expr, mut bytes: Vec<u8>) -> Checked<Hash> {
    if let Some(proof) = RELEASED_PROOFS.get(&hash(&bytes))
        && is_lemma(exprs, ty)?
        && let Some(term) = bytes.last_chunk_mut()
    {
        *term = proof.0;
    }
    Ok(hash(&bytes))
}
