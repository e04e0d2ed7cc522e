//! Prints statements from the certificate alone.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use pml_certificate::{Claim, ConstantId, Former, LabelsId, NameId, Purity, SortId};
use pml_notation::{Abbreviation, Printed, Source, identifier};

use super::digest::Digests;
use super::names::{Taken, clipped, constant_names};
use crate::kernel::{Checked, Expr, Kernel, Limit, Refusal};
use crate::{Verified, VerifiedItem};

/// Reads the statements of a verified certificate.
pub struct Reader<'v> {
    pub(crate) verified: &'v Verified<'v>,
    pub(crate) kernel: Kernel<'v>,
    constants: Vec<String>,
    binders: HashMap<Expr, &'v str>,
    pub(super) abbreviations: Vec<Abbreviation<Expr>>,
    pub(super) plain_mode: Former,
    pub(super) digests: Digests,
    printing_work: u64,
}

/// A statement in words, with what it takes to understand it.
#[derive(Debug, Default)]
pub struct Statement {
    /// `val x : A` or `check A ⊂ B`, on one line.
    pub text: String,
    constants: Vec<Expr>,
    abbreviations: Vec<usize>,
}

impl<'v> Reader<'v> {
    /// A reader for digests, which need no names.
    pub(super) fn without_hints(verified: &'v Verified<'v>) -> Checked<Self> {
        Ok(Self {
            verified,
            kernel: Kernel::new(&verified.library, verified.limits)?,
            constants: Vec::new(),
            binders: HashMap::new(),
            abbreviations: Vec::new(),
            plain_mode: Former::ModeParameter,
            digests: Digests::default(),
            printing_work: 0,
        })
    }

    /// Takes in the printing hints of every module. Those that make no sense are passed over.
    pub fn new(verified: &'v Verified<'v>) -> Checked<Self> {
        let mut reader = Self::without_hints(verified)?;
        let Self { kernel, constants, binders, abbreviations, .. } = &mut reader;
        let (mut taken, mut named) = (Taken::default(), BTreeSet::new());
        *constants = constant_names(verified, &mut taken);
        for (position, sealed) in verified.certificate.modules.iter().enumerate().rev() {
            let module = sealed.module();
            let mut read = |&(id, name): &(pml_certificate::ExprId, NameId)| {
                Some((kernel.read(position, id).ok()?, clipped(module.names.get(name.index())?)))
            };
            for (binder, name) in module.notes.binders.iter().filter_map(&mut read) {
                binders.entry(binder).or_insert(name);
            }
            let hints: Vec<(Expr, &str)> =
                module.notes.abbreviations.iter().rev().filter_map(read).collect();
            for (expr, name) in hints {
                if kernel.exprs.loose(expr)? == 0 && named.insert((expr, name)) {
                    abbreviations.push(Abbreviation { name: taken.fresh(identifier(name)), expr });
                }
            }
        }
        abbreviations.reverse();
        Ok(reader)
    }

    /// Each text is bounded, and so is their sum: many items may share one long statement.
    pub(super) fn pay(&mut self, printed: Printed<Expr>) -> Checked<Printed<Expr>> {
        self.printing_work += printed.work as u64;
        match self.printing_work <= self.verified.limits.work / 4 {
            true => Ok(printed),
            false => Err(Refusal::Limit(Limit::Work)),
        }
    }

    fn print(&mut self, expr: Expr, into: &mut Statement) -> Checked<String> {
        let printed = self.pay(pml_notation::print(self, &self.abbreviations, expr))?;
        into.constants.extend(printed.constants);
        into.abbreviations.extend(printed.abbreviations);
        Ok(printed.text)
    }

    /// The statement of an item.
    pub fn statement(&mut self, item: &VerifiedItem<'_>) -> Checked<Statement> {
        let mut statement = Statement::default();
        let mut print = |id| {
            let expr = self.kernel.read(item.position, id)?;
            self.print(expr, &mut statement)
        };
        let text = match item.item.claim {
            Claim::Inclusion { left, right } => {
                format!("check {} ⊂ {}", print(left)?, print(right)?)
            }
            Claim::Value { ty, purity, .. } => {
                let mode = if purity == Purity::Classical { "  // classical" } else { "" };
                format!("val {} : {}{mode}", item.name(), print(ty)?)
            }
        };
        Ok(Statement { text, ..statement })
    }

    /// The definitions that some statements rest on, directly or not, one on each line.
    pub fn definitions(&mut self, statements: &[Statement]) -> Checked<Vec<String>> {
        self.explain(statements, true)
    }

