//! Subtyping between arrows, records and variants.

use pml_certificate::{Former, Step, StepId};

use super::subtyper::{Subtyper, Typed};
use crate::core::{Expr, Flags, Mode};
use crate::equivalence::Effort;
use crate::proof::{Cause, Display, Mismatch, Search};

impl Subtyper<'_> {
    /// The function's quantifiers are instantiated inside the scope, where the argument can be the
    /// witness.
    pub(super) fn fit_function(&mut self, function: Typed, goal: Expr) -> Search<Typed> {
        let (scope, argument) = self.enter_function(function.term, goal, Display::Anonymous);
        let result = self.fit_call(function, &mut vec![argument], goal)?;
        Ok(self.close_function(scope, function.term, goal, result))
    }

    /// Gives the function, applied to the arguments, the codomain of `arrow`.
    fn fit_call(
        &mut self,
        function: Typed,
        arguments: &mut Vec<Typed>,
        arrow: Expr,
    ) -> Search<Typed> {
        let codomain = self.cx.exprs.part(arrow, 2);
        self.open_fully(arguments[arguments.len() - 1]);
        let direct = self.attempt(|this| {
            let call = arguments
                .iter()
                .try_fold(function, |call, &it| this.apply_value(call, it, arrow))?;
            this.subsume(call, codomain)
        });
        let Err(failure) = direct else { return direct };
        // In `∀x y, x∈A ⇒ y∈B ⇒ C`, the witness for `y` is a later argument. If the partial
        // application is a value, that argument can be had before `y` is chosen.
        let apply = |call: Expr, it: &Typed| self.cx.exprs.make(Former::Apply, &[call, it.term]);
        let call = arguments.iter().fold(function.term, apply);
        let is_worth_it = self.may_retry() && self.cx.exprs.has(function.ty, Flags::MEMBERSHIP);
        let value =
            is_worth_it.then(|| self.pool.value(&mut self.cx, call, Effort::Cheap)).flatten();
        let Some((value, Some(equation))) = value else { return Err(failure) };
        let further = self.attempt(|this| {
            this.fit_further(function, arguments, (call, equation, value), codomain)
        });
        let further = further.inspect_err(|_| self.note_failed_retry()).map_err(|_| failure)?;
        Ok(self.convert(call, Some(equation), further))
    }

    /// `value ⊨ goal`, where `call ≡ value` and `call` is the function applied to the arguments.
    fn fit_further(
        &mut self,
        function: Typed,
        arguments: &mut Vec<Typed>,
        partial: (Expr, StepId, Expr),
        goal: Expr,
    ) -> Search<Typed> {
        let ((call, equation, value), (goal, former)) = (partial, self.shape(goal));
        if former == Some(Former::Forall)
            && let Some((introduction, inner)) = self.begin_introduction(value, goal)
        {
            let inner = self.fit_further(function, arguments, partial, inner)?;
            return self.finish_introduction(introduction, inner);
        }
        if former != Some(Former::Arrow) {
            return self.cx.fail(Cause::Mismatch(Mismatch::Shape, [function.ty, goal]));
        }
        let (scope, argument) = self.enter_function(value, goal, Display::Anonymous);
        arguments.push(argument);
        let result = self.fit_call(function, arguments, goal);
        arguments.pop();
        let result = result?;
        let term = self.cx.exprs.make(Former::Apply, &[call, argument.term]);
        let chain = self.cx.refl(term);
        let equation = self.cx.step(Step::Congruence { chain, position: 0, equation });
        let result = self.carry(result, Some(equation), term);
        Ok(self.close_function(scope, value, goal, result))
    }

    /// Applies a term to a value, at the mode of `arrow`.
    fn apply_value(&mut self, mut function: Typed, argument: Typed, arrow: Expr) -> Search<Typed> {
        let mode = self.cx.exprs.mode_of(arrow);
        if function.mode == Mode::Total {
            function = self.expose(function)?;
        }
        while let Some(instance) = self.instantiate(function) {
            self.cx.tick()?;
            function = instance;
        }
        let (mut ty, former) = self.shape(function.ty);
        if former != Some(Former::Arrow) {
            ty = self.cx.unknown_arrow(mode);
            function = self.subsume(function, ty)?;
        }
        if !self.cx.exprs.mode_of(ty).max(function.mode).fits(mode) {
            return self.cx.fail(Cause::Mismatch(Mismatch::Effect, [ty, arrow]));
        }
        let argument = self.fit(argument, self.cx.exprs.part(ty, 1))?;
        Ok(self.apply(Typed { ty, ..function }, argument))
    }

    pub(super) fn fit_variant(&mut self, variant: Typed, goal: Expr) -> Search<Typed> {
        let fact = self.cx.exprs.typing(variant.term, Mode::Total, goal);
        let mut branches: Vec<StepId> = Vec::new();
        for position in 0..self.labels(variant.ty).len() {
            let label = self.labels(variant.ty)[position];
            let (scope, payload) = self.enter_branch(variant, position, fact, Display::Anonymous);
            let result = match self.cx.exprs.former(goal) {
                Some(Former::VariantType(row)) => match self.cx.exprs.position(row, label) {
                    Some(target) => {
                        let payload = self.fit(payload, self.cx.exprs.part(goal, target))?;
                        let step = Step::Variant {
                            payload: payload.proof,
                            ty: goal.id(),
                            position: target as u32,
                        };
                        let literal = self.retyped(variant, step, goal);
                        self.convert(variant.term, Some(scope.opener), literal)
                    }
                    None => {
                        self.open_fully(payload);
                        self.mismatch(Mismatch::Constructor(label), variant, goal)?
                    }
                },
                _ => self.mismatch(Mismatch::Shape, variant, goal)?,
            };
            branches.push(self.close(scope, result.proof));
        }
        Ok(self.retyped(
            variant,
            Step::Cases { typing: variant.proof, branches, goal: fact.id() },
            goal,
        ))
    }

    pub(super) fn fit_record(&mut self, record: Typed, goal: Expr) -> Search<Typed> {
        use Former::{OpenRecordType, Record, RecordType};
        let exprs = &self.cx.exprs;
        let (
            Some(RecordType(own) | OpenRecordType(own)),
            Some(former @ (RecordType(row) | OpenRecordType(row))),
        ) = (exprs.former(record.ty), exprs.former(goal))
        else {
            return self.mismatch(Mismatch::Shape, record, goal);
        };
        let mut sources: Vec<usize> = Vec::new();
        for &label in exprs.labels(row) {
            match exprs.position(own, label) {
                Some(position) => sources.push(position),
                None => return self.mismatch(Mismatch::MissingField(label), record, goal),
            }
        }
        self.open_fully(record);
        let literal = self
            .pool
            .head(&mut self.cx, record.term)
            .filter(|&it| self.cx.exprs.is(it, Record(row)));
        if former == RecordType(row) && literal.is_none() {
            let exprs = &self.cx.exprs;
            let extra =
                exprs.labels(own).iter().find(|&&label| exprs.position(row, label).is_none());
            return self.mismatch(
                extra.map_or(Mismatch::OpenRecord, |&it| Mismatch::ExtraField(it)),
                record,
                goal,
            );
        }
        let fields = self.fit_fields(record, &sources, goal)?;
        let Some(literal) = literal.filter(|_| former == RecordType(row)) else {
            let fields = fields.iter().map(|field| field.proof).collect();
            return Ok(self.retyped(
                record,
                Step::OpenRecord { record: record.proof, fields, ty: goal.id() },
                goal,
            ));
        };
        let equation = self.pool.prove(&mut self.cx, [record.term, literal], Effort::Cheap);
        if let (None, Some(absurd)) = (equation, self.absurd(record.term, goal)) {
            return Ok(absurd);
        }
        let mut proofs: Vec<StepId> = Vec::new();
        for (position, field) in fields.into_iter().enumerate() {
            let chain = self.cx.refl(field.term);
            let reduction = self.cx.step(Step::Reduce { chain, head: equation });
            proofs.push(
                self.carry(field, Some(reduction), self.cx.exprs.part(literal, position)).proof,
            );
        }
        let literal = self.retyped(record, Step::Record { fields: proofs, ty: goal.id() }, goal);
        Ok(self.convert(record.term, equation, literal))
    }

    /// Memberships go first, and a field that fails is tried again once the others have solved
    /// their unknowns.
    fn fit_fields(&mut self, record: Typed, sources: &[usize], goal: Expr) -> Search<Vec<Typed>> {
        let mut fields: Vec<Typed> =
            sources.iter().map(|&source| self.field(record, source)).collect();
        let types = self.cx.exprs.copied_parts(goal);
        let mut order: Vec<usize> = (0..fields.len()).collect();
        order.sort_by_key(|&position| !self.cx.exprs.is(types[position], Former::Member));
        let mut postponed: Vec<usize> = Vec::new();
        for position in order {
            let (field, ty) = (fields[position], types[position]);
            match self.attempt(|this| this.fit(field, ty)) {
                Ok(typed) => fields[position] = typed,
                Err(_)
                    if self.may_retry() && (self.cx.is_open(ty) || self.cx.is_open(field.ty)) =>
                {
                    postponed.push(position);
                }
                Err(failure) => return Err(failure),
            }
        }
        for position in postponed {
            fields[position] = self
                .fit(fields[position], types[position])
                .inspect_err(|_| self.note_failed_retry())?;
        }
        Ok(fields)
    }
}
