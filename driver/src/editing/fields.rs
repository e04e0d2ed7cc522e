//! The fields of records. Where the checker cannot say which record is meant, any record type that
//! is written with such a field may be.

use std::collections::HashSet;

use pml_checker::{Field, Label, ModuleId, Program, Role, Span};

use super::is_in_word;
use crate::Sources;

/// A hover lists so many of the types that a label has.
const MAX_TYPES: usize = 4;

impl Sources {
    /// After the dot of a projection: the word that ends at a place, and the fields that start with it.
    pub fn field_completions(&self, module: ModuleId, offset: u32) -> Option<(Span, Vec<Field>)> {
        let text = self.whole_text(module);
        let before = &text[..text.floor_char_boundary(offset as usize)];
        let stem = before.trim_end_matches(is_in_word);
        let dot = stem.strip_suffix('.')?.len() as u32;
        let draft = self.draft(module, offset);
        let program = draft.as_ref().unwrap_or(&self.program);
        // With none written yet, the parser may have taken a word of the next line for the label.
        let labels = program.index_of(module).labels.iter();
        let label = labels.filter(|it| it.span.start > dot).min_by_key(|it| it.span.start)?;
        let is_next = text[stem.len()..label.span.start as usize].trim().is_empty();
        if !is_next || !matches!(label.role, Role::Projected(_)) {
            return None;
        }
        let mut fields = self.possible_fields(program, module, label);
        let (prefix, mut seen) = (&before[stem.len()..], HashSet::new());
        fields.retain(|it| it.label.starts_with(prefix) && seen.insert(it.label.clone()));
        Some((self.span(module, stem.len(), before.len()), fields))
    }

    /// Each field of a record type that a module writes or includes, with its label, the latest first.
    pub(super) fn declared_fields<'a>(
        &'a self,
        program: &'a Program,
        module: ModuleId,
    ) -> impl Iterator<Item = (Span, Field)> {
        let is_included = self.with_includes(self.only(module));
        let modules = self.modules.iter().rev().filter(move |it| is_included[it.id.0]);
        let labels = modules.flat_map(|it| program.index_of(it.id).labels.iter().rev());
        labels.filter_map(|it| Some((it.span, self.declared_field(it)?)))
    }

    fn declared_field(&self, label: &Label) -> Option<Field> {
        let Role::Declared(ty) = label.role else { return None };
        Some(Field::new(label.name.clone(), self.written_type(ty, label.span)))
    }

    /// The fields that a label may stand for.
    fn possible_fields(&self, program: &Program, module: ModuleId, label: &Label) -> Vec<Field> {
        let known = match label.role {
            Role::Projected(projection) => program.fields(module, projection),
            _ => Vec::from_iter(self.declared_field(label)),
        };
        if known.is_empty() {
            self.declared_fields(program, module).map(|it| it.1).collect()
        } else {
            known
        }
    }

    /// `label : type`, on a line for each type that it may have.
    pub(super) fn describe_field(
        &self,
        program: &Program,
        module: ModuleId,
        label: &Label,
    ) -> Option<String> {
        let fields = self.possible_fields(program, module, label);
        let mut seen = HashSet::new();
        let lines = fields.iter().filter(|it| it.label == label.name && seen.insert(&it.ty));
        let lines: Vec<String> = lines.take(MAX_TYPES).map(ToString::to_string).collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    /// The label itself if it is in a type, or else the latest that is.
    pub(super) fn field_definition(
        &self,
        program: &Program,
        module: ModuleId,
        label: &Label,
    ) -> Span {
        let is_earlier =
            |span: Span| span.file != label.span.file || span.start <= label.span.start;
        let mut fields = self.declared_fields(program, module);
        fields.find(|it| it.1.label == label.name && is_earlier(it.0)).map_or(label.span, |it| it.0)
    }

    /// The modules in which a record with a label of one module may be met: those that include it,
    /// all that they include, and so on from each of those that has the label.
    pub(super) fn reach_of_label(&self, module: ModuleId, name: &str) -> Vec<bool> {
        let has_label = |module: ModuleId| {
            self.program.index_of(module).labels.iter().any(|it| it.name == name)
        };
        let mut homes = self.only(module);
        loop {
            let reach = self.with_includes(self.with_users(homes.clone()));
            let new = self.marked(&reach).filter(|it| !homes[it.id.0] && has_label(it.id));
            let new: Vec<ModuleId> = new.map(|it| it.id).collect();
            if new.is_empty() {
                return reach;
            }
            new.into_iter().for_each(|it| homes[it.0] = true);
        }
    }

    pub(super) fn labels_called(&self, is_in: &[bool], name: &str) -> impl Iterator<Item = &Label> {
        let labels = self.marked(is_in).flat_map(|it| &self.program.index_of(it.id).labels);
        labels.filter(move |it| it.name == name)
    }
}
