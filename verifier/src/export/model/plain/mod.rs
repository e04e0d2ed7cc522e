//! Writes `Plain.v`, which has the user's first-order types, functions and theorems in Coq's own
//! terms. It derives them from `Proved.v`, so a mistake here gives a file that Coq refuses, or
//! another theorem than was meant; never a false one.
//!
//! Each step gives `None` for what has no plain form, and that item keeps only its theorem in `Proved.v`.

mod builtin;
mod data;
mod functions;
mod inductives;
mod names;
mod terms;
mod theorems;

use std::collections::{HashMap, HashSet};

use pml_certificate::{Claim, ConstantId, Edition, ExprId, Former, NameId, Notes};

use crate::Verified;
use crate::export::Host;
use crate::kernel::{Expr, Kernel};

const HEADER: &str =
    "(* The types, functions and theorems of a certificate in Coq's terms, exported by pml. *)
From PML Require Export Use.Statements.
Require Proved.
Local Open Scope string_scope.

Definition _constants := Functions.determined Proved.Claims.
Definition _determined : _constants = Functions.determined Proved.Claims := eq_refl.
";

struct Plain<'p, 'v> {
    verified: &'p Verified<'v>,
    kernel: &'p mut Kernel<'v>,
    /// What `Proved.v` calls each module and each item.
    modules: &'p [String],
    items: &'p [String],
    types: data::Types,
    /// The name of the variable of each abstraction that has one.
    binders: HashMap<Expr, String>,
    /// The items that are not the standard library's.
    own: HashSet<ConstantId>,
    determined: HashSet<ConstantId>,
    names: names::Names,
    item_names: HashMap<ConstantId, String>,
    /// What has been written.
    inductives: HashMap<usize, inductives::Inductive>,
    functions: HashMap<ConstantId, functions::Function>,
    text: String,
}

pub(super) fn write<'v>(
    verified: &Verified<'v>,
    kernel: &mut Kernel<'v>,
    modules: &[String],
    items: &[String],
) -> String {
    let edition =
        verified.certificate.modules.last().map(|it| it.module().notes.edition).unwrap_or_default();
    let mut plain = Plain {
        verified,
        kernel,
        modules,
        items,
        types: builtin::declare(edition),
        binders: HashMap::new(),
        own: verified.own_items().map(|item| item.number).collect(),
        determined: HashSet::new(),
        names: names::Names::new(),
        item_names: HashMap::new(),
        inductives: HashMap::new(),
        functions: HashMap::new(),
        text: HEADER.to_owned(),
    };
    if edition == Edition::E2017 {
        plain.text += "Global Existing Instance Data.signed_data | 0.\n";
    }
    plain.write_all();
    plain.text
}

impl Plain<'_, '_> {
    fn write_all(&mut self) {
        let verified = self.verified;
        let own: Vec<_> = verified
            .own_items()
            .filter(|it| matches!(it.item.claim, Claim::Value { .. }))
            .collect();
        // An item that hides another keeps the name.
        own.iter().rev().for_each(|item| _ = self.item_name(item.number));
        self.find_determined();
        self.binders =
            self.hints(|notes| &notes.binders).into_iter().map(|it| (it.1, it.2)).collect();
        let own_modules: HashSet<usize> = own.iter().map(|item| item.position).collect();
        let abbreviations = self.hints(|notes| &notes.abbreviations);
        let mut bodies: Vec<(usize, Expr)> = Vec::new();
        for (position, mut expr, name) in abbreviations {
            while let Ok((Former::Abstraction(_), &[body])) = self.kernel.exprs.view(expr) {
                expr = body;
            }
            self.types.hints.entry(expr).or_insert(name);
            bodies.push((position, expr));
        }
        // The library's are read too, so that their instances are known by their names.
        let of_library = bodies.iter().filter(|it| !own_modules.contains(&it.0));
        let of_library: HashSet<Expr> = of_library.map(|it| it.1).collect();
        for (_, expr) in bodies {
            if let Some(ty) =
                self.types.read(expr, &self.kernel.exprs).filter(|_| !of_library.contains(&expr))
            {
                self.require_type(&ty);
            }
        }
        for item in own.into_iter().filter(|item| item.gaps.is_empty()) {
            if self.require_function(item.number).or_else(|| self.theorem(item.number)).is_none() {
                self.text +=
                    &Host::Coq.comment(&format!("{} is only in Proved.v.", item.qualified_name()));
            }
        }
    }

    /// The names of expressions, each with the position of its module. One that cannot be read is left out.
    fn hints(&mut self, kind: fn(&Notes) -> &Vec<(ExprId, NameId)>) -> Vec<(usize, Expr, String)> {
        let mut hints: Vec<(usize, Expr, String)> = Vec::new();
        for (position, sealed) in self.verified.certificate.modules.iter().enumerate() {
            let module = sealed.module();
            hints.extend(kind(&module.notes).iter().filter_map(|&(id, name)| {
                Some((
                    position,
                    self.kernel.read(position, id).ok()?,
                    module.names.get(name.index())?.clone(),
                ))
            }));
        }
        hints
    }

    fn item_name(&mut self, number: ConstantId) -> Option<String> {
        let item = self.verified.items.get(number.index())?;
        Some(
            self.item_names
                .entry(number)
                .or_insert_with(|| self.names.claim(&item.item.name))
                .clone(),
        )
    }

    /// What `Proved.v` calls an item, and its theorem.
    fn exported(&self, number: ConstantId) -> Option<[String; 2]> {
        let module = self.modules.get(self.verified.items.get(number.index())?.position)?;
        let name = self.items.get(number.index())?;
        Some([format!("Proved.{module}.{name}"), format!("Proved.{module}.Typing_{name}")])
    }
}

fn each<T, U>(things: &[T], convert: impl FnMut(&T) -> Option<U>) -> Option<Vec<U>> {
    things.iter().map(convert).collect()
}

fn list(entries: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", entries.into_iter().collect::<Vec<String>>().join("; "))
}

fn applied(head: &str, arguments: impl IntoIterator<Item = String>) -> String {
    let arguments: String = arguments.into_iter().map(|it| format!(" {it}")).collect();
    if arguments.is_empty() { head.to_owned() } else { format!("({head}{arguments})") }
}

/// Binds each type, and its instance.
fn data_binders(types: &[String]) -> String {
    types.iter().map(|it| format!(" {{{it} : Type}} {{_{it}_data : Class.Data {it}}}")).collect()
}

/// A call of what has [`data_binders`], with those types given.
fn explicit(head: &str, types: &[String], arguments: &[String]) -> String {
    let head = if types.is_empty() { head.to_owned() } else { format!("@{head}") };
    applied(&head, types.iter().map(|it| format!("{it} _")).chain(arguments.iter().cloned()))
}
