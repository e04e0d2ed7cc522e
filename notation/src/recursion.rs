//! `rec`, and what is encoded with it: recursive records and mutual functions.

use std::collections::BTreeSet;

use pml_certificate::{Edition, Former, LabelsId, NameId};

use crate::Source;
use crate::names::is_identifier;
use crate::printer::{Level, Printer, Text};
use crate::whole::{Glossary, Wholeness};

/// What the variable of a `rec` stands for, where it is used as its encoding says. Any other use
/// is printed as `‹r›`, after its first name in the order of labels, so that it cannot pass for one of these.
pub(crate) enum Recursion {
    /// `r {}` is this name.
    Value(String),
    /// `fun x { r F x }` is the name that goes with `F`.
    Group(LabelsId, Vec<String>),
}

impl<S: Source> Printer<'_, S> {
    pub(crate) fn recursive(&mut self, binder: S::Expr) -> Text {
        let Some(inner) = self.body(binder) else {
            return Text(Level::Sequence, format!("fix ‹› {{ {} }}", self.at(binder, Level::Atom)));
        };
        let name = self.bind(binder);
        let text = match self.source.edition() {
            Edition::E2017 => self.function(format!("fix fun {name}"), inner),
            Edition::E2021 => format!("fix {name} {{ {} }}", self.function("fun".into(), inner)),
        };
        self.bound.pop();
        Text(Level::Sequence, text)
    }

    /// The outer abstraction of a `rec`, and its body.
    fn open_recursive(&self, expr: S::Expr) -> Option<(S::Expr, S::Expr)> {
        let (Former::Recursive, &[binder]) = self.source.view(expr)? else { return None };
        Some((binder, self.body(self.body(binder)?)?))
    }

    /// The encoding that a variable belongs to, seen from under so many more binders.
    fn recursion(&self, variable: S::Expr, under: u32) -> Option<&Recursion> {
        let (Former::Bound(index, _), _) = self.source.view(variable)? else { return None };
        let position = self.bound.len().checked_sub(index.checked_sub(under)? as usize + 1)?;
        self.recursions.iter().find(|it| it.0 == position).map(|it| &it.1)
    }

    /// Prints under a `rec` whose own variable is an encoding, and under so many unused variables.
    fn within<T>(
        &mut self,
        recursion: Recursion,
        unused: usize,
        print: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.bound.len();
        let names = match &recursion {
            Recursion::Value(name) => vec![name.clone()],
            Recursion::Group(_, names) => names.clone(),
        };
        self.spend(names.len());
        names.iter().for_each(|name| self.bound.hold(name));
        self.bound.push(Text::atom(format!("‹{}›", names.first().map_or("", String::as_str))));
        self.bound.skip(unused);
        self.recursions.push((outer, recursion));
        let printed = print(self);
        self.recursions.pop();
        self.bound.truncate(outer);
        names.iter().for_each(|name| self.bound.release(name));
        printed
    }

    /// `fix r { v }` for `(rec r _ {v}) {}`, and `r` for `r {}` in there.
    pub(crate) fn recursive_value(&mut self, function: S::Expr, unit: S::Expr) -> Option<Text> {
        let source = self.source;
        let (Former::Record(_), []) = source.view(unit)? else { return None };
        if let Some(Recursion::Value(name)) = self.recursion(function, 0) {
            return Some(self.paid(Text::atom(name.clone())));
        }
        let (binder, body) = self.open_recursive(function)?;
        let is_data = matches!(source.view(body)?.0, Former::Record(_) | Former::Variant(_));
        if !is_data || self.mentions(body, 0, 1) {
            return None;
        }
        let name = self.bind(binder);
        self.bound.pop();
        let recursion = Recursion::Value(name.clone());
        let body = self.within(recursion, 1, |this| this.at(body, Level::Sequence));
        Some(Text(Level::Sequence, format!("fix {name} {{ {body} }}")))
    }

    /// The `R` and the `F` of `fun x { R F x }`.
    pub(crate) fn selection(&mut self, binder: S::Expr) -> Option<(S::Expr, NameId)> {
        let source = self.source;
        let (Former::Apply, &[call, x]) = source.view(self.body(binder)?)? else { return None };
        let (Former::Apply, &[group, selector]) = source.view(call)? else { return None };
        let (Former::Variant(label), &[unit]) = source.view(selector)? else { return None };
        let (Former::Record(_), []) = source.view(unit)? else { return None };
        let (Former::Recursive | Former::Bound(..), _) = source.view(group)? else { return None };
        let is_selection = self.is_index(x, 0) && !self.loose_variables(group).contains_key(&0);
        (is_selection && self.spend(0)).then_some((group, label))
    }

    /// The labels and the functions of `rec r s { case s { F → f | … } }`.
    fn open_group(&mut self, group: S::Expr) -> Option<(LabelsId, Vec<S::Expr>)> {
        let source = self.source;
        let case = self.open_recursive(group)?.1;
        let (Former::Case(row), &[subject, ref arms @ ..]) = source.view(case)? else {
            return None;
        };
        let is_plain = source.labels(row).iter().all(|&it| is_identifier(source.name(it)));
        if !is_plain || !self.is_index(subject, 0) {
            return None;
        }
        let function = |&arm: &S::Expr| {
            let body = self.body(arm)?;
            (self.loose_variables(body).range(..2).next().is_none() && self.spend(1))
                .then_some(body)
        };
        Some((row, arms.iter().map(function).collect::<Option<Vec<S::Expr>>>()?))
    }

    /// `f = … and g = …` in this order of positions, for a group that is under one more binder. The
    /// labels are the names, so that groups with other labels are printed otherwise.
    fn members(
        &mut self,
        (row, bodies): (LabelsId, Vec<S::Expr>),
        order: impl Iterator<Item = usize>,
    ) -> (Vec<String>, String) {
        let labels = self.source.labels(row);
        let names: Vec<String> = labels.iter().map(|&it| self.member_name(it)).collect();
        self.bound.skip(1);
        let definitions: Vec<String> =
            self.within(Recursion::Group(row, names.clone()), 2, |this| {
                let members = order.filter_map(|it| names.get(it).zip(bodies.get(it)));
                members
                    .map(|(name, &body)| format!("{name} = {}", this.at(body, Level::Atom)))
                    .collect()
            });
        self.bound.pop();
        (names, definitions.join(" and "))
    }

    /// `f` within its group. Elsewhere a message has `let rec f = … and g = …; f`, which is short,
    /// but would read back as a projection.
    pub(crate) fn mutual_function(&mut self, binder: S::Expr) -> Option<Text> {
        let (source, (group, label)) = (self.source, self.selection(binder)?);
        if let Some(Recursion::Group(row, names)) = self.recursion(group, 1) {
            let name = names.get(place(source, *row, label)?)?.clone();
            return Some(self.paid(Text::atom(name)));
        }
        let group = self.whole.is_none().then(|| self.open_group(group))??;
        let (chosen, count) = (place(source, group.0, label)?, group.1.len());
        let (names, members) = self.members(group, 0..count);
        Some(Text(Level::Sequence, format!("let rec {members}; {}", names.get(chosen)?)))
    }

    /// `let rec f = … and g = …; t` for `let r = {f = …; g = …}; let f = r.f; let g = r.g; t`.
    pub(crate) fn local_group(&mut self, function: S::Expr, record: S::Expr) -> Option<Text> {
        let source = self.source;
        let (Former::Record(row), fields @ [_, _, ..]) = source.view(record)? else { return None };
        let (mut body, mut group, mut order) = (self.literal(function)?.1, None, Vec::new());
        for (&field, &label) in fields.iter().zip(source.labels(row)) {
            let (own, selected) = self.selection(self.literal(field)?.0)?;
            let (Former::Apply, &[rest, projection]) = source.view(body)? else { return None };
            let (Former::Project(next), &[from]) = source.view(projection)? else { return None };
            let is_next = self.is_index(from, order.len() as u32) && self.spend(1);
            (is_next && (own, selected) == (*group.get_or_insert(own), label)).then_some(())?;
            order.push(place(source, row, next)?);
            body = self.literal(rest)?.1;
        }
        let group = self.open_group(group?).filter(|it| it.0 == row)?;
        if order.iter().collect::<BTreeSet<_>>().len() < order.len()
            || self.loose_variables(body).contains_key(&(order.len() as u32))
        {
            return None;
        }
        let (names, members) = self.members(group, order.iter().copied());
        let outer = self.bound.len();
        self.bound.skip(1);
        order.iter().flat_map(|&it| names.get(it)).for_each(|it| self.bound.push(Text::atom(it)));
        let body = self.at(body, Level::Sequence);
        self.bound.truncate(outer);
        Some(Text(Level::Sequence, format!("let rec {members}; {body}")))
    }

    /// The body of one function of a closed group.
    pub(crate) fn member(&mut self, function: S::Expr, names: &[String]) -> Option<String> {
        let (group, label) = self.selection(self.literal(function)?.0)?;
        let case = self.open_recursive(group)?.1;
        let (Former::Case(row), parts) = self.source.view(case)? else { return None };
        let body = self.body(*parts.get(1 + place(self.source, row, label)?)?)?;
        Some(self.within(Recursion::Group(row, names.to_vec()), 2, |it| it.at(body, Level::Atom)))
    }

    /// A label as a name, with a number if something else here has that name.
    fn member_name(&mut self, label: NameId) -> String {
        let own = self.escaped(label, str::to_owned);
        let mut numbered = (2..).map(|number| format!("{own}#{number}"));
        // In the next pass other binders give way, as a label cannot change.
        self.reserved.insert(format!("{own}#"));
        match self.is_taken(&own) {
            true => numbered.find(|name| !self.is_taken(name)).unwrap_or_default(),
            false => own,
        }
    }
}

/// The labels of a row are sorted.
fn place<S: Source>(source: &S, row: LabelsId, label: NameId) -> Option<usize> {
    source.labels(row).binary_search_by_key(&source.name(label), |&it| source.name(it)).ok()
}

/// For one of some mutually recursive functions: what they all share, and its own label.
pub fn group_of<S: Source>(source: &S, function: S::Expr) -> Option<(S::Expr, NameId)> {
    let mut printer = Printer::new(source, &[], BTreeSet::new());
    printer.selection(printer.literal(function)?.0)
}

/// The labels of what [`group_of`] gives, if its functions can be printed one by one.
pub fn group_labels<S: Source>(
    source: &S,
    glossary: &dyn Glossary<S::Expr>,
    group: S::Expr,
    max_work: usize,
) -> Option<LabelsId> {
    let mut printer = Printer::new(source, &[], BTreeSet::new());
    (printer.whole, printer.max_work) = (Some(Wholeness::new(glossary)), max_work);
    Some(printer.open_group(group)?.0)
}
