//! Any bytes, as a module with its hashes recomputed: decoded, verified, printed and exported.
#![no_main]

use pml_certificate::Certificate;
use pml_verifier::export::{Host, export};
use pml_verifier::kernel::Refusal;
use pml_verifier::{Limits, pins, verify};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = Certificate::decode(bytes);
    let Ok(certificate) = Certificate::decode(&Certificate::encode_raw(&[bytes])) else { return };
    let limits = Limits { expressions: 1_000_000, work: 10_000_000, ..Limits::default() };
    let Ok(verified) = verify(&certificate, limits, 1) else { return };
    let results =
        [pins::write(&verified, true).map(drop), export(&verified, Host::Dedukti).map(drop)];
    assert!(results.iter().all(|it| matches!(it, Ok(()) | Err(Refusal::Limit(_)))), "{results:?}");
});
