//! Writes the expressions of a search in the user's own names.

use std::collections::hash_map::Entry;

use pml_certificate::{Former, LabelsId, NameId, Position, SortId};
use pml_notation::{Abbreviation, Operators, Source};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Diagnostic;
use super::witnesses::Witnesses;
use crate::core::{Expr, Kind};
use crate::program::{Definition, Heading, ModuleId, Program};
use crate::proof::{Context, Display};
use crate::stack::deep;
use crate::syntax::{Edition, Span};

/// A longer expression would bury the message.
const MAX_LETTERS: usize = 600;

const MAX_NAMES: usize = 500;
/// A definition that has been hidden more often than this is written out.
const MAX_PRIMES: usize = 4;
/// The latest definitions that are tried, of those that a part could be an instance of.
const MAX_CANDIDATES: usize = 500;

/// The own name and the module of a definition that is hidden.
type Home = Option<(NameId, ModuleId)>;

/// A name that a reader could not find in the source.
enum Gloss {
    Hidden { name: String, own: String, home: ModuleId },
    Witness { name: String, term: Expr, place: Span },
}

/// Words one diagnostic after another, for one item.
pub struct Wording<'c, 'p> {
    pub(super) cx: &'c mut Context<'p>,
    operators: Operators,
    familiar: std::cell::OnceCell<Vec<usize>>,
    glosses: Vec<Gloss>,
    /// The names given in the present diagnostic. Two variables never share one.
    names: FxHashMap<Expr, String>,
    pub(super) replacements: FxHashMap<Expr, Expr>,
    pub(super) witnesses: Witnesses,
    /// Whether to write the sizes that the checker made up, when they are the point.
    pub(super) shows_sizes: bool,
    /// The same for the modes of arrows, which the 2017 edition does not write.
    pub(super) shows_modes: bool,
    /// Whether the text must read back as the very same expression.
    is_source: bool,
}

impl<'c, 'p> Wording<'c, 'p> {
    pub fn new(cx: &'c mut Context<'p>) -> Self {
        let (glosses, names, replacements, shows_sizes, shows_modes) = Default::default();
        let declared = cx.program.modules[cx.module.0].operators.iter().rev();
        let in_scope = declared.filter(|(_, span)| span.start < cx.item.span.start);
        let operators = Operators::new(in_scope.map(|(operator, _)| operator));
        Self {
            cx,
            is_source: false,
            familiar: Default::default(),
            operators,
            glosses,
            names,
            replacements,
            witnesses: Witnesses::default(),
            shows_sizes,
            shows_modes,
        }
    }

    /// Starts a diagnostic about these expressions, and names what they mention. The newest thing
    /// with each name keeps it, as in the source; those that it hides get primes.
    pub(super) fn begin(&mut self, exprs: &[Expr]) {
        self.begin_knowing(exprs, &[]);
    }

    /// The same, for one that lists known facts too.
    pub(super) fn begin_knowing(&mut self, exprs: &[Expr], known: &[Expr]) {
        self.cx.exprs.allowance = self.cx.exprs.allowance.max(1_000_000);
        self.names.clear();
        self.replacements.clear();
        self.witnesses = Witnesses::default();
        self.spell_witnesses(known);
        let mut leaves: Vec<Expr> = Vec::new();
        for &expr in exprs.iter().chain(known) {
            let expr = self.readable(expr);
            self.cx.exprs.walk(expr, |part| {
                let is_named = self.cx.recursive_names.iter().any(|it| it.0 == part);
                leaves.extend(self.age(part).map(|_| part));
                !is_named && leaves.len() < MAX_NAMES
            });
        }
        leaves.sort_by_key(|&leaf| std::cmp::Reverse(self.age(leaf)));
        leaves.dedup();
        let wanted: Vec<String> = leaves.iter().map(|&leaf| self.own_name(leaf)).collect();
        for (index, (&leaf, own)) in leaves.iter().zip(&wanted).enumerate() {
            let mut name = own.clone();
            let alike = |others: &[String]| others.iter().filter(|&it| it == own).count();
            if matches!(own.as_str(), "_" | "?") && alike(&wanted) > 1 {
                name += &alike(&wanted[index..]).to_string();
            }
            while self.names.values().any(|taken| *taken == name) {
                name.push('\'');
            }
            self.gloss(leaf, &name, own);
            self.names.insert(leaf, name);
        }
    }

