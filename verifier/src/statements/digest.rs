//! Statement digests. One covers an item's type and purity and, through each constant that the type
//! mentions, that constant's type and definition. No proof, position or bound name is in it.
//! Pins files hold digests, so the bytes hashed here never change: `docs/certificate.md` has them.

use std::collections::HashMap;

use pml_certificate::{Claim, Former, Hash, Index, NameId, Purity, Purpose, SortId};

use super::Reader;
use super::reproved::as_released;
use crate::VerifiedItem;
use crate::kernel::{Checked, Expr, Expressions, Refusal};

/// The digests of the expressions of one store.
#[derive(Default)]
pub(crate) struct Digests {
    exprs: HashMap<Expr, Hash>,
    names: HashMap<NameId, Hash>,
}

/// What a constant has beside its type.
#[derive(Clone, Copy)]
pub(crate) enum Body {
    Term(Expr),
    /// Its [`opaque_identity`].
    Opaque(Hash),
}

pub(super) fn hash(bytes: &[u8]) -> Hash {
    Hash::of(Purpose::Statement, bytes)
}

/// An opaque constant equals nothing but itself, so its name is all that says which it is, with
/// the number of earlier items of its module that have this name.
pub(crate) fn opaque_identity(module: &str, name: &str, namesakes: u32) -> Hash {
    let names = [module, name].map(|name| text_digest(name).0);
    hash(&[b"opaque\0".as_slice(), names.as_flattened(), &namesakes.to_le_bytes()].concat())
}

impl Digests {
    pub fn known(&self, expr: Expr) -> Option<Hash> {
        self.exprs.get(&expr).copied()
    }

    /// The digest of an expression whose constants have all been through `define`.
    pub fn of(&mut self, exprs: &Expressions<'_>, root: Expr) -> Checked<Hash> {
        self.until_constant(exprs, &mut vec![root])?;
        self.known(root).ok_or(Refusal::BadIndex)
    }

    /// The digest of a `val` of this purity and type, or with none of a `check` of two types.
    pub fn item(
        &mut self,
        exprs: &Expressions<'_>,
        purity: Option<Purity>,
        types: &[Expr],
    ) -> Checked<Hash> {
        let tag = match purity {
            Some(Purity::Pure) => "pure",
            Some(Purity::Classical) => "classical",
            None => "check",
        };
        let mut bytes = format!("item {tag}\0").into_bytes();
        for &ty in types {
            bytes.extend(self.of(exprs, ty)?.0);
        }
        Ok(hash(&bytes))
    }

    /// Gives a constant its digest.
    pub fn define(
        &mut self,
        exprs: &Expressions<'_>,
        constant: Expr,
        ty: Expr,
        body: Body,
    ) -> Checked<()> {
        let (tag, of_type) = ([exprs.former(constant)?.tag()], self.of(exprs, ty)?.0);
        let digest = match body {
            Body::Opaque(identity) => hash(&[&tag[..], &identity.0, &of_type].concat()),
            Body::Term(term) => {
                as_released(exprs, ty, [&tag[..], &of_type, &self.of(exprs, term)?.0].concat())?
            }
        };
        self.exprs.insert(constant, digest);
        Ok(())
    }

    /// Works through a stack of expressions, until its top is a constant that has no digest yet.
    fn until_constant(&mut self, exprs: &Expressions<'_>, pending: &mut Vec<Expr>) -> Checked<()> {
        while let Some(&expr) = pending.last() {
            let (former, parts) = exprs.view(expr)?;
            if self.exprs.contains_key(&expr) {
                pending.pop();
            } else if let Former::Constant(_) = former {
                break;
            } else if let Some(known) =
                parts.iter().map(|&it| self.known(it)).collect::<Option<Vec<Hash>>>()
            {
                let mut bytes = self.header(exprs, former)?;
                bytes.extend(known.iter().flat_map(|it| it.0));
                self.exprs.insert(expr, hash(&bytes));
            } else {
                pending.extend(parts);
            }
        }
        Ok(())
    }

