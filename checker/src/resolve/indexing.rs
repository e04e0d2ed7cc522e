//! Fills the index of a module, if the program keeps one.

use super::resolver::Resolver;
use crate::program::{
    self, Construct, Declaration, Declared, Entity, Index, Meaning, Reading, Role, Sense, Space,
};
use crate::syntax::ast::{Item, Label, Name, Node};
use crate::syntax::{File, Span};

impl Resolver<'_, '_> {
    pub fn mention(&mut self, span: Span, meaning: Meaning) {
        if self.program.has_history() {
            self.index.mentions.push((span, meaning));
        }
    }

    /// Notes the use of a local name, if it is one.
    pub fn mention_local(&mut self, name: &str, span: Span) {
        if self.program.has_history()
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
        if !self.program.has_history() {
            return Index::default();
        }
        let File { tree, tokens, .. } = self.file;
        tokens.own_operators.iter().for_each(|&number| _ = self.index_operator(number));
        tree.items.iter().for_each(|(item, span)| self.index_item(item, *span));
        tree.nodes.iter().for_each(|(node, span)| self.index_node(node, *span));
        self.outline_phrases();
        let mut index = std::mem::take(&mut self.index);
        // What `auto` writes is in no file.
        index.mentions.retain(|it| it.0.file == tokens.file());
        index
    }

    fn index_node(&mut self, node: &Node, whole: Span) {
        let (file, index) = (self.file, &mut self.index);
        let mut note = |label: Label, role: Role| {
            let (span, name) = match label {
                Label::Written(span) => (span, file.name(span)),
                Label::Fixed(name) => (whole, name),
                Label::Position(_) => return,
            };
            index.labels.push(program::Label { span, name: name.into(), role });
        };
        match *node {
            Node::RecordType { ref fields, .. } => {
                fields
                    .iter()
                    .for_each(|&(label, ty)| note(label, Role::Declared(file.tree.span(ty))));
            }
            Node::Record(ref fields) => {
                for &(label, part) in fields {
                    note(label, Role::Given);
                    let span = file.tree.span(part);
                    index
                        .puns
                        .extend(matches!(label, Label::Written(it) if it == span).then_some(span));
                }
            }
            Node::Project(_, label) => note(label, Role::Projected(whole)),
            Node::Hole if !file.source.slice(whole).starts_with("{-") => index.gaps.push(whole),
            _ => {}
        }
    }

    pub fn outline(&mut self, span: Span, sense: Sense) {
        if self.program.reading == Reading::Outline {
            self.index.outline.push((span, sense));
        }
    }

    /// An item with an error may well be parsed otherwise once that is mended, so it has none.
    fn outline_phrases(&mut self) {
        let items = self.index.outline.iter().filter(|it| it.1 == Sense::Item);
        let items: Vec<Span> = items.map(|it| it.0).collect();
        for &(ref node, span) in &self.file.tree.nodes {
            let before = &items[..items.partition_point(|item| item.start <= span.start)];
            if before.last().is_some_and(|item| item.contains(span)) {
                self.outline(span, Sense::Phrase(Construct(std::mem::discriminant(node))));
            }
        }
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
