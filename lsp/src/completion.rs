//! What may be written at the cursor.

use lsp_types::{CompletionItemKind as Kind, CompletionParams};
use pml_checker::{Declared, Field};
use pml_driver::Sources;
use pml_driver::editing::{Completion, Offered};
use serde_json::{Value, json};

use crate::answers::{MAX_RESULTS, Place};
use crate::places::range;
use crate::workspace::Workspace;

struct Offer {
    label: String,
    text: String,
    kind: Kind,
    detail: Option<String>,
}

impl Offer {
    fn of_field(Field { label, ty, .. }: Field) -> Self {
        Self { text: label.clone(), label, kind: Kind::FIELD, detail: Some(ty) }
    }

    fn of_name(sources: &Sources, Completion { label, text, kind }: Completion) -> Self {
        let (kind, detail) = match kind {
            Offered::Symbol => (Kind::OPERATOR, Some(text.clone())),
            Offered::Module => (Kind::MODULE, None),
            Offered::Constructor => (Kind::ENUM_MEMBER, None),
            Offered::Word => (Kind::VARIABLE, None),
            Offered::Item(item) => {
                let kind = match item.kind {
                    Declared::Value(_) | Declared::Broken => Kind::FUNCTION,
                    Declared::Definition => Kind::STRUCT,
                    Declared::Sort => Kind::TYPE_PARAMETER,
                };
                (kind, Some(sources.signature(item)))
            }
        };
        Self { label, text, kind, detail }
    }
}

/// The nearest of those that every editor knows.
fn old_kind(kind: Kind) -> Kind {
    match kind {
        Kind::OPERATOR => Kind::TEXT,
        Kind::ENUM_MEMBER => Kind::CONSTRUCTOR,
        Kind::STRUCT | Kind::TYPE_PARAMETER => Kind::CLASS,
        _ => kind,
    }
}

impl Workspace<'_> {
    pub fn completions(&self, params: &CompletionParams) -> Option<Value> {
        let Place { sources, module, offset, .. } =
            self.place_of(&params.text_document_position)?;
        let (span, mut offers): (_, Vec<Offer>) = match sources.field_completions(module, offset) {
            Some((span, fields)) => (span, fields.into_iter().map(Offer::of_field).collect()),
            None => {
                let (span, names) = sources.completions(module, offset);
                let names = names.into_iter().take(MAX_RESULTS + 1);
                (span, names.map(|it| Offer::of_name(sources, it)).collect())
            }
        };
        // The dot of `λx.` is no reason to open a menu.
        if params.context.as_ref().is_some_and(|it| it.trigger_character.as_deref() == Some(".")) {
            offers.retain(|it| matches!(it.kind, Kind::FIELD | Kind::MODULE));
        }
        let range = range(sources, span);
        let item = |Offer { label, text, kind, detail }: &Offer| {
            let kind = if self.client.has_new_completions { *kind } else { old_kind(*kind) };
            let edit = json!({"range": range, "newText": text});
            json!({"label": label, "filterText": label, "kind": kind, "detail": detail, "textEdit": edit})
        };
        let items: Vec<Value> = offers.iter().take(MAX_RESULTS).map(item).collect();
        Some(json!({"isIncomplete": offers.len() > MAX_RESULTS, "items": items}))
    }
}
