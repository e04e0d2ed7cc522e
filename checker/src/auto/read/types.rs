//! Types as ML would have them: no sizes, no memberships and no conditions.

use pml_certificate::{Former, LabelsId, NameId, SortId};
use pml_induction::{Constructor, ConstructorId, Theory, Type, TypeId};
use rustc_hash::FxHashMap;

use crate::core::{Expr, Exprs, Flags, Parts};
use crate::stack::deep;

/// How a constructor of the search is written. Its fields are those of its payload, if that is a
/// record.
#[derive(Clone, Copy)]
pub struct Shape {
    /// None for a record.
    pub label: Option<NameId>,
    /// None for a payload that is no record, and so the only field.
    pub row: Option<LabelsId>,
}

impl Shape {
    /// Whether it is the one that the pattern `x :: l` takes apart.
    pub fn is_cons(self, exprs: &Exprs<'_>) -> bool {
        let labels = self.row.iter().flat_map(|&it| exprs.labels(it)).map(|&it| exprs.name(it));
        self.label.is_some_and(|it| exprs.name(it) == "Cons") && labels.eq(["hd", "tl"])
    }
}

pub struct Types {
    /// The mode of `⇒` where the proof stands.
    mode: Expr,
    ids: FxHashMap<Expr, TypeId>,
    pub exprs: Vec<Expr>,
    pub shapes: Vec<Shape>,
}

/// The body of a fixed point, or the type itself.
pub fn unfolded(exprs: &mut Exprs<'_>, ty: Expr) -> Expr {
    if exprs.is(ty, Former::Mu) { exprs.instantiate(exprs.part(ty, 1), ty) } else { ty }
}

/// The payload of each constructor of a variant type.
pub fn payloads(exprs: &mut Exprs<'_>, ty: Expr) -> Option<Vec<(NameId, Expr)>> {
    let ty = unfolded(exprs, ty);
    let Former::VariantType(row) = exprs.former(ty)? else { return None };
    Some(exprs.labels(row).iter().copied().zip(exprs.parts(ty).iter().copied()).collect())
}

pub fn boolean(exprs: &mut Exprs<'_>) -> Expr {
    let unit = exprs.unit_type();
    let cases = ["false", "true"].into_iter().filter_map(|it| Some((exprs.find_name(it)?, unit)));
    let (row, parts) = exprs.sorted_row(cases.collect());
    exprs.make(Former::VariantType(row), &parts)
}

/// The recursive type that `[S of nat]`, for one, is a part of.
fn folded(exprs: &mut Exprs<'_>, ty: Expr, is_exact: &mut bool) -> Option<Expr> {
    let mut inner: Vec<Expr> = Vec::new();
    exprs.walk(ty, |part| {
        let is_fixpoint = exprs.is(part, Former::Mu);
        inner.extend(is_fixpoint.then_some(part));
        !is_fixpoint
    });
    let own = payloads(exprs, ty)?;
    inner.into_iter().find(|&fixpoint| {
        let all = payloads(exprs, fixpoint).filter(|all| own.iter().all(|it| all.contains(it)));
        all.inspect(|all| *is_exact &= all.len() == own.len()).is_some()
    })
}

impl Types {
    pub fn new(mode: Expr) -> Self {
        Self { mode, ids: FxHashMap::default(), exprs: Vec::new(), shapes: Vec::new() }
    }

