//! Values, terms and stacks.

use pml_certificate::{Former, LabelsId, NameId, SortId};

use crate::Source;
use crate::names::{constructor, label, quoted};
use crate::operators::Fixity;
use crate::printer::{Level, Printer, Text};

/// How many terms of one constructor are put back in their places.
const MAX_LIFTED: usize = 16;
/// How many constructors and records may stand around them.
const MAX_AROUND: usize = 32;
/// How many functions are written as one.
const MAX_PARAMETERS: usize = 32;

impl<S: Source> Printer<'_, S> {
    /// None for a former that is not of one of these sorts.
    pub(crate) fn term(&mut self, former: Former, parts: &[S::Expr]) -> Option<Text> {
        use Former::*;
        Some(match (former, parts) {
            (Function, &[binder]) => self
                .mutual_function(binder)
                .unwrap_or_else(|| Text::atom(self.function("fun".into(), binder))),
            (Recursive, &[binder]) => self.recursive(binder),
            (Variant(name), &[payload]) => self.variant(name, payload),
            (Record(labels), _) => match self.tuple(labels, parts, Level::Arrow) {
                Some(values) => Text::atom(format!("({})", values.join(", "))),
                None => Text::atom(format!("{{{}}}", self.fields(labels, parts, "=").join("; "))),
            },
            (Apply, &[function, argument]) => self.apply(function, argument),
            (Project(name), &[record]) => {
                let record = self.at(record, Level::Atom);
                Text::atom(format!("{record}.{}", self.escaped(name, label)))
            }
            (Case(labels), &[subject, ref arms @ ..]) => self.case(labels, subject, arms, None),
            (CaseElse(labels), &[subject, ref arms @ .., other]) => {
                self.case(labels, subject, arms, Some(other))
            }
            (Save, &[binder]) => {
                let (name, body) = self.under(binder, Level::Sequence);
                Text::atom(format!("save {name} {{ {body} }}"))
            }
            (Restore, &[stack, term]) => {
                let (stack, term) = (self.at(stack, Level::Atom), self.at(term, Level::Atom));
                Text(Level::Arrow, format!("restore {stack} {term}"))
            }
            (Print(text), _) => Text::atom(format!("print {}", self.escaped(text, quoted))),
            (Push, &[value, stack]) => {
                Fixity::BUILT_IN.join(self.text(value), " · ", self.text(stack))
            }
            (Frame, &[term, stack]) => {
                let (term, stack) = (self.at(term, Level::Atom), self.at(stack, Level::Atom));
                Text(Level::Operation(Fixity::BUILT_IN), format!("[({term})]{stack}"))
            }
            (Scissors, _) => Text::atom("✂"),
            (EmptyStack, _) => Text::atom("ε"),
            _ => return None,
        })
    }

    /// `head x y … { body }`, for directly nested functions.
    pub(crate) fn function(&mut self, mut head: String, mut binder: S::Expr) -> String {
        let outer = self.bound.len();
        while let Some(body) = self.body(binder)
            && let Some((Former::Function, &[inner])) = self.source.view(body)
            && self.selection(inner).is_none()
            && self.bound.len() - outer < MAX_PARAMETERS
            && self.spend(1)
        {
            head = format!("{head} {}", self.bind(binder));
            binder = inner;
        }
        let parameters = (self.bound.len() - outer) as u32;
        self.depth += parameters;
        let (name, body) = self.under(binder, Level::Sequence);
        self.depth -= parameters;
        self.bound.truncate(outer);
        format!("{head} {name} {{ {body} }}")
    }

    fn variant(&mut self, name: NameId, payload: S::Expr) -> Text {
        match (self.source.name(name), self.source.view(payload)) {
            ("Nil", Some((Former::Record(_), []))) => Text::atom("[]"),
            // In quotes and with no brackets, it would be the name of a value.
            (text, Some((Former::Record(_), []))) if constructor(text) == text => {
                Text::atom(self.constructor(name))
            }
            ("Cons", Some((Former::Record(labels), &[head, tail])))
                if self.has_labels(labels, &["hd", "tl"])
                    && (self.source.conflates_cons() || !self.is_declared("::")) =>
            {
                Fixity::BUILT_IN.join(self.text(head), " :: ", self.text(tail))
            }
            _ => {
                let (name, payload) = (self.constructor(name), self.at(payload, Level::Arrow));
                Text::atom(format!("{name}[{payload}]"))
            }
        }
    }

    fn case(
        &mut self,
        labels: LabelsId,
        subject: S::Expr,
        arms: &[S::Expr],
        other: Option<S::Expr>,
    ) -> Text {
        let source = self.source;
        let subject = self.at(subject, Level::Arrow);
        let arm = |(&name, &binder): (&NameId, &S::Expr)| {
            let is_used = self.body(binder).is_none_or(|body| self.mentions(body, 0, 1));
            let (variable, body) = self.under(binder, Level::Sequence);
            let payload = if is_used { format!("[{variable}]") } else { String::new() };
            format!("{}{payload} → {body} ", self.constructor(name))
        };
        let mut arms: Vec<String> = source.labels(labels).iter().zip(arms).map(arm).collect();
        arms.extend(other.map(|other| format!("_ → {} ", self.at(other, Level::Sequence))));
        Text::atom(format!("case {subject} {{ {}}}", arms.join("| ")))
    }

    fn apply(&mut self, function: S::Expr, argument: S::Expr) -> Text {
        if let Some(text) = self.recursive_value(function, argument) {
            return text;
        }
        if let Some(text) = self.local_group(function, argument) {
            return text;
        }
        if let Some(text) = self.infix_call(function, argument) {
            return text;
        }
        let literal = self.literal(function).filter(|it| self.selection(it.0).is_none());
        let Some((binder, body)) = literal else {
            let function = self.at(function, Level::Application);
            return Text(
                Level::Application,
                format!("{function} {}", self.at(argument, Level::Atom)),
            );
        };
        if let Some(text) = self.unlift(argument, body) {
            return text;
        }
        let is_used = self.mentions(body, 0, 1);
        let argument = self.at(argument, Level::Arrow);
        let (name, body) = self.under(binder, Level::Sequence);
        match is_used {
            true => Text(Level::Sequence, format!("let {name} = {argument}; {body}")),
            false => Text(Level::Sequence, format!("{argument}; {body}")),
        }
    }

    pub(crate) fn literal(&self, function: S::Expr) -> Option<(S::Expr, S::Expr)> {
        let (Former::Function, &[binder]) = self.source.view(function)? else { return None };
        Some((binder, self.body(binder)?))
    }

    /// `S[t]` for `(fun x {S[x]}) t`, and likewise for records, `case` and projections, but only
    /// where reading the text back gives this very expression.
    fn unlift(&mut self, first: S::Expr, mut body: S::Expr) -> Option<Text> {
        let source = self.source;
        let mut lifted = vec![first];
        while let Some((Former::Apply, &[function, argument])) = source.view(body) {
            if lifted.len() == MAX_LIFTED || self.mentions(argument, 0, lifted.len() as u32) {
                return None;
            }
            lifted.push(argument);
            body = self.literal(function)?.1;
        }
        let count = lifted.len() as u32;
        let (mut left, mut around) = (count, vec![body]);
        let is_lifting = match source.view(body)? {
            (
                Former::Case(_) | Former::CaseElse(_) | Former::Project(_),
                &[subject, ref arms @ ..],
            ) => {
                count == 1
                    && self.is_index(subject, 0)
                    && !arms.iter().any(|&arm| self.mentions(arm, 0, 1))
            }
            (Former::Variant(_) | Former::Record(_), _) => {
                self.in_order(body, count, &mut left, &mut around) && left == 0
            }
            _ => false,
        };
        let stays = |term: S::Expr| source.sort(term) == SortId::VALUE || self.ends_in_data(term);
        if !is_lifting || lifted.iter().copied().any(stays) {
            return None;
        }
        let outer = self.bound.len();
        self.depth += around.len() as u32;
        for term in lifted {
            let text = self.text(term);
            self.bound.push(text);
        }
        self.depth -= around.len() as u32;
        let others = std::mem::replace(&mut self.lifting, around);
        let text = self.text(body);
        self.lifting = others;
        self.bound.truncate(outer);
        Some(text)
    }

    /// Whether a term may itself be printed as data. `S[S[t]]` has one `let`, and not two.
    fn ends_in_data(&self, term: S::Expr) -> bool {
        let next = |&term: &S::Expr| match self.source.view(term)? {
            (Former::Apply, &[function, _]) => Some(self.literal(function)?.1),
            _ => None,
        };
        let last = std::iter::successors(Some(term), next).take(MAX_LIFTED + 1).last();
        let former = last.and_then(|it| self.source.view(it)).map(|(former, _)| former);
        matches!(former, Some(Former::Variant(_) | Former::Record(_)))
    }

    /// Whether the lifted variables stand under constructors and fields, once each, in order.
    /// Those that stand around them are added to `around`.
    fn in_order(
        &mut self,
        value: S::Expr,
        count: u32,
        left: &mut u32,
        around: &mut Vec<S::Expr>,
    ) -> bool {
        let source = self.source;
        self.nested(false, |this| match source.view(value) {
            _ if source.loose(value) == 0 => true,
            Some((Former::Bound(index, _), _)) if index < count => {
                std::mem::replace(left, index) == index + 1
            }
            Some((Former::Variant(_) | Former::Record(_), parts)) => {
                let before = *left;
                let is_in_order = this.spend(parts.len())
                    && parts.iter().all(|&it| this.in_order(it, count, left, around));
                around.extend((*left < before).then_some(value));
                is_in_order && around.len() <= MAX_AROUND
            }
            _ => !this.mentions(value, 0, count),
        })
    }
}
