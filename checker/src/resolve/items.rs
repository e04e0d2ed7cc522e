//! Modules and their items, and what each declares.

use pml_certificate::SortId;

use super::resolver::{Resolved, Resolver, Stop};
use super::{Problem, Proofs, Site};
use crate::core::Expr;
use crate::program::{
    Claim, Counts, Definition, Entity, Item, Meaning, Module, ModuleId, ParsedFile, Program,
    Reading, Sense, Space,
};
use crate::syntax::ast::{Fixpoint, Item as Syntax, Name, RecursiveType};
use crate::syntax::{self, Imports, Span};

/// What the items of a module have added up to so far.
#[derive(Default)]
pub struct Contents {
    pub items: Vec<Item>,
    pub certified: u32,
    pub abbreviations: Vec<usize>,
    /// What the last `set auto` allows.
    splits: u32,
    includes: Vec<(usize, ModuleId)>,
}

impl Contents {
    fn counts(&self) -> Counts {
        let Self { ref items, certified, ref abbreviations, splits, ref includes } = *self;
        Counts {
            items: items.len(),
            certified,
            abbreviations: abbreviations.len(),
            splits,
            includes: includes.len(),
        }
    }

    fn as_they_were(
        module: Module,
        Counts { certified, splits, items, abbreviations, .. }: Counts,
    ) -> Self {
        let mut contents = Self {
            items: module.items,
            certified,
            abbreviations: module.abbreviations,
            splits,
            includes: module.includes,
        };
        contents.items.truncate(items);
        contents.abbreviations.truncate(abbreviations);
        contents
    }
}

/// Parses and resolves a file. The problems are in the order of the text.
pub fn module(
    program: &mut Program,
    name: &str,
    ParsedFile { source, tokens }: ParsedFile,
    included: &[Option<ModuleId>],
    proofs: Option<&Proofs<'_>>,
) -> (ModuleId, Vec<(Span, Problem)>) {
    let edition = tokens.edition;
    let (mut contents, habits, index, mut included_words) = if tokens.start.offset > 0 {
        let (mut earlier, index, counts) = program.rewind(tokens.start.offset);
        let habits = std::mem::take(&mut earlier.habits);
        let words = std::mem::take(&mut earlier.included_words);
        (Contents::as_they_were(earlier, counts), habits, index, words)
    } else {
        program.open(name, edition, included);
        Default::default()
    };
    let module = ModuleId(program.modules.len());
    let include_spans = tokens.includes.iter().map(|it| it.1).collect();
    let operators = |included: ModuleId| program.modules[included.0].own_operators.as_slice();
    let mut has_name = |word: &str| {
        let Some(name) = program.exprs.find_name(word) else { return false };
        let keys = [(Space::Definition, name), (Space::Value, name)];
        if keys.iter().any(|&key| program.namespaces.declares(module, key)) {
            return true;
        }
        let mut brings =
            |it| keys.iter().any(|&key| program.namespaces.brought(module, it, key).is_some());
        let is_brought = included.iter().flatten().any(|&it| brings(it));
        included_words.extend(is_brought.then(|| word.to_owned()));
        is_brought
    };
    let operators = included.iter().map(|it| it.map(operators)).collect();
    let imports = Imports { operators, has_name: &mut has_name };
    let parse = if program.reading == Reading::Draft { syntax::parse_draft } else { syntax::parse };
    let (file, problems) = parse(&source, tokens, imports, program.bounds.nesting);
    let mut problems: Vec<(Span, Problem)> =
        problems.into_iter().map(|(span, problem)| (span, Problem::Syntax(problem))).collect();

    let mut resolver = Resolver { habits, index, proofs, ..Resolver::new(program, &file, module) };
    for (item, span) in &file.tree.items {
        let is_broken = matches!(item, Syntax::Broken { .. });
        let (size, counts) = (resolver.program.size(), contents.counts());
        if !is_broken {
            resolver.program.mark(span.start, counts);
        }
        if let Syntax::Include(position) = *item {
            let target = position.and_then(|position| *included.get(position)?);
            resolver.program.namespaces.include(module, target);
            target.into_iter().for_each(|it| resolver.mention(*span, Meaning::Module(it)));
            contents.includes.extend(target.map(|target| (contents.items.len(), target)));
        }
        let resolved = resolver.item(item, *span, &mut contents);
        problems.extend(resolver.misplaced_sites().filter(|_| resolved.is_ok()));
        let has_meaning = resolved.is_ok() && !is_broken;
        let items = &contents.items[counts.items..];
        resolver.program.record(size, source.slice(*span), has_meaning, items);
        if has_meaning {
            resolver.outline(*span, Sense::Item);
        }
        if let Err(Stop::Problem(problem)) = resolved {
            problems.push(*problem);
        }
    }
    let index = resolver.finish_index();
    problems.extend(resolver.warnings);
    problems.sort_by_key(|(span, _)| (span.start, span.end));

    let (name, habits, tokens) = (name.to_owned(), resolver.habits, file.tokens);
    let own_operators =
        tokens.own_operators.iter().map(|&it| tokens.operators[it].0.clone()).collect();
    let Contents { items, abbreviations, includes, .. } = contents;
    let operators = tokens.operators;
    let resolved = Module {
        name,
        source,
        edition,
        items,
        includes,
        include_spans,
        abbreviations,
        operators,
        own_operators,
        included_words,
        habits,
        lemmas: Default::default(),
    };
    program.close(resolved, index);
    (module, problems)
}

