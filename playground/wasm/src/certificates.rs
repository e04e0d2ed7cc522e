//! Makes certificates and reads them. Only what the kernel has accepted is ever shown.

use std::collections::BTreeSet;

use pml_certificate::Certificate;
use pml_verifier::kernel::Checked;
use pml_verifier::statements::{ProofLine, Reader, Role, Statement};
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
    let items = verified.own_items().zip(&statements).map(|(item, it)| described(item, it));
    let report = json!({
        "summary": verified.summary(),
        "isWhole": verified.gaps().is_empty(),
        "root": certificate.root().to_string(),
        "definitions": reader.definitions(&statements)?,
        "items": items.collect::<Vec<Value>>(),
        "leftOut": verified.items.len() - statements.len(),
    });
    Ok(report.to_string())
}

fn described(item: &VerifiedItem<'_>, statement: &Statement) -> Value {
    json!({
        "number": item.number.0,
        "module": item.module_name(),
        "name": item.qualified_name(),
        "line": item.item.position.line,
        "statement": statement.text,
        "has": item.own_gaps.to_string(),
        "restsOn": item.gaps.without(item.own_gaps).to_string(),
    })
}

/// The proof of an item, as `pml show --proof` draws it, and the items that it uses.
#[wasm_bindgen]
pub fn proof(bytes: &[u8], number: usize) -> Result<String, Refusal> {
    let certificate = decode(bytes)?;
    let verified = pml_verifier::verify(&certificate, Limits::default(), 1)?;
    let item = verified.items.get(number).ok_or(Refusal("there is no such item".into()))?;
    let mut reader = Reader::new(&verified)?;
    let findings = pml_verifier::verify_items(&certificate, [number], Limits::default(), 1)?;
    let used: BTreeSet<usize> =
        findings.iter().flat_map(|it| &it.uses).map(|it| it.index()).collect();
    let uses = used.into_iter().filter_map(|number| verified.items.get(number));
    let uses = uses.map(|item| Ok(described(item, &reader.statement(item)?)));
    let uses = uses.collect::<Checked<Vec<Value>>>()?;
    let lines: Vec<Value> = reader.proof_lines(item)?.iter().map(line).collect();
    Ok(json!({ "lines": lines, "uses": uses }).to_string())
}

fn line(line: &ProofLine) -> Value {
    json!({
        "depth": line.depth,
        "number": line.number.map(|it| it.0),
        "target": line.target.map(|it| it.0),
        "isCycle": line.role == Role::Cycle,
        "isBackEdge": line.role == Role::BackEdge,
        "isGap": line.role == Role::Gap,
        "rule": line.rule,
        "fact": line.fact,
        "note": line.note,
    })
}
