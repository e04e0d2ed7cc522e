//! The bytes of a certificate, as `docs/certificate.md` specifies them.

use std::fmt;

use bincode::config::{self, Config};
use bincode::enc::write::SizeWriter;

use crate::relative::Indices;
use crate::{Former, Hash, Module, Purpose};

const MAGIC: [u8; 8] = *b"\x89PMLC\r\n\x1a";

/// The version of the format that this release writes.
pub const FORMAT_VERSION: u32 = 1;

fn configuration() -> impl Config {
    config::standard().with_limit::<{ u32::MAX as usize }>()
}

/// Why some bytes are no certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DecodeError {
    /// The magic number is missing.
    NotACertificate,
    /// The format is one that this release does not know.
    UnknownVersion(u32),
    /// The file ends too early.
    Truncated,
    /// The file goes on after the root hash.
    TrailingBytes,
    /// The root hash is not that of the content.
    Damaged,
    /// A module's bytes are not the encoding of a module.
    Malformed(String),
}

impl fmt::Display for DecodeError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotACertificate => write!(out, "this is not a pml certificate"),
            Self::UnknownVersion(version) => {
                write!(out, "the format has version {version}; this pml reads {FORMAT_VERSION}")
            }
            Self::Truncated => write!(out, "the certificate is truncated"),
            Self::TrailingBytes => write!(out, "there are bytes after the end of the certificate"),
            Self::Damaged => write!(out, "the certificate is damaged: its hash does not match"),
            Self::Malformed(cause) => write!(out, "a module is malformed: {cause}"),
        }
    }
}

impl std::error::Error for DecodeError {}

/// A module with its bytes and their hash. The three always agree.
#[derive(Clone, Debug)]
pub struct SealedModule {
    module: Module,
    bytes: Vec<u8>,
    hash: Hash,
}

impl SealedModule {
    /// Encodes and hashes a module.
    pub fn seal(mut module: Module) -> Self {
        Indices::Relative.convert(&mut module);
        // Encoding into memory fails only for sequences of unknown length, and there are none.
        let bytes = bincode::serde::encode_to_vec(&module, configuration()).unwrap_or_default();
        Indices::Absolute.convert(&mut module);
        Self { module, hash: Hash::of(Purpose::Module, &bytes), bytes }
    }

    /// Reads the one encoding that a module has.
    pub fn decode(bytes: &[u8]) -> Result<Self, DecodeError> {
        Self::decode_hashed(bytes, Hash::of(Purpose::Module, bytes))
    }

    fn decode_hashed(bytes: &[u8], hash: Hash) -> Result<Self, DecodeError> {
        let (mut module, _): (Module, usize) =
            bincode::serde::borrow_decode_from_slice(bytes, configuration())
                .map_err(|cause| DecodeError::Malformed(cause.to_string()))?;
        // Over-long integers and trailing bytes both make the input longer than its re-encoding.
        let mut size = SizeWriter::default();
        bincode::serde::encode_into_writer(&module, &mut size, configuration())
            .map_err(|cause| DecodeError::Malformed(cause.to_string()))?;
        if size.bytes_written != bytes.len() {
            return Err(DecodeError::Malformed("over-long integers or trailing bytes".into()));
        }
        Indices::Absolute.convert(&mut module);
        Ok(Self { module, bytes: bytes.to_vec(), hash })
    }

    /// The content.
    pub fn module(&self) -> &Module {
        &self.module
    }

    /// The encoding.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// A file in the format of a certificate, with this module and none of its imports.
    pub fn encode_alone(&self) -> Vec<u8> {
        frame(&[(&self.bytes, self.hash)])
    }

    /// What other modules import this one by.
    pub fn hash(&self) -> Hash {
        self.hash
    }
}

/// Modules in dependency order.
#[derive(Clone, Debug, Default)]
pub struct Certificate {
    /// Each module imports earlier ones only.
    pub modules: Vec<SealedModule>,
}

impl Certificate {
    /// The hash that identifies the whole certificate.
    pub fn root(&self) -> Hash {
        root(self.modules.iter().map(SealedModule::hash))
    }

    /// The content of a `.pmlc` file.
    pub fn encode(&self) -> Vec<u8> {
        frame(&self.modules.iter().map(|module| (module.bytes(), module.hash)).collect::<Vec<_>>())
    }

    /// Wraps any bytes as the modules of a file with a right root hash, as a forger would.
    pub fn encode_raw(modules: &[&[u8]]) -> Vec<u8> {
        let hashed = modules.iter().map(|&bytes| (bytes, Hash::of(Purpose::Module, bytes)));
        frame(&hashed.collect::<Vec<_>>())
    }

    /// Reads a `.pmlc` file, checking its hash before anything inside a module is parsed.
    pub fn decode(bytes: &[u8]) -> Result<Self, DecodeError> {
        let mut rest = bytes.strip_prefix(&MAGIC).ok_or(DecodeError::NotACertificate)?;
        let version = u32::from_le_bytes(take(&mut rest)?);
        if version != FORMAT_VERSION {
            return Err(DecodeError::UnknownVersion(version));
        }
        let mut bodies: Vec<(&[u8], Hash)> = Vec::new();
        for _ in 0..u32::from_le_bytes(take(&mut rest)?) {
            let length = usize::try_from(u64::from_le_bytes(take(&mut rest)?));
            let body = length.ok().and_then(|length| rest.split_off(..length));
            let body = body.ok_or(DecodeError::Truncated)?;
            bodies.push((body, Hash::of(Purpose::Module, body)));
        }
        let stated = Hash(take(&mut rest)?);
        if !rest.is_empty() {
            return Err(DecodeError::TrailingBytes);
        }
        if stated != root(bodies.iter().map(|&(_, hash)| hash)) {
            return Err(DecodeError::Damaged);
        }
        let modules = bodies.iter().map(|&(body, hash)| SealedModule::decode_hashed(body, hash));
        Ok(Self { modules: modules.collect::<Result<_, _>>()? })
    }
}

fn frame(modules: &[(&[u8], Hash)]) -> Vec<u8> {
    let mut bytes = MAGIC.to_vec();
    bytes.extend(FORMAT_VERSION.to_le_bytes());
    bytes.extend((modules.len() as u32).to_le_bytes());
    for (body, _) in modules {
        bytes.extend((body.len() as u64).to_le_bytes());
        bytes.extend_from_slice(body);
    }
    bytes.extend(root(modules.iter().map(|&(_, hash)| hash)).0);
    bytes
}

fn root(modules: impl Iterator<Item = Hash>) -> Hash {
    let mut bytes = FORMAT_VERSION.to_le_bytes().to_vec();
    bytes.extend(modules.flat_map(|hash| hash.0));
    Hash::of(Purpose::Root, &bytes)
}

fn take<const N: usize>(rest: &mut &[u8]) -> Result<[u8; N], DecodeError> {
    let (first, after) = rest.split_first_chunk().ok_or(DecodeError::Truncated)?;
    *rest = after;
    Ok(*first)
}

impl Former {
    /// The number that stands for the former in the format.
    pub fn tag(self) -> u8 {
        let mut bytes = [0; 16];
        // No former takes more room than this, and every tag is below 251, so it is one byte.
        let _ = bincode::serde::encode_into_slice(self, &mut bytes, configuration());
        let [tag, ..] = bytes;
        tag
    }
}
