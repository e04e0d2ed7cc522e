//! The core term of a script, annotated as the resolver would have it.

use pml_certificate::{Former, SortId};

use super::{Arm, Builder, Lemma, Script, SuchThat};
use crate::core::{Expr, Flags, Kind, Note, Origin, OriginId, Parts};
use crate::stack::deep;
use crate::syntax::Edition;

impl Builder<'_, '_> {
    /// With an index for each part of the hole. None if it has any other variable of a term.
    pub(super) fn lower_whole(&mut self, script: &Script) -> Option<Expr> {
        let term = self.lower(script);
        let Self { reader, accesses, names, .. } = self;
        let term = reader.cx.exprs.rewrite(term, &mut |exprs, part, depth| {
            match (exprs.former(part), accesses.get(&part), names.get(&part)) {
                _ if !exprs.has(part, Flags::VARIABLE) => Some(part),
                (_, Some(it), _) => Some(exprs.bound(depth + it.position, SortId::VALUE)),
                // An annotation means a `∀` around it, or else leaves the type to be found.
                (Some(Former::Free(_, SortId::TYPE)), _, Some(name)) => {
                    let kind = Kind::Signature(exprs.add_name(name), SortId::TYPE);
                    Some(exprs.annotate(kind, OriginId::default(), &[], None))
                }
                _ => None,
            }
        });
        let exprs = &reader.cx.exprs;
        (!exprs.has(term, Flags::FREE.with(Flags::SLOT)) && exprs.allowance > 0).then_some(term)
    }

    fn originate(&mut self, origin: Origin, kind: Kind, parts: &[Expr]) -> Expr {
        let span = self.reader.scope().map_or(origin.span, |it| it.site.span);
        let exprs = &mut self.reader.cx.exprs;
        let id = exprs.add_origin(Origin { span, ..origin });
        exprs.annotate(kind, id, parts, origin.name)
    }

    /// A term whose place is that of the `auto`.
    pub(super) fn at(&mut self, kind: Kind, parts: &[Expr]) -> Expr {
        self.originate(Origin::default(), kind, parts)
    }

    /// `variable ↦ body`, or `_ ↦ body`. The body has no loose index.
    fn close(&mut self, variable: Option<Expr>, to: SortId, body: Expr) -> Expr {
        let exprs = &mut self.reader.cx.exprs;
        debug_assert_eq!(exprs.loose(body), 0);
        let Some(variable) = variable else { return exprs.abstraction(SortId::VALUE, to, body) };
        let binder = exprs.abstract_over(variable, exprs.sort(variable), to, body);
        let name = self.names.get(&variable).map(|it| exprs.add_name(it));
        let (kind, body) = (exprs.kind(binder), exprs.part(binder, 0));
        self.originate(Origin { name, ..Origin::default() }, kind, &[body])
    }

    fn fun(&mut self, variable: Option<Expr>, body: Expr) -> Expr {
        let binder = self.close(variable, SortId::TERM, body);
        self.at(Kind::Core(Former::Function), &[binder])
    }

    /// `let variable = term; body`
    pub(super) fn bind(&mut self, variable: Option<Expr>, term: Expr, body: Expr) -> Expr {
        let function = self.fun(variable, body);
        self.apply(function, &[term])
    }

    /// The same, for a term that stood under a constructor.
    pub(super) fn lift(&mut self, variable: Expr, term: Expr, body: Expr) -> Expr {
        let parts = [self.fun(Some(variable), body), term];
        self.originate(
            Origin { is_lifted: true, ..Origin::default() },
            Kind::Core(Former::Apply),
            &parts,
        )
    }

    fn lower(&mut self, script: &Script) -> Expr {
        deep(|| match script {
            Script::Steps(steps, last) => {
                steps.iter().rfold(*last, |rest, &it| self.bind(None, it, rest))
            }
            Script::Function(parameters, body) => {
                let body = self.lower(body);
                parameters.iter().rfold(body, |body, &it| self.fun(it, body))
            }
            Script::Let(lemma, rest) => {
                let (term, rest) = (self.lower_lemma(lemma), self.lower(rest));
                self.bind(Some(lemma.variable), term, rest)
            }
            Script::SuchThat(SuchThat { variables, subject, ty }, rest) => {
                let parts = [self.lower(rest), *ty, *subject];
                let matched = self.at(Kind::Note(Note::Match), &parts);
                variables.iter().rfold(matched, |body, &it| {
                    let binder = self.close(Some(it), SortId::TERM, body);
                    self.at(Kind::Note(Note::Introduce), &[binder])
                })
            }
            Script::Case(subject, arms) => self.lower_case(*subject, arms),
        })
    }

