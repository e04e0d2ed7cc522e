//! A match with nested patterns: checks the patterns, and builds the flat cases of its plan.

use pml_certificate::{Former, NameId, SortId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Problem;
use super::decision::{self, Branch, Demand, Part, PartId, Plan, Step, StepId};
use super::locals::Placed;
use super::resolver::{Resolved, Resolver, fail};
use crate::core::{Expr, Note, Origin};
use crate::stack::deep;
use crate::syntax::Span;
use crate::syntax::ast::{Arm, Name, Node, NodeId};

/// Counting the copies of the arms around it, an arm may always have this many.
const FEW_COPIES: u64 = 4;
/// It may have more while they come to this many nodes. Beyond that it becomes a function.
const COPIED_NODES: u64 = 20_000;
/// So it does inside this many arms that are copied.
const COPIED_DEPTH: usize = 5;

/// What a pattern holds.
#[derive(Default)]
struct Survey {
    size: usize,
    names: Vec<Name>,
    alternatives: Vec<NodeId>,
}

/// What is around the term that is being built.
enum Wrapper {
    /// A `let` that gives a part its value, in place of another.
    Let {
        term: Expr,
        part: PartId,
        hidden: Option<Placed>,
    },
    Restate {
        span: Span,
        value: Expr,
        ty: Expr,
    },
}

struct Builder<'a, 'p, 'f> {
    resolver: &'a mut Resolver<'p, 'f>,
    plan: &'a Plan,
    arms: &'a [Arm],
    span: Span,
    /// The parts that have a value in the present scope.
    values: Vec<Option<Placed>>,
    wrappers: Vec<Wrapper>,
    /// The function of each shared step, and the names of its parameters.
    functions: FxHashMap<StepId, (Placed, Vec<Name>)>,
}

impl Resolver<'_, '_> {
    pub fn nested_case(&mut self, value: Expr, arms: &[Arm], span: Span) -> Resolved<Expr> {
        let surveys = arms.iter().map(|arm| self.survey(arm.pattern));
        let surveys = surveys.collect::<Resolved<Vec<Survey>>>()?;
        let (tree, size) = (&self.file.tree, surveys.iter().map(|it| it.size).sum());
        let mut plan = decision::plan(tree, arms, size, &mut |label| self.label(label));
        for (index, (arm, survey)) in arms.iter().zip(&surveys).enumerate() {
            // Nodes are numbered as they are read, so this counts those of the body.
            let size = u64::from(arm.body.0.abs_diff(arm.pattern.0));
            let (own, outer) = (plan.copies[index], self.locals.copies.iter().product::<u64>());
            if own == 0 {
                self.unreachable_arm(arm, survey)?;
                continue;
            }
            let is_large =
                own * outer > FEW_COPIES && (own * outer).saturating_mul(size) > COPIED_NODES;
            if own > 1 && (is_large || self.locals.copies.len() >= COPIED_DEPTH) {
                plan.share(index, arm.pattern);
            }
            plan.taken.iter().for_each(|taken| self.warn_of_alternatives(survey, taken));
        }
        let mut values = vec![None; plan.parts.len()];
        values[PartId::WHOLE.0] = Some(self.here(value));
        let (wrappers, functions) = Default::default();
        Builder { resolver: self, plan: &plan, arms, span, values, wrappers, functions }
            .step(plan.start)
    }

    /// Its body is resolved for its errors alone.
    fn unreachable_arm(&mut self, arm: &Arm, survey: &Survey) -> Resolved<()> {
        self.warnings.insert(self.span(arm.pattern), Problem::UnreachableArm);
        survey.names.iter().for_each(|&name| self.open(name, Some(SortId::VALUE)));
        let body = self.term(arm.body)?;
        survey.names.iter().for_each(|_| _ = self.forget_innermost());
        self.warn_of_holes(body, self.span(arm.body));
        Ok(())
    }

    fn warn_of_alternatives(&mut self, survey: &Survey, taken: &FxHashSet<NodeId>) {
        let mut last: Option<Span> = None;
        for &alternative in survey.alternatives.iter().filter(|it| !taken.contains(it)) {
            let span = self.span(alternative);
            if last.is_none_or(|outer| !outer.contains(span)) {
                self.warnings.insert(*last.insert(span), Problem::UnreachableAlternative);
            }
        }
    }

    fn survey(&self, pattern: NodeId) -> Resolved<Survey> {
        let (mut survey, mut seen) = (Survey::default(), FxHashSet::default());
        self.add_to_survey(pattern, &mut survey)?;
        match survey.names.iter().find(|&&name| !seen.insert(self.text(name))) {
            Some(&name) => fail(name, Problem::Duplicate { label: self.text(name).into() }),
            None => Ok(survey),
        }
    }

