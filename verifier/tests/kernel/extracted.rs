//! Each case of `rules.txt` goes to the checker that `coq/` proves sound. `.ci/run` runs this.

use pml_certificate::Purity;
use pml_verifier::Limits;

use crate::assembler::Assembler;
use crate::beside::compare;
use crate::rules::cases;

#[test]
#[ignore = "needs coq/build"]
fn the_proved_checker_gives_each_case_its_fact_or_refuses_its_last_step() {
    let wrong = |(proof, expected): (String, String)| {
        let mut assembler = Assembler::with_constants_under_holes();
        let last = assembler.proof(&proof).len() - 1;
        // A rewrite that changes nothing passes only if its premise is the expected fact.
        let (steps, wanted) = match expected.starts_with('!') {
            true => (proof.clone(), format!("refused in item 5 at step {last}")),
            false => (
                format!("{proof}; Refl u; Rewrite (lam unused i f {expected}) @ {last}"),
                "proved but for gaps".into(),
            ),
        };
        assembler.value("U", "u", Purity::Pure, &format!("{steps}; Hole (Typing u m U)"));
        let found = compare(&assembler.certificate(), Limits::default());
        (found != Ok(wanted))
            .then(|| format!("{proof}\n    expected {expected}, found {found:?}\n"))
    };
    let failures: String = cases().into_iter().filter_map(wrong).collect();
    assert!(failures.is_empty(), "{failures}");
}
