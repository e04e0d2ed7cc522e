//! BLAKE3 hashes. They detect damage and identify content; anyone can recompute them, so they are
//! no evidence that a proof is right.

use std::fmt;

use serde::{Deserialize, Serialize};

/// 32 bytes, printed in hexadecimal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Hash(pub [u8; 32]);

/// What a hash is for. Each purpose has its own context, so hashes of two kinds never coincide.
#[derive(Clone, Copy, Debug)]
pub enum Purpose {
    /// A source text.
    Source,
    /// The bytes of a module.
    Module,
    /// A whole certificate.
    Root,
    /// A statement, or a part of one.
    Statement,
    /// The name of a cache entry.
    CacheKey,
}

impl Hash {
    /// Hashes `bytes` in BLAKE3's key derivation mode.
    pub fn of(purpose: Purpose, bytes: &[u8]) -> Self {
        let context = match purpose {
            Purpose::Source => "pml 1 source",
            Purpose::Module => "pml 1 module",
            Purpose::Root => "pml 1 root",
            Purpose::Statement => "pml 1 statement",
            Purpose::CacheKey => "pml 1 cache key",
        };
        Self(blake3::derive_key(context, bytes))
    }

    /// Reads 64 hexadecimal digits.
    pub fn parse(text: &str) -> Option<Self> {
        blake3::Hash::from_hex(text).ok().map(|hash| Self(hash.into()))
    }
}

impl fmt::Display for Hash {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&blake3::Hash::from(self.0).to_hex())
    }
}
