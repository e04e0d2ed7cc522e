//! The functions of the search: a global at one type, or a term with binders, lifted out of the
//! place where it stands.

use pml_certificate::{Former, SortId};
use pml_induction::{Body, Function, FunctionId, Head, Mention};

use super::calls::{Instance, Signature};
use super::globals::Global;
use super::reader::{Frame, Read, Reader, Typed, Unread};
use crate::core::{Expr, Parts};

/// Polymorphic recursion would make instances for ever.
const MAX_FUNCTIONS: usize = 2000;

/// The term that a function of the search is.
pub enum Symbol {
    Global {
        term: Expr,
    },
    /// The first arguments are for the variables that the term has captured.
    Lifted {
        term: Expr,
        captures: Vec<Expr>,
        ty: Expr,
    },
}

impl Reader<'_, '_> {
    /// The signature of a type, and whether every argument of those types suits it.
    fn signature(&mut self, mut ty: Expr) -> (Signature, bool) {
        let (mut variables, mut parameters, mut is_exact) = (Vec::new(), Parts::new(), true);
        loop {
            let parts = self.cx.exprs.copied_parts(ty);
            ty = match self.cx.exprs.former(ty) {
                Some(Former::Forall) if self.cx.exprs.is_abstraction(parts[0]) => {
                    let sort = self.cx.exprs.domain(parts[0]);
                    let witness = if sort == SortId::TYPE {
                        self.cx.stand_in(sort)
                    } else {
                        self.cx.exprs.slot(sort)
                    };
                    variables.extend((sort == SortId::TYPE).then_some(witness));
                    self.cx.exprs.instantiate(parts[0], witness)
                }
                Some(Former::Arrow)
                    if matches!(
                        self.cx.exprs.former(parts[0]),
                        Some(Former::Total | Former::ModeParameter)
                    ) =>
                {
                    parameters.push(self.types.plain(&mut self.cx.exprs, parts[1], &mut is_exact));
                    parts[2]
                }
                _ => {
                    let ty = self.plain(ty);
                    let (more, result) = self.types.split_arrows(&self.cx.exprs, ty);
                    parameters.extend(more);
                    return (Signature { variables, parameters, result }, is_exact);
                }
            };
        }
    }

    pub(super) fn call_global(
        &mut self,
        global: &Global,
        arguments: &[Expr],
        hint: Expr,
    ) -> Read<Typed> {
        let (signature, is_exact) = self.signature(global.ty);
        let (exprs, mut body) = (&self.cx.exprs, global.definition);
        while let Some(function) = body.filter(|&it| exprs.is(it, Former::Function)) {
            body = exprs.parts(exprs.part(function, 0)).first().copied();
        }
        let is_constructor = body.is_some_and(|it| exprs.is_data(it));
        // Its declared type says less than the place where it stands.
        let is_singleton = matches!(exprs.former(signature.result), Some(Former::VariantType(_)))
            && exprs.parts(signature.result).len() == 1;
        if let Some(definition) = global.definition.filter(|_| is_constructor && is_singleton) {
            return self.term(definition, arguments, hint);
        }
        let instance = self.instance(global.term, &signature, arguments, hint)?;
        let ty = self.types.arrow(&mut self.cx.exprs, &instance.parameters, instance.result);
        let id = self.instances.get(&(global.term, ty)).copied().unwrap_or_else(|| {
            let mention = match global.is_mentionable {
                true if is_exact && !is_constructor => Mention::Freely,
                true => Mention::AsFound,
                false => Mention::Never,
            };
            let id = self.declare(
                (global.term, ty),
                &instance.parameters,
                instance.result,
                Symbol::Global { term: global.term },
                mention,
            );
            self.undefined.extend((self.symbols.len() < MAX_FUNCTIONS).then_some((
                id,
                global.term,
                ty,
            )));
            id
        });
        self.call(id, Vec::new(), instance, arguments)
    }

    fn declare(
        &mut self,
        key: (Expr, Expr),
        parameters: &[Expr],
        result: Expr,
        symbol: Symbol,
        mention: Mention,
    ) -> FunctionId {
        let id = FunctionId(self.symbols.len() as u32);
        let parameters = parameters.iter().map(|&it| self.type_id(it)).collect();
        let result = self.type_id(result);
        self.theory.functions.push(Function { parameters, result, body: None, mention });
        self.symbols.push(symbol);
        self.instances.insert(key, id);
        id
    }

    fn call(
        &mut self,
        id: FunctionId,
        mut captures: Vec<Body>,
        instance: Instance,
        arguments: &[Expr],
    ) -> Read<Typed> {
        let (taken, later) =
            (instance.arguments.len(), &instance.parameters[instance.arguments.len()..]);
        let ty = self.types.arrow(&mut self.cx.exprs, later, instance.result);
        let head =
            if later.is_empty() { Head::Call(id) } else { Head::Partial(id, self.type_id(ty)) };
        captures.extend(instance.arguments);
        self.apply((Body::Node(head, captures), ty), &arguments[taken..])
    }

