//! Writes terms as text. A term that is shared, or too deep for the host's stack, is declared once
//! at the top level, as a function of its free variables.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::host::{Declaration, Host, Role};
use super::terms::{Form, Free, Term, Terms};
use crate::kernel::{Checked, Limit, Refusal};

const MAX_DEPTH: usize = 100;

/// How a term is written where it is used.
#[derive(Clone, Copy, Default)]
struct Extent {
    tokens: usize,
    depth: usize,
}

pub struct Writer<'w> {
    pub terms: Terms,
    host: Host,
    modules: &'w [String],
    module: usize,
    text: String,
    /// The other modules that the text names.
    used: RefCell<BTreeSet<usize>>,
    /// Each term that has been declared, with its module.
    names: HashMap<Term, (usize, Rc<str>)>,
    /// The terms of the present declaration that are written in place.
    extents: HashMap<Term, Extent>,
    bytes_left: u64,
}

impl<'w> Writer<'w> {
    pub fn new(terms: Terms, host: Host, modules: &'w [String], max_bytes: u64) -> Self {
        let (module, text, used, names, extents) = Default::default();
        Self { terms, host, modules, module, text, used, names, extents, bytes_left: max_bytes }
    }

    /// The text of the present module and the modules that it names, after which the next one starts.
    pub fn next_module(&mut self) -> (String, BTreeSet<usize>) {
        self.module += 1;
        (std::mem::take(&mut self.text), self.used.take())
    }

    pub fn comment(&mut self, text: &str) -> Checked<()> {
        self.push(&self.host.comment(text))
    }

    fn push(&mut self, text: &str) -> Checked<()> {
        self.bytes_left = self
            .bytes_left
            .checked_sub(text.len() as u64)
            .ok_or(Refusal::Limit(Limit::FileSize))?;
        self.text.push_str(text);
        Ok(())
    }

    /// Declares what some terms need, so that they can then be written.
    pub fn prepare(&mut self, terms: &[Term]) -> Checked<()> {
        self.extents.clear();
        terms.iter().try_for_each(|&term| self.terms.note_use(term))?;
        terms.iter().try_for_each(|&term| self.settle(term))
    }

    /// Declares a name, as a function of `parameters`. Its type and body must have been prepared.
    pub fn declare(
        &mut self,
        role: Role,
        name: &str,
        parameters: &[Free],
        ty: Option<Term>,
        body: Option<Term>,
    ) -> Checked<Term> {
        let depth = parameters
            .iter()
            .map(|it| if let Free::Loose(index, _) = it { index + 1 } else { 0 })
            .max();
        let depth = depth.unwrap_or_default();
        let mut written: Vec<(String, String)> = Vec::new();
        for &parameter in parameters {
            let mut ty = String::new();
            self.write(self.type_of(parameter)?, depth, false, &mut ty)?;
            written.push((self.variable(parameter, depth)?, ty));
        }
        let (mut ty_text, mut body_text) = (String::new(), String::new());
        ty.iter().try_for_each(|&ty| self.write(ty, depth, false, &mut ty_text))?;
        body.iter().try_for_each(|&body| self.write(body, depth, false, &mut body_text))?;
        let declaration =
            Declaration { role, name, parameters: &written, ty: &ty_text, body: &body_text };
        self.push(&self.host.declaration(&declaration))?;
        self.terms.make(Form::Declared(self.module, name.into()), &[])
    }

    fn type_of(&self, variable: Free) -> Checked<Term> {
        match variable {
            Free::Named(variable) => Ok(self.terms.declared(variable)?.1),
            Free::Loose(_, ty) => Ok(ty),
        }
    }

    fn extent(&self, term: Term) -> Checked<Option<Extent>> {
        Ok(match self.names.contains_key(&term) {
            true => Some(Extent { tokens: 1 + self.terms.node(term)?.free.len(), depth: 1 }),
            false => self.extents.get(&term).copied(),
        })
    }

