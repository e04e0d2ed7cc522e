//! Printing with nothing left out, so that the text reads back as the very same expression.
//!
//! An expression can be deeper than any stack, and sharing can make its text exponentially long.
//! So a part that lies too deep, or that a very long text repeats, is written as a use of a macro,
//! whose parameters are its loose variables. The caller then prints each such [`Part`] in turn.

use std::collections::{BTreeMap, BTreeSet};

use pml_certificate::{Former, SortId};

use crate::printer::{Level, MAX_WORK, Printer, Text};
use crate::{Abbreviation, Printed, Source};

/// What lies deeper than this becomes a part.
const PART_DEPTH: u32 = 200;
/// An expression of no more nodes than this never does.
const SMALL: usize = 40;

/// The names that a text may use.
pub trait Glossary<E> {
    /// A number that no other expression has.
    fn key(&self, expr: E) -> usize;
    /// The positions of the abbreviations that may have an expression for an instance, latest first.
    fn candidates(&self, expr: E) -> Vec<usize>;
    /// A name for a part, which nothing else has.
    fn part_name(&self, expr: E) -> String;
}

/// A subexpression that is written as a macro.
#[derive(Clone, Debug)]
pub struct Part<E> {
    expr: E,
    /// Its loose variables, the outermost first: index, sort and name.
    parameters: Vec<(u32, SortId, String)>,
    /// Whether it is a part for being repeated, as what is in it may then be too.
    is_repeated: bool,
}

impl<E: Copy> Part<E> {
    /// The subexpression.
    pub fn expr(&self) -> E {
        self.expr
    }
}

/// What to print.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Subject<'a, E> {
    /// A closed expression.
    Expression(E),
    /// What follows an abbreviation's name in its definition: `⟨a, b⟩ = body`.
    Abbreviation(E),
    /// The same for a part.
    Part(&'a Part<E>),
    /// The body of a function that [`group_of`](crate::group_of) knows, with a name for each label
    /// of its group.
    Member(E, &'a [String]),
}

/// A text with no `…`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Whole<E> {
    /// The text, and the names in it.
    pub printed: Printed<E>,
    /// The parts that it names.
    pub parts: Vec<Part<E>>,
    /// Those of the written abbreviations that it had no place for.
    pub unused: Vec<usize>,
}

/// What a printer needs in order to leave nothing out.
pub(crate) struct Wholeness<'s, E> {
    pub glossary: &'s dyn Glossary<E>,
    parts: BTreeMap<usize, Part<E>>,
    /// Once sharing is looked for: the keys of the expressions met, and of those met twice.
    seen: Option<BTreeSet<usize>>,
    repeated: BTreeSet<usize>,
}

impl<'s, E> Wholeness<'s, E> {
    pub fn new(glossary: &'s dyn Glossary<E>) -> Self {
        Self { glossary, parts: BTreeMap::new(), seen: None, repeated: BTreeSet::new() }
    }
}

/// Prints a subject whole, or not at all if that takes more than `max_work`. Where several
/// abbreviations fit, those `written` in the source are preferred, in their order.
pub fn print_whole<S: Source>(
    source: &S,
    (abbreviations, glossary): (&[Abbreviation<S::Expr>], &dyn Glossary<S::Expr>),
    subject: Subject<'_, S::Expr>,
    written: &[usize],
    max_work: usize,
) -> Option<Whole<S::Expr>> {
    let (mut reserved, mut repeated) = (BTreeSet::new(), BTreeSet::new());
    let (mut shares, mut work) = (matches!(subject, Subject::Part(it) if it.is_repeated), 0);
    // A pass learns which names the binders must avoid, and which parts are repeated.
    loop {
        let known = (reserved.len(), repeated.len());
        let mut printer = Printer::new(source, abbreviations, reserved);
        let seen = shares.then(BTreeSet::new);
        printer.whole = Some(Wholeness { seen, repeated, ..Wholeness::new(glossary) });
        printer.written = written.iter().copied().zip(0..).collect();
        printer.max_work = if shares { max_work.checked_sub(work)? } else { MAX_WORK };
        let text = printer.subject(subject);
        let is_cut = !printer.spend(0) || text.is_none();
        printer.printed.text = text.unwrap_or_default();
        let Printer { mut printed, whole, .. } = printer;
        let whole = whole?;
        (reserved, repeated, work) = (printer.reserved, whole.repeated, work + printed.work);
        if is_cut && std::mem::replace(&mut shares, true) {
            return None;
        }
        if !is_cut && known == (reserved.len(), repeated.len()) {
            printed.work = work;
            let mut unused: Vec<(usize, usize)> = printer.written.into_iter().collect();
            unused.sort_by_key(|&(_, turn)| turn);
            let unused = unused.into_iter().map(|(position, _)| position).collect();
            return Some(Whole { printed, parts: whole.parts.into_values().collect(), unused });
        }
    }
}

