use std::cell::Cell;

use crate::example::{BOOL, LIST, NAT, clause, literal, term, theory};
use crate::terms::distinct_terms;
use crate::*;

const STEPS: u64 = 2_000_000;

#[test]
fn equal_terms_are_one_term() {
    let terms = &mut Terms::default();
    let [first, second] = [(); 2].map(|()| term(terms, "add (S x) (S x)"));
    assert_eq!((first, terms.size(first), terms.subterms(first).len()), (second, 5, 5));
    assert_eq!(terms.variables([first]), [term(terms, "x")]);
}

#[test]
fn many_terms_are_told_apart_in_order() {
    let all = (0..100).chain((0..100).rev()).map(Term);
    assert_eq!(distinct_terms(all), (0..100).map(Term).collect::<Vec<Term>>());
}

#[test]
fn embedding_strikes_out_heads() {
    let terms = &mut Terms::default();
    let [small, large] = ["add x y", "S (add (S x) y)"].map(|it| term(terms, it));
    assert!(terms.embeds(small, large) && !terms.embeds(large, small));
}

#[test]
fn a_type_contains_what_its_values_can_hold() {
    let theory = theory();
    assert!(theory.contains(LIST, NAT) && theory.contains(NAT, NAT));
    assert!(!theory.contains(NAT, LIST) && !theory.contains(BOOL, BOOL));
    assert_eq!(theory.reachable(vec![FunctionId(2)]), [FunctionId(2), FunctionId(1)]);
}

#[test]
fn a_clause_subsumes_its_instances_with_more_premises() {
    let terms = &mut Terms::default();
    let general = clause(terms, "add x y = add y x");
    let instance = clause(terms, "leq x Z = True ⇒ add Z x = add x Z");
    assert!(general.subsumes(&instance, terms) && !instance.subsumes(&general, terms));
    assert!(!general.subsumes(&clause(terms, "add x y = add x y"), terms));
}

#[test]
fn a_definition_is_eliminated_unless_it_is_circular() {
    let terms = &mut Terms::default();
    let mut literals = ["x = S y", "z = S z", "add x z = x"].map(|it| literal(terms, it)).to_vec();
    eliminate_definitions(terms, &mut literals, |_| true);
    assert_eq!(literals, ["z = S z", "add (S y) z = S y"].map(|it| literal(terms, it)));
}

#[test]
fn a_chain_of_definitions_does_not_blow_up() {
    let terms = &mut Terms::default();
    let variables: Vec<Term> =
        (0..=60).map(|it| terms.make(Head::Variable(it, NAT), &[])).collect();
    let doubled = |it: &[Term]| {
        Literal::equation(it[1], terms.make(Head::Call(FunctionId(0)), &[it[0], it[0]]))
    };
    let mut literals: Vec<Literal> = variables.windows(2).map(doubled).collect();
    literals.push(Literal::equation(variables[60], variables[0]));
    eliminate_definitions(terms, &mut literals, |_| true);
    assert!(literals.iter().all(|it| it.size(terms) < 10_000));
}

#[test]
fn a_budget_lends_a_part_of_itself() {
    let budget = Budget::new(100);
    budget.within(30, || {
        budget.spend(40);
        assert!(budget.is_spent() && budget.unlimited(|| !budget.is_spent()));
    });
    assert_eq!((budget.left(), budget.within(1000, || budget.left())), (60, 60));
}

#[test]
fn a_search_is_cancelled_midway() {
    let (theory, terms, asked) = (theory(), &mut Terms::default(), Cell::new(0));
    let goal = clause(terms, "add (secret x) y = y");
    let wants_stop = || asked.replace(asked.get() + 1) == 3;
    let mut problem = Problem::new(&theory, terms, &[], &goal, u64::MAX);
    assert_eq!((problem.solve(&wants_stop), asked.get()), (Err(Cancelled), 4));
    assert_eq!(problem.test(&|| true).err(), Some(Cancelled));
}

#[test]
fn problems_differ_in_their_bytes() {
    let bytes = |text: &str, steps: u64| {
        let (theory, terms) = (theory(), &mut Terms::default());
        let goal = clause(terms, text);
        Problem::new(&theory, terms, &[], &goal, steps).bytes()
    };
    assert_eq!(bytes("add x Z = x", 10), bytes("add x Z = x", 10));
    assert_ne!(bytes("add x Z = x", 10), bytes("add x Z = x", 11));
    assert_ne!(bytes("add x Z = x", 10), bytes("add x Z ≠ x", 10));
}

#[test]
fn a_solution_reads_back_as_it_was_written() {
    for (text, is_true) in [("rev (rev l) = l", true), ("secret x = x", false)] {
        let (theory, terms) = (theory(), &mut Terms::default());
        let goal = clause(terms, text);
        let mut problem = Problem::new(&theory, terms, &[], &goal, STEPS);
        let bytes = problem.solve(&|| false).unwrap();
        let result = problem.read(&bytes).unwrap();
        assert_eq!((result.is_ok(), solution::write(terms, &result)), (is_true, bytes));
    }
}

#[test]
fn a_damaged_solution_is_refused_or_still_well_formed() {
    let (theory, terms) = (theory(), &mut Terms::default());
    let goal = clause(terms, "rev (rev l) = l");
    let mut problem = Problem::new(&theory, terms, &[], &goal, STEPS);
    let bytes = problem.solve(&|| false).unwrap();
    assert!((0..bytes.len()).all(|length| problem.read(&bytes[..length]).is_none()));
    for position in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[position] ^= 1;
        let Some(Ok(proof)) = problem.read(&damaged) else { continue };
        for (index, lemma) in proof.lemmas.iter().enumerate() {
            assert!(lemma.tree.uses().iter().all(|it| match it.cited {
                Cited::Itself => it.arguments.len() == lemma.clause.variables.len(),
                Cited::Lemma(cited) => cited < index,
                Cited::Given(_) => false,
            }));
        }
    }
}
