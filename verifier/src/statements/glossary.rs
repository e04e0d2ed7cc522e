//! The names of types and macros, which come from a certificate's hints, and those of parts.

use std::collections::{HashMap, VecDeque};
use std::iter::successors;

use pml_certificate::{Claim, ConstantId, Edition, ExprId, Former, Hash, Module, NameId};
use pml_notation::{Abbreviation, Source, abbreviation_name};

use super::Reader;
use super::names::Taken;
use crate::Verified;
use crate::kernel::{Checked, Expr, Expressions, Kernel, Limit, Refusal};

/// Only so many of the latest abbreviations of one shape are tried.
const MAX_TRIED: usize = 500;

/// What an abbreviation has in common with its instances.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    /// With no parameter, everything.
    Exactly(Expr),
    /// The former, and for a fixed point that of its body, unless that may be a parameter.
    Head(Former, Option<Former>),
}

/// Where an abbreviation comes from.
#[derive(Clone, Default)]
pub(super) struct Origin {
    pub edition: Edition,
    /// The abbreviations that its source names, in order.
    pub written: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Glossary {
    pub abbreviations: Vec<Abbreviation<Expr>>,
    /// For each abbreviation, in the first module that has it.
    pub origins: Vec<Origin>,
    /// For each item, the abbreviations that its statement names in the source, in order.
    pub written: HashMap<ConstantId, Vec<usize>>,
    by_shape: HashMap<Shape, Vec<usize>>,
    taken: Taken,
    part_names: HashMap<Expr, String>,
}

impl Glossary {
    /// A hint that makes no sense is passed over. `taken` has the names of the constants.
    pub fn new(
        verified: &Verified<'_>,
        kernel: &mut Kernel<'_>,
        mut taken: Taken,
    ) -> Checked<Self> {
        let modules = verified.certificate.modules.iter().map(|it| it.module());
        let (mut hints, mut letters) = (Vec::new(), 0);
        for (position, module) in modules.clone().enumerate() {
            for &(id, name) in &module.notes.abbreviations {
                let Some(text) = module.names.get(name.index()) else { continue };
                let expr = kernel.read(position, id).ok();
                let closed = expr.filter(|&it| kernel.exprs.loose(it) == Ok(0));
                hints.extend(closed.map(|expr| (position, id, name, (expr, text.as_str()))));
                letters += text.len() as u64;
            }
        }
        if letters > verified.limits.work {
            return Err(Refusal::Limit(Limit::Work));
        }
        // The last with a name has it bare.
        let (mut glossary, mut from_end) = (Self::default(), HashMap::new());
        for &(.., (expr, text)) in hints.iter().rev() {
            from_end.entry((expr, text)).or_insert_with(|| {
                let name = taken.fresh(abbreviation_name(text));
                glossary.abbreviations.push(Abbreviation { name, expr });
                glossary.abbreviations.len()
            });
        }
        glossary.abbreviations.reverse();
        let count = glossary.abbreviations.len();
        let place = |key| from_end.get(&key).map_or(0, |it| count - it);
        let places = hints.iter().map(|it| ((it.0, it.2), place(it.3)));
        let mut runs = Runs::new(modules, &places.collect());
        for item in &verified.items {
            let (Claim::Value { ty: id, .. } | Claim::Inclusion { left: id, .. }) = item.item.claim;
            glossary.written.extend(runs.next(item.position, id).map(|it| (item.number, it)));
        }
        let mut origins: HashMap<usize, Origin> = HashMap::new();
        for (position, id, _, key) in hints {
            let module = verified.certificate.modules.get(position).ok_or(Refusal::BadIndex)?;
            let body = successors(Some(id), |&it| module.module().body_of(it)).last();
            let written = runs.next(position, body.unwrap_or(id));
            let (edition, written) = (module.module().notes.edition, written.unwrap_or_default());
            origins.entry(place(key)).or_insert(Origin { edition, written });
        }
        for (position, abbreviation) in glossary.abbreviations.iter().enumerate() {
            glossary.origins.push(origins.remove(&position).unwrap_or_default());
            let shape = shape(&kernel.exprs, abbreviation.expr)?;
            glossary.by_shape.entry(shape).or_default().push(position);
        }
        Ok(Self { taken, ..glossary })
    }

    /// After its digest, so that a part has the same name in every listing.
    pub fn name_part(&mut self, part: Expr, Hash([a, b, c, d, ..]): Hash) {
        let name = format!("part_{:08x}", u32::from_be_bytes([a, b, c, d]));
        self.part_names.insert(part, self.taken.fresh(name));
    }
}

/// The names that each statement and definition was written with. `docs/certificate.md` says how
/// they stand among the names of binders.
#[derive(Default)]
struct Runs(HashMap<(usize, ExprId), VecDeque<Vec<usize>>>);

impl Runs {
    fn new<'m>(
        modules: impl Iterator<Item = &'m Module>,
        places: &HashMap<(usize, NameId), usize>,
    ) -> Self {
        let mut runs = Self::default();
        for (position, module) in modules.enumerate() {
            let mut run: Vec<usize> = Vec::new();
            let hints = module.notes.binders.iter();
            for &(id, name) in hints.filter(|&&(id, _)| module.body_of(id).is_none()) {
                match module.names.get(name.index()).is_some_and(String::is_empty) {
                    true => runs.0.entry((position, id)).or_default().push_back(run.split_off(0)),
                    false => run.extend(places.get(&(position, name))),
                }
            }
        }
        runs
    }

    fn next(&mut self, module: usize, id: ExprId) -> Option<Vec<usize>> {
        self.0.get_mut(&(module, id))?.pop_front()
    }
}

fn shape(exprs: &Expressions<'_>, abbreviation: Expr) -> Checked<Shape> {
    let mut body = abbreviation;
    while let (Former::Abstraction(_), &[inner]) = exprs.view(body)? {
        body = inner;
    }
    if body == abbreviation { Ok(Shape::Exactly(body)) } else { head(exprs, body) }
}

fn head(exprs: &Expressions<'_>, expr: Expr) -> Checked<Shape> {
    let (former, parts) = exprs.view(expr)?;
    let inner = match (former, parts) {
        (Former::Mu | Former::Nu, &[_, functor]) => exprs.part(functor, 0).ok(),
        _ => None,
    };
    let inner = inner.map(|it| exprs.former(it)).transpose()?;
    Ok(Shape::Head(former, inner.filter(|it| !matches!(it, Former::Bound(..)))))
}

impl pml_notation::Glossary<Expr> for Reader<'_> {
    fn key(&self, expr: Expr) -> usize {
        expr.index()
    }

    fn candidates(&self, expr: Expr) -> Vec<usize> {
        let Ok(Shape::Head(former, inner)) = head(&self.kernel.exprs, expr) else { return vec![] };
        let exactly = (self.loose(expr) == 0).then_some(Shape::Exactly(expr));
        let heads = [Some(Shape::Head(former, inner)), inner.map(|_| Shape::Head(former, None))];
        let shapes = [exactly].into_iter().chain(heads).flatten();
        let lists = shapes.filter_map(|shape| self.glossary.by_shape.get(&shape));
        lists.flat_map(|list| list.iter().rev().take(MAX_TRIED)).copied().collect()
    }

    /// A text that has a part with no name yet is printed again.
    fn part_name(&self, expr: Expr) -> String {
        self.glossary.part_names.get(&expr).cloned().unwrap_or_default()
    }
}
