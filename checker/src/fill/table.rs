//! Where filled terms are kept, and how a layer gets its copy of one.

use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, OnceLock};

use pml_certificate::{ConstantId, Former};
use rustc_hash::FxHashMap;

use super::Explanation;
use crate::core::{Expr, Exprs, Fragment};
use crate::program::{Claim, Program};
use crate::report::Diagnostic;

/// What a constant has if there is a place in it, or in a constant that it leads to.
#[derive(Debug)]
pub struct Filling {
    /// The position of its item in its module.
    pub item: usize,
    pub source: Source,
    pub(super) state: State,
}

/// Where the places of a constant are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Own,
    /// In this record of mutual functions, of which it is one.
    Group(ConstantId),
    /// Only in the constants that it names.
    Others,
}

#[derive(Debug, Default)]
pub(super) struct State {
    /// Held by the thread that fills it, which waits only for earlier constants.
    pub turn: Mutex<()>,
    /// Its whole term, annotated.
    pub term: OnceLock<Result<Fragment, Vec<Diagnostic>>>,
    /// Whether all that it leads to is filled too, or has failed.
    pub is_complete: AtomicBool,
    pub explanations: OnceLock<Vec<Explanation>>,
}

impl Filling {
    pub fn new(item: usize, source: Source) -> Self {
        Self { item, source, state: State::default() }
    }

    /// A fragment does not outlive a cut of the program.
    pub fn forget(&mut self) {
        self.state = State::default();
    }
}

/// The filled terms that one layer has copied. One that has not been found stays as it is written.
#[derive(Default)]
pub struct FilledTerms {
    terms: FxHashMap<ConstantId, Expr>,
    /// As [`Program::siblings`], for the groups among those.
    pub siblings: FxHashMap<Expr, Vec<ConstantId>>,
}

impl FilledTerms {
    pub fn claim(&mut self, program: &Program, exprs: &mut Exprs<'_>, claim: Claim) -> Claim {
        let Claim::Value { constant, ty, term } = claim else { return claim };
        Claim::Value { constant, ty, term: self.term(program, exprs, constant).unwrap_or(term) }
    }

    /// What a constant equals, if it is transparent.
    pub fn definition(
        &mut self,
        program: &Program,
        exprs: &mut Exprs<'_>,
        id: ConstantId,
    ) -> Option<Expr> {
        let constant = program.constant(id);
        let Some(term) = self.term(program, exprs, id) else { return constant.written };
        (constant.is_pure() || exprs.is_value(term)).then(|| exprs.erased(term))
    }

    fn term(&mut self, program: &Program, exprs: &mut Exprs<'_>, id: ConstantId) -> Option<Expr> {
        let filling = program.constant(id).filling.as_deref()?;
        match filling.source {
            _ if self.terms.contains_key(&id) => {}
            Source::Own => {
                let term = exprs.attach(filling.state.term.get()?.as_ref().ok()?);
                self.terms.insert(id, term);
                self.add_members(program, exprs, id, exprs.erased(term));
            }
            Source::Group(group) => _ = self.term(program, exprs, group)?,
            Source::Others => return None,
        }
        self.terms.get(&id).copied()
    }

    /// The members of a group follow it, and each is a field of its record.
    fn add_members(
        &mut self,
        program: &Program,
        exprs: &mut Exprs<'_>,
        group: ConstantId,
        record: Expr,
    ) -> Option<()> {
        let Former::Record(row) = exprs.former(record)? else { return None };
        for (constant, id) in program.constants[group.index() + 1..].iter().zip(group.0 + 1..) {
            let filling =
                constant.filling.as_ref().filter(|it| it.source == Source::Group(group))?;
            let item = &program.items(constant.module)[filling.item];
            let Claim::Value { term, .. } = item.claim else { return None };
            let value = exprs.part(record, exprs.position(row, exprs.find_name(&constant.name)?)?);
            self.terms.insert(ConstantId(id), exprs.with_part(term, 0, value));
            self.siblings.entry(value).or_default().push(ConstantId(id));
        }
        Some(())
    }
}