    /// Orders the leaves that have names: constants, unknowns, then variables, each oldest first.
    fn age(&self, leaf: Expr) -> Option<(u8, u32)> {
        match self.cx.exprs.kind(leaf) {
            Kind::Core(Former::Constant(id)) => Some((0, id.0)),
            Kind::Unknown(id) => Some((1, id.0)),
            Kind::Core(Former::Free(number, _)) => Some((2, number)),
            _ => None,
        }
    }

    fn own_name(&self, leaf: Expr) -> String {
        let (exprs, display) = (&self.cx.exprs, self.cx.as_variable(leaf).map(|it| it.display));
        match (exprs.kind(leaf), display) {
            (Kind::Core(Former::Constant(id)), _) => self.cx.program.constant(id).name.clone(),
            (Kind::Unknown(id), _) => {
                let name = self.cx.unknowns.get(id).binder.and_then(|it| exprs.binder_name(it));
                format!("?{}", name.map_or("", |name| exprs.name(name)))
            }
            (_, Some(Display::Named(name))) => exprs.name(name).to_owned(),
            _ if exprs.sort(leaf) == SortId::ORDINAL => "size".into(),
            _ if exprs.sort(leaf) == SortId::TYPE => "t".into(),
            _ => "_".into(),
        }
    }

    /// Says what a name stands for, if the source does not.
    fn gloss(&mut self, leaf: Expr, name: &str, own: &str) {
        let package = self.cx.as_variable(leaf).and_then(|it| it.package);
        match (self.cx.exprs.former(leaf), package) {
            (Some(Former::Constant(id)), _) if name != own => {
                let home = self.cx.program.constant(id).module;
                self.glosses.push(Gloss::Hidden { name: name.into(), own: own.into(), home });
            }
            (_, Some((term, place))) if self.cx.exprs.sort(leaf) == SortId::TYPE => {
                self.glosses.push(Gloss::Witness { name: name.into(), term, place });
            }
            _ => {}
        }
    }

    /// A diagnostic with a note for each name that needs one.
    pub(super) fn glossed(&mut self, mut diagnostic: Diagnostic) -> Diagnostic {
        for gloss in std::mem::take(&mut self.glosses) {
            let note = match gloss {
                Gloss::Hidden { name, own, home } if home == self.cx.module => {
                    format!("`{name}` is an earlier `{own}`, whose name has been taken since")
                }
                Gloss::Hidden { name, own, home } => {
                    format!("`{name}` is the `{own}` of `{}`", self.cx.program.modules[home.0].name)
                }
                Gloss::Witness { name, term, place } => {
                    let (source, term) = (self.cx.program.source(self.cx.module), self.text(term));
                    let Position { line, column } = source.position(place.start);
                    format!(
                        "`{name}` is the type hidden in `{term}`, which is opened at {line}:{column}"
                    )
                }
            };
            diagnostic.notes.extend(Some(note).filter(|it| !diagnostic.notes.contains(it)));
        }
        self.glosses.clear();
        diagnostic
    }

