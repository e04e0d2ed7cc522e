//! The kernel's expressions as terms of the host. Binders become the host's binders, and a value
//! gets `Val` wherever it stands for a term.

use pml_certificate::{Former, LabelsId, NameId, SortId};

use super::items::Exporter;
use super::terms::{Form, Free, Term};
use crate::kernel::{Checked, Expr, Refusal};

/// A row with more labels is remembered whole.
const WIDE: usize = 16;

/// The names of each base sort: its code, and its type.
const SORTS: [(&str, &str); 5] = [
    ("Iota", "Value"),
    ("Tau", "Term"),
    ("Sigma", "Stack"),
    ("Omicron", "Ty"),
    ("Kappa", "Ordinal"),
];

impl Exporter<'_> {
    pub fn sort(&mut self, sort: SortId) -> Checked<Term> {
        let Ok((from, to)) = self.exprs().split_sort(sort) else {
            return self.terms().theory(SORTS.get(sort.index()).ok_or(Refusal::IllSorted)?.0, &[]);
        };
        let sorts = [self.sort(from)?, self.sort(to)?];
        self.terms().theory("To", &sorts)
    }

    /// The type of the expressions of a sort.
    pub fn sort_type(&mut self, sort: SortId) -> Checked<Term> {
        match SORTS.get(sort.index()) {
            Some(&(_, name)) => self.terms().theory(name, &[]),
            None => self.sort(sort).and_then(|code| self.terms().theory("El", &[code])),
        }
    }

    pub fn domain(&self, function: Expr) -> Checked<SortId> {
        Ok(self.exprs().split_sort(self.exprs().sort(function)?)?.0)
    }

    /// Whether it is an arrow or a typing at the partial mode.
    pub fn is_partial(&self, expr: Expr) -> Checked<bool> {
        match self.exprs().view(expr)? {
            (Former::Arrow, &[mode, ..]) | (Former::Typing, &[_, mode, _]) => {
                Ok(self.exprs().former(mode)? == Former::Partial)
            }
            _ => Ok(false),
        }
    }

    pub fn label(&mut self, name: NameId) -> Checked<Term> {
        self.terms().number(name.index())
    }

    fn known(&self, expr: Expr) -> Option<Term> {
        self.closed.get(&expr).or_else(|| self.open.get(&expr)).copied()
    }

    /// An expression at its own sort. Constants and the proof's variables are known already.
    pub fn expr(&mut self, root: Expr) -> Checked<Term> {
        let mut pending = vec![root];
        while let Some(&expr) = pending.last() {
            let (former, parts) = self.exprs().view(expr)?;
            let before = pending.len();
            if self.known(expr).is_some() {
                pending.pop();
                continue;
            }
            pending.extend(parts.iter().filter(|&&part| self.known(part).is_none()));
            if pending.len() == before {
                let arguments = self.arguments(expr)?;
                let term = self.build(former, expr, &arguments)?;
                let mode = Free::Named(self.mode.0);
                let is_open = self
                    .terms()
                    .node(term)?
                    .free
                    .iter()
                    .any(|&it| matches!(it, Free::Named(_)) && it != mode);
                if is_open { &mut self.open } else { &mut self.closed }.insert(expr, term);
            }
        }
        self.known(root).ok_or(Refusal::BadIndex)
    }

    /// An expression where `sort` is expected.
    pub fn at_sort(&mut self, expr: Expr, sort: SortId) -> Checked<Term> {
        let term = self.expr(expr)?;
        if self.exprs().sort(expr)? == sort {
            Ok(term)
        } else {
            self.terms().theory("Val", &[term])
        }
    }

    pub fn term(&mut self, expr: Expr) -> Checked<Term> {
        self.at_sort(expr, SortId::TERM)
    }

    /// The sort that each part of an expression is expected at.
    pub fn part_sorts(&self, expr: Expr) -> Checked<Vec<(Expr, SortId)>> {
        let ((former, parts), mut sorts) = (self.exprs().view(expr)?, Vec::new());
        self.exprs().signature(former, parts, |part, sort| {
            sorts.push((part, sort));
            Ok(())
        })?;
        Ok(sorts)
    }

    /// The parts of an expression, each at its expected sort.
    pub fn arguments(&mut self, expr: Expr) -> Checked<Vec<Term>> {
        self.part_sorts(expr)?.into_iter().map(|(part, sort)| self.at_sort(part, sort)).collect()
    }

    /// What the host's constant for an expression's former is applied to.
    pub fn operands(&mut self, expr: Expr) -> Checked<Vec<Term>> {
        let term = self.expr(expr)?;
        Ok(self.terms().node(term)?.parts.iter().skip(1).copied().collect())
    }

    fn row(
        &mut self,
        cons: &'static str,
        nil: &'static str,
        labels: LabelsId,
        parts: &[Term],
    ) -> Checked<Term> {
        let key = (parts.len() > WIDE).then(|| (cons, labels, parts.to_vec()));
        if let Some(&known) = key.as_ref().and_then(|key| self.rows.get(key)) {
            return Ok(known);
        }
        let names = self.exprs().labels(labels)?.to_vec();
        let entries =
            names.into_iter().zip(parts).map(|(name, &part)| Ok(vec![self.label(name)?, part]));
        let entries = entries.collect::<Checked<_>>()?;
        let row = self.terms().list(cons, nil, entries)?;
        self.rows.extend(key.map(|key| (key, row)));
        Ok(row)
    }

    /// The former of `expr`, on other parts.
    pub fn build(&mut self, former: Former, expr: Expr, parts: &[Term]) -> Checked<Term> {
        use Former::*;
        let (yes, no) = (self.terms().theory("Yes", &[])?, self.terms().theory("No", &[])?);
        let (name, before, after): (&'static str, Vec<Term>, &[Term]) = match (former, parts) {
            (Bound(index, sort), _) => {
                let variable =
                    Form::Variable(super::terms::Free::Loose(index, self.sort_type(sort)?));
                return self.terms().make(variable, &[]);
            }
            (Abstraction(_), &[body]) => {
                let ty = self.sort_type(self.domain(expr)?)?;
                return self.terms().make(Form::Abstraction, &[ty, body]);
            }
            (Instance, &[head, argument]) => return self.terms().apply(head, &[argument]),
            (ModeParameter, _) => return Ok(self.mode.1),
            (Variant(label), _) => ("Variant", vec![self.label(label)?], parts),
            (Record(labels), _) => {
                ("Struct", vec![self.row("Field", "NoField", labels, parts)?], &[])
            }
            (Project(label), &[record]) => ("Proj", vec![record, self.label(label)?], &[]),
            (Case(labels), [subject, arms @ ..]) => {
                ("Case", vec![*subject, self.row("Arm", "NoArm", labels, arms)?], &[])
            }
            (CaseElse(labels), [subject, arms @ .., other]) => {
                ("CaseElse", vec![*subject, self.row("Arm", "NoArm", labels, arms)?, *other], &[])
            }
            (Arrow, [_, sides @ ..]) if self.is_partial(expr)? => {
                ("PartialArrow", Vec::new(), sides)
            }
            (Typing, &[term, _, ty]) if self.is_partial(expr)? => {
                ("PartialTyping", vec![term, ty], &[])
            }
            (Print(text), _) => ("Output", vec![self.label(text)?], &[]),
            (RecordType(labels), _) => {
                ("RecordType", vec![no, self.row("Column", "NoColumn", labels, parts)?], &[])
            }
            (OpenRecordType(labels), _) => {
                ("RecordType", vec![yes, self.row("Column", "NoColumn", labels, parts)?], &[])
            }
            (VariantType(labels), _) => {
                ("VariantType", vec![self.row("Column", "NoColumn", labels, parts)?], &[])
            }
            (Forall | Exists, _) => {
                let sort = self.sort(self.domain(self.exprs().part(expr, 0)?)?)?;
                (if former == Forall { "Forall" } else { "Exists" }, vec![sort], parts)
            }
            (Restrict | Implies, &[ty, _]) => (
                if former == Restrict { "Restrict" } else { "Guarded" },
                [vec![ty], self.operands(self.exprs().part(expr, 1)?)?].concat(),
                &[],
            ),
            (Equal | Differ, _) => ("Related", vec![if former == Equal { yes } else { no }], parts),
            (Branch(label), _) => ("Branch", vec![self.label(label)?], parts),
            _ => (plain_name(former).ok_or(Refusal::WrongForm)?, Vec::new(), parts),
        };
        self.terms().theory(name, &[&before, after].concat())
    }
}

/// The constant for a former that has nothing but its parts.
fn plain_name(former: Former) -> Option<&'static str> {
    use Former::*;
    Some(match former {
        Function => "Fun",
        Recursive => "Rec",
        Scissors => "Scissors",
        Apply => "App",
        Save => "Save",
        Restore => "Restore",
        EmptyStack => "EmptyStack",
        Push => "Push",
        Frame => "Frame",
        Arrow => "Arrow",
        Member => "Member",
        Mu => "Mu",
        Nu => "Nu",
        Infinity => "Infinity",
        Successor => "Succ",
        Max => "Max",
        // The theory has no such mode, and the two formers that take one leave it out.
        Partial => "Partial",
        Total => "Total",
        Classical => "Classical",
        Typing => "Typing",
        Accepts => "Accepts",
        Subtype => "Subtype",
        False => "Absurdity",
        _ => return None,
    })
}
