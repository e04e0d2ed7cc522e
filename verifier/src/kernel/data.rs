//! Rules for variants and records. Each holds by the definition of these types as sets of values.

use pml_certificate::{ExprId, Former, LabelsId, NameId, SortId, StepId};

use super::expressions::Expr;
use super::facts::Fact;
use super::refusal::{Checked, Refusal, ensure, entry};
use super::replay::{Replay, same};

impl Replay<'_, '_> {
    /// `v ⊨ Aᵢ`  gives  `Cᵢ[v] ⊨ [C₁ of A₁; …]`.
    pub fn variant(&mut self, payload: StepId, ty: ExprId, position: u32) -> Checked<Fact> {
        let (payload, ty) = (self.total(payload)?, self.expr(ty)?);
        let (label, expected) = self.column(ty, self.constructors(ty)?, position as usize)?;
        same(payload.ty, expected)?;
        let value = self.make(Former::Variant(label), &[payload.term])?;
        self.realizes(value, ty)
    }

    /// `t ⊨ [C₁ of A₁; …]`  and  `t ≡ Cᵢ[v]`  give  `v ⊨ Aᵢ`: constructors are distinct and
    /// injective.
    pub fn payload(&mut self, typing: StepId, equation: StepId) -> Checked<Fact> {
        let typing = self.total(typing)?;
        let [left, right] = self.equation(equation)?;
        same(left, typing.term)?;
        let exprs = &self.kernel.exprs;
        let (Former::Variant(label), &[payload]) = exprs.view(right)? else {
            return Err(Refusal::WrongForm);
        };
        let position = exprs.position(self.constructors(typing.ty)?, label);
        self.realizes(payload, exprs.part(typing.ty, position.ok_or(Refusal::Mismatch)?)?)
    }

    /// `[x; t ≡ Cᵢ[x] ⊢ F]`  gives  the branch of `t` for `Cᵢ`, which means just that. The typing
    /// premise only supplies `t` and the label.
    pub fn branch(&mut self, typing: StepId, position: u32, goal: ExprId) -> Checked<Fact> {
        let (typing, goal) = (self.typing(typing)?, self.expr(goal)?);
        let (label, _) =
            self.column(typing.ty, self.constructors(typing.ty)?, position as usize)?;
        let conclusion = self.state(Former::Branch(label), &[typing.term, goal])?;
        let payload = self.fresh(SortId::VALUE)?;
        let value = self.make(Former::Variant(label), &[payload])?;
        self.scopes.enter(self.as_fact(goal)?, Some(conclusion));
        self.equal(typing.term, value)
    }

    /// `t ⊨ [C₁ of A₁; …]`  and  a branch to `F` for each `Cᵢ`  give  `F`.
    pub fn cases(&mut self, typing: StepId, branches: &[StepId], goal: ExprId) -> Checked<Fact> {
        let (typing, goal) = (self.total(typing)?, self.sorted(goal, SortId::FACT)?);
        let labels = self.kernel.exprs.labels(self.constructors(typing.ty)?)?;
        ensure(labels.len() == branches.len(), Refusal::Mismatch)?;
        for (&label, &branch) in labels.iter().zip(branches) {
            let proved = self.premise(branch, Former::Branch(label))?;
            ensure(proved == [typing.term, goal], Refusal::Mismatch)?;
        }
        self.as_fact(goal)
    }

    /// Each `vᵢ ⊨ Aᵢ`  gives  `{lᵢ = vᵢ} ⊨ {lᵢ : Aᵢ}`.
    pub fn record(&mut self, fields: &[StepId], ty: ExprId) -> Checked<Fact> {
        let ty = self.expr(ty)?;
        let Former::RecordType(labels) = self.kernel.exprs.former(ty)? else {
            return Err(Refusal::WrongForm);
        };
        let values = self.terms_of_fields(fields, ty)?;
        let record = self.make(Former::Record(labels), &values)?;
        self.realizes(record, ty)
    }

