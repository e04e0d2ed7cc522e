//! The rules for equivalence.

use pml_certificate::{Former, SortId, Step, StepId};

use super::rules::{Translation, Use};
use super::terms::Term;
use crate::kernel::{Checked, Expr, Refusal};

impl Translation<'_, '_> {
    fn sides(&self, id: StepId) -> Checked<[Expr; 2]> {
        self.out.exprs().parts_of(self.fact(id)?, Former::Equal)
    }

    /// The two sides of an equation, as terms.
    fn terms_of(&mut self, id: StepId) -> Checked<Vec<Term>> {
        self.out.arguments(self.fact(id)?)
    }

    /// None for a step that is about something else.
    pub fn equational(&mut self, id: StepId, step: &Step) -> Checked<Option<Use>> {
        let (rule, groups): (&'static str, Vec<Vec<Term>>) = match *step {
            Step::Refl { .. } => ("Refl", vec![self.terms_of(id)?.split_off(1)]),
            Step::Sym { equation } => {
                ("Sym", vec![self.terms_of(equation)?, vec![self.of(equation)?]])
            }
            Step::Trans { first, second } => {
                let end = self.terms_of(second)?.split_off(1);
                ("Trans", vec![self.terms_of(first)?, end, vec![self.of(first)?, self.of(second)?]])
            }
            Step::Contradiction { equation, disequation } => (
                "Contradiction",
                vec![self.terms_of(equation)?, vec![self.of(equation)?, self.of(disequation)?]],
            ),
            Step::Rewrite { context, equation, premise } => {
                let context = self.read(context)?;
                let (sort, context) = (self.out.domain(context)?, self.out.expr(context)?);
                return self.rewrite(context, sort, equation, premise).map(Some);
            }
            Step::Congruence { chain, position, equation } => {
                return self.congruence(chain, position as usize, equation).map(Some);
            }
            Step::Reduce { chain, head } => return self.reduce(id, chain, head).map(Some),
            Step::Inject { equation, position } => {
                let [left, right] = self.sides(equation)?;
                let (first, mut second) = (self.out.operands(left)?, self.out.operands(right)?);
                match self.field_label(left, position)? {
                    Some(label) => (
                        "InjectRecord",
                        vec![first, second, vec![label, self.computed()?, self.of(equation)?]],
                    ),
                    None => (
                        "InjectVariant",
                        vec![first, second.split_off(1), vec![self.of(equation)?]],
                    ),
                }
            }
            Step::Clash { equation } => {
                let [left, right] = self.sides(equation)?;
                let (first, second) = (self.shape(left)?, self.shape(right)?);
                let paired =
                    first.into_iter().zip(second).flat_map(|(first, second)| [first, second]);
                ("Clash", vec![paired.collect(), vec![self.computed()?, self.of(equation)?]])
            }
            Step::Occurs { equation, ref path } => {
                let [inner, outer] = self.sides(equation)?;
                let values = vec![self.out.expr(inner)?, self.out.expr(outer)?];
                ("Occurs", vec![values, vec![self.inside(outer, path)?, self.of(equation)?]])
            }
            _ => return Ok(None),
        };
        Ok(Some((rule, groups.concat())))
    }

    fn rewrite(
        &mut self,
        context: Term,
        sort: SortId,
        equation: StepId,
        premise: StepId,
    ) -> Checked<Use> {
        let [old, new] = self.sides(equation)?;
        let (old, new) = (self.out.at_sort(old, sort)?, self.out.at_sort(new, sort)?);
        let rule = if sort == SortId::VALUE { "RewriteValue" } else { "RewriteTerm" };
        Ok((rule, vec![context, old, new, self.of(equation)?, self.of(premise)?]))
    }

    /// A rewrite with the context `x ↦ s ≡ K(…x…)`.
    fn congruence(&mut self, chain: StepId, position: usize, equation: StepId) -> Checked<Use> {
        let [start, whole] = self.sides(chain)?;
        let &(_, sort) = self.out.part_sorts(whole)?.get(position).ok_or(Refusal::BadIndex)?;
        let (binder, hole) =
            self.out.sort_type(sort).and_then(|ty| self.terms().variable('X', ty))?;
        let mut parts = self.out.arguments(whole)?;
        *parts.get_mut(position).ok_or(Refusal::BadIndex)? = hole;
        let mut end = self.out.build(self.out.exprs().former(whole)?, whole, &parts)?;
        if self.out.exprs().sort(whole)? == SortId::VALUE {
            end = self.terms().theory("Val", &[end])?;
        }
        let operands = [self.terms().theory("Yes", &[])?, self.out.term(start)?, end];
        let claim = self.terms().theory("Related", &operands)?;
        let context = self.terms().lambda(&[binder], claim)?;
        self.rewrite(context, sort, equation, chain)
    }

