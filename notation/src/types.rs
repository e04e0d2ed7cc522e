//! Types, ordinals, modes and facts.

use pml_certificate::{Edition, Former, LabelsId, NameId, SortId};

use crate::Source;
use crate::names::{constructor, label};
use crate::printer::{Level, Printer, Text};

impl<S: Source> Printer<'_, S> {
    pub(crate) fn ty(&mut self, former: Former, parts: &[S::Expr]) -> Text {
        use Former::*;
        match (former, parts) {
            (Arrow, &[mode, from, to]) => {
                let arrow = match (self.source.view(mode), self.source.edition()) {
                    (Some((Partial, _)), _) => "↝".to_owned(),
                    (Some((Classical, _)), Edition::E2021) => "→".to_owned(),
                    _ => format!("⇒{}", self.mode_suffix(mode, self.arrow_mode())),
                };
                self.infix(Level::Arrow, (from, Level::Product), &arrow, (to, Level::Arrow))
            }
            (RecordType(labels), _) => match self.tuple(labels, parts, Level::Restriction) {
                Some(types) => Text(Level::Product, types.join(" × ")),
                None => Text::atom(format!("{{{}}}", self.fields(labels, parts, ":").join("; "))),
            },
            (OpenRecordType(labels), _) => {
                let mut fields = self.fields(labels, parts, ":");
                fields.push("⋯".into());
                Text::atom(format!("{{{}}}", fields.join("; ")))
            }
            (VariantType(_), []) => Text::atom("∅"),
            (VariantType(_), _) if self.is_bool(former, parts) => Text::atom("bool"),
            (VariantType(labels), _) => self.variant_type(labels, parts),
            (Forall, &[family]) => self
                .typed_forall(family)
                .unwrap_or_else(|| self.quantifier("∀", &self.sort_suffix(family), family)),
            (Exists, &[family]) => self
                .comprehension(family)
                .unwrap_or_else(|| self.quantifier("∃", &self.sort_suffix(family), family)),
            (Mu | Nu, &[size, functor]) => {
                let symbol = if former == Mu { "μ" } else { "ν" };
                match self.at(size, Level::Atom).as_str() {
                    "∞" => self.quantifier(symbol, "", functor),
                    size => self.quantifier(&format!("{symbol}_{size} "), "", functor),
                }
            }
            (Member, &[term, ty]) => {
                let (term, ty) = (self.at(term, Level::TERM), self.at(ty, Level::Membership));
                Text(Level::Membership, format!("{term}∈{ty}"))
            }
            (Restrict, &[ty, condition]) if self.is_unit(ty) => self.text(condition),
            (Restrict, &[ty, condition]) => {
                let level = Level::Restriction;
                self.infix(level, (ty, level), "|", (condition, Level::Equation))
            }
            (Implies, &[ty, condition]) => {
                let level = Level::Restriction;
                self.infix(level, (ty, level), "if", (condition, Level::Equation))
            }
            (Max, &[left, right]) => {
                let (left, right) = (self.at(left, Level::Arrow), self.at(right, Level::Arrow));
                Text::atom(format!("max({left}, {right})"))
            }
            (Equal | Differ, &[left, right]) => {
                let symbol = if former == Equal { "≡" } else { "≠" };
                self.infix(Level::Equation, (left, Level::TERM), symbol, (right, Level::TERM))
            }
            (Successor, &[inner]) => {
                let plus = if self.source.edition() == Edition::E2021 { "+ₒ" } else { "+" };
                Text(Level::Application, format!("{}{plus}1", self.at(inner, Level::Application)))
            }
            (Typing, &[term, mode, ty]) => {
                let symbol = match self.source.view(mode) {
                    Some((Total, _)) => "⊨".to_owned(),
                    _ => format!(":{}", self.mode_suffix(mode, self.source.plain_mode())),
                };
                self.infix(Level::Arrow, (term, Level::TERM), &symbol, (ty, Level::Arrow))
            }
            (Accepts | Subtype, &[left, right]) => {
                let symbol = if former == Accepts { "⊥" } else { "⊂" };
                self.infix(Level::Arrow, (left, Level::Arrow), symbol, (right, Level::Arrow))
            }
            (Branch(name), &[term, goal]) => {
                let (name, term) = (self.constructor(name), self.at(term, Level::TERM));
                Text(
                    Level::Arrow,
                    format!("if {term} ≡ {name}[_], {}", self.at(goal, Level::Arrow)),
                )
            }
            (Infinity, _) => Text::atom("∞"),
            (ModeParameter, _) => Text::atom("m"),
            (Total, _) => Text::atom("total"),
            (Classical, _) => Text::atom("classical"),
            (Partial, _) => Text::atom("partial"),
            (False, _) => Text::atom("⊥"),
            _ => Text::atom("…"),
        }
    }

    pub(crate) fn infix(
        &mut self,
        level: Level,
        left: (S::Expr, Level),
        symbol: &str,
        right: (S::Expr, Level),
    ) -> Text {
        Text(level, format!("{} {symbol} {}", self.at(left.0, left.1), self.at(right.0, right.1)))
    }

    /// The mode of a bare `⇒`.
    fn arrow_mode(&self) -> Former {
        match self.source.edition() {
            Edition::E2017 => self.source.plain_mode(),
            Edition::E2021 => Former::Total,
        }
    }

    fn mode_suffix(&mut self, mode: S::Expr, plain: Former) -> String {
        match self.source.view(mode) {
            Some((former, _)) if former == plain => String::new(),
            _ => format!("‹{}›", self.at(mode, Level::Atom)),
        }
    }

    fn quantifier(&mut self, symbol: &str, sort: &str, family: S::Expr) -> Text {
        let (name, body) = self.under(family, Level::Arrow);
        let sort = if self.body(family).is_some() { sort } else { "" };
        Text(Level::Arrow, format!("{symbol}{name}{sort}, {body}"))
    }

    /// The `A` of `x∈A`, where `x` is the value just bound by `family`.
    fn range(&self, family: S::Expr, membership: S::Expr) -> Option<S::Expr> {
        let (Former::Member, &[member, range]) = self.source.view(membership)? else { return None };
        (self.is_index(member, 0) && self.bound_sort(family) == SortId::VALUE).then_some(range)
    }

    /// `∀x∈A, B`
    fn typed_forall(&mut self, family: S::Expr) -> Option<Text> {
        let source = self.source;
        let (Former::Arrow, &[mode, from, to]) = source.view(self.body(family)?)? else {
            return None;
        };
        let range = self.range(family, from)?;
        if source.view(mode)?.0 != self.arrow_mode() {
            return None;
        }
        let name = self.bind(family);
        let (range, to) = (self.at(range, Level::Product), self.at(to, Level::Arrow));
        self.bound.pop();
        Some(Text(Level::Arrow, format!("∀{name}∈{range}, {to}")))
    }

    /// `{x∈A}`
    fn comprehension(&mut self, family: S::Expr) -> Option<Text> {
        let range = self.range(family, self.body(family)?)?;
        let name = self.bind(family);
        let range = self.at(range, Level::Product);
        self.bound.pop();
        Some(Text::atom(format!("{{{name}∈{range}}}")))
    }

    fn variant_type(&mut self, labels: LabelsId, types: &[S::Expr]) -> Text {
        let source = self.source;
        let case = |(&name, &ty): (&NameId, &S::Expr)| match self.is_unit(ty) {
            true => self.constructor(name),
            false => format!("{} of {}", self.constructor(name), self.at(ty, Level::Arrow)),
        };
        let cases: Vec<String> = source.labels(labels).iter().zip(types).map(case).collect();
        Text::atom(format!("[{}]", cases.join("; ")))
    }

    pub(crate) fn constructor(&mut self, name: NameId) -> String {
        self.escaped(name, constructor)
    }

    pub(crate) fn escaped(&mut self, name: NameId, escape: fn(&str) -> String) -> String {
        let text = self.source.name(name);
        if self.spend(text.len() / 4) { escape(text) } else { "…".into() }
    }

    pub(crate) fn fields(
        &mut self,
        labels: LabelsId,
        parts: &[S::Expr],
        sign: &str,
    ) -> Vec<String> {
        let source = self.source;
        let field = |(&name, &part): (&NameId, &S::Expr)| {
            format!("{} {sign} {}", self.escaped(name, label), self.at(part, Level::Arrow))
        };
        source.labels(labels).iter().zip(parts).map(field).collect()
    }

    /// The parts in order, if the labels are `1` to `n`, for `n` from 2 to 9.
    pub(crate) fn tuple(
        &mut self,
        labels: LabelsId,
        parts: &[S::Expr],
        level: Level,
    ) -> Option<Vec<String>> {
        let numbers = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];
        let is_tuple = parts.len() > 1 && self.has_labels(labels, numbers.get(..parts.len())?);
        is_tuple.then(|| parts.iter().map(|&part| self.at(part, level)).collect())
    }

    pub(crate) fn has_labels(&self, labels: LabelsId, texts: &[&str]) -> bool {
        let names = self.source.labels(labels).iter().map(|&name| self.source.name(name));
        names.eq(texts.iter().copied())
    }

    fn is_unit(&self, ty: S::Expr) -> bool {
        matches!(self.source.view(ty), Some((Former::RecordType(_), [])))
    }

    pub(crate) fn is_bool(&self, former: Former, parts: &[S::Expr]) -> bool {
        matches!(former, Former::VariantType(it) if self.has_labels(it, &["false", "true"]))
            && parts.iter().all(|&part| self.is_unit(part))
    }
}
