//! `val` items, and their purity.

use pml_certificate::{ConstantId, Former, Purity, SortId};

use super::Site;
use super::items::Contents;
use super::recursion::Mutual;
use super::resolver::{Resolved, Resolver};
use crate::core::{Expr, Flags, Kind, Note};
use crate::fill::{Filling, Source};
use crate::program::{Claim, Constant, Entity, Space};
use crate::syntax::Span;
use crate::syntax::ast::{Group, Name, NodeId};

/// How many members the name of a group lists.
const NAMED_MEMBERS: usize = 3;

/// A constant to be added. It has no term if that had an error.
#[derive(Clone, Copy)]
struct Value<'n> {
    name: &'n str,
    span: Span,
    type_span: Option<Span>,
    /// The definitions that its type names.
    written: &'n [usize],
    ty: Expr,
    term: Option<Expr>,
    purity: Purity,
}

enum Places {
    Own(Vec<Site>),
    /// Those of this record of mutual functions.
    Group(ConstantId),
}

impl Resolver<'_, '_> {
    /// A `val` whose term has an error still declares its type, so that later items get checked.
    pub fn value(
        &mut self,
        name: Name,
        ty: NodeId,
        term: NodeId,
        span: Span,
        contents: &mut Contents,
    ) -> Resolved<()> {
        let type_span = self.span(ty);
        let (ty, written) = match self.statement(ty, contents) {
            Ok(statement) => statement,
            Err(stop) => return self.declare(Space::Value, name, Err(stop)),
        };
        self.defining = self.is_function(term).then_some(name);
        let resolve = |this: &mut Self| this.under_signature((ty, type_span), |it| it.term(term));
        let resolved = self.settled(self.span(term), resolve).and_then(|it| self.body(it, span));
        let (sites, term) = (self.take_sites(self.span(term)), resolved.as_ref().ok().copied());
        let purity = self.purity(ty, term);
        let value = Value {
            name: self.text(name),
            span,
            type_span: Some(type_span),
            written: &written,
            ty,
            term,
            purity,
        };
        let (_, constant) = self.constant(value, Places::Own(sites), contents);
        self.declare(Space::Value, name, Ok(Entity::Value(constant)))?;
        resolved.map(|_| ())
    }

    /// One item for the record of the functions, which no name stands for, and then one for each.
    pub fn values(&mut self, group: &Group, span: Span, contents: &mut Contents) -> Resolved<()> {
        let types =
            group.members.iter().filter_map(|it| it.ty).map(|ty| self.statement(ty, contents));
        let (types, written) = match types.collect::<Resolved<(Vec<Expr>, Vec<Vec<usize>>)>>() {
            Ok(statements) => statements,
            Err(stop) => {
                group
                    .members
                    .iter()
                    .try_for_each(|it| self.declare(Space::Value, it.name, Ok(Entity::Broken)))?;
                return Err(stop);
            }
        };
        let stated: Vec<Option<Expr>> = types.iter().copied().map(Some).collect();
        let mutual = self.settled(span, |this| this.mutual(group, &stated, span));
        let mutual = mutual.and_then(|it| self.body(it.record, span).map(|_| it));
        let mut sites: Vec<Site> = Vec::new();
        group.members.iter().for_each(|it| sites.append(&mut self.take_sites(self.span(it.term))));
        let has_places = sites.iter().any(|it| it.filler.is_some());
        let (whole, mut purity) = (ConstantId(self.program.constants.len() as u32), Purity::Pure);
        let record = mutual.as_ref().ok().map(|&Mutual { record, .. }| {
            let fields = group
                .members
                .iter()
                .map(|it| self.intern(it.name))
                .zip(types.iter().copied())
                .collect();
            let (row, fields) = self.exprs().sorted_row(fields);
            let ty = self.exprs().make(Former::RecordType(row), &fields);
            let (name, term) = (self.group_name(group), Some(record));
            purity = self.purity(ty, term);
            let mut by_label: Vec<_> =
                group.members.iter().map(|it| self.text(it.name)).zip(&written).collect();
            by_label.sort();
            let written: &Vec<usize> = &by_label.into_iter().flat_map(|it| it.1).copied().collect();
            self.constant(
                Value { name: &name, span, type_span: None, written, ty, term, purity },
                Places::Own(sites),
                contents,
            )
            .1
        });
        for (index, (member, &ty)) in group.members.iter().zip(&types).enumerate() {
            let (name, label) = (self.text(member.name), self.intern(member.name));
            let span = member.name.to(self.span(member.term));
            let erased = mutual.as_ref().ok().map(|it| it.values[index]);
            let term = erased.zip(record).map(|(erased, record)| {
                let field = self.at(member.name, Former::Project(label), &[record]);
                self.note(span, Note::Sibling, &[erased, field])
            });
            let type_span = member.ty.map(|ty| self.span(ty));
            let places = if has_places { Places::Group(whole) } else { Places::Own(Vec::new()) };
            let (id, constant) = self.constant(
                Value { name, span, type_span, written: &written[index], ty, term, purity },
                places,
                contents,
            );
            // With places in it, its value is not known yet.
            erased
                .filter(|_| !has_places)
                .into_iter()
                .for_each(|it| self.program.siblings.entry(it).or_default().push(id));
            self.declare(Space::Value, member.name, Ok(Entity::Value(constant)))?;
        }
        mutual.map(|_| ())
    }

