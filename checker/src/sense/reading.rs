//! Walks a statement from left to right, and gives each of its terms a shape.

use pml_certificate::{Former, LabelsId, NameId, SortId};

use super::shapes::{Form, Scope, Shape, Shapes};
use super::{Demand, Finding};
use crate::core::{Expr, Kind, Note, fits};
use crate::program::{Item, ModuleId, Program};
use crate::stack::deep;
use crate::syntax::Span;

const ANYTHING: Shape = Shapes::ANYTHING;

pub struct Reader<'p> {
    pub program: &'p Program,
    pub module: ModuleId,
    pub item: &'p Item,
    pub shapes: Shapes<'p>,
    /// The variables that hypotheses have given a type, each with the form that it had before.
    typed: Vec<(Shape, Form)>,
    findings: Vec<Finding>,
}

impl<'p> Reader<'p> {
    pub fn new(program: &'p Program, module: ModuleId, item: &'p Item, steps: usize) -> Self {
        let shapes = Shapes::new(&program.exprs, steps);
        Self { program, module, item, shapes, typed: Vec::new(), findings: Vec::new() }
    }

    pub(super) fn statement(mut self, ty: Expr) -> Vec<Finding> {
        self.ty(ty, Scope::default());
        self.findings
    }

    /// Where the item's own text has a term.
    fn place(&self, term: Expr) -> Option<Span> {
        let origin = self.program.exprs.origin(term);
        origin.map(|it| it.span).filter(|&it| self.item.span.contains(it))
    }

    /// Whether a term has a shape that agrees with another.
    fn require(&mut self, demand: Demand, terms: [Option<Expr>; 2], shapes: [Shape; 2]) -> bool {
        let Some(clash) = self.clash(shapes[0], shapes[1]) else { return true };
        let terms = terms.map(|term| term.and_then(|it| self.place(it)));
        self.findings.push(Finding { demand, terms, clash });
        false
    }

    fn ty(&mut self, ty: Expr, scope: Scope) {
        let exprs = &self.program.exprs;
        // Every term that is written has a place, and so is not its own erasure.
        if exprs.erased(ty) == ty || !self.shapes.spend(1) {
            return;
        }
        deep(|| match (exprs.former(ty), exprs.parts(ty)) {
            (Some(Former::Abstraction(_)), &[body]) => {
                let variable = self.shapes.add(Form::Anything);
                let scope = self.shapes.under(scope, variable);
                self.ty(body, scope);
            }
            (Some(Former::Member), &[term, range]) => {
                self.membership(term, Form::Type(range, scope), scope);
                self.ty(range, scope);
            }
            (Some(Former::Equal | Former::Differ), &[left, right]) => {
                let shapes = [self.term(left, scope), self.term(right, scope)];
                self.require(Demand::Equation, [Some(left), Some(right)], shapes);
            }
            (Some(Former::Arrow), &[_, from, to]) => {
                let outer = self.typed.len();
                self.ty(from, scope);
                self.ty(to, scope);
                for (variable, form) in self.typed.split_off(outer).into_iter().rev() {
                    self.shapes.set(variable, form);
                }
            }
            (Some(Former::Instance), &[head, argument]) => {
                self.ty(head, scope);
                match fits(exprs.sort(argument), SortId::TERM) {
                    true => _ = self.term(argument, scope),
                    false => self.ty(argument, scope),
                }
            }
            (_, parts) => parts.iter().for_each(|&part| self.ty(part, scope)),
        })
    }

    /// `t∈A` gives a variable its type, and asks that of any other term.
    fn membership(&mut self, term: Expr, range: Form, scope: Scope) {
        let exprs = &self.program.exprs;
        if let Some(Former::Bound(index, _)) = exprs.former(exprs.erased(term)) {
            let variable = self.shapes.variable(scope, index);
            if variable != ANYTHING {
                self.typed.push((variable, self.shapes.set(variable, range)));
            }
        } else {
            let shapes = [self.term(term, scope), self.shapes.add(range)];
            self.require(Demand::Membership, [Some(term), None], shapes);
        }
    }

