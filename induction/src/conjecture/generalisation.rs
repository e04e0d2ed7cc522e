//! From what one case needs to a clause that induction can prove: fewer premises, and variables in
//! the place of terms.

use rustc_hash::FxHashMap;

use super::tester::{Tester, negation};
use crate::terms::distinct;
use crate::testing::Points;
use crate::world::World;
use crate::{Clause, Literal, Term, eliminate_definitions};

/// Above the variables of any case.
const FIRST_NEW_VARIABLE: u32 = 1 << 20;
/// The sets of premises that are tested in full, for one draft.
const CONFIRMATIONS: usize = 3;
/// The terms that are tried as variables, for one draft.
const REPLACEMENTS: usize = 10;
const MAX_OCCURRENCES: usize = 7;
/// The sizes above which a clause is outlined, and a term in it replaced.
const LARGE_CLAUSE: u32 = 200;
const LARGE_TERM: u32 = 12;

/// What a clause weighs more than a generalisation of it that passes the tests.
const LESS_GENERAL: u32 = 8;

/// A clause that has passed the tests.
#[derive(PartialEq)]
pub struct Conjecture {
    pub clause: Clause,
    /// How unpromising it is.
    pub weight: u32,
}

/// Some of the facts imply the goal or, if there is none, contradict each other.
#[derive(Clone, PartialEq)]
pub struct Draft {
    pub facts: Vec<Literal>,
    pub goal: Option<Literal>,
}

/// The sets of at most `most` of these, the smaller first, with the points at which all hold.
pub fn small_sets(points: &[Points], most: usize) -> Vec<(Vec<usize>, Points)> {
    let mut sets: Vec<(Vec<usize>, Points)> = vec![(Vec::new(), Points::MAX)];
    let mut next = 0;
    while let Some((set, common)) = sets.get(next).filter(|it| it.0.len() < most).cloned() {
        next += 1;
        let later = set.last().map_or(0, |last| last + 1)..points.len();
        let narrower = later.filter(|&it| common & points[it] != common);
        sets.extend(narrower.map(|it| ([&set[..], &[it]].concat(), common & points[it])));
    }
    sets
}

impl Draft {
    /// The most general clause that passes the tests, then the plain one.
    pub fn generalise(mut self, world: &mut World<'_>, tester: &mut Tester) -> Vec<Conjecture> {
        let Some(plain) = self.supported(world, tester) else { return Vec::new() };
        let (mut general, mut tried) = (plain.clone(), Vec::new());
        while let Some(term) =
            self.next_replaced(world, &tried).filter(|_| tried.len() < REPLACEMENTS)
        {
            let variable =
                world.variable(FIRST_NEW_VARIABLE + tried.len() as u32, world.type_of(term));
            let mut replace =
                |it: Literal| it.rewrite(world.terms, &mut |it| (it == term).then_some(variable));
            let draft = Self {
                facts: self.facts.iter().map(|&it| replace(it)).collect(),
                goal: self.goal.map(replace),
            };
            tried.push(term);
            if let Some(clause) = draft.supported(world, tester) {
                (self, general) = (draft, clause);
            }
        }
        let clauses = distinct([apart(world, tester, general.clone()), general, plain]);
        let mut least = 0;
        let weighed = |clause: Clause| {
            debug_assert!(clause.is_closed(world.terms));
            let weight = clause.weight(world.terms).max(least);
            least = weight + LESS_GENERAL;
            Conjecture { clause, weight }
        };
        clauses.into_iter().map(weighed).collect()
    }

    /// The largest term inside the goal, or inside any fact if there is none, that is still to try.
    fn next_replaced(&self, world: &World<'_>, tried: &[Term]) -> Option<Term> {
        let (terms, theory) = (&*world.terms, world.theory);
        let literals = if self.goal.is_some() { self.goal.as_slice() } else { &self.facts };
        let arguments = literals.iter().flat_map(|it| it.sides).flat_map(|it| terms.arguments(it));
        let inner = arguments.flat_map(|&it| terms.subterms(it));
        let is_open = |&it: &Term| {
            !terms.head(it).is_variable()
                && theory.opposite(terms.head(it)).is_none()
                && !tried.contains(&it)
        };
        let everywhere: Vec<Term> = self
            .facts
            .iter()
            .chain(&self.goal)
            .flat_map(|it| it.sides)
            .flat_map(|it| terms.subterms(it))
            .collect();
        world.budget.spend(everywhere.len());
        let is_repeated = |term: Term| everywhere.iter().filter(|&&it| it == term).count() > 1;
        inner.filter(is_open).max_by_key(|&it| (is_repeated(it), terms.size(it)))
    }

