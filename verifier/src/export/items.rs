//! Items: a value, a lemma that types its term, and a theorem with the item's own name.

use std::collections::HashMap;

use pml_certificate::{Claim, ConstantId, Former, LabelsId, Purity, SortId};

use super::host::{Host, Role, is_usable};
use super::rules::Translation;
use super::terms::{Form, Free, Term, Terms, Variable};
use super::writer::Writer;
use crate::kernel::{Checked, Expr, Expressions, Refusal};
use crate::statements::Reader;
use crate::{Verified, VerifiedItem};

/// What the host has for a `val`.
#[derive(Clone, Copy)]
pub struct Constant {
    /// Its typing, which for a pure item takes the mode.
    pub theorem: Term,
    /// A proof that the value equals its term, if it is transparent.
    pub unfolding: Option<Term>,
}

pub struct Exporter<'v> {
    pub reader: Reader<'v>,
    pub writer: Writer<'v>,
    /// The mode parameter.
    pub mode: (Variable, Term),
    pub constants: HashMap<ConstantId, Constant>,
    /// The translations of expressions: those with no variable of a proof, and the others.
    pub closed: HashMap<Expr, Term>,
    pub open: HashMap<Expr, Term>,
    /// Wide rows, which each evaluation of a `case` meets again, by their constructor and their parts.
    pub rows: HashMap<(&'static str, LabelsId, Vec<Term>), Term>,
    /// The last item with each name in each module, which is the one to keep that name.
    owners: HashMap<(usize, &'v str), ConstantId>,
}

impl<'v> Exporter<'v> {
    pub fn new(verified: &'v Verified<'v>, host: Host, modules: &'v [String]) -> Checked<Self> {
        let mut terms = Terms::new(verified.limits);
        let mode = terms.theory("Mode", &[]).and_then(|ty| terms.variable('M', ty))?;
        let writer = Writer::new(terms, host, modules, verified.limits.file_size);
        let owners = verified
            .items
            .iter()
            .map(|it| ((it.position, it.item.name.as_str()), it.number))
            .collect();
        let (constants, closed, open, rows) = Default::default();
        Ok(Self {
            reader: Reader::new(verified)?,
            writer,
            mode,
            constants,
            closed,
            open,
            rows,
            owners,
        })
    }

    pub fn exprs(&self) -> &Expressions<'v> {
        &self.reader.kernel.exprs
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.writer.terms
    }

    fn name(&self, item: &VerifiedItem<'_>) -> String {
        let (name, number) = (item.item.name.as_str(), item.number.0);
        match item.item.claim {
            Claim::Inclusion { .. } => format!("Check{number}"),
            _ if !is_usable(&format!("{name}_")) => format!("Item{number}"),
            _ if is_usable(name)
                && self.owners.get(&(item.position, name)) == Some(&item.number) =>
            {
                name.into()
            }
            _ => format!("Item{number}_{name}"),
        }
    }

    pub fn item(&mut self, item: &VerifiedItem<'_>) -> Checked<()> {
        let derivation =
            self.reader.kernel.check(item.number).map_err(|stopped| stopped.refusal)?;
        let conclusion =
            derivation.facts.last().copied().flatten().ok_or(Refusal::WrongConclusion)?;
        let (name, statement) = (self.name(item), self.reader.statement(item)?.text);
        self.open.clear();
        let proof = Translation::new(self, item.position, &item.item.proof, &derivation).proof()?;
        let Claim::Value { purity, .. } = item.item.claim else {
            return self
                .theorem(&name, Some(&statement), true, conclusion, Some(proof))
                .map(|_| ());
        };
        let typing =
            self.theorem(&format!("Typing_{name}"), None, true, conclusion, Some(proof))?;
        let constant =
            self.constant(item.number, &name, &statement, (conclusion, typing), purity)?;
        self.constants.insert(item.number, constant);
        Ok(())
    }

    /// Declares a claim, for every mode if `is_general`. With no proof, it is assumed.
    fn theorem(
        &mut self,
        name: &str,
        comment: Option<&str>,
        is_general: bool,
        fact: Expr,
        proof: Option<Term>,
    ) -> Checked<Term> {
        let claim = self.expr(fact)?;
        let ty = self.terms().make(Form::ProofOf, &[claim])?;

        self.writer.prepare(&[ty].into_iter().chain(proof).collect::<Vec<Term>>())?;
        comment.iter().try_for_each(|text| self.writer.comment(text))?;
        let parameters: Vec<Free> =
            is_general.then_some(Free::Named(self.mode.0)).into_iter().collect();
        let role = if proof.is_some() { Role::Theorem } else { Role::Opaque };
        self.writer.declare(role, name, &parameters, Some(ty), proof)
    }

    fn define(&mut self, name: &str, body: Term) -> Checked<Term> {
        self.writer.prepare(&[body])?;
        self.writer.declare(Role::Definition, name, &[], None, Some(body))
    }

    /// `typing` proves, for any mode parameter, the fact `t :m A` that the item claims.
    fn constant(
        &mut self,
        number: ConstantId,
        name: &str,
        statement: &str,
        (fact, typing): (Expr, Term),
        purity: Purity,
    ) -> Checked<Constant> {
        let exprs = &mut self.reader.kernel.exprs;
        let [term, mode, ty] = exprs.parts_of(fact, Former::Typing)?;
        let (constant, total) =
            (exprs.make(Former::Constant(number), &[])?, exprs.make(Former::Total, &[])?);
        let (declared, total_ty) =
            (exprs.make(Former::Typing, &[constant, total, ty])?, exprs.at_mode(ty, total)?);
        let is_value = exprs.sort(term)? == SortId::VALUE;
        let (as_term, mode, ty) = (self.term(term)?, self.expr(mode)?, self.expr(ty)?);
        let value_name = format!("Value_{name}");
        let (value, unfolding) = if is_value {
            let body = self.expr(term)?;
            (self.define(&value_name, body)?, Some(self.terms().theory("Refl", &[as_term])?))
        } else if purity == Purity::Pure {
            let (total, total_ty) = (self.expr(total)?, self.expr(total_ty)?);
            let arguments = [as_term, total_ty, self.terms().apply(typing, &[total])?];
            let body = self.terms().theory("ValueOf", &arguments)?;
            (self.define(&value_name, body)?, Some(self.terms().theory("Unfold", &arguments)?))
        } else {
            let ty = self.terms().theory("Value", &[])?;
            (self.writer.declare(Role::Opaque, &value_name, &[], Some(ty), None)?, None)
        };
        self.closed.insert(constant, value);
        let proof = unfolding.map(|unfolding| {
            let terms = self.terms();
            let (named, typing) = (terms.theory("Val", &[value])?, terms.apply(typing, &[mode])?);
            let converted =
                terms.theory("Convert", &[named, as_term, mode, ty, unfolding, typing])?;
            terms.theory("ValueRule", &[value, mode, ty, if is_value { typing } else { converted }])
        });
        let theorem = self.theorem(
            name,
            Some(statement),
            purity == Purity::Pure,
            declared,
            proof.transpose()?,
        )?;
        Ok(Constant { theorem, unfolding })
    }
}
