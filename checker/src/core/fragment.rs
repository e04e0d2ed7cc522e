//! An expression taken out of the layer in which it was built, so that other layers can have it.

use pml_certificate::{Index, LabelsId, NameId, SortId};
use smallvec::SmallVec;

use super::{Expr, ExprMap, Exprs, Flags, Interner, Kind, Origin, Parts};
use crate::stack::deep;

/// It refers to the base, and is valid for as long as that is not cut.
#[derive(Debug)]
pub struct Fragment {
    /// Each after its parts. The last is the whole.
    pieces: Vec<Piece>,
    /// What the layer had added to the base.
    names: Interner<String>,
    rows: Interner<Vec<NameId>>,
    sorts: Interner<(SortId, SortId)>,
}

#[derive(Debug)]
enum Piece {
    Shared(Expr),
    Built { kind: Kind, origin: Option<Origin>, hint: Option<NameId>, parts: SmallVec<[u32; 4]> },
}

impl Exprs<'_> {
    /// Variables and unknowns belong to their layer, so the expression must have none.
    pub fn detach(&self, expr: Expr) -> Fragment {
        debug_assert!(!self.has(expr, Flags::FREE));
        let mut pieces: Vec<Piece> = Vec::new();
        self.add_piece(expr, &mut pieces, &mut ExprMap::new(self));
        let (names, rows, sorts) = (self.names.clone(), self.rows.clone(), self.sorts.clone());
        Fragment { pieces, names, rows, sorts }
    }

    fn add_piece(&self, expr: Expr, pieces: &mut Vec<Piece>, known: &mut ExprMap<u32>) -> u32 {
        if let Some(position) = known.get(expr) {
            return position;
        }
        let piece = if self.is_in_base(expr) {
            Piece::Shared(expr)
        } else {
            let parts = self.parts(expr).iter().map(|&it| self.add_piece(it, pieces, known));
            let (parts, node) = (deep(|| parts.collect()), self.node(expr));
            Piece::Built { kind: node.kind, origin: self.origin(expr), hint: node.hint, parts }
        };
        known.insert(expr, pieces.len() as u32);
        pieces.push(piece);
        pieces.len() as u32 - 1
    }

    pub fn attach(&mut self, fragment: &Fragment) -> Expr {
        let mut built: Vec<Expr> = Vec::with_capacity(fragment.pieces.len());
        for piece in &fragment.pieces {
            built.push(match *piece {
                Piece::Shared(expr) => expr,
                Piece::Built { kind, origin, hint, ref parts } => {
                    let parts: Parts = parts.iter().map(|&it| built[it as usize]).collect();
                    let origin = origin.map(|origin| {
                        let name = origin.name.map(|it| fragment.name(self, it));
                        self.add_origin(Origin { name, ..origin })
                    });
                    let (kind, hint) =
                        (fragment.kind(self, kind), hint.map(|it| fragment.name(self, it)));
                    self.annotate(kind, origin.unwrap_or_default(), &parts, hint)
                }
            });
        }
        built.pop().expect("a fragment has a piece for the whole")
    }
}

/// Each method gives the number that something of the old layer has in a new one.
impl Fragment {
    fn kind(&self, exprs: &mut Exprs<'_>, kind: Kind) -> Kind {
        match kind {
            Kind::Core(mut former) => {
                match former.index() {
                    Some(Index::Sort(sort)) => *sort = self.sort(exprs, *sort),
                    Some(Index::Labels(row)) => *row = self.row(exprs, *row),
                    Some(Index::Name(name)) => *name = self.name(exprs, *name),
                    Some(Index::Constant(_)) | None => {}
                }
                Kind::Core(former)
            }
            Kind::Signature(name, sort) => {
                Kind::Signature(self.name(exprs, name), self.sort(exprs, sort))
            }
            Kind::Slot(sort) => Kind::Slot(self.sort(exprs, sort)),
            Kind::Note(_) | Kind::Unknown(_) => kind,
        }
    }

    fn name(&self, exprs: &mut Exprs<'_>, name: NameId) -> NameId {
        self.names.get(name.0).map_or(name, |text| exprs.add_name(text))
    }

    fn row(&self, exprs: &mut Exprs<'_>, row: LabelsId) -> LabelsId {
        let Some(labels) = self.rows.get(row.0) else { return row };
        let labels: Vec<NameId> = labels.iter().map(|&it| self.name(exprs, it)).collect();
        exprs.row(&labels)
    }

    fn sort(&self, exprs: &mut Exprs<'_>, sort: SortId) -> SortId {
        let own = sort.0.checked_sub(SortId::BASE_COUNT).and_then(|it| self.sorts.get(it));
        let Some(&(from, to)) = own else { return sort };
        let [from, to] = [from, to].map(|it| self.sort(exprs, it));
        exprs.arrow_sort(from, to)
    }
}
