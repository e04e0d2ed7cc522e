//! Forgeries: real certificates, changed and rehashed.
//!
//! Each starts from a program whose last item is a false statement under a hole. A forgery puts a
//! true theorem's proof in its place, and changes more at random. None may pass as its proof.
//! PML_FORGERIES sets how many are tried.

use pml_certificate::*;
use pml_verifier::export::{Host, export};
use pml_verifier::kernel::Refusal;
use pml_verifier::statements::Reader;
use pml_verifier::{Gaps, Limits, verify};

use crate::harness::{Dice, Folder, setting};

const BASE: &str = "type rec nat = [Z; S of nat]
val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Z → m | S[k] → S[add k m] } }";

/// A true item, and a false one that is much like it.
const PAIRS: [(&str, &str); 12] = [
    (
        "val rec t : ∀n∈nat, add n Z ≡ n = fun n { case n { Z → {} | S[k] → t k } }",
        "∀n∈nat, add n Z ≡ Z",
    ),
    ("val t : add S[Z] S[Z] ≡ S[S[Z]] = {}", "add S[Z] S[Z] ≡ S[Z]"),
    (
        "val t : ∀a b, ((a ⇒ b) ⇒ a) ⇒ a = fun f { save k { f (fun x { restore k x }) } }",
        "∀a b, ((a ⇒ b) ⇒ a) ⇒ b",
    ),
    ("val t : (μx, [A of x; B]) ⇒ νx, [A of x; B] = fun x { x }", "(νx, [A of x]) ⇒ μx, [A of x]"),
    ("val t : ∀x:ι, x ≡ S[x] ⇒ x ≠ x = fun _ { {} }", "∀x:ι, x ≡ x ⇒ x ≠ x"),
    (
        "val t : (∃a, {v : a; f : a ⇒ nat}) ⇒ {v : nat; ⋯} = fun p { {v = p.f p.v} }",
        "(∃a, {v : a}) ⇒ {v : nat; ⋯}",
    ),
    ("val rec t : νs, {} ⇒ nat × s = fun _ { (Z, t) }", "νs, {} ⇒ ∅ × s"),
    ("val t : (fun x { add Z x }) ≡ (fun x { x }) = {}", "(fun x { add Z x }) ≡ (fun x { Z })"),
    (
        "val t : ∀x∈[A; B; C], x ≠ A ⇒ case x { A → Z | _ → S[Z] } ≡ S[Z] = fun x _ { case x { A → ✂ | B → {} | C → {} } }",
        "∀x∈[A; B; C], x ≠ B ⇒ case x { A → Z | _ → S[Z] } ≡ S[Z]",
    ),
    ("val t : ∀n∈nat, (∅ if S[n] ≡ Z) = fun n { n }", "∀n∈nat, (∅ if n ≡ Z)"),
    ("val rec t : {} ↝ ∅ = fun u { let v = t u; v }", "{} → ∅"),
    ("val t : ∀a, ({} ↝ a) ⇒ {} ↝ a = fun f u { print \"\"; f u }", "∀a, ({} ↝ a) ⇒ {} ⇒ a"),
];

const FIRST_2021_PAIR: usize = 9;

fn nudge(dice: &mut Dice, index: &mut u32, count: usize) {
    *index = match dice.below(8) {
        0 => dice.below(count + 2) as u32,
        1 => u32::MAX - dice.below(2) as u32,
        near => index.wrapping_add(near as u32).wrapping_sub(4 + u32::from(near <= 4)),
    };
}

fn mutate_proof(dice: &mut Dice, proof: &mut Vec<Step>, others: &[Step], expressions: usize) {
    let (length, at) = (proof.len(), dice.below(proof.len()));
    match dice.below(8) {
        _ if proof.is_empty() => proof.push(dice.pick(others).clone()),
        0 => proof.swap(at, dice.below(length)),
        1 => drop(proof.remove(at)),
        2 => {
            // Another rule, on the same premises as far as they go.
            let mut premises = Vec::new();
            proof[at].visit(|it| {
                premises.extend(if let Reference::Step(id) = it { Some(*id) } else { None })
            });
            proof[at] = dice.pick(others).clone();
            proof[at].visit(|it| {
                if let Reference::Step(id) = it {
                    *id = premises.pop().unwrap_or(*id);
                }
            });
        }
        3 => {
            // A step or a scope's end more, with the later premises renumbered.
            let new = if dice.below(3) == 0 {
                Step::Close { proof: StepId((at as u32).saturating_sub(1)) }
            } else {
                dice.pick(others).clone()
            };
            for step in &mut proof[at..] {
                step.visit(|it| match it {
                    Reference::Step(id) if id.index() >= at => id.0 = id.0.wrapping_add(1),
                    _ => {}
                });
            }
            proof.insert(at, new);
        }
        _ => proof[at].visit(|reference| match reference {
            _ if dice.below(2) == 0 => {}
            Reference::Step(id) => nudge(dice, &mut id.0, length),
            Reference::Expr(id) => nudge(dice, &mut id.0, expressions),
        }),
    }
}

