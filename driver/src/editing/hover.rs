//! What there is to say of a place.

use pml_checker::{Declaration, Declared, ModuleId, Origin, Program, Situation, Span, Symbol};

use super::is_in_word;
use crate::Sources;

/// A longer definition is cut.
const MAX_LINES: usize = 12;

/// A name and a goal, of which at least one is there.
#[derive(Clone, Debug)]
pub struct Hover {
    /// The name, or else the term that has the goal.
    pub span: Span,
    /// As source text: the comment above the name's item, and its type or its definition.
    pub name: Option<String>,
    /// How things stand there, in a proof.
    pub situation: Option<Situation>,
}

impl Sources {
    /// Describes the name at a place, and the goal.
    pub fn hover(&self, module: ModuleId, offset: u32) -> Option<Hover> {
        let draft = self.draft(module, offset);
        let program = draft.as_ref().unwrap_or(&self.program);
        let situation = program.situation(module, offset);
        let named = program.symbol(module, offset).and_then(|symbol| {
            let text = match symbol.origin {
                Origin::Item(it) => self.comment(it.whole) + &self.signature(it),
                Origin::Module(it) => self.opening_comment(it) + "// " + &self.modules[it.0].path,
                Origin::Local(binder) => self
                    .local(program, module, &symbol, binder)
                    .or_else(|| self.quantified(binder))?,
            };
            Some((symbol.span, text))
        });
        let field = || {
            let label = program.label(module, offset)?;
            Some((label.span, self.describe_field(program, module, label)?))
        };
        let (span, name) = named.or_else(field).unzip();
        Some(Hover { span: span.or(situation.as_ref().map(|it| it.span))?, name, situation })
    }

    /// A `val` up to its `=`, or the whole of another item, as it is written.
    pub fn signature(&self, Declaration { kind, name, whole }: Declaration) -> String {
        let text = match kind {
            Declared::Value(ty) => {
                format!("val {} : {}", self.text(name), self.written_type(ty, name))
            }
            _ => self.text(whole).to_owned(),
        };
        let cut = text.lines().nth(MAX_LINES).map(|_| "  …");
        text.lines().take(MAX_LINES).chain(cut).collect::<Vec<&str>>().join("\n")
    }

    /// The span of a type leaves out the parentheses around its first or last part.
    pub(super) fn written_type(&self, ty: Span, name: Span) -> String {
        let text = self.text(Span { start: name.end, ..ty }).trim_start();
        let text = text.strip_prefix(':').unwrap_or(text).trim_start();
        let unclosed = text.matches('(').count().saturating_sub(text.matches(')').count());
        text.to_owned() + &")".repeat(unclosed)
    }

    /// The comment lines just above an item.
    fn comment(&self, item: Span) -> String {
        let above = self.text(Span { start: 0, end: item.start, ..item });
        let lines = above.split_inclusive('\n').rev().skip(self.line_before(item).len().min(1));
        let mut lines: Vec<&str> =
            lines.map(str::trim_start).take_while(|it| it.starts_with("//")).collect();
        lines.reverse();
        lines.concat()
    }

    fn opening_comment(&self, module: ModuleId) -> String {
        let lines = self.whole_text(module).split_inclusive('\n');
        lines.take_while(|it| it.starts_with("//") && it.ends_with('\n')).take(MAX_LINES).collect()
    }

    /// A variable has its type only in its scope, so for its binder that is asked at a use.
    fn local(
        &self,
        program: &Program,
        module: ModuleId,
        symbol: &Symbol,
        binder: Span,
    ) -> Option<String> {
        let place = if symbol.span == binder { *symbol.occurrences.last()? } else { symbol.span };
        let situation = program.situation(module, place.start)?;
        let mut variables = situation.variables.iter().filter(|_| !situation.span.contains(binder));
        variables.find(|it| it.name == self.text(binder)).map(ToString::to_string)
    }

    /// `n∈nat`, for the `n` of `∀n m∈nat, …` in a statement.
    fn quantified(&self, binder: Span) -> Option<String> {
        let rest = &self.whole_text(self.module_of(binder).id)[binder.end as usize..];
        let (others, rest) = rest.lines().next()?.split_once('∈')?;
        let mut depth = 0;
        let end = rest.find(|letter: char| {
            depth += i32::from("([{⟨".contains(letter)) - i32::from(")]}⟩".contains(letter));
            depth < 0 || depth == 0 && letter == ','
        })?;
        let is_ranging = others.chars().all(|it| it == ' ' || is_in_word(it));
        is_ranging.then(|| format!("{}∈{}", self.text(binder), &rest[..end]))
    }
}
