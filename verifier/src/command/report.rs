//! Reports on a verified certificate, for people and for programs.

use pml_certificate::{Claim, Purity};
use serde_json::{Value, json};

use super::{Failure, Status};
use crate::statements::Reader;
use crate::{Verified, VerifiedItem};

/// The status of a certificate that the kernel accepts.
pub fn hole_status(verified: &Verified<'_>, allows_holes: bool) -> Status {
    if verified.has_holes() && !allows_holes { Status::Holes } else { Status::Proved }
}

pub(super) fn hole_mark(item: &VerifiedItem<'_>) -> &'static str {
    match (item.has_hole, item.rests_on_hole) {
        (true, _) => "  // NOT PROVED: has a hole",
        (false, true) => "  // NOT PROVED: rests on a hole",
        (false, false) => "",
    }
}

pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

impl Verified<'_> {
    /// `3 items in 2 modules, no hole`
    pub fn summary(&self) -> String {
        let holes = match self.items.iter().filter(|item| item.rests_on_hole).count() {
            0 => "no hole".to_owned(),
            tainted => format!("{tainted} of them resting on holes"),
        };
        format!(
            "{} in {}, {holes}",
            count(self.items.len(), "item"),
            count(self.certificate.modules.len(), "module")
        )
    }
}

/// The statement of each of the user's items, and the name of every item that rests on a hole.
pub(super) fn items(verified: &Verified<'_>) -> Result<String, Failure> {
    let (mut reader, mut text, mut module) = (Reader::new(verified)?, String::new(), None);
    for item in verified.own_items() {
        if module.replace(item.position) != Some(item.position) {
            text += &format!("module {}\n", crate::statements::module_name(&item.module.name));
        }
        text += &format!("  {}{}\n", reader.statement(item)?.text, hole_mark(item));
    }
    Ok(text)
}

/// The report of `--json`, as `docs/commands.md` describes it.
pub fn json(
    status: Status,
    verified: Option<&Verified<'_>>,
    diagnostics: Vec<Value>,
) -> Result<String, Failure> {
    let (mut modules, mut items, mut holes) = (Vec::new(), Vec::new(), Vec::new());
    if let Some(verified) = verified {
        let mut reader = Reader::new(verified)?;
        for sealed in &verified.certificate.modules {
            let module = sealed.module();
            modules.push(json!({"name": module.name, "hash": sealed.hash().to_string(), "source": module.source.to_string()}));
        }
        for item in &verified.items {
            let (kind, mode) = match item.item.claim {
                Claim::Value { purity: Purity::Classical, .. } => ("val", "classical"),
                Claim::Value { .. } => ("val", "pure"),
                Claim::Inclusion { .. } => ("check", "pure"),
            };
            items.push(json!({
                "module": crate::statements::module_name(&item.module.name),
                "name": item.name(),
                "kind": kind,
                "mode": mode,
                "statement": reader.statement(item)?.text,
                "digest": reader.digest(item)?.to_string(),
                "line": item.item.position.line,
                "column": item.item.position.column,
                "steps": item.item.proof.len(),
                "has_hole": item.has_hole,
                "rests_on_hole": item.rests_on_hole,
            }));
            holes.extend(item.rests_on_hole.then(|| item.qualified_name()));
        }
    }
    let word = match status {
        Status::Proved if holes.is_empty() => "proved",
        Status::Proved | Status::Holes => "holes",
        Status::Rejected => "rejected",
        Status::Unusable | Status::Internal => "error",
    };
    let root = verified.map(|verified| verified.certificate.root().to_string());
    let report = json!({
        "version": 1, "status": word, "exit": status as u8, "root": root,
        "modules": modules, "items": items, "holes": holes, "diagnostics": diagnostics,
    });
    Ok(format!("{report:#}\n"))
}

impl Failure {
    /// The failure as one of the `diagnostics` of a JSON report.
    pub fn to_json(&self) -> Value {
        json!({
            "severity": "error", "kind": self.kind, "message": self.message,
            "file": null, "start": null, "end": null, "labels": [], "notes": [], "help": null,
        })
    }
}
