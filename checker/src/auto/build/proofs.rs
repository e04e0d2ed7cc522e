//! The script of a proof: its lemmas as local functions, its splits as `case`s, and its instances as
//! calls. An induction is a recursive function.

use pml_certificate::Former;
use pml_induction::{Cited, Clause, ConstructorId, Proof, Term, Tree, Use};

use super::{Arm, Builder, Found, Lemma, Script, SuchThat};
use crate::auto::read::{Given, Goal, Rematch, Statement};
use crate::core::Expr;

/// All that goes into the term.
pub struct Plan<'s> {
    pub statement: &'s Statement,
    pub goal: &'s Goal,
    pub rematches: Vec<Rematch>,
    /// What was proved, and the variable of the goal for each of its own.
    pub clause: Clause,
    pub old: Vec<Term>,
    pub given: Vec<Given>,
    pub proof: Proof,
}

/// What a tree may cite.
#[derive(Clone, Copy)]
struct Citations<'c> {
    plan: &'c Plan<'c>,
    /// The variable of each lemma, then that of the goal.
    lemmas: &'c [Expr],
    /// The position of the one that the tree proves.
    own: usize,
}

fn is_recursive(tree: &Tree) -> bool {
    tree.uses().iter().any(|it| it.cited == Cited::Itself)
}

impl Builder<'_, '_> {
    /// None if the proof needs a variable that the hole does not have.
    pub fn found(mut self, plan: &Plan<'_>) -> Option<Found> {
        let script = self.script(plan)?;
        Some(Found { term: self.lower_whole(&script)?, script, names: self.names })
    }

    fn script(&mut self, plan: &Plan<'_>) -> Option<Script> {
        let Plan { goal, clause, proof, .. } = plan;
        let variables = self.lemma_variables(proof.lemmas.len());
        let citations = Citations { plan, lemmas: &variables, own: proof.lemmas.len() };
        // The lemmas stand outside the goal's `fun`, unless they mention one of its parameters.
        let is_inside = !self.reader.rigid.is_empty() || self.cites_parameter(plan);
        let early = is_inside.then(|| self.parameters(plan.statement));
        let (fixed, matches) = self.fixed_types();
        let mut lemmas: Vec<Lemma> = Vec::new();
        for (own, it) in proof.lemmas.iter().enumerate() {
            lemmas.push(self.lemma(
                Citations { own, ..citations },
                &it.clause,
                &it.tree,
                &[],
                &fixed,
            )?);
        }
        if is_recursive(&proof.tree) {
            let wish = |&old: &Term| self.written_name(goal.variable_for(old)?);
            let wishes: Vec<Option<String>> = plan.old.iter().map(wish).collect();
            lemmas.push(self.lemma(citations, clause, &proof.tree, &wishes, &fixed)?);
        }
        let parameters = early.unwrap_or_else(|| self.parameters(plan.statement));
        let body = self.conclusion(citations)?;
        let with_lemmas = |body: Script| {
            let body =
                lemmas.into_iter().rfold(body, |rest, it| Script::Let(it.into(), rest.into()));
            matches.into_iter().rfold(body, |rest, it| Script::SuchThat(it, rest.into()))
        };
        let (own, unit) = (variables[citations.own], self.reader.cx.exprs.unit());
        let passed: Vec<Expr> = parameters.iter().map(|it| it.unwrap_or(unit)).collect();
        let (passed_on, exprs) = (self.apply(own, &passed), &self.reader.cx.exprs);
        Some(match body {
            _ if is_inside => Script::function(parameters, with_lemmas(body)),
            Script::Steps(steps, last)
                if steps.is_empty() && exprs.erased(last) == exprs.erased(passed_on) =>
            {
                with_lemmas(Script::Steps(steps, own))
            }
            _ => with_lemmas(Script::function(parameters, body)),
        })
    }

    fn lemma_variables(&mut self, count: usize) -> Vec<Expr> {
        // A group of recursive functions has no name that can be written.
        let item = self.reader.cx.item.name.as_str();
        let own = self.new_variable(&[
            if pml_notation::identifier(item) == item { item } else { "goal" },
            "goal",
        ]);
        self.reserved.extend((count > 1).then(|| "lemma".to_owned()));
        (0..count).map(|_| self.new_variable(&["lemma"])).chain([own]).collect()
    }

