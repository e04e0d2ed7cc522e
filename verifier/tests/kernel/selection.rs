//! `verify` takes a shortcut through a call of a wide `case`, and `Kernel::check` does not.

use pml_certificate::{ConstantId, Purity};
use pml_verifier::kernel::{Kernel, Library, Refusal};
use pml_verifier::{Limits, Rejection, verify_items};

use crate::assembler::Assembler;

/// Each arm gives a record of its payload and of `others`.
fn wide(subject: &str, others: &str, default: &str) -> String {
    let arms: String = (100..200).map(|it| format!(" C{it} y (record k{it} y {others})")).collect();
    format!("(case {subject}{arms} {default})")
}

/// The verdict, which must be the same both ways, and whether `verify` gets by on half the work.
#[track_caller]
fn verdict(proof: &str) -> (Result<(), Refusal>, bool) {
    let mut assembler = Assembler::with_constants();
    assembler.value("U", "u", Purity::Pure, &format!("{proof}; Hole (Typing u m U)"));
    let (certificate, mut library) = (assembler.certificate(), Library::default());
    library.push(&certificate.modules[0], Limits::default()).unwrap();
    let mut kernel = Kernel::new(&library, Limits::default()).unwrap();
    let stepwise = kernel.check(ConstantId(5)).map(drop);
    let verified = |limits: Limits| match verify_items(&certificate, [5], limits, 1) {
        Ok(_) => Ok(()),
        Err(Rejection::Refused { stopped, .. }) => Err(stopped),
        Err(other) => panic!("{other:?}"),
    };
    assert_eq!(verified(Limits::default()), stepwise);
    let is_cheap = verified(Limits { work: kernel.work() / 2, ..Limits::default() }).is_ok();
    (stepwise.map_err(|stopped| stopped.refusal), is_cheap)
}

/// Two reductions of a call, which must lead to `result`.
fn call(function: &str, argument: &str, result: &str) -> String {
    format!(
        "f = Hole (Equal c0 {function}); Refl (Apply c0 {argument}); first = Reduce @ @f;
         second = Reduce @ -; Refl {result}; Trans @second @"
    )
}

#[test]
fn the_shortcut_accepts_and_refuses_what_the_two_steps_do() {
    let function = format!("(fun x {})", wide("x", "z x", ""));
    let recursive = format!("(rec f x {})", wide("x", "w f z x", "(tag D x)"));
    let elsewhere = format!("(fun x {})", wide("(tag C101 b)", "z x", ""));
    let on_itself = format!("(rec f x {})", wide("f", "z x", ""));
    let (hit, mismatch) = ("(tag C150 a)", Err(Refusal::Mismatch));
    let cases = [
        (&function, hit, "(record k150 a z (tag C150 a))", Ok(())),
        (&function, hit, "(record k151 a z (tag C150 a))", mismatch),
        (&function, hit, "(record k150 a z a)", mismatch),
        (&function, "(tag E a)", "u", Err(Refusal::NoReduction)),
        (&function, "u", "u", Err(Refusal::NoReduction)),
        (&function, "call", "u", Err(Refusal::IllSorted)),
        (&recursive, hit, "(record k150 a w c0 z (tag C150 a))", Ok(())),
        (&recursive, "(tag E a)", "(tag D (tag E a))", Ok(())),
        (&recursive, "u", "(tag D u)", Err(Refusal::NoReduction)),
        (&elsewhere, hit, "(record k101 b z (tag C150 a))", Ok(())),
        (&elsewhere, hit, "(record k150 a z (tag C150 a))", mismatch),
        (&on_itself, hit, "(record k150 a z (tag C150 a))", Err(Refusal::NoReduction)),
    ];
    for (function, argument, result, expected) in cases {
        assert_eq!(verdict(&call(function, argument, result)).0, expected, "{argument} {result}");
    }
    let cited = call(&function, hit, cases[0].2) + "; Sym @first";
    assert_eq!(verdict(&cited).0, Ok(()));
}

#[test]
fn many_calls_of_a_wide_case_do_not_each_pay_for_its_arms() {
    let calls =
        (100..200).map(|it| format!("; Refl (Apply c0 (tag C{it} a)); Reduce @ @f; Reduce @ -"));
    let start = format!("f = Hole (Equal c0 (fun x {}))", wide("x", "z x", ""));
    assert_eq!(verdict(&(start + &calls.collect::<String>())), (Ok(()), true));
}
