//! A proof, as a term that can be pasted in the place of `auto`.

use pml_certificate::SortId;
use pml_induction::{Arm, Cited, Clause, ConstructorId, Proof, Term, Tree, Use};

use super::writer::{Text, Writer};
use crate::auto::read::{Given, Goal, Rematch, Statement};
use crate::core::Expr;

/// All that goes into the text.
pub struct Script<'s> {
    pub statement: &'s Statement,
    pub goal: &'s Goal,
    pub rematches: Vec<Rematch>,
    /// What was proved, and the variable of the goal for each of its own.
    pub clause: Clause,
    pub old: Vec<Term>,
    pub given: Vec<Given>,
    pub proof: Proof,
}

/// The lemmas that a tree may cite.
struct Citations<'c> {
    script: &'c Script<'c>,
    /// Their names, then that of the clause being written.
    names: Vec<String>,
}

fn block(opening: &str, body: &str) -> String {
    match body.contains('\n') {
        true => format!("{opening} {{\n  {}\n}}", body.replace('\n', "\n  ")),
        false => format!("{opening} {{ {body} }}"),
    }
}

fn function(parameters: &[String], body: String) -> String {
    if parameters.is_empty() {
        body
    } else {
        block(&format!("fun {}", parameters.join(" ")), &body)
    }
}

/// A call with a `{}` for each premise.
fn call(name: &str, arguments: Vec<Text>, clause: &Clause) -> String {
    let proofs = clause.premises.iter().map(|_| Text("{}".into(), true));
    Text(name.to_owned(), true).applied(arguments.into_iter().chain(proofs).collect()).0
}

fn is_recursive(tree: &Tree) -> bool {
    tree.uses().iter().any(|it| it.cited == Cited::Itself)
}

impl Writer<'_, '_> {
    pub fn script(&mut self, script: &Script<'_>) -> String {
        let Script { statement, goal, clause, proof, .. } = script;
        let (fixed, mut lemmas) = self.fixed_types();
        // A group of recursive functions has no name that can be written.
        let item = &self.reader.cx.item.name;
        let own = self
            .fresh(&[if pml_notation::identifier(item) == *item { item } else { "goal" }, "goal"]);
        self.taken.insert(own.clone());
        let mut citations = Citations { script, names: Vec::new() };
        self.taken.extend((proof.lemmas.len() > 1).then(|| "lemma".to_owned()));
        for _ in &proof.lemmas {
            let name = self.fresh(&["lemma"]);
            self.taken.insert(name.clone());
            citations.names.push(name);
        }
        citations.names.push(own.clone());
        // A lemma's variables may hide those of the goal, unless it can mention them.
        let hidden =
            if self.reader.rigid.is_empty() { self.outer.split_off(0) } else { Vec::new() };
        for (index, lemma) in proof.lemmas.iter().enumerate() {
            lemmas += &self.lemma(&citations, index, &lemma.clause, &lemma.tree, &[], &fixed);
        }
        let name_of = |old: &Term| {
            let variable = goal.variables[goal.clause.variables.iter().position(|it| it == old)?];
            hidden.iter().find(|it| it.0 == variable).map(|it| it.1.clone())
        };
        if is_recursive(&proof.tree) {
            let wishes: Vec<Option<String>> = script.old.iter().map(name_of).collect();
            lemmas +=
                &self.lemma(&citations, proof.lemmas.len(), clause, &proof.tree, &wishes, &fixed);
        }
        self.outer
            .retain(|it| self.reader.cx.exprs.sort(it.0) != SortId::TYPE || fixed.contains(&it.0));
        self.outer.extend(hidden);

        let name = |it: &crate::auto::read::Binder| self.name_of(it.variable).unwrap_or("_".into());
        let parameters: Vec<String> = statement.binders.iter().map(name).collect();
        let body = self.conclusion(&citations, &own);
        let passed_on =
            parameters.iter().map(|it| if it == "_" { " {}".into() } else { format!(" {it}") });
        if !self.reader.rigid.is_empty() {
            function(&parameters, lemmas + &body)
        } else if body == own.clone() + &passed_on.collect::<String>() {
            lemmas + &own
        } else {
            lemmas + &function(&parameters, body)
        }
    }

    /// The type variables of the rigid variables, and the `let`s that name them.
    fn fixed_types(&mut self) -> (Vec<Expr>, String) {
        let (mut fixed, mut lets) = (Vec::new(), String::new());
        for (_, name, ty) in self.reader.rigid.clone() {
            let (mut new, text) = (self.reader.variables_of(ty, SortId::TYPE), self.source(ty));
            new.retain(|it| !fixed.contains(it));
            let names: Vec<String> = new.iter().filter_map(|&it| self.name_of(it)).collect();
            if !names.is_empty() {
                lets += &format!("let {} such that {name} : {text};\n", names.join(", "));
            }
            fixed.append(&mut new);
        }
        (fixed, lets)
    }

    fn lemma(
        &mut self,
        citations: &Citations<'_>,
        index: usize,
        clause: &Clause,
        tree: &Tree,
        wishes: &[Option<String>],
        fixed: &[Expr],
    ) -> String {
        let mut parameters: Vec<String> = Vec::new();
        for (position, &variable) in clause.variables.iter().enumerate() {
            parameters
                .push(self.introduce(variable, wishes.get(position).and_then(Option::as_deref)));
        }
        parameters.extend(clause.premises.iter().map(|_| "_".to_owned()));
        let statement = self.statement(clause, fixed);
        let body = self.tree(citations, index, tree);
        let body =
            if parameters.is_empty() { format!("({body})") } else { function(&parameters, body) };
        self.variables.clear();
        let keyword = if is_recursive(tree) { "let rec" } else { "let" };
        format!(
            "{keyword} {} : {statement} =\n  {};\n",
            citations.names[index],
            body.replace('\n', "\n  ")
        )
    }