    /// `t ⊨ {lᵢ : Aᵢ}`  obtains  `xᵢ`  with  `t ≡ {lᵢ = xᵢ}`. An open type would not do: its
    /// values may have more fields.
    pub fn fields(&mut self, typing: StepId) -> Checked<Fact> {
        let typing = self.total(typing)?;
        let (Former::RecordType(labels), types) = self.kernel.exprs.view(typing.ty)? else {
            return Err(Refusal::WrongForm);
        };
        let values = (0..types.len()).map(|_| self.fresh(SortId::VALUE));
        let values = values.collect::<Checked<Vec<Expr>>>()?;
        let record = self.make(Former::Record(labels), &values)?;
        self.equal(typing.term, record)
    }

    /// `{lᵢ = vᵢ} ⊨ {⋯}`
    pub fn any_record(&mut self, value: ExprId) -> Checked<Fact> {
        let value = self.expr(value)?;
        ensure(matches!(self.kernel.exprs.former(value)?, Former::Record(_)), Refusal::WrongForm)?;
        let no_labels = self.no_labels();
        let ty = self.make(Former::OpenRecordType(no_labels), &[])?;
        self.realizes(value, ty)
    }

    /// `v` in a record type  and  each `v.lᵢ ⊨ Aᵢ`  give  `v ⊨ {lᵢ : Aᵢ; ⋯}`: a projection on a
    /// missing field equals no value.
    pub fn open_record(&mut self, record: StepId, fields: &[StepId], ty: ExprId) -> Checked<Fact> {
        let (record, ty) = (self.total(record)?, self.expr(ty)?);
        self.kernel.exprs.expect_sort(record.term, SortId::VALUE)?;
        self.field_labels(record.ty)?;
        let Former::OpenRecordType(labels) = self.kernel.exprs.former(ty)? else {
            return Err(Refusal::WrongForm);
        };
        for (position, term) in self.terms_of_fields(fields, ty)?.into_iter().enumerate() {
            let (label, _) = self.column(ty, labels, position)?;
            same(term, self.make(Former::Project(label), &[record.term])?)?;
        }
        self.realizes(record.term, ty)
    }

    /// `v` in a record type with `lᵢ : Aᵢ`  gives  `v.lᵢ ⊨ Aᵢ`.
    pub fn project(&mut self, typing: StepId, position: u32) -> Checked<Fact> {
        let typing = self.total(typing)?;
        let (label, ty) =
            self.column(typing.ty, self.field_labels(typing.ty)?, position as usize)?;
        let projection = self.make(Former::Project(label), &[typing.term])?;
        self.realizes(projection, ty)
    }

    /// The terms of premises that have the types of a record's fields, one for each.
    fn terms_of_fields(&self, fields: &[StepId], ty: Expr) -> Checked<Vec<Expr>> {
        let (_, types) = self.kernel.exprs.view(ty)?;
        ensure(types.len() == fields.len(), Refusal::Mismatch)?;
        let term = |(&field, &ty): (&StepId, &Expr)| {
            let field = self.total(field)?;
            same(field.ty, ty).map(|()| field.term)
        };
        fields.iter().zip(types).map(term).collect()
    }

    fn constructors(&self, ty: Expr) -> Checked<LabelsId> {
        match self.kernel.exprs.former(ty)? {
            Former::VariantType(labels) => Ok(labels),
            _ => Err(Refusal::WrongForm),
        }
    }

    fn field_labels(&self, ty: Expr) -> Checked<LabelsId> {
        match self.kernel.exprs.former(ty)? {
            Former::RecordType(labels) | Former::OpenRecordType(labels) => Ok(labels),
            _ => Err(Refusal::WrongForm),
        }
    }

    /// The label and the type at one position of a row.
    fn column(&self, ty: Expr, labels: LabelsId, position: usize) -> Checked<(NameId, Expr)> {
        let exprs = &self.kernel.exprs;
        Ok((*entry(exprs.labels(labels)?, position)?, exprs.part(ty, position)?))
    }
}
