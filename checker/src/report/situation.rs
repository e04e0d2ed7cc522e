//! How things stand at a point of a proof, in words.

use std::fmt;

use pml_certificate::{Former, NameId, SortId};
use rustc_hash::FxHashSet;

use super::Wording;
use crate::core::Expr;
use crate::program::Field;
use crate::syntax::Span;
use crate::typing::Sight;

/// The goal at a point of a proof, and what there is to prove it with. It displays as one line for
/// each variable and each equation, and a last one for the goal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Situation {
    /// The term that has this goal.
    pub span: Span,
    /// Whether that term is a hole.
    pub is_hole: bool,
    /// None where any type would do.
    pub goal: Option<String>,
    /// The oldest first.
    pub variables: Vec<Variable>,
    /// The equations and disequations that hold there.
    pub known: Vec<String>,
}

/// A variable in scope. It displays as `n : nat`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// With primes, if a later variable has taken its name.
    pub name: String,
    /// Its type; for a stack, that of the values that it accepts.
    pub ty: String,
    /// Whether `save` has bound it.
    pub is_stack: bool,
    /// A pattern for each constructor of its type, with names that are free. Empty for other types.
    pub cases: Vec<String>,
}

impl fmt::Display for Variable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {} {}", self.name, if self.is_stack { "accepts" } else { ":" }, self.ty)
    }
}

impl fmt::Display for Situation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.variables.iter().try_for_each(|variable| writeln!(out, "{variable}"))?;
        self.known.iter().try_for_each(|equation| writeln!(out, "{equation}"))?;
        write!(out, "⊢ {}", self.goal.as_deref().unwrap_or("?"))
    }
}

impl Wording<'_, '_> {
    pub fn situation(&mut self, sight: &Sight) -> Situation {
        let Sight { span, is_hole, goal, .. } = *sight;
        let mut variables = self.variables(&sight.variables, goal, &sight.known);
        let (cx, item) = (&self.cx, self.cx.item.span);
        let visible = cx.program.namespaces.visible(cx.module);
        let is_visible = |home| home == cx.module || visible.contains(&home);
        let constants = cx.program.constants.iter().filter(|it| is_visible(it.module));
        // The words of the item cover its own name, and the variables that are not shown.
        let text = cx.program.source(cx.module).slice(item);
        let words = text.split(|it: char| !it.is_ascii_alphanumeric() && !"_'".contains(it));
        let taken: FxHashSet<&str> = constants.map(|it| it.name.as_str()).chain(words).collect();
        for (variable, &(_, ty)) in variables.iter_mut().zip(&sight.variables) {
            let stem = variable.name.trim_end_matches(|it: char| it == '\'' || it.is_ascii_digit());
            let names = (1..).map(|number| format!("{stem}{number}"));
            if !variable.is_stack {
                variable.cases = self.cases(ty, names.filter(|it| !taken.contains(it.as_str())));
            }
        }
        let (goal, known) = (goal.map(|it| self.text(it)), self.equations(&sight.known));
        Situation { span, is_hole, goal, variables, known }
    }

    /// The goal of a sight, with its equations evaluated, in the names that its situation has.
    pub fn evaluated(&mut self, sight: &Sight) -> Option<String> {
        self.variables(&sight.variables, sight.goal, &sight.known);
        let (written, evaluated) = (self.text(sight.goal?), self.text(sight.evaluated?));
        (evaluated != written).then_some(evaluated)
    }

    /// The fields of a record type.
    pub fn fields(&mut self, record: Expr) -> Vec<Field> {
        let Some(Former::RecordType(row) | Former::OpenRecordType(row)) =
            self.cx.exprs.former(record)
        else {
            return Vec::new();
        };
        self.begin(&[record]);
        let (labels, parts) =
            (self.cx.exprs.labels(row).to_vec(), self.cx.exprs.copied_parts(record));
        let field = |(label, ty)| {
            let ty = self.declared(ty);
            Field::new(self.cx.exprs.name(label).to_owned(), self.text(ty))
        };
        labels.into_iter().zip(parts).map(field).collect()
    }

    /// Starts the wording of a goal, and words its variables.
    pub(super) fn variables(
        &mut self,
        variables: &[(Expr, Expr)],
        goal: Option<Expr>,
        known: &[Expr],
    ) -> Vec<Variable> {
        let mentioned = variables.iter().flat_map(|&(name, ty)| [name, ty]).chain(goal);
        self.begin_knowing(&mentioned.collect::<Vec<Expr>>(), known);
        let variable = |&(name, ty): &(Expr, Expr)| {
            let (is_stack, ty) = (self.cx.exprs.sort(name) == SortId::STACK, self.declared(ty));
            Variable { name: self.text(name), ty: self.text(ty), is_stack, cases: Vec::new() }
        };
        variables.iter().map(variable).collect()
    }

    fn cases(&mut self, ty: Expr, names: impl Iterator<Item = String> + Clone) -> Vec<String> {
        let (mut ty, exprs) = (self.cx.resolved(ty), &self.cx.exprs);
        loop {
            ty = match exprs.former(ty) {
                Some(Former::Member | Former::Mu | Former::Nu) => exprs.part(ty, 1),
                Some(Former::Restrict | Former::Exists | Former::Abstraction(_)) => {
                    exprs.part(ty, 0)
                }
                Some(Former::VariantType(row)) => {
                    let constructors = exprs.labels(row).iter().zip(exprs.parts(ty));
                    let mut cases: Vec<(bool, String)> = constructors
                        .map(|(&label, &payload)| self.pattern(label, payload, names.clone()))
                        .map(|pattern| (pattern != "[]" && pattern.contains(['[', ':']), pattern))
                        .collect();
                    // A row has forgotten the order of its declaration. Base cases come first.
                    cases.sort();
                    return cases.into_iter().map(|it| it.1).collect();
                }
                _ => return Vec::new(),
            };
        }
    }

    fn pattern(&self, label: NameId, payload: Expr, names: impl Iterator<Item = String>) -> String {
        let (exprs, constructor) = (&self.cx.exprs, self.label(label));
        let fields: Vec<&str> = match exprs.former(payload) {
            Some(Former::RecordType(row)) => {
                exprs.labels(row).iter().map(|&it| exprs.name(it)).collect()
            }
            _ => vec!["1"],
        };
        let names: Vec<String> = names.take(fields.len()).collect();
        let is_tuple = fields.iter().all(|field| field.parse::<usize>().is_ok());
        match (constructor.as_str(), fields.as_slice()) {
            ("Nil", []) => "[]".into(),
            (_, []) => constructor,
            ("Cons", ["hd", "tl"] | ["tl", "hd"]) => names.join(" :: "),
            (_, ["1"]) => format!("{constructor}[{}]", names[0]),
            _ if is_tuple => format!("{constructor}[({})]", names.join(", ")),
            _ => {
                let fields = fields.iter().zip(&names).map(|(field, it)| format!("{field} = {it}"));
                format!("{constructor}[{{{}}}]", fields.collect::<Vec<String>>().join("; "))
            }
        }
    }

    pub fn examples(&mut self, values: &[Expr]) -> Vec<String> {
        let mut examples: Vec<String> = Vec::new();
        for &value in values {
            let example = self.only(value);
            examples.extend((!examples.contains(&example)).then_some(example));
        }
        examples
    }
}
