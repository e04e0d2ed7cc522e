//! Writes a pure function between first-order types as a Coq function, with the theorem that a run
//! returns its result. `coq/Use/Functions.v` has the tactics.

use std::collections::HashMap;

use pml_certificate::{ConstantId, Former, Purity, SortId};

use super::data::Ty;
use super::{Plain, applied, data_binders, each, list};
use crate::kernel::{Expr, Expressions};

/// The quantifiers on types and sizes that a type starts with.
#[derive(Clone, Default)]
pub(super) struct Prefix {
    /// For each, the outermost first, its position among those on types if it is one.
    binders: Vec<Option<usize>>,
    pub types: usize,
}

impl Prefix {
    /// Also gives what is under them.
    pub fn of(mut ty: Expr, exprs: &Expressions<'_>) -> (Self, Expr) {
        let mut prefix = Self::default();
        while let Some((sort @ (SortId::TYPE | SortId::ORDINAL), _, body)) = quantifier(ty, exprs) {
            prefix.binders.push((sort == SortId::TYPE).then_some(prefix.types));
            prefix.types += usize::from(sort == SortId::TYPE);
            ty = body;
        }
        (prefix, ty)
    }

    /// Numbers the variables of a type that was read under the prefix and so many other binders.
    pub fn close(&self, ty: &Ty, others: usize) -> Option<Ty> {
        ty.substitute(&|index| {
            self.binders.iter().rev().nth(index.checked_sub(others)?)?.map(Ty::Variable)
        })
    }

    /// The list of `argument`s that gives each quantifier its Coq variable.
    pub fn arguments(&self, names: &[String]) -> Option<String> {
        let argument = |binder: &Option<usize>| match binder {
            Some(position) => Some(format!("Functions.Of_type {}", names.get(*position)?)),
            None => Some("Functions.Any_size".to_owned()),
        };
        Some(format!("({} : list Functions.argument)", list(each(&self.binders, argument)?)))
    }
}

/// The sort, the binder and the body of a `∀`.
pub(super) fn quantifier(ty: Expr, exprs: &Expressions<'_>) -> Option<(SortId, Expr, Expr)> {
    let (Former::Forall, &[binder]) = exprs.view(ty).ok()? else { return None };
    let (Former::Abstraction(sort), &[body]) = exprs.view(binder).ok()? else { return None };
    Some((exprs.split_sort(sort).ok()?.0, binder, body))
}

/// The two sides of a `⇒` of a pure item.
pub(super) fn total_arrow(ty: Expr, exprs: &Expressions<'_>) -> Option<(Expr, Expr)> {
    let (Former::Arrow, &[mode, domain, codomain]) = exprs.view(ty).ok()? else { return None };
    matches!(exprs.former(mode), Ok(Former::Total | Former::ModeParameter))
        .then_some((domain, codomain))
}

#[derive(Clone)]
pub(super) struct Signature {
    pub prefix: Prefix,
    pub domains: Vec<Ty>,
    pub result: Ty,
}

/// What a function is called in Coq, and the lemma that says what its calls equal.
#[derive(Clone)]
pub(super) struct Function {
    pub name: String,
    pub computes: String,
}

impl Plain<'_, '_> {
    /// Finds the items that are whole and transparent, and mention only others that are.
    pub fn find_determined(&mut self) {
        let mut verdicts: HashMap<Expr, bool> = HashMap::new();
        for item in self.verified.items.iter().filter(|item| item.gaps.is_empty()) {
            let Ok(Some(term)) = self.kernel.definition(item.number) else { continue };
            let mut pending = vec![(term, false)];
            while let Some((expr, has_parts)) = pending.pop() {
                let verdict = match self.kernel.exprs.view(expr) {
                    _ if verdicts.contains_key(&expr) => continue,
                    Ok((Former::Constant(number), _)) => self.determined.contains(&number),
                    Ok((_, parts)) if has_parts => {
                        parts.iter().all(|it| verdicts.get(it) == Some(&true))
                    }
                    Ok((_, parts)) => {
                        pending.push((expr, true));
                        pending.extend(parts.iter().map(|&part| (part, false)));
                        continue;
                    }
                    Err(_) => false,
                };
                verdicts.insert(expr, verdict);
            }
            self.determined.extend((verdicts.get(&term) == Some(&true)).then_some(item.number));
        }
    }

    pub fn signature(&mut self, number: ConstantId) -> Option<Signature> {
        let declared = self.kernel.declaration(number).ok()?;
        (declared.purity == Purity::Pure && self.determined.contains(&number)).then_some(())?;
        let exprs = &self.kernel.exprs;
        let (prefix, mut ty) = Prefix::of(declared.ty, exprs);
        let mut read = |ty: Expr| prefix.close(&self.types.read(ty, exprs)?, 0);
        let mut domains: Vec<Ty> = Vec::new();
        while let Some((domain, codomain)) = total_arrow(ty, exprs) {
            domains.push(read(domain)?);
            ty = codomain;
        }
        let result = read(ty)?;
        Some(Signature { prefix, domains, result })
    }

    /// Writes a function, unless it is there.
    pub fn require_function(&mut self, number: ConstantId) -> Option<()> {
        if self.functions.contains_key(&number) {
            return Some(());
        }
        let Signature { prefix, domains, result } = self.signature(number)?;
        domains.iter().chain([&result]).try_for_each(|ty| self.require_type(ty))?;
        let (name, [item, typing]) = (self.item_name(number)?, self.exported(number)?);
        let [total, computes, runs] =
            ["has_result", "computes", "runs"].map(|it| self.names.claim(&format!("{name}_{it}")));
        let types = self.names.type_variables(prefix.types);
        let values: Vec<String> = (0..domains.len()).map(|index| format!("_{index}")).collect();
        let mut bound = data_binders(&types);
        for (value, domain) in values.iter().zip(&domains) {
            bound += &format!(" ({value} : {})", self.type_text(domain, &types)?);
        }
        let call = |head: &str| super::explicit(head, &types, &values);
        let encoded = list(values.iter().map(|it| format!("Class.encode {it}")));
        let (arguments, result) = (prefix.arguments(&types)?, self.type_text(&result, &types)?);
        let (run, outcome) =
            (format!("Proved.Claims {item} {encoded}"), applied("Class.encode", [call(&name)]));
        self.text += &format!(
            "\nLemma {total}{bound} : Functions.Has_result {run} {result}.\n\
             Proof. Result_from {typing} _determined {arguments}. Qed.\n\
             Definition {name}{bound} : {result} := Functions.result_of {}.\n\
             Lemma {computes}{bound} : Functions.Computes {run} {outcome}.\n\
             Proof. exact (Functions.result_computes {}). Qed.\n\
             Theorem {runs}{bound} :\n  Machine.returns (Data.run {run}) {outcome}.\n\
             Proof. exact (Functions.computes_returns {}). Qed.\n",
            call(&total),
            call(&total),
            call(&computes)
        );
        self.functions.insert(number, Function { name, computes });
        Some(())
    }
}
