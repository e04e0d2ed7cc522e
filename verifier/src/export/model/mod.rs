//! Writes a certificate out as data for the checker that `coq/` proves sound, with one theorem for
//! each item. Nothing here is trusted: Coq runs that checker, and compares each type that is written
//! out with the one that it has checked.

mod bytes;
mod plain;
mod theory;
mod types;

use std::collections::HashSet;

use pml_certificate::{Claim, Purity};

use super::host::{is_usable, module_names};
use super::{Export, Host};
use crate::kernel::Checked;
use crate::statements::{Reader, module_name};
use crate::{Verified, VerifiedItem};

const HEADER: &str = "(* The theorems of a certificate, exported by pml. *)
From PML Require Import Use.Exported.
";

const CHECK: &str = "
Definition Claims := Claims_of Data.Modules Gaps.
Strategy expand [Claims].

Theorem Accepted : Accepted_certificate Data.Modules Gaps.
Proof. Run_the_checker. Qed.

Definition Checked : Certified Claims := Certify Claims Data.Modules Gaps Accepted eq_refl.
Global Opaque Claims Data.Modules.

Local Open Scope string_scope.
";

/// Exports a theorem for each item that rests on no hole and no assumed step.
pub fn export_model(verified: &Verified<'_>) -> Checked<Export> {
    let mut reader = Reader::new(verified)?;
    let (modules, names) = (module_names(verified), item_names(verified));
    let mut types = types::Writer::new(verified, &mut reader.kernel, &modules, &names)?;
    let mut text =
        format!("{HEADER}{}{}{CHECK}", bytes::definitions(verified.certificate), gaps(verified));
    let mut items = verified.items.iter().zip(&names).peekable();
    for ((position, sealed), module) in
        verified.certificate.modules.iter().enumerate().zip(&modules)
    {
        let title = format!("The module {}.", module_name(&sealed.module().name));
        text += &format!("{}Module {module}.\n", Host::Coq.comment(&title));
        while let Some((item, name)) = items.next_if(|it| it.0.position == position) {
            if !item.gaps.is_empty() {
                let statement = reader.statement(item)?.text;
                text += &Host::Coq
                    .comment(&format!("No theorem, as it rests on {}: {statement}", item.gaps));
                text += &format!("Notation {name} := (Number {}).\n", item.number.0);
                continue;
            }
            let mut write = |id| {
                let expr = reader.kernel.read(position, id)?;
                types.write(expr, &reader.kernel.exprs, module, &mut text)
            };
            let (theorem, statement) = match item.item.claim {
                Claim::Value { ty, purity, .. } => {
                    let purity = if purity == Purity::Pure { "Pure" } else { "Impure" };
                    ("Typing", format!("Declares Claims {name} {purity}\n  {}", write(ty)?))
                }
                Claim::Inclusion { left, right } => {
                    let sides = [write(left)?, write(right)?].join("\n  ");
                    ("Inclusion", format!("Includes Claims {name}\n  {sides}"))
                }
            };
            text += &Host::Coq.comment(&reader.statement(item)?.text);
            text += &format!("Notation {name} := (Number {}).\n", item.number.0);
            text += &format!("Theorem {theorem}_{name} : {statement}.\n");
            text += "Proof. Look_up Checked. Qed.\n";
        }
        text += &format!("\nEnd {module}.\n");
    }
    let mut files = theory::files();
    files.push(("Proved.v".into(), text));
    files.push(("Plain.v".into(), plain::write(verified, &mut reader.kernel, &modules, &names)));
    files.push(("check.sh".into(), theory::script()));
    Ok(Export { files, command: "sh check.sh".into() })
}

/// The numbers of the items that are not proved, the newest first. Coq checks the list.
fn gaps(verified: &Verified<'_>) -> String {
    let items = verified.items.iter().rev().filter(|item| !item.gaps.is_empty());
    let numbers: Vec<String> = items.map(|item| item.number.0.to_string()).collect();
    format!("\nDefinition Gaps : list N := [{}]%N.\n", numbers.join("; "))
}

/// An item has its own name, unless a later one of its module hides it or Coq could not read it.
fn item_names(verified: &Verified<'_>) -> Vec<String> {
    let mut taken: HashSet<(usize, &str)> = HashSet::new();
    let mut names: Vec<String> = Vec::new();
    for VerifiedItem { number, position, item, .. } in verified.items.iter().rev() {
        names.push(match is_usable(&item.name) {
            true if taken.insert((*position, &item.name)) => item.name.clone(),
            true => format!("Item{}_{}", number.0, item.name),
            false => format!("Item{}", number.0),
        });
    }
    names.reverse();
    names
}
