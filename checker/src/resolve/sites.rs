//! `auto` and holes. An `auto` is first a hole, of which the names in scope are noted. Once its proof
//! is found the module is resolved again, with the text of that proof in its place.

use pml_certificate::{ConstantId, Former, NameId, Operator, SortId};
use rustc_hash::FxHashMap;

use super::Problem;
use super::resolver::{Resolved, Resolver, Stop, fail};
use crate::core::{Expr, Flags, Note, fits};
use crate::program::{Entity, ModuleId, Program, Reading, Space};
use crate::syntax::ast::Item;
use crate::syntax::{File, Span};

/// The holes of one module at which `auto` can be tried later. Each notes every name in scope.
const MAX_HOLES: usize = 100;

/// For the place of each `auto`, a file whose last item has the proof as its term.
pub type Proofs<'s> = FxHashMap<Span, File<'s>>;

/// An `auto` or a hole, and what a proof could name there.
#[derive(Debug)]
pub struct Site {
    pub module: ModuleId,
    pub span: Span,
    pub is_auto: bool,
    /// The names after `using`.
    pub using: Vec<Span>,
    /// In the order of their definitions.
    pub constants: Vec<ConstantId>,
    pub definitions: Vec<usize>,
    pub globals: Vec<NameId>,
    pub locals: Vec<String>,
}

impl Site {
    /// The operators that have been declared here, in order.
    pub fn operators<'p>(
        &self,
        program: &'p Program,
    ) -> impl DoubleEndedIterator<Item = &'p Operator> + use<'p> {
        let (all, start) = (&program.modules[self.module.0].operators, self.span.start);
        all.iter().filter(move |it| it.1.start < start).map(|it| &it.0)
    }
}

impl<'f> Resolver<'_, 'f> {
    pub fn hole(&mut self, span: Span) -> Expr {
        let own = self.program.sites.iter().rev().take_while(|it| it.module == self.module);
        if self.program.reading == Reading::Whole && own.take(MAX_HOLES).count() < MAX_HOLES {
            self.note_site(span, false, &[]);
        }
        self.note(span, Note::Hole, &[])
    }

    /// `auto`, where that is no name.
    pub fn auto(&mut self, span: Span, using: &[Span]) -> Resolved<Expr> {
        for &name in using {
            self.name(self.text(name), name, None)?;
        }
        if self.program.reading != Reading::Whole {
            return Ok(self.hole(span));
        }
        match self.proofs.map(|proofs| proofs.get(&span)) {
            None => {
                self.note_site(span, true, using);
                Ok(self.note(span, Note::Hole, &[]))
            }
            Some(Some(proof)) => self.found(proof, span),
            Some(None) => Err(Stop::Silent),
        }
    }

    fn found(&mut self, proof: &'f File<'f>, span: Span) -> Resolved<Expr> {
        let Some(&(Item::Value { term, .. }, _)) = proof.tree.items.last() else {
            return Err(Stop::Silent);
        };
        let outer = std::mem::replace(&mut self.file, proof);
        self.stands_for = Some(span);
        // Its names are not in the source.
        let index = std::mem::take(&mut self.index);
        let result = self.term(term);
        (self.file, self.stands_for, self.index) = (outer, None, index);
        self.warnings.retain(|place, _| place.file == span.file);
        let impure = Flags::EFFECT.with(Flags::PRINT).with(Flags::HOLE);
        match result {
            Ok(term) if self.exprs().has(term, impure) => fail(span, Problem::ImpureProof),
            Err(Stop::Problem(problem)) => fail(span, problem.1),
            result => result,
        }
    }

    fn note_site(&mut self, span: Span, is_auto: bool, using: &[Span]) {
        let locals: Vec<String> = self
            .locals
            .names
            .iter()
            .filter(|it| !it.1.is_empty())
            .map(|it| (*it.0).to_owned())
            .collect();
        let (program, module) = (&mut *self.program, self.module);
        let mut globals: Vec<NameId> = program.namespaces.names(module).map(|it| it.1).collect();
        globals.sort_unstable_by_key(|it| it.0);
        globals.dedup();
        let (mut constants, mut definitions) = (Vec::new(), Vec::new());
        for &name in &globals {
            if locals.iter().any(|it| it == program.exprs.name(name)) {
                continue;
            }
            let [definition, value] = [Space::Definition, Space::Value]
                .map(|it| program.namespaces.find(module, (it, name)));
            let mut hides_value = false;
            if let Some(Entity::Definition(index)) = definition {
                definitions.push(index);
                let sort = program.exprs.sort(program.definitions[index].expr);
                hides_value = fits(sort, SortId::TERM);
            }
            if let (Some(Entity::Value(constant)), false) = (value, hides_value)
                && let Some(Former::Constant(id)) = program.exprs.former(constant)
            {
                constants.push(id);
            }
        }
        constants.sort_unstable_by_key(|it| it.0);
        definitions.sort_unstable();
        // An expression is resolved again when a sort is corrected.
        program.sites.retain(|it| (it.module, it.span) != (module, span));
        let using = using.to_vec();
        program.sites.push(Site {
            module,
            span,
            is_auto,
            using,
            constants,
            definitions,
            globals,
            locals,
        });
    }
}
