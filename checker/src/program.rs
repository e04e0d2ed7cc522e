//! A whole program, resolved: what every later stage reads.

use pml_certificate::{ConstantId, Hash, NameId, Operator, Purity, Purpose};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Expr, Exprs};
use crate::history::History;
use crate::index::Index;
use crate::readings::Reading;
use crate::resolve::{Namespaces, Site};
use crate::syntax::{Edition, Habit, SourceText, Span, Tokens};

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

/// The steps that the search for one `auto` may take, unless [`Program::with_auto_steps`] is used.
pub const AUTO_STEPS: u64 = 40_000_000;

impl Default for Bounds {
    fn default() -> Self {
        Self { nesting: 1_000_000, expressions: 20_000_000, fuel: 2_000_000 }
    }
}

/// A file, read far enough to know its edition and its includes. The rest of it is parsed by
/// [`Program::add_module`], with the operators that those declare.
#[derive(Debug)]
pub struct ParsedFile {
    /// Its text.
    pub source: SourceText,
    pub(crate) tokens: Tokens,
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
        _bounds: Bounds,
        default: Edition,
    ) -> Self {
        Self { tokens: Tokens::new(&source, file, default), source }
    }

    /// The edition in which the text was read.
    pub fn edition(&self) -> Edition {
        self.tokens.edition
    }

    /// The dotted name in each `include`, in order.
    pub fn includes(&self) -> Vec<(String, Span)> {
        self.tokens.includes.clone()
    }

    /// The names and the operators that the file itself declares.
    pub fn declared_names(&self) -> impl Iterator<Item = &str> {
        self.tokens.declared_names(&self.source)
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

/// A `def` or a `type`. A recursive type `t` is two: `t^`, whose first parameter is its size, and `t`.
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
    /// Where each `include` is written, found or not.
    pub include_spans: Vec<Span>,
    /// The definitions that its statements name.
    pub abbreviations: Vec<usize>,
    /// Each operator that comes into scope, in order, with the `infix` or `include` that brings it.
    pub operators: Vec<(Operator, Span)>,
    /// Those that it declares itself, and so hands on.
    pub own_operators: Vec<Operator>,
    /// The words that might spell a symbol, such as `not`, but that an include makes names.
    pub included_words: FxHashSet<String>,
    /// What is well formed but most likely a slip, to be mentioned if it does not check.
    pub habits: FxHashMap<Span, Habit>,
    pub index: Index,
}

/// Modules whose names and sorts are resolved, ready to be proved and run.
#[derive(Debug)]
pub struct Program {
    pub(crate) bounds: Bounds,
    pub(crate) auto_steps: u64,
    pub(crate) reading: Reading,
    pub(crate) exprs: Exprs<'static>,
    pub(crate) modules: Vec<Module>,
    pub(crate) constants: Vec<Constant>,
    pub(crate) definitions: Vec<Definition>,
    pub(crate) namespaces: Namespaces,
    /// The members of top-level groups, by their erased value `fun x { R F x }`, in order.
    pub(crate) siblings: FxHashMap<Expr, Vec<ConstantId>>,
    pub(crate) history: Option<History>,
    pub(crate) sites: Vec<Site>,
    /// The text that stands for each `auto`.
    pub(crate) found: Vec<(ModuleId, Span, String)>,
}

impl Program {
    /// A program with no module.
    pub fn new(bounds: Bounds) -> Self {
        let (exprs, modules, constants, definitions, namespaces, siblings) = Default::default();
        let mut program = Self {
            bounds,
            auto_steps: AUTO_STEPS,
            reading: Reading::Whole,
            exprs,
            modules,
            constants,
            definitions,
            namespaces,
            siblings,
            history: None,
            sites: Vec::new(),
            found: Vec::new(),
        };
        // The type inferred for `true` must not depend on whether some module mentions `false`.
        program.exprs.add_name("true");
        program.exprs.add_name("false");
        program.exprs.row(&[]);
        program
    }

    /// The same program, in which the search for each `auto` may take so many steps.
    pub fn with_auto_steps(self, auto_steps: u64) -> Self {
        Self { auto_steps, ..self }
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
        let has_sized_names = self.edition(module) == Edition::E2021;
        self.definitions[..item.definitions].iter().filter(move |it| {
            visible.contains(&it.module)
                && (has_sized_names || !self.exprs.name(it.name).ends_with('^'))
        })
    }

    pub(crate) fn constant(&self, constant: ConstantId) -> &Constant {
        &self.constants[constant.index()]
    }
}
