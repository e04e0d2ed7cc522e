//! Recognises instances of abbreviations, so that `list⟨nat⟩` is not printed as two fixed points.

use pml_certificate::{Former, SortId};

use crate::Source;
use crate::printer::{Level, Printer, Text};

/// Only so many of the latest abbreviations are tried.
const MAX_TRIED: usize = 500;

/// An argument, found under so many binders of the abbreviation's body, none of which it mentions.
type Found<E> = (E, u32);
type Argument<E> = Option<Found<E>>;

impl<S: Source> Printer<'_, S> {
    pub(crate) fn fold(&mut self, expr: S::Expr) -> Option<Text> {
        let source = self.source;
        let (former, parts) = source.view(expr)?;
        if parts.is_empty() || matches!(former, Former::Abstraction(_)) {
            return None;
        }
        // The match with the fewest arguments says most; among those, the latest is in scope.
        let mut best: Option<(usize, Vec<Found<S::Expr>>)> = None;
        for (position, abbreviation) in self.abbreviations.iter().enumerate().rev().take(MAX_TRIED)
        {
            let (mut body, mut count) = (abbreviation.expr, 0);
            while let Some(inner) = self.body(body) {
                (body, count) = (inner, count + 1);
            }
            let is_candidate = source.view(body).is_some_and(|(head, _)| head == former)
                && best.as_ref().is_none_or(|(_, arguments)| count < arguments.len());
            if !self.spend(usize::from(position % 8 == 0) + count / 8) || !is_candidate {
                continue;
            }
            let mut arguments: Vec<Argument<S::Expr>> = vec![None; count];
            let is_operator = count == 2 && self.operator(&abbreviation.name, true).is_some();
            if (is_operator || self.is_worth_a_name(body, count))
                && self.matches(body, expr, 0, &mut arguments)
            {
                best = arguments
                    .into_iter()
                    .collect::<Option<Vec<_>>>()
                    .map(|it| (position, it))
                    .or(best);
            }
        }
        let (position, arguments) = best?;
        let name = &self.abbreviations.get(position)?.name;
        self.printed.abbreviations.push(position);
        self.reserved.insert(name.clone());
        let name = self.paid(Text::atom(name.clone()));
        Some(self.instance(name, &arguments))
    }

    /// `def arrow⟨a, b⟩ = a ⇒ b` would hide every arrow, and a macro for terms much of a program.
    fn is_worth_a_name(&self, body: S::Expr, parameters: usize) -> bool {
        let source = self.source;
        let Some((former, parts)) = source.view(body) else { return false };
        let has_parts = |&part: &S::Expr| source.view(part).is_some_and(|it| !it.1.is_empty());
        match source.sort(body) {
            SortId::TYPE => match former {
                Former::VariantType(_) => !self.is_bool(former, parts),
                _ => parts.iter().any(has_parts),
            },
            _ => parameters == 0 && former == Former::Recursive,
        }
    }

    fn instance(&mut self, name: Text, arguments: &[Found<S::Expr>]) -> Text {
        let mut texts: Vec<Text> = Vec::new();
        for &(argument, depth) in arguments.iter().rev() {
            let outer = self.bound.len();
            self.bound.resize(outer + depth as usize, Text::atom("_"));
            texts.push(self.text(argument));
            self.bound.truncate(outer);
        }
        if let (Some(operator), [left, right]) = (self.operator(&name.1, true), texts.as_slice()) {
            return self.operation(operator, "", [left.clone(), right.clone()]);
        }
        let (mut name, mut texts) = (name.1, texts.into_iter());
        if name.ends_with('^') {
            name.extend(texts.next().map(|size| size.at(Level::Atom)));
        }
        let texts: Vec<String> = texts.map(|text| text.at(Level::Arrow)).collect();
        Text::atom(if texts.is_empty() {
            name
        } else {
            format!("{name}⟨{}⟩", texts.join(", "))
        })
    }

    fn matches(
        &mut self,
        pattern: S::Expr,
        expr: S::Expr,
        depth: u32,
        arguments: &mut [Argument<S::Expr>],
    ) -> bool {
        let source = self.source;
        if source.loose(pattern) <= depth {
            return pattern == expr;
        }
        self.nested(false, |this| match (source.view(pattern), source.view(expr)) {
            (Some((Former::Bound(index, sort), _)), _) => {
                let found = source.sort(expr);
                let fits = found == sort || (found, sort) == (SortId::VALUE, SortId::TERM);
                match arguments.get_mut((index - depth) as usize) {
                    _ if !fits || this.mentions(expr, 0, depth) => false,
                    Some(Some(first)) => this.is_same(*first, (expr, depth), 0),
                    Some(unknown) => unknown.replace((expr, depth)).is_none(),
                    None => false,
                }
            }
            (Some((former, patterns)), Some((found, parts))) if former == found => {
                let depth = depth + u32::from(matches!(former, Former::Abstraction(_)));
                let mut pairs = patterns.iter().zip(parts);
                this.spend(parts.len())
                    && pairs.all(|(&pattern, &part)| this.matches(pattern, part, depth, arguments))
            }
            _ => false,
        })
    }

    /// Whether two occurrences of an argument agree, but for the binders above each.
    fn is_same(&mut self, left: (S::Expr, u32), right: (S::Expr, u32), inner: u32) -> bool {
        let source = self.source;
        if left.1 == right.1 || source.loose(left.0) <= inner {
            return left.0 == right.0;
        }
        self.nested(false, |this| match (source.view(left.0), source.view(right.0)) {
            (Some((Former::Bound(a, _), _)), Some((Former::Bound(b, _), _))) => {
                b >= inner && a.checked_sub(left.1) == b.checked_sub(right.1)
            }
            (Some((former, lefts)), Some((other, rights))) if former == other => {
                let inner = inner + u32::from(matches!(former, Former::Abstraction(_)));
                let mut pairs = lefts.iter().zip(rights);
                this.spend(lefts.len())
                    && pairs.all(|(&a, &b)| this.is_same((a, left.1), (b, right.1), inner))
            }
            _ => false,
        })
    }
}
