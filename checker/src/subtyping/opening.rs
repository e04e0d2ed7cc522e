//! The left rules: taking one former at a time off the type of a value.

use pml_certificate::{Former, SortId, Step, StepId};

use super::subtyper::{Subtyper, Taken, Typed};
use crate::core::{Expr, Mode, fits};
use crate::proof::{Cause, Search};

/// A type such as `μx, x` unfolds for ever without showing a constructor.
pub(super) const MAX_UNFOLDINGS: u32 = 200;

/// A step that takes one former off a type, at any mode.
#[derive(Clone, Copy)]
pub enum Elimination {
    Witness(Expr),
    /// Unfolds a `ν`.
    Size(Expr),
    /// A proof of the `c` of `A if c`.
    Condition(StepId),
    Membership,
    Restriction,
    Inclusion(StepId),
}

impl Elimination {
    pub fn step(self, typing: StepId) -> Step {
        match self {
            Self::Witness(witness) => Step::ForallElim { typing, witness: witness.id() },
            Self::Size(size) => Step::NuElim { typing, size: size.id() },
            Self::Condition(condition) => Step::ImpliesElim { typing, condition },
            Self::Membership => Step::MemberElim { typing },
            Self::Restriction => Step::RestrictElim { typing },
            Self::Inclusion(subtyping) => Step::Subsume { typing, subtyping },
        }
    }
}

