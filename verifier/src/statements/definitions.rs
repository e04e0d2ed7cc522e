//! What the names in some statements stand for.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use pml_certificate::{Claim, ConstantId, Edition, SortId};
use pml_notation::{Source, Subject, group_labels, group_of};

use super::reader::{Mention, Mentions, comment};
use super::{Reader, Statement};
use crate::VerifiedItem;
use crate::kernel::{Checked, Expr, Refusal};

/// An `infix`, `type`, `def` or `val`.
#[derive(Debug)]
pub(crate) struct Definition {
    /// With no comment. Each function of a group has a text of its own.
    pub texts: Vec<String>,
    /// None for an operator, which reads the same in all.
    pub edition: Option<Edition>,
    /// For a `val`, the item that it is, or the first of them.
    pub constant: Option<ConstantId>,
    pub is_opaque: bool,
}

impl Definition {
    fn line(self) -> String {
        self.texts.join(" and ")
            + &comment(self.edition.unwrap_or_default(), self.is_opaque.then_some("opaque"))
    }
}

/// For each function of a group of mutually recursive items, the numbers of them all.
pub(super) type Groups = HashMap<ConstantId, Option<Range<u32>>>;

impl<'v> Reader<'v> {
    /// The definitions that some statements rest on, directly or not, one on each line. Each comes
    /// after those that it uses.
    pub fn definitions(&mut self, statements: &[Statement]) -> Checked<Vec<String>> {
        Ok(self.explain(statements, true)?.into_iter().map(Definition::line).collect())
    }

    /// The same for the names of types, macros and operators alone, which a certificate is free to choose.
    pub fn abbreviations(&mut self, statements: &[Statement]) -> Checked<Vec<String>> {
        Ok(self.explain(statements, false)?.into_iter().map(Definition::line).collect())
    }

    pub(crate) fn explain(
        &mut self,
        statements: &[Statement],
        with_values: bool,
    ) -> Checked<Vec<Definition>> {
        let mut pending: Vec<Mention> =
            statements.iter().flat_map(|it| &it.mentions).copied().collect();
        let mut found: BTreeMap<Mention, (Definition, Mentions)> = BTreeMap::new();
        let mut firsts: HashMap<Mention, Mention> = HashMap::new();
        while let Some(mention) = pending.pop() {
            let first = match mention {
                Mention::Constant(_) if !with_values => continue,
                Mention::Constant(number) if let Some(group) = self.group(number)? => {
                    Mention::Constant(ConstantId(group.start))
                }
                _ => mention,
            };
            firsts.insert(mention, first);
            if let Entry::Vacant(place) = found.entry(first) {
                let mut mentions = Mentions::new();
                let definition = self.define(first, &mut mentions)?;
                pending.extend(&mentions);
                place.insert((definition, mentions));
            }
        }
        let (mut in_order, mut entered) = (Vec::new(), BTreeSet::new());
        let mut pending: Vec<(Mention, bool)> = found.keys().rev().map(|&it| (it, false)).collect();
        while let Some((mention, is_ready)) = pending.pop() {
            if is_ready {
                in_order.extend(found.remove(&mention).map(|(definition, _)| definition));
            } else if let Some((_, uses)) = found.get(&mention).filter(|_| entered.insert(mention))
            {
                pending.push((mention, true));
                pending
                    .extend(uses.iter().rev().flat_map(|it| firsts.get(it)).map(|&it| (it, false)));
            }
        }
        Ok(in_order)
    }

    fn define(&mut self, mention: Mention, mentions: &mut Mentions) -> Checked<Definition> {
        let (expr, text) = match mention {
            Mention::Constant(number) => return self.constant(number, mentions),
            Mention::Operator(position) => {
                let text = self.operators.declaration(position).ok_or(Refusal::BadIndex)?;
                return Ok(Definition {
                    texts: vec![text],
                    edition: None,
                    constant: None,
                    is_opaque: false,
                });
            }
            Mention::Abbreviation(position) => {
                let glossary = &self.glossary;
                let entry =
                    glossary.abbreviations.get(position).zip(glossary.origins.get(position));
                let (it, origin) = entry.ok_or(Refusal::BadIndex)?;
                let (name, expr, mut written) = (it.name.clone(), it.expr, origin.written.clone());
                self.edition = origin.edition;
                // Only earlier ones may stand in a definition, so none is explained by itself.
                (
                    expr,
                    name + &self.print(
                        Subject::Abbreviation(expr),
                        position,
                        &mut written,
                        mentions,
                    )?,
                )
            }
            Mention::Part(expr) => {
                let (part, edition) = self.parts.get(&expr).ok_or(Refusal::BadIndex)?.clone();
                self.edition = edition;
                let text = self.print(Subject::Part(&part), usize::MAX, &mut vec![], mentions)?;
                (expr, pml_notation::Glossary::part_name(self, expr) + &text)
            }
        };
        let mut sort = self.kernel.exprs.sort(expr)?;
        while let Some((_, result)) = self.split_sort(sort) {
            sort = result;
        }
        let text = format!("{} {text}", if sort == SortId::TYPE { "type" } else { "def" });
        Ok(Definition {
            texts: vec![text],
            edition: Some(self.edition),
            constant: None,
            is_opaque: false,
        })
    }

