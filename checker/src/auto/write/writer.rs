//! Names, terms and statements.

use pml_certificate::{Former, LabelsId, SortId};
use pml_induction::{Clause, ConstructorId, FunctionId, Head, Literal, Term, Type, TypeId};
use rustc_hash::FxHashSet;

use crate::auto::read::{Binder, Reader, Symbol};
use crate::core::Expr;
use crate::proof::Display;
use crate::report::Wording;
use crate::stack::deep;

pub struct Writer<'c, 'p> {
    pub reader: Reader<'c, 'p>,
    /// The names that mean something where the text stands.
    pub(super) taken: FxHashSet<String>,
    /// The names of the checker's variables, type variables too.
    pub(super) outer: Vec<(Expr, String)>,
    /// The names of the search's variables, the innermost last.
    pub(super) variables: Vec<(Term, String)>,
}

/// Some text, and whether it can be an argument as it is.
pub(super) struct Text(pub String, pub bool);

impl Text {
    pub fn atom(self) -> String {
        if self.1 { self.0 } else { format!("({})", self.0) }
    }

    pub fn applied(self, arguments: Vec<Self>) -> Self {
        if arguments.is_empty() {
            return self;
        }
        let words: Vec<String> = [self].into_iter().chain(arguments).map(Self::atom).collect();
        Self(words.join(" "), false)
    }
}

impl<'c, 'p> Writer<'c, 'p> {
    pub fn new(reader: Reader<'c, 'p>) -> Self {
        let globals = reader
            .site
            .iter()
            .flat_map(|it| &it.globals)
            .map(|&it| reader.cx.exprs.name(it).to_owned());
        let taken = globals.chain(reader.site.iter().flat_map(|it| it.locals.clone())).collect();
        Self { reader, taken, outer: Vec::new(), variables: Vec::new() }
    }

