//! Reading, with errors and without panics.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use pml_certificate::{Certificate, DecodeError};

use super::{Failure, shown};
use crate::Limit;

/// The path that stands for standard input or standard output.
pub const STANDARD_STREAM: &str = "-";

/// The failure for a file that is past [`Limit::FileSize`].
pub fn too_large(path: &Path) -> Failure {
    Failure::unusable("limit", format!("{}: {}", shown(path), Limit::FileSize))
}

/// The failure for an `action`, such as `read`, that the system has refused.
pub fn cannot(action: &str, path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::unusable("io", format!("cannot {action} {}: {cause}", shown(path)))
}

/// Whether some bytes start as a certificate of any version does.
pub fn is_certificate(bytes: &[u8]) -> bool {
    bytes.get(..8).is_some_and(|it| Certificate::decode(it).err() == Some(DecodeError::Truncated))
}

/// The bytes of a file, or for `-` of standard input, unless there are more than `max_size`.
pub fn read(path: &Path, max_size: u64) -> Result<Vec<u8>, Failure> {
    let failed = |cause: io::Error| cannot("read", path, cause);
    let (input, size): (Box<dyn Read>, u64) = if path == STANDARD_STREAM {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path).map_err(failed)?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        (Box::new(file), size)
    };
    if size > max_size {
        return Err(too_large(path));
    }
    let mut bytes: Vec<u8> = Vec::with_capacity(size as usize + 1);
    // A pipe or a device has no size to ask for.
    input.take(max_size.saturating_add(1)).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() as u64 > max_size { Err(too_large(path)) } else { Ok(bytes) }
}