    fn group_name(&self, group: &Group) -> String {
        let names = group.members.iter().take(NAMED_MEMBERS).map(|member| self.text(member.name));
        let more = (group.members.len() > NAMED_MEMBERS).then_some("…");
        names.chain(more).collect::<Vec<&str>>().join("&")
    }

    /// A type, and the definitions that it names.
    fn statement(&mut self, node: NodeId, contents: &mut Contents) -> Resolved<(Expr, Vec<usize>)> {
        let ty = self.whole(node, Some(SortId::TYPE))?;
        self.warn_of_holes(ty, self.span(node));
        contents.abbreviations.extend(&self.uses);
        Ok((ty, std::mem::take(&mut self.uses)))
    }

    fn body(&mut self, term: Expr, item: Span) -> Resolved<Expr> {
        self.warn_of_holes_in_types(term, item);
        self.check_erasure(term).map(|()| term)
    }

    /// A pure item is proved for either mode. In 2021 its arrows say what may jump, so a value has
    /// no effect of its own, and `print` is total.
    fn purity(&self, ty: Expr, term: Option<Expr>) -> Purity {
        let (exprs, Some(term)) = (&self.program.exprs, term) else { return Purity::Pure };
        let (is_value, may_jump) =
            (exprs.is_value(term), exprs.has(term, Flags::EFFECT.with(Flags::IMPURE_ARROW)));
        let is_classical = match self.is_2021() {
            true => may_jump && !is_value,
            false => may_jump || exprs.has(term, Flags::PRINT),
        };
        match is_classical || !is_value && exprs.has(ty, Flags::IMPURE_ARROW) {
            true => Purity::Classical,
            false => Purity::Pure,
        }
    }

    /// Adds a constant and, unless it has an error, its item.
    fn constant(
        &mut self,
        value: Value<'_>,
        places: Places,
        contents: &mut Contents,
    ) -> (ConstantId, Expr) {
        let Value { name, span, type_span, written, ty, term, purity } = value;
        let (id, exprs) =
            (ConstantId(self.program.constants.len() as u32), &mut self.program.exprs);
        let proved = term.filter(|_| !exprs.has(ty, Flags::BROKEN));
        let leads_to_place = term.into_iter().chain([ty]).any(|it| exprs.has(it, Flags::FILLED));
        let (source, sites) = match places {
            Places::Group(group) => (Some(Source::Group(group)), Vec::new()),
            Places::Own(sites) if sites.iter().any(|it| it.filler.is_some()) => {
                (Some(Source::Own), sites)
            }
            Places::Own(sites) => (leads_to_place.then_some(Source::Others), sites),
        };
        let filling = proved.and(source).map(|it| Box::new(Filling::new(contents.items.len(), it)));
        let flags = [
            (Flags::FILLED, filling.is_some()),
            (Flags::EFFECT, purity == Purity::Classical),
            (Flags::IMPURE_ARROW, exprs.has(ty, Flags::IMPURE_ARROW)),
            (Flags::BROKEN, exprs.has(ty, Flags::BROKEN)),
            (Flags::BROKEN, term.is_none_or(|term| exprs.has(term, Flags::BROKEN))),
        ];
        let flags =
            flags.into_iter().filter(|it| it.1).fold(Flags::default(), |all, it| all.with(it.0));
        let leaf = exprs.leaf(Kind::Core(Former::Constant(id)), SortId::VALUE, flags, 0);
        debug_assert!(term.iter().chain([&ty]).all(|&it| exprs.loose(it) == 0));
        let is_transparent = |&term: &Expr| purity == Purity::Pure || exprs.is_value(term);
        self.program.constants.push(Constant {
            name: name.to_owned(),
            module: self.module,
            position: contents.certified,
            ty: exprs.erased(ty),
            written: term.map(|term| exprs.erased(term)).filter(is_transparent),
            purity,
            filling,
        });
        if let Some(term) = proved {
            self.add(
                contents,
                name,
                span,
                (type_span, written),
                Claim::Value { constant: id, ty, term },
                sites,
            );
        }
        (id, leaf)
    }
}
