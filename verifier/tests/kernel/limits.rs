//! A small certificate cannot cost much, and a deep one cannot overflow the stack.

use pml_certificate::*;
use pml_verifier::export::{Host, export};
use pml_verifier::kernel::{Kernel, Library, Refusal};
use pml_verifier::statements::Reader;
use pml_verifier::{Limit, Limits, verify};

use crate::assembler::Assembler;
use crate::certificates::verdict;

pub fn proving(proof: &str) -> Assembler {
    let mut assembler = Assembler::default();
    assembler.value("U", "u", Purity::Pure, &format!("{proof}; Record [] U; Return @ m"));
    assembler
}

pub fn work(certificate: &Certificate) -> u64 {
    let mut library = Library::default();
    library.push(&certificate.modules[0], Limits::default()).unwrap();
    let mut kernel = Kernel::new(&library, Limits::default()).unwrap();
    kernel.check(ConstantId(0)).unwrap();
    kernel.work()
}

/// `least` is the least limit that lets the certificate through.
fn assert_needs(
    certificate: &Certificate,
    limit: Limit,
    least: u64,
    field: fn(&mut Limits) -> &mut u64,
) {
    let mut limits = Limits::default();
    *field(&mut limits) = least;
    assert!(verdict(certificate, limits).is_ok(), "{limit:?} at {least}");
    *field(&mut limits) = least - 1;
    assert_eq!(verdict(certificate, limits), Err(Refusal::Limit(limit)));
}

#[test]
fn each_limit_stops_the_kernel_at_its_value() {
    let simple = proving("Refl (fun x (tag A (tag A x)))").certificate();
    assert_needs(&simple, Limit::Nesting, 5, |it| &mut it.nesting);
    assert_needs(&simple, Limit::Table, 8, |it| &mut it.table);
    assert_needs(&proving(&"Refl u;".repeat(20)).certificate(), Limit::Table, 22, |it| {
        &mut it.table
    });
    // Nine expressions with four parts come before the last.
    assert_needs(&simple, Limit::Expressions, 13, |it| &mut it.expressions);
    let swap = "c = Cycle (lam o k k>f (lam p k f False)); Hole (In a (mu $1k x x)); MuElim @;
        Call @c [$2k $3k]; Close @";
    assert_needs(&proving(swap).certificate(), Limit::Closure, 3, |it| &mut it.closure);
    assert_eq!(Limits::default().file_size, 256 * 1024 * 1024);
}

/// The unit of work is part of what `--max-work` means, so it must not drift.
#[test]
fn the_unit_of_work_is_fixed() {
    let proof = "c = Cycle (lam o k k>f (lam p k f False)); Hole (In (record low a) (mu $1k x x)); MuElim @;
        d = Cycle False; Call @c [$3k $2k]; Close @; Call @d []; Close @;
        Hole (In u (all x o (Arrow m (sum A x B x) (sum A x B x)))); ForallElim @ U;
        var i; Refl (Apply (tag A $4i) (tag A $4i))";
    assert_eq!(work(&proving(proof).certificate()), 1220);
}

#[test]
fn work_is_summed_over_the_whole_certificate() {
    let mut assembler = Assembler::default();
    assembler.value("U", "u", Purity::Pure, "Refl u; Hole (Typing u m U)");
    let mut item = assembler.module.items.remove(0);
    item.proof.splice(0..0, vec![item.proof[0].clone(); 4_000]);
    assembler.module.items = vec![item; 3];
    let certificate = assembler.certificate();
    // Verifying spares the work of making an expression of each fact: three for an equation.
    let each = work(&certificate) - 3 * 4_001 - 4;
    assert_needs(&certificate, Limit::Work, 3 * each, |it| &mut it.work);
}

