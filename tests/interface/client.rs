//! Writes a client of some crates, with a line for each of their public items.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::types::{Paths, Types, angled, commas, definition, each, tagged, text};

const HEADING: &str =
    "// Written by `describe_a_release`. A line that does not compile is a broken promise.\n";

/// The traits that a client cannot name, or that are not stable.
const UNSTABLE: [&str; 4] = ["Freeze", "StructuralPartialEq", "UnsafeUnpin", "TrivialClone"];

pub fn of(crates: &[Value]) -> String {
    let (mut exported, mut paths) = (Vec::new(), Paths::new());
    for docs in crates {
        let root = &docs["index"][docs["root"].to_string()];
        exports(docs, root, text(&root["name"]), &mut exported);
    }
    for (docs, id, path) in &exported {
        paths.entry(definition(docs, id)).or_insert_with(|| path.clone());
    }
    let mut lines: BTreeSet<(&str, String)> = BTreeSet::new();
    for (docs, id, path) in &exported {
        let mut client = Client {
            types: Types { docs, paths: &paths, own: Some("_") },
            lines: Vec::new(),
            bounds: BTreeMap::new(),
        };
        client.item(id, path);
        lines.extend(client.lines.into_iter().map(|line| (path.as_str(), line)));
    }
    lines.iter().fold(HEADING.into(), |all, (_, line)| all + "const _: () = { " + line + " };\n")
}

/// Adds each item under a module, with its public path.
fn exports<'d>(
    docs: &'d Value,
    module: &'d Value,
    path: &str,
    found: &mut Vec<(&'d Value, &'d Value, String)>,
) {
    for id in each(&module["inner"]["module"]["items"]) {
        let item = &docs["index"][id.to_string()];
        let named = item["inner"].get("use").unwrap_or(item);
        assert!(named["is_glob"] != true, "a glob is not followed");
        let path = format!("{path}::{}", text(&named["name"]));
        exports(docs, &docs["index"][named["id"].to_string()], &path, found);
        found.push((docs, &named["id"], path));
    }
}

fn is_exhaustive(item: &Value) -> bool {
    !item["attrs"].to_string().contains("non_exhaustive")
}

struct Client<'c> {
    types: Types<'c>,
    lines: Vec<String>,
    /// For each type, the traits that it implements.
    bounds: BTreeMap<String, BTreeSet<String>>,
}

