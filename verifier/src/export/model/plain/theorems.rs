//! Writes a statement about first-order data as a Coq theorem. `coq/Use/Statements.v` has the tactics.

use pml_certificate::{ConstantId, Former, Purity, SortId};

use super::builtin::{INTEGER_TYPE, NAT_TYPE, UNIT_TYPE};
use super::data::Ty;
use super::functions::{Prefix, quantifier, total_arrow};
use super::terms::{Head, Inference, Term, is_constructed};
use super::{Plain, applied, data_binders, each, explicit, list};
use crate::kernel::Expr;

enum Formula {
    False,
    Related(Term, &'static str, Term),
}

/// `∀ variables, formulas`, where each formula but the last is a hypothesis.
struct Statement {
    prefix: Prefix,
    /// The abstraction that binds each.
    variables: Vec<Expr>,
    formulas: Vec<Formula>,
    inference: Inference,
}

/// The names of the variables of a statement.
struct Locals {
    types: Vec<String>,
    values: Vec<String>,
}

impl Plain<'_, '_> {
    pub fn theorem(&mut self, number: ConstantId) -> Option<()> {
        let Statement { prefix, variables, formulas, mut inference } = self.statement(number)?;
        let scope = std::mem::take(&mut inference.scope);
        let domains = each(&scope, |it| inference.solved(&it.1))?;
        domains.iter().try_for_each(|ty| self.require_type(ty))?;
        let formulas = each(&formulas, |formula| match formula {
            Formula::False => Some(Formula::False),
            Formula::Related(left, relation, right) => Some(Formula::Related(
                self.settled(left, &mut inference)?,
                relation,
                self.settled(right, &mut inference)?,
            )),
        })?;
        let mut calls = std::mem::take(&mut inference.calls);
        for call in calls.iter_mut().flatten() {
            *call = self.settled(call, &mut inference)?;
        }
        let (name, [_, typing]) = (self.item_name(number)?, self.exported(number)?);

        let wanted =
            variables.iter().map(|binder| self.binders.get(binder).map_or("x", String::as_str));
        let mut types = self.names.locals(
            self.names
                .type_variables(prefix.types)
                .iter()
                .map(String::as_str)
                .chain(wanted.collect::<Vec<&str>>()),
        );
        let locals = Locals { values: types.split_off(prefix.types), types };
        let mut bound = data_binders(&locals.types);
        for (value, domain) in locals.values.iter().zip(&domains) {
            bound += &format!(" ({value} : {})", self.type_text(domain, &locals.types)?);
        }
        let formulas = each(&formulas, |formula| match formula {
            Formula::False => Some("False".to_owned()),
            Formula::Related(left, relation, right) => {
                let [left, right] =
                    [left, right].map(|side| self.term_text(side, &locals).map(bare));
                Some(format!("{} {relation} {}", left?, right?))
            }
        })?;
        let steps = each(&calls, |call| {
            let Some(Term::Applied { head: Head::Function(number), types, arguments }) = call
            else {
                return Some("  Unfold_call.\n".to_owned());
            };
            let types = each(types, |ty| self.type_text(ty, &locals.types))?;
            let arguments = each(arguments, |it| self.term_text(it, &locals))?;
            Some(format!(
                "  Call {}.\n",
                explicit(&self.functions.get(number)?.computes, &types, &arguments)
            ))
        })?;
        let encoded = list(locals.values.iter().map(|it| format!("Class.encode {it}")));
        self.text += &format!(
            "\nTheorem {name}{bound} :\n  {}.\nProof.\n  Carry_over {typing} {} ({encoded} : list Machine.value).\n{}Qed.\n",
            formulas.join(" ->\n  "),
            prefix.arguments(&locals.types)?,
            steps.concat()
        );
        Some(())
    }

    fn statement(&mut self, number: ConstantId) -> Option<Statement> {
        let declared =
            self.kernel.declaration(number).ok().filter(|it| it.purity == Purity::Pure)?;
        let (prefix, mut ty) = Prefix::of(declared.ty, &self.kernel.exprs);
        let (mut variables, mut formulas, mut inference) =
            (Vec::new(), Vec::new(), Inference::default());
        loop {
            inference.spend(1)?;
            let exprs = &self.kernel.exprs;
            if let Some((SortId::VALUE, binder, body)) = quantifier(ty, exprs) {
                let unknown = inference.unknown();
                inference.scope.push((Term::Variable(variables.len()), unknown));
                variables.push(binder);
                ty = body;
                continue;
            }
            let Some((premise, conclusion)) = total_arrow(ty, exprs) else { break };
            if let (Former::Member, &[member, domain]) = exprs.view(premise).ok()? {
                let Former::Bound(index, SortId::VALUE) = exprs.former(member).ok()? else {
                    return None;
                };
                let domain = prefix.close(&self.types.read(domain, exprs)?, variables.len())?;
                inference.unify(&inference.variable(index)?.1, &domain)?;
            } else {
                formulas.push(self.formula(premise, &mut inference)?);
            }
            ty = conclusion;
        }
        formulas.push(self.formula(ty, &mut inference)?);
        Some(Statement { prefix, variables, formulas, inference })
    }

