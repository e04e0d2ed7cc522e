//! Fills the index of a module, if the program keeps one.

use super::namespace::{Entity, Space};
use super::resolver::Resolver;
use crate::index::{Declaration, Declared, Index, Meaning};
use crate::syntax::ast::{Item, Label, Name, Node};
use crate::syntax::{File, Span};

impl Resolver<'_, '_> {
    pub fn mention(&mut self, span: Span, meaning: Meaning) {
        if self.program.history.is_some() {
            self.index.mentions.push((span, meaning));
        }
    }

    /// Notes the use of a local name, if it is one.
    pub fn mention_local(&mut self, name: &str, span: Span) {
        if self.program.history.is_some()
            && let Some(&(_, binder)) = self.locals.names.get(name).and_then(|it| it.last())
        {
            self.mention(span, Meaning::Local(binder));
        }
    }

    pub fn mention_entity(&mut self, span: Span, entity: Entity) {
        let meaning = match entity {
            Entity::Value(constant) => Meaning::Value(constant),
            Entity::Definition(index) => Meaning::Definition(index),
            Entity::Sort(sort) => Meaning::Sort(self.intern(span), sort),
            Entity::Broken => return,
        };
        self.mention(span, meaning);
    }

    /// Adds what the tree says by itself, once all the items are resolved.
    pub fn finish_index(&mut self) -> Index {
        if self.program.history.is_none() {
            return Index::default();
        }
        let File { tree, tokens, .. } = self.file;
        tokens.own_operators.iter().for_each(|&number| _ = self.index_operator(number));
        tree.items.iter().for_each(|(item, span)| self.index_item(item, *span));
        let mut index = std::mem::take(&mut self.index);
        for (node, _) in &tree.nodes {
            let Node::Record(fields) = node else { continue };
            index.puns.extend(fields.iter().filter_map(|&(label, part)| match label {
                Label::Written(label) => Some(label).filter(|&it| it == tree.span(part)),
                _ => None,
            }));
        }
        // What `auto` writes is in no file.
        index.mentions.retain(|it| it.0.file == tokens.file());
        index
    }

    fn index_item(&mut self, item: &Item, whole: Span) {
        let tree = &self.file.tree;
        let mut declare = |kind: Declared, name: Name, whole: Span| {
            self.index.declarations.push(Declaration { kind, name, whole });
        };
        // The first member of a group has its keywords, and so the comment above them.
        let part = |position: usize, name: Name| if position == 0 { whole } else { name };
        match *item {
            Item::Sort { name, .. } => declare(Declared::Sort, name, whole),
            Item::Definition { name, .. } => declare(Declared::Definition, name, whole),
            Item::Value { name, ty, .. } => declare(Declared::Value(tree.span(ty)), name, whole),
            Item::Broken { name } => declare(Declared::Broken, name, whole),
            Item::Types(_, ref members) => {
                for (position, member) in members.iter().enumerate() {
                    let is_last = position + 1 == members.len();
                    let end = if is_last { whole } else { tree.span(member.body) };
                    declare(Declared::Definition, member.name, part(position, member.name).to(end));
                }
            }
            Item::Values(ref group) => {
                for (position, member) in group.members.iter().enumerate() {
                    let kind =
                        member.ty.map_or(Declared::Broken, |it| Declared::Value(tree.span(it)));
                    declare(
                        kind,
                        member.name,
                        part(position, member.name).to(tree.span(member.term)),
                    );
                }
            }
            _ => {}
        }
    }

    /// An `infix` item often comes before what it names, so that is looked up at the end.
    fn index_operator(&mut self, number: usize) -> Option<()> {
        let (ref operator, item) = self.file.tokens.operators[number];
        let text = self.file.source.slice(item);
        let after_symbol = text.find(')')?;
        let start = item.start + (after_symbol + text[after_symbol..].find(&operator.name)?) as u32;
        let span = Span { start, end: start + operator.name.len() as u32, ..item };
        let entity = self.find(Space::Definition, &operator.name).filter(|_| operator.is_macro);
        let entity = entity.or_else(|| self.find(Space::Value, &operator.name));
        let entity = entity.or_else(|| self.find(Space::Definition, &operator.name))?;
        self.mention_entity(span, entity);
        self.index.operator_names.push(span);
        Some(())
    }
}
