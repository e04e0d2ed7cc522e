//! The invertible left rules: what having a type teaches about a value.

use pml_certificate::{Former, SortId, Step, StepId};

use super::subtyper::{Subtyper, Taken, Typed};
use crate::core::{Expr, Mode, Parts, fits};
use crate::proof::{Cause, Display, Search};
use crate::stack::deep;

/// The least fixed points that are opened, one inside the other, when a variable is bound.
const OPENED_FIXPOINTS: u32 = 2;
/// The records inside records that are opened then. A type may have exponentially many.
const OPENED_RECORDS: u32 = 64;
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

    /// In `fun n {…} : ∀n∈A, B`, the user sees one variable where the proof has two.
    fn make_alias(&mut self, term: Expr, member: Expr) -> bool {
        let (Some(own), Some(other)) = (self.cx.as_variable(term), self.cx.as_variable(member))
        else {
            return false;
        };
        let is_witness = other.made_by > own.made_by;
        match (own.display, other.display) {
            (Display::Like(same), _) if same == member => {}
            (_, Display::Like(same)) if same == term => {}
            (Display::Named(first), Display::Named(second)) if first != second && !is_witness => {
                return false;
            }
            (Display::Named(_), Display::Named(_) | Display::Anonymous) => {
                self.cx.variable_mut(member).display = Display::Like(term);
            }
            (Display::Anonymous, Display::Named(_)) => {
                self.cx.variable_mut(term).display = Display::Like(member);
            }
            _ => return false,
        }
        true
    }

    /// After a pattern has bound `variable` to a field of a record that has no name, messages write
    /// that field as the variable.
    pub fn name_field(&mut self, projection: Expr, variable: Expr) {
        let cx = &mut self.cx;
        if let Some(Former::Project(label)) = cx.exprs.former(projection)
            && let Some(Display::Like(literal)) =
                cx.as_variable(cx.exprs.part(projection, 0)).map(|it| it.display)
            && let Some(Former::Record(row)) = cx.exprs.former(literal)
            && let Some(field) = cx.exprs.position(row, label).map(|it| cx.exprs.part(literal, it))
            && cx.as_variable(field).is_some_and(|it| matches!(it.display, Display::Anonymous))
            && matches!(cx.variable_mut(variable).display, Display::Named(_) | Display::Anonymous)
        {
            cx.variable_mut(field).display = Display::Like(variable);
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
    fn size_of_parts(&mut self, typed: Typed) -> Typed {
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

    /// Learns that a value of an exact record type is a record.
    pub fn learn_fields(&mut self, record: Typed) {
        let Some(Former::RecordType(row)) = self.cx.exprs.former(record.ty) else { return };
        let literal = self.once((record.proof, Taken::Inside), |this| {
            let proof = this.cx.step(Step::Fields { typing: record.proof });
            // A record that has no name of its own reads best as its fields.
            let is_anonymous = this
                .cx
                .as_variable(record.term)
                .is_some_and(|it| matches!(it.display, Display::Anonymous));
            let mut fields = Parts::new();
            for position in 0..this.labels(record.ty).len() {
                let label = this.labels(record.ty)[position];
                let projection = this.cx.exprs.make(Former::Project(label), &[record.term]);
                let display =
                    if is_anonymous { Display::Anonymous } else { Display::Like(projection) };
                fields.push(this.cx.variable(proof, SortId::VALUE, display));
            }
            let literal = this.cx.exprs.make(Former::Record(row), &fields);
            if is_anonymous {
                this.cx.variable_mut(record.term).display = Display::Like(literal);
            }
            Typed { proof, term: literal, ..record }
        });
        self.learn(Former::Equal, [record.term, literal.term], literal.proof, false);
    }

    /// Learns all that a newly bound value's type says, down through its records.
    pub fn open_fully(&mut self, typed: Typed) {
        let mut records_left = OPENED_RECORDS;
        self.note_typing(typed);
        self.open_within(typed, OPENED_FIXPOINTS, &mut records_left);
    }

    fn open_within(&mut self, typed: Typed, fixpoints: u32, records_left: &mut u32) {
        let core = self.core(typed);
        match self.cx.exprs.former(core.ty) {
            _ if self.pool.contradiction().is_some() => {}
            Some(Former::VariantType(_)) if self.labels(core.ty).is_empty() => {
                self.note_empty(core)
            }
            Some(Former::VariantType(_))
                if self.labels(core.ty).len() == 1 && *records_left > 0 =>
            {
                *records_left -= 1;
                let payload = self.sole_payload(core);
                self.note_typing(payload);
                deep(|| self.open_within(payload, fixpoints, records_left));
            }
            Some(Former::Forall) if core.ty == self.cx.exprs.extreme_type(Former::Forall) => {
                let no_labels = self.cx.exprs.row(&[]);
                let empty = self.cx.exprs.make(Former::VariantType(no_labels), &[]);
                let instance =
                    self.retyped(core, Elimination::Witness(empty).step(core.proof), empty);
                self.note_empty(instance);
            }
            // A variant teaches nothing until it is split, but its size has something below it.
            Some(Former::Mu) if self.is_recursive_variant(core.ty) => {
                if !self.cx.exprs.is(self.cx.exprs.part(core.ty, 0), Former::Infinity) {
                    self.size_of_parts(core);
                }
            }
            Some(Former::Mu) if fixpoints > 0 => {
                let (unfolded, _) = self.unfold_least(core);
                self.open_within(unfolded, fixpoints - 1, records_left);
            }
            Some(Former::RecordType(_) | Former::OpenRecordType(_)) if *records_left > 0 => {
                *records_left -= 1;
                let (record, _) = self.name_value_once(core);
                self.learn_fields(record);
                for position in 0..self.labels(record.ty).len() {
                    let field = self.field(record, position);
                    if !matches!(self.cx.exprs.former(record.ty), Some(Former::RecordType(_))) {
                        self.name_value(field);
                    }
                    self.note_typing(field);
                    deep(|| self.open_within(field, fixpoints, records_left));
                }
            }
            _ => {}
        }
    }

    /// Learns `t ≡ C[x]` from `t ⊨ [C of A]`, and gives `x ⊨ A`. A branch would keep `x` to itself,
    /// so it is passed out as the witness of `t ⊨ ∃x, [C of A] | t ≡ C[x]`.
    fn sole_payload(&mut self, variant: Typed) -> Typed {
        let label = self.labels(variant.ty)[0];
        let shape = self.once((variant.proof, Taken::Inside), |this| {
            let (cx, typing) = (&mut this.cx, variant.proof);
            let bound = cx.exprs.bound(0, SortId::VALUE);
            let sides = [variant.term, cx.exprs.make(Former::Variant(label), &[bound])];
            let parts = [variant.ty, cx.exprs.make(Former::Equal, &sides)];
            let body = cx.exprs.make(Former::Restrict, &parts);
            let family = cx.exprs.abstraction(SortId::VALUE, SortId::TYPE, body);
            let ty = cx.exprs.make(Former::Exists, &[family]);
            let goal = cx.exprs.typing(variant.term, Mode::Total, ty).id();
            let scope = this.enter(Step::Branch { typing, position: 0, goal });
            let witness = this.cx.variable(scope.opener, SortId::VALUE, Display::Anonymous).id();
            let inner = this.cx.step(Step::RestrictIntro { typing, condition: scope.opener });
            let inner = this.cx.step(Step::ExistsIntro { typing: inner, ty: ty.id(), witness });
            let branches = vec![this.close(scope, inner)];
            let level = this.cx.level_of(typing);
            this.cx.graph.isolate(branches[0], level);
            let cases = this.cx.step(Step::Cases { typing, branches, goal });
            let proof = this.cx.step(Step::ExistsElim { typing: cases });
            Typed {
                proof,
                term: this.cx.variable(proof, SortId::VALUE, Display::Anonymous),
                ..variant
            }
        });
        let equation = self.cx.step(Step::RestrictCondition { typing: shape.proof });
        let value = self.cx.exprs.make(Former::Variant(label), &[shape.term]);
        self.learn(Former::Equal, [variant.term, value], equation, false);
        self.once((shape.proof, Taken::Field(0)), |this| {
            let proof = this.cx.step(Step::Payload { typing: variant.proof, equation });
            this.realized(proof, shape.term, this.cx.exprs.part(variant.ty, 0))
        })
    }

    fn is_recursive_variant(&self, fixpoint: Expr) -> bool {
        let exprs = &self.cx.exprs;
        exprs.parts(exprs.part(fixpoint, 1)).first().is_some_and(|&body| {
            matches!(exprs.former(body), Some(Former::VariantType(_)))
                && exprs.parts(body).len() > 1
        })
    }

    fn note_empty(&mut self, empty: Typed) {
        let goal = self.cx.exprs.make(Former::False, &[]).id();
        let proof = self.cx.step(Step::Cases { typing: empty.proof, branches: Vec::new(), goal });
        self.pool.note_emptiness(proof);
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