impl Subtyper<'_> {
    /// Takes one `∃`, `∈` or `|` off a total typing, and learns what it says.
    pub fn open_once(&mut self, typed: Typed) -> Option<Typed> {
        let (ty, former) = self.shape(typed.ty);
        let typing = typed.proof;
        match former? {
            Former::Exists => Some(self.once((typing, Taken::Inside), |this| {
                let (family, cx) = (this.cx.exprs.part(ty, 0), &mut this.cx);
                let proof = cx.step(Step::ExistsElim { typing });
                let witness = cx.variable(proof, cx.exprs.domain(family), cx.display_of(family));
                cx.variable_mut(witness).package = Some((typed.term, cx.here));
                Typed { proof, ty: cx.exprs.instantiate(family, witness), ..typed }
            })),
            Former::Member => {
                let [member, inner] = self.cx.exprs.first_parts(ty);
                let proof = self.cx.step(Step::MemberEquation { typing });
                let is_alias = self.make_alias(typed.term, member);
                self.learn(Former::Equal, [typed.term, member], proof, !is_alias);
                Some(self.once((typing, Taken::Inside), |it| {
                    it.retyped(typed, Step::MemberElim { typing }, inner)
                }))
            }
            Former::Restrict => {
                let [inner, condition] = self.cx.exprs.first_parts(ty);
                let proof = self.cx.step(Step::RestrictCondition { typing });
                self.pool.assume(&mut self.cx, condition, proof, true);
                Some(self.once((typing, Taken::Inside), |it| {
                    it.retyped(typed, Step::RestrictElim { typing }, inner)
                }))
            }
            _ => None,
        }
    }

    /// Takes off the outer memberships, which say only which value this is.
    pub fn without_membership(&mut self, mut typed: Typed) -> Typed {
        while self.shape(typed.ty).1 == Some(Former::Member) {
            typed = self.open_once(typed).unwrap_or(typed);
        }
        typed
    }

    /// Takes off the outer `∃`s that hide something else than a value.
    pub fn without_hidden_types(&mut self, mut typed: Typed) -> Typed {
        loop {
            let inner = self.without_membership(typed);
            let (ty, former) = self.shape(inner.ty);
            let hidden = (former == Some(Former::Exists))
                .then(|| self.cx.exprs.domain(self.cx.exprs.part(ty, 0)));
            match hidden
                .filter(|&sort| !fits(sort, SortId::TERM))
                .and_then(|_| self.open_once(inner))
            {
                Some(opened) => typed = opened,
                None => return typed,
            }
        }
    }

    /// Takes off every `∃`, `∈` and `|`.
    pub fn core(&mut self, mut typed: Typed) -> Typed {
        while let Some(inner) = self.open_once(typed).filter(|_| !self.cx.is_exhausted()) {
            typed = inner;
        }
        Typed { ty: self.cx.head(typed.ty), ..typed }
    }

    /// `v ⊨ F(μ_p F)` for a new `p < o`, from `v ⊨ μ_o F`. Also gives `p`.
    pub(super) fn unfold_least(&mut self, typed: Typed) -> (Typed, Expr) {
        let size = self.size_of_parts(typed);
        let unfolded = self.once((typed.proof, Taken::Inside), |this| Typed {
            proof: size.proof,
            ty: this.unfolding(typed.ty, size.term),
            ..typed
        });
        (unfolded, size.term)
    }

    /// The step that unfolds a `μ`, with its `p` as the term.
    pub(super) fn size_of_parts(&mut self, typed: Typed) -> Typed {
        self.once((typed.proof, Taken::Size), |this| {
            let proof = this.cx.step(Step::MuElim { typing: typed.proof });
            let term = this.cx.ordinal_below(proof, this.cx.exprs.part(typed.ty, 0));
            Typed { proof, term, ..typed }
        })
    }

    /// `F(μ_size F)` for `μ_o F`, and likewise for `ν`.
    pub fn unfolding(&mut self, ty: Expr, size: Expr) -> Expr {
        let exprs = &mut self.cx.exprs;
        *self
            .unfolded
            .entry([exprs.part(ty, 1), exprs.with_part(ty, 0, size)])
            .or_insert_with_key(|&[functor, smaller]| exprs.instantiate(functor, smaller))
    }

    /// `v.l ⊨ A`, for the field at a position of a value's record type.
    pub fn field(&mut self, record: Typed, position: usize) -> Typed {
        self.once((record.proof, Taken::Field(position)), |this| {
            let label = this.labels(record.ty)[position];
            let proof =
                this.cx.step(Step::Project { typing: record.proof, position: position as u32 });
            let term = this.cx.exprs.make(Former::Project(label), &[record.term]);
            this.realized(proof, term, this.cx.exprs.part(record.ty, position))
        })
    }

    /// The same for any total term `t`, whose projection is `(fun x {x.l}) t`. Asking again gives
    /// the same typing, so two projections from one package share its hidden types.
    pub fn field_of_term(&mut self, record: Typed, position: usize, projection: Expr) -> Typed {
        self.once((record.proof, Taken::Field(position)), |this| {
            let (value, equation) = this.result(record);
            let named = this.carry(record, Some(equation), value);
            let field = this.field(named, position);
            let chain = this.cx.refl(projection);
            let chain = this.cx.step(Step::Congruence { chain, position: 1, equation });
            let equation = this.cx.step(Step::Reduce { chain, head: None });
            this.convert(projection, Some(equation), field)
        })
    }

    /// Like `name_value`, for a typing that may be taken apart again.
    pub fn name_value_once(&mut self, typed: Typed) -> (Typed, Option<StepId>) {
        if self.cx.exprs.is_value(typed.term) {
            return (typed, None);
        }
        let (value, equation) = self.name_value(typed);
        let first = self.once((typed.proof, Taken::Value), |_| value);
        (
            if first.term == value.term && self.cx.is_available(first.proof) {
                first
            } else {
                value
            },
            equation,
        )
    }

    /// Takes a `∀`, a `ν` or an `if` off a typing of any mode.
    pub fn instantiate(&mut self, typed: Typed) -> Option<Typed> {
        let ((ty, _), unknowns) = (self.shape(typed.ty), self.cx.unknowns.next());
        let (elimination, ty) = self.instantiation(ty)?;
        let eliminate = |this: &mut Self| this.retyped(typed, elimination.step(typed.proof), ty);
        let has_no_choice = matches!(elimination, Elimination::Size(_))
            && self.cx.unknowns.next() == unknowns
            && typed.mode == Mode::Total;
        Some(if has_no_choice {
            self.once((typed.proof, Taken::Inside), eliminate)
        } else {
            eliminate(self)
        })
    }

    /// How that is done to a type, and what comes of it.
    pub fn instantiation(&mut self, ty: Expr) -> Option<(Elimination, Expr)> {
        let first = *self.cx.exprs.parts(ty).first()?;
        Some(match self.cx.exprs.former(ty)? {
            Former::Forall => {
                let witness = self.cx.unknown_for(first);
                (Elimination::Witness(witness), self.cx.exprs.instantiate(first, witness))
            }
            Former::Nu => {
                let size = self.size_below(ty);
                (Elimination::Size(size), self.unfolding(ty, size))
            }
            Former::Implies => {
                let condition = self.cx.exprs.part(ty, 1);
                (Elimination::Condition(self.attempt(|it| it.establish(condition)).ok()?), first)
            }
            _ => return None,
        })
    }

    /// Eliminates until the type of a total term is an arrow, a record, a variant or opaque.
    pub fn expose(&mut self, mut typed: Typed) -> Search<Typed> {
        let (original, mut unfoldings) = (typed.ty, 0);
        while unfoldings < MAX_UNFOLDINGS {
            self.cx.tick()?;
            let core = self.core(typed);
            unfoldings +=
                u32::from(matches!(self.cx.exprs.former(core.ty), Some(Former::Mu | Former::Nu)));
            typed = match self.instantiate(core) {
                Some(instance) => instance,
                None if self.cx.exprs.is(core.ty, Former::Mu) => self.unfold_least(core).0,
                None => return Ok(core),
            };
        }
        self.cx.fail(Cause::EndlessUnfolding(original))
    }
}
