//! The variables of a term that is being built, and their names.

use pml_certificate::SortId;
use pml_induction::{Term, Type, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::auto::question::Access;
use crate::auto::read::Reader;
use crate::core::Expr;
use crate::proof::Display;

pub struct Builder<'c, 'p> {
    pub reader: Reader<'c, 'p>,
    /// The variables around the hole.
    pub(super) accesses: FxHashMap<Expr, Access>,
    pub names: FxHashMap<Expr, String>,
    /// The names that have been given and are in scope, the innermost last.
    pub(super) given: Vec<String>,
    /// Those that are never given again: of lemmas, and of types.
    pub(super) reserved: FxHashSet<String>,
    /// The checker's variable for each of the search's, the innermost last.
    pub variables: Vec<(Term, Expr)>,
}

impl<'c, 'p> Builder<'c, 'p> {
    pub fn new(reader: Reader<'c, 'p>, accesses: FxHashMap<Expr, Access>) -> Self {
        let name = |(&variable, it): (&Expr, &Access)| {
            Some((variable, reader.cx.exprs.name(it.name?).to_owned()))
        };
        let names = accesses.iter().filter_map(name).collect();
        let (given, reserved, variables) = Default::default();
        Self { reader, accesses, names, given, reserved, variables }
    }

    pub fn has_access(&self, variable: Expr) -> bool {
        self.accesses.contains_key(&variable)
    }

    /// The first of these names that is free, or else the first with a number.
    pub(super) fn fresh(&self, wishes: &[&str]) -> String {
        let numbered = (1..).map(|number| format!("{}{number}", wishes[0]));
        let is_free = |name: &String| {
            !self.reserved.contains(name)
                && !self.given.contains(name)
                && self.reader.scope().is_none_or(|it| !it.is_taken(name))
        };
        wishes.iter().map(|&it| it.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
    }

    /// A message may hide a name in scope, but gives no two variables the same.
    pub fn fresh_in_message(&self, mut name: String) -> String {
        while self.given.contains(&name) {
            name.push('\'');
        }
        name
    }

    pub fn written_name(&self, variable: Expr) -> Option<String> {
        match self.reader.cx.as_variable(variable)?.display {
            Display::Named(name) => Some(self.reader.cx.exprs.name(name).to_owned()),
            _ => None,
        }
    }

    /// Names a variable until the present [`Self::scoped`] ends.
    pub fn name(&mut self, variable: Expr, name: String) {
        self.given.push(name.clone());
        self.names.insert(variable, name);
    }

    pub(super) fn new_variable(&mut self, wishes: &[&str]) -> Expr {
        let variable = self.reader.cx.stand_in(SortId::VALUE);
        self.name(variable, self.fresh(wishes));
        variable
    }

    pub(super) fn scoped<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let (given, variables) = (self.given.len(), self.variables.len());
        let result = build(self);
        self.given.truncate(given);
        self.variables.truncate(variables);
        result
    }

    /// Names the type variables of an expression, and lists them.
    pub(super) fn type_variables(&mut self, expr: Expr) -> Vec<Expr> {
        let variables = self.reader.variables_of(expr, SortId::TYPE);
        for &variable in &variables {
            if !self.names.contains_key(&variable) {
                let written = self.written_name(variable);
                let name = self.fresh(&[written.as_deref().as_slice(), &["a", "b", "c"]].concat());
                self.reserved.insert(name.clone());
                self.names.insert(variable, name);
            }
        }
        variables
    }

    /// Makes a variable for one of the search's, with a name that suits its type.
    pub fn introduce(&mut self, term: Term, wish: Option<&str>) -> Expr {
        let theory = &self.reader.theory;
        let ty = theory.type_of(self.reader.terms.head(term));
        let usual: &[&str] = match theory.ty(ty) {
            Type::Function(..) => &["f", "g", "h"],
            _ if self.is_number(ty) => &["n", "m", "k", "j", "i"],
            _ if self.is_list(ty) => &["xs", "ys", "zs", "ws"],
            _ if theory.contains(ty, ty) => &["t", "u", "v", "w"],
            _ => &["x", "y", "z", "w"],
        };
        let variable = self.new_variable(&[wish.as_slice(), usual].concat());
        self.variables.push((term, variable));
        variable
    }

    pub fn variable_for(&self, term: Term) -> Option<Expr> {
        self.variables.iter().rfind(|it| it.0 == term).map(|it| it.1)
    }

    fn fields_of(&self, ty: TypeId) -> Vec<&[TypeId]> {
        let theory = &self.reader.theory;
        theory.constructors_of(ty).iter().map(|&it| &theory.constructor(it).fields[..]).collect()
    }

    pub fn is_number(&self, ty: TypeId) -> bool {
        self.fields_of(ty) == [&[][..], &[ty]]
    }

    pub fn is_list(&self, ty: TypeId) -> bool {
        matches!(self.fields_of(ty)[..], [[], &[head, tail]] if head != ty && tail == ty)
    }
}
