//! A name that two includes bring means what the later one says, which may be why a term is ill typed.

use pml_certificate::Former;

use super::{Diagnostic, Kind};
use crate::core::{self, Note};
use crate::program::{Constant, Item, ModuleId, Program};

const MAX_NOTES: usize = 3;

impl Program {
    /// A type error, with a note for each name on its lines that hides one of another include.
    pub(crate) fn with_collisions(
        &self,
        module: ModuleId,
        item: &Item,
        mut diagnostic: Diagnostic,
    ) -> Diagnostic {
        let (source, error) = (self.source(module), diagnostic.span);
        if diagnostic.kind != Kind::Type || !item.span.contains(error) {
            return diagnostic;
        }
        let lines = source.line_of(error.start).0..=source.line_of(error.end).0;
        let mut named: Vec<(&str, &Constant)> = Vec::new();
        for side in item.claim.sides() {
            self.exprs.walk(side, |part| {
                if self.exprs.kind(part) == core::Kind::Note(Note::Occurrence)
                    && let Some(Former::Constant(id)) = self.exprs.former(self.exprs.part(part, 0))
                    && let Some(span) = self.exprs.origin(part).map(|it| it.span)
                    && item.span.contains(span)
                    && lines.contains(&source.line_of(span.start).0)
                {
                    named.push((source.slice(span), self.constant(id)));
                }
                true
            });
        }
        named.retain(|it| it.1.module != module);
        named.sort_by_key(|it| &it.1.name);
        named.dedup_by_key(|it| &it.1.name);
        let mut visible = self.namespaces.visible(module);
        let position = self.items(module).partition_point(|it| it.span.start < item.span.start);
        for (_, later) in self.modules[module.0].includes.iter().filter(|it| it.0 > position) {
            visible.remove(later);
        }
        let note = |(written, Constant { name, module: home, .. }): (&str, &Constant)| {
            let is_rival = |it: ModuleId| it != *home && visible.contains(&it);
            let hidden =
                self.constants.iter().rfind(|it| it.name == *name && is_rival(it.module))?;
            // As an `include` spells them.
            let [home, hidden] = [*home, hidden.module]
                .map(|it| self.modules[it.0].name.replacen("lib-2021.", "lib.", 1));
            Some(format!(
                "`{written}` is the `{name}` of `{home}`, whose later include hides that of `{hidden}`"
            ))
        };
        diagnostic.notes.extend(named.into_iter().filter_map(note).take(MAX_NOTES));
        diagnostic
    }
}
