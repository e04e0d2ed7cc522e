//! Recursive values. The kernel has one form for them all, `rec f x {t}`.

use pml_certificate::{Former, NameId, SortId};

use super::locals::{Binding, Placed};
use super::resolver::{Resolved, Resolver};
use crate::core::{Expr, Kind, Note, Origin};
use crate::syntax::Span;
use crate::syntax::ast::{Group, Label, Member, Name, Node, NodeId};

/// Functions that call each other.
pub struct Mutual {
    pub record: Expr,
    /// Each of them, erased.
    pub values: Vec<Expr>,
}

impl Resolver<'_, '_> {
    /// `rec f x {t}` for `fix fun f x {t}`. Any other body is η-expanded.
    pub fn fix(&mut self, function: NodeId, span: Span) -> Resolved<Expr> {
        let function = self.term(function)?;
        let outer = self.binder_of(function);
        let exprs = self.exprs();
        let inner = exprs.part(outer, 0);
        let inner = self.binder_of(inner);
        let exprs = self.exprs();
        let sort = exprs.arrow_sort(SortId::VALUE, exprs.sort(inner));
        let origin = exprs.origin(outer).unwrap_or_default();
        let binder = self.originate(origin, Kind::Core(Former::Abstraction(sort)), &[inner]);
        Ok(self.at(span, Former::Recursive, &[binder]))
    }

    /// `x ↦ t` for `fun x {t}`, and `x ↦ u x` for any other `u`.
    fn binder_of(&mut self, term: Expr) -> Expr {
        let exprs = self.exprs();
        let bare = exprs.bare(term);
        if exprs.is(bare, Former::Function) {
            return exprs.part(bare, 0);
        }
        let parts = [exprs.shift(term, 1), exprs.bound(0, SortId::VALUE)];
        let call = exprs.make(Former::Apply, &parts);
        exprs.abstraction(SortId::VALUE, SortId::TERM, call)
    }

    /// `fix name {body}`. In 2021 a record or a variant is `(rec r _ {body}) {}`, with `r {}` for
    /// its name.
    pub fn recursive(&mut self, name: Name, body: NodeId, span: Span) -> Resolved<Expr> {
        self.open(name, Some(SortId::VALUE));
        let is_data = matches!(
            self.node(body),
            Node::Record(_) | Node::Variant(..) | Node::Braces | Node::Brackets
        );
        if !is_data || !self.is_2021() {
            let body = self.term(body)?;
            let binder = self.binder_of(body);
            return Ok(self.close_recursion(binder, span));
        }
        let parts = [self.innermost_variable(), self.exprs().unit()];
        let call = self.exprs().make(Former::Apply, &parts);
        self.give_name(name, Binding::Alias(self.here(call)));
        self.open_anonymous(span);
        let body = self.term(body)?;
        let binder = self.close(SortId::TERM, body);
        self.take_name(name);
        let function = self.close_recursion(binder, span);
        Ok(self.at(span, Former::Apply, &[function, parts[1]]))
    }

    fn close_recursion(&mut self, binder: Expr, span: Span) -> Expr {
        let sort = self.exprs().sort(binder);
        let outer = self.close(sort, binder);
        self.at(span, Former::Recursive, &[outer])
    }

    /// `fun x { selector F x }`, for a selector that is already under the binder.
    fn selected(&mut self, selector: Expr, member: NameId) -> Expr {
        let exprs = self.exprs();
        let (unit, argument) = (exprs.unit(), exprs.bound(0, SortId::VALUE));
        let tag = exprs.make(Former::Variant(member), &[unit]);
        let function = exprs.make(Former::Apply, &[selector, tag]);
        let call = exprs.make(Former::Apply, &[function, argument]);
        let binder = exprs.abstraction(SortId::VALUE, SortId::TERM, call);
        exprs.make(Former::Function, &[binder])
    }

    /// A group with the type of each member that states one, as `Note::Mutual` describes it.
    pub fn mutual(
        &mut self,
        group: &Group,
        types: &[Option<Expr>],
        span: Span,
    ) -> Resolved<Mutual> {
        let labels = group.members.iter().map(|member| Label::Written(member.name));
        let labelled =
            |parts: &[Expr]| labels.clone().zip(parts.iter().copied()).collect::<Vec<_>>();
        let names: Vec<NameId> = labels.clone().map(|label| self.label(label)).collect();

        let types: Vec<Option<Placed>> =
            types.iter().map(|ty| ty.map(|ty| self.here(ty))).collect();

        self.open_anonymous(span);
        let selector = self.exprs().bound(1, SortId::VALUE);
        for (member, &name) in group.members.iter().zip(&names) {
            let value = self.selected(selector, name);
            self.give_name(member.name, Binding::Alias(self.here(value)));
        }
        self.open_anonymous(span);
        let mut arms: Vec<Expr> = Vec::new();
        for (member, ty) in group.members.iter().zip(types) {
            self.open_anonymous(member.name);
            let function = self.member(member, ty)?;
            arms.push(self.close(SortId::TERM, function));
        }
        let (row, mut parts) = self.row(&labelled(&arms), span)?;
        parts.insert(0, self.innermost_variable());
        let case = self.at(span, Former::Case(row), &parts);
        let binder = self.close(SortId::TERM, case);
        group.members.iter().for_each(|member| self.take_name(member.name));
        let recursion = self.close_recursion(binder, span);

        let erased = self.exprs().erased(recursion);
        let selector = self.exprs().shift(erased, 1);
        let values: Vec<Expr> = names.iter().map(|&name| self.selected(selector, name)).collect();
        let fields = self.row(&labelled(&values), span)?.1;
        let record = self.exprs().make(Former::Record(row), &fields);
        let record = self.note(span, Note::Mutual, &[record, recursion]);
        let record =
            if group.is_unsafe { self.note(span, Note::Unsafe, &[record]) } else { record };
        Ok(Mutual { record, values })
    }

    fn member(&mut self, member: &Member, ty: Option<Placed>) -> Resolved<Expr> {
        let signature = ty.map(|ty| self.fetch(ty)).zip(member.ty.map(|ty| self.span(ty)));
        let body = match signature {
            Some(signature) => self.under_signature(signature, |this| this.term(member.term))?,
            None => self.term(member.term)?,
        };
        let (span, binder) = (self.span(member.term), self.binder_of(body));
        let function = self.at(span, Former::Function, &[binder]);
        Ok(signature.map_or(function, |(ty, _)| self.note(span, Note::Coerce, &[function, ty])))
    }

    /// `let r = record; let f = r.f; …; body`.
    pub fn let_group(&mut self, group: &Group, body: NodeId, span: Span) -> Resolved<Expr> {
        let types = group.members.iter().map(|member| member.ty.map(|ty| self.ty(ty)).transpose());
        let types = types.collect::<Resolved<Vec<Option<Expr>>>>()?;
        let record = self.mutual(group, &types, span)?.record;
        let (level, mut bound) = (self.depth(), vec![(span, record)]);
        self.open_anonymous(span);
        for member in &group.members {
            let (label, record) = (self.intern(member.name), self.local(level, None));
            bound.push((member.name, self.at(member.name, Former::Project(label), &[record])));
            self.open(member.name, Some(SortId::VALUE));
        }
        let body = self.term(body)?;
        Ok(bound.into_iter().rev().fold(body, |body, (span, term)| {
            let binder = self.close(SortId::TERM, body);
            self.bind(Origin { span, ..Origin::default() }, binder, term)
        }))
    }
}