    fn term(&mut self, term: Expr, scope: Scope) -> Shape {
        let exprs = &self.program.exprs;
        let parts = exprs.parts(term);
        let former = match exprs.kind(term) {
            _ if !self.shapes.spend(1) => return ANYTHING,
            Kind::Core(former) => former,
            Kind::Note(Note::Coerce) => return self.shapes.add(Form::Type(parts[1], scope)),
            Kind::Note(Note::Occurrence | Note::Arms | Note::Arm) => {
                return deep(|| self.term(parts[0], scope));
            }
            _ => return ANYTHING,
        };
        deep(|| match (former, parts) {
            (Former::Bound(index, _), _) => {
                let variable = self.shapes.variable(scope, index);
                self.shapes.instance(variable)
            }
            (Former::Constant(id), _) => {
                self.shapes.add(Form::Type(self.program.constant(id).ty, Scope::default()))
            }
            (Former::Function, &[binder]) => {
                let result = self.body(binder, ANYTHING, scope);
                self.shapes.add(Form::Function(ANYTHING, result))
            }
            (Former::Variant(name), &[payload]) => {
                let cases = vec![(name, self.term(payload, scope))];
                let place = self.place(term).or(self.item.type_span);
                self.shapes.add(Form::Variant { cases, is_declared: false, place })
            }
            (Former::Record(row), _) => {
                let shapes = parts.iter().map(|&part| self.term(part, scope));
                let fields = exprs.labels(row).iter().copied().zip(shapes).collect();
                self.shapes.add(Form::Record { fields, is_declared: false, is_open: false })
            }
            (Former::Apply, &[function, argument]) => self.call(function, argument, scope),
            (Former::Project(label), &[record]) => self.field(record, label, scope),
            (Former::Case(row) | Former::CaseElse(row), _) => self.case(row, parts, scope),
            _ => ANYTHING,
        })
    }

    fn body(&mut self, binder: Expr, variable: Shape, scope: Scope) -> Shape {
        let (exprs, scope) = (&self.program.exprs, self.shapes.under(scope, variable));
        if exprs.is_abstraction(binder) {
            self.term(exprs.part(binder, 0), scope)
        } else {
            ANYTHING
        }
    }

    fn call(&mut self, function: Expr, argument: Expr, scope: Scope) -> Shape {
        let exprs = &self.program.exprs;
        if exprs.is(function, Former::Function) {
            let value = self.term(argument, scope);
            return self.body(exprs.part(function, 0), value, scope);
        }
        let (head, value) = (self.term(function, scope), self.term(argument, scope));
        let Form::Function(from, to) = self.shapes.head(head).1 else {
            let any = self.shapes.add(Form::Function(ANYTHING, ANYTHING));
            self.require(Demand::Call, [Some(function), None], [head, any]);
            return ANYTHING;
        };
        // After a forgotten argument the others are out of place, which would be said again.
        if self.require(Demand::Argument, [Some(argument), None], [value, from]) {
            to
        } else {
            ANYTHING
        }
    }

    fn field(&mut self, record: Expr, label: NameId, scope: Scope) -> Shape {
        let (found, field) = (self.term(record, scope), self.shapes.add(Form::Unsettled));
        let fields = vec![(label, field)];
        let wanted = self.shapes.add(Form::Record { fields, is_declared: false, is_open: true });
        self.require(Demand::Projection, [Some(record), None], [found, wanted]);
        self.known(field)
    }

    fn known(&mut self, shape: Shape) -> Shape {
        if let Form::Unsettled = self.shapes.head(shape).1 { ANYTHING } else { shape }
    }

    /// The shape of the first arm that has a declared type, or else the constructors of all.
    fn case(&mut self, row: LabelsId, parts: &[Expr], scope: Scope) -> Shape {
        let (labels, subject) = (self.program.exprs.labels(row), self.term(parts[0], scope));
        let payloads: Vec<(NameId, Shape)> =
            labels.iter().map(|&label| (label, self.shapes.add(Form::Unsettled))).collect();
        let tested = Form::Variant { cases: payloads.clone(), is_declared: false, place: None };
        let tested = self.shapes.add(tested);
        self.require(Demand::Case, [Some(parts[0]), None], [subject, tested]);
        let (mut declared, mut built) = (None, Vec::new());
        for (position, &arm) in parts[1..].iter().enumerate() {
            let shape = match payloads.get(position).map(|it| self.known(it.1)) {
                Some(payload) => self.body(arm, payload, scope),
                None => self.term(arm, scope),
            };
            match self.shapes.head(shape).1 {
                Form::Variant { cases, is_declared: false, .. } => built.extend(cases),
                Form::Variant { .. } | Form::Record { is_declared: true, .. } => {
                    declared = declared.or(Some(shape));
                }
                _ => {}
            }
        }
        let cases: Vec<(NameId, Shape)> = built.iter().map(|it| (it.0, ANYTHING)).collect();
        let built =
            (!cases.is_empty()).then_some(Form::Variant { cases, is_declared: false, place: None });
        declared.or_else(|| built.map(|form| self.shapes.add(form))).unwrap_or(ANYTHING)
    }
}
