//! Prints statements from the certificate alone.

use std::collections::{BTreeSet, HashMap};

use pml_certificate::{Claim, ConstantId, Edition, Former, LabelsId, NameId, Purity, SortId};
use pml_notation::{Operators, Part, Printed, Source, Subject, Whole};

use super::definitions::Groups;
use super::digest::Digests;
use super::glossary::Glossary;
use super::names::{Taken, constant_names};
use crate::kernel::{Checked, Expr, Kernel, Limit, Refusal};
use crate::{Verified, VerifiedItem};

/// Reads the statements of a verified certificate.
pub struct Reader<'v> {
    pub(crate) verified: &'v Verified<'v>,
    pub(crate) kernel: Kernel<'v>,
    constants: Vec<String>,
    binders: HashMap<Expr, &'v str>,
    pub(super) glossary: Glossary,
    /// One table for the whole certificate, so that a symbol always means the same.
    pub(super) operators: Operators,
    /// The parts that texts have named, each with the edition of the first.
    pub(super) parts: HashMap<Expr, (Part<Expr>, Edition)>,
    pub(super) groups: Groups,
    pub(super) plain_mode: Former,
    /// That of what is being printed. It is only a hint, so each text says if it is 2021.
    pub(super) edition: Edition,
    pub(super) digests: Digests,
    /// For each item, how many before it in its module have its name.
    pub(super) namesakes: Vec<u32>,
    printing_work: u64,
}

/// Something that a text names, in the order in which they are explained.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Mention {
    Operator(usize),
    Abbreviation(usize),
    Constant(ConstantId),
    Part(Expr),
}

pub(super) type Mentions = BTreeSet<Mention>;

/// A statement in words, with what it takes to understand it.
#[derive(Debug, Default)]
pub struct Statement {
    /// `val x : A` or `check A ⊂ B`, on one line.
    pub text: String,
    pub(super) mentions: Mentions,
}

/// What ends a line: its edition, unless that is 2017, and maybe one more word.
pub(super) fn comment(edition: Edition, word: Option<&str>) -> String {
    let edition = (edition != Edition::E2017).then(|| format!("edition {}", edition.year()));
    let words: Vec<&str> = edition.as_deref().into_iter().chain(word).collect();
    if words.is_empty() { String::new() } else { format!("  // {}", words.join(", ")) }
}

impl<'v> Reader<'v> {
    /// A reader for digests, which need no names.
    pub(super) fn without_hints(verified: &'v Verified<'v>) -> Checked<Self> {
        Ok(Self {
            verified,
            kernel: Kernel::new(&verified.library, verified.limits)?,
            constants: Vec::new(),
            binders: HashMap::new(),
            glossary: Glossary::default(),
            operators: Operators::default(),
            parts: HashMap::new(),
            groups: Groups::new(),
            plain_mode: Former::ModeParameter,
            edition: Edition::E2017,
            digests: Digests::default(),
            namesakes: Vec::new(),
            printing_work: 0,
        })
    }

    /// Takes in the printing hints of every module. Those that make no sense are passed over.
    pub fn new(verified: &'v Verified<'v>) -> Checked<Self> {
        let (mut reader, mut taken) = (Self::without_hints(verified)?, Taken::default());
        reader.constants = constant_names(verified, &mut taken);
        reader.glossary = Glossary::new(verified, &mut reader.kernel, taken)?;
        let modules = verified.certificate.modules.iter().map(|it| it.module());
        for (position, module) in modules.clone().enumerate().rev() {
            for &(id, name) in &module.notes.binders {
                let binder = reader.kernel.read(position, id).ok();
                if let Some((binder, name)) = binder.zip(module.names.get(name.index())) {
                    reader.binders.entry(binder).or_insert(name);
                }
            }
        }
        reader.operators = Operators::new(modules.flat_map(|it| &it.notes.operators).rev());
        Ok(reader)
    }

    pub(super) fn work_left(&self) -> usize {
        let left = (self.verified.limits.work / 4).saturating_sub(self.printing_work);
        left.try_into().unwrap_or(usize::MAX)
    }

