//! Prints statements from the certificate alone.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use pml_certificate::{Claim, ConstantId, Edition, Former, LabelsId, NameId, Purity, SortId};
use pml_notation::{Abbreviation, Operators, Printed, Source, abbreviation_name};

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
    /// For each abbreviation, the edition of the first module that has it.
    editions: HashMap<Expr, Edition>,
    /// One table for the whole certificate, so that a symbol always means the same.
    operators: Operators,
    pub(super) plain_mode: Former,
    /// That of what is being printed. It is only a hint, so each text says if it is 2021.
    pub(super) edition: Edition,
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
    operators: BTreeSet<usize>,
}

impl Statement {
    fn mention(&mut self, printed: Printed<Expr>) -> String {
        self.constants.extend(printed.constants);
        self.abbreviations.extend(printed.abbreviations);
        self.operators.extend(printed.operators);
        printed.text
    }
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
            editions: HashMap::new(),
            operators: Operators::default(),
            plain_mode: Former::ModeParameter,
            edition: Edition::E2017,
            digests: Digests::default(),
            printing_work: 0,
        })
    }

    /// Takes in the printing hints of every module. Those that make no sense are passed over.
    pub fn new(verified: &'v Verified<'v>) -> Checked<Self> {
        let mut reader = Self::without_hints(verified)?;
        let Self { kernel, constants, binders, abbreviations, editions, .. } = &mut reader;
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
                editions.insert(expr, module.notes.edition);
                if kernel.exprs.loose(expr)? == 0 && named.insert((expr, name)) {
                    abbreviations
                        .push(Abbreviation { name: taken.fresh(abbreviation_name(name)), expr });
                }
            }
        }
        abbreviations.reverse();
        let modules = verified.certificate.modules.iter();
        reader.operators =
            Operators::new(modules.flat_map(|it| &it.module().notes.operators).rev());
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
        Ok(into.mention(printed))
    }

    /// What ends a line: its edition, unless that is 2017, and maybe one more word.
    fn comment(&self, word: Option<&str>) -> String {
        let edition = (self.edition == Edition::E2021).then_some("edition 2021");
        let words: Vec<&str> = edition.into_iter().chain(word).collect();
        if words.is_empty() { String::new() } else { format!("  // {}", words.join(", ")) }
    }

    /// The statement of an item.
    pub fn statement(&mut self, item: &VerifiedItem<'_>) -> Checked<Statement> {
        self.edition = item.module.notes.edition;
        let keyword = if self.edition == Edition::E2021 { "assert" } else { "check" };
        let mut statement = Statement::default();
        let mut print = |id| {
            let expr = self.kernel.read(item.position, id)?;
            self.print(expr, &mut statement)
        };
        let (text, word) = match item.item.claim {
            Claim::Inclusion { left, right } => {
                (format!("{keyword} {} ⊂ {}", print(left)?, print(right)?), None)
            }
            Claim::Value { ty, purity, .. } => {
                let mode = (purity == Purity::Classical).then_some("classical");
                (format!("val {} : {}", item.name(), print(ty)?), mode)
            }
        };
        Ok(Statement { text: text + &self.comment(word), ..statement })
    }

    /// The definitions that some statements rest on, directly or not, one on each line.
    pub fn definitions(&mut self, statements: &[Statement]) -> Checked<Vec<String>> {
        self.explain(statements, true)
    }

    /// The same for the names of types, macros and operators alone, which a certificate is free to choose.
    pub fn abbreviations(&mut self, statements: &[Statement]) -> Checked<Vec<String>> {
        self.explain(statements, false)
    }

    fn explain(&mut self, statements: &[Statement], with_values: bool) -> Checked<Vec<String>> {
        let mut pending = Statement::default();
        for statement in statements {
            pending.constants.extend(&statement.constants);
            pending.abbreviations.extend(&statement.abbreviations);
            pending.operators.extend(&statement.operators);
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
                let operators =
                    pending.operators.iter().flat_map(|&it| self.operators.declaration(it));
                return Ok(operators
                    .chain(types.into_values())
                    .chain(values.into_values())
                    .collect());
            }
        }
    }

    /// Only earlier abbreviations may stand in a definition, so none is explained by itself.
    fn abbreviation(&mut self, position: usize, pending: &mut Statement) -> Checked<String> {
        let (earlier, rest) =
            self.abbreviations.split_at_checked(position).ok_or(Refusal::BadIndex)?;
        let Abbreviation { name, expr } = rest.first().ok_or(Refusal::BadIndex)?.clone();
        self.edition = self.editions.get(&expr).copied().unwrap_or_default();
        let printed = self.pay(pml_notation::print_definition(self, earlier, expr))?;
        let text = pending.mention(printed) + &self.comment(None);
        let mut sort = self.kernel.exprs.sort(expr)?;
        while let Some((_, result)) = self.split_sort(sort) {
            sort = result;
        }
        Ok(format!("{} {name}{text}", if sort == SortId::TYPE { "type" } else { "def" }))
    }

    fn constant(
        &mut self,
        constant: Expr,
        number: ConstantId,
        pending: &mut Statement,
    ) -> Checked<String> {
        let item = self.verified.items.get(number.index()).ok_or(Refusal::BadIndex)?;
        self.edition = item.module.notes.edition;
        let ty = self.kernel.declaration(number)?.ty;
        let head = format!("val {} : {}", self.atom(constant), self.print(ty, pending)?);
        Ok(match self.kernel.definition(number)? {
            Some(term) => format!("{head} = {}{}", self.print(term, pending)?, self.comment(None)),
            None => head + &self.comment(Some("opaque")),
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

    fn edition(&self) -> Edition {
        self.edition
    }

    fn operators(&self) -> Option<&Operators> {
        Some(&self.operators)
    }
}
