//! The bytes of a certificate, as `docs/certificate.md` specifies them.

use std::fmt;

use bincode::config::{self, Config};
use bincode::error::EncodeError;
use serde::Serialize;

use crate::relative::Indices;
use crate::{Edition, Former, Hash, Module, Purpose};

const MAGIC: [u8; 8] = *b"\x89PMLC\r\n\x1a";

/// The version of the format that this release writes.
pub const FORMAT_VERSION: u32 = 2;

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
                write!(
                    out,
                    "the format has version {version}; this pml reads 1 to {FORMAT_VERSION}"
                )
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
    /// That of the file that it came from, if it did.
    version: u32,
}

impl SealedModule {
    /// Encodes and hashes a module.
    pub fn seal(mut module: Module) -> Self {
        Indices::Relative.convert(&mut module);
        // Encoding into memory fails only for sequences of unknown length, and there are none.
        let mut writer = Vec::new();
        let _ = write(&module, &mut writer);
        let bytes = writer;
        Indices::Absolute.convert(&mut module);
        Self { module, hash: Hash::of(Purpose::Module, &bytes), bytes, version: FORMAT_VERSION }
    }

    /// Reads the one encoding that a module has.
    pub fn decode(bytes: &[u8]) -> Result<Self, DecodeError> {
        Self::decode_hashed(bytes, Hash::of(Purpose::Module, bytes), FORMAT_VERSION)
    }

    fn decode_hashed(bytes: &[u8], hash: Hash, version: u32) -> Result<Self, DecodeError> {
        let malformed = |cause: &dyn fmt::Display| DecodeError::Malformed(cause.to_string());
        let (mut module, length): (Module, usize) =
            bincode::serde::borrow_decode_from_slice(bytes, configuration())
                .map_err(|cause| malformed(&cause))?;
        if let Some(rest @ [_, ..]) = bytes.get(length..).filter(|_| version > 1) {
            ((module.notes.edition, module.notes.operators), _) =
                bincode::serde::borrow_decode_from_slice(rest, configuration())
                    .map_err(|cause| malformed(&cause))?;
        }
        // Over-long integers and trailing bytes both make the input longer than its re-encoding.
        let mut again = Vec::with_capacity(bytes.len());
        write(&module, &mut again).map_err(|cause| malformed(&cause))?;
        if again.len() != bytes.len() {
            return Err(malformed(&"over-long integers or trailing bytes"));
        }
        let mut steps = module.items.iter().flat_map(|item| &item.proof);
        if version == 1
            && (steps.any(|step| tag(step) > 53)
                || module.expressions.iter().any(|it| it.former.tag() > 40))
        {
            return Err(malformed(&"it holds what its version of the format lacks"));
        }
        Indices::Absolute.convert(&mut module);
        Ok(Self { module, bytes: bytes.to_vec(), hash, version })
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
        frame(self.version, &[(&self.bytes, self.hash)])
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
    /// The version of the format that it is written in. A module of one version is, byte for
    /// byte, a module of every later one.
    pub fn version(&self) -> u32 {
        self.modules.iter().map(|module| module.version).max().unwrap_or(1)
    }

    /// The hash that identifies the whole certificate.
    pub fn root(&self) -> Hash {
        root(self.version(), self.modules.iter().map(SealedModule::hash))
    }

    /// The content of a `.pmlc` file.
    pub fn encode(&self) -> Vec<u8> {
        let modules = self.modules.iter().map(|module| (module.bytes(), module.hash));
        frame(self.version(), &modules.collect::<Vec<_>>())
    }

    /// Wraps any bytes as the modules of a file with a right root hash, as a forger would.
    pub fn encode_raw(modules: &[&[u8]]) -> Vec<u8> {
        let hashed = modules.iter().map(|&bytes| (bytes, Hash::of(Purpose::Module, bytes)));
        frame(FORMAT_VERSION, &hashed.collect::<Vec<_>>())
    }

    /// Reads a `.pmlc` file, checking its hash before anything inside a module is parsed.
    pub fn decode(bytes: &[u8]) -> Result<Self, DecodeError> {
        let mut rest = bytes.strip_prefix(&MAGIC).ok_or(DecodeError::NotACertificate)?;
        let version = u32::from_le_bytes(take(&mut rest)?);
        if !(1..=FORMAT_VERSION).contains(&version) {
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
        if stated != root(version, bodies.iter().map(|&(_, hash)| hash)) {
            return Err(DecodeError::Damaged);
        }
        let modules =
            bodies.iter().map(|&(body, hash)| SealedModule::decode_hashed(body, hash, version));
        Ok(Self { modules: modules.collect::<Result<_, _>>()? })
    }
}

/// The notes that version 2 adds come last, and only if they say something.
fn write(module: &Module, bytes: &mut Vec<u8>) -> Result<(), EncodeError> {
    bincode::serde::encode_into_std_write(module, bytes, configuration())?;
    let added = (module.notes.edition, module.notes.operators.as_slice());
    if added != (Edition::E2017, &[]) {
        bincode::serde::encode_into_std_write(added, bytes, configuration())?;
    }
    Ok(())
}

fn frame(version: u32, modules: &[(&[u8], Hash)]) -> Vec<u8> {
    let mut bytes = MAGIC.to_vec();
    bytes.extend(version.to_le_bytes());
    bytes.extend((modules.len() as u32).to_le_bytes());
    for (body, _) in modules {
        bytes.extend((body.len() as u64).to_le_bytes());
        bytes.extend_from_slice(body);
    }
    bytes.extend(root(version, modules.iter().map(|&(_, hash)| hash)).0);
    bytes
}

fn root(version: u32, modules: impl Iterator<Item = Hash>) -> Hash {
    let mut bytes = version.to_le_bytes().to_vec();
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
        tag(&self)
    }
}

/// Every tag is below 251, so it is the first byte.
fn tag(variant: &impl Serialize) -> u8 {
    let mut first = [0];
    let _ = bincode::serde::encode_into_slice(variant, &mut first, configuration());
    let [tag] = first;
    tag
}
