//! A place in the tree of splits.

use super::Stuck;
use crate::graph::{Extraction, Graph, Guide, NodeId};
use crate::world::World;
use crate::{Clause, ConstructorId, Head, Literal, Term};

/// A variable that splits have taken out of a parameter.
#[derive(Clone, Copy)]
pub struct Descendant {
    pub parameter: usize,
    pub variable: Term,
    pub node: NodeId,
}

#[derive(Clone)]
pub struct Branch {
    /// The premises and the splits, with no instance of any lemma.
    pub graph: Graph,
    pub parameters: Vec<NodeId>,
    pub goal: [NodeId; 2],
    pub wants_equation: bool,
    pub known: Vec<Literal>,
    /// The subjects of the splits on the way here.
    pub split: Vec<Term>,
    pub descendants: Vec<Descendant>,
    variables: u32,
}

impl Branch {
    pub fn root(world: &World<'_>, clause: &Clause) -> Self {
        debug_assert!(clause.is_closed(world.terms));
        let mut graph = Graph::default();
        let parameters = clause.variables.iter().map(|&it| graph.add_term(world, it)).collect();
        let goal = graph.add_sides(world, clause.conclusion, &[]);
        clause.premises.iter().for_each(|&premise| graph.assume(world, premise, &[]));
        graph.close(world);
        Self {
            graph,
            parameters,
            goal,
            wants_equation: clause.conclusion.is_equation,
            known: clause.premises.clone(),
            split: Vec::new(),
            descendants: Vec::new(),
            variables: clause.variables.len() as u32,
        }
    }

    /// The parameter that a term is, or is a part of.
    pub fn origin(&self, world: &World<'_>, term: Term) -> Option<usize> {
        match world.terms.head(term) {
            Head::Variable(number, _) if (number as usize) < self.parameters.len() => {
                Some(number as usize)
            }
            _ => self.descendants.iter().find(|it| it.variable == term).map(|it| it.parameter),
        }
    }

    pub fn new_fields(&self, world: &mut World<'_>, constructor: ConstructorId) -> Vec<Term> {
        let types = &world.theory.constructor(constructor).fields;
        types.iter().zip(self.variables..).map(|(&ty, number)| world.variable(number, ty)).collect()
    }

    /// The branch in which `subject` is this constructor on these variables.
    pub fn case(
        &self,
        world: &mut World<'_>,
        subject: Term,
        constructor: ConstructorId,
        fields: &[Term],
    ) -> Self {
        debug_assert_eq!(world.type_of(subject), world.theory.constructor(constructor).ty);
        world.budget.spend(self.graph.len());
        let mut branch = self.clone();
        let equation =
            Literal::equation(subject, world.terms.make(Head::Constructor(constructor), fields));
        branch.variables += fields.len() as u32;
        branch.known.push(equation);
        branch.split.push(subject);
        branch.graph.assume(world, equation, &[]);
        if let Some(parameter) = self.origin(world, subject) {
            for &variable in fields {
                let node = branch.graph.add_term(world, variable);
                branch.descendants.push(Descendant { parameter, variable, node });
            }
        }
        branch.graph.close(world);
        branch
    }

    /// Whether the goal holds in a graph that extends this branch's.
    pub fn is_closed_in(&self, world: &World<'_>, graph: &Graph) -> bool {
        graph.proves(world, self.goal, self.wants_equation) || graph.is_contradictory(world)
    }

    pub fn stuck(&self, world: &mut World<'_>) -> Option<Stuck> {
        let extraction = Extraction::new(world, &self.graph, &Guide::default());
        let [left, right] = self.goal.map(|side| extraction.class(world, side));
        let goal = Literal { sides: [left?, right?], is_equation: self.wants_equation };
        Some(Stuck { known: self.known.clone(), goal, is_out_of_steps: true })
    }
}
