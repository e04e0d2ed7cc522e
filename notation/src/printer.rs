//! Precedence, binders and the bounds on output.

use std::collections::BTreeSet;

use pml_certificate::{Former, SortId};

use crate::Source;
use crate::names::is_binder_name;
use crate::operators::Fixity;
use crate::recursion::Recursion;
use crate::scope::Scope;
use crate::whole::{Wholeness, angled};

/// Shared parts can make an expression exponentially long as text. What lies past these bounds is
/// printed as `…`, unless the text is to be whole.
const MAX_DEPTH: u32 = 250;
pub(crate) const MAX_WORK: usize = 100_000;
/// How far to look for a variable. Past that, its binder is printed as if it were used.
const MAX_SEARCH: usize = 2_000;

/// A `type` or `def` name: an abstraction for each parameter, then the body.
#[derive(Clone, Debug)]
pub struct Abbreviation<E> {
    /// Printed as it is.
    pub name: String,
    /// What it stands for.
    pub expr: E,
}

/// A text, with what a reader needs to understand it.
#[derive(Clone, Debug)]
pub struct Printed<E> {
    /// One line of PML2.
    pub text: String,
    /// The constants that it names.
    pub constants: Vec<E>,
    /// The positions of the abbreviations that it uses.
    pub abbreviations: Vec<usize>,
    /// The positions of the operators that it uses.
    pub operators: Vec<usize>,
    /// What it cost, in parts visited.
    pub work: usize,
}

/// How tightly a piece of text holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Sequence,
    Arrow,
    Product,
    Restriction,
    Membership,
    Equation,
    Operation(Fixity),
    Application,
    Atom,
}

impl Level {
    /// Of a term inside a type.
    pub const TERM: Self = Self::Operation(Fixity::LOOSEST);
}

#[derive(Clone, Debug)]
pub(crate) struct Text(pub Level, pub String);

impl Text {
    pub fn atom(text: impl Into<String>) -> Self {
        Self(Level::Atom, text.into())
    }

    pub fn at(self, level: Level) -> String {
        if self.0 < level { format!("({})", self.1) } else { self.1 }
    }
}

pub(crate) struct Printer<'s, S: Source> {
    pub source: &'s S,
    pub abbreviations: &'s [Abbreviation<S::Expr>],
    pub bound: Scope,
    /// The positions in `bound` of the variables that encode a recursion.
    pub recursions: Vec<(usize, Recursion)>,
    /// Names of things that are not bound here, which no binder may take; and with a `#` after
    /// them, those of mutual functions, which only they may.
    pub reserved: BTreeSet<String>,
    pub printed: Printed<S::Expr>,
    /// The abbreviations that the source names and the text has not yet, each with its turn.
    pub written: BTreeSet<(usize, usize)>,
    /// The constructors and records that terms are being put back into, which must stay as they are.
    pub lifting: Vec<S::Expr>,
    pub whole: Option<Wholeness<'s, S::Expr>>,
    pub max_work: usize,
    pub depth: u32,
}

/// Prints an expression of any sort. Later abbreviations are tried first.
pub fn print<S: Source>(
    source: &S,
    abbreviations: &[Abbreviation<S::Expr>],
    expr: S::Expr,
) -> Printed<S::Expr> {
    twice(source, abbreviations, |printer| printer.at(expr, Level::Sequence))
}

/// Prints what follows an abbreviation's name in its definition: `⟨a, b⟩ = body`.
pub fn print_definition<S: Source>(
    source: &S,
    abbreviations: &[Abbreviation<S::Expr>],
    expr: S::Expr,
) -> Printed<S::Expr> {
    twice(source, abbreviations, |printer| printer.definition(expr))
}

