//! First-order terms, hash-consed. A value is a term with no variable and no call.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::{ConstructorId, FunctionId, TypeId};

/// What a term is, but for its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    /// A numbered variable.
    Variable(u32, TypeId),
    /// On its fields.
    Constructor(ConstructorId),
    /// On all its arguments.
    Call(FunctionId),
    /// A function on fewer arguments than it takes, with the type that is left.
    Partial(FunctionId, TypeId),
    /// A term of a function type on one argument, with the type of the result.
    Apply(TypeId),
    /// A value that a test makes up for an opaque type or a function type.
    Sample(u32, TypeId),
}

impl Head {
    pub(crate) fn function(self) -> Option<FunctionId> {
        match self {
            Self::Call(id) | Self::Partial(id, _) => Some(id),
            _ => None,
        }
    }

    pub(crate) fn is_call(self) -> bool {
        matches!(self, Self::Call(_) | Self::Apply(_))
    }

    pub(crate) fn is_variable(self) -> bool {
        matches!(self, Self::Variable(..))
    }
}

/// A term of some [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub(crate) u32);

pub(crate) type Arguments = SmallVec<[Term; 4]>;

/// The store of terms.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    nodes: Vec<(Head, Arguments, u32)>,
    table: FxHashMap<(Head, Arguments), Term>,
}

impl Hash for Terms {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.nodes.hash(state);
    }
}

impl Terms {
    /// The one term with this head and these arguments.
    pub fn make(&mut self, head: Head, arguments: &[Term]) -> Term {
        let key = (head, Arguments::from_slice(arguments));
        if let Some(&known) = self.table.get(&key) {
            return known;
        }
        let own = if let Head::Sample(number, _) = head { number.saturating_add(1) } else { 1 };
        let size = arguments.iter().fold(own, |size, &it| size.saturating_add(self.size(it)));
        let term = Term(self.nodes.len() as u32);
        self.nodes.push((head, key.1.clone(), size));
        self.table.insert(key, term);
        term
    }

    /// The head of a term.
    pub fn head(&self, term: Term) -> Head {
        self.nodes[term.0 as usize].0
    }

    /// The arguments of a term.
    pub fn arguments(&self, term: Term) -> &[Term] {
        &self.nodes[term.0 as usize].1
    }

    /// The number of heads in a term. Later samples count for more.
    pub fn size(&self, term: Term) -> u32 {
        self.nodes[term.0 as usize].2
    }

    pub(crate) fn parts(&self, term: Term) -> (Head, Arguments) {
        (self.head(term), Arguments::from_slice(self.arguments(term)))
    }

    pub(crate) fn text(&self, term: Term) -> String {
        let head = match self.head(term) {
            Head::Variable(number, _) => format!("x{number}"),
            Head::Constructor(id) => format!("c{}", id.0),
            Head::Call(id) | Head::Partial(id, _) => format!("f{}", id.0),
            Head::Apply(_) => "apply".into(),
            Head::Sample(number, _) => format!("#{number}"),
        };
        let arguments: Vec<String> = self.arguments(term).iter().map(|&it| self.text(it)).collect();
        if arguments.is_empty() { head } else { format!("{head}({})", arguments.join(", ")) }
    }

    /// Every occurrence of a term in this one, in the order of writing.
    pub fn subterms(&self, term: Term) -> Vec<Term> {
        let (mut found, mut pending) = (Vec::new(), vec![term]);
        while let Some(term) = pending.pop() {
            found.push(term);
            pending.extend(self.arguments(term).iter().rev());
        }
        found
    }

    /// The variables of some terms, in the order of first occurrence.
    pub fn variables(&self, terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let all = terms.into_iter().flat_map(|term| self.subterms(term));
        distinct_terms(all.filter(|&it| self.head(it).is_variable()))
    }

    /// Rebuilds a term from the top. `change` gives a replacement, or none to go further in.
    pub fn rewrite(&mut self, term: Term, change: &mut impl FnMut(Term) -> Option<Term>) -> Term {
        change(term).unwrap_or_else(|| {
            let (head, mut arguments) = self.parts(term);
            arguments.iter_mut().for_each(|it| *it = self.rewrite(*it, change));
            self.make(head, &arguments)
        })
    }

    /// Whether `term` is an instance of `pattern` that extends `bound`.
    pub(crate) fn matches(&self, pattern: Term, term: Term, bound: &mut Vec<(Term, Term)>) -> bool {
        if self.head(pattern).is_variable() {
            let known = bound.iter().find(|it| it.0 == pattern).map(|it| it.1);
            bound.push((pattern, term));
            return known.is_none_or(|known| known == term);
        }
        let mut pairs = self.arguments(pattern).iter().zip(self.arguments(term));
        self.head(pattern) == self.head(term) && pairs.all(|(&a, &b)| self.matches(a, b, bound))
    }

    /// Whether `large` gives `small` once some of its heads are struck out. That takes exponential
    /// time, so a term that is large enough is taken to give any smaller one.
    pub(crate) fn embeds(&self, small: Term, large: Term) -> bool {
        if self.size(large) > 20 {
            return self.size(small) < self.size(large);
        }
        let mut pairs = self.arguments(small).iter().zip(self.arguments(large));
        self.size(small) <= self.size(large)
            && (self.head(small) == self.head(large) && pairs.all(|(&a, &b)| self.embeds(a, b))
                || self.arguments(large).iter().any(|&it| self.embeds(small, it)))
    }
}

/// As [`distinct`], in linear time however many there are.
pub(crate) fn distinct_terms(terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
    const FEW: usize = 16;
    let (mut kept, mut later) = (Vec::<Term>::new(), FxHashSet::default());
    for term in terms {
        let first = &kept[..kept.len().min(FEW)];
        if !first.contains(&term) && (kept.len() < FEW || later.insert(term)) {
            kept.push(term);
        }
    }
    kept
}

/// The first occurrence of each item.
pub(crate) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept: Vec<T> = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