impl Resolver<'_, '_> {
    fn item(&mut self, item: &Syntax, span: Span, contents: &mut Contents) -> Resolved<()> {
        self.uses.clear();
        self.defining = None;
        match *item {
            Syntax::Sort { name, sort } => {
                let sort = self.sort(sort).map(Entity::Sort);
                self.declare(Space::Sort, name, sort)
            }
            Syntax::Definition { name, body } => {
                self.defining = Some(name);
                let entity = self.whole(body, None).map(|expr| {
                    self.warn_of_holes(expr, span);
                    self.define(self.text(name), expr)
                });
                self.declare(Space::Definition, name, entity)
            }
            Syntax::Types(fixpoint, ref members) => self.types(fixpoint, members, span),
            Syntax::Value { name, ty, term } => self.value(name, ty, term, span, contents),
            Syntax::Values(ref group) => self.values(group, span, contents),
            Syntax::Check { negated, left, right } => {
                let left = self.whole(left, Some(SortId::TYPE))?;
                let right = self.whole(right, Some(SortId::TYPE))?;
                [left, right].into_iter().for_each(|ty| self.warn_of_holes(ty, span));
                let claim = match negated {
                    true => Claim::NoInclusion { left, right },
                    false => Claim::Inclusion { left, right },
                };
                contents.abbreviations.extend(self.uses.iter().filter(|_| !negated));
                self.add(contents, "", span, (None, &self.uses), claim, Vec::new());
                Ok(())
            }
            Syntax::Splits(splits) => {
                contents.splits = splits;
                Ok(())
            }
            Syntax::Broken { name } => self.declare(Space::Definition, name, Ok(Entity::Broken)),
            Syntax::Include(_) | Syntax::Infix => Ok(()),
        }
    }

    /// Gives a name its meaning, or marks it as broken and passes the error on.
    pub fn declare(&mut self, space: Space, name: Name, entity: Resolved<Entity>) -> Resolved<()> {
        let key = (space, self.intern(name));
        let meaning = entity.as_ref().map_or(Entity::Broken, |&entity| entity);
        self.program.namespaces.declare(self.module, key, meaning);
        self.mention_entity(name, meaning);
        entity.map(|_| ())
    }

    fn define(&mut self, name: &str, expr: Expr) -> Entity {
        let (name, uses) = (self.exprs().add_name(name), self.uses.clone());
        let definition = Definition { name, module: self.module, expr, uses };
        Entity::Definition(self.program.definitions.push(definition, &self.program.exprs))
    }

    /// The first member counts as using all that the group does, and the others as using it.
    fn types(&mut self, fixpoint: Fixpoint, members: &[RecursiveType], span: Span) -> Resolved<()> {
        let types = self.settled(span, |this| this.recursive_types(fixpoint, members));
        for (index, member) in members.iter().enumerate() {
            let (name, types) = (self.text(member.name), types.as_ref().ok().map(|it| it[index]));
            let sized =
                types.map_or(Entity::Broken, |it| self.define(&format!("{name}^"), it.sized));
            let plain = types.map_or(Entity::Broken, |it| self.define(name, it.plain));
            if let (0, Entity::Definition(first)) = (index, plain) {
                self.uses = vec![first];
            }
            self.declare(Space::Sized, member.name, Ok(sized))?;
            self.declare(Space::Definition, member.name, Ok(plain))?;
        }
        types.map(|_| ())
    }

    pub fn add(
        &self,
        contents: &mut Contents,
        name: &str,
        span: Span,
        (type_span, written): (Option<Span>, &[usize]),
        claim: Claim,
        sites: Vec<Site>,
    ) {
        let (definitions, splits) = (self.program.definitions.len(), contents.splits);
        let item = Item {
            name: name.to_owned(),
            span,
            type_span,
            claim,
            written: written.to_vec(),
            sites,
            is_filled: false,
            definitions,
            splits,
        };
        contents.certified += u32::from(item.is_certified());
        contents.items.push(item);
    }
}
