//! Terms of the host, as a graph. Each knows its free variables, so that any of them can be given a
//! name at the top level, as a function of those.

use std::collections::HashMap;
use std::rc::Rc;

use crate::kernel::{Checked, Limit, Limits, Refusal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub usize);

/// A variable with a name. The type of one mentions only older ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Free {
    Named(Variable),
    /// A de Bruijn index, with its type.
    Loose(u32, Term),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Theory(&'static str),
    /// Something that the module at this position declares.
    Declared(usize, Rc<str>),
    Variable(Free),
    /// The first part, applied to the others.
    Apply,
    /// Binds names. Its type is known from the rule that it is given to, and is not written.
    Lambda(Vec<Variable>),
    /// Binds a de Bruijn index: its type, then the body.
    Abstraction,
    /// The type of the proofs of a claim.
    ProofOf,
    /// A fact with no proof, which becomes an axiom whose name starts with this.
    Axiom(&'static str),
}

#[derive(Debug)]
pub struct Node {
    pub form: Form,
    pub parts: Vec<Term>,
    pub free: Rc<[Free]>,
    /// For a proof, its type.
    pub proves: Option<Term>,
    pub uses: u32,
}

#[derive(Debug)]
pub struct Terms {
    nodes: Vec<Node>,
    known: HashMap<(Form, Vec<Term>), Term>,
    /// The name and the type of each variable.
    variables: Vec<(String, Term)>,
    /// How many more terms may be made, and how many more looked up.
    room: u64,
    work_left: u64,
}

impl Terms {
    pub fn new(limits: Limits) -> Self {
        let (room, work_left) = (limits.expressions / 2, limits.work / 4);
        Self { nodes: Vec::new(), known: HashMap::new(), variables: Vec::new(), room, work_left }
    }

    pub fn node(&self, term: Term) -> Checked<&Node> {
        self.nodes.get(term.0).ok_or(Refusal::BadIndex)
    }

    pub fn declared(&self, variable: Variable) -> Checked<&(String, Term)> {
        self.variables.get(variable.0).ok_or(Refusal::BadIndex)
    }

    pub fn note_use(&mut self, term: Term) -> Checked<()> {
        self.nodes.get_mut(term.0).ok_or(Refusal::BadIndex)?.uses += 1;
        Ok(())
    }

    fn add(&mut self, form: Form, parts: Vec<Term>, proves: Option<Term>) -> Checked<Term> {
        let mut sets: Vec<Rc<[Free]>> = Vec::new();
        for &part in parts.iter().chain(&proves) {
            sets.push(Rc::clone(&self.node(part)?.free));
        }
        parts.iter().try_for_each(|&part| self.note_use(part))?;
        let mut free: Vec<Free> = sets.iter().flat_map(|set| set.iter().copied()).collect();
        let cost = (free.len() / 16 + 1) as u64;
        self.room = self.room.checked_sub(cost).ok_or(Refusal::Limit(Limit::Expressions))?;
        match &form {
            Form::Variable(own @ Free::Loose(..)) => free.push(*own),
            Form::Variable(own @ Free::Named(variable)) => {
                free.extend(self.node(self.declared(*variable)?.1)?.free.iter().chain([own]));
            }
            Form::Lambda(bound) => {
                free.retain(|it| !matches!(it, Free::Named(it) if bound.binary_search(it).is_ok()))
            }
            Form::Abstraction => free.retain_mut(|it| match it {
                Free::Loose(index, _) => index.checked_sub(1).map(|lower| *index = lower).is_some(),
                Free::Named(_) => true,
            }),
            _ => {}
        }
        free.sort();
        free.dedup();
        let free = sets.into_iter().find(|set| **set == *free).unwrap_or_else(|| free.into());
        self.nodes.push(Node { form, parts, free, proves, uses: 0 });
        Ok(Term(self.nodes.len() - 1))
    }

    pub fn make(&mut self, form: Form, parts: &[Term]) -> Checked<Term> {
        self.work_left = self.work_left.checked_sub(1).ok_or(Refusal::Limit(Limit::Work))?;
        let key = (form, parts.to_vec());
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let term = self.add(key.0.clone(), key.1.clone(), None)?;
        self.known.insert(key, term);
        Ok(term)
    }

    pub fn apply(&mut self, head: Term, arguments: &[Term]) -> Checked<Term> {
        if arguments.is_empty() {
            Ok(head)
        } else {
            self.make(Form::Apply, &[&[head], arguments].concat())
        }
    }

    /// A constant of the theory, applied.
    pub fn theory(&mut self, name: &'static str, arguments: &[Term]) -> Checked<Term> {
        let head = self.make(Form::Theory(name), &[])?;
        self.apply(head, arguments)
    }

    /// An application that proves a claim.
    pub fn proof(&mut self, head: Term, arguments: &[Term], claim: Term) -> Checked<Term> {
        let ty = self.make(Form::ProofOf, &[claim])?;
        self.add(Form::Apply, [&[head], arguments].concat(), Some(ty))
    }

    /// A rule of the theory, applied, that proves a claim.
    pub fn rule(&mut self, name: &'static str, arguments: &[Term], claim: Term) -> Checked<Term> {
        let head = self.theory(name, &[])?;
        self.proof(head, arguments, claim)
    }

    pub fn axiom(&mut self, prefix: &'static str, claim: Term) -> Checked<Term> {
        let ty = self.make(Form::ProofOf, &[claim])?;
        self.add(Form::Axiom(prefix), Vec::new(), Some(ty))
    }

    pub fn variable(&mut self, letter: char, ty: Term) -> Checked<(Variable, Term)> {
        let variable = Variable(self.variables.len());
        self.variables.push((format!("{letter}{}", variable.0), ty));
        Ok((variable, self.add(Form::Variable(Free::Named(variable)), Vec::new(), None)?))
    }

    pub fn hypothesis(&mut self, claim: Term) -> Checked<(Variable, Term)> {
        let ty = self.make(Form::ProofOf, &[claim])?;
        self.variable('H', ty)
    }

    /// The variables must be in the order in which they were made.
    pub fn lambda(&mut self, variables: &[Variable], body: Term) -> Checked<Term> {
        if variables.is_empty() {
            return Ok(body);
        }
        self.add(Form::Lambda(variables.to_vec()), vec![body], None)
    }

    /// `cons … (cons … nil)`, where each entry has the arguments before the rest of the list.
    pub fn list(
        &mut self,
        cons: &'static str,
        nil: &'static str,
        entries: Vec<Vec<Term>>,
    ) -> Checked<Term> {
        let end = self.theory(nil, &[])?;
        entries
            .into_iter()
            .rev()
            .try_fold(end, |rest, entry| self.theory(cons, &[entry, vec![rest]].concat()))
    }

    /// The label with this number, counted from 0.
    pub fn number(&mut self, number: usize) -> Checked<Term> {
        let (bits, one) = (number + 1, self.theory("One", &[])?);
        let digit = |rest: Term, place: u32| {
            self.theory(if bits >> place & 1 == 0 { "Even" } else { "Odd" }, &[rest])
        };
        (0..bits.ilog2()).rev().try_fold(one, digit)
    }
}
