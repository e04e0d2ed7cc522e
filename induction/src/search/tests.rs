use super::agenda::{Agenda, GOAL};
use super::blockers::{Cone, Subjects};
use super::branch::Branch;
use super::prover::{attempt, is_consequence};
use super::rules::{Rule, descending};
use super::saturation::Saturation;
use super::tidying::tidy;
use super::*;
use crate::example::{clause, term, theory, with_world};
use crate::graph::Binding;
use crate::world::World;
use crate::{Clause, ConstructorId, Terms};

fn rule(world: &mut World<'_>, text: &str) -> Rule {
    let clause = clause(world.terms, text);
    Rule::of_lemma(world, Cited::Given(0), clause)
}

fn search(given: &[&str], goal: &str, steps: u64) -> Result<Proof, Stuck> {
    let terms = &mut Terms::default();
    let given: Vec<Clause> = given.iter().map(|it| clause(terms, it)).collect();
    let goal = clause(terms, goal);
    crate::prove(&theory(), terms, &given, &goal, steps)
}

#[test]
fn a_trigger_binds_every_variable() {
    with_world(|world| {
        let rule = rule(world, "leq x y = True ⇒ leq y z = True ⇒ leq x z = True");
        assert!(!rule.triggers.is_empty());
        for trigger in rule.triggers {
            assert_eq!(
                (trigger.patterns.len(), world.terms.variables(trigger.patterns).len()),
                (2, 3)
            );
        }
    });
}

#[test]
fn saturation_uses_a_lemma_only_where_its_premises_hold() {
    with_world(|world| {
        let rules = [rule(world, "leq x y = True ⇒ leq x (S y) = True")];
        let goals = ["leq x y = True ⇒ leq x (S (S y)) = True", "leq x (S (S y)) = True"];
        let verdicts = goals.map(|it| {
            let goal = clause(world.terms, it);
            is_consequence(world, &rules, &goal)
        });
        assert_eq!(verdicts, [true, false]);
    });
}

#[test]
fn the_variable_to_split_is_the_one_that_evaluation_waits_for() {
    with_world(|world| {
        let goal = clause(world.terms, "S x = add y x");
        let branch = Branch::root(world, &goal);
        let state = Saturation::new(world, &branch, &[], None, 60);
        let cone = Cone::new(world, &state.graph, branch.goal);
        assert_eq!(
            Subjects::new(world, &branch, &state, &cone).variables,
            [term(world.terms, "y")]
        );
    });
}

#[test]
fn the_hypothesis_holds_only_on_smaller_arguments() {
    with_world(|world| {
        let (goal, succ) = (clause(world.terms, "add x Z = x"), ConstructorId(1));
        let root = Branch::root(world, &goal);
        let fields = root.new_fields(world, succ);
        let case = root.case(world, goal.variables[0], succ, &fields);
        let (own, smaller) = (case.parameters[0], case.descendants[0].node);
        let at =
            |node| descending(world, &case.graph, &case, &[0], &Binding::from_slice(&[Some(node)]));
        assert_eq!((at(smaller), at(own)), (vec![vec![smaller]], vec![]));
    });
}

#[test]
fn an_attempt_keeps_to_its_depth() {
    with_world(|world| {
        let goal = clause(world.terms, "add x Z = x");
        assert!(attempt(world, &[], &goal, 0).is_err_and(|open| open.len() == 1));
        let Ok(tree @ Tree::Split(..)) = attempt(world, &[], &goal, 1) else { panic!("no split") };
        assert!(tree.uses().iter().any(|it| it.cited == Cited::Itself));
    });
}

#[test]
fn a_proved_task_wakes_its_parent_and_drops_its_children() {
    with_world(|world| {
        let [goal, near, far] = ["x = x", "x = Z", "x = S Z"].map(|it| clause(world.terms, it));
        let mut agenda = Agenda::default();
        agenda.add(goal, 20, None);
        let near = agenda.add(near, 5, Some(GOAL));
        agenda.add(far, 10, Some(near));
        assert!(agenda.next(world, 0) == Some((near, false)));
        agenda.settle(world, near, true);
        assert!(agenda.next(world, 1) == Some((GOAL, true)));
        assert!(agenda.next(world, 1) == Some((GOAL, false)));
    });
}

#[test]
fn tidying_drops_the_instances_that_a_leaf_does_not_need() {
    with_world(|world| {
        let [law, goal] = ["add x Z = x", "S (add x Z) = S x"].map(|it| clause(world.terms, it));
        let uses = ["Z", "x", "S x"]
            .map(|it| Use { cited: Cited::Given(0), arguments: vec![term(world.terms, it)] });
        let leaf = Tree::Leaf {
            uses: [&uses[0], &uses[1], &uses[0]].map(Use::clone).into(),
            is_absurd: false,
        };
        assert_eq!(tidy(world, &[law], Vec::new(), &goal, leaf).tree.uses(), [&uses[1]]);
    });
}

#[test]
fn a_lemma_is_discovered_unless_it_is_given() {
    assert!(!search(&[], "rev (rev l) = l", 2_000_000).unwrap().lemmas.is_empty());
    let given = ["rev (app k l) = app (rev l) (rev k)"];
    assert!(search(&given, "rev (rev l) = l", 2_000_000).unwrap().lemmas.is_empty());
}

#[test]
fn a_large_term_that_is_repeated_needs_no_looking_into() {
    let work = || {
        let [left, right] = ["x ", "y "].map(|it| "add ".repeat(1000) + &it.repeat(1001));
        let goals =
            [format!("add {left} Z = {left}"), format!("add {left} {right} = add {right} {left}")];
        for given in [&[][..], &["add x y = add y x"]] {
            assert!(goals.iter().all(|goal| search(given, goal, 5_000_000).is_ok()));
        }
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn more_steps_never_change_a_proof() {
    let [few, many] =
        [2_000_000, 50_000_000].map(|it| search(&[], "add x y = add y x", it).unwrap());
    assert_eq!(format!("{few:?}"), format!("{many:?}"));
    assert!(search(&[], "add x y = add y x", 100).unwrap_err().is_out_of_steps);
}

#[test]
fn a_false_clause_is_never_proved() {
    for goal in ["rev l = l", "add x y = x", "leq x y = True ⇒ leq y x = True", "secret x = x"] {
        assert!(search(&[], goal, 300_000).is_err(), "{goal}");
    }
}
