//! Statements.

use crate::{Head, Term, Terms};

/// A larger definition stays a premise. A chain of them could double the size of a goal at each link.
const MAX_DEFINITION: u32 = 2000;

/// An equation, or a disequation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    /// Left and right.
    pub sides: [Term; 2],
    /// False for a disequation.
    pub is_equation: bool,
}

impl Literal {
    /// `left ≡ right`
    pub fn equation(left: Term, right: Term) -> Self {
        Self { sides: [left, right], is_equation: true }
    }

    /// See [`Terms::rewrite`].
    pub fn rewrite(self, terms: &mut Terms, change: &mut impl FnMut(Term) -> Option<Term>) -> Self {
        Self { sides: self.sides.map(|side| terms.rewrite(side, change)), ..self }
    }

    pub(crate) fn size(self, terms: &Terms) -> u32 {
        terms.size(self.sides[0]).saturating_add(terms.size(self.sides[1]))
    }
}

/// For all values of the variables, the premises imply the conclusion.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    /// Each is a [`Head::Variable`] whose number is its position.
    pub variables: Vec<Term>,
    /// What is assumed.
    pub premises: Vec<Literal>,
    /// What follows.
    pub conclusion: Literal,
}

impl Clause {
    /// Quantifies over every variable, renumbered so that most variants of a statement are equal.
    pub(crate) fn close(terms: &mut Terms, premises: &[Literal], mut conclusion: Literal) -> Self {
        conclusion.sides.sort_by_key(|&it| {
            let head = terms.head(it);
            (!head.is_call(), std::cmp::Reverse(terms.size(it)), head.function())
        });
        let literals = [&conclusion].into_iter().chain(premises);
        let old = terms.variables(literals.flat_map(|it| it.sides));
        Self::over(terms, &old, premises, conclusion)
    }

    /// Quantifies over these variables, which get the numbers of their positions.
    pub fn over(
        terms: &mut Terms,
        old: &[Term],
        premises: &[Literal],
        conclusion: Literal,
    ) -> Self {
        let renumber = |(&variable, number): (&Term, u32)| match terms.head(variable) {
            Head::Variable(_, ty) => terms.make(Head::Variable(number, ty), &[]),
            _ => variable,
        };
        let variables: Vec<Term> = old.iter().zip(0..).map(renumber).collect();
        let mut rename = |term: Term| Some(variables[old.iter().position(|&it| it == term)?]);
        let premises = premises.iter().map(|it| it.rewrite(terms, &mut rename)).collect();
        let conclusion = conclusion.rewrite(terms, &mut rename);
        Self { variables, premises, conclusion }
    }

    /// For traces, in which `c0` is a constructor and `f0` a function.
    pub(crate) fn text(&self, terms: &Terms) -> String {
        let literal = |Literal { sides: [left, right], is_equation }| {
            format!(
                "{} {} {}",
                terms.text(left),
                if is_equation { "≡" } else { "≠" },
                terms.text(right)
            )
        };
        self.literals().map(literal).collect::<Vec<String>>().join(" ⇒ ")
    }

    /// Whether the variables are numbered by their positions, and the literals have no other.
    pub(crate) fn is_closed(&self, terms: &Terms) -> bool {
        let is_own = |&variable: &Term| match terms.head(variable) {
            Head::Variable(number, _) => self.variables.get(number as usize) == Some(&variable),
            _ => false,
        };
        let used = terms.variables(self.literals().flat_map(|it| it.sides));
        self.variables.iter().chain(&used).all(is_own)
    }

    /// The premises, then the conclusion.
    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.premises.iter().copied().chain([self.conclusion])
    }

    pub(crate) fn size(&self, terms: &Terms) -> u32 {
        self.literals().map(|it| it.size(terms)).fold(0, u32::saturating_add)
    }

    /// How unpromising it is: its size, in which a variable counts double where a side repeats it.
    pub(crate) fn weight(&self, terms: &Terms) -> u32 {
        let repeats = |side: Term| {
            let occurrences =
                terms.subterms(side).into_iter().filter(|&it| terms.head(it).is_variable());
            (occurrences.count() - terms.variables([side]).len()) as u32
        };
        self.size(terms) + self.literals().flat_map(|it| it.sides).map(repeats).sum::<u32>()
    }

    /// Whether `other` is an instance of this clause, maybe with more premises.
    pub(crate) fn subsumes(&self, other: &Self, terms: &Terms) -> bool {
        let both_ways = |literal: Literal| {
            [literal, Literal { sides: [literal.sides[1], literal.sides[0]], ..literal }]
        };
        both_ways(other.conclusion).into_iter().any(|conclusion| {
            let mut bound: Vec<(Term, Term)> = Vec::new();
            let mut matches = |pattern: Literal, literal: Literal| {
                let before = bound.len();
                let is_match = pattern.is_equation == literal.is_equation
                    && (0..2)
                        .all(|at| terms.matches(pattern.sides[at], literal.sides[at], &mut bound));
                bound.truncate(if is_match { bound.len() } else { before });
                is_match
            };
            let premises = || other.premises.iter().flat_map(|&it| both_ways(it));
            matches(self.conclusion, conclusion)
                && self.premises.iter().all(|&own| premises().any(|it| matches(own, it)))
        })
    }
}

/// Of some premises and a conclusion, takes out each premise that equates a variable with a term,
/// and puts the term for the variable. Only terms whose variables are all `is_usable` are put in.
pub fn eliminate_definitions(
    terms: &mut Terms,
    literals: &mut Vec<Literal>,
    is_usable: impl Fn(Term) -> bool,
) {
    while let Some((_, premises)) = literals.split_last() {
        let equations = premises.iter().enumerate().filter(|it| it.1.is_equation);
        let mut oriented =
            equations.flat_map(|(at, it)| [(at, it.sides), (at, [it.sides[1], it.sides[0]])]);
        let definition = oriented.find(|&(_, [variable, term])| {
            let is_fit = |it: Term| it != variable && is_usable(it);
            variable == term
                || terms.head(variable).is_variable()
                    && terms.size(term) <= MAX_DEFINITION
                    && terms.variables([term]).into_iter().all(is_fit)
        });
        let Some((position, [variable, term])) = definition else { break };
        literals.remove(position);
        literals
            .iter_mut()
            .for_each(|it| *it = it.rewrite(terms, &mut |it| (it == variable).then_some(term)));
    }
}
