//! Runs the cases of `rules.txt`.

use std::collections::BTreeSet;

use pml_certificate::{ConstantId, Purity, Step, StepId};
use pml_verifier::Limits;
use pml_verifier::kernel::{Derivation, Kernel, Library, Relation};

use crate::assembler::Assembler;

pub fn cases() -> Vec<(String, String)> {
    let text = include_str!("rules.txt").replace("\n ", " ");
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines
        .map(|line| {
            line.split_once("=>")
                .map(|(proof, result)| (proof.into(), result.trim().into()))
                .expect(line)
        })
        .collect()
}

/// The steps of a case, in an item that a hole then proves.
fn replay(proof: &str, fact: Option<&str>) -> Result<(Derivation, bool), String> {
    let mut assembler = Assembler::with_constants();
    let last = assembler.proof(proof).len() - 1;
    assembler.value("U", "u", Purity::Pure, &format!("{proof}; Hole (Typing u m U)"));
    let fact = fact.map(|fact| assembler.expr(fact));
    let (certificate, mut library) = (assembler.certificate(), Library::default());
    library.push(&certificate.modules[0], Limits::default()).unwrap();
    let mut kernel = Kernel::new(&library, Limits::default()).unwrap();
    match kernel.check(ConstantId(5)) {
        Ok(derivation) => {
            let is_expected =
                derivation.facts[last] == fact.map(|fact| kernel.read(0, fact).unwrap());
            Ok((derivation, is_expected))
        }
        Err(stopped) if stopped.step == Some(StepId(last as u32)) => {
            Err(format!("!{:?}", stopped.refusal))
        }
        Err(stopped) => Err(format!("{stopped:?}")),
    }
}

#[test]
fn each_case_has_its_fact_or_its_refusal() {
    let wrong = |(proof, expected): (String, String)| {
        let found = match replay(&proof, Some(expected.as_str()).filter(|it| !it.starts_with('!')))
        {
            Ok((_, true)) if !expected.starts_with('!') => return None,
            Ok(_) => "another fact".to_owned(),
            Err(refusal) => refusal,
        };
        (found != expected).then(|| format!("{proof}\n    expected {expected}, found {found}\n"))
    };
    let failures: String = cases().into_iter().filter_map(wrong).collect();
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn each_rule_is_accepted_somewhere_and_refused_somewhere() {
    let name = |step: &Step| format!("{step:?}").split(' ').next().unwrap().to_owned();
    let (mut accepted, mut refused) = (BTreeSet::new(), BTreeSet::new());
    for (proof, expected) in cases() {
        let steps = Assembler::default().proof(&proof);
        match expected.starts_with('!') {
            true => refused.extend(steps.last().map(name)),
            false => accepted.extend(steps.iter().map(name)),
        }
    }
    let unknown = serde_json::from_str::<Step>("\"?\"").unwrap_err().to_string();
    let rules: BTreeSet<String> =
        unknown.split('`').skip(3).step_by(2).map(str::to_owned).collect();
    assert!(rules.contains("Contradiction"));
    assert_eq!(accepted, rules);
    assert_eq!(refused, rules);
}

#[test]
fn a_matrix_is_over_the_parameters_and_the_useful_ordinals_in_scope() {
    use Relation::{AtMost, Less, Unknown};
    // For the inner cycle: $1 is outside the group, $4 has left scope, $6 is unused, $7 comes later.
    let proof = "var k; c = Cycle (lam o k k>f (lam p k f False));
        NuIntro a (nu $2k x A); Call @c [$4k $1k]; Hole (In a A); Close @;
        Hole (In a (mu $2k x x)); t = MuElim @; var k;
        d = Cycle False; MuElim @t; Call @c [$7k $1k]; Close @;
        Call @d []; Close @";
    let (derivation, _) = replay(proof, None).unwrap();
    let [group] = derivation.groups.as_slice() else { panic!("one group") };
    assert_eq!(group.cycles.iter().map(|cycle| cycle.1.len()).collect::<Vec<_>>(), [2, 2]);
    let matrices: Vec<_> = group.calls.iter().map(|call| call.edge.matrix.clone()).collect();
    assert_eq!(matrices[0], [[Less, Unknown], [Unknown, Unknown]]);
    assert_eq!(matrices[1], [[Less, Less], [Unknown, Unknown]]);
    assert_eq!(matrices[2], [[AtMost, Unknown], [Less, Unknown]]);
    // Through the inner cycle, the outer one gains no loop that it did not have.
    assert_eq!(group.closure_size, 3);
}
