//! What an editor asks of the [`Sources`] of a [`Session`](crate::Session). A place is a module and
//! a byte of its text. Nothing here changes the program: the answers are texts, spans and edits.

mod actions;
mod completion;
mod hover;
mod rename;

use pml_checker::{ModuleId, Origin, Span};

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
        Some(match self.program.symbol(module, offset)?.origin {
            Origin::Local(binder) => binder,
            Origin::Item(declaration) => declaration.name,
            Origin::Module(module) => self.span(module, 0, 0),
        })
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

    /// For each module, whether it is `home` or includes it, directly or not.
    fn dependents(&self, home: ModuleId) -> Vec<bool> {
        let mut depends: Vec<bool> = Vec::new();
        for module in &self.modules {
            depends.push(module.id == home || module.includes.iter().any(|it| depends[it.0]));
        }
        depends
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
