//! Items: what each one must prove, and what it declares for those after it.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use pml_certificate::{Assumption, Claim, ConstantId, ExprId, Former, Purity, SortId, StepId};

use super::expressions::{Expr, Expressions};
use super::facts::Fact;
use super::refusal::{Checked, Refusal, ensure};
use super::replay::Replay;
use super::tables::Tables;
use super::{Group, Library, Limits};

/// Checks items. Each check takes the earlier items as given, so a certificate is right when every
/// one of its items has been checked, in any order and by any number of kernels.
#[derive(Debug)]
pub struct Kernel<'a> {
    /// The modules of the certificate.
    pub library: &'a Library<'a>,
    /// Everything read or built so far.
    pub exprs: Expressions<'a>,
    tables: HashMap<usize, Tables<'a>>,
    /// The body of each `rec` that has been unrolled, with what stood for the `rec` itself.
    pub(super) unrolled: HashMap<[Expr; 2], Expr>,
}

/// What an accepted proof turned out to say.
#[derive(Debug, Default)]
pub struct Derivation {
    /// The fact of each step: a conclusion, or the assumption of the scope that the step opens.
    pub facts: Vec<Option<Expr>>,
    /// The variables from number 1 on, each with the step that made it.
    pub variables: Vec<(StepId, Expr)>,
    /// The strict upper bound of each ordinal variable that has one.
    pub bounds: HashMap<Expr, Expr>,
    /// The call graphs that passed the size-change test.
    pub groups: Vec<Group>,
    /// The constants whose type or definition the proof rests on.
    pub uses: Vec<ConstantId>,
    /// Whether a step is a hole.
    pub has_hole: bool,
    /// The reasons for which steps take facts on trust.
    pub assumed: BTreeSet<Assumption>,
}

type Facts = Vec<Option<Fact>>;

/// What a proof is replayed for. The verdict is the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Verdict,
    EveryFact,
}

/// A refusal, with the step at fault if one is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped {
    /// Where.
    pub step: Option<StepId>,
    /// Why.
    pub refusal: Refusal,
}

impl From<Refusal> for Stopped {
    fn from(refusal: Refusal) -> Self {
        Self { step: None, refusal }
    }
}

/// What a `val` declares.
#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    /// Its type, with the mode parameter on the arrows.
    pub ty: Expr,
    /// Its program.
    pub term: Expr,
    /// The modes that it is proved for.
    pub purity: Purity,
}

impl<'a> Kernel<'a> {
    /// A kernel that has read nothing yet.
    pub fn new(library: &'a Library<'a>, limits: Limits) -> Checked<Self> {
        let (tables, unrolled) = Default::default();
        Ok(Self { library, exprs: Expressions::new(limits)?, tables, unrolled })
    }

    /// The work done so far, in the unit of [`Limits::work`].
    pub fn work(&self) -> u64 {
        self.exprs.budget.spent
    }

    /// An entry of a module's table of expressions.
    pub fn read(&mut self, module: usize, id: ExprId) -> Checked<Expr> {
        let tables = match self.tables.entry(module) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(Tables::new(self.library, module, &mut self.exprs)?),
        };
        tables.expression(id, &mut self.exprs)
    }

    /// The type, program and purity of a constant.
    pub fn declaration(&mut self, constant: ConstantId) -> Checked<Declaration> {
        let (module, item) = self.library.item(constant)?;
        let Claim::Value { ty, term, purity } = item.claim else {
            return Err(Refusal::WrongForm);
        };
        Ok(Declaration { ty: self.read(module, ty)?, term: self.read(module, term)?, purity })
    }

    /// What a constant equals, unless it is opaque. A value equals itself, and a term proved at
    /// every mode is proved total. Any other term may have saved its continuation, which a later
    /// `restore` can run again with another value.
    pub fn definition(&mut self, constant: ConstantId) -> Checked<Option<Expr>> {
        let Declaration { term, purity, .. } = self.declaration(constant)?;
        let is_value = self.exprs.sort(term)? == SortId::VALUE;
        Ok((is_value || purity == Purity::Pure).then_some(term))
    }

    /// Replays the proof of the item with this number. The facts of its steps come apart from the
    /// derivation, which has none yet.
    pub(crate) fn replay(
        &mut self,
        number: ConstantId,
        wanted: Wanted,
    ) -> Result<(Derivation, Facts), Stopped> {
        let (module, item) = self.library.item(number)?;
        let mut replay = Replay::new(self, module, number)?;
        // No variable exists yet, so the claim is closed.
        let goal = replay.claim(item.claim)?;
        while let id = replay.scopes.step()
            && let Some(step) = item.proof.get(id.index())
        {
            if wanted == Wanted::EveryFact || replay.shortcut(&item.proof).is_none() {
                replay.step(step).map_err(|refusal| Stopped { step: Some(id), refusal })?;
            }
        }
        let Replay { scopes, found, .. } = replay;
        ensure(scopes.open.is_empty(), Refusal::UnbalancedScopes)?;
        ensure(scopes.facts.last() == Some(&Some(goal)), Refusal::WrongConclusion)?;
        Ok((Derivation { variables: scopes.variables, ..found }, scopes.facts))
    }
}

impl Replay<'_, '_> {
    /// `val c : A = t` claims `t :m A`, where `m` is the mode parameter or `classical`.
    fn claim(&mut self, claim: Claim) -> Checked<Fact> {
        match claim {
            Claim::Value { ty, term, purity } => {
                let (ty, term) = (self.expr(ty)?, self.expr(term)?);
                let mode = match purity {
                    Purity::Pure => self.make(Former::ModeParameter, &[])?,
                    Purity::Classical => self.classical,
                };
                let ty = self.kernel.exprs.at_mode(ty, mode)?;
                self.has_type(term, mode, ty)
            }
            Claim::Inclusion { left, right } => {
                let sides = [self.expr(left)?, self.expr(right)?];
                self.state(Former::Subtype, &sides)
            }
        }
    }
}
