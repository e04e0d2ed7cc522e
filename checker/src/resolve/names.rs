//! What a name stands for: a local, an item, or a variable of a signature.

use pml_certificate::{Edition, Former, SortId};

use super::Problem;
use super::locals::Binding;
use super::resolver::{Resolved, Resolver, Stop, fail};
use crate::core::{Expr, Flags, Mode, Note, fits};
use crate::program::{Entity, Sense, Space};
use crate::syntax::{Habit, Span};

/// After this many comparisons in one module, unknown names get no more suggestions.
const MAX_COMPARISONS: usize = 100_000;

impl Resolver<'_, '_> {
    pub fn name(&mut self, name: &str, span: Span, expected: Option<SortId>) -> Resolved<Expr> {
        self.mention_local(name, span);
        let meaning = match self.binding(name) {
            Some(Binding::Variable(level)) => self.local(level, expected),
            Some(Binding::Alias(placed)) => self.fetch(placed),
            Some(Binding::Recursive { ty, .. }) => ty,
            None => self.global(name, span, expected)?,
        };
        Ok(self.occurrence(span, meaning))
    }

    /// Keeps the place of a term or a stack that is spelt as a name.
    pub fn occurrence(&mut self, span: Span, meaning: Expr) -> Expr {
        match self.exprs().sort(meaning) {
            SortId::VALUE | SortId::TERM | SortId::STACK => {
                self.note(span, Note::Occurrence, &[meaning])
            }
            _ => meaning,
        }
    }

    pub fn find(&mut self, space: Space, name: &str) -> Option<Entity> {
        let name = self.program.exprs.find_name(name)?;
        self.program.namespaces.find(self.module, (space, name))
    }

    /// A `def` comes before a `val` of the same name, unless only the `val` can stand here.
    fn global(&mut self, name: &str, span: Span, expected: Option<SortId>) -> Resolved<Expr> {
        let definition = self.find(Space::Definition, name);
        let is_misplaced = |this: &Self, index: usize| {
            let sort = this.program.exprs.sort(this.program.definitions[index].expr);
            expected.is_some_and(|it| fits(SortId::VALUE, it) && !fits(sort, SortId::TERM))
        };
        let entity = match definition {
            Some(Entity::Definition(index)) if !is_misplaced(self, index) => definition,
            Some(Entity::Broken) => definition,
            _ => self.find(Space::Value, name).or(definition),
        };
        // An earlier `val a` does not hide the type or the ordinal `a` of a signature.
        if matches!(
            (entity, expected),
            (Some(Entity::Value(_)), Some(SortId::TYPE | SortId::ORDINAL))
        ) && let Some(variable) = self.signature_variable(name, span)
            && Some(self.exprs().sort(variable)) == expected
        {
            return Ok(variable);
        }
        entity.into_iter().for_each(|entity| self.mention_entity(span, entity));
        match entity {
            Some(Entity::Definition(index)) => Ok(self.definition(index, expected)),
            Some(Entity::Value(constant)) => Ok(constant),
            Some(_) => Err(Stop::Silent),
            None => self
                .signature_variable(name, span)
                .map_or_else(|| self.built_in(name, span, expected), Ok),
        }
    }

    /// The words that have a meaning unless a name hides it.
    fn built_in(&mut self, name: &str, span: Span, expected: Option<SortId>) -> Resolved<Expr> {
        let meaning = match name {
            "eps" => self.exprs().make(Former::EmptyStack, &[]),
            "inf" => self.exprs().infinity(),
            "auto" if expected == Some(SortId::TERM) => self.auto(span, &[])?,
            _ => return self.unbound(Space::Value, name, span),
        };
        self.outline(span, Sense::BuiltIn);
        Ok(meaning)
    }

    /// What a `def` or a `type` stands for in this module's edition.
    pub fn definition(&mut self, index: usize, expected: Option<SortId>) -> Expr {
        self.uses.push(index);
        let (program, is_2021) = (&mut *self.program, self.file.tokens.edition == Edition::E2021);
        let (exprs, expr) = (&mut program.exprs, program.definitions[index].expr);
        // `def u = {}` is a value in 2021, and serves as a type too.
        if is_2021 && expected == Some(SortId::TYPE) && exprs.erased(expr) == exprs.unit() {
            return exprs.unit_type();
        }
        if !is_2021 || !exprs.has(expr, Flags::MODE_PARAMETER) {
            return expr;
        }
        if let Some(&translated) = self.translated.get(&index) {
            return translated;
        }
        let translated = exprs.at_mode(expr, Mode::Classical);
        self.translated.extend((exprs.allowance > 0).then_some((index, translated)));
        translated
    }

    /// An operator whose declaration had an error has an empty name.
    pub fn unbound<T>(&mut self, space: Space, name: &str, span: Span) -> Resolved<T> {
        let is_broken = matches!(self.find(Space::Definition, name), Some(Entity::Broken));
        if is_broken || name.is_empty() || self.program.namespaces.is_partial(self.module) {
            return Err(Stop::Silent);
        }
        let is_defining =
            self.locals.defining.iter().chain(&self.defining).any(|&it| self.text(it) == name);
        let written = self.file.source.slice(span);
        let problem = match space {
            Space::Sized => Problem::NotSized { name: name.to_owned() },
            Space::Sort => {
                Problem::UnknownSort { name: name.to_owned(), near: self.nearest(name, true) }
            }
            Space::Definition | Space::Value => Problem::UnknownName {
                name: name.to_owned(),
                spelling: (written != name).then(|| written.to_owned()),
                near: self.nearest(name, false),
                habit: if is_defining { Some(Habit::MissingRec) } else { Habit::of_name(name) },
            },
        };
        fail(span, problem)
    }

    /// The name in scope that is most like an unknown one.
    fn nearest(&mut self, name: &str, is_sort: bool) -> Option<String> {
        if self.compared > MAX_COMPARISONS || name.len() >= 100 {
            return None;
        }
        let program = &mut *self.program;
        let distance = |other: &str| {
            let is_close = other.len().abs_diff(name.len()) <= 2;
            is_close
                .then(|| strsim::damerau_levenshtein(name, other))
                .filter(|&it| it <= name.len() / 3)
        };
        let globals: Vec<_> = program.namespaces.names(self.module).collect();
        self.compared += globals.len() + self.locals.names.len();
        let globals = globals.into_iter().filter(|&(space, _)| (space == Space::Sort) == is_sort);
        let globals = globals.filter_map(|key| {
            let other = program.exprs.name(key.1);
            let distance = distance(other)?;
            program.namespaces.find(self.module, key).map(|_| (distance, other))
        });
        let locals = self.locals.names.iter().filter(|it| !it.1.is_empty()).map(|it| *it.0);
        let others = locals.chain(["true", "false", "bool", "qed"]).filter(|_| !is_sort);
        let others = others.filter_map(|other| Some((distance(other)?, other)));
        globals.chain(others).min().map(|(_, other)| other.to_owned())
    }
}