    /// The proof of the goal's conclusion, from the variables that are in scope there.
    fn conclusion(&mut self, citations: &Citations<'_>, own: &str) -> String {
        let Script { statement, goal, rematches, clause, old, proof, .. } = citations.script;
        for (&term, &variable) in goal.clause.variables.iter().zip(&goal.variables) {
            self.variables.extend(self.name_of(variable).map(|name| (term, name)));
        }
        let (mut needed, mut heads) = (old.clone(), Vec::new());
        needed.retain(|&it| self.variables.iter().all(|named| named.0 != it));
        let mut kept: Vec<&Rematch> = Vec::new();
        for rematch in rematches.iter().rev() {
            if rematch.fields.iter().any(|it| needed.contains(it)) {
                needed.extend(self.reader.terms.variables([rematch.subject]));
                kept.insert(0, rematch);
            }
        }
        for Rematch { subject, constructor, fields } in kept {
            let is_new = |it: &Term| {
                needed.contains(it) && self.variables.iter().all(|named| named.0 != *it)
            };
            let fields: Vec<Option<Term>> =
                fields.iter().map(|it| Some(*it).filter(is_new)).collect();
            heads.push((
                self.subject(*subject),
                *constructor,
                self.pattern(*constructor, &fields, None),
            ));
        }
        let arguments: Vec<Text> = old.iter().map(|&it| self.term(it)).collect();
        let body = if is_recursive(&proof.tree) {
            call(own, arguments, clause) + if statement.conclusion.is_some() { "" } else { "; ✂" }
        } else {
            self.variables
                .extend(clause.variables.iter().copied().zip(arguments.into_iter().map(|it| it.0)));
            self.tree(citations, proof.lemmas.len(), &proof.tree)
        };
        heads.into_iter().rfold(body, |body, (subject, constructor, pattern)| {
            self.case(&subject, vec![(constructor, pattern, body)])
        })
    }

    fn subject(&mut self, subject: Term) -> String {
        let Text(text, _) = self.term(subject);
        if text.contains('{') { format!("({text})") } else { text }
    }

    /// A field of the type of a subject that has a name gets that name with a prime.
    fn pattern(
        &mut self,
        constructor: ConstructorId,
        fields: &[Option<Term>],
        subject: Option<&str>,
    ) -> String {
        let theory = &self.reader.theory;
        let own = theory.constructor(constructor);
        let is_tail: Vec<bool> = own.fields.iter().map(|&it| it == own.ty).collect();
        let primed = subject
            .filter(|_| is_tail.iter().filter(|&&it| it).count() == 1)
            .map(|it| format!("{it}'"));
        let name = |(field, is_tail): (&Option<Term>, bool)| {
            Text(
                field.map_or("_".into(), |it| {
                    self.introduce(it, primed.as_deref().filter(|_| is_tail))
                }),
                true,
            )
        };
        let names = fields.iter().zip(is_tail).map(name).collect();
        self.constructed(constructor, names, true).0
    }

    /// A record is taken apart by `let`.
    fn case(&self, subject: &str, arms: Vec<(ConstructorId, String, String)>) -> String {
        let mut lines: Vec<String> = Vec::new();
        for (constructor, pattern, body) in arms {
            if self.reader.types.shapes[constructor.0 as usize].label.is_none() {
                return format!(
                    "let {} = {subject};\n{body}",
                    if pattern == "{}" { "_" } else { &pattern }
                );
            }
            let gap = if body.contains('\n') { "\n" } else { " " };
            lines.push(format!("{pattern} →{gap}{body}").replace('\n', "\n  "));
        }
        block(&format!("case {subject}"), &lines.join("\n"))
    }

    fn tree(&mut self, citations: &Citations<'_>, own: usize, tree: &Tree) -> String {
        match tree {
            Tree::Leaf { uses, is_absurd } => {
                let mut steps: Vec<String> =
                    uses.iter().map(|it| self.cite(citations, own, it)).collect();
                steps.push(if *is_absurd { "✂" } else { "qed" }.into());
                let is_short = steps.iter().map(|it| it.chars().count()).sum::<usize>() < 60;
                steps.join(if is_short { "; " } else { ";\n" })
            }
            Tree::Split(subject, arms) => {
                let name =
                    self.variables.iter().rfind(|it| it.0 == *subject).map(|it| it.1.clone());
                let arm = |Arm { constructor, fields, tree }: &Arm| {
                    let (outer, fields) = (
                        self.variables.len(),
                        fields.iter().copied().map(Some).collect::<Vec<_>>(),
                    );
                    let arm = (
                        *constructor,
                        self.pattern(*constructor, &fields, name.as_deref()),
                        self.tree(citations, own, tree),
                    );
                    self.variables.truncate(outer);
                    arm
                };
                let (arms, subject) = (arms.iter().map(arm).collect(), self.subject(*subject));
                self.case(&subject, arms)
            }
        }
    }

    fn cite(
        &mut self,
        Citations { script, names }: &Citations<'_>,
        own: usize,
        used: &Use,
    ) -> String {
        let index = match used.cited {
            Cited::Itself => own,
            Cited::Lemma(index) => index,
            Cited::Given(index) => {
                let Given { name, arguments } = &script.given[index];
                let argument = |it: &Option<usize>| {
                    it.map_or(Text("{}".into(), true), |it| self.term(used.arguments[it]))
                };
                return Text(name.clone(), true)
                    .applied(arguments.iter().map(argument).collect())
                    .0;
            }
        };
        let clause = script.proof.lemmas.get(index).map_or(&script.clause, |it| &it.clause);
        call(&names[index], used.arguments.iter().map(|&it| self.term(it)).collect(), clause)
    }
}
