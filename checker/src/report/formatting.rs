//! The formatter, with its errors in words.

use super::problems::syntax_error;
use super::{Diagnostic, Kind};
use crate::program::{ModuleId, Program};
use crate::syntax::format::{Setting, Unformatted, format};

impl Program {
    /// The text of a module in the standard style. `file` is the number that its spans carry, and
    /// `includes` are those of its includes that were found.
    pub fn format(
        &self,
        module: ModuleId,
        file: u32,
        includes: &[ModuleId],
    ) -> Result<String, Box<Diagnostic>> {
        let setting = Setting {
            file,
            edition: self.edition(module),
            operators: includes.iter().map(|it| self.modules[it.0].own_operators.clone()).collect(),
            has_name: &|name| self.modules[module.0].included_words.contains(name),
            max_depth: self.bounds.nesting,
        };
        let worded = |unformatted: Unformatted| match unformatted {
            Unformatted::Syntax(span, problem) => syntax_error(span, problem),
            Unformatted::Changed(span) => {
                Diagnostic::new(Kind::Syntax, span, "formatting would change how this is read")
                    .help("put it, or what comes before it, in parentheses")
            }
        };
        format(self.source(module), setting).map_err(|it| Box::new(worded(it)))
    }
}