fn mutate(dice: &mut Dice, module: &mut Module, steps: &[Step]) {
    let (count, item) =
        (module.expressions.len(), module.items.len() - 1 - dice.below(4) / 3 % module.items.len());
    let (at, other) = (dice.below(count), dice.below(count));
    match (dice.below(12), &mut module.items[item].claim) {
        (0, Claim::Value { ty, term, .. }) => {
            let part = if dice.below(2) == 0 { ty } else { term };
            nudge(dice, &mut part.0, count);
        }
        (1, Claim::Value { purity, .. }) => {
            *purity = *dice.pick(&[Purity::Pure, Purity::Classical])
        }
        (2, _) => module.expressions[at].former = module.expressions[other].former,
        (3 | 4, _) => module.expressions[at]
            .parts
            .iter_mut()
            .take(2)
            .for_each(|part| nudge(dice, &mut part.0, count)),
        (5, _) => match (dice.below(4), module.constants.last_mut()) {
            (0, Some(constant)) => constant.import = constant.import.xor(Some(0)),
            (1, Some(constant)) => nudge(dice, &mut constant.item, 3),
            (2, _) => module.imports.push(module.source),
            _ => module.labels.iter_mut().take(3).for_each(|row| row.reverse()),
        },
        _ => mutate_proof(dice, &mut module.items[item].proof, steps, count),
    }
}

pub fn limits() -> Limits {
    Limits { work: 2_000_000, ..Limits::default() }
}

/// Hands over each forgery, with the digest of the false statement and a name for the case.
pub fn each(count: usize, mut visit: impl FnMut(&Certificate, Hash, &str)) {
    for (seed, (true_item, falsehood)) in PAIRS.iter().enumerate() {
        let folder = Folder::with("base.pml", BASE);
        let edition = if seed < FIRST_2021_PAIR { 2017 } else { 2021 };
        folder.write(
            "main.pml",
            format!(
                "edition {edition}\ninclude base\n{true_item}\nval forged : {falsehood} = {{- -}}"
            ),
        );
        folder.pml(3, &["certify", "main.pml"]);
        let honest = Certificate::decode(&folder.read("main.pmlc")).unwrap();
        let verified = verify(&honest, limits(), 1).unwrap();
        let pinned =
            Reader::new(&verified).unwrap().digest(verified.items.last().unwrap()).unwrap();
        let original = honest.modules[1].module();
        let steps: Vec<Step> =
            verified.items[..2].iter().flat_map(|it| it.item.proof.clone()).collect();
        let mut dice = Dice::new(seed as u64);
        for round in 0..count.div_ceil(PAIRS.len()) {
            let mut module = original.clone();
            let (Claim::Value { ty: truth, term, purity }, Claim::Value { ty, .. }) =
                (module.items[0].claim, module.items[1].claim)
            else {
                unreachable!()
            };
            module.items[1].proof = module.items[0].proof.clone();
            // The false statement over the true proof; or the true one, to be changed from a valid start.
            module.items[1].claim =
                Claim::Value { ty: if round % 3 == 0 { truth } else { ty }, term, purity };
            if round % 3 == 1 {
                let retarget = |reference: Reference<'_>| match reference {
                    Reference::Expr(id) if *id == truth => *id = ty,
                    _ => {}
                };
                module.items[1].proof.iter_mut().for_each(|step| step.visit(retarget));
            }
            (0..=dice.below(3)).for_each(|_| mutate(&mut dice, &mut module, &steps));
            let forged = Certificate {
                modules: vec![honest.modules[0].clone(), SealedModule::seal(module)],
            };
            let forged = Certificate::decode(&forged.encode()).unwrap();
            visit(&forged, pinned, &format!("pair {seed}, round {round}"));
        }
    }
}

#[test]
fn no_rehashed_forgery_proves_a_pinned_false_statement() {
    let (mut accepted, mut refusals) = (0, std::collections::BTreeSet::new());
    let count = setting("PML_FORGERIES", 14_000) as usize;
    each(count, |forged, pinned, place| match verify(forged, limits(), 1) {
        Ok(verified) => {
            accepted += 1;
            let mut reader = Reader::new(&verified).unwrap();
            for item in verified.items.iter().filter(|item| item.gaps == Gaps::default()) {
                assert_ne!(reader.digest(item).unwrap(), pinned, "{place}");
            }
            if accepted % 20 == 0 {
                assert!(matches!(export(&verified, Host::Coq), Ok(_) | Err(Refusal::Limit(_))));
            }
        }
        Err(rejection) => {
            refusals.insert(rejection.to_string().rsplit(": ").next().unwrap().to_owned());
        }
    });
    println!(
        "{count} forgeries: {accepted} were still valid proofs, and the rest met {} kinds of refusal",
        refusals.len()
    );
    assert!(
        accepted > 0 && refusals.len() >= 10,
        "the forgeries should reach deep into the kernel: {refusals:?}"
    );
}