    fn lower_lemma(&mut self, lemma: &Lemma) -> Expr {
        let mut term = self.lower(&lemma.proof);
        if lemma.is_recursive {
            let exprs = &self.reader.cx.exprs;
            debug_assert!(exprs.is(term, Former::Function), "an induction is on a variable");
            let inner = exprs.part(term, 0);
            let binder = self.close(Some(lemma.variable), exprs.sort(inner), inner);
            term = self.at(Kind::Core(Former::Recursive), &[binder]);
        }
        let statement = self.statement(lemma);
        self.at(Kind::Note(Note::Coerce), &[term, statement])
    }

    fn statement(&mut self, Lemma { type_variables, parameters, literals, .. }: &Lemma) -> Expr {
        let mode = match self.reader.cx.edition() {
            Edition::E2017 => Former::ModeParameter,
            _ => Former::Total,
        };
        let exprs = &mut self.reader.cx.exprs;
        let (mode, unit) = (exprs.make(mode, &[]), exprs.unit_type());
        let facts: Parts =
            literals.iter().map(|&it| exprs.make(Former::Restrict, &[unit, it])).collect();
        let implications =
            facts.into_iter().rev().reduce(|to, from| exprs.make(Former::Arrow, &[mode, from, to]));
        let mut ty = implications.expect("a clause has a conclusion");
        for &(variable, range) in parameters.iter().rev() {
            let exprs = &mut self.reader.cx.exprs;
            let member = exprs.make(Former::Member, &[variable, range]);
            let arrow = exprs.make(Former::Arrow, &[mode, member, ty]);
            ty = self.forall(variable, arrow);
        }
        type_variables.iter().rfold(ty, |ty, &it| self.forall(it, ty))
    }

    fn forall(&mut self, variable: Expr, body: Expr) -> Expr {
        let family = self.close(Some(variable), SortId::TYPE, body);
        self.reader.cx.exprs.make(Former::Forall, &[family])
    }

    fn lower_case(&mut self, subject: Expr, arms: &[Arm]) -> Expr {
        let mut binders = Vec::new();
        for arm in arms {
            let binder = self.lower_arm(arm);
            let Some(label) = arm.shape.label else {
                let function = self.at(Kind::Core(Former::Function), &[binder]);
                return self.apply(function, &[subject]);
            };
            binders.push((label, binder));
        }
        let (row, mut parts) = self.reader.cx.exprs.sorted_row(binders);
        let is_value = self.reader.cx.exprs.is_value(subject);
        let value = if is_value { subject } else { self.reader.cx.stand_in(SortId::VALUE) };
        parts.insert(0, value);
        let case = self.at(Kind::Core(Former::Case(row)), &parts);
        if is_value { case } else { self.bind(Some(value), subject, case) }
    }

    /// `payload ↦ body`, with a `let` for each field of a record.
    fn lower_arm(&mut self, Arm { shape, fields, body }: &Arm) -> Expr {
        let mut body = self.lower(body);
        let Some(row) = shape.row else { return self.close(fields[0], SortId::TERM, body) };
        let cx = &mut *self.reader.cx;
        let (payload, labels) = (cx.stand_in(SortId::VALUE), cx.exprs.labels(row).to_vec());
        let skips_wildcards = cx.edition() != Edition::E2017 && shape.is_cons(&cx.exprs);
        for (label, &field) in labels.into_iter().zip(fields).rev() {
            if field.is_some() || !skips_wildcards {
                let projection = self.at(Kind::Core(Former::Project(label)), &[payload]);
                body = self.bind(field, projection, body);
            }
        }
        self.close(Some(payload), SortId::TERM, body)
    }
}
