//! Tells the standard library from the user's modules, by what a module states. Neither its name
//! nor its source hash is evidence: a certificate can give any.

use std::collections::HashSet;

use pml_certificate::{Claim, Former, Hash, Purpose};

use super::Reader;
use crate::kernel::{Checked, Expr, Expressions, Refusal};
use crate::{Verified, VerifiedItem};

/// The fingerprint and the name of each module of the library, in this release and earlier ones.
const KNOWN: &str = include_str!("standard.txt");

fn known() -> impl Iterator<Item = (&'static str, &'static str)> {
    KNOWN.lines().filter_map(|line| line.split_once(' '))
}

impl Reader<'_> {
    /// A hash of the name and statement of each of some items, and of the program of each that is
    /// not a lemma. A new proof of a lemma changes nothing.
    pub fn fingerprint(&mut self, items: &[VerifiedItem<'_>]) -> Checked<Hash> {
        let mut bytes = b"module\0".to_vec();
        for item in items {
            bytes.extend(item.name().bytes().chain([0]).chain(self.digest(item)?.0));
            if let Claim::Value { .. } = item.item.claim {
                let declared = self.kernel.declaration(item.number)?;
                if !is_lemma(&self.kernel.exprs, declared.ty)? {
                    bytes.extend(self.digest_of(declared.term)?.0);
                }
            }
        }
        Ok(Hash::of(Purpose::Statement, &bytes))
    }
}

/// Whether a type ends in equations, so that its values return nothing but `{}`.
pub(super) fn is_lemma(exprs: &Expressions<'_>, mut ty: Expr) -> Checked<bool> {
    let mut has_equation = false;
    loop {
        let (former, parts) = exprs.view(ty)?;
        has_equation |= former == Former::Restrict;
        let next = match former {
            Former::Forall | Former::Exists | Former::Abstraction(_) => parts.first(),
            Former::Restrict => parts.first(),
            Former::Arrow => parts.last(),
            Former::RecordType(_) => return Ok(has_equation && parts.is_empty()),
            _ => return Ok(false),
        };
        ty = *next.ok_or(Refusal::BadIndex)?;
    }
}

impl Verified<'_> {
    /// The items that are the user's own: all but those of included modules that are the standard
    /// library's, with every proof whole.
    pub fn own_items(&self) -> impl Iterator<Item = &VerifiedItem<'_>> {
        // Past a limit nothing is known to be the library, and so nothing is left out.
        let standard = self.standard.get_or_init(|| self.standard_modules().unwrap_or_default());
        self.items.iter().filter(|item| !standard.contains(&item.position))
    }

    fn standard_modules(&self) -> Checked<HashSet<usize>> {
        let modules = &self.certificate.modules;
        let imported: HashSet<&Hash> = modules.iter().flat_map(|it| &it.module().imports).collect();
        let (mut reader, mut standard) = (Reader::without_hints(self)?, HashSet::new());
        for items in self.items.chunk_by(|left, right| left.position == right.position) {
            let Some(&VerifiedItem { position, module, .. }) = items.first() else { continue };
            let mut releases = known().filter(|it| it.1 == module.name).peekable();
            if releases.peek().is_some()
                && modules.get(position).is_some_and(|it| imported.contains(&it.hash()))
                && items.iter().all(|item| item.gaps.is_empty())
            {
                let fingerprint = reader.fingerprint(items)?.to_string();
                standard.extend(releases.any(|it| it.0 == fingerprint).then_some(position));
            }
        }
        Ok(standard)
    }
}
