//! The state of reading one goal, with all that it mentions.

use pml_certificate::{ConstantId, Former, SortId};
use pml_induction::{Body, FunctionId, Term, Terms, Theory, TypeId};
use rustc_hash::FxHashMap;

use super::Room;
use super::functions::Symbol;
use super::types::Types;
use crate::auto::scope::Scope;
use crate::core::{Expr, Flags};
use crate::program::AUTO_STEPS;
use crate::proof::Context;
use crate::syntax::Edition;

/// For so many steps of the budget, one term is read. A `let` is read again at each use.
const STEPS_PER_TERM: u64 = 200;

/// What a proof may mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// What has a name where it stands.
    Named,
    All,
}

/// Why something has no counterpart in the search.
#[derive(Clone, Copy, Debug)]
pub enum Unread {
    /// Its type depends on where it stands.
    Ambiguous(Expr),
    Unsupported(Expr),
    /// It is `✂`.
    Unreachable,
    /// The budget has run out.
    TooLarge,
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
    place: Option<(Scope<'c>, Reach)>,
    pub(super) room: &'c Room,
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
    /// plain types.
    pub rigid: Vec<(Expr, Expr)>,
    /// What type variables have been instantiated with.
    pub(super) type_arguments: Vec<Expr>,
    pub(super) frame: Frame,
    /// Whether a type that nothing determines may be chosen.
    pub(super) is_choosing: bool,
    pub(super) depth: u32,
    pub(super) work_left: u64,
}

impl<'c, 'p> Reader<'c, 'p> {
    pub fn new(cx: &'c mut Context<'p>, place: Option<(Scope<'c>, Reach)>, room: &'c Room) -> Self {
        let (work_left, edition) =
            (cx.program.auto_steps.max(AUTO_STEPS) / STEPS_PER_TERM, cx.edition());
        let mode = if edition == Edition::E2017 { Former::ModeParameter } else { Former::Total };
        let types = Types::new(cx.exprs.make(mode, &[]));
        let (theory, terms, symbols, instances, undefined, rigid, type_arguments, frame) =
            Default::default();
        Self {
            cx,
            place,
            room,
            theory,
            terms,
            types,
            symbols,
            instances,
            undefined,
            rigid,
            type_arguments,
            frame,
            is_choosing: false,
            depth: 0,
            work_left,
        }
    }

    pub fn scope(&self) -> Option<Scope<'c>> {
        self.place.map(|it| it.0)
    }

    pub fn can_mention(&self, id: ConstantId) -> bool {
        self.place.is_some_and(|(scope, reach)| reach == Reach::All || scope.can_name(id))
    }

    /// The plain type of a term of the search.
    pub fn type_of(&self, term: Term) -> Expr {
        self.types.exprs[self.theory.type_of(self.terms.head(term)).0 as usize]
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
    pub(super) fn constants_of(&self, expr: Expr) -> Vec<ConstantId> {
        let (exprs, mut found) = (&self.cx.exprs, Vec::new());
        exprs.walk(expr, |part| {
            if let Some(Former::Constant(id)) = exprs.former(part) {
                found.push(id);
            }
            true
        });
        found
    }
}
