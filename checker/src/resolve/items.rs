//! Items, and what each declares.

use pml_certificate::{ConstantId, Former, Purity, SortId};

use super::namespace::{Entity, Space};
use super::resolver::{Resolved, Resolver, Stop};
use crate::core::{Expr, Flags, Kind};
use crate::program::{Claim, Constant, Definition, Item, Module, ModuleId, ParsedFile, Program};
use crate::report::Diagnostic;
use crate::syntax::Span;
use crate::syntax::ast::{Item as Syntax, NodeId};

/// What the items of a module have added up to so far.
#[derive(Default)]
struct Contents {
    items: Vec<Item>,
    certified: u32,
    abbreviations: Vec<usize>,
}

pub fn module(
    program: &mut Program,
    name: &str,
    mut file: ParsedFile,
    included: &[Option<ModuleId>],
) -> (ModuleId, Vec<Diagnostic>) {
    let module = program.namespaces.open();
    program.record_module(file.edition(), included);
    let mut problems = std::mem::take(&mut file.problems);
    let (locals, corrections, uses) = Default::default();
    let mut resolver = Resolver { program, file: &file, module, locals, corrections, uses };
    let (mut contents, mut includes) = (Contents::default(), Vec::new());
    let mut included = included.iter().copied();
    for (item, span) in &file.tree.items {
        if let Syntax::Include { .. } = item {
            let target = included.next().flatten();
            resolver.program.namespaces.include(module, target);
            includes.extend(target.map(|target| (contents.items.len(), target)));
        }
        let resolved = resolver.item(item, *span, &mut contents);
        let has_meaning = resolved.is_ok() && !matches!(item, Syntax::Broken { .. });
        resolver.program.record_item(file.text(*span), has_meaning, &contents.items);
        if let Err(Stop::Problem(problem)) = resolved {
            problems.push(*problem);
        }
    }
    let (name, edition, source) = (name.to_owned(), file.edition(), file.source);
    let Contents { items, abbreviations, .. } = contents;
    program.modules.push(Module { name, source, edition, items, includes, abbreviations });
    (module, problems.into_iter().map(|(span, problem)| problem.diagnostic(span)).collect())
}

impl Resolver<'_, '_> {
    fn item(&mut self, item: &Syntax, span: Span, contents: &mut Contents) -> Resolved<()> {
        self.uses.clear();
        match *item {
            Syntax::Sort { name, sort } => {
                let sort = self.sort(sort).map(Entity::Sort);
                self.declare(Space::Sort, name, sort)
            }
            Syntax::Definition { name, body } => {
                let entity = self.whole(body, None).map(|expr| self.define(name, expr));
                self.declare(Space::Definition, name, entity)
            }
            Syntax::Value { name, ty, term } => self.value(name, ty, term, span, contents),
            Syntax::Check { negated, left, right } => {
                let left = self.whole(left, Some(SortId::TYPE))?;
                let right = self.whole(right, Some(SortId::TYPE))?;
                let claim = match negated {
                    true => Claim::NoInclusion { left, right },
                    false => Claim::Inclusion { left, right },
                };
                contents.abbreviations.extend(self.uses.iter().filter(|_| !negated));
                self.add(contents, "", span, None, claim);
                Ok(())
            }
            Syntax::Broken { name } => self.declare(Space::Definition, name, Ok(Entity::Broken)),
            Syntax::Include { .. } => Ok(()),
        }
    }

    /// Gives a name its meaning, or marks it as broken and passes the error on.
    fn declare(&mut self, space: Space, name: Span, entity: Resolved<Entity>) -> Resolved<()> {
        let text = self.text(name);
        let key = (space, self.exprs().add_name(text));
        let meaning = entity.as_ref().map_or(Entity::Broken, |&entity| entity);
        self.program.namespaces.declare(self.module, key, meaning);
        entity.map(|_| ())
    }

    fn define(&mut self, name: Span, expr: Expr) -> Entity {
        let (name, uses) = (self.text(name), std::mem::take(&mut self.uses));
        let name = self.exprs().add_name(name);
        self.program.definitions.push(Definition { name, module: self.module, expr, uses });
        Entity::Definition(self.program.definitions.len() - 1)
    }

    /// A `val` whose term has an error still declares its type, so that later items get checked.
    fn value(
        &mut self,
        name: Span,
        ty_node: NodeId,
        term: NodeId,
        span: Span,
        contents: &mut Contents,
    ) -> Resolved<()> {
        let ty = match self.whole(ty_node, Some(SortId::TYPE)) {
            Ok(ty) => ty,
            Err(stop) => return self.declare(Space::Value, name, Err(stop)),
        };
        contents.abbreviations.append(&mut self.uses);
        let term = self.whole(term, Some(SortId::TERM));
        let (constant, expr) = self.constant(name, ty, term.as_ref().ok().copied(), contents);
        self.declare(Space::Value, name, Ok(Entity::Value(expr)))?;
        let claim = Claim::Value { constant, ty, term: term? };
        if !self.exprs().has(ty, Flags::BROKEN) {
            self.add(contents, self.text(name), span, Some(self.span(ty_node)), claim);
        }
        Ok(())
    }

    fn constant(
        &mut self,
        name: Span,
        ty: Expr,
        term: Option<Expr>,
        contents: &Contents,
    ) -> (ConstantId, Expr) {
        let (name, id) =
            (self.text(name).to_owned(), ConstantId(self.program.constants.len() as u32));
        let exprs = &mut self.program.exprs;
        let (purity, flags) = match term {
            Some(term) if exprs.has(term, Flags::EFFECT.with(Flags::PRINT)) => {
                (Purity::Classical, Flags::EFFECT)
            }
            _ => (Purity::Pure, Flags::default()),
        };
        let is_broken = term.is_none_or(|term| exprs.has(term, Flags::BROKEN));
        let flags = if is_broken { flags.with(Flags::BROKEN) } else { flags };
        let is_transparent = |&term: &Expr| purity == Purity::Pure || exprs.is_value(term);
        let definition = term.map(|term| exprs.erased(term)).filter(is_transparent);
        let (module, position, ty) = (self.module, contents.certified, exprs.erased(ty));
        self.program.constants.push(Constant { name, module, position, ty, definition, purity });
        (id, exprs.leaf(Kind::Core(Former::Constant(id)), SortId::VALUE, flags, 0))
    }

    fn add(
        &self,
        contents: &mut Contents,
        name: &str,
        span: Span,
        type_span: Option<Span>,
        claim: Claim,
    ) {
        let definitions = self.program.definitions.len();
        let item = Item { name: name.to_owned(), span, type_span, claim, definitions, splits: 0 };
        contents.certified += u32::from(item.is_certified());
        contents.items.push(item);
    }
}