    fn add_to_survey(&self, pattern: NodeId, survey: &mut Survey) -> Resolved<()> {
        survey.size += 1;
        deep(|| match *self.node(pattern) {
            Node::Coerce(inner, _) | Node::Variant(_, Some(inner)) => {
                self.add_to_survey(inner, survey)
            }
            Node::Record(ref fields) => {
                fields.iter().try_for_each(|it| self.add_to_survey(it.1, survey))
            }
            Node::Alternatives(ref alternatives) => {
                let mut first: Option<Vec<Name>> = None;
                for &alternative in alternatives {
                    survey.alternatives.push(alternative);
                    let before = survey.names.len();
                    self.add_to_survey(alternative, survey)?;
                    let names = survey.names.split_off(before);
                    match &first {
                        Some(first) => {
                            self.check_same_names(first, &names, self.span(alternative))?
                        }
                        None => first = Some(names),
                    }
                }
                survey.names.extend(first.into_iter().flatten());
                Ok(())
            }
            ref node => {
                survey.names.extend(matches!(node, Node::Name).then(|| self.span(pattern)));
                Ok(())
            }
        })
    }

    fn check_same_names(&self, first: &[Name], other: &[Name], span: Span) -> Resolved<()> {
        let mut balance: FxHashMap<&str, i32> = FxHashMap::default();
        for (names, weight) in [(first, 1), (other, -1)] {
            names.iter().for_each(|&name| *balance.entry(self.text(name)).or_default() += weight);
        }
        match first.iter().chain(other).map(|&name| self.text(name)).find(|name| balance[name] != 0)
        {
            Some(name) => fail(span, Problem::UnevenAlternatives { name: name.into() }),
            None => Ok(()),
        }
    }
}

