use super::samples::Random;
use super::*;
use crate::example::{LIST, clause, literal, term, with_world};

#[test]
fn closed_terms_are_evaluated_where_they_are_defined() {
    with_world(|world| {
        let mut evaluator = Evaluator::new(world.theory);
        let [call, result, unknown] =
            ["rev (Cons Z (Cons (S Z) Nil))", "Cons (S Z) (Cons Z Nil)", "secret Z"]
                .map(|it| term(world.terms, it));
        assert_eq!(evaluator.term(world, call, &[]), Some(result));
        assert_eq!(evaluator.term(world, unknown, &[]), None);
    });
}

#[test]
fn samples_depend_on_the_seed_alone_and_keep_to_their_size() {
    with_world(|world| {
        let sampler = Evaluator::new(world.theory).sampler;
        let mut lengths = [false; 5];
        for seed in 0..100 {
            let [first, second] =
                [(); 2].map(|()| sampler.value(world, LIST, 4, &mut Random::new([seed, 0, 0])));
            assert_eq!(first, second);
            let cells =
                std::iter::successors(first, |&it| world.terms.arguments(it).last().copied());
            lengths[cells.count() - 1] = true;
        }
        assert_eq!(lengths, [true; 5]);
    });
}

#[test]
fn columns_say_at_which_points_a_literal_holds() {
    with_world(|world| {
        let (mut columns, mut evaluator) = (Columns::new(64, 4), Evaluator::new(world.theory));
        let [always, sometimes, unknown] = ["add x y = add y x", "x = y", "secret x = secret x"]
            .map(|it| {
                let literal = literal(world.terms, it);
                columns.holds(world, &mut evaluator, literal).count_ones()
            });
        assert!(always == 64 && (1..64).contains(&sometimes) && unknown == 0);
    });
}

#[test]
fn a_counterexample_is_a_smallest_one_that_meets_the_premises() {
    with_world(|world| {
        let goal = clause(world.terms, "leq (S Z) x = True ⇒ add x x = S (S Z)");
        let found = counterexample(world, &mut Evaluator::new(world.theory), &goal).unwrap();
        let [two, four] = ["S (S Z)", "S (S (S (S Z)))"].map(|it| term(world.terms, it));
        assert_eq!((found.values, found.sides), (vec![two], [four, two]));
    });
}

#[test]
fn only_a_true_clause_survives() {
    with_world(|world| {
        let verdicts = ["rev (rev l) = l", "rev l = l"].map(|it| {
            let clause = clause(world.terms, it);
            survives(world, &mut Evaluator::new(world.theory), &clause, 100)
        });
        assert_eq!(verdicts, [true, false]);
    });
}
