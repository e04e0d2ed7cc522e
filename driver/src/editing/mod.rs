//! What an editor asks of the [`Sources`] of a [`Session`](crate::Session). A place is a module and
//! a byte of its text. Nothing here changes the program: the answers are texts, spans and edits.

mod actions;
mod completion;
mod fields;
mod hover;
mod modules;
mod patch;
mod rename;
mod rereading;
mod safety;

use pml_checker::{ModuleId, Origin, Situation, Span};

pub use actions::Action;
pub use completion::{Completion, Offered, SYMBOLS};
pub use hover::Hover;

use crate::Sources;

/// A text to put in the place of another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// Empty for an insertion.
    pub span: Span,
    /// With `\n` for line ends.
    pub text: String,
}

impl Sources {
    /// The text under a span.
    pub fn text(&self, span: Span) -> &str {
        &self.whole_text(self.module_of(span).id)[span.start as usize..span.end as usize]
    }

    /// Where the name at a place is bound or declared; for an `include`, the start of its file.
    pub fn definition(&self, module: ModuleId, offset: u32) -> Option<Span> {
        let draft = self.draft(module, offset);
        let program = draft.as_ref().unwrap_or(&self.program);
        Some(match program.symbol(module, offset).map(|it| it.origin) {
            Some(Origin::Local(binder)) => binder,
            Some(Origin::Item(declaration)) => declaration.name,
            Some(Origin::Module(module)) => self.span(module, 0, 0),
            None => self.field_definition(program, module, program.label(module, offset)?),
        })
    }

    /// The name or the label at a place, and every place where it stands for the same thing.
    pub fn occurrences(&self, module: ModuleId, offset: u32) -> Option<(Span, Vec<Span>)> {
        let draft = self.draft(module, offset);
        let program = draft.as_ref().unwrap_or(&self.program);
        let (span, mut all) = match program.symbol(module, offset) {
            Some(symbol) => (symbol.span, symbol.occurrences),
            None => {
                let label = program.label(module, offset)?;
                let reach = self.reach_of_label(module, &label.name);
                (label.span, self.labels_called(&reach, &label.name).map(|it| it.span).collect())
            }
        };
        // A draft ends with its module.
        all.extend(
            draft
                .and_then(|_| self.program.symbol(module, offset))
                .into_iter()
                .flat_map(|it| it.occurrences),
        );
        all.sort_by_key(|it| (it.file, it.start));
        all.dedup();
        Some((span, all))
    }

    /// How things stand at a place in a proof, even one that is unfinished.
    pub fn situation(&self, module: ModuleId, offset: u32) -> Option<Situation> {
        self.draft(module, offset).as_ref().unwrap_or(&self.program).situation(module, offset)
    }

    /// The goal of a situation with its equations evaluated, unless that changes nothing.
    pub fn evaluated_goal(&self, situation: &Situation) -> Option<String> {
        let module = self.module_of(situation.span).id;
        let draft = self.draft(module, situation.span.start);
        draft.as_ref().unwrap_or(&self.program).evaluated_goal(module, situation)
    }

    /// Some bytes of a module.
    pub fn span(&self, module: ModuleId, start: usize, end: usize) -> Span {
        Span { file: self.modules[module.0].number, start: start as u32, end: end as u32 }
    }

    fn whole_text(&self, module: ModuleId) -> &str {
        self.program.source(module).text()
    }

    /// What comes before a span on its line.
    fn line_before(&self, span: Span) -> &str {
        let (_, start) = self.program.source(self.module_of(span).id).line_of(span.start);
        self.text(Span { start, end: span.start, ..span })
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || matches!(letter, '_' | '\'')
}

/// The names, keywords and constructors of a text, but for those in its comments.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let code = text.lines().map(|line| line.split_once("//").map_or(line, |it| it.0));
    code.flat_map(|line| line.split(|it| !is_in_word(it)))
        .filter(|word| word.starts_with(|first: char| first.is_ascii_alphabetic()))
}