    fn header(&mut self, exprs: &Expressions<'_>, mut former: Former) -> Checked<Vec<u8>> {
        let mut bytes = vec![former.tag()];
        if let Former::Bound(index, _) | Former::Free(index, _) = former {
            bytes.extend(index.to_le_bytes());
        }
        match former.index() {
            Some(Index::Sort(sort)) => push_sort(exprs, *sort, &mut bytes),
            Some(Index::Name(name)) => bytes.extend(self.name(exprs, *name)?.0),
            Some(Index::Labels(row)) => {
                let labels = exprs.labels(*row)?;
                bytes.extend((labels.len() as u32).to_le_bytes());
                for &label in labels {
                    bytes.extend(self.name(exprs, label)?.0);
                }
            }
            Some(Index::Constant(_)) | None => {}
        }
        Ok(bytes)
    }

    fn name(&mut self, exprs: &Expressions<'_>, name: NameId) -> Checked<Hash> {
        let text = exprs.name(name)?;
        Ok(*self.names.entry(name).or_insert_with(|| text_digest(text)))
    }
}

fn push_sort(exprs: &Expressions<'_>, sort: SortId, bytes: &mut Vec<u8>) {
    match exprs.split_sort(sort) {
        Ok((from, to)) => {
            bytes.push(SortId::BASE_COUNT as u8);
            push_sort(exprs, from, bytes);
            push_sort(exprs, to, bytes);
        }
        Err(_) => bytes.push(sort.0 as u8),
    }
}

impl Reader<'_> {
    /// The digest of an item's statement.
    pub fn digest(&mut self, item: &VerifiedItem<'_>) -> Checked<Hash> {
        let (purity, ids) = match item.item.claim {
            Claim::Value { ty, purity, .. } => (Some(purity), vec![ty]),
            Claim::Inclusion { left, right } => (None, vec![left, right]),
        };
        let mut types: Vec<Expr> = Vec::new();
        for id in ids {
            let ty = self.kernel.read(item.position, id)?;
            types.push(self.digest_of(ty).map(|_| ty)?);
        }
        self.digests.item(&self.kernel.exprs, purity, &types)
    }

    /// What a `val` puts into the digest of a statement that mentions it.
    pub fn constant_digest(&mut self, item: &VerifiedItem<'_>) -> Checked<Hash> {
        let constant = self.kernel.exprs.make(Former::Constant(item.number), &[])?;
        self.digest_of(constant)
    }

    pub(super) fn digest_of(&mut self, root: Expr) -> Checked<Hash> {
        let mut pending = vec![root];
        loop {
            self.digests.until_constant(&self.kernel.exprs, &mut pending)?;
            let Some(&constant) = pending.last() else { break };
            let Former::Constant(number) = self.kernel.exprs.former(constant)? else { break };
            let (ty, term) = (self.kernel.declaration(number)?.ty, self.kernel.definition(number)?);
            pending.extend(
                [ty].into_iter().chain(term).filter(|&it| self.digests.known(it).is_none()),
            );
            if pending.last() == Some(&constant) {
                let item = self.verified.items.get(number.index()).ok_or(Refusal::BadIndex)?;
                let body = term.map_or_else(|| Body::Opaque(self.identity(item)), Body::Term);
                self.digests.define(&self.kernel.exprs, constant, ty, body)?;
            }
        }
        self.digests.known(root).ok_or(Refusal::BadIndex)
    }

    pub(crate) fn identity(&mut self, item: &VerifiedItem<'_>) -> Hash {
        opaque_identity(&item.module.name, &item.item.name, self.namesakes(item))
    }

    /// How many items before this one in its module have its name.
    pub(crate) fn namesakes(&mut self, item: &VerifiedItem<'_>) -> u32 {
        if self.namesakes.is_empty() {
            let mut counts: HashMap<(usize, &str), u32> = HashMap::new();
            for item in &self.verified.items {
                let count = counts.entry((item.position, &item.item.name)).or_default();
                self.namesakes.push(std::mem::replace(count, *count + 1));
            }
        }
        self.namesakes.get(item.number.index()).copied().unwrap_or_default()
    }
}

fn text_digest(text: &str) -> Hash {
    hash(&[b"text\0", text.as_bytes()].concat())
}