    fn item(&self, number: u32) -> Checked<&'v VerifiedItem<'v>> {
        self.verified.items.get(number as usize).ok_or(Refusal::BadIndex)
    }

    fn constant(&mut self, first: ConstantId, mentions: &mut Mentions) -> Checked<Definition> {
        self.edition = self.item(first.0)?.module.notes.edition;
        let group = self.group(first)?;
        let members = group.clone().unwrap_or(first.0..first.0 + 1).map(|it| self.item(it));
        let members = members.collect::<Checked<Vec<&VerifiedItem<'_>>>>()?;
        let mut by_label = members.clone();
        by_label.sort_by_key(|member| &member.item.name);
        let names: Vec<String> = by_label.into_iter().map(|it| self.unique_name(it)).collect();
        let (mut texts, mut is_opaque) = (Vec::new(), false);
        let keyword = if group.is_some() { "val rec " } else { "val " };
        for member in members {
            let ty = Subject::Expression(self.kernel.declaration(member.number)?.ty);
            let ty = self.print(ty, usize::MAX, &mut self.written(member), mentions)?;
            let keyword = if texts.is_empty() { keyword } else { "" };
            let mut text = format!("{keyword}{} : {ty}", self.unique_name(member));
            match self.kernel.definition(member.number)? {
                Some(term) => {
                    let is_alone = group.is_none();
                    let term = if is_alone {
                        Subject::Expression(term)
                    } else {
                        Subject::Member(term, &names)
                    };
                    text = text + " = " + &self.print(term, usize::MAX, &mut vec![], mentions)?;
                }
                None => is_opaque = true,
            }
            texts.push(text);
        }
        Ok(Definition { texts, edition: Some(self.edition), constant: Some(first), is_opaque })
    }

    /// The group that an item is a function of, if its name is its label there.
    fn shared_by(&mut self, number: u32, module: usize) -> Checked<Option<Expr>> {
        let Ok(&VerifiedItem { item, position, number, .. }) = self.item(number) else {
            return Ok(None);
        };
        if position != module || !matches!(item.claim, Claim::Value { .. }) {
            return Ok(None);
        }
        let found = self.kernel.definition(number)?.and_then(|term| group_of(self, term));
        Ok(found.filter(|&(_, label)| self.name(label) == item.name).map(|(group, _)| group))
    }

    /// The neighbours that make a whole group with an item, as `val rec … and …` does.
    fn group(&mut self, number: ConstantId) -> Checked<Option<Range<u32>>> {
        if let Some(known) = self.groups.get(&number) {
            return Ok(known.clone());
        }
        let module = self.item(number.0)?.position;
        let Some(shared) = self.shared_by(number.0, module)? else { return Ok(None) };
        let mut run = number.0..number.0 + 1;
        while run.start > 0 && self.shared_by(run.start - 1, module)? == Some(shared) {
            run.start -= 1;
        }
        while self.shared_by(run.end, module)? == Some(shared) {
            run.end += 1;
        }
        let names = run.clone().map(|it| Ok(self.item(it)?.item.name.as_str()));
        let mut names = names.collect::<Checked<Vec<&str>>>()?;
        names.sort_unstable();
        let row = group_labels(self, self, shared, self.work_left());
        let is_whole =
            row.is_some_and(|it| self.labels(it).iter().map(|&it| self.name(it)).eq(names));
        let group = is_whole.then(|| run.clone());
        self.groups.extend(run.map(|member| (ConstantId(member), group.clone())));
        Ok(group)
    }
}
