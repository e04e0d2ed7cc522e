//! Hands the erased terms of a program to `pml-eval`, and finds where in the source a run stopped.

use std::io::{self, Write};

use pml_certificate::{Former, LabelsId};
use pml_eval::{Halt, RunLimit, RunLimits, Script, Stop, Term};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::core::{Expr, Exprs};
use crate::fill::FilledTerms;
use crate::program::{Claim, ModuleId, Program};
use crate::stack::deep;
use crate::syntax::Span;

/// Why a run stops early.
#[derive(Debug)]
pub enum RunError {
    /// The item at this place needs a value that is not there. If the program has been verified,
    /// only a hole can cause this.
    Stuck(Span),
    /// The output cannot be written.
    Output(io::Error),
}

/// Why a run within limits stops early.
#[derive(Debug)]
pub enum Halted {
    /// As any run may.
    Failed(RunError),
    /// The item at this place met a limit.
    Limit(Span, RunLimit),
}

impl Program {
    /// Runs the items of some modules in order, as one program. An included module runs once, where
    /// it is first included. Past the default [`RunLimits`] it fails with an error of output.
    pub fn run(&self, roots: &[ModuleId], output: &mut dyn Write) -> Result<(), RunError> {
        self.run_within(roots, output, RunLimits::default()).map_err(|halted| match halted {
            Halted::Failed(error) => error,
            Halted::Limit(_, limit) => RunError::Output(io::Error::other(limit.to_string())),
        })
    }

    /// As [`Self::run`], for a program that may not end.
    pub fn run_within(
        &self,
        roots: &[ModuleId],
        output: &mut dyn Write,
        limits: RunLimits<'_>,
    ) -> Result<(), Halted> {
        let (mut writer, mut is_added) = (
            ScriptWriter::new(Exprs::above(&self.exprs, u64::MAX)),
            vec![false; self.modules.len()],
        );
        roots.iter().for_each(|&root| writer.add_module(self, root, &mut is_added));
        let (script, spans) = writer.finish();
        script.run(output, limits, self.bounds.expressions).map_err(
            |Stop { item, halt, .. }| match halt {
                Halt::Stuck => Halted::Failed(RunError::Stuck(spans[item])),
                Halt::Output(cause) => Halted::Failed(RunError::Output(cause)),
                Halt::Limit(limit) => Halted::Limit(spans[item], limit),
            },
        )
    }
}

struct ScriptWriter<'p> {
    exprs: Exprs<'p>,
    filled: FilledTerms,
    script: Script,
    /// Where each item of the script is written.
    spans: Vec<Span>,
    terms: FxHashMap<Expr, Term>,
    rows: FxHashMap<LabelsId, LabelsId>,
}

impl<'p> ScriptWriter<'p> {
    fn new(exprs: Exprs<'p>) -> Self {
        let (filled, script, spans, terms, rows) = Default::default();
        Self { exprs, filled, script, spans, terms, rows }
    }

    fn finish(self) -> (Script, Vec<Span>) {
        (self.script, self.spans)
    }

    fn add_module(&mut self, program: &Program, id: ModuleId, is_added: &mut [bool]) {
        if std::mem::replace(&mut is_added[id.0], true) {
            return;
        }
        let module = &program.modules[id.0];
        let mut includes = module.includes.iter().peekable();
        for position in 0..=module.items.len() {
            while let Some(&(_, included)) = includes.next_if(|include| include.0 == position) {
                deep(|| self.add_module(program, included, is_added));
            }
            if let Some(item) = module.items.get(position)
                && program.fill(item, &())
                && let Claim::Value { constant, term, .. } =
                    self.filled.claim(program, &mut self.exprs, item.claim)
            {
                let term = self.term(self.exprs.erased(term));
                self.script.add_item(constant, term);
                self.spans.push(item.span);
            }
        }
    }

    fn term(&mut self, expr: Expr) -> Term {
        if let Some(&known) = self.terms.get(&expr) {
            return known;
        }
        let parts = self.exprs.copied_parts(expr);
        let parts: SmallVec<[Term; 6]> =
            deep(|| parts.iter().map(|&part| self.term(part)).collect());
        let former = self.exprs.former(expr).map_or(Former::Scissors, |it| self.former(it));
        let term = self.script.add_term(former, &parts);
        self.terms.insert(expr, term);
        term
    }

    fn former(&mut self, former: Former) -> Former {
        let mut name = |name| self.script.add_name(self.exprs.name(name));
        match former {
            Former::Variant(label) => Former::Variant(name(label)),
            Former::Project(label) => Former::Project(name(label)),
            Former::Print(text) => Former::Print(name(text)),
            Former::Record(row) => Former::Record(self.row(row)),
            Former::Case(row) => Former::Case(self.row(row)),
            Former::CaseElse(row) => Former::CaseElse(self.row(row)),
            other => other,
        }
    }

    fn row(&mut self, row: LabelsId) -> LabelsId {
        let labels = self.exprs.labels(row).iter().map(|&label| self.exprs.name(label));
        *self.rows.entry(row).or_insert_with(|| self.script.add_row(labels))
    }
}