    /// Whether a lemma, or the goal as one, cites a hypothesis that the goal takes.
    fn cites_parameter(&self, Plan { statement, given, proof, .. }: &Plan<'_>) -> bool {
        let trees = proof.lemmas.iter().map(|it| &it.tree);
        let trees = trees.chain(is_recursive(&proof.tree).then_some(&proof.tree));
        trees.flat_map(Tree::uses).any(|used| {
            matches!(used.cited, Cited::Given(index)
                if statement.binders.iter().any(|it| it.variable == given[index].term))
        })
    }

    /// Names the variables that the goal takes.
    fn parameters(&mut self, statement: &Statement) -> Vec<Option<Expr>> {
        let mut parameters: Vec<Option<Expr>> = Vec::new();
        for binder in &statement.binders {
            let variable = (!binder.is_proof(self.reader.cx)).then_some(binder.variable);
            if let Some(variable) = variable {
                let written = self.written_name(variable);
                self.name(variable, self.fresh(&[written.as_deref().unwrap_or("given")]));
            }
            parameters.push(variable);
        }
        parameters
    }

    /// The type variables of the rigid variables, and the `let`s that bind them.
    fn fixed_types(&mut self) -> (Vec<Expr>, Vec<SuchThat>) {
        let (mut fixed, mut matches) = (Vec::new(), Vec::new());
        for (subject, ty) in self.reader.rigid.clone() {
            let mut new = self.type_variables(ty);
            new.retain(|it| !fixed.contains(it));
            fixed.extend(&new);
            matches.extend((!new.is_empty()).then_some(SuchThat { variables: new, subject, ty }));
        }
        (fixed, matches)
    }

    /// It quantifies over every type variable but those that are `fixed`.
    fn lemma(
        &mut self,
        citations: Citations<'_>,
        clause: &Clause,
        tree: &Tree,
        wishes: &[Option<String>],
        fixed: &[Expr],
    ) -> Option<Lemma> {
        self.scoped(|this| {
            let (mut parameters, mut type_variables) = (Vec::new(), Vec::new());
            for (position, &term) in clause.variables.iter().enumerate() {
                let variable =
                    this.introduce(term, wishes.get(position).and_then(Option::as_deref));
                parameters.push((variable, this.reader.type_of(term)));
            }
            for variable in parameters.iter().flat_map(|it| this.type_variables(it.1)) {
                let is_new = !fixed.contains(&variable) && !type_variables.contains(&variable);
                type_variables.extend(is_new.then_some(variable));
            }
            let literals = clause.literals().map(|it| this.literal(it)).collect::<Option<_>>()?;
            let taken =
                parameters.iter().map(|it| Some(it.0)).chain(clause.premises.iter().map(|_| None));
            let proof = Script::function(taken.collect(), this.tree(citations, tree)?);
            let (variable, is_recursive) = (citations.lemmas[citations.own], is_recursive(tree));
            Some(Lemma { variable, type_variables, parameters, literals, is_recursive, proof })
        })
    }