    /// The expression without what the user never wrote.
    pub fn readable(&mut self, expr: Expr) -> Expr {
        let expr = self.cx.resolved(expr);
        let (variables, unknowns) = self.cx.leaves(expr);
        let unknowns = unknowns.into_iter().map(|id| self.cx.unknowns.get(id).expr);
        for leaf in variables.iter().map(|it| it.expr).chain(unknowns).collect::<Vec<Expr>>() {
            // A leaf stands for itself while its replacement is read, which may mention it.
            if let Entry::Vacant(place) = self.replacements.entry(leaf) {
                place.insert(leaf);
                let replacement = deep(|| self.replacement(leaf));
                self.replacements.insert(leaf, replacement);
            }
        }
        let mut siblings: Vec<Expr> = Vec::new();
        self.cx.exprs.walk(expr, |part| {
            siblings.extend(self.cx.exprs.is_sibling(part).then_some(part));
            siblings.last() != Some(&part)
        });
        for sibling in siblings {
            self.replacements.extend(self.cx.sibling_constant(sibling).map(|it| (sibling, it)));
        }
        let hides_modes = self.cx.edition() == Edition::E2017 && !self.shows_modes;
        let (replacements, recursive) = (&self.replacements, &self.cx.recursive_names);
        self.cx.exprs.rewrite(expr, &mut |exprs, part, _| match exprs.former(part) {
            _ if recursive.iter().any(|it| it.0 == part) => Some(part),
            Some(Former::Total | Former::Classical) if hides_modes => {
                Some(exprs.make(Former::ModeParameter, &[]))
            }
            Some(Former::Project(label)) => {
                let &record = replacements.get(&exprs.part(part, 0))?;
                let Former::Record(row) = exprs.former(record)? else { return None };
                Some(exprs.part(record, exprs.position(row, label)?))
            }
            _ => replacements.get(&part).copied(),
        })
    }

    /// What is written for a variable or an unknown.
    fn replacement(&mut self, leaf: Expr) -> Expr {
        let is_size = self.cx.exprs.sort(leaf) == SortId::ORDINAL;
        match self.cx.as_variable(leaf).map(|variable| variable.display) {
            _ if self.witnesses.spellings.contains_key(&leaf) => self.witnesses.spellings[&leaf],
            Some(Display::Like(other)) => self.readable(other),
            Some(Display::Anonymous) if is_size && !self.shows_sizes => self.cx.exprs.infinity(),
            None if is_size => self.cx.exprs.infinity(),
            _ => leaf,
        }
    }

    pub(super) fn text(&mut self, expr: Expr) -> String {
        let expr = self.readable(expr);
        let (abbreviations, homes) = self.definitions(expr);
        let printed = pml_notation::print(self, &abbreviations, expr);
        for (name, home) in
            printed.abbreviations.iter().map(|&it| (&abbreviations[it].name, homes[it]))
        {
            let hidden = |(own, home): (NameId, ModuleId)| Gloss::Hidden {
                name: name.clone(),
                own: self.name(own).into(),
                home,
            };
            self.glosses.extend(home.map(hidden));
        }
        let mut text = printed.text;
        if let Some((end, _)) = text.char_indices().nth(MAX_LETTERS) {
            text.replace_range(end.., " …");
        }
        text
    }

    /// Those that some part of an expression may be an instance of, the likeliest last.
    fn definitions(&self, expr: Expr) -> (Vec<Abbreviation<Expr>>, Vec<Home>) {
        let (cx, mut headings) = (&*self.cx, FxHashSet::default());
        cx.exprs.walk(expr, |part| {
            if !cx.exprs.parts(part).is_empty() && !cx.exprs.is_abstraction(part) {
                headings.extend(Heading::of_instance(part, &cx.exprs));
            }
            true
        });
        let under = |it| cx.program.definitions_under(cx.module, cx.item, it).take(MAX_CANDIDATES);
        let mut positions: Vec<usize> = headings.into_iter().flat_map(under).collect();
        // Of two names for one type, the printer takes the later. `t^` comes just before its `t`.
        let familiar = self.familiar.get_or_init(|| cx.program.familiar_definitions(cx.item));
        positions.sort_by_cached_key(|&position| {
            let is_sized = cx.exprs.name(cx.program.definitions[position].name).ends_with('^');
            let is_it = |&it: &usize| it == position || is_sized && it == position + 1;
            (familiar.iter().position(is_it).map(std::cmp::Reverse), position)
        });
        positions
            .into_iter()
            .filter_map(|it| self.abbreviation(&cx.program.definitions[it]))
            .unzip()
    }