    /// Reads the definition of every global met so far. One that cannot be read stays unknown.
    pub fn define_all(&mut self) {
        while let Some((id, term, ty)) = self.undefined.pop() {
            if let Some(definition) = self.global(term).and_then(|it| it.definition) {
                let (parameters, result) = self.types.split_arrows(&self.cx.exprs, ty);
                let body = self.body(term, definition, &[], &parameters, result);
                self.theory.functions[id.0 as usize].body = body.ok().map(|it| it.0);
            }
        }
    }

    /// Reads a definition on new variables, in a frame of its own. `name` is what it calls itself.
    fn body(
        &mut self,
        name: Expr,
        definition: Expr,
        captures: &[(Expr, Expr)],
        parameters: &[Expr],
        result: Expr,
    ) -> Read<Typed> {
        let mut frame = Frame::default();
        let variables: Vec<Expr> =
            parameters.iter().map(|_| self.cx.stand_in(SortId::VALUE)).collect();
        let all = captures
            .iter()
            .copied()
            .chain(variables.iter().copied().zip(parameters.iter().copied()));
        all.for_each(|(variable, ty)| frame.push(variable, ty));
        let outer = std::mem::replace(&mut self.frame, frame);
        let binder = match self.cx.exprs.former(definition) {
            Some(Former::Function) => Some(self.cx.exprs.part(definition, 0)),
            Some(Former::Recursive) => {
                Some(self.cx.exprs.instantiate(self.cx.exprs.part(definition, 0), name))
            }
            _ => None,
        };
        let body = match (binder, variables.split_first()) {
            (Some(binder), Some((&first, others))) => {
                let body = self.bind(binder, first);
                self.term(body, others, result)
            }
            (Some(_), None) => Err(Unread::Unsupported(definition)),
            (None, _) => self.term(definition, &variables, result),
        };
        self.frame = outer;
        body
    }

    /// A function, or a `case` in a statement, as a function of the variables that it mentions.
    pub(super) fn lifted(&mut self, term: Expr, arguments: &[Expr], hint: Expr) -> Read<Typed> {
        let (no_hint, mut captures, mut bodies) = (self.no_hint(), Vec::new(), Vec::new());
        for variable in self.variables_of(term, SortId::TERM) {
            if self.global(variable).is_none() {
                let (body, ty) = self.term(variable, &[], no_hint)?;
                captures.push((variable, ty));
                bodies.push(body);
            }
        }
        // A recursive function has been met before, in its own body.
        let earlier = self.symbols.iter().rev().find_map(|symbol| match *symbol {
            Symbol::Lifted { term: other, ty, .. } if other == term && !arguments.is_empty() => {
                Some(ty)
            }
            _ => None,
        });
        let ty = match earlier {
            Some(ty) => ty,
            None => {
                let types = arguments.iter().map(|&it| Ok(self.term(it, &[], no_hint)?.1));
                let types = types.collect::<Read<Parts>>()?;
                self.types.arrow(&mut self.cx.exprs, &types, hint)
            }
        };
        let (parameters, mut result) = self.types.split_arrows(&self.cx.exprs, ty);
        let is_function = self.cx.exprs.is_function(term);
        if !parameters.iter().all(|&it| self.is_known(it))
            || !self.is_known(result) && is_function && parameters.is_empty()
        {
            return Err(Unread::Ambiguous(term));
        }
        if !self.is_known(result) {
            if self.cx.exprs.is(term, Former::Recursive) {
                return Err(Unread::Ambiguous(term));
            }
            result = self.body(term, term, &captures, &parameters, result)?.1;
        }
        let ty = self.types.arrow(&mut self.cx.exprs, &parameters, result);
        let id = self.lift(term, &captures, ty)?;
        let (parameters, result) = self.types.split_arrows(&self.cx.exprs, ty);
        let instance = self.instance(
            term,
            &Signature { variables: Vec::new(), parameters, result },
            arguments,
            hint,
        )?;
        self.call(id, bodies, instance, arguments)
    }

    fn lift(&mut self, term: Expr, captures: &[(Expr, Expr)], ty: Expr) -> Read<FunctionId> {
        let captured: Parts = captures.iter().map(|it| it.1).collect();
        let key = (term, self.types.arrow(&mut self.cx.exprs, &captured, ty));
        if let Some(&known) = self.instances.get(&key) {
            return Ok(known);
        }
        let is_usable = |id| self.cx.program.constant(id).is_pure() && self.can_mention(id);
        let mention = if self.constants_of(term).into_iter().all(is_usable) {
            Mention::AsFound
        } else {
            Mention::Never
        };
        let (parameters, result) = self.types.split_arrows(&self.cx.exprs, ty);
        let all: Parts = captured.into_iter().chain(parameters.iter().copied()).collect();
        let symbol =
            Symbol::Lifted { term, captures: captures.iter().map(|it| it.0).collect(), ty };
        let id = self.declare(key, &all, result, symbol, mention);
        let (body, _) = self.body(term, term, captures, &parameters, result)?;
        self.theory.functions[id.0 as usize].body = Some(body);
        Ok(id)
    }
}
