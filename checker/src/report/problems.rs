//! Errors of syntax, scope and sort.

use super::{Diagnostic, Kind};
use crate::syntax::Span;

#[derive(Debug)]
pub enum Problem {
    Encoding { suspected: &'static str },
    Stray { found: String },
    Unexpected { expected: &'static str, found: String },
    UnknownEscape { escaped: char },
    Duplicate { label: String },
    TooDeep { limit: u64 },
    TooLarge { limit: u64 },
    SortTooLarge { limit: usize },
    Unbound { name: String, is_sort: bool, near: Option<String> },
    LogicalVariableRuns { name: String },
    Sort { expected: String, found: String },
    TooManyArguments { name: String, taken: usize },
}

/// Characters that look like a symbol of the language: each, what it is, and that symbol.
const LOOK_ALIKES: &[(&str, &str, &str)] = &[
    ("o", "a Latin o", "the sort `ο` (a Greek omicron), or `<prop>`"),
    ("O0", "no Greek letter", "the sort `ο` (a Greek omicron), or `<prop>`"),
    ("iıɩ", "a Latin i", "the sort `ι` (a Greek iota), or `<value>`"),
    ("t", "a Latin t", "the sort `τ` (a Greek tau), or `<term>`"),
    ("kĸ", "a Latin k", "the sort `κ` (a Greek kappa), or `<ordinal>`"),
    ("s", "a Latin s", "the sort `σ` (a Greek sigma), or `<stack>`"),
    ("о", "a Cyrillic o", "the sort `ο` (a Greek omicron), or a Latin `o`"),
    ("аеісрухкт", "a Cyrillic letter", "the Latin letter that it looks like"),
    ("∊ϵ϶є", "not the membership sign", "`∈`"),
    ("ɛ", "a Latin open e", "`ε` or `∈`"),
    ("⟹⇛⇨", "another double arrow", "`⇒` or `=>`"),
    ("⟶➔➝⇾", "another arrow", "`→` or `->`"),
    ("⟼", "another arrow", "`↦`"),
    ("〈〈‹＜❬", "another angle bracket", "`⟨` or `<`"),
    ("〉〉›＞❭", "another angle bracket", "`⟩` or `>`"),
    ("✕✖⨯╳∗", "another cross", "`×` or `*`"),
    ("⋅•∙・", "another dot", "`·`"),
    ("Ø⌀ø", "not the empty set", "`∅` or `[.]`"),
    ("≣☰≅≈", "not the equivalence sign", "`≡` or `=`"),
    ("≢!", "not the sign for a disequation", "`≠`"),
    ("∣│｜¦", "another bar", "`|`"),
    ("“”„", "a typographic quote", "`\"`"),
    ("‘’′", "a typographic apostrophe", "`'`"),
    ("–—−", "a dash", "`-`"),
    ("\u{37E}；", "not a semicolon", "`;`"),
    ("：∶", "not a colon", "`:`"),
    ("\\Λ", "not a lambda", "`λ` or `fun`"),
];

fn look_alike(text: &str) -> Option<String> {
    let mut letters = text.chars();
    let letter = letters.next().filter(|_| letters.next().is_none())?;
    let &(_, what, meant) = LOOK_ALIKES.iter().find(|(group, ..)| group.contains(letter))?;
    Some(format!("`{letter}` (U+{:04X}) is {what}; did you mean {meant}?", letter as u32))
}

fn sort_in_words(sort: &str) -> String {
    match sort {
        "ι" => "a value (sort ι)".into(),
        "τ" => "a term (sort τ)".into(),
        "σ" => "a stack (sort σ)".into(),
        "ο" => "a type (sort ο)".into(),
        "κ" => "an ordinal (sort κ)".into(),
        _ => format!("something of sort {sort}"),
    }
}

impl Problem {
    pub fn diagnostic(self, span: Span) -> Diagnostic {
        let new = |kind: Kind, message: String| Diagnostic::new(kind, span, message);
        match self {
            Self::Encoding { suspected } => new(Kind::Syntax, "these bytes are not valid UTF-8".into())
                .help(format!("the file seems to be in {suspected}; save it as UTF-8")),
            Self::Stray { found } if found.starts_with('"') => new(Kind::Syntax, "this string is never closed".into()),
            Self::Stray { found } if found.starts_with("{-") => {
                new(Kind::Syntax, "this hole is never closed with `-}`".into())
            }
            Self::Stray { found } => {
                let letter: String = found.chars().take(1).collect();
                let message = format!("unexpected character `{}`", letter.escape_debug());
                Diagnostic { help: look_alike(&letter), ..new(Kind::Syntax, message) }
            }
            Self::Unexpected { expected, found } => {
                let help = look_alike(&found).filter(|_| expected == "a sort");
                let found = match found.chars().take(30).collect::<String>().lines().next() {
                    Some(start) => format!("`{start}`"),
                    None => "the end of the file".into(),
                };
                Diagnostic { help, ..new(Kind::Syntax, format!("expected {expected}, found {found}")) }
            }
            Self::UnknownEscape { escaped } => new(Kind::Syntax, format!("unknown escape `\\{}`", escaped.escape_debug()))
                .help("the escapes are `\\\"`, `\\\\`, `\\n` and `\\t`"),
            Self::Duplicate { label } => new(Kind::Syntax, format!("`{label}` is here twice")),
            Self::TooDeep { limit } => {
                new(Kind::Limit, format!("the nesting is deeper than {limit}")).help("raise --max-nesting")
            }
            Self::TooLarge { limit } => new(Kind::Limit, format!("this expands to more than {limit} expressions"))
                .help("raise --max-expressions"),
            Self::SortTooLarge { limit } => new(Kind::Limit, format!("this sort has more than {limit} arrows")),
            Self::Unbound { name, is_sort, near } => {
                let what = if is_sort { "sort" } else { "name" };
                let look_alike = look_alike(&name).filter(|_| is_sort);
                let help = look_alike.or(near.map(|near| format!("did you mean `{near}`?")));
                let diagnostic = new(Kind::Scope, format!("unknown {what} `{name}`"));
                Diagnostic { help, missing_name: Some(name).filter(|_| !is_sort), ..diagnostic }
            }
            Self::LogicalVariableRuns { name } => new(Kind::Scope, format!("`{name}` is used in code that runs"))
                .note("a variable of `such that` has no value at run time, so it can stand only in annotations"),
            Self::Sort { expected, found } => {
                let diagnostic = new(Kind::Sort, format!("expected {}, found {}", sort_in_words(&expected), sort_in_words(&found)));
                match found.contains('→') && !expected.contains('→') {
                    true => diagnostic.help("give it its arguments, between `⟨` and `⟩`"),
                    false => diagnostic,
                }
            }
            Self::TooManyArguments { name, taken } => {
                let plural = if taken == 1 { "" } else { "s" };
                new(Kind::Sort, format!("`{name}` takes {taken} argument{plural} between `⟨` and `⟩`"))
            }
        }
    }
}