    /// A type that has all the values of this one. Clears `is_exact` if it may have others, or if
    /// tests cannot make its values.
    pub fn plain(&self, exprs: &mut Exprs<'_>, ty: Expr, is_exact: &mut bool) -> Expr {
        use Former::*;
        let mut parts = exprs.copied_parts(ty);
        let mut plain = |exprs: &mut Exprs<'_>, ty: Expr| deep(|| self.plain(exprs, ty, is_exact));
        match exprs.former(ty) {
            _ if exprs.allowance == 0 => ty,
            Some(Forall | Exists)
                if exprs.is_abstraction(parts[0]) && is_logical(exprs.domain(parts[0])) =>
            {
                let witness = exprs.slot(exprs.domain(parts[0]));
                let body = exprs.instantiate(parts[0], witness);
                plain(exprs, body)
            }
            Some(Member) => {
                let inner = plain(exprs, parts[1]);
                *is_exact &= exprs.has(parts[0], Flags::SLOT) && exprs.parts(parts[0]).is_empty();
                inner
            }
            Some(Restrict) => {
                let inner = plain(exprs, parts[0]);
                *is_exact = false;
                inner
            }
            Some(Arrow) if matches!(exprs.former(parts[0]), Some(Total | ModeParameter)) => {
                let parts = [self.mode, plain(exprs, parts[1]), plain(exprs, parts[2])];
                exprs.with_parts(ty, &parts)
            }
            Some(former @ (Mu | Abstraction(_) | RecordType(_) | VariantType(_))) => {
                let first = usize::from(former == Mu);
                parts[first..].iter_mut().for_each(|part| *part = plain(exprs, *part));
                parts[..first].fill(exprs.infinity());
                let ty = exprs.with_parts(ty, &parts);
                let is_closed = matches!(former, VariantType(_)) && exprs.loose(ty) == 0;
                is_closed.then(|| folded(exprs, ty, is_exact)).flatten().unwrap_or(ty)
            }
            Some(Free(..) | Bound(..)) => ty,
            _ => {
                *is_exact = false;
                ty
            }
        }
    }

    pub fn arrow(&self, exprs: &mut Exprs<'_>, parameters: &[Expr], result: Expr) -> Expr {
        parameters
            .iter()
            .rfold(result, |to, &from| exprs.make(Former::Arrow, &[self.mode, from, to]))
    }

    /// The domain and the codomain of a plain type of total functions.
    pub fn split_arrow(&self, exprs: &Exprs<'_>, ty: Expr) -> Option<[Expr; 2]> {
        let is_total = exprs.is(ty, Former::Arrow) && exprs.part(ty, 0) == self.mode;
        is_total.then(|| [exprs.part(ty, 1), exprs.part(ty, 2)])
    }

    /// All the domains of a plain type, and what is left.
    pub fn split_arrows(&self, exprs: &Exprs<'_>, mut ty: Expr) -> (Parts, Expr) {
        let mut parameters = Parts::new();
        while let Some([from, to]) = self.split_arrow(exprs, ty) {
            parameters.push(from);
            ty = to;
        }
        (parameters, ty)
    }

    /// Adds a plain type to the theory. One that is neither data nor a function is opaque.
    pub fn id(&mut self, exprs: &mut Exprs<'_>, theory: &mut Theory, ty: Expr) -> TypeId {
        if let Some(&known) = self.ids.get(&ty) {
            return known;
        }
        let id = TypeId(self.exprs.len() as u32);
        self.ids.insert(ty, id);
        self.exprs.push(ty);
        theory.types.push(Type::Opaque);
        let body = unfolded(exprs, ty);
        let cases: Vec<(Option<NameId>, Expr)> = match payloads(exprs, ty) {
            Some(cases) => {
                cases.into_iter().map(|(label, payload)| (Some(label), payload)).collect()
            }
            None if matches!(exprs.former(body), Some(Former::RecordType(_))) => vec![(None, body)],
            None => {
                if let Some(sides) = self.split_arrow(exprs, ty) {
                    let [from, to] = sides.map(|it| deep(|| self.id(exprs, theory, it)));
                    theory.types[id.0 as usize] = Type::Function(from, to);
                }
                return id;
            }
        };
        let mut constructors: Vec<ConstructorId> = Vec::new();
        for (label, payload) in cases {
            let (row, fields) = match exprs.former(payload) {
                Some(Former::RecordType(row)) => (Some(row), exprs.copied_parts(payload)),
                _ => (None, Parts::from_slice(&[payload])),
            };
            let fields = fields.iter().map(|&it| deep(|| self.id(exprs, theory, it))).collect();
            constructors.push(ConstructorId(self.shapes.len() as u32));
            theory.constructors.push(Constructor { ty: id, fields });
            self.shapes.push(Shape { label, row });
        }
        // Base cases fail fastest, and read best first.
        constructors.sort_by_key(|&it| theory.constructor(it).fields.len());
        theory.types[id.0 as usize] = Type::Data(constructors);
        id
    }
}

/// Whether a quantifier of this sort leaves the shape of values as it is.
fn is_logical(sort: SortId) -> bool {
    matches!(sort, SortId::VALUE | SortId::TERM | SortId::ORDINAL)
}
