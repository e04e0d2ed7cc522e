//! The state in which one item is resolved.

use pml_certificate::{Former, LabelsId, NameId, SortId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::variables::Locals;
use crate::core::{Expr, Exprs, Kind, Note, Origin, Parts};
use crate::program::{ModuleId, ParsedFile, Program};
use crate::report::Problem;
use crate::syntax::Span;
use crate::syntax::ast::{Label, NodeId};

pub enum Stop {
    Problem(Box<(Span, Problem)>),
    /// The cause has been reported for an earlier item.
    Silent,
    /// A sort was guessed wrong, and the guess has been corrected.
    Restart,
}

pub type Resolved<T> = Result<T, Stop>;

pub fn fail<T>(span: Span, problem: Problem) -> Resolved<T> {
    Err(Stop::Problem(Box::new((span, problem))))
}

pub struct Resolver<'p, 'f> {
    pub program: &'p mut Program,
    pub file: &'f ParsedFile,
    pub module: ModuleId,
    pub locals: Locals<'f>,
    /// The sorts that earlier attempts found for binders with none written, by their place.
    pub corrections: FxHashMap<Span, SortId>,
    /// The definitions named so far.
    pub uses: Vec<usize>,
}

impl<'f> Resolver<'_, 'f> {
    pub fn exprs(&mut self) -> &mut Exprs<'static> {
        &mut self.program.exprs
    }

    pub fn span(&self, node: NodeId) -> Span {
        self.file.tree.span(node)
    }

    pub fn text(&self, span: Span) -> &'f str {
        self.file.text(span)
    }

    /// Resolves one expression of an item, again for as long as that corrects a sort.
    pub fn whole(&mut self, node: NodeId, expected: Option<SortId>) -> Resolved<Expr> {
        let limit = self.program.bounds.expressions;
        self.exprs().allowance = limit;
        self.corrections.clear();
        loop {
            self.locals = Locals::default();
            let result = self.expression(node, expected);
            if self.exprs().allowance == 0 {
                return fail(self.span(node), Problem::TooLarge { limit });
            }
            if !matches!(result, Err(Stop::Restart)) {
                return result;
            }
        }
    }

    /// A term that remembers where it is written.
    pub fn at(&mut self, span: Span, former: Former, parts: &[Expr]) -> Expr {
        self.originate(Origin { span, ..Origin::default() }, Kind::Core(former), parts)
    }

    pub fn note(&mut self, span: Span, note: Note, parts: &[Expr]) -> Expr {
        self.originate(Origin { span, ..Origin::default() }, Kind::Note(note), parts)
    }

    pub fn originate(&mut self, origin: Origin, kind: Kind, parts: &[Expr]) -> Expr {
        let id = self.exprs().add_origin(origin);
        self.exprs().annotate(kind, id, parts, origin.name)
    }

    pub fn label(&mut self, label: Label) -> NameId {
        let file = self.file;
        match label {
            Label::Written(span) => self.exprs().add_name(file.text(span)),
            Label::Fixed(text) => self.exprs().add_name(text),
            Label::Position(position) => self.exprs().add_name(&position.to_string()),
        }
    }

    /// Puts labelled parts in the kernel's order, and refuses a label that is there twice.
    pub fn row(&mut self, fields: &[(Label, Expr)], whole: Span) -> Resolved<(LabelsId, Parts)> {
        let mut seen: FxHashSet<NameId> = FxHashSet::default();
        let mut named: Vec<(NameId, Expr)> = Vec::with_capacity(fields.len());
        for &(label, part) in fields {
            let name = self.label(label);
            if fields.len() > 1 && !seen.insert(name) {
                let span = if let Label::Written(span) = label { span } else { whole };
                return fail(span, Problem::Duplicate { label: self.exprs().name(name).into() });
            }
            named.push((name, part));
        }
        Ok(self.exprs().sorted_row(named))
    }

    pub fn sort_text(&self, sort: SortId) -> String {
        pml_notation::print_sort(sort, &|sort| self.program.exprs.split_sort(sort))
    }
}