    /// One that later ones hide gets a prime for each, and comes with its own name and its module.
    fn abbreviation(&self, definition: &Definition) -> Option<(Abbreviation<Expr>, Home)> {
        let (program, &Definition { name, module, .. }) = (self.cx.program, definition);
        let (expr, mut later) = (program.exprs.erased(definition.expr), Vec::new());
        let namesakes =
            program.definitions_under(self.cx.module, self.cx.item, Heading::Name(name));
        let meanings = namesakes.map(|it| program.exprs.erased(program.definitions[it].expr));
        for other in meanings.take_while(|&other| other != expr) {
            later.extend((!later.contains(&other)).then_some(other));
            if later.len() == MAX_PRIMES {
                return None;
            }
        }
        let primed = program.exprs.name(name).to_owned() + &"'".repeat(later.len());
        Some((Abbreviation { name: primed, expr }, (!later.is_empty()).then_some((name, module))))
    }

    /// The whole text of an expression, with these names for its variables and only these definitions.
    pub fn source(
        &mut self,
        expr: Expr,
        names: &[(Expr, String)],
        definitions: &[usize],
    ) -> String {
        let Program { exprs, definitions: all, .. } = self.cx.program;
        let abbreviation = |it: &Definition| Abbreviation {
            name: exprs.name(it.name).to_owned(),
            expr: exprs.erased(it.expr),
        };
        let abbreviations: Vec<Abbreviation<Expr>> =
            definitions.iter().map(|&it| abbreviation(&all[it])).collect();
        (self.names, self.is_source) = (names.iter().cloned().collect(), true);
        pml_notation::print(self, &abbreviations, expr).text
    }

    /// The type of a variable, without the membership that says which value it is.
    pub(super) fn declared(&mut self, ty: Expr) -> Expr {
        let ty = self.cx.head(ty);
        if self.cx.exprs.is(ty, Former::Member) {
            self.declared(self.cx.exprs.part(ty, 1))
        } else {
            ty
        }
    }
}

impl Source for Wording<'_, '_> {
    type Expr = Expr;

    fn view(&self, expr: Expr) -> Option<(Former, &[Expr])> {
        let is_named = self.cx.recursive_names.iter().any(|it| it.0 == expr);
        Some((self.cx.exprs.former(expr).filter(|_| !is_named)?, self.cx.exprs.parts(expr)))
    }

    fn loose(&self, expr: Expr) -> u32 {
        self.cx.exprs.loose(expr)
    }

    fn sort(&self, expr: Expr) -> SortId {
        self.cx.exprs.sort(expr)
    }

    fn split_sort(&self, sort: SortId) -> Option<(SortId, SortId)> {
        self.cx.exprs.split_sort(sort)
    }

    fn name(&self, name: NameId) -> &str {
        self.cx.exprs.name(name)
    }

    fn labels(&self, labels: LabelsId) -> &[NameId] {
        self.cx.exprs.labels(labels)
    }

    fn atom(&self, expr: Expr) -> String {
        if let Some(&(_, name)) = self.cx.recursive_names.iter().find(|it| it.0 == expr) {
            return self.name(name).to_owned();
        }
        self.names.get(&expr).cloned().unwrap_or_else(|| self.own_name(expr))
    }

    fn binder(&self, abstraction: Expr) -> Option<&str> {
        self.cx.exprs.binder_name(abstraction).map(|name| self.name(name))
    }

    fn plain_mode(&self) -> Former {
        Former::ModeParameter
    }

    fn edition(&self) -> Edition {
        self.cx.edition()
    }

    fn operators(&self) -> Option<&Operators> {
        Some(&self.operators)
    }

    /// An arm's `x :: l` is to read as it was written, and on values the two are equal.
    fn conflates_cons(&self) -> bool {
        !self.is_source
    }
}