    /// Decides, from the leaves up, which parts of a term get a name.
    fn settle(&mut self, root: Term) -> Checked<()> {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            if self.extent(term)?.is_some() {
                pending.pop();
                continue;
            }
            let (node, before) = (self.terms.node(term)?, pending.len());
            let mut extent = Extent { tokens: 1, depth: 1 };
            for &part in &node.parts {
                match self.extent(part)? {
                    Some(it) => {
                        extent = Extent {
                            tokens: extent.tokens + it.tokens,
                            depth: extent.depth.max(it.depth + 1),
                        }
                    }
                    None => pending.push(part),
                }
            }
            if pending.len() > before {
                continue;
            }
            let is_shared = node.uses > 1 && extent.tokens > node.free.len() + 4;
            let can_be_named = matches!(node.form, Form::Apply | Form::Abstraction);
            let is_named = matches!(node.form, Form::Axiom(_))
                || can_be_named && (is_shared || extent.depth > MAX_DEPTH);
            self.extents.insert(term, extent);
            if is_named {
                self.name(term)?;
            }
        }
        Ok(())
    }

    fn name(&mut self, term: Term) -> Checked<()> {
        let node = self.terms.node(term)?;
        let (parameters, ty) = (Rc::clone(&node.free), node.proves);
        let (role, prefix) = match (&node.form, ty) {
            (&Form::Axiom(prefix), _) => (Role::Axiom, prefix),
            (_, Some(_)) => (Role::Theorem, "P"),
            (_, None) => (Role::Definition, "E"),
        };
        let types = parameters.iter().map(|&it| self.type_of(it)).chain(ty.map(Ok));
        for ty in types.collect::<Checked<Vec<Term>>>()? {
            // A type that comes up again is shared from then on.
            for claim in self.terms.node(ty)?.parts.clone() {
                self.terms.note_use(claim)?;
            }
            self.settle(ty)?;
        }
        let name: Rc<str> = format!("{prefix}{}", self.names.len()).into();
        self.declare(role, &name, &parameters, ty, Some(term).filter(|_| role != Role::Axiom))?;
        self.names.insert(term, (self.module, name));
        Ok(())
    }

    fn variable(&self, variable: Free, depth: u32) -> Checked<String> {
        match variable {
            Free::Named(variable) => Ok(self.terms.declared(variable)?.0.clone()),
            Free::Loose(index, _) => {
                Ok(format!("B{}", depth.checked_sub(index + 1).ok_or(Refusal::BadIndex)?))
            }
        }
    }

    fn write_name(&self, module: usize, name: &str, out: &mut String) {
        if let Some(prefix) = self.modules.get(module).filter(|_| module != self.module) {
            self.used.borrow_mut().insert(module);
            out.extend([prefix, "."]);
        }
        out.push_str(name);
    }

    /// `depth` counts the abstractions around the term.
    fn write(&self, term: Term, depth: u32, is_argument: bool, out: &mut String) -> Checked<()> {
        if out.len() as u64 > self.bytes_left {
            return Err(Refusal::Limit(Limit::FileSize));
        }
        let (node, name) = (self.terms.node(term)?, self.names.get(&term));
        let is_enclosed = is_argument
            && if name.is_some() { !node.free.is_empty() } else { !node.parts.is_empty() };
        out.extend(is_enclosed.then_some('('));
        match (name, &node.form, node.parts.as_slice()) {
            (Some((module, name)), ..) => {
                self.write_name(*module, name, out);
                node.free.iter().try_for_each(|&it| {
                    self.variable(it, depth).map(|name| out.extend([" ", &name]))
                })?;
            }
            (_, Form::Theory(name), _) => out.extend([self.host.theory_prefix(), name]),
            (_, Form::Declared(module, name), _) => self.write_name(*module, name, out),
            (_, Form::Variable(variable), _) => out.push_str(&self.variable(*variable, depth)?),
            (_, Form::Lambda(variables), &[body]) => {
                for &variable in variables {
                    out.push_str(&self.host.binder(&self.terms.declared(variable)?.0, None));
                }
                self.write(body, depth, false, out)?;
            }
            (_, Form::Abstraction, &[ty, body]) => {
                let mut text = String::new();
                self.write(ty, depth, false, &mut text)?;
                out.push_str(&self.host.binder(&format!("B{depth}"), Some(&text)));
                self.write(body, depth + 1, false, out)?;
            }
            (_, Form::ProofOf, &[claim]) => {
                let (before, after) = self.host.proof_type();
                out.push_str(before);
                self.write(claim, depth, false, out)?;
                out.push_str(after);
            }
            (.., parts) => {
                for (position, &part) in parts.iter().enumerate() {
                    out.extend((position > 0).then_some(' '));
                    self.write(part, depth, true, out)?;
                }
            }
        }
        out.extend(is_enclosed.then_some(')'));
        Ok(())
    }
}
