//! Reports on a verified certificate, for people and for programs.

use pml_certificate::{Claim, Purity};
use serde_json::{Value, json};

use super::{Failure, Status};
use crate::kernel::Checked;
use crate::statements::{Reader, Statement};
use crate::{Gaps, Verified, VerifiedItem};

/// The status of a certificate that the kernel accepts.
pub fn hole_status(verified: &Verified<'_>, allows_holes: bool) -> Status {
    Status::with_gaps(verified.gaps(), allows_holes)
}

impl Status {
    /// The status of proofs that are right, but for these gaps.
    pub fn with_gaps(gaps: Gaps, allows_holes: bool) -> Self {
        if gaps.is_empty() || allows_holes { Self::Proved } else { Self::Holes }
    }
}

pub(super) fn gap_mark(item: &VerifiedItem<'_>) -> String {
    let parts = [("has", item.own_gaps), ("rests on", item.gaps.without(item.own_gaps))];
    let parts = parts.iter().filter(|part| !part.1.is_empty());
    let phrases: Vec<String> = parts.map(|(verb, gaps)| format!("{verb} {gaps}")).collect();
    if phrases.is_empty() {
        String::new()
    } else {
        format!("  // NOT PROVED: {}", phrases.join("; "))
    }
}

/// `1 item`, `2 items`
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `3 items in 2 modules, no hole`, from what each item rests on.
pub fn summary(items: &[Gaps], modules: usize) -> String {
    summary_beside_holes(items, modules, false)
}

/// The same, knowing whether a hole was warned of. One in a `def` or a `type` may be in no item.
pub fn summary_beside_holes(items: &[Gaps], modules: usize, has_warned: bool) -> String {
    let holes = match items.iter().filter(|gaps| gaps.has(Gaps::HOLE)).count() {
        0 if has_warned => "with holes that none of them rests on".to_owned(),
        0 => "no hole".to_owned(),
        tainted => format!("{tainted} of them resting on holes"),
    };
    let kinds = items.iter().fold(Gaps::default(), |kinds, &gaps| kinds | gaps).assumptions();
    let assumed = match items.iter().filter(|gaps| gaps.has(kinds)).count() {
        0 => String::new(),
        tainted => format!(", {tainted} assumed ({})", kinds.words().join(", ")),
    };
    format!("{} in {}, {holes}{assumed}", count(items.len(), "item"), count(modules, "module"))
}

impl Verified<'_> {
    /// `3 items in 2 modules, no hole`
    pub fn summary(&self) -> String {
        let items: Vec<Gaps> = self.items.iter().map(|item| item.gaps).collect();
        summary(&items, self.certificate.modules.len())
    }

    /// A line, after `prefix`, that says how many items are not the user's own, if any are not.
    pub(crate) fn left_out(&self, prefix: &str) -> String {
        match self.items.len() - self.own_items().count() {
            0 => String::new(),
            items => format!("{prefix}{} of the standard library left out\n", count(items, "item")),
        }
    }
}

/// The statement of each of the user's items, after what the names of types in them stand for.
pub(super) fn items(verified: &Verified<'_>) -> Result<String, Failure> {
    let mut reader = Reader::new(verified)?;
    let statements = verified.own_items().map(|item| reader.distinct_statement(item));
    let statements = statements.collect::<Checked<Vec<Statement>>>()?;
    let mut text: String =
        reader.abbreviations(&statements)?.iter().map(|line| format!("{line}\n")).collect();
    let mut module = None;
    for (item, statement) in verified.own_items().zip(statements) {
        if module.replace(item.position) != Some(item.position) {
            text += &format!("module {}\n", crate::statements::module_name(&item.module.name));
        }
        text += &format!("  {}{}\n", statement.text, gap_mark(item));
    }
    Ok(text + &verified.left_out(""))
}

/// The report of `--json`, as `docs/commands.md` describes it.
pub fn json(
    status: Status,
    verified: Option<&Verified<'_>>,
    diagnostics: Vec<Value>,
) -> Result<String, Failure> {
    let (mut modules, mut items, mut holes) = (Vec::new(), Vec::new(), Vec::new());
    let (mut assumed, mut statements, mut definitions) = (Vec::new(), Vec::new(), Vec::new());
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
            let statement = reader.statement(item)?;
            items.push(json!({
                "module": crate::statements::module_name(&item.module.name),
                "name": item.name(),
                "kind": kind,
                "mode": mode,
                "statement": statement.text,
                "digest": reader.digest(item)?.to_string(),
                "line": item.item.position.line,
                "column": item.item.position.column,
                "steps": item.item.proof.len(),
                "has_hole": item.has_hole,
                "rests_on_hole": item.rests_on_hole,
                "assumes": item.own_gaps.assumptions().words(),
                "rests_on": item.gaps.assumptions().words(),
            }));
            holes.extend(item.rests_on_hole.then(|| item.qualified_name()));
            assumed.extend((!item.gaps.assumptions().is_empty()).then(|| item.qualified_name()));
            statements.push(statement);
        }
        definitions = reader.abbreviations(&statements)?;
    }
    let word = match status {
        Status::Proved | Status::Holes if !holes.is_empty() => "holes",
        Status::Proved | Status::Holes if !assumed.is_empty() => "assumed",
        Status::Proved | Status::Holes => "proved",
        Status::Rejected => "rejected",
        Status::Unusable | Status::Internal => "error",
    };
    let root = verified.map(|verified| verified.certificate.root().to_string());
    let report = json!({
        "version": 1, "status": word, "exit": status as u8, "root": root,
        "modules": modules, "items": items, "holes": holes, "assumed": assumed,
        "definitions": definitions, "diagnostics": diagnostics,
    });
    Ok(format!("{report:#}\n"))
}

impl Failure {
    /// The failure as one of the `diagnostics` of a JSON report.
    pub fn to_json(&self) -> Value {
        diagnostic("error", self.kind, &self.message)
    }
}

/// One of the `diagnostics` of a JSON report, with no place in a source.
pub(super) fn diagnostic(severity: &str, kind: &str, message: &str) -> Value {
    json!({
        "severity": severity, "kind": kind, "message": message,
        "file": null, "start": null, "end": null, "labels": [], "notes": [], "help": null,
    })
}