    /// The same for the names of types and macros alone, which a certificate is free to choose.
    pub fn abbreviations(&mut self, statements: &[Statement]) -> Checked<Vec<String>> {
        self.explain(statements, false)
    }

    fn explain(&mut self, statements: &[Statement], with_values: bool) -> Checked<Vec<String>> {
        let mut pending = Statement::default();
        for statement in statements {
            pending.constants.extend(&statement.constants);
            pending.abbreviations.extend(&statement.abbreviations);
        }
        let mut types: BTreeMap<usize, String> = Default::default();
        let mut values: BTreeMap<ConstantId, String> = Default::default();
        loop {
            if let Some(position) = pending.abbreviations.pop() {
                if let Entry::Vacant(place) = types.entry(position) {
                    place.insert(self.abbreviation(position, &mut pending)?);
                }
            } else if let Some(constant) = pending.constants.pop().filter(|_| with_values) {
                if let Former::Constant(number) = self.kernel.exprs.former(constant)?
                    && !values.contains_key(&number)
                {
                    values.insert(number, self.constant(constant, number, &mut pending)?);
                }
            } else {
                return Ok(types.into_values().chain(values.into_values()).collect());
            }
        }
    }

    /// Only earlier abbreviations may stand in a definition, so none is explained by itself.
    fn abbreviation(&mut self, position: usize, pending: &mut Statement) -> Checked<String> {
        let (earlier, rest) =
            self.abbreviations.split_at_checked(position).ok_or(Refusal::BadIndex)?;
        let Abbreviation { name, expr } = rest.first().ok_or(Refusal::BadIndex)?.clone();
        let printed = self.pay(pml_notation::print_definition(self, earlier, expr))?;
        pending.constants.extend(printed.constants);
        pending.abbreviations.extend(printed.abbreviations);
        let mut sort = self.kernel.exprs.sort(expr)?;
        while let Some((_, result)) = self.split_sort(sort) {
            sort = result;
        }
        Ok(format!("{} {name}{}", if sort == SortId::TYPE { "type" } else { "def" }, printed.text))
    }

    fn constant(
        &mut self,
        constant: Expr,
        number: ConstantId,
        pending: &mut Statement,
    ) -> Checked<String> {
        let ty = self.kernel.declaration(number)?.ty;
        let head = format!("val {} : {}", self.atom(constant), self.print(ty, pending)?);
        Ok(match self.kernel.definition(number)? {
            Some(term) => format!("{head} = {}", self.print(term, pending)?),
            None => format!("{head}  // opaque"),
        })
    }
}

impl Source for Reader<'_> {
    type Expr = Expr;

    fn view(&self, expr: Expr) -> Option<(Former, &[Expr])> {
        self.kernel.exprs.view(expr).ok()
    }

    fn loose(&self, expr: Expr) -> u32 {
        self.kernel.exprs.loose(expr).unwrap_or_default()
    }

    fn sort(&self, expr: Expr) -> SortId {
        self.kernel.exprs.sort(expr).unwrap_or(SortId::FACT)
    }

    fn split_sort(&self, sort: SortId) -> Option<(SortId, SortId)> {
        self.kernel.exprs.split_sort(sort).ok()
    }

    fn name(&self, name: NameId) -> &str {
        self.kernel.exprs.name(name).unwrap_or_default()
    }

    fn labels(&self, labels: LabelsId) -> &[NameId] {
        self.kernel.exprs.labels(labels).unwrap_or_default()
    }

    /// Variables have subscripts, which no name has.
    fn atom(&self, expr: Expr) -> String {
        let subscript = |digit: char| char::from_u32(0x2080 + digit.to_digit(10)?);
        match self.kernel.exprs.former(expr) {
            Ok(Former::Constant(number)) => {
                self.constants.get(number.index()).cloned().unwrap_or_default()
            }
            Ok(Former::Free(number, sort)) => {
                let letter = ['x', 't', 'k', 'a', 'o'].get(sort.index()).unwrap_or(&'f');
                [*letter]
                    .into_iter()
                    .chain(number.to_string().chars().filter_map(subscript))
                    .collect()
            }
            _ => "?".into(),
        }
    }

    fn binder(&self, abstraction: Expr) -> Option<&str> {
        self.binders.get(&abstraction).copied()
    }

    fn plain_mode(&self) -> Former {
        self.plain_mode
    }
}
