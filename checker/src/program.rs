//! A whole program, resolved: what every later stage reads.

use pml_certificate::{ConstantId, Hash, LabelsId, NameId, Purity, Purpose};

use crate::core::{Expr, Exprs};
use crate::history::History;
use crate::report::{Diagnostic, Problem};
use crate::resolve::Namespaces;
use crate::syntax::ast::{Item as Syntax, Tree};
use crate::syntax::{self, Edition, SourceText, Span};

/// The row of `{}`, which is the first that a program gets.
pub(crate) const EMPTY_ROW: LabelsId = LabelsId(0);

/// Bounds on the checker. They count steps, so verdicts are the same on every machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The depth of a source expression.
    pub nesting: u64,
    /// The expressions that one item may build or visit.
    pub expressions: u64,
    /// The steps of search and evaluation that the proof of one item may take.
    pub fuel: u64,
}

impl Default for Bounds {
    fn default() -> Self {
        Self { nesting: 1_000_000, expressions: 20_000_000, fuel: 2_000_000 }
    }
}

/// A file, parsed.
#[derive(Debug)]
pub struct ParsedFile {
    /// Its text.
    pub source: SourceText,
    pub(crate) tree: Tree,
    pub(crate) problems: Vec<(Span, Problem)>,
}

impl ParsedFile {
    /// Parses a text. Its spans carry `file`, which is the caller's to choose.
    pub fn parse(source: SourceText, file: u32, bounds: Bounds) -> Self {
        Self::parse_with_default(source, file, bounds, Edition::default())
    }

    /// The same, in the edition `default` unless the first item of the text names one.
    pub fn parse_with_default(
        source: SourceText,
        file: u32,
        bounds: Bounds,
        default: Edition,
    ) -> Self {
        let (tree, problems) = syntax::parse(&source, file, default, bounds.nesting);
        Self { source, tree, problems }
    }

    /// The edition in which the text was read.
    pub fn edition(&self) -> Edition {
        self.tree.edition
    }

    /// The dotted name in each `include`, in order.
    pub fn includes(&self) -> Vec<(String, Span)> {
        let dotted = |path: &[Span]| {
            path.iter().map(|&segment| self.text(segment)).collect::<Vec<&str>>().join(".")
        };
        let include = |(item, span): &(Syntax, Span)| match item {
            Syntax::Include { path } => Some((dotted(path), *span)),
            _ => None,
        };
        self.tree.items.iter().filter_map(include).collect()
    }

    /// The names that the file itself declares.
    pub fn declared_names(&self) -> impl Iterator<Item = &str> {
        self.tree.items.iter().filter_map(|(item, _)| match item {
            Syntax::Definition { name, .. } | Syntax::Value { name, .. } => Some(self.text(*name)),
            _ => None,
        })
    }

    pub(crate) fn text(&self, span: Span) -> &str {
        &self.source.text()[span.start as usize..span.end as usize]
    }
}

/// A module of a [`Program`], counted in the order of addition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(pub usize);

/// A `val` or a `check`.
#[derive(Debug)]
pub struct Item {
    /// Empty for a `check`.
    pub name: String,
    /// The whole item.
    pub span: Span,
    /// The type of a `val`, as it is written.
    pub type_span: Option<Span>,
    pub(crate) claim: Claim,
    /// How many definitions the program had when this item was read.
    pub(crate) definitions: usize,
    /// The case splits that `set auto` allows along each branch.
    pub(crate) splits: u32,
}

impl Item {
    /// Whether the item has a proof in the certificate. `check ¬` only says that a search fails.
    pub fn is_certified(&self) -> bool {
        !matches!(self.claim, Claim::NoInclusion { .. })
    }
}

/// The expressions are annotated.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Claim {
    Value { constant: ConstantId, ty: Expr, term: Expr },
    Inclusion { left: Expr, right: Expr },
    NoInclusion { left: Expr, right: Expr },
}

/// The expressions are erased.
#[derive(Debug)]
pub(crate) struct Constant {
    pub name: String,
    pub module: ModuleId,
    /// Its place among the certified items of its module.
    pub position: u32,
    pub ty: Expr,
    /// What it equals, if it is transparent.
    pub definition: Option<Expr>,
    pub purity: Purity,
}

/// A `def` or a `type`.
#[derive(Debug)]
pub(crate) struct Definition {
    pub name: NameId,
    pub module: ModuleId,
    pub expr: Expr,
    /// The definitions that its body names.
    pub uses: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Module {
    pub name: String,
    pub source: SourceText,
    pub edition: Edition,
    pub items: Vec<Item>,
    /// Each include, with the number of items before it.
    pub includes: Vec<(usize, ModuleId)>,
    /// The definitions that its statements name.
    pub abbreviations: Vec<usize>,
}

/// Modules whose names and sorts are resolved, ready to be proved and run.
#[derive(Debug)]
pub struct Program {
    pub(crate) bounds: Bounds,
    pub(crate) exprs: Exprs<'static>,
    pub(crate) modules: Vec<Module>,
    pub(crate) constants: Vec<Constant>,
    pub(crate) definitions: Vec<Definition>,
    pub(crate) namespaces: Namespaces,
    pub(crate) history: Option<History>,
}

impl Program {
    /// A program with no module.
    pub fn new(bounds: Bounds) -> Self {
        let (exprs, modules, constants, definitions, namespaces) = Default::default();
        let mut program =
            Self { bounds, exprs, modules, constants, definitions, namespaces, history: None };
        // The type inferred for `true` must not depend on whether some module mentions `false`.
        program.exprs.add_name("true");
        program.exprs.add_name("false");
        program.exprs.row(&[]);
        program
    }

    /// Resolves a file. `includes` has the module for each of [`ParsedFile::includes`], or none
    /// where the caller has reported that it cannot be had. Items with an error are left out.
    pub fn add_module(
        &mut self,
        name: &str,
        file: ParsedFile,
        includes: &[Option<ModuleId>],
    ) -> (ModuleId, Vec<Diagnostic>) {
        crate::resolve::module(self, name, file, includes)
    }

    /// The items of a module, in order.
    pub fn items(&self, module: ModuleId) -> &[Item] {
        &self.modules[module.0].items
    }

    /// The text of a module.
    pub fn source(&self, module: ModuleId) -> &SourceText {
        &self.modules[module.0].source
    }

    /// The edition of a module.
    pub fn edition(&self, module: ModuleId) -> Edition {
        self.modules[module.0].edition
    }

    /// The hash of its text.
    pub fn source_hash(&self, module: ModuleId) -> Hash {
        Hash::of(Purpose::Source, self.source(module).text().as_bytes())
    }

    /// The `def` and `type` items that an item can name or could before they were hidden.
    pub(crate) fn visible_definitions(
        &self,
        module: ModuleId,
        item: &Item,
    ) -> impl DoubleEndedIterator<Item = &Definition> + use<'_> {
        let visible = self.namespaces.reachable(module);
        self.definitions[..item.definitions].iter().filter(move |it| visible.contains(&it.module))
    }

    pub(crate) fn constant(&self, constant: ConstantId) -> &Constant {
        &self.constants[constant.index()]
    }
}
