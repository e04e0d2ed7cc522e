//! Makes certificates and reads them. Only what the kernel has accepted is ever shown.

use pml_certificate::Certificate;
use pml_verifier::kernel::Checked;
use pml_verifier::statements::{Reader, Statement};
use pml_verifier::{Limits, VerifiedItem};
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::{Refusal, build};

#[wasm_bindgen]
pub fn certify(text: &str) -> Result<Vec<u8>, Refusal> {
    Ok(build(text)?.1.certificate().encode())
}

fn decode(bytes: &[u8]) -> Result<Certificate, Refusal> {
    let decoded = Certificate::decode_within(bytes, Limits::default().table);
    decoded.map_err(|cause| Refusal(cause.to_string()))
}

/// The statements of a certificate, but for the standard library's.
#[wasm_bindgen]
pub fn verify(bytes: &[u8]) -> Result<String, Refusal> {
    let certificate = decode(bytes)?;
    let verified = pml_verifier::verify(&certificate, Limits::default(), 1)?;
    let mut reader = Reader::new(&verified)?;
    let statements = verified.own_items().map(|item| reader.statement(item));
    let statements = statements.collect::<Checked<Vec<Statement>>>()?;
    let item = |(item, statement): (&VerifiedItem<'_>, &Statement)| {
        json!({
            "number": item.number.0,
            "name": item.qualified_name(),
            "statement": statement.text,
            "gaps": item.gaps.to_string(),
        })
    };
    let report = json!({
        "summary": verified.summary(),
        "isWhole": verified.gaps().is_empty(),
        "root": certificate.root().to_string(),
        "definitions": reader.definitions(&statements)?,
        "items": verified.own_items().zip(&statements).map(item).collect::<Vec<Value>>(),
    });
    Ok(report.to_string())
}

/// The proof of an item, as `pml show --proof` draws it.
#[wasm_bindgen]
pub fn proof(bytes: &[u8], number: usize) -> Result<String, Refusal> {
    let certificate = decode(bytes)?;
    let verified = pml_verifier::verify(&certificate, Limits::default(), 1)?;
    let item = verified.items.get(number).ok_or(Refusal("there is no such item".into()))?;
    Ok(Reader::new(&verified)?.proof(item)?)
}