#[test]
fn loose_variables_and_sorts_are_bounded_too() {
    // An index this far out takes 31 nodes to record, and a tree of its own.
    let far = |index: u32| format!("(Apply %{}i ", 4_000_000_000 + index);
    let term = format!("{}u{}", (0..40).map(far).collect::<String>(), ")".repeat(40));
    let limits = Limits { expressions: 1000, ..Limits::default() };
    assert_eq!(
        verdict(&proving(&format!("Refl {term}")).certificate(), limits),
        Err(Refusal::Limit(Limit::Expressions))
    );
    let with_sorts = |sorts: Vec<(u32, u32)>| {
        let mut assembler = proving("Refl u");
        assembler.module.sorts =
            sorts.into_iter().map(|(from, to)| (SortId(from), SortId(to))).collect();
        verdict(&assembler.certificate(), Limits::default())
    };
    // Each sort has twice the arrows of the one before, and one more: the eighth has 255.
    let doubling = || (0..8).map(|index| if index == 0 { (3, 3) } else { (6 + index, 6 + index) });
    assert!(with_sorts(doubling().chain([(14, 3)]).collect()).is_ok());
    assert_eq!(with_sorts(doubling().chain([(14, 7)]).collect()), Err(Refusal::IllSorted));
}

#[test]
fn a_tower_of_substitutions_stops_at_a_limit() {
    // With `twice` for `g`, this is a type of 2^40 layers.
    let twice = "(lam f o>o o>o (lam x o o (Instance f (Instance f x))))";
    let mut body = "(lam x o o (sum S x))".to_owned();
    for _ in 0..40 {
        body = format!("(lam x o o (Instance (Instance g {body}) x))");
    }
    let proof = format!(
        "Hole (In u (all g o^o>o>o (Instance (Instance g {body}) U))); ForallElim @ {twice}"
    );
    let limits = Limits { work: 50_000, ..Limits::default() };
    assert_eq!(verdict(&proving(&proof).certificate(), limits), Err(Refusal::Limit(Limit::Work)));
}

/// `∀x, T`, where `T` is built on `x` by so many layers, and is instantiated once.
fn layered(layers: u32, width: usize) -> Certificate {
    let mut assembler = proving("Refl u");
    let row = assembler.expr(["(exact p U)", "(exact p U q U)"][width - 1]);
    let family = assembler.expr("(lam x o o x)");
    let [row, family] = [row, family].map(|it| assembler.module.expressions[it.index()].former);
    let [mut ty, unit, mode, witness] = ["%0o", "u", "m", "A"].map(|it| assembler.expr(it));
    let table = &mut assembler.module.expressions;
    let mut push = |former: Former, parts: &[ExprId]| {
        table.push(Expression { former, parts: parts.into() });
        ExprId(table.len() as u32 - 1)
    };
    (0..layers).for_each(|_| ty = push(row, &[ty, ty][..width]));
    let abstraction = push(family, &[ty]);
    let ty = push(Former::Forall, &[abstraction]);
    let goal = push(Former::Typing, &[unit, mode, ty]);
    let proof = vec![
        Step::Hole { goal },
        Step::ForallElim { typing: StepId(0), witness },
        Step::Hole { goal },
    ];
    let claim = Claim::Value { ty, term: unit, purity: Purity::Pure };
    assembler.module.items[0] = Item { claim, proof, ..assembler.module.items[0].clone() };
    assembler.certificate()
}

#[test]
fn shared_and_deep_expressions_are_checked_printed_and_exported_in_bounds() {
    for (layers, width) in [(200, 2), (3_000, 1)] {
        let certificate = layered(layers, width);
        let limits = Limits { work: 20_000_000, ..Limits::default() };
        let verified = verify(&certificate, limits, 1).unwrap();
        let mut reader = Reader::new(&verified).unwrap();
        let text = pml_verifier::pins::write(&verified, true).unwrap();
        assert!(!text.contains('…') && text.len() < 200 * layers as usize, "{}", text.len());
        let pins = pml_verifier::pins::parse(text.as_bytes()).unwrap();
        assert_eq!(pins[0].digest, reader.digest(&verified.items[0]).unwrap());
        let size: usize =
            export(&verified, Host::Dedukti).unwrap().files.iter().map(|file| file.1.len()).sum();
        assert!(size < 40_000 + 400 * layers as usize, "{size}");
    }
}
