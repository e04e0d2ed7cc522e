//! The state of reading one goal, with all that it mentions.

use pml_certificate::{Former, SortId};
use pml_induction::{Body, FunctionId, Terms, Theory, TypeId};
use rustc_hash::FxHashMap;

use super::functions::Symbol;
use super::types::Types;
use crate::core::{Expr, Flags};
use crate::proof::Context;
use crate::resolve::Site;
use crate::syntax::Edition;

/// The terms that are read for one goal. A `let` is read again at each use.
const MAX_WORK: u32 = 200_000;

/// Why something has no counterpart in the search.
#[derive(Clone, Copy, Debug)]
pub enum Unread {
    /// Its type depends on where it stands.
    Ambiguous(Expr),
    Unsupported(Expr),
    /// It is `✂`.
    Unreachable,
}

pub type Read<T> = Result<T, Unread>;

/// A term, with its plain type.
pub type Typed = (Body, Expr);

#[derive(Clone, Copy)]
pub(super) enum Local {
    Slot(usize),
    /// Bound by a `let`, or to a literal.
    Alias(Expr),
}

/// The variables of one statement, or of one function.
#[derive(Default)]
pub(super) struct Frame {
    pub locals: FxHashMap<Expr, Local>,
    /// Each with its plain type.
    pub slots: Vec<(Expr, Expr)>,
    /// A statement has no `case` of its own, and may have variables whose types are not declared.
    pub is_statement: bool,
}

impl Frame {
    pub fn push(&mut self, variable: Expr, ty: Expr) {
        self.locals.insert(variable, Local::Slot(self.slots.len()));
        self.slots.push((variable, ty));
    }
}

pub struct Reader<'c, 'p> {
    pub cx: &'c mut Context<'p>,
    /// Where the proof stands. None if no proof is wanted.
    pub site: Option<&'c Site>,
    pub theory: Theory,
    pub terms: Terms,
    pub types: Types,
    /// By function.
    pub symbols: Vec<Symbol>,
    /// The function for a term at a plain type.
    pub(super) instances: FxHashMap<(Expr, Expr), FunctionId>,
    /// Instances whose definitions are still to be read, each with its term and its type.
    pub(super) undefined: Vec<(FunctionId, Expr, Expr)>,
    /// The variables that a hypothesis speaks of, which no lemma may quantify over, with their
    /// names and plain types.
    pub rigid: Vec<(Expr, String, Expr)>,
    /// What type variables have been instantiated with.
    pub(super) type_arguments: Vec<Expr>,
    /// The declared types, the latest first.
    pub(super) declared: Vec<Expr>,
    pub(super) frame: Frame,
    /// Whether a type that nothing determines may be chosen.
    pub(super) is_choosing: bool,
    pub(super) depth: u32,
    pub(super) work_left: u32,
}

impl<'c, 'p> Reader<'c, 'p> {
    pub fn new(cx: &'c mut Context<'p>, site: Option<&'c Site>) -> Self {
        let (program, edition) = (cx.program, cx.edition());
        let definitions = program
            .visible_definitions(cx.module, cx.item)
            .rev()
            .map(|it| program.exprs.erased(it.expr));
        let declared = definitions.collect();
        let mode = if edition == Edition::E2017 { Former::ModeParameter } else { Former::Total };
        let types = Types::new(cx.exprs.make(mode, &[]));
        let (theory, terms, symbols, instances, undefined, rigid, type_arguments, frame) =
            Default::default();
        Self {
            cx,
            site,
            theory,
            terms,
            types,
            symbols,
            instances,
            undefined,
            rigid,
            type_arguments,
            declared,
            frame,
            is_choosing: false,
            depth: 0,
            work_left: MAX_WORK,
        }
    }

    pub(super) fn type_id(&mut self, ty: Expr) -> TypeId {
        self.types.id(&mut self.cx.exprs, &mut self.theory, ty)
    }

    pub(super) fn plain(&mut self, ty: Expr) -> Expr {
        self.types.plain(&mut self.cx.exprs, ty, &mut true)
    }

    /// A type of which nothing is known. A hint is a plain type with some of these in it.
    pub(super) fn no_hint(&mut self) -> Expr {
        self.cx.exprs.slot(SortId::TYPE)
    }

    pub(super) fn is_known(&self, hint: Expr) -> bool {
        !self.cx.exprs.has(hint, Flags::SLOT)
    }

    /// The expression with the second of each pair for the first.
    pub fn substitute(&mut self, expr: Expr, pairs: &[(Expr, Expr)]) -> Expr {
        self.cx.exprs.rewrite(expr, &mut |exprs, part, _| match exprs.has(part, Flags::VARIABLE) {
            true => pairs.iter().find(|it| it.0 == part).map(|it| it.1),
            false => Some(part),
        })
    }

    /// The free variables of one sort.
    pub fn variables_of(&self, expr: Expr, sort: SortId) -> Vec<Expr> {
        let (exprs, mut found) = (&self.cx.exprs, Vec::new());
        exprs.walk(expr, |part| {
            let is_variable = matches!(exprs.former(part), Some(Former::Free(..)));
            found
                .extend((is_variable && crate::core::fits(exprs.sort(part), sort)).then_some(part));
            exprs.has(part, Flags::VARIABLE)
        });
        found
    }

    /// The constants in an expression.
    pub(super) fn constants_of(&self, expr: Expr) -> Vec<Expr> {
        let (exprs, mut found) = (&self.cx.exprs, Vec::new());
        exprs.walk(expr, |part| {
            found.extend(matches!(exprs.former(part), Some(Former::Constant(_))).then_some(part));
            true
        });
        found
    }
}
