//! The types of the items, as terms of `expr` in `coq/Syntax.v`.

use std::collections::{BTreeSet, HashMap};

use pml_certificate::{Claim, Former, LabelsId, NameId, SortId};

use crate::Verified;
use crate::export::host::is_usable;
use crate::kernel::{Checked, Expr, Expressions, Kernel, Refusal};

/// An expression gets a name if it is shared and its text is longer than the first of these, or if
/// it is longer than the second. So the text is linear in the expressions, and never deep.
const MAX_REPEATED: usize = 40;
const MAX_INLINE: usize = 2_000;

pub(super) struct Writer {
    /// The qualified name of each item.
    constants: Vec<String>,
    /// How many times each expression is a part or a claim.
    uses: HashMap<Expr, usize>,
    hints: HashMap<Expr, String>,
    written: HashMap<Expr, String>,
}

impl Writer {
    pub fn new(
        verified: &Verified<'_>,
        kernel: &mut Kernel<'_>,
        modules: &[String],
        names: &[String],
    ) -> Checked<Self> {
        let (mut constants, mut pending) = (Vec::new(), Vec::new());
        for (item, name) in verified.items.iter().zip(names) {
            let module = modules.get(item.position).ok_or(Refusal::BadIndex)?;
            constants.push(format!("{module}.{name}"));
            let types = match item.item.claim {
                Claim::Value { ty, .. } => vec![ty],
                Claim::Inclusion { left, right } => vec![left, right],
            };
            for ty in types {
                pending.push(kernel.read(item.position, ty)?);
            }
        }
        let mut uses: HashMap<Expr, usize> = HashMap::new();
        while let Some(expr) = pending.pop() {
            if *uses.entry(expr).and_modify(|count| *count += 1).or_insert(1) == 1 {
                pending.extend(kernel.exprs.view(expr)?.1);
            }
        }
        Ok(Self { constants, uses, hints: hints(verified, kernel), written: HashMap::new() })
    }

    /// The text of an expression, after adding to `module` the definitions that it needs.
    pub fn write(
        &mut self,
        root: Expr,
        exprs: &Expressions<'_>,
        module: &str,
        definitions: &mut String,
    ) -> Checked<String> {
        let (mut pending, mut new) = (vec![root], BTreeSet::new());
        while let Some(expr) = pending.pop() {
            if !self.written.contains_key(&expr) && new.insert(expr) {
                pending.extend(exprs.view(expr)?.1);
            }
        }
        // Parts come before the whole.
        for expr in new {
            let mut text = self.node(expr, exprs)?;
            let is_shared = self.uses.get(&expr).is_some_and(|&count| count > 1);
            if text.len() > if is_shared { MAX_REPEATED } else { MAX_INLINE } {
                let hint = self.hints.get(&expr).map_or("", String::as_str);
                let name = format!("E{}{hint}", self.written.len());
                *definitions += &format!("\nDefinition {name} := {text}.");
                text = format!("{module}.{name}");
            }
            self.written.insert(expr, text);
        }
        self.text(root).map(str::to_owned)
    }

    fn text(&self, expr: Expr) -> Checked<&str> {
        self.written.get(&expr).map(String::as_str).ok_or(Refusal::BadIndex)
    }

    fn node(&self, expr: Expr, exprs: &Expressions<'_>) -> Checked<String> {
        use Former::*;
        let (former, parts) = exprs.view(expr)?;
        let parts = parts.iter().map(|&part| self.text(part)).collect::<Checked<Vec<&str>>>()?;
        // A former has the same name in Coq.
        let debugged = format!("{former:?}");
        let name = debugged.split('(').next().unwrap_or_default();
        let former = match former {
            Bound(index, of) => return Ok(format!("(Bound {index} {})", sort(of, exprs)?)),
            Free(..) => return Err(Refusal::VariableOutOfScope),
            Abstraction(of) => {
                let (from, to) = exprs.split_sort(of)?;
                let (from, to) = (sort(from, exprs)?, sort(to, exprs)?);
                return Ok(format!("(Abstraction {from} {to} {})", parts.concat()));
            }
            Instance => return Ok(format!("(Instance {})", parts.join(" "))),
            Constant(number) => {
                let constant = self.constants.get(number.index()).ok_or(Refusal::BadIndex)?;
                return Ok(format!("(Const {constant})"));
            }
            Variant(text) | Project(text) | Print(text) | Branch(text) => {
                format!("(F.{name} {})", label(text, exprs)?)
            }
            Record(labels)
            | Case(labels)
            | CaseElse(labels)
            | RecordType(labels)
            | OpenRecordType(labels)
            | VariantType(labels) => {
                format!("(F.{name} {})", row(labels, exprs)?)
            }
            _ => format!("F.{name}"),
        };
        Ok(format!("(Op {former} [{}])", parts.join("; ")))
    }
}

/// The `type` names of expressions. A hint may be anything, so one that cannot be read is left out.
fn hints(verified: &Verified<'_>, kernel: &mut Kernel<'_>) -> HashMap<Expr, String> {
    let mut hints: HashMap<Expr, String> = HashMap::new();
    for (position, sealed) in verified.certificate.modules.iter().enumerate() {
        let module = sealed.module();
        for &(id, name) in &module.notes.abbreviations {
            let name = module.names.get(name.index()).filter(|name| is_usable(name));
            if let (Ok(expr), Some(name)) = (kernel.read(position, id), name) {
                hints.entry(expr).or_insert_with(|| format!("_{name}"));
            }
        }
    }
    hints
}

/// A sort has at most 256 arrows, which bounds the recursion.
fn sort(of: SortId, exprs: &Expressions<'_>) -> Checked<String> {
    const BASE: [&str; 7] = ["SValue", "STerm", "SStack", "SType", "SOrdinal", "SMode", "SFact"];
    if let Some(&base) = BASE.get(of.index()) {
        return Ok(base.into());
    }
    let (from, to) = exprs.split_sort(of)?;
    Ok(format!("(SArrow {} {})", sort(from, exprs)?, sort(to, exprs)?))
}

fn label(name: NameId, exprs: &Expressions<'_>) -> Checked<String> {
    exprs.name(name).map(quoted)
}

/// Any text, as a Coq term.
pub(super) fn quoted(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"') {
        return format!("\"{text}\"");
    }
    let bytes: Vec<String> = text.bytes().map(|byte| byte.to_string()).collect();
    format!("(Exported.Spelt [{}]%N)", bytes.join("; "))
}

fn row(labels: LabelsId, exprs: &Expressions<'_>) -> Checked<String> {
    let labels = exprs.labels(labels)?.iter().map(|&name| label(name, exprs));
    Ok(format!("[{}]", labels.collect::<Checked<Vec<String>>>()?.join("; ")))
}
