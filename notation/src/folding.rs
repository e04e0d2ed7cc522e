//! Recognises instances of abbreviations, so that `list⟨nat⟩` is not printed as two fixed points.

use pml_certificate::{Former, SortId};

use crate::Source;
use crate::names::is_identifier;
use crate::printer::{Level, Printer, Text};
use crate::whole::angled;

/// Only so many of the latest abbreviations are tried.
const MAX_TRIED: usize = 500;

/// An argument, found under so many binders of the abbreviation's body, none of which it mentions.
type Found<E> = (E, u32);
type Argument<E> = Option<Found<E>>;

impl<S: Source> Printer<'_, S> {
    pub(crate) fn fold(&mut self, expr: S::Expr) -> Option<Text> {
        let (position, arguments) = self.best_abbreviation(expr)?;
        self.instance(position, &arguments)
    }

    /// The same, only for an abbreviation with no parameter.
    pub(crate) fn fold_constant(&mut self, expr: S::Expr) -> Option<Text> {
        let (position, _) = self.best_abbreviation(expr).filter(|it| it.1.is_empty())?;
        self.instance(position, &[])
    }

    /// The one that the source names first. Else the match with the fewest arguments says most,
    /// and among those the latest is in scope.
    fn best_abbreviation(&mut self, expr: S::Expr) -> Option<(usize, Vec<Found<S::Expr>>)> {
        let source = self.source;
        let (former, parts) = source.view(expr)?;
        if parts.is_empty() || source.sort(expr) >= SortId::MODE {
            return None;
        }
        let listed = self.whole.as_ref().map(|it| it.glossary.candidates(expr));
        let all = if listed.is_some() { 0..0 } else { 0..self.abbreviations.len() };
        let (mut best, mut best_rank) = (None, (usize::MAX, usize::MAX));
        for position in listed.into_iter().flatten().chain(all.rev().take(MAX_TRIED)) {
            let Some(abbreviation) = self.abbreviations.get(position) else { continue };
            let (mut body, mut count) = (abbreviation.expr, 0);
            while let Some(inner) = self.body(body) {
                (body, count) = (inner, count + 1);
            }
            let rank = (self.turn(position).unwrap_or(usize::MAX), count);
            let is_candidate =
                source.view(body).is_some_and(|(head, _)| head == former) && rank < best_rank;
            if !self.spend(usize::from(position % 8 == 0) + count / 8) || !is_candidate {
                continue;
            }
            let mut arguments: Vec<Argument<S::Expr>> = vec![None; count];
            let is_operator = count == 2 && self.operator(&abbreviation.name, true).is_some();
            if (is_operator || self.is_worth_a_name(body, count))
                && self.matches(body, expr, 0, &mut arguments)
                && let Some(arguments) = arguments.into_iter().collect()
            {
                (best, best_rank) = (Some((position, arguments)), rank);
            }
        }
        best
    }

    /// When the source next names an abbreviation.
    fn turn(&self, position: usize) -> Option<usize> {
        self.written.range((position, 0)..(position + 1, 0)).next().map(|&(_, turn)| turn)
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

    fn instance(&mut self, position: usize, arguments: &[Found<S::Expr>]) -> Option<Text> {
        let name = &self.abbreviations.get(position)?.name;
        self.printed.abbreviations.push(position);
        self.reserved.insert(name.clone());
        self.turn(position).map(|turn| self.written.remove(&(position, turn)));
        let mut name = self.paid(Text::atom(name.clone())).1;
        let mut texts: Vec<Text> = Vec::new();
        for &(argument, depth) in arguments.iter().rev() {
            let outer = self.bound.len();
            self.bound.skip(depth as usize);
            texts.push(self.text(argument));
            self.bound.truncate(outer);
        }
        if let (Some(operator), [left, right]) = (self.operator(&name, true), texts.as_slice()) {
            return Some(self.operation(operator, "", [left.clone(), right.clone()]));
        }
        let mut texts = texts.into_iter();
        if name.ends_with('^') {
            // In `t^f⟨a⟩`, the argument would be that of `t`.
            name.extend(texts.next().map(|Text(_, size)| {
                if size == "∞" || is_identifier(&size) { size } else { format!("({size})") }
            }));
        }
        let texts: Vec<String> = texts.map(|text| text.at(Level::Arrow)).collect();
        Some(Text::atom(name + &angled(&texts)))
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
