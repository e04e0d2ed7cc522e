//! The bytes of a certificate, as `docs/certificate.md` specifies them.

use std::fmt;

use bincode::config;
use serde::{Deserialize, Serialize};

use crate::reader::{Error, Reader, malformed};
use crate::relative::Indices;
use crate::{Edition, Former, Hash, Module, Purpose};

const MAGIC: [u8; 8] = *b"\x89PMLC\r\n\x1a";

/// The version of the format that this release writes.
pub const FORMAT_VERSION: u32 = 2;

/// How many times its size a file may take in memory. No step or expression of version 1 takes more.
const MAX_GROWTH: u64 = 20;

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
    /// A list is longer than the caller allows, or the lists are out of all proportion to the file.
    TooLarge,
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
            Self::TooLarge => write!(out, "a table of the certificate is too large"),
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
        let mut bytes = Vec::new();
        write(&module, &mut bytes);
        let added = (module.notes.edition, &module.notes.operators);
        if added != (Edition::default(), &Vec::new()) {
            write(&added, &mut bytes);
        }
        Indices::Absolute.convert(&mut module);
        Self { module, hash: Hash::of(Purpose::Module, &bytes), bytes, version: FORMAT_VERSION }
    }

    /// Reads the one encoding that a module has.
    pub fn decode(bytes: &[u8]) -> Result<Self, DecodeError> {
        let mut reader = reader(FORMAT_VERSION, bytes.len(), u64::MAX);
        Self::read(bytes, Hash::of(Purpose::Module, bytes), &mut reader)
    }

    fn read<'de>(
        bytes: &'de [u8],
        hash: Hash,
        reader: &mut Reader<'de>,
    ) -> Result<Self, DecodeError> {
        let mut module = read_module(bytes, reader).map_err(|error| *error.0)?;
        Indices::Absolute.convert(&mut module);
        Ok(Self { module, bytes: bytes.to_vec(), hash, version: reader.version })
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
        Self::decode_within(bytes, u64::MAX)
    }

    /// The same, but no list may have more than `max_entries`. A file that is large enough to hold
    /// such a list is first read through without keeping anything.
    pub fn decode_within(bytes: &[u8], max_entries: u64) -> Result<Self, DecodeError> {
        let mut rest = bytes.strip_prefix(&MAGIC).ok_or(DecodeError::NotACertificate)?;
        let version = u32::from_le_bytes(take(&mut rest)?);
        if !(1..=FORMAT_VERSION).contains(&version) {
            return Err(DecodeError::UnknownVersion(version));
        }
        let mut bodies: Vec<(&[u8], Hash)> = Vec::new();
        let count = u32::from_le_bytes(take(&mut rest)?);
        // Each module has its length and a hash, at the least.
        if u64::from(count) * 40 > rest.len() as u64 {
            return Err(DecodeError::Truncated);
        }
        for _ in 0..count {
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
        let mut reader = reader(version, bytes.len(), max_entries);
        if bytes.len() as u64 > max_entries {
            let mut skimmer = Reader { is_skimming: true, ..reader };
            for (body, _) in &bodies {
                read_module(body, &mut skimmer).map_err(|error| *error.0)?;
            }
        }
        let modules =
            bodies.iter().map(|&(body, hash)| SealedModule::read(body, hash, &mut reader));
        Ok(Self { modules: modules.collect::<Result<_, _>>()? })
    }
}

fn write(value: &impl Serialize, bytes: &mut Vec<u8>) {
    // Encoding into memory fails only for sequences of unknown length, and there are none.
    let _ = bincode::serde::encode_into_std_write(value, bytes, config::standard());
}

fn reader<'de>(version: u32, file_size: usize, max_entries: u64) -> Reader<'de> {
    let room = (file_size as u64 * MAX_GROWTH).saturating_add(max_entries);
    Reader { rest: &[], version, max_entries, room, is_skimming: false }
}

/// The notes that version 2 adds come last, and only if they say something.
fn read_module<'de>(bytes: &'de [u8], reader: &mut Reader<'de>) -> Result<Module, Error> {
    reader.rest = bytes;
    let mut module = Module::deserialize(&mut *reader)?;
    if reader.version > 1 && !reader.rest.is_empty() {
        if reader.rest == [0, 0] {
            return malformed("it ends with notes that say nothing");
        }
        (module.notes.edition, module.notes.operators) = Deserialize::deserialize(&mut *reader)?;
    }
    if reader.rest.is_empty() { Ok(module) } else { malformed("there are bytes after its end") }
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
        // Every tag is below 251, so it is the first byte.
        let mut first = [0];
        let _ = bincode::serde::encode_into_slice(self, &mut first, config::standard());
        let [tag] = first;
        tag
    }
}