    /// The clause with the fewest facts that passes the tests.
    fn supported(&self, world: &mut World<'_>, tester: &mut Tester) -> Option<Clause> {
        (!world.budget.is_spent()).then_some(())?;
        let failing = self.goal.map_or(Points::MAX, |goal| tester.fails(world, goal));
        if let (Some(goal), 0) = (self.goal, failing) {
            let is_tested = tester.holds(world, goal).count_ones() > Points::BITS / 4;
            return is_tested.then(|| Clause::close(world.terms, &[], goal));
        }
        let points: Vec<Points> = self.facts.iter().map(|&it| tester.holds(world, it)).collect();
        let sets = small_sets(&points, 3);
        world.budget.spend(3 * sets.len());
        let fits = |common: Points| common & failing == 0 && (common != 0) == self.goal.is_some();
        sets.into_iter().filter(|it| fits(it.1)).take(CONFIRMATIONS).find_map(|(set, _)| {
            let mut premises: Vec<Literal> = set.iter().map(|&it| self.facts[it]).collect();
            premises.sort_by_key(|it| it.size(world.terms));
            let conclusion = self.goal.or_else(|| Some(negation(world, premises.pop()?)))?;
            premises.push(conclusion);
            eliminate_definitions(world.terms, &mut premises, |_| true);
            let conclusion = premises.pop().filter(|it| it.sides[0] != it.sides[1])?;
            let clause = Clause::close(world.terms, &premises, conclusion);
            tester.confirms(world, &clause).then_some(clause)
        })
    }
}

/// A clause that is too large for any other conjecture, with a variable for each of the largest terms
/// that it repeats, if it then passes the tests.
pub fn outline(world: &mut World<'_>, tester: &mut Tester, clause: &Clause) -> Option<Clause> {
    (clause.size(world.terms) > LARGE_CLAUSE).then_some(())?;
    let mut counts = FxHashMap::<Term, u32>::default();
    let mut pending: Vec<Term> = clause.literals().flat_map(|it| it.sides).collect();
    let mut repeated: Vec<Term> = Vec::new();
    // What is inside a repeated term is counted once.
    while let Some(term) = pending.pop() {
        world.budget.spend(1);
        match *counts.entry(term).and_modify(|it| *it += 1).or_insert(1) {
            1 => pending.extend(world.terms.arguments(term)),
            2 if world.terms.size(term) > LARGE_TERM => repeated.push(term),
            _ => {}
        }
    }
    let variable =
        |(term, number): (Term, u32)| (term, world.variable(number, world.type_of(term)));
    let variables: FxHashMap<Term, Term> =
        repeated.into_iter().zip(FIRST_NEW_VARIABLE..).map(variable).collect();
    let replaced = |it: Literal| it.rewrite(world.terms, &mut |it| variables.get(&it).copied());
    let mut literals: Vec<Literal> = clause.literals().map(replaced).collect();
    let conclusion = literals.pop().filter(|_| !variables.is_empty())?;
    let general = Clause::close(world.terms, &literals, conclusion);
    tester.confirms(world, &general).then_some(general)
}

/// Gives some occurrences of a variable a variable of their own, wherever the clause still holds.
fn apart(world: &mut World<'_>, tester: &mut Tester, clause: Clause) -> Clause {
    let sides = clause.literals().flat_map(|it| it.sides);
    let all: Vec<Term> = sides.flat_map(|it| world.terms.subterms(it)).collect();
    for &variable in &clause.variables {
        let count = all.iter().filter(|&&it| it == variable).count();
        if !(3..=MAX_OCCURRENCES).contains(&count) || world.budget.is_spent() {
            continue;
        }
        let new = world.variable(FIRST_NEW_VARIABLE, world.type_of(variable));
        for chosen in
            (1..1_u32 << (count - 1)).filter(|it| (2..count as u32 - 1).contains(&it.count_ones()))
        {
            world.budget.spend(4 * all.len());
            let mut seen = 0;
            let mut rename = |term: Term| {
                seen += u32::from(term == variable);
                (term == variable && chosen >> (seen - 1) & 1 == 1).then_some(new)
            };
            let mut literals: Vec<Literal> =
                clause.literals().map(|it| it.rewrite(world.terms, &mut rename)).collect();
            let conclusion = literals.remove(clause.premises.len());
            let general = Clause::close(world.terms, &literals, conclusion);
            if tester.confirms(world, &general) {
                return apart(world, tester, general);
            }
        }
    }
    clause
}
