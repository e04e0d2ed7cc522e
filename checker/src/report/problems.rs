//! Errors of syntax, scope and sort.

use super::habits::advice;
use super::{Diagnostic, Kind};
use crate::program::{ModuleId, ParsedFile, Program};
use crate::resolve::{self, Problem};
use crate::syntax::{self, Span};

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
    ("≢!", "not the sign for a disequation", "`≠` or `!=`"),
    ("∣│｜¦", "another bar", "`|`"),
    ("“”„", "a typographic quote", "`\"`"),
    ("‘’′", "a typographic apostrophe", "`'`"),
    ("–—−", "a dash", "`-`"),
    ("\u{37E}；", "not a semicolon", "`;`"),
    ("：∶", "not a colon", "`:`"),
    ("Λ", "not a lambda", "`λ` or `fun`"),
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

impl Program {
    /// Parses and resolves a file. `includes` has the module for each of [`ParsedFile::includes`],
    /// or none where the caller has reported that it cannot be had. Items with an error are left out.
    pub fn add_module(
        &mut self,
        name: &str,
        file: ParsedFile,
        includes: &[Option<ModuleId>],
    ) -> (ModuleId, Vec<Diagnostic>) {
        self.add_resolved(name, file, includes, None)
    }

    /// Parses and resolves a file, and words its problems.
    pub(crate) fn add_resolved(
        &mut self,
        name: &str,
        file: ParsedFile,
        includes: &[Option<ModuleId>],
        proofs: Option<&resolve::Proofs<'_>>,
    ) -> (ModuleId, Vec<Diagnostic>) {
        let (module, problems) = resolve::module(self, name, file, includes, proofs);
        (module, problems.into_iter().map(|(span, problem)| worded(span, problem)).collect())
    }
}

pub(super) fn syntax_error(span: Span, problem: syntax::Problem) -> Diagnostic {
    use syntax::Problem::*;
    let new = |message: &str| Diagnostic::new(Kind::Syntax, span, message);
    match problem {
        Encoding { suspected } => new("these bytes are not valid UTF-8")
            .help(format!("the file seems to be in {suspected}; save it as UTF-8")),
        Stray { found, .. } if found.starts_with('"') => new("this string is never closed"),
        Stray { found, .. } if found.starts_with("{-") => {
            new("this hole is never closed with `-}`")
        }
        Stray { found, habit } => {
            let letter: String = found.chars().take(1).collect();
            let help = look_alike(&letter).or(habit.map(advice));
            let shown = if letter == "'" { letter } else { letter.escape_debug().to_string() };
            Diagnostic { help, ..new(&format!("unexpected character `{shown}`")) }
        }
        Unexpected { expected, found, habit } => {
            let help = look_alike(&found).filter(|_| expected == "a sort").or(habit.map(advice));
            let found = match found.chars().take(30).collect::<String>().lines().next() {
                Some(start) => format!("`{start}`"),
                None => "the end of the file".into(),
            };
            Diagnostic { help, ..new(&format!("expected {expected}, found {found}")) }
        }
        Unfinished { expected, habit } => Diagnostic {
            help: habit.map(advice),
            ..new(&format!("expected {expected}, but the item ends here"))
        },
        UnknownEscape { escaped } => new(&format!("unknown escape `\\{}`", escaped.escape_debug()))
            .help("the escapes are `\\\"`, `\\\\`, `\\n` and `\\t`"),
        ForeignComment { opener } => new(&format!("`{opener}` does not start a comment"))
            .help(advice(syntax::Habit::Comment)),
        UndeclaredOperator { symbol } => {
            let declaration = format!("infix ({symbol}) = name priority 3 left associative");
            let help = look_alike(&symbol).unwrap_or(format!("declare it: `{declaration}`"));
            let diagnostic = new(&format!("no operator `{symbol}` is declared")).help(help);
            Diagnostic { missing_name: Some(symbol), ..diagnostic }
        }
        ReservedOperator { symbol } => {
            new(&format!("`{symbol}` cannot be declared as an operator"))
        }
        Ungrouped { first, second } => new(&format!(
            "`{second}` cannot follow `{first}` without parentheses"
        ))
        .note("they have one priority, and their associativities do not say which comes first"),
        TooDeep { limit } => {
            Diagnostic::new(Kind::Limit, span, format!("the nesting is deeper than {limit}"))
                .help("raise --max-nesting")
        }
    }
}

