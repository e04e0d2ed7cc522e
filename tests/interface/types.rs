//! Writes the types of rustdoc's JSON as Rust, with the paths that a client would use.

use std::collections::HashMap;

use serde_json::Value;

/// For the place where an item is defined, a public path to it.
pub type Paths = HashMap<String, String>;

#[derive(Clone, Copy)]
pub struct Types<'t> {
    pub docs: &'t Value,
    pub paths: &'t Paths,
    /// What `Self` stands for. Outside a trait, which has none, every lifetime is `'static`.
    pub own: Option<&'t str>,
}

pub fn each(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no text"))
}

/// The tag and the content of an enum.
pub fn tagged(value: &Value) -> (&str, &Value) {
    match value.as_object().and_then(|it| it.iter().next()) {
        Some((tag, content)) => (tag, content),
        None => (text(value), &Value::Null),
    }
}

pub fn commas(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().collect::<Vec<String>>().join(", ")
}

pub fn angled(parts: impl IntoIterator<Item = String>) -> String {
    let parts = commas(parts);
    if parts.is_empty() { parts } else { format!("<{parts}>") }
}

pub fn definition(docs: &Value, id: &Value) -> String {
    each(&docs["paths"][id.to_string()]["path"]).map(text).collect::<Vec<&str>>().join("::")
}

impl Types<'_> {
    /// Other crates are taken to export an item from their root, and `std` from its first module.
    pub fn name(self, id: &Value) -> String {
        let place = definition(self.docs, id);
        match place.split("::").collect::<Vec<&str>>()[..] {
            _ if self.paths.contains_key(&place) => self.paths[&place].clone(),
            [_, "sync", "atomic", .., last] => format!("std::sync::atomic::{last}"),
            ["core" | "alloc" | "std", module, .., last] => format!("std::{module}::{last}"),
            ["serde_core", .., last] => format!("serde::{last}"),
            [first, .., last] if !first.starts_with("pml_") => format!("{first}::{last}"),
            _ => "_".into(),
        }
    }

    pub fn path(self, path: &Value) -> String {
        let name = self.name(&path["id"]);
        if path["args"].is_null() || name == "_" {
            return name;
        }
        let (style, it) = tagged(&path["args"]);
        if style == "parenthesized" {
            let inputs = commas(each(&it["inputs"]).map(|it| self.ty(it)));
            return format!("{name}({inputs}) -> {}", self.ty(&it["output"]));
        }
        let arguments = each(&it["args"]).map(|argument| match tagged(argument) {
            ("lifetime", it) => self.lifetime(it),
            ("const", it) => text(&it["expr"]).into(),
            (_, it) => self.ty(it),
        });
        let bindings = each(&it["constraints"]).map(|it| {
            format!("{} = {}", text(&it["name"]), self.ty(&it["binding"]["equality"]["type"]))
        });
        name + &angled(arguments.chain(bindings))
    }

    fn lifetime(self, name: &Value) -> String {
        match name.as_str() {
            Some(name) if name == "'_" || self.own.is_none() => name.into(),
            Some(_) => "'static".into(),
            None => String::new(),
        }
    }

    pub fn bounds(self, bounds: &Value) -> String {
        let bounds = each(bounds).filter_map(|bound| match tagged(bound) {
            ("trait_bound", it) if it["modifier"] == "maybe" => Some("?Sized".into()),
            ("trait_bound", it) => Some(self.path(&it["trait"])),
            ("outlives", it) => Some(self.lifetime(it)),
            _ => None,
        });
        bounds.collect::<Vec<String>>().join(" + ")
    }

    /// The parameters that are written out, and then the clauses after `where`.
    pub fn generics(self, generics: &Value) -> (Vec<String>, Vec<String>) {
        let parameters = each(&generics["params"]).filter_map(|parameter| {
            let name = text(&parameter["name"]);
            match tagged(&parameter["kind"]) {
                ("lifetime", _) => self.own.is_none().then(|| name.into()),
                ("const", it) => Some(format!("const {name}: {}", self.ty(&it["type"]))),
                (_, it) if it["is_synthetic"] == true => None,
                (_, it) => Some(format!("{name}: {}", self.bounds(&it["bounds"]))),
            }
        });
        let clauses =
            each(&generics["where_predicates"]).filter_map(|it| it.get("bound_predicate"));
        let clause =
            |it: &Value| format!("{}: {}", self.ty(&it["type"]), self.bounds(&it["bounds"]));
        (parameters.collect(), clauses.map(clause).collect())
    }

    pub fn ty(self, ty: &Value) -> String {
        if ty.is_null() {
            return "()".into();
        }
        match tagged(ty) {
            ("generic", it) if it == "Self" => self.own.unwrap_or("Self").into(),
            ("generic" | "primitive", it) => text(it).into(),
            ("resolved_path", it) => self.path(it),
            ("tuple", it) => {
                format!("({})", each(it).map(|it| self.ty(it) + ",").collect::<String>())
            }
            ("slice", it) => format!("[{}]", self.ty(it)),
            ("array", it) => format!("[{}; {}]", self.ty(&it["type"]), text(&it["len"])),
            ("borrowed_ref", it) => {
                let mutable = if it["is_mutable"] == true { "mut " } else { "" };
                format!("&{} {mutable}{}", self.lifetime(&it["lifetime"]), self.ty(&it["type"]))
            }
            ("impl_trait", it) => format!("(impl {})", self.bounds(it)),
            ("dyn_trait", it) => {
                let traits: Vec<String> =
                    each(&it["traits"]).map(|it| self.path(&it["trait"])).collect();
                format!("(dyn {})", traits.join(" + "))
            }
            ("function_pointer", it) => {
                let inputs = commas(each(&it["sig"]["inputs"]).map(|it| self.ty(&it[1])));
                format!("fn({inputs}) -> {}", self.ty(&it["sig"]["output"]))
            }
            ("qualified_path", it) => {
                format!("{}::{}", self.ty(&it["self_type"]), text(&it["name"]))
            }
            _ => panic!("{ty} cannot be written"),
        }
    }
}
