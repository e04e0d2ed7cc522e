use pml_induction::Mention;

use super::*;
use crate::auto::scope::Scope;
use crate::auto::tests::at_hole;

fn read<T>(
    text: &str,
    reach: Reach,
    look: impl Fn(&Reader<'_, '_>, Result<Goal, Unread>) -> T,
) -> T {
    at_hole(text, |cx, site, question| {
        with_room(|room| {
            let statement = Statement::open(cx, question.goal).unwrap();
            let (outer, scope) = (question.binders(cx), Scope::new(cx, site));
            let mut reader = Reader::new(cx, Some((scope, reach)), room);
            let goal = reader.goal(&statement, &outer, &question.known);
            look(&reader, goal)
        })
    })
}

#[test]
fn a_statement_is_quantifiers_and_arrows_then_an_equation() {
    let shape = |ty: &str| {
        at_hole(&format!("val p : {ty} = auto"), |cx, _, question| {
            let statement = Statement::open(cx, question.goal)?;
            Some((
                statement.type_variables.len(),
                statement.binders.len(),
                statement.literals().count(),
            ))
        })
    };
    assert_eq!(shape("∀a, ∀x y∈a, x ≡ y ⇒ y ≠ x"), Some((1, 3, 2)));
    assert_eq!(shape("∀n∈{m∈nat | m ≠ m}, ∅"), Some((0, 1, 1)));
    assert_eq!(shape("nat ⇒ nat"), None);
}

#[test]
fn a_polymorphic_function_is_read_at_each_of_its_types() {
    let text = "val p : ∀k∈list⟨nat⟩, ∀l∈list⟨bool⟩, length k ≡ length l = auto";
    read(text, Reach::Named, |reader, _| {
        let [first, second] = &reader.theory.functions[..] else { panic!("two instances") };
        assert!(
            first.body.is_some() && second.body.is_some() && first.parameters != second.parameters
        );
    });
}

#[test]
fn a_lambda_is_lifted_with_what_it_captures() {
    let text = "val p : ∀n∈nat, ∀l∈list⟨nat⟩, map (fun x { add x n }) l ≡ l = auto";
    read(text, Reach::Named, |reader, _| {
        let is_lifted =
            |it: &&Symbol| matches!(it, Symbol::Lifted { captures, .. } if captures.len() == 1);
        assert_eq!(reader.symbols.iter().filter(is_lifted).count(), 1);
    });
}

#[test]
fn a_goal_is_exact_unless_something_is_lost() {
    let is_exact = |range: &str| {
        let text = format!("val p : ∀l∈list⟨{range}⟩, length l ≡ Z = auto");
        read(&text, Reach::Named, |_, goal| goal.unwrap().is_exact)
    };
    assert!(is_exact("nat") && !is_exact("{n∈nat | n ≠ Z}"));
}

#[test]
fn a_hidden_function_is_mentioned_only_with_the_wider_reach() {
    let text = "val p : ∀n∈nat, add n Z ≡ n = fun add { auto }";
    let mention = |reach| read(text, reach, |reader, _| reader.theory.functions[0].mention);
    assert_eq!([Reach::Named, Reach::All].map(mention), [Mention::Never, Mention::Freely]);
}

#[test]
fn a_deep_term_gets_the_room_that_it_needs() {
    let text =
        format!("val p : ∀n∈nat, {}n{} ≡ n = auto", "add n (".repeat(3000), ")".repeat(3000));
    let size = read(&text, Reach::Named, |reader, goal| {
        goal.ok().map(|it| reader.terms.size(it.clause.conclusion.sides[0]))
    });
    assert_eq!(size, Some(6001));
}