fn worded(span: Span, problem: Problem) -> Diagnostic {
    use Problem::*;
    let new = |kind: Kind, message: String| Diagnostic::new(kind, span, message);
    let suggestion = |near: String| format!("did you mean `{near}`?");
    match problem {
        Syntax(problem) => syntax_error(span, problem),
        Duplicate { label } => new(Kind::Syntax, format!("`{label}` is here twice")),
        TooLarge { limit } => new(Kind::Limit, format!("this expands to more than {limit} expressions"))
            .help("raise --max-expressions"),
        SortTooLarge { limit } => new(Kind::Limit, format!("this sort has more than {limit} arrows")),
        NumeralTooLong { limit } => new(Kind::Limit, format!("this numeral has more than {limit} digits")),
        TooManySuccessors { limit } => new(Kind::Limit, format!("this adds more than {limit} to an ordinal")),
        UnknownSort { name, near } => {
            let help = look_alike(&name).or(near.map(suggestion));
            Diagnostic { help, ..new(Kind::Scope, format!("unknown sort `{name}`")) }
        }
        UnknownName { name, spelling, near, habit } => {
            let diagnostic = new(Kind::Scope, format!("unknown name `{name}`"));
            let notes = Vec::from_iter(spelling.map(|it| match it.starts_with(|first: char| first.is_ascii_digit()) {
                true => "a numeral is made of the `zero`, `succ` and `dble` that are in scope".into(),
                false => format!("`{it}` stands for it"),
            }));
            let help = habit.map(advice).or(near.map(suggestion));
            let missing_name = Some(name).filter(|_| habit != Some(syntax::Habit::MissingRec));
            Diagnostic { notes, help, missing_name, ..diagnostic }
        }
        NotSized { name } => {
            let diagnostic = new(Kind::Scope, format!("no `type rec` or `type corec` is called `{name}`"));
            Diagnostic { missing_name: Some(name), ..diagnostic.note("only those have a sized name") }
        }
        LogicalVariableRuns { name } => new(Kind::Scope, format!("`{name}` is used in code that runs"))
            .note("a variable of `such that` or of a signature has no value at run time, so it can stand only in annotations"),
        Sort { expected, found, habit } => {
            let lacks_arguments = found.contains('→') && !expected.contains('→');
            let arguments = lacks_arguments.then(|| "give it its arguments, between `⟨` and `⟩`".into());
            let message = format!("expected {}, found {}", sort_in_words(&expected), sort_in_words(&found));
            Diagnostic { help: habit.map(advice).or(arguments), ..new(Kind::Sort, message) }
        }
        TooManyArguments { name, taken } => {
            let plural = if taken == 1 { "" } else { "s" };
            new(Kind::Sort, format!("`{name}` takes {taken} argument{plural} between `⟨` and `⟩`"))
        }
        OtherArguments { name } => new(Kind::Sort, format!("`{name}` is used in its own definition with other arguments"))
            .help(format!("a recursive type can only repeat its parameters, in order, or be written as the bare `{name}`")),
        MissingParameter { name } => new(Kind::Sort, format!("`{name}` rests on a parameter that it does not have"))
            .help("give it the parameters of the types that it mentions"),
        UnevenAlternatives { name } => new(Kind::Scope, format!("the alternatives of this pattern differ on `{name}`"))
            .note("each has to bind the same names, once"),
        UnreachableArm => new(Kind::Unreachable, "this arm is never taken".into())
            .note("the arms before it take all that it fits"),
        UnreachableAlternative => new(Kind::Unreachable, "this alternative is never taken".into())
            .note("the patterns before it take all that it fits"),
        MisplacedAuto => new(Kind::Scope, "`auto` can stand only in the term of a `val`".into()),
        ImpureProof => Diagnostic::new(Kind::Type, span, "the proof given for this `auto` is not pure"),
        UncheckedHole => new(Kind::Hole, "a hole is left here".into())
            .note("it has no goal, because nothing is checked in this place"),
    }
}
