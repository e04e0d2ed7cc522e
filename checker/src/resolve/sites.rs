//! `auto` and holes: the places of a term that are [filled](crate::fill) once their types are known.
//! Each is a hole whose parts are the variables around it.

use pml_certificate::{ConstantId, Former, NameId, SortId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Problem;
use super::locals::Binding;
use super::resolver::{Resolved, Resolver, Stop, fail};
use crate::core::{Expr, Flags, Note};
use crate::program::{Moment, Reading};
use crate::syntax::ast::Item;
use crate::syntax::{File, Span};

/// The holes of one item at which `auto` can be tried later. Each lists every variable in scope.
const MAX_HOLES: usize = 100;

/// For the place of each `auto`, a file whose last item has a proof as its term. Only
/// [`Program::add_module_with`](crate::Program::add_module_with) gives any.
pub type Proofs<'s> = FxHashMap<Span, File<'s>>;

/// A place in a term, and what is in scope there. All the copies of an arm share it.
#[derive(Debug)]
pub struct Site {
    pub span: Span,
    /// None for a hole, which is the user's to fill.
    pub filler: Option<Filler>,
    /// For each part of its hole, the name that leads to that variable here, if one does.
    pub variables: Vec<Option<NameId>>,
    /// Every local name, of any sort.
    pub locals: FxHashSet<NameId>,
    pub moment: Moment,
}

/// What makes the term for a place.
#[derive(Debug)]
pub enum Filler {
    /// With the names after `using`.
    Auto(Vec<(Span, Named)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Named {
    Constant(ConstantId),
    /// A position in [`Site::variables`].
    Variable(usize),
    Other,
}

impl<'f> Resolver<'_, 'f> {
    pub fn hole(&mut self, span: Span) -> Expr {
        let has_room = self.sites.len() < MAX_HOLES || self.sites.contains_key(&span);
        if !has_room || self.program.reading != Reading::Whole {
            return self.note(span, Note::Hole, &[]);
        }
        let (site, parts) = self.site(span);
        self.sites.insert(span, site);
        self.note(span, Note::Hole, &parts)
    }

    /// `auto`, where that is no name.
    pub fn auto(&mut self, span: Span, using: &[Span]) -> Resolved<Expr> {
        let (site, parts) = self.site(span);
        let mut lemmas: Vec<(Span, Named)> = Vec::new();
        for &name in using {
            let term = self.name(self.text(name), name, None)?;
            let term = self.exprs().erased(term);
            let named = match self.exprs().former(term) {
                Some(Former::Constant(id)) => Named::Constant(id),
                _ => parts.iter().position(|&it| it == term).map_or(Named::Other, Named::Variable),
            };
            lemmas.push((name, named));
        }
        if self.program.reading != Reading::Whole {
            return Ok(self.hole(span));
        }
        if let Some(proofs) = self.proofs {
            return self.given(proofs.get(&span).ok_or(Stop::Silent)?, span);
        }
        self.sites.insert(span, Site { filler: Some(Filler::Auto(lemmas)), ..site });
        Ok(self.note(span, Note::Hole, &parts))
    }

    /// The variables are those that have or had a name, by name, and then the parameters that have
    /// none. So each copy of an arm has them in the same order.
    fn site(&mut self, span: Span) -> (Site, Vec<Expr>) {
        let mut names: Vec<&str> =
            self.locals.names.iter().filter(|it| !it.1.is_empty()).map(|it| *it.0).collect();
        names.sort_unstable();
        let (mut levels, mut locals) =
            (Vec::<(usize, Option<NameId>)>::new(), FxHashSet::default());
        for text in names {
            let name = self.exprs().add_name(text);
            locals.insert(name);
            for (age, &(binding, _)) in self.locals.names[text].iter().rev().enumerate() {
                if let Binding::Variable(level) = binding {
                    levels.push((level, (age == 0).then_some(name)));
                }
            }
        }
        levels.extend(self.locals.unnamed_parameters().map(|level| (level, None)));
        levels.retain(|it| self.locals.is_value(it.0));
        let parts = levels.iter().map(|it| self.local(it.0, Some(SortId::VALUE))).collect();
        let (variables, moment) =
            (levels.iter().map(|it| it.1).collect(), self.program.namespaces.moment(self.module));
        (Site { span, filler: None, variables, locals, moment }, parts)
    }

    /// Takes the sites that lie within a span, in the order of the text.
    pub fn take_sites(&mut self, within: Span) -> Vec<Site> {
        let taken = self.sites.extract_if(|&span, _| within.contains(span));
        let mut sites: Vec<Site> = taken.map(|it| it.1).collect();
        sites.sort_by_key(|it| it.span.start);
        sites
    }

    /// Reports each `auto` of the last item that no `val` has taken.
    pub fn misplaced_sites(&mut self) -> impl Iterator<Item = (Span, Problem)> + use<> {
        let left = std::mem::take(&mut self.sites).into_values();
        left.filter(|it| it.filler.is_some()).map(|it| (it.span, Problem::MisplacedAuto))
    }

    fn given(&mut self, proof: &'f File<'f>, span: Span) -> Resolved<Expr> {
        let Some(&(Item::Value { term, .. }, _)) = proof.tree.items.last() else {
            return Err(Stop::Silent);
        };
        let outer = std::mem::replace(&mut self.file, proof);
        self.stands_for = Some(span);
        // Its names are not in the source.
        let index = std::mem::take(&mut self.index);
        let result = self.term(term);
        (self.file, self.stands_for, self.index) = (outer, None, index);
        self.warnings.retain(|place, _| place.file == span.file);
        let impure = Flags::EFFECT.with(Flags::PRINT).with(Flags::HOLE);
        match result {
            Ok(term) if self.exprs().has(term, impure) => fail(span, Problem::ImpureProof),
            Err(Stop::Problem(problem)) => fail(span, problem.1),
            result => result,
        }
    }
}
