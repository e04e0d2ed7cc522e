use super::*;
use crate::example::{literal, term, with_world};
use crate::world::World;

fn knowing(world: &mut World<'_>, facts: &[&str]) -> Graph {
    let mut graph = Graph::default();
    for fact in facts {
        let fact = literal(world.terms, fact);
        graph.assume(world, fact, &[]);
    }
    graph.close(world);
    graph
}

fn node(world: &mut World<'_>, graph: &mut Graph, text: &str) -> NodeId {
    let term = term(world.terms, text);
    let node = graph.add_term(world, term);
    graph.close(world);
    node
}

fn follows(facts: &[&str], goal: &str) -> bool {
    with_world(|world| {
        let (mut graph, goal) = (knowing(world, facts), literal(world.terms, goal));
        let sides = graph.add_sides(world, goal, &[]);
        graph.close(world);
        graph.proves(world, sides, goal.is_equation)
    })
}

#[test]
fn equalities_follow_by_congruence_injectivity_and_evaluation() {
    assert!(follows(&["x = y"], "secret x = secret y"));
    assert!(follows(&["S x = S y"], "x = y"));
    assert!(follows(&["x = S Z"], "add x y = S y"));
    assert!(!follows(&["secret x = secret y"], "x = y"));
    assert!(!follows(&[], "add x Z = x"));
}

#[test]
fn disequalities_follow_by_refutation() {
    assert!(follows(&[], "add (S x) y ≠ Z"));
    assert!(follows(&["secret x ≠ secret y"], "x ≠ y"));
    assert!(!follows(&[], "x ≠ y"));
}

#[test]
fn clashes_and_cycles_are_contradictions() {
    let is_absurd = |facts: &[&str]| with_world(|it| knowing(it, facts).is_contradictory(it));
    assert!(is_absurd(&["x = Z", "x = S y"]) && is_absurd(&["x = S y", "y = S x"]));
    assert!(!is_absurd(&["x = secret x", "y = S x"]));
}

#[test]
fn a_stuck_call_says_what_it_waits_for() {
    with_world(|world| {
        let graph = &mut Graph::default();
        let [call, blocker] = ["leq (S x) y", "y"].map(|it| node(world, graph, it));
        assert_eq!(graph.node(call).state, State::Waiting(blocker));
    });
}

#[test]
fn a_term_is_evaluated_however_many_nodes_it_has() {
    let sum = "add Z ".repeat(5000) + "x = x";
    let deep = std::thread::Builder::new().stack_size(64 << 20);
    assert!(deep.spawn(move || follows(&[], &sum)).unwrap().join().unwrap());
}

#[test]
fn patterns_match_up_to_equality() {
    with_world(|world| {
        let graph = &mut knowing(world, &["secret z = S y"]);
        node(world, graph, "add z (secret z)");
        let [y, z] = ["y", "z"].map(|it| node(world, graph, it)).map(Some);
        let [fitting, other] = ["add x (S y)", "add x (S x)"].map(|it| term(world.terms, it));
        let index = Index::new(world, graph);
        assert_eq!(index.matches(world, graph, &[fitting], 2), [Binding::from_slice(&[z, y])]);
        assert!(index.matches(world, graph, &[other], 1).is_empty());
    });
}

#[test]
fn extraction_gives_a_normal_form_that_can_be_mentioned() {
    with_world(|world| {
        let graph = &mut knowing(world, &["x = S z"]);
        let [sum, secret] = ["add x y", "secret y"].map(|it| node(world, graph, it));
        let extraction = Extraction::new(world, graph, &Guide::default());
        assert_eq!(extraction.class(world, sum), Some(term(world.terms, "S (add z y)")));
        assert_eq!((extraction.class(world, secret), graph.smallest(secret)), (None, None));
    });
}
