use crate::Program;
use crate::auto::tests::{ADD_ZERO, Cache, MAIN, last, program};

const UNFOLDS: &str = "val copy : nat ⇒ nat = fun n { show add n Z ≡ n using auto; n }
    val p : copy Z ≡ Z = qed";

fn cancelled() -> Cache {
    Cache { is_cancelled: true, ..Cache::default() }
}

#[test]
fn an_item_waits_for_just_the_places_that_it_leads_to() {
    let is_ready = |text: &str| {
        let program = program(text);
        program.fill(last(&program), &cancelled())
    };
    assert!(!is_ready(UNFOLDS) && is_ready(&format!("{UNFOLDS}\nval q : add Z Z ≡ Z = qed")));
}

#[test]
fn a_cancelled_item_can_be_proved_later() {
    let program = program(ADD_ZERO);
    assert!(program.prove_with(MAIN, last(&program), &cancelled()).is_none());
    assert!(program.prove(MAIN, last(&program)).proof.is_some());
}

#[test]
fn the_order_of_the_work_changes_no_byte() {
    let text = format!("{ADD_ZERO}{UNFOLDS}\nval q : ∀n∈nat, add (copy n) Z ≡ n = auto");
    let bytes = |is_backwards: bool| {
        let program: Program = program(&text);
        let mut items: Vec<_> = program.items(MAIN).iter().collect();
        items.sort_by_key(|it| if is_backwards { !it.span.start } else { it.span.start });
        let mut proofs: Vec<_> =
            items.iter().map(|it| (it.span.start, program.prove(MAIN, it).proof)).collect();
        proofs.sort_by_key(|it| it.0);
        let assembly = program.assemble(MAIN, proofs.into_iter().map(|it| it.1.unwrap()).collect());
        pml_certificate::SealedModule::seal(assembly.link(|_| unreachable!("no imports"))).hash()
    };
    assert_eq!(bytes(false), bytes(true));
}

#[test]
fn a_place_that_cannot_be_filled_is_reported_once() {
    let program = program(
        "val rec f : nat ⇒ nat = fun n { show n ≡ Z using auto; n } and g : nat ⇒ nat = fun n { f n }
         val p : nat ⇒ nat = g",
    );
    let diagnostics = program.items(MAIN).iter().flat_map(|it| program.prove(MAIN, it).diagnostics);
    assert_eq!(diagnostics.map(|it| it.message).collect::<Vec<String>>(), ["this goal is false"]);
}