    fn formula(&mut self, ty: Expr, inference: &mut Inference) -> Option<Formula> {
        let exprs = &self.kernel.exprs;
        if let Some((SortId::TYPE, _, body)) = quantifier(ty, exprs) {
            return (exprs.former(body) == Ok(Former::Bound(0, SortId::TYPE)))
                .then_some(Formula::False);
        }
        if let (Former::VariantType(_), []) = exprs.view(ty).ok()? {
            return Some(Formula::False);
        }
        let (Former::Restrict, &[unit, condition]) = exprs.view(ty).ok()? else { return None };
        (self.types.read(unit, exprs)? == UNIT_TYPE).then_some(())?;
        let (former, &[left, right]) = exprs.view(condition).ok()? else { return None };
        let (relation, ty) =
            (if former == Former::Equal { "=" } else { "<>" }, inference.unknown());
        if !is_constructed(left, exprs) {
            return Some(Formula::Related(
                self.term(left, &ty, inference)?,
                relation,
                self.term(right, &ty, inference)?,
            ));
        }
        // The right side tells the type, but the calls of the left come first.
        let start = inference.calls.len();
        let right = self.term(right, &ty, inference)?;
        let later = inference.calls.split_off(start);
        let left = self.term(left, &ty, inference)?;
        inference.calls.extend(later);
        Some(Formula::Related(left, relation, right))
    }

    /// A term with its types solved, once all that it mentions is written.
    fn settled(&mut self, term: &Term, inference: &mut Inference) -> Option<Term> {
        let Term::Applied { head, types, arguments } = term else { return Some(term.clone()) };
        if let Head::Constructor(declaration, _) = *head {
            match (Ty::Applied(declaration, Vec::new()), self.number(term)) {
                (ty, Some(number)) if ty == NAT_TYPE => {
                    return Some(Term::Number(number.to_string()));
                }
                (ty, number) if ty == INTEGER_TYPE => {
                    return Some(Term::Number(format!("({})%Z", number?)));
                }
                _ => {}
            }
        }
        let types = each(types, |ty| inference.solved(ty))?;
        types.iter().try_for_each(|ty| self.require_type(ty))?;
        match *head {
            Head::Constructor(declaration, _) => {
                self.require_type(&Ty::Applied(declaration, Vec::new()))?
            }
            Head::Function(number) => self.require_function(number)?,
        }
        Some(Term::Applied {
            head: *head,
            types,
            arguments: each(arguments, |it| self.settled(it, inference))?,
        })
    }

    /// What a closed `nat` or `int` stands for.
    fn number(&self, term: &Term) -> Option<i64> {
        let Term::Applied { head: Head::Constructor(declaration, position), arguments, .. } = term
        else {
            return None;
        };
        let constructor = self.types.declarations.get(*declaration)?.constructors.get(*position)?;
        let inner = arguments.first().map_or(Some(0), |it| self.number(it))?;
        match constructor.label.as_deref()? {
            "Zero" | "Pos" => Some(inner),
            "S" => Some(inner + 1),
            "P" => Some(inner - 1),
            "Neg" => Some(-1 - inner),
            _ => None,
        }
    }

    fn term_text(&mut self, term: &Term, locals: &Locals) -> Option<String> {
        let (head, types, arguments) = match term {
            Term::Variable(position) => return locals.values.get(*position).cloned(),
            Term::Local(_) => return None,
            Term::Number(text) => return Some(text.clone()),
            Term::Applied { head, types, arguments } => (head, types, arguments),
        };
        let arguments = each(arguments, |it| self.term_text(it, locals))?;
        let types = each(types, |ty| self.type_text(ty, &locals.types))?;
        let (name, domains) = match *head {
            Head::Constructor(declaration, position) => (
                self.inductives.get(&declaration)?.constructors.get(position)?.clone(),
                self.types
                    .declarations
                    .get(declaration)?
                    .constructors
                    .get(position)?
                    .arguments
                    .clone(),
            ),
            Head::Function(number) => {
                (self.functions.get(&number)?.name.clone(), self.signature(number)?.domains)
            }
        };
        // Types are written only where the arguments do not tell them.
        let is_told = |index: usize| domains.iter().flat_map(Ty::variables).any(|it| it == index);
        Some(match head {
            _ if (0..types.len()).all(is_told) => applied(&name, arguments),
            Head::Constructor(..) => {
                applied(&format!("@{name}"), types.into_iter().chain(arguments))
            }
            Head::Function(_) => explicit(&name, &types, &arguments),
        })
    }
}

/// Without the parentheses around an application.
fn bare(term: String) -> String {
    term.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(&term).to_owned()
}
