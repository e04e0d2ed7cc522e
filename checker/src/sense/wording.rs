//! Findings in words. Terms are quoted from the source.

use pml_certificate::NameId;

use super::{Clash, Demand, Finding, Outline};
use crate::program::{Heading, Item, ModuleId, Program};
use crate::report::{Diagnostic, Kind};
use crate::syntax::Span;

const MAX_LETTERS: usize = 60;
const MAX_LABELS: usize = 6;

struct Words<'p> {
    program: &'p Program,
    module: ModuleId,
    item: &'p Item,
}

pub(super) fn warning(
    program: &Program,
    module: ModuleId,
    item: &Item,
    finding: &Finding,
) -> Diagnostic {
    let words = Words { program, module, item };
    let (place, message, help) =
        words.constructor(&finding.clash).unwrap_or_else(|| words.clash(finding));
    let diagnostic =
        Diagnostic::new(Kind::Unreachable, place.or(item.type_span).unwrap_or(item.span), message)
            .note("terms in a statement are not typed, so this one may hold for the wrong reason");
    Diagnostic { help, ..diagnostic }
}

/// The place, the message and the advice.
type Said = (Option<Span>, String, Option<String>);

impl Words<'_> {
    fn name(&self, name: NameId) -> &str {
        self.program.exprs.name(name)
    }

    fn term(&self, place: Option<Span>) -> String {
        let Some(place) = place else { return "a term in a definition".to_owned() };
        let words: Vec<&str> =
            self.program.source(self.module).slice(place).split_whitespace().collect();
        let mut text = words.join(" ");
        if let Some((end, _)) = text.char_indices().nth(MAX_LETTERS) {
            text.replace_range(end.., " …");
        }
        format!("`{text}`")
    }

    fn types_with(&self, constructor: NameId) -> impl Iterator<Item = usize> + use<'_> {
        let all = self.program.definitions_under(
            self.module,
            self.item,
            Heading::Constructor(constructor),
        );
        all.filter(|&it| !self.name(self.program.definitions[it].name).ends_with('^'))
    }

    /// The declared type with all these constructors and the fewest others, or else the constructors.
    fn variant_type(&self, constructors: &[NameId]) -> String {
        if constructors.iter().all(|&it| matches!(self.name(it), "true" | "false")) {
            return "bool".into();
        }
        let known =
            |position: usize| self.program.definitions.constructors(position, &self.program.exprs);
        let types = constructors.first().into_iter().flat_map(|&it| self.types_with(it));
        let fitting = types.filter(|&it| {
            constructors.iter().take(MAX_LABELS).all(|name| known(it).contains(name))
        });
        match fitting.min_by_key(|it| (known(*it).len(), !self.item.written.contains(it))) {
            Some(position) => self.name(self.program.definitions[position].name).into(),
            None => format!("[{}]", self.listed(constructors)),
        }
    }

    fn listed(&self, labels: &[NameId]) -> String {
        let names = labels.iter().take(MAX_LABELS).map(|&it| self.name(it));
        names.chain((labels.len() > MAX_LABELS).then_some("…")).collect::<Vec<&str>>().join("; ")
    }

    fn outline(&self, outline: &Outline) -> String {
        match outline {
            Outline::Function => "a function".into(),
            Outline::Variant(constructors, _) => {
                format!("of type `{}`", self.variant_type(constructors))
            }
            Outline::Record(labels) if labels.len() > 1 && self.name(labels[0]) == "1" => {
                format!("a tuple of {}", labels.len())
            }
            Outline::Record(labels) => format!("a record `{{{}}}`", self.listed(labels)),
        }
    }

    /// For a constructor that no type has, beside some that it could have been meant for.
    fn constructor(&self, Clash { outlines: [left, right], .. }: &Clash) -> Option<Said> {
        let (Outline::Variant(a, at_a), Outline::Variant(b, at_b)) = (left, right) else {
            return None;
        };
        let is_stray = |&(names, place, _): &(&Vec<NameId>, &Option<Span>, _)| {
            let is_boolean = matches!(self.name(names[0]), "true" | "false");
            place.is_some() && !is_boolean && self.types_with(names[0]).next().is_none()
        };
        let (stray, &place, others) = [(a, at_a, b), (b, at_b, a)].into_iter().find(is_stray)?;
        let (name, exprs) = (self.name(stray[0]), &self.program.exprs);
        let declared = self
            .types_with(others[0])
            .flat_map(|it| self.program.definitions.constructors(it, exprs));
        let distance =
            |other: &str| strsim::damerau_levenshtein(&name.to_lowercase(), &other.to_lowercase());
        let names = others.iter().chain(declared).map(|&it| self.name(it));
        let names = names.filter(|it| name.len().max(it.len()) < 100);
        let near =
            names.map(|it| (distance(it), it)).min().filter(|it| it.0 <= name.len().div_ceil(3));
        let message = format!("`{name}` is no constructor of `{}`", self.variant_type(others));
        Some((place, message, near.map(|(_, near)| format!("did you mean `{near}`?"))))
    }

    fn clash(&self, Finding { demand, terms, clash }: &Finding) -> Said {
        let ([mut term, mut other], [first, second]) = (*terms, &clash.outlines);
        let (mut found, mut wanted) = (first, second);
        // The function comes first, and else the side that is written.
        if matches!(demand, Demand::Equation)
            && (*second == Outline::Function || term.is_none())
            && other.is_some()
        {
            (term, other, found, wanted) = (other, term, second, first);
        }
        let (is, whose) =
            if clash.is_inside { ("has a part that is", "that of ") } else { ("is", "") };
        let expected = self.outline(wanted);
        let but = match (demand, other) {
            (Demand::Equation, Some(_)) => format!("{whose}{} is {expected}", self.term(other)),
            (Demand::Equation, None) => format!("it should be {expected}"),
            (Demand::Argument, _) => format!("this argument should be {expected}"),
            (Demand::Membership, _) => format!("its `∈` asks that it be {expected}"),
            (Demand::Case, _) => format!("it is tested as if it were {expected}"),
            (Demand::Call, _) => "it is given an argument".into(),
            (Demand::Projection, _) => format!("it is read as {expected}"),
        };
        let help = match (demand, found) {
            (Demand::Call, _) => Some("is there an argument too many?"),
            (_, Outline::Function) => Some("is an argument missing?"),
            _ => None,
        };
        let message = format!("{} {is} {}, but {but}", self.term(term), self.outline(found));
        (term, message, help.map(str::to_owned))
    }
}
