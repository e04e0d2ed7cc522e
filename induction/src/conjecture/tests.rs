use super::generalisation::{Draft, small_sets};
use super::tester::negation;
use super::*;
use crate::Clause;
use crate::example::{clause, is_variant, literal, with_world};
use crate::graph::Graph;

fn generalises_to(facts: &[&str], goal: &str, expected: &str) -> bool {
    with_world(|world| {
        let facts = facts.iter().map(|it| literal(world.terms, it)).collect();
        let draft = Draft { facts, goal: Some(literal(world.terms, goal)) };
        let found = draft.generalise(world, &mut Tester::new(world.theory));
        found.first().is_some_and(|it| is_variant(world.terms, &it.clause, expected))
    })
}

#[test]
fn a_repeated_term_becomes_a_variable() {
    assert!(generalises_to(&[], "app (rev l) Nil = rev l", "app l Nil = l"));
}

#[test]
fn occurrences_of_a_variable_are_told_apart() {
    assert!(generalises_to(&[], "add x (S x) = S (add x x)", "add x (S y) = S (add x y)"));
}

#[test]
fn only_the_facts_that_matter_become_premises() {
    let facts = ["rev l = l", "leq x y = True"];
    assert!(generalises_to(&facts, "leq x (S y) = True", "leq x y = True ⇒ leq x (S y) = True"));
}

#[test]
fn a_false_goal_makes_no_conjecture() {
    with_world(|world| {
        let draft = Draft { facts: Vec::new(), goal: Some(literal(world.terms, "rev l = l")) };
        assert!(draft.generalise(world, &mut Tester::new(world.theory)).is_empty());
    });
}

#[test]
fn a_set_grows_only_by_what_narrows_it() {
    let sets: Vec<Vec<usize>> =
        small_sets(&[0b011, 0b111, 0b110], 2).into_iter().map(|it| it.0).collect();
    assert_eq!(sets, [&[][..], &[0], &[1], &[2], &[0, 2], &[1, 2]]);
}

#[test]
fn a_boolean_fact_is_negated_by_the_other_constant() {
    with_world(|world| {
        for (fact, opposite) in [("leq x y = True", "leq x y = False"), ("x = Z", "x ≠ Z")] {
            let fact = literal(world.terms, fact);
            assert_eq!(negation(world, fact), literal(world.terms, opposite));
        }
    });
}

#[test]
fn exploration_finds_the_laws_of_addition() {
    with_world(|world| {
        let goal = clause(world.terms, "add x y = y");
        let (mut explorer, mut tester) = (Explorer::new(world, &goal), Tester::new(world.theory));
        let laws: Vec<Clause> = (0..12).filter_map(|_| explorer.next(world, &mut tester)).collect();
        for law in ["add x y = add y x", "add x Z = x"] {
            assert!(laws.iter().any(|it| is_variant(world.terms, it, law)), "{law}");
        }
    });
}

#[test]
fn an_open_case_suggests_its_goal_without_the_common_constructors() {
    with_world(|world| {
        let (mut graph, goal) = (Graph::default(), literal(world.terms, "S (add x Z) = S x"));
        let goal = graph.add_sides(world, goal, &[]);
        graph.close(world);
        let case = OpenCase {
            graph: &graph,
            goal,
            wants_equation: true,
            classes: &[],
            smaller: Vec::new(),
        };
        let found = case.conjectures(world, &mut Tester::new(world.theory));
        assert!(is_variant(world.terms, &found[0].clause, "add x Z = x"));
    });
}