impl<S: Source> Printer<'_, S> {
    fn subject(&mut self, subject: Subject<'_, S::Expr>) -> Option<String> {
        Some(match subject {
            Subject::Expression(expr) => self.at(expr, Level::Sequence),
            Subject::Abbreviation(expr) => self.definition(expr),
            Subject::Member(function, names) => self.member(function, names)?,
            Subject::Part(part) => {
                let (mut parameters, mut open) = (Vec::new(), self.source.loose(part.expr));
                self.spend(open as usize);
                for (index, sort, hint) in &part.parameters {
                    self.bound.skip((open - index - 1) as usize);
                    parameters.push(self.bind_as(Some(hint), *sort) + &self.suffix_of(*sort));
                    open = *index;
                }
                self.bound.skip(open as usize);
                let body = self.uncut(part.expr).at(Level::Sequence);
                format!("{} = {body}", angled(&parameters))
            }
        })
    }

    /// The use of a macro for an expression, if it is to be a part.
    pub(crate) fn part(&mut self, expr: S::Expr) -> Option<Text> {
        let whole = self.whole.as_mut()?;
        let (glossary, key) = (whole.glossary, whole.glossary.key(expr));
        let is_repeated = whole.repeated.contains(&key)
            || whole.seen.as_mut().is_some_and(|seen| !seen.insert(key));
        let is_wanted = is_repeated || self.depth > PART_DEPTH;
        if !is_wanted || self.source.sort(expr) >= SortId::MODE || self.is_small(expr) {
            return None;
        }
        // A name of the user's is as short, and says more.
        if let Some(name) = self.fold_constant(expr) {
            return Some(name);
        }
        // A new repeat means another pass, so this text is not kept.
        if is_repeated && self.whole.as_mut()?.repeated.insert(key) {
            return Some(Text::atom("_"));
        }
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for (index, sort) in self.loose_variables(expr).into_iter().rev() {
            let text = self.bound.get(index)?.clone();
            parameters.push((index, sort, text.1.clone()));
            arguments.push(self.paid(text).at(Level::Arrow));
        }
        let whole = self.whole.as_mut()?;
        whole.parts.entry(key).or_insert(Part { expr, parameters, is_repeated });
        let name = glossary.part_name(expr);
        self.reserved.insert(name.clone());
        Some(Text::atom(name + &angled(&arguments)))
    }

    fn is_small(&mut self, expr: S::Expr) -> bool {
        let (mut pending, mut size) = (vec![expr], 1);
        while let Some((_, parts)) = pending.pop().and_then(|it| self.source.view(it)) {
            size += parts.len();
            if size > SMALL {
                break;
            }
            pending.extend(parts);
        }
        self.spend(size.min(SMALL));
        size <= SMALL
    }

    /// The sort of each index that an expression does not bind. It visits a shared part once.
    pub(crate) fn loose_variables(&mut self, expr: S::Expr) -> BTreeMap<u32, SortId> {
        let (source, glossary) = (self.source, self.whole.as_ref().map(|it| it.glossary));
        let (mut found, mut seen) = (BTreeMap::new(), BTreeSet::new());
        let mut pending = vec![(expr, 0)];
        while let Some((expr, depth)) = pending.pop() {
            if source.loose(expr) <= depth
                || glossary.is_some_and(|it| !seen.insert((it.key(expr), depth)))
            {
                continue;
            }
            match source.view(expr) {
                Some((Former::Bound(index, sort), _)) => _ = found.insert(index - depth, sort),
                Some((former, parts)) if self.spend(parts.len()) => {
                    let depth = depth + u32::from(matches!(former, Former::Abstraction(_)));
                    pending.extend(parts.iter().map(|&part| (part, depth)));
                }
                _ => break,
            }
        }
        found
    }
}

/// `⟨a, b⟩`, or nothing.
pub(crate) fn angled(texts: &[String]) -> String {
    if texts.is_empty() { String::new() } else { format!("⟨{}⟩", texts.join(", ")) }
}
