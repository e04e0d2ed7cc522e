//! The state in which one item is resolved.

use pml_certificate::{Former, LabelsId, NameId, SortId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::drafts::Faults;
use super::locals::Locals;
use super::{Problem, Proofs, Site};
use crate::core::{Expr, Exprs, Kind, Note, Origin, Parts};
use crate::program::{Index, ModuleId, Program};
use crate::syntax::ast::{Label, Name, Node, NodeId};
use crate::syntax::{Edition, File, Habit, Span};

pub enum Stop {
    Problem(Box<(Span, Problem)>),
    /// The cause has been reported for an earlier item.
    Silent,
}

pub type Resolved<T> = Result<T, Stop>;

pub fn fail<T>(span: Span, problem: Problem) -> Resolved<T> {
    Err(Stop::Problem(Box::new((span, problem))))
}

pub struct Resolver<'p, 'f> {
    pub program: &'p mut Program,
    pub file: &'f File<'f>,
    pub module: ModuleId,
    pub locals: Locals<'f>,
    /// The sorts that earlier attempts found for binders with none written, by their place.
    pub corrections: FxHashMap<Span, SortId>,
    /// The definitions named so far.
    pub uses: Vec<usize>,
    /// The name of the present item, if it might have been meant to be recursive.
    pub defining: Option<Name>,
    /// One for each place, however often that is resolved.
    pub warnings: FxHashMap<Span, Problem>,
    /// What is well formed but most likely a slip, to be mentioned if it does not check.
    pub habits: FxHashMap<Span, Habit>,
    /// The 2017 definitions that this module has used, if it is of 2021, with classical arrows.
    pub translated: FxHashMap<usize, Expr>,
    /// How many names have been compared with unknown ones.
    pub compared: usize,
    pub index: Index,
    pub faults: Faults,
    /// Those of the present item.
    pub sites: FxHashMap<Span, Site>,
    /// The texts that a caller has given for the `auto`s, if it has.
    pub proofs: Option<&'f Proofs<'f>>,
    /// While one of those is resolved, the place of its `auto`.
    pub stands_for: Option<Span>,
}

impl<'p, 'f> Resolver<'p, 'f> {
    pub fn new(program: &'p mut Program, file: &'f File<'f>, module: ModuleId) -> Self {
        let (locals, corrections, uses, defining, warnings, habits, translated, compared) =
            Default::default();
        Self {
            program,
            file,
            module,
            locals,
            corrections,
            uses,
            defining,
            warnings,
            habits,
            translated,
            compared,
            index: Index::default(),
            faults: Faults::default(),
            sites: FxHashMap::default(),
            proofs: None,
            stands_for: None,
        }
    }

    pub fn is_2021(&self) -> bool {
        self.file.tokens.edition == Edition::E2021
    }

    pub fn node(&self, node: NodeId) -> &'f Node {
        self.file.tree.node(node)
    }

    pub fn exprs(&mut self) -> &mut Exprs<'static> {
        &mut self.program.exprs
    }

    pub fn span(&self, node: NodeId) -> Span {
        self.file.tree.span(node)
    }

    pub fn text(&self, span: Span) -> &'f str {
        self.file.name(span)
    }

    /// Resolves one expression of an item.
    pub fn whole(&mut self, node: NodeId, expected: Option<SortId>) -> Resolved<Expr> {
        let expr = self.settled(self.span(node), |this| this.expression(node, expected))?;
        self.check_erasure(expr).map(|()| expr)
    }

    /// Resolves something with no variable in scope, again for as long as that corrects a sort.
    pub fn settled<T>(
        &mut self,
        span: Span,
        resolve: impl Fn(&mut Self) -> Resolved<T>,
    ) -> Resolved<T> {
        let limit = self.program.bounds.expressions;
        self.exprs().allowance = limit;
        self.corrections.clear();
        loop {
            self.locals = Locals::default();
            let result = resolve(self);
            if self.exprs().allowance == 0 {
                return fail(span, Problem::TooLarge { limit });
            }
            if !self.locals.is_corrected {
                debug_assert!(result.is_err() || self.depth() == 0, "a variable is left open");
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
        let span = self.stands_for.unwrap_or(origin.span);
        let id = self.exprs().add_origin(Origin { span, ..origin });
        self.exprs().annotate(kind, id, parts, origin.name)
    }

    /// `let x = term; body`, for the binder `x ↦ body`.
    pub fn bind(&mut self, origin: Origin, binder: Expr, term: Expr) -> Expr {
        let function = self.exprs().make(Former::Function, &[binder]);
        self.originate(origin, Kind::Core(Former::Apply), &[function, term])
    }

    pub fn intern(&mut self, name: Name) -> NameId {
        self.label(Label::Written(name))
    }

    pub fn label(&mut self, label: Label) -> NameId {
        let file = self.file;
        match label {
            Label::Written(span) => self.exprs().add_name(file.name(span)),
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