    fn reduce(&mut self, id: StepId, chain: StepId, head: Option<StepId>) -> Checked<Use> {
        let [_, redex] = self.sides(chain)?;
        let written = self.out.exprs().part(redex, 0)?;
        let (known, head) = match head {
            Some(head) => (self.out.exprs().part(self.fact(head)?, 1)?, self.of(head)?),
            None => {
                (written, self.out.term(written).and_then(|it| self.terms().theory("Refl", &[it]))?)
            }
        };
        let (mut own, of_head) = (self.out.operands(redex)?, self.out.operands(known)?);
        let (rule, groups) = match self.out.exprs().former(known)? {
            Former::Variant(label) => {
                let exprs = self.out.exprs();
                let rule = match exprs.former(redex)? {
                    Former::CaseElse(row) if exprs.position(row, label).is_some() => "ChooseArm",
                    Former::CaseElse(_) => "ChooseElse",
                    _ => "Choose",
                };
                (rule, vec![own, of_head, vec![self.computed()?]])
            }
            Former::Record(_) => {
                let label = own.split_off(1);
                ("Pick", vec![own, of_head, label, vec![self.computed()?]])
            }
            former => {
                let (rule, sort) = if former == Former::Function {
                    ("Beta", SortId::TERM)
                } else {
                    ("Unroll", SortId::VALUE)
                };
                let argument = self.out.expr(self.out.exprs().part(redex, 1)?)?;
                (rule, vec![vec![self.out.at_sort(written, sort)?], of_head, vec![argument]])
            }
        };
        let arguments = [groups.concat(), vec![head]].concat();
        if matches!(self.steps.get(chain.index()), Some(Step::Refl { .. })) {
            return Ok((rule, arguments));
        }
        let (start, end) = (self.terms_of(chain)?, self.terms_of(id)?.split_off(1));
        let operands =
            [vec![self.terms().theory("Yes", &[])?, self.out.term(redex)?], end.clone()].concat();
        let claim = self.terms().theory("Related", &operands)?;
        let reduction = self.terms().rule(rule, &arguments, claim)?;
        Ok(("Trans", [start, end, vec![self.of(chain)?, reduction]].concat()))
    }

    /// The label at a position of a record. None for a variant.
    fn field_label(&mut self, value: Expr, position: u32) -> Checked<Option<Term>> {
        let Former::Record(labels) = self.out.exprs().former(value)? else { return Ok(None) };
        let label =
            *self.out.exprs().labels(labels)?.get(position as usize).ok_or(Refusal::BadIndex)?;
        self.out.label(label).map(Some)
    }

    /// The two functions of an equation, then the proofs that they are functions.
    pub fn functions(&mut self, equation: StepId) -> Checked<Vec<Term>> {
        let [left, right] = self.sides(equation)?;
        let ([left, _, left_shape], [right, _, right_shape]) =
            (self.shape(left)?, self.shape(right)?);
        Ok(vec![left, right, left_shape, right_shape])
    }

    /// A value, its shape, and the proof that it has it.
    fn shape(&mut self, value: Expr) -> Checked<[Term; 3]> {
        let (operands, former) = (self.out.operands(value)?, self.out.exprs().former(value)?);
        let (first, terms) = (operands.get(..1).unwrap_or_default(), self.terms());
        let (rule, shape) = match former {
            Former::Function => ("FunShape", terms.theory("Callable", &[])?),
            Former::Recursive => ("RecShape", terms.theory("Callable", &[])?),
            Former::Variant(_) => ("VariantShape", terms.theory("Tagged", first)?),
            _ => (
                "RecordShape",
                terms.theory("FieldKeys", first).and_then(|keys| terms.theory("Keyed", &[keys]))?,
            ),
        };
        let proof = terms.theory(rule, &operands)?;
        Ok([self.out.expr(value)?, shape, proof])
    }

    /// A proof that the end of a path is inside the value that it starts from.
    fn inside(&mut self, outermost: Expr, path: &[u32]) -> Checked<Term> {
        let (whole, mut value, mut proof) = (self.out.expr(outermost)?, outermost, None);
        for &position in path {
            let (part, mut operands) =
                (self.out.exprs().part(value, position as usize)?, self.out.operands(value)?);
            let label = self.field_label(value, position)?;
            operands.extend(label.into_iter().chain(label.and(Some(self.computed()?))));
            let step = self
                .terms()
                .theory(if label.is_some() { "InRecord" } else { "InVariant" }, &operands)?;
            let (inner, middle) = (self.out.expr(part)?, self.out.expr(value)?);
            let claim = self.terms().theory("Inside", &[inner, whole])?;
            proof = Some(match proof {
                Some(rest) => {
                    self.terms().rule("InsideTrans", &[inner, middle, whole, step, rest], claim)?
                }
                None => step,
            });
            value = part;
        }
        proof.ok_or(Refusal::NoClash)
    }
}