impl<'c> Client<'c> {
    fn get(&self, id: &Value) -> &'c Value {
        &self.types.docs["index"][id.to_string()]
    }

    fn item(&mut self, id: &Value, path: &str) {
        let item = self.get(id);
        match item.get("inner").map(tagged) {
            Some(("function", it)) => self.call(self.types, path, it, &Value::Null),
            Some(("constant" | "static", it)) => self.value(self.types, path, &it["type"]),
            Some(("trait", it)) => self.implementation(path, it),
            Some((kind @ ("struct" | "enum" | "type_alias"), it)) => {
                self.data(kind, item, path, it)
            }
            _ => self.lines.push(format!("use {path} as _;")),
        }
    }

    fn value(&mut self, types: Types<'_>, path: &str, ty: &Value) {
        self.lines.push(format!("fn f() {{ let _: &{} = &{path}; }}", types.ty(ty)));
    }

    fn data(&mut self, kind: &str, item: &Value, path: &str, data: &Value) {
        let argument = |it: &Value| match text(&it["name"]) {
            name if name.starts_with('\'') => "'static".to_owned(),
            name => name.to_owned(),
        };
        let own = path.to_owned() + &angled(each(&data["generics"]["params"]).map(argument));
        let types = Types { own: Some(&own), ..self.types };
        let body = match kind {
            "type_alias" => format!("let _: {} = it;", types.ty(&data["type"])),
            "struct" => format!("match it {{ {} }}", self.arm(types, path, item, &data["kind"])),
            _ => {
                let variants = each(&data["variants"]).map(|id| self.get(id));
                let arms = variants.map(|it| {
                    let path = format!("{path}::{}", text(&it["name"]));
                    self.arm(types, &path, it, &it["inner"]["variant"]["kind"])
                });
                let is_open = !is_exhaustive(item) || data["has_stripped_variants"] == true;
                format!("match it {{ {} }}", commas(arms.chain(is_open.then(|| "_ => {}".into()))))
            }
        };
        let parameters = angled(types.generics(&data["generics"]).0);
        self.lines.push(format!("fn f{parameters}(it: {own}) {{ {body} }}"));
        each(&data["impls"]).for_each(|id| self.implemented(&self.get(id)["inner"]["impl"]));
        for (ty, bounds) in std::mem::take(&mut self.bounds) {
            let bounds = Vec::from_iter(bounds).join(" + ");
            self.lines
                .push(format!("fn is<It: {bounds}>() {{}} fn f{parameters}() {{ is::<{ty}>() }}"));
        }
    }

    /// It has `..` only if a client needs that.
    fn arm(&self, types: Types<'_>, path: &str, item: &Value, kind: &Value) -> String {
        let (_, shape) = tagged(kind);
        let ids: Vec<&Value> = each(shape.get("fields").unwrap_or(shape)).collect();
        let fields = ids.iter().filter(|id| !id.is_null()).map(|id| self.get(id));
        let (mut patterns, mut uses) = (Vec::new(), String::new());
        for (name, ty) in fields.map(|it| (text(&it["name"]), &it["inner"]["struct_field"])) {
            patterns.push(format!("{name}: _{name}"));
            uses += &format!("let _: {} = _{name}; ", types.ty(ty));
        }
        let is_open = !is_exhaustive(item)
            || shape["has_stripped_fields"] == true
            || patterns.len() < ids.len();
        patterns.extend(is_open.then(|| "..".into()));
        format!("{path} {{ {} }} => {{ {uses}}}", commas(patterns))
    }

    fn implemented(&mut self, block: &Value) {
        if !block["blanket_impl"].is_null() || block["is_negative"] == true {
            return;
        }
        let own = self.types.ty(&block["for"]).replace("'_", "'static");
        let types = Types { own: Some(&own), ..self.types };
        if block["trait"].is_null() {
            for item in each(&block["items"]).map(|id| &types.docs["index"][id.to_string()]) {
                let path = format!("<{own}>::{}", text(&item["name"]));
                match tagged(&item["inner"]) {
                    ("function", it) => self.call(types, &path, it, &block["generics"]),
                    (_, it) => self.value(types, &path, &it["type"]),
                }
            }
        } else if !UNSTABLE.iter().any(|it| types.name(&block["trait"]["id"]).ends_with(it)) {
            // An implementation with parameters of its own is left out.
            if types.generics(&block["generics"]) == Default::default() {
                let bound = types.path(&block["trait"]).replace("'_", "'static");
                self.bounds.entry(own).or_default().insert(bound);
            }
        }
    }

    fn call(&mut self, types: Types<'_>, path: &str, function: &Value, outer: &Value) {
        let (outer, own) = (types.generics(outer), types.generics(&function["generics"]));
        let (signature, output) = (&function["sig"], &function["sig"]["output"]);
        let inputs = each(&signature["inputs"]).enumerate();
        let (names, typed): (Vec<String>, Vec<String>) = inputs
            .map(|(at, it)| (format!("a{at}"), format!("a{at}: {}", types.ty(&it[1]))))
            .unzip();
        let result = match (types.ty(output), output.get("impl_trait")) {
            (_, Some(bounds)) => format!("let _: Box<dyn {}> = Box::new", types.bounds(bounds)),
            (ty, None) if ty.contains("(impl ") => String::new(),
            (ty, None) => format!("let _: {ty} = "),
        };
        let constant = if function["header"]["is_const"] == true { "const " } else { "" };
        self.lines.push(format!(
            "{constant}fn f{}({}) where {} {{ {result}({path}({})); }}",
            angled([outer.0, own.0].concat()),
            commas(typed),
            commas([outer.1, own.1].concat()),
            commas(names)
        ));
    }

    /// Once with only what the trait requires, and once with all that it has.
    fn implementation(&mut self, path: &str, definition: &Value) {
        let types = Types { own: None, ..self.types };
        for is_whole in [false, true] {
            let members = each(&definition["items"]).map(|id| self.get(id)).filter_map(|item| {
                let (name, (kind, it)) = (text(&item["name"]), tagged(&item["inner"]));
                if kind == "assoc_type" {
                    return Some(format!("type {name} = u32; "));
                }
                let input = |it: &Value| match text(&it[0]) {
                    "self" => format!("self: {}", types.ty(&it[1])),
                    _ => format!("_: {}", types.ty(&it[1])),
                };
                let (inputs, output) =
                    (commas(each(&it["sig"]["inputs"]).map(input)), types.ty(&it["sig"]["output"]));
                let parameters = angled(types.generics(&it["generics"]).0);
                (is_whole || it["has_body"] != true).then(|| {
                    format!("fn {name}{parameters}({inputs}) -> {output} {{ loop {{}} }} ")
                })
            });
            let members: String = members.collect();
            self.lines.push(format!("struct It; impl {path} for It {{ {members}}}"));
        }
        if definition["is_dyn_compatible"] == true {
            let has_types = each(&definition["items"])
                .any(|id| self.get(id)["inner"].get("assoc_type").is_some());
            self.lines.extend((!has_types).then(|| format!("fn f(_: &dyn {path}) {{}}")));
        }
    }
}
