//! What may be written at a place. The item there seldom parses, so this goes by its words.

use std::collections::HashSet;

use pml_checker::{Declaration, Declared, ModuleId, Span};

use super::{is_in_word, words};
use crate::{Sources, library};

/// Every symbol of the language, under each of the names that complete to it after a backslash.
#[rustfmt::skip]
pub const SYMBOLS: &[(&str, &str)] = &[
    ("forall", "∀"), ("exists", "∃"), ("in", "∈"), ("equiv", "≡"), ("neq", "≠"), ("ne", "≠"),
    ("to", "→"), ("rightarrow", "→"), ("Rightarrow", "⇒"), ("implies", "⇒"), ("leadsto", "↝"),
    ("mapsto", "↦"), ("times", "×"), ("langle", "⟨"), ("rangle", "⟩"), ("cdots", "⋯"),
    ("ldots", "…"), ("cdot", "·"), ("scissors", "✂"), ("emptyset", "∅"), ("infty", "∞"),
    ("subset", "⊂"), ("subseteq", "⊆"), ("neg", "¬"), ("not", "¬"), ("lambda", "λ"), ("mu", "μ"),
    ("nu", "ν"), ("epsilon", "ε"), ("iota", "ι"), ("tau", "τ"), ("sigma", "σ"), ("omicron", "ο"),
    ("kappa", "κ"), ("oplus", "+ₒ"), ("leq", "≤"), ("geq", "≥"),
];

/// Something to write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    /// What the user types to get it.
    pub label: String,
    /// What is written.
    pub text: String,
    /// What it is.
    pub kind: Offered,
}

/// What a completion is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offered {
    /// One of [`SYMBOLS`].
    Symbol,
    /// The name of a module.
    Module,
    /// The name of an item.
    Item(Declaration),
    /// A constructor of some type in scope.
    Constructor,
    /// A word of the present item, such as a variable or a keyword, or the label of a field.
    Word,
}

impl Sources {
    /// The word that ends at a place, and all that starts with it and could stand there.
    pub fn completions(&self, module: ModuleId, offset: u32) -> (Span, Vec<Completion>) {
        let text = self.whole_text(module);
        let before = &text[..text.floor_char_boundary(offset as usize)];
        let stem = before.trim_end_matches(is_in_word);
        let path = before.trim_end_matches(|it| is_in_word(it) || it == '.');
        let (start, offers) = if let Some(stem) = stem.strip_suffix('\\') {
            let symbol = |&(name, symbol): &(&str, &str)| Completion {
                label: format!("\\{name}"),
                text: symbol.into(),
                kind: Offered::Symbol,
            };
            (stem.len(), SYMBOLS.iter().map(symbol).collect())
        } else if stem.rsplit('\n').next().is_some_and(|line| line.contains("//")) {
            (stem.len(), Vec::new())
        } else if path.ends_with("include ") {
            (path.len(), self.module_names(module))
        } else {
            (stem.len(), self.names(module, stem, &before[stem.len()..]))
        };
        let mut seen: HashSet<String> = HashSet::new();
        let fits = |it: &Completion| {
            it.label.starts_with(&before[start..]) && seen.insert(it.label.clone())
        };
        (self.span(module, start, before.len()), offers.into_iter().filter(fits).collect())
    }

    fn module_names(&self, module: ModuleId) -> Vec<Completion> {
        let library = library::modules(self.program.edition(module)).iter().map(|it| it.0);
        let own = self.includable(module).map(|it| it.name.as_str());
        own.chain(library).map(|name| plain(name, Offered::Module)).collect()
    }

    /// The names in scope after the text `before`, the latest first.
    fn names(&self, module: ModuleId, before: &str, prefix: &str) -> Vec<Completion> {
        let declarations =
            |module: ModuleId| self.program.index_of(module).declarations.iter().rev();
        let own = declarations(module).filter(|it| it.name.end as usize <= before.len());
        let item_start = own.clone().next().map_or(0, |it| it.name.end as usize);
        let included =
            self.program.visible_modules(module).into_iter().rev().flat_map(declarations);
        let mut offers: Vec<Completion> = Vec::new();
        for &declaration in own.chain(included) {
            let name = self.text(declaration.name);
            offers
                .extend(name.starts_with(prefix).then(|| plain(name, Offered::Item(declaration))));
            if declaration.kind == Declared::Definition {
                let words = words(self.text(declaration.whole));
                let constructors = words.filter(|it| it.starts_with(char::is_uppercase));
                offers.extend(constructors.map(|it| plain(it, Offered::Constructor)));
            }
        }
        if !prefix.is_empty() && before.trim_end().ends_with(['{', ';']) {
            let fields = self.declared_fields(&self.program, module);
            offers.extend(fields.map(|it| plain(&it.1.label, Offered::Word)));
        }
        offers.extend(words(&before[item_start..]).map(|word| plain(word, Offered::Word)));
        offers
    }
}

fn plain(name: &str, kind: Offered) -> Completion {
    Completion { label: name.into(), text: name.into(), kind }
}