impl Builder<'_, '_, '_> {
    fn step(&mut self, step: StepId) -> Resolved<Expr> {
        self.step_without(step, None)
    }

    /// `bound` is a name of the step that is in scope already.
    fn step_without(&mut self, step: StepId, bound: Option<NodeId>) -> Resolved<Expr> {
        let (plan, outer) = (self.plan, self.wrappers.len());
        let mut term = deep(|| match plan.steps[step.0] {
            Step::Arm(index) => self.arm(index),
            Step::Bind(ref bindings, next) => {
                // A name comes before its annotation, and that before the names to its right.
                let mut bindings: Vec<Demand> =
                    bindings.iter().copied().filter(|it| Some(it.1) != bound).collect();
                bindings.sort_by_key(|&(_, pattern)| pattern.0);
                bindings.into_iter().try_for_each(|binding| self.bind(binding))?;
                self.step(next)
            }
            Step::Test { part, ref branches, otherwise } => self.test(part, branches, otherwise),
            Step::Share { shared, pattern, next } => self.share(shared, pattern, next),
            Step::Call(shared) => self.call(shared),
        })?;
        for wrapper in self.wrappers.drain(outer..).rev() {
            term = match wrapper {
                Wrapper::Restate { span, value, ty } => {
                    self.resolver.note(span, Note::Restate, &[term, value, ty])
                }
                Wrapper::Let { term: bound, part, hidden } => {
                    self.values[part.0] = hidden;
                    let binder = self.resolver.close(SortId::TERM, term);
                    self.resolver.bind(
                        Origin { span: self.span, ..Origin::default() },
                        binder,
                        bound,
                    )
                }
            };
        }
        Ok(term)
    }

    fn arm(&mut self, index: usize) -> Resolved<Expr> {
        let copies = Some(self.plan.copies[index]).filter(|&copies| copies > 1);
        self.resolver.locals.copies.extend(copies);
        let body = self.resolver.arm_body(&self.arms[index]);
        self.resolver.locals.copies.pop_if(|_| copies.is_some());
        body
    }

    /// Makes the variable that was opened last the value of a part, and returns the value it had.
    fn stand_for(&mut self, part: PartId) -> Option<Placed> {
        let variable = self.resolver.innermost_variable();
        self.values[part.0].replace(self.resolver.here(variable))
    }

    /// A value for a part, or else the projection that gives one. Fields are projected only when
    /// they are needed, and those of a record that is written out not at all.
    fn term(&mut self, part: PartId, span: Span) -> Placed {
        let (None, Part::Field(record, label)) = (self.values[part.0], self.plan.parts[part.0])
        else {
            return self.values[part.0].expect("a payload is bound before it is looked at");
        };
        let record = deep(|| self.value(record, span));
        let exprs = &self.resolver.program.exprs;
        if let Some(Former::Record(row)) = exprs.former(record.expr)
            && let Some(position) = exprs.position(row, label)
        {
            return record.with(exprs.part(record.expr, position));
        }
        let record = self.resolver.fetch(record);
        let field = self.resolver.at(span, Former::Project(label), &[record]);
        self.resolver.here(field)
    }

    fn value(&mut self, part: PartId, span: Span) -> Placed {
        let term = self.term(part, span);
        if self.resolver.exprs().is_value(term.expr) {
            return term;
        }
        self.resolver.open_anonymous(span);
        let hidden = self.stand_for(part);
        self.wrappers.push(Wrapper::Let { term: term.expr, part, hidden });
        self.term(part, span)
    }

    fn bind(&mut self, (part, pattern): Demand) -> Resolved<()> {
        let span = self.resolver.span(pattern);
        let wrapper = if let Node::Coerce(_, ty) = *self.resolver.node(pattern) {
            let value = self.value(part, span);
            Wrapper::Restate { span, value: self.resolver.fetch(value), ty: self.resolver.ty(ty)? }
        } else {
            let term = self.term(part, span);
            let term = self.resolver.fetch(term);
            self.resolver.open(span, Some(SortId::VALUE));
            Wrapper::Let { term, part, hidden: self.stand_for(part) }
        };
        self.wrappers.push(wrapper);
        Ok(())
    }

    fn test(
        &mut self,
        part: PartId,
        branches: &[Branch],
        otherwise: Option<StepId>,
    ) -> Resolved<Expr> {
        let place = self.resolver.span(branches[0].pattern);
        let value = self.value(part, place);
        let mut value = self.resolver.fetch(value);
        if self.resolver.exprs().origin(value).is_none() {
            value = self.resolver.occurrence(place, value);
        }
        let binders = branches.iter().map(|it| Ok((it.constructor, self.branch(it)?)));
        let binders = binders.collect::<Resolved<Vec<(NameId, Expr)>>>()?;
        let (row, mut parts) = self.resolver.exprs().sorted_row(binders);
        parts.insert(0, value);
        parts.extend(otherwise.map(|otherwise| self.step(otherwise)).transpose()?);
        let former = if otherwise.is_some() { Former::CaseElse(row) } else { Former::Case(row) };
        Ok(self.resolver.at(self.span, former, &parts))
    }

    /// A payload that the next step names is bound to that name at once.
    fn branch(&mut self, branch: &Branch) -> Resolved<Expr> {
        let is_name = |&&(part, pattern): &&Demand| {
            part == branch.payload && matches!(self.resolver.node(pattern), Node::Name)
        };
        let name = match &self.plan.steps[branch.next.0] {
            Step::Bind(bindings, _) => bindings.iter().find(is_name).map(|it| it.1),
            _ => None,
        };
        match name {
            Some(name) => self.resolver.open(self.resolver.span(name), Some(SortId::VALUE)),
            None => self.resolver.open_anonymous(self.resolver.span(branch.pattern)),
        }
        let hidden = self.stand_for(branch.payload);
        let body = self.step_without(branch.next, name)?;
        self.values[branch.payload.0] = hidden;
        Ok(self.resolver.close(SortId::TERM, body))
    }

    /// `let f = fun x y { shared }; next`, or with `fun _` if the pattern has no name.
    fn share(&mut self, shared: StepId, pattern: Option<NodeId>, next: StepId) -> Resolved<Expr> {
        let survey = pattern.map(|pattern| self.resolver.survey(pattern)).transpose()?;
        let names = survey.unwrap_or_default().names;
        names.iter().for_each(|&name| self.resolver.open(name, Some(SortId::VALUE)));
        if names.is_empty() {
            self.resolver.open_anonymous(self.span);
        }
        let mut function = self.step(shared)?;
        for _ in 0..names.len().max(1) {
            let binder = self.resolver.close(SortId::TERM, function);
            function = self.resolver.at(self.span, Former::Function, &[binder]);
        }
        self.resolver.open_anonymous(self.span);
        let variable = self.resolver.innermost_variable();
        self.functions.insert(shared, (self.resolver.here(variable), names));
        let body = self.step(next)?;
        let binder = self.resolver.close(SortId::TERM, body);
        Ok(self.resolver.bind(Origin { span: self.span, ..Origin::default() }, binder, function))
    }

    fn call(&mut self, shared: StepId) -> Resolved<Expr> {
        let (resolver, (function, names)) = (&mut *self.resolver, &self.functions[&shared]);
        let arguments = names.iter().map(|&name| resolver.name(resolver.text(name), name, None));
        let mut arguments = arguments.collect::<Resolved<Vec<Expr>>>()?;
        if arguments.is_empty() {
            arguments.push(resolver.unit(self.span));
        }
        let function = resolver.fetch(*function);
        Ok(arguments
            .into_iter()
            .fold(function, |it, argument| resolver.at(self.span, Former::Apply, &[it, argument])))
    }
}