    /// The first of these names that is free, or else the first with a number.
    pub(super) fn fresh(&self, wishes: &[&str]) -> String {
        let numbered = (1..).map(|number| format!("{}{number}", wishes[0]));
        let is_free = |name: &String| {
            !self.taken.contains(name)
                && self.outer.iter().all(|it| it.1 != *name)
                && self.variables.iter().all(|it| it.1 != *name)
        };
        wishes.iter().map(|&it| it.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
    }

    fn written_name(&self, variable: Expr) -> Option<String> {
        match self.reader.cx.as_variable(variable)?.display {
            Display::Named(name) => Some(self.reader.cx.exprs.name(name).to_owned()),
            _ => None,
        }
    }

    pub fn name_of(&self, variable: Expr) -> Option<String> {
        self.outer.iter().find(|it| it.0 == variable).map(|it| it.1.clone())
    }

    /// For messages, a variable that has a name keeps the one that is written, whatever that hides.
    pub fn shown_name(&self, variable: Expr) -> Option<String> {
        self.name_of(variable).map(|name| self.written_name(variable).unwrap_or(name))
    }

    /// Names the variables that are in scope and not hidden, and those that the goal takes.
    pub fn name_binders(&mut self, outer: &[Binder], own: &[Binder]) -> Vec<(Binder, String)> {
        let mut named: Vec<(Binder, String)> = Vec::new();
        for binder in outer {
            let is_local =
                |name: &String| self.reader.site.is_some_and(|it| it.locals.contains(name));
            if let Some(name) = self.written_name(binder.variable).filter(is_local) {
                named.retain(|it| it.1 != name);
                named.push((binder.clone(), name));
            }
        }
        self.outer.extend(named.iter().map(|(binder, name)| (binder.variable, name.clone())));
        for binder in own {
            let written = self.written_name(binder.variable);
            if !binder.is_proof(self.reader.cx) {
                let name = self.fresh(&[written.as_deref().unwrap_or("given")]);
                self.outer.push((binder.variable, name.clone()));
                named.push((binder.clone(), name));
            }
        }
        named
    }

    /// Gives a variable of the search a name that suits its type.
    pub(super) fn introduce(&mut self, variable: Term, wish: Option<&str>) -> String {
        let theory = &self.reader.theory;
        let ty = theory.type_of(self.reader.terms.head(variable));
        let usual: &[&str] = match theory.ty(ty) {
            Type::Function(..) => &["f", "g", "h"],
            _ if self.is_number(ty) => &["n", "m", "k", "j", "i"],
            _ if self.is_list(ty) => &["xs", "ys", "zs", "ws"],
            _ if theory.contains(ty, ty) => &["t", "u", "v", "w"],
            _ => &["x", "y", "z", "w"],
        };
        let name = self.fresh(&[wish.as_slice(), usual].concat());
        self.variables.push((variable, name.clone()));
        name
    }

    fn fields_of(&self, ty: TypeId) -> Vec<&[TypeId]> {
        let theory = &self.reader.theory;
        theory.constructors_of(ty).iter().map(|&it| &theory.constructor(it).fields[..]).collect()
    }

    pub(super) fn is_number(&self, ty: TypeId) -> bool {
        self.fields_of(ty) == [&[][..], &[ty]]
    }

    pub(super) fn is_list(&self, ty: TypeId) -> bool {
        matches!(self.fields_of(ty)[..], [[], &[head, tail]] if head != ty && tail == ty)
    }

    /// An expression of the checker, as source.
    pub(super) fn source(&mut self, expr: Expr) -> String {
        for variable in self.reader.variables_of(expr, SortId::TYPE) {
            if self.name_of(variable).is_none() {
                let written = self.written_name(variable);
                let name = self.fresh(&[written.as_deref().as_slice(), &["a", "b", "c"]].concat());
                self.outer.push((variable, name));
            }
        }
        let definitions = self.reader.site.map_or(&[][..], |it| &it.definitions);
        Wording::new(self.reader.cx).source(expr, &self.outer, definitions)
    }

    fn labels(&self, row: LabelsId) -> Vec<&str> {
        let exprs = &self.reader.cx.exprs;
        exprs.labels(row).iter().map(|&it| exprs.name(it)).collect()
    }

    /// Whether `::` in a term is built in, or is declared as a function that does the same.
    fn has_plain_cons(&self) -> bool {
        let (cx, program) = (&*self.reader.cx, self.reader.cx.program);
        let Some(site) = self.reader.site else { return true };
        let mut operators = site.operators(program);
        operators.rfind(|it| it.symbol == "::").is_none_or(|operator| {
            let mut constants = site.constants.iter().map(|&it| program.constant(it));
            let definition =
                constants.find(|it| it.name == operator.name).and_then(|it| it.definition);
            let body = definition
                .and_then(|it| (0..4).try_fold(it, |it, _| cx.exprs.parts(it).first().copied()));
            let is_cons =
                |it: Former| matches!(it, Former::Variant(label) if cx.exprs.name(label) == "Cons");
            !operator.is_macro && body.and_then(|it| cx.exprs.former(it)).is_some_and(is_cons)
        })
    }

    /// A constructor on these fields, as a term or as a pattern.
    pub(super) fn constructed(
        &self,
        id: ConstructorId,
        mut fields: Vec<Text>,
        is_pattern: bool,
    ) -> Text {
        let (shape, cx) = (self.reader.types.shapes[id.0 as usize], &*self.reader.cx);
        let (label, labels) =
            (shape.label.map(|it| cx.exprs.name(it)), shape.row.map(|it| self.labels(it)));
        let payload = match (label, labels.as_deref()) {
            (Some(label), Some([])) => return Text(label.to_owned(), true),
            (Some("Cons"), Some(["hd", "tl"])) if is_pattern || self.has_plain_cons() => {
                let parts: Vec<String> = fields.into_iter().map(Text::atom).collect();
                return Text(parts.join(" :: "), false);
            }
            (_, None) => fields.remove(0).0,
            (_, Some(labels))
                if labels.len() > 1 && (1..).zip(labels).all(|(at, it)| *it == at.to_string()) =>
            {
                format!(
                    "({})",
                    fields.into_iter().map(|it| it.0).collect::<Vec<String>>().join(", ")
                )
            }
            (_, Some(labels)) => {
                let fields: Vec<String> = labels
                    .iter()
                    .zip(fields)
                    .map(|(label, it)| format!("{label} = {}", it.0))
                    .collect();
                format!("{{{}}}", fields.join("; "))
            }
        };
        Text(label.map_or(payload.clone(), |label| format!("{label}[{payload}]")), true)
    }

    pub(super) fn term(&mut self, term: Term) -> Text {
        let (head, arguments) =
            (self.reader.terms.head(term), self.reader.terms.arguments(term).to_vec());
        let mut texts: Vec<Text> = arguments.iter().map(|&it| deep(|| self.term(it))).collect();
        match head {
            Head::Constructor(id) => self.constructed(id, texts, false),
            Head::Call(id) | Head::Partial(id, _) => self.call(id, &arguments, texts),
            Head::Apply(_) => {
                let (argument, function) = (texts.remove(1), texts.remove(0));
                Text(format!("{} {}", function.0, argument.atom()), false)
            }
            Head::Variable(..) | Head::Sample(..) => {
                let name = self.variables.iter().rfind(|it| it.0 == term);
                Text(name.map_or("_".into(), |it| it.1.clone()), true)
            }
        }
    }

    fn call(&mut self, id: FunctionId, arguments: &[Term], mut texts: Vec<Text>) -> Text {
        let (term, captures, ty) = match &self.reader.symbols[id.0 as usize] {
            Symbol::Named(name) => return Text(name.clone(), true).applied(texts),
            Symbol::Lifted { term, captures, ty } => (*term, captures.clone(), *ty),
        };
        let annotation = self.reader.cx.exprs.is_function(term).then(|| self.source(ty));
        let (outer, later, mut lets) =
            (self.outer.len(), texts.split_off(captures.len()), String::new());
        for ((&capture, &argument), Text(mut name, _)) in captures.iter().zip(arguments).zip(texts)
        {
            if !matches!(self.reader.terms.head(argument), Head::Variable(..)) {
                let fresh = self.fresh(&["c"]);
                lets += &format!("let {fresh} = {name}; ");
                name = fresh;
            }
            self.outer.push((capture, name));
        }
        let text = self.source(term);
        self.outer.truncate(outer);
        let text = annotation.map_or(text.clone(), |ty| format!("(({text}) : {ty})"));
        let is_atom = lets.is_empty()
            && !matches!(
                self.reader.cx.exprs.former(term),
                Some(Former::Case(_) | Former::CaseElse(_))
            );
        Text(if is_atom { text } else { format!("({lets}{text})") }, true).applied(later)
    }

    pub(super) fn literal(&mut self, Literal { sides, is_equation }: Literal) -> String {
        let [left, right] = sides.map(|it| self.term(it).0);
        format!("{left} {} {right}", if is_equation { "≡" } else { "≠" })
    }

    /// The type that a clause is, whose variables have been introduced. It quantifies over every
    /// type variable but those that are `fixed`.
    pub(super) fn statement(&mut self, clause: &Clause, fixed: &[Expr]) -> String {
        let (mut groups, mut type_variables) = (Vec::<(Expr, Vec<String>)>::new(), Vec::new());
        for &variable in &clause.variables {
            let ty = self.reader.theory.type_of(self.reader.terms.head(variable));
            let (ty, name) = (self.reader.types.exprs[ty.0 as usize], self.term(variable).0);
            match groups.last_mut().filter(|it| it.0 == ty) {
                Some(group) => group.1.push(name),
                None => groups.push((ty, vec![name])),
            }
        }
        let mut text = String::new();
        for (ty, names) in groups {
            let is_arrow = self.reader.cx.exprs.is(ty, Former::Arrow);
            text += &format!("∀{}∈{}, ", names.join(" "), Text(self.source(ty), !is_arrow).atom());
            for variable in self.reader.variables_of(ty, SortId::TYPE) {
                type_variables.extend(
                    (!fixed.contains(&variable) && !type_variables.contains(&variable))
                        .then_some(variable),
                );
            }
        }
        let literals: Vec<String> = clause.literals().map(|it| self.literal(it)).collect();
        let names: Vec<String> =
            type_variables.into_iter().filter_map(|it| self.name_of(it)).collect();
        let quantifier =
            if names.is_empty() { String::new() } else { format!("∀{}, ", names.join(" ")) };
        format!("{quantifier}{text}{}", literals.join(" ⇒ "))
    }
}