    /// The sum of all texts is bounded: many items may share one long statement.
    pub(super) fn pay(&mut self, printed: Printed<Expr>) -> Checked<Printed<Expr>> {
        self.printing_work += printed.work as u64;
        if self.work_left() > 0 { Ok(printed) } else { Err(Refusal::Limit(Limit::Work)) }
    }

    /// Prints with the abbreviations before `end`. Those of `written` that it uses are taken out.
    pub(super) fn print(
        &mut self,
        subject: Subject<'_, Expr>,
        end: usize,
        written: &mut Vec<usize>,
        mentions: &mut Mentions,
    ) -> Checked<String> {
        loop {
            let all = self.glossary.abbreviations.as_slice();
            let names = (all.get(..end).unwrap_or(all), self as &dyn pml_notation::Glossary<Expr>);
            let whole = pml_notation::print_whole(self, names, subject, written, self.work_left());
            let Whole { printed, parts, unused, .. } = whole.ok_or(Refusal::Limit(Limit::Work))?;
            let printed = self.pay(printed)?;
            let mut was_named = true;
            for part in parts {
                let expr = part.expr();
                mentions.insert(Mention::Part(expr));
                if !self.parts.contains_key(&expr) {
                    let digest = self.digest_of(expr)?;
                    self.glossary.name_part(expr, digest);
                    self.parts.insert(expr, (part, self.edition));
                    was_named = false;
                }
            }
            if was_named {
                for constant in printed.constants {
                    if let Former::Constant(number) = self.kernel.exprs.former(constant)? {
                        mentions.insert(Mention::Constant(number));
                    }
                }
                mentions.extend(printed.abbreviations.into_iter().map(Mention::Abbreviation));
                mentions.extend(printed.operators.into_iter().map(Mention::Operator));
                *written = unused;
                return Ok(printed.text);
            }
        }
    }

    pub(super) fn written(&self, item: &VerifiedItem<'_>) -> Vec<usize> {
        self.glossary.written.get(&item.number).cloned().unwrap_or_default()
    }

    /// What expressions call an item: its name, with its module if a later item has taken that.
    pub(crate) fn unique_name(&self, item: &VerifiedItem<'_>) -> String {
        self.constants.get(item.number.index()).cloned().unwrap_or_default()
    }

    /// The statement of an item, under its own name.
    pub fn statement(&mut self, item: &VerifiedItem<'_>) -> Checked<Statement> {
        self.commented(item, &item.name())
    }

    /// The same under a name that no other item has, so that no two `val`s read alike.
    pub fn distinct_statement(&mut self, item: &VerifiedItem<'_>) -> Checked<Statement> {
        self.commented(item, &self.unique_name(item))
    }

    fn commented(&mut self, item: &VerifiedItem<'_>, name: &str) -> Checked<Statement> {
        let (mut statement, purity) = self.claim(item, name)?;
        statement.text +=
            &comment(self.edition, (purity == Purity::Classical).then_some("classical"));
        Ok(statement)
    }

    /// A statement without the comment that gives its edition and its purity.
    pub(crate) fn claim(
        &mut self,
        item: &VerifiedItem<'_>,
        name: &str,
    ) -> Checked<(Statement, Purity)> {
        self.edition = item.module.notes.edition;
        let keyword = if self.edition == Edition::E2017 { "check" } else { "assert" };
        let (mut mentions, mut written) = (Mentions::new(), self.written(item));
        let mut print = |id| {
            let expr = self.kernel.read(item.position, id)?;
            self.print(Subject::Expression(expr), usize::MAX, &mut written, &mut mentions)
        };
        let (text, purity) = match item.item.claim {
            Claim::Inclusion { left, right } => {
                (format!("{keyword} {} ⊂ {}", print(left)?, print(right)?), Purity::Pure)
            }
            Claim::Value { ty, purity, .. } => (format!("val {name} : {}", print(ty)?), purity),
        };
        Ok((Statement { text, mentions }, purity))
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