    /// The proof of the goal's conclusion, from the variables that are in scope there.
    fn conclusion(&mut self, citations: Citations<'_>) -> Option<Script> {
        let Plan { statement, goal, rematches, clause, old, proof, .. } = citations.plan;
        for (&term, &variable) in goal.clause.variables.iter().zip(&goal.variables) {
            let is_in_scope = self.has_access(variable) || self.names.contains_key(&variable);
            self.variables.extend(is_in_scope.then_some((term, variable)));
        }
        let (mut needed, mut kept) = (old.clone(), Vec::<&Rematch>::new());
        needed.retain(|&it| self.variable_for(it).is_none());
        for rematch in rematches.iter().rev() {
            if rematch.fields.iter().any(|it| needed.contains(it)) {
                needed.extend(self.reader.terms.variables([rematch.subject]));
                kept.push(rematch);
            }
        }
        let mut heads: Vec<(Expr, ConstructorId, Vec<Option<Expr>>)> = Vec::new();
        for Rematch { subject, constructor, fields } in kept.into_iter().rev() {
            let is_new = |it: &Term| needed.contains(it) && self.variable_for(*it).is_none();
            let fields: Vec<Option<Term>> =
                fields.iter().map(|it| Some(*it).filter(is_new)).collect();
            heads.push((
                self.term(*subject)?,
                *constructor,
                self.fields(*constructor, &fields, None),
            ));
        }
        let arguments = self.terms(old)?;
        let body = if is_recursive(&proof.tree) {
            let call = self.instance(citations.lemmas[citations.own], arguments, clause);
            match statement.conclusion {
                Some(_) => Script::Steps(Vec::new(), call),
                None => Script::Steps(vec![call], self.reader.cx.exprs.make(Former::Scissors, &[])),
            }
        } else {
            self.variables.extend(clause.variables.iter().copied().zip(arguments));
            self.tree(citations, &proof.tree)?
        };
        Some(heads.into_iter().rfold(body, |body, (subject, constructor, fields)| {
            let shape = self.reader.types.shapes[constructor.0 as usize];
            Script::Case(subject, vec![Arm { shape, fields, body }])
        }))
    }

    /// The only field that has the type of a subject with a name gets that name, with a prime.
    fn fields(
        &mut self,
        constructor: ConstructorId,
        fields: &[Option<Term>],
        subject: Option<&str>,
    ) -> Vec<Option<Expr>> {
        let own = self.reader.theory.constructor(constructor);
        let is_tail: Vec<bool> = own.fields.iter().map(|&it| it == own.ty).collect();
        let has_one_tail = is_tail.iter().filter(|&&it| it).count() == 1;
        let primed = subject.filter(|_| has_one_tail).map(|it| format!("{it}'"));
        let variable = |(field, is_tail): (&Option<Term>, bool)| {
            field.map(|it| self.introduce(it, primed.as_deref().filter(|_| is_tail)))
        };
        fields.iter().zip(is_tail).map(variable).collect()
    }

    fn tree(&mut self, citations: Citations<'_>, tree: &Tree) -> Option<Script> {
        match tree {
            Tree::Leaf { uses, is_absurd } => {
                let steps =
                    uses.iter().map(|it| self.cite(citations, it)).collect::<Option<_>>()?;
                let exprs = &mut self.reader.cx.exprs;
                let last =
                    if *is_absurd { exprs.make(Former::Scissors, &[]) } else { exprs.unit() };
                Some(Script::Steps(steps, last))
            }
            Tree::Split(subject, arms) => {
                let subject = self.term(*subject)?;
                let name = self.names.get(&subject).cloned();
                let arm = |arm: &pml_induction::Arm| {
                    self.scoped(|this| {
                        let fields: Vec<Option<Term>> =
                            arm.fields.iter().copied().map(Some).collect();
                        let fields = this.fields(arm.constructor, &fields, name.as_deref());
                        let shape = this.reader.types.shapes[arm.constructor.0 as usize];
                        Some(Arm { shape, fields, body: this.tree(citations, &arm.tree)? })
                    })
                };
                Some(Script::Case(subject, arms.iter().map(arm).collect::<Option<_>>()?))
            }
        }
    }

    /// A call with a `{}` for each premise.
    fn instance(&mut self, lemma: Expr, mut arguments: Vec<Expr>, clause: &Clause) -> Expr {
        arguments.resize(arguments.len() + clause.premises.len(), self.reader.cx.exprs.unit());
        self.apply(lemma, &arguments)
    }

    fn cite(&mut self, Citations { plan, lemmas, own }: Citations<'_>, used: &Use) -> Option<Expr> {
        let arguments = self.terms(&used.arguments)?;
        let index = match used.cited {
            Cited::Itself => own,
            Cited::Lemma(index) => index,
            Cited::Given(index) => {
                let (given, unit) = (&plan.given[index], self.reader.cx.exprs.unit());
                let all: Vec<Expr> =
                    given.arguments.iter().map(|it| it.map_or(unit, |it| arguments[it])).collect();
                return Some(self.apply(given.term, &all));
            }
        };
        let clause = plan.proof.lemmas.get(index).map_or(&plan.clause, |it| &it.clause);
        Some(self.instance(lemmas[index], arguments, clause))
    }
}
