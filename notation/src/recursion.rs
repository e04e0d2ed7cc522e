//! `rec`, and what is encoded with it: recursive records and mutual functions.

use pml_certificate::{Edition, Former, LabelsId, NameId};

use crate::Source;
use crate::printer::{Level, Printer, Text};

/// What the variable of a `rec` stands for, where it is used as its encoding says. Any other use
/// is printed as `‹r›`, so that it cannot pass for one of these.
pub(crate) enum Recursion {
    /// `r {}` is this name.
    Value(String),
    /// `fun x { r F x }` is the name that goes with `F`.
    Group(LabelsId, Vec<String>),
}

impl<S: Source> Printer<'_, S> {
    pub(crate) fn recursive(&mut self, binder: S::Expr) -> Text {
        let Some(inner) = self.body(binder) else {
            return Text(Level::Sequence, format!("fix ‹{}›", self.at(binder, Level::Atom)));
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
        name: &str,
        recursion: Recursion,
        unused: usize,
        print: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.bound.len();
        let names = match &recursion {
            Recursion::Value(name) => std::slice::from_ref(name),
            Recursion::Group(_, names) => names,
        };
        let taken: Vec<String> =
            names.iter().filter(|&it| self.reserved.insert(it.clone())).cloned().collect();
        self.bound.push(Text::atom(format!("‹{name}›")));
        self.bound.resize(outer + 1 + unused, Text::atom("_"));
        self.recursions.push((outer, recursion));
        let printed = print(self);
        self.recursions.pop();
        self.bound.truncate(outer);
        taken.iter().for_each(|name| _ = self.reserved.remove(name));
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
        let body = self.within(&name, recursion, 1, |this| this.at(body, Level::Sequence));
        Some(Text(Level::Sequence, format!("fix {name} {{ {body} }}")))
    }

    /// The `R` and the `F` of `fun x { R F x }`.
    pub(crate) fn selection(&mut self, binder: S::Expr) -> Option<(S::Expr, NameId)> {
        let source = self.source;
        let (Former::Apply, &[call, x]) = source.view(self.body(binder)?)? else { return None };
        let (Former::Apply, &[group, selector]) = source.view(call)? else { return None };
        let (Former::Variant(label), &[unit]) = source.view(selector)? else { return None };
        let (Former::Record(_), []) = source.view(unit)? else { return None };
        (self.is_index(x, 0) && !self.mentions(group, 0, 1)).then_some((group, label))
    }

    /// `let rec f = … and g = …; f` for one of a group of functions, and `f` within the group.
    pub(crate) fn mutual_function(&mut self, binder: S::Expr) -> Option<Text> {
        let (source, (group, label)) = (self.source, self.selection(binder)?);
        let place = |row: LabelsId| source.labels(row).iter().position(|&it| it == label);
        if let Some(Recursion::Group(row, names)) = self.recursion(group, 1) {
            let name = names.get(place(*row)?)?.clone();
            return Some(self.paid(Text::atom(name)));
        }
        let (Former::Case(row), &[subject, ref arms @ ..]) =
            source.view(self.open_recursive(group)?.1)?
        else {
            return None;
        };
        // The labels are the names, so that groups with other labels are printed otherwise.
        let names: Vec<String> =
            source.labels(row).iter().map(|&it| self.member_name(it)).collect();
        let chosen = names.get(place(row)?)?.clone();
        let bodies = arms.iter().map(|&arm| self.body(arm).filter(|&it| !self.mentions(it, 0, 2)));
        let bodies = bodies.collect::<Option<Vec<S::Expr>>>()?;
        if !self.is_index(subject, 0) || !self.spend(names.len() * (1 + self.bound.len() / 16)) {
            return None;
        }
        self.bound.push(Text::atom("_"));
        let recursion = Recursion::Group(row, names.clone());
        let definitions: Vec<String> =
            self.within(&format!("group {chosen}"), recursion, 2, |this| {
                let define = |(name, body)| format!("{name} = {}", this.at(body, Level::Arrow));
                names.iter().zip(bodies).map(define).collect()
            });
        self.bound.pop();
        Some(Text(Level::Sequence, format!("let rec {}; {chosen}", definitions.join(" and "))))
    }

    /// A label as a name, with a number if something else here has that name.
    fn member_name(&mut self, label: NameId) -> String {
        let name = self.escaped(label, crate::identifier);
        if self.is_taken(&name) { format!("{name}‹{}›", self.bound.len()) } else { name }
    }
}