/// The first pass learns which names the binders must avoid.
fn twice<S: Source>(
    source: &S,
    abbreviations: &[Abbreviation<S::Expr>],
    pass: impl Fn(&mut Printer<'_, S>) -> String,
) -> Printed<S::Expr> {
    let run = |reserved: BTreeSet<String>| {
        let mut printer = Printer::new(source, abbreviations, reserved);
        printer.printed.text = pass(&mut printer);
        (printer.printed, printer.reserved)
    };
    run(run(BTreeSet::new()).1).0
}

/// Prints a sort.
pub fn print_sort(sort: SortId, split: &dyn Fn(SortId) -> Option<(SortId, SortId)>) -> String {
    match split(sort) {
        Some((from, to)) if split(from).is_some() => {
            format!("({}) → {}", print_sort(from, split), print_sort(to, split))
        }
        Some((from, to)) => format!("{} → {}", print_sort(from, split), print_sort(to, split)),
        None => ["ι", "τ", "σ", "ο", "κ", "mode"].get(sort.index()).unwrap_or(&"fact").to_string(),
    }
}

impl<'s, S: Source> Printer<'s, S> {
    pub fn new(
        source: &'s S,
        abbreviations: &'s [Abbreviation<S::Expr>],
        reserved: BTreeSet<String>,
    ) -> Self {
        let (text, constants, operators) = Default::default();
        Self {
            source,
            abbreviations,
            bound: Scope::default(),
            recursions: vec![],
            reserved,
            printed: Printed { text, constants, abbreviations: vec![], operators, work: 0 },
            written: BTreeSet::new(),
            lifting: vec![],
            whole: None,
            max_work: MAX_WORK,
            depth: 0,
        }
    }

    /// `⟨a, b⟩ = body`
    pub fn definition(&mut self, mut body: S::Expr) -> String {
        let mut parameters: Vec<String> = Vec::new();
        while let Some(inner) = self.body(body)
            && self.spend(1)
        {
            parameters.push(self.bind(body) + &self.sort_suffix(body));
            body = inner;
        }
        format!("{} = {}", angled(&parameters), self.plain(body).at(Level::Sequence))
    }

    /// Whether there is work left, after paying for this much.
    pub fn spend(&mut self, work: usize) -> bool {
        self.printed.work = self.printed.work.saturating_add(work);
        self.printed.work <= self.max_work
    }

    /// Runs `then` one level deeper, unless a bound is reached.
    pub fn nested<T>(&mut self, give_up: T, then: impl FnOnce(&mut Self) -> T) -> T {
        if self.depth >= MAX_DEPTH || !self.spend(1) {
            return give_up;
        }
        self.depth += 1;
        let result = then(self);
        self.depth -= 1;
        result
    }

    pub fn at(&mut self, expr: S::Expr, level: Level) -> String {
        self.text(expr).at(level)
    }

    pub fn text(&mut self, expr: S::Expr) -> Text {
        // A whole text has parts in place of a bound on its depth.
        if !self.spend(1) || self.whole.is_none() && self.depth >= MAX_DEPTH {
            return Text::atom("…");
        }
        self.depth += 1;
        let text = match self.lifting.contains(&expr) {
            true => self.plain(expr),
            false => self.part(expr).unwrap_or_else(|| self.uncut(expr)),
        };
        self.depth -= 1;
        text
    }

    /// The expression itself, whether or not it would be a part.
    pub fn uncut(&mut self, expr: S::Expr) -> Text {
        self.fold(expr).unwrap_or_else(|| self.plain(expr))
    }

    /// The expression's own former, whether or not an abbreviation would match.
    pub fn plain(&mut self, expr: S::Expr) -> Text {
        let source = self.source;
        let Some((former, parts)) = source.view(expr) else {
            return self.atom(expr);
        };
        if !self.spend(parts.len()) {
            return Text::atom("…");
        }
        if let Some(numeral) = self.numeral(expr) {
            return numeral;
        }
        match (former, parts) {
            (Former::Constant(_), _) => self.constant(expr),
            (Former::Free(..), _) => self.atom(expr),
            (Former::Bound(index, _), _) => {
                let text = self.bound.get(index).cloned();
                self.paid(text.unwrap_or(Text::atom("_")))
            }
            (Former::Abstraction(_), _) => {
                let sort = self.sort_suffix(expr);
                let (name, body) = self.under(expr, Level::Arrow);
                let sort = if sort.is_empty() { ":ο".to_owned() } else { sort };
                Text::atom(format!("({name}{sort} ↦ {body})"))
            }
            (Former::Instance, &[mut head, last]) => {
                let mut arguments = vec![self.at(last, Level::Arrow)];
                while let Some((Former::Instance, &[inner, argument])) = source.view(head) {
                    arguments.insert(0, self.at(argument, Level::Arrow));
                    head = inner;
                }
                Text::atom(format!("{}⟨{}⟩", self.at(head, Level::Atom), arguments.join(", ")))
            }
            _ => self.term(former, parts).unwrap_or_else(|| self.ty(former, parts)),
        }
    }

    pub fn constant(&mut self, expr: S::Expr) -> Text {
        self.printed.constants.push(expr);
        self.atom(expr)
    }

    fn atom(&mut self, expr: S::Expr) -> Text {
        let name = self.source.atom(expr);
        self.reserved.insert(name.clone());
        self.paid(Text::atom(name))
    }

    /// Text from the certificate may be long, so each copy of it is paid for.
    pub fn paid(&mut self, text: Text) -> Text {
        if self.spend(text.1.len() / 4) { text } else { Text::atom("…") }
    }

    /// Names the variable of an abstraction. The caller pops it from `bound`.
    pub fn bind(&mut self, abstraction: S::Expr) -> String {
        self.bind_as(self.source.binder(abstraction), self.bound_sort(abstraction))
    }

    pub fn bind_as(&mut self, hint: Option<&str>, sort: SortId) -> String {
        let default = match sort {
            SortId::VALUE | SortId::TERM => "x",
            SortId::STACK => "k",
            SortId::ORDINAL => "o",
            _ => "a",
        };
        let base = hint.filter(|it| is_binder_name(it, self.source.edition())).unwrap_or(default);
        let mut name = base.to_owned();
        let mut attempt = 0;
        while self.is_taken(&name) || self.reserved.contains(&format!("{name}#")) {
            attempt += 1;
            name = format!("{base}{}", attempt.max(self.bound.len().saturating_sub(8) + attempt));
        }
        self.spend(attempt / 4);
        self.bound.push(Text::atom(name.clone()));
        name
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.reserved.contains(name) || self.bound.holds(name)
    }

    pub fn bound_sort(&self, abstraction: S::Expr) -> SortId {
        let split = self.source.split_sort(self.source.sort(abstraction));
        split.map_or(SortId::TYPE, |(from, _)| from)
    }

    /// `:S` for a binder. Types go without, as they do in most source files.
    pub fn sort_suffix(&self, abstraction: S::Expr) -> String {
        self.suffix_of(self.bound_sort(abstraction))
    }

    pub fn suffix_of(&self, sort: SortId) -> String {
        match sort {
            SortId::TYPE => String::new(),
            _ => format!(":{}", print_sort(sort, &|it| self.source.split_sort(it))),
        }
    }

    /// The variable and the body of a binder, where a variable of an arrow sort has `‹›` for the first.
    pub fn under(&mut self, binder: S::Expr, level: Level) -> (String, String) {
        let Some(body) = self.body(binder) else {
            return ("‹›".into(), self.at(binder, Level::Atom));
        };
        let name = self.bind(binder);
        let body = self.at(body, level);
        self.bound.pop();
        (name, body)
    }

    pub fn body(&self, binder: S::Expr) -> Option<S::Expr> {
        match self.source.view(binder) {
            Some((Former::Abstraction(_), &[body])) => Some(body),
            _ => None,
        }
    }

    pub fn is_index(&self, expr: S::Expr, index: u32) -> bool {
        matches!(self.source.view(expr), Some((Former::Bound(found, _), _)) if found == index)
    }

    /// Whether the expression may mention an index in `from..to`. In doubt, it may.
    pub fn mentions(&mut self, expr: S::Expr, from: u32, to: u32) -> bool {
        let source = self.source;
        let mut pending = vec![(expr, 0)];
        let end = self.printed.work.saturating_add(MAX_SEARCH);
        while let Some((expr, depth)) = pending.pop() {
            if source.loose(expr) <= from + depth {
                continue;
            }
            match source.view(expr) {
                _ if source.loose(expr) <= to + depth || !self.spend(1) => return true,
                _ if self.printed.work > end => return true,
                Some((Former::Abstraction(_), &[body])) => pending.push((body, depth + 1)),
                Some((_, parts)) if self.spend(parts.len()) => {
                    pending.extend(parts.iter().map(|&part| (part, depth)));
                }
                _ => return true,
            }
        }
        false
    }
}
