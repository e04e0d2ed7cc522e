//! Any bytes, as a source file: parsed, resolved and searched. The kernel must accept each proof.
#![no_main]

use pml_certificate::{Certificate, SealedModule};
use pml_checker::{Bounds, Kind, ParsedFile, Program, SourceText};
use pml_verifier::{Limits, verify};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let bounds = Bounds { nesting: 1_000, expressions: 200_000, fuel: 10_000 };
    let file = ParsedFile::parse(SourceText::decode(bytes), 0, bounds);
    let includes = vec![None; file.includes().len()];
    let mut program = Program::new(bounds).with_auto_steps(50_000);
    let (module, mut diagnostics) = program.add_module("main", file, &includes);
    let mut proofs = Vec::new();
    for item in program.items(module) {
        let outcome = program.prove(module, item);
        proofs.extend(outcome.proof);
        diagnostics.extend(outcome.diagnostics);
    }
    assert!(diagnostics.iter().all(|it| it.kind != Kind::Internal), "{diagnostics:?}");
    if includes.is_empty() && !diagnostics.iter().any(|it| it.kind.is_error()) {
        let module = program.assemble(module, proofs).link(|_| unreachable!("no imports"));
        let certificate = Certificate { modules: vec![SealedModule::seal(module)] };
        if let Err(rejection) = verify(&certificate, Limits::default(), 1) {
            assert!(rejection.limit().is_some(), "{rejection}");
        }
    }
});
