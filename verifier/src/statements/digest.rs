//! Statement digests. One covers an item's type and purity and, through each constant that the type
//! mentions, that constant's type and definition. No proof, position or bound name is in it.
//! Pins files hold digests, so the bytes hashed here never change: `docs/certificate.md` has them.

use std::collections::HashMap;

use pml_certificate::{
    Claim, ConstantId, Former, Hash, Index, LabelsId, NameId, Purity, Purpose, SortId,
};

use super::Reader;
use crate::VerifiedItem;
use crate::kernel::{Checked, Expr, Refusal};

#[derive(Default)]
pub(super) struct Digests {
    exprs: HashMap<Expr, Hash>,
    names: HashMap<NameId, Hash>,
    /// For each item, how many before it in its module have its name.
    namesakes: Vec<u32>,
}

pub(super) fn hash(bytes: &[u8]) -> Hash {
    Hash::of(Purpose::Statement, bytes)
}

impl Reader<'_> {
    /// The digest of an item's statement.
    pub fn digest(&mut self, item: &VerifiedItem<'_>) -> Checked<Hash> {
        let (tag, parts) = match item.item.claim {
            Claim::Value { ty, purity: Purity::Pure, .. } => ("pure", vec![ty]),
            Claim::Value { ty, purity: Purity::Classical, .. } => ("classical", vec![ty]),
            Claim::Inclusion { left, right } => ("check", vec![left, right]),
        };
        let mut bytes = format!("item {tag}\0").into_bytes();
        for part in parts {
            let expr = self.kernel.read(item.position, part)?;
            bytes.extend(self.digest_of(expr)?.0);
        }
        Ok(hash(&bytes))
    }

    /// What a `val` puts into the digest of a statement that mentions it.
    pub fn constant_digest(&mut self, item: &VerifiedItem<'_>) -> Checked<Hash> {
        let constant = self.kernel.exprs.make(Former::Constant(item.number), &[])?;
        self.digest_of(constant)
    }

    pub(super) fn digest_of(&mut self, root: Expr) -> Checked<Hash> {
        let mut pending = vec![root];
        while let Some(&expr) = pending.last() {
            if self.digests.exprs.contains_key(&expr) {
                pending.pop();
                continue;
            }
            let parts = self.covered(expr)?;
            let known: Option<Vec<Hash>> =
                parts.iter().map(|it| self.digests.exprs.get(it).copied()).collect();
            let Some(known) = known else {
                pending.extend(parts);
                continue;
            };
            let mut bytes = self.header(expr)?;
            bytes.extend(known.iter().flat_map(|it| it.0));
            let digest = match self.kernel.exprs.former(expr)? {
                Former::Constant(number) => self.as_released(number, bytes)?,
                _ => hash(&bytes),
            };
            self.digests.exprs.insert(expr, digest);
        }
        self.digests.exprs.get(&root).copied().ok_or(Refusal::BadIndex)
    }

    /// The expressions whose digests go into that of this one.
    fn covered(&mut self, expr: Expr) -> Checked<Vec<Expr>> {
        let (former, parts) = self.kernel.exprs.view(expr)?;
        let Former::Constant(number) = former else { return Ok(parts.to_vec()) };
        let ty = self.kernel.declaration(number)?.ty;
        Ok([ty].into_iter().chain(self.kernel.definition(number)?).collect())
    }

    fn header(&mut self, expr: Expr) -> Checked<Vec<u8>> {
        let mut former = self.kernel.exprs.former(expr)?;
        let mut bytes = vec![former.tag()];
        if let Former::Bound(index, _) | Former::Free(index, _) = former {
            bytes.extend(index.to_le_bytes());
        }
        match former.index() {
            Some(Index::Sort(sort)) => self.push_sort(*sort, &mut bytes),
            Some(Index::Constant(number)) if self.kernel.definition(*number)?.is_none() => {
                bytes.extend(self.identity(*number)?.0);
            }
            Some(Index::Name(name)) => bytes.extend(self.name_digest(*name)?.0),
            Some(Index::Labels(row)) => self.push_row(*row, &mut bytes)?,
            Some(Index::Constant(_)) | None => {}
        }
        Ok(bytes)
    }

    /// An opaque constant equals nothing but itself, so its name is all that says which it is.
    fn identity(&mut self, number: ConstantId) -> Checked<Hash> {
        if self.digests.namesakes.is_empty() {
            let mut counts: HashMap<(usize, &str), u32> = HashMap::new();
            for item in &self.verified.items {
                let count = counts.entry((item.position, &item.item.name)).or_default();
                self.digests.namesakes.push(std::mem::replace(count, *count + 1));
            }
        }
        let item = self.verified.items.get(number.index()).ok_or(Refusal::BadIndex)?;
        let namesakes = self.digests.namesakes.get(number.index()).ok_or(Refusal::BadIndex)?;
        let names = [&item.module.name, &item.item.name].map(|name| text_digest(name).0);
        Ok(hash(&[b"opaque\0".as_slice(), names.as_flattened(), &namesakes.to_le_bytes()].concat()))
    }

    fn push_sort(&self, sort: SortId, bytes: &mut Vec<u8>) {
        match self.kernel.exprs.split_sort(sort) {
            Ok((from, to)) => {
                bytes.push(SortId::BASE_COUNT as u8);
                self.push_sort(from, bytes);
                self.push_sort(to, bytes);
            }
            Err(_) => bytes.push(sort.0 as u8),
        }
    }

    fn push_row(&mut self, row: LabelsId, bytes: &mut Vec<u8>) -> Checked<()> {
        let labels = self.kernel.exprs.labels(row)?.to_vec();
        bytes.extend((labels.len() as u32).to_le_bytes());
        labels
            .into_iter()
            .try_for_each(|label| self.name_digest(label).map(|it| bytes.extend(it.0)))
    }

    fn name_digest(&mut self, name: NameId) -> Checked<Hash> {
        let text = self.kernel.exprs.name(name)?;
        Ok(*self.digests.names.entry(name).or_insert_with(|| text_digest(text)))
    }
}

fn text_digest(text: &str) -> Hash {
    hash(&[b"text\0", text.as_bytes()].concat())
}
