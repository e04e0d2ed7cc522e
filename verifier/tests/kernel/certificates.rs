//! Items, modules and files.

use pml_certificate::*;
use pml_verifier::kernel::{Library, Refusal};
use pml_verifier::statements::Reader;
use pml_verifier::{Limits, Rejection, verify};

use crate::assembler::Assembler;

const UNIT: &str = "Record [] U; Return @ m";

pub fn verdict(certificate: &Certificate, limits: Limits) -> Result<Vec<bool>, Refusal> {
    match verify(certificate, limits, 1) {
        Ok(verified) => Ok(verified.items.iter().map(|item| item.rests_on_hole).collect()),
        Err(Rejection::Refused { stopped, .. }) => Err(stopped.refusal),
        Err(other) => panic!("{other}"),
    }
}

fn single(ty: &str, term: &str, purity: Purity, proof: &str) -> Result<Vec<bool>, Refusal> {
    let mut assembler = Assembler::default();
    assembler.value(ty, term, purity, proof);
    verdict(&assembler.certificate(), Limits::default())
}

#[test]
fn a_proof_must_end_with_the_claim_outside_every_scope() {
    use Purity::{Classical, Pure};
    assert_eq!(single("U", "u", Pure, UNIT), Ok(vec![false]));
    assert_eq!(single("A", "u", Pure, UNIT), Err(Refusal::WrongConclusion));
    assert_eq!(single("U", "a", Pure, UNIT), Err(Refusal::WrongConclusion));
    assert_eq!(single("U", "u", Pure, ""), Err(Refusal::WrongConclusion));
    assert_eq!(
        single("U", "u", Pure, "Differ a b; Clash @; Absurd @ (Typing u m U)"),
        Err(Refusal::UnbalancedScopes)
    );
    assert_eq!(single("U", "(print s)", Classical, "Print (print s)"), Ok(vec![false]));
    assert_eq!(single("U", "(print s)", Pure, "Print (print s)"), Err(Refusal::WrongConclusion));
    assert_eq!(
        single("(Arrow m U U)", "id", Classical, "Hole (Typing id cls (Arrow cls U U))"),
        Ok(vec![true])
    );
    assert_eq!(
        single("$1o", "u", Pure, "var o; Hole (Typing u m $1o)"),
        Err(Refusal::VariableOutOfScope)
    );
    assert_eq!(single("A", "c0", Pure, "Constant c0 m; Return @ m"), Err(Refusal::LaterConstant));
}

#[test]
fn a_hole_marks_what_uses_it_and_nothing_else() {
    let mut assembler = Assembler::default();
    assembler.value("U", "u", Purity::Pure, "Hole (Typing u m U)");
    assembler.value("U", "c0", Purity::Pure, "Constant c0 m; Return @ m");
    assembler.value("U", "u", Purity::Pure, &format!("Unfold c1; {UNIT}"));
    assembler.value("U", "u", Purity::Pure, UNIT);
    assert_eq!(
        verdict(&assembler.certificate(), Limits::default()),
        Ok(vec![true, true, true, false])
    );
}

/// Two modules of two items. The last item uses the second of the first module.
fn two_modules(change: impl FnOnce(&mut Module)) -> Certificate {
    let mut first = Assembler::default();
    first.value("A", "a", Purity::Pure, "Record [] U; Variant @ A 0; Return @ m");
    first.value("B", "b", Purity::Pure, "Record [] U; Variant @ B 0; Return @ m");
    let mut certificate = first.certificate();
    let mut second = Assembler::default();
    second.value("U", "u", Purity::Pure, UNIT);
    second.value("B", "c1", Purity::Pure, "Constant c0 m; Constant c1 m; Return @ m");
    second.module.constants[0].import = Some(0);
    second.module.imports.push(certificate.modules[0].hash());
    second.module.name = "second".into();
    change(&mut second.module);
    certificate.modules.push(SealedModule::seal(second.module));
    certificate
}

#[test]
fn a_constant_is_found_through_the_hash_of_an_earlier_module() {
    let check = |change: fn(&mut Module)| verdict(&two_modules(change), Limits::default());
    assert_eq!(check(|_| ()), Ok(vec![false; 4]));
    assert_eq!(check(|module| module.constants[0].item = 0), Err(Refusal::WrongConclusion));
    assert_eq!(check(|module| module.constants[0].item = 2), Err(Refusal::BadIndex));
    assert_eq!(check(|module| module.constants[0].import = Some(1)), Err(Refusal::BadIndex));
    assert_eq!(check(|module| module.constants[0].import = None), Err(Refusal::LaterConstant));
    assert_eq!(check(|module| module.imports[0].0[0] ^= 1), Err(Refusal::MissingImport));
    let mut later = two_modules(|_| ());
    later
        .modules
        .insert(0, SealedModule::seal(Module { name: "unused".into(), ..Module::default() }));
    assert_eq!(verdict(&later, Limits::default()), Ok(vec![false; 4]));
    let mut swapped = two_modules(|_| ());
    swapped.modules.reverse();
    assert_eq!(verdict(&swapped, Limits::default()), Err(Refusal::MissingImport));
    let namesakes = two_modules(|module| module.name.clear());
    assert!(matches!(verify(&namesakes, Limits::default(), 1), Err(Rejection::DuplicateModule(_))));
}

#[test]
fn no_variable_ranges_over_facts_or_modes() {
    for sort in ["f", "m", "i>f"] {
        let ty = format!("(all x {sort} U)");
        assert_eq!(single(&ty, "u", Purity::Pure, "Hole False"), Err(Refusal::IllSorted));
    }
}

#[test]
fn tables_point_backwards() {
    let mut assembler = Assembler::default();
    assembler.value("A", "a", Purity::Pure, "Record [] U; Variant @ A 0; Return @ m");
    let ty = assembler.expr("A");
    assembler.module.expressions[ty.index()].parts[0] = ty;
    assert_eq!(verdict(&assembler.certificate(), Limits::default()), Err(Refusal::BadIndex));
    let cyclic_sort = two_modules(|module| module.sorts.push((SortId(7), SortId::TYPE)));
    assert_eq!(verdict(&cyclic_sort, Limits::default()), Err(Refusal::BadIndex));
}

#[test]
fn every_flipped_byte_and_every_truncation_is_refused() {
    let bytes = two_modules(|_| ()).encode();
    assert_eq!(Certificate::decode(&bytes).unwrap().encode(), bytes);
    for position in 0..bytes.len() {
        assert!(Certificate::decode(&bytes[..position]).is_err());
        for bit in 0..8 {
            let mut flipped = bytes.clone();
            flipped[position] ^= 1 << bit;
            assert!(Certificate::decode(&flipped).is_err(), "byte {position}");
        }
    }
    assert_eq!(
        Certificate::decode(&[&bytes, [0].as_slice()].concat()).unwrap_err(),
        DecodeError::TrailingBytes
    );
    let mut later = bytes;
    later[8] = 3;
    assert_eq!(Certificate::decode(&later).unwrap_err(), DecodeError::UnknownVersion(3));
}

#[test]
fn a_module_has_one_encoding_even_when_it_is_rehashed() {
    let sealed = SealedModule::seal(Module::default());
    let decode = |bytes: &[u8]| Certificate::decode(&Certificate::encode_raw(&[bytes]));
    assert!(decode(sealed.bytes()).is_ok());
    let cause = |parts: &[&[u8]]| decode(&parts.concat()).unwrap_err().to_string();
    let (whole, unnamed) = (sealed.bytes(), &sealed.bytes()[1..]);
    let cases: [(&[&[u8]], &str); 9] = [
        (&[whole, &[0]], "it ends too early"),
        (&[whole, &[0, 0]], "it ends with notes that say nothing"),
        (&[whole, &[1, 0, 0]], "there are bytes after its end"),
        (&[whole, &[2, 0]], "version 2 has no edition with the tag 2"),
        (&[whole, &[1, 1, 0, 0, 2]], "a flag is neither 0 nor 1"),
        (&[whole, &[1, 9]], "a list is longer than what is left of it"),
        (&[&[251, 0, 0], unnamed], "a number is not in its shortest form"),
        (&[&[253], unnamed], "a number does not fit in 32 bits"),
        (&[&[1, 255], unnamed], "a name is not UTF-8"),
    ];
    for (parts, expected) in cases {
        assert_eq!(cause(parts), format!("a module is malformed: {expected}"));
    }
    let mut unknown_former =
        SealedModule::seal(Assembler::with_constants().module).bytes().to_vec();
    let first_former =
        unknown_former.iter().position(|&byte| byte == Former::ModeParameter.tag()).unwrap();
    unknown_former[first_former] = 200;
    assert!(decode(&unknown_former).is_err());
}

/// A file of version 1 around one module, with a right root hash.
fn as_version_1(module: Module) -> Vec<u8> {
    let sealed = SealedModule::seal(module);
    let mut bytes = sealed.encode_alone();
    bytes[8] = 1;
    let root = Hash::of(Purpose::Root, &[&bytes[8..12], &sealed.hash().0].concat());
    [&bytes[..bytes.len() - 32], &root.0].concat()
}

#[test]
fn version_1_keeps_its_bytes_and_holds_nothing_of_version_2() {
    let with = |proof: &str| {
        let mut assembler = Assembler::default();
        assembler.value("U", "u", Purity::Pure, proof);
        assembler.module
    };
    let old = as_version_1(with("Hole (branch A u False); Contradiction @ @"));
    let decoded = Certificate::decode(&old).unwrap();
    assert_eq!((decoded.version(), decoded.encode()), (1, old));

    let mut with_notes = with("");
    with_notes.notes.edition = Edition::E2021;
    with_notes.notes.operators.push(Operator {
        symbol: "+".into(),
        name: "add".into(),
        is_macro: false,
        priority: 3,
        associativity: Associativity::Left,
    });
    for (module, cause) in [
        (with("Extensionality id id"), "version 1 has no step with the tag 54"),
        (with("Hole par"), "version 1 has no former with the tag 41"),
        (with_notes, "there are bytes after its end"),
    ] {
        let new = Certificate::decode(&SealedModule::seal(module.clone()).encode_alone()).unwrap();
        assert_eq!((new.version(), new.modules[0].module()), (2, &module));
        let refusal = Certificate::decode(&as_version_1(module)).unwrap_err();
        assert_eq!(refusal, DecodeError::Malformed(cause.into()));
    }
}

#[test]
fn lists_are_held_to_their_limit_as_they_are_read() {
    let decode = |modules: &[&Module], limit: u64| {
        let modules = modules.iter().map(|&it| SealedModule::seal(it.clone())).collect();
        Certificate::decode_within(&Certificate { modules }.encode(), limit)
            .map(|it| it.modules.len())
    };
    let row = Module { labels: vec![vec![NameId(0); 1000]], ..Module::default() };
    assert_eq!(decode(&[&row], 1000), Ok(1));
    assert_eq!(decode(&[&row], 999), Err(DecodeError::TooLarge));
    // An empty name takes one byte of the file, and 24 of memory.
    let names = Module { names: vec![String::new(); 1000], ..Module::default() };
    assert_eq!(decode(&[&names; 2], 10_000), Ok(2));
    assert_eq!(decode(&[&names; 9], 10_000), Err(DecodeError::TooLarge));
}

#[test]
fn names_cannot_make_a_statement_read_as_another() {
    let mut assembler = Assembler::default();
    let mut add =
        |ty: &str| assembler.value(ty, "u", Purity::Pure, &format!("Hole (Typing u m {ty})"));
    add("U");
    add("U");
    add("(all x o (all y o (Arrow tot x y)))");
    add("(all z i (Restrict (sum A⇒B U) (Equal c0 (Apply c1 z))))");
    let hints =
        [("(lam x o o (all y o (Arrow tot x y)))", "a"), ("(lam y o o (Arrow tot %1o y))", "a")];
    let module = |assembler: &mut Assembler, text: &str| {
        assembler.module.names.push(text.into());
        NameId(assembler.module.names.len() as u32 - 1)
    };
    for (binder, name) in hints {
        let hint = (assembler.expr(binder), module(&mut assembler, name));
        assembler.module.notes.binders.push(hint);
    }
    let Claim::Value { ty, .. } = assembler.module.items[3].claim else { unreachable!() };
    let capture = (assembler.module.expressions[ty.index()].parts[0], module(&mut assembler, "c"));
    assembler.module.notes.binders.push(capture);
    for (item, name) in
        assembler.module.items.iter_mut().zip(["c", "c", "t : ∀x, x\nval other", "last"])
    {
        item.name = name.into();
    }
    assembler.module.name = "main".into();
    let certificate = assembler.certificate();
    let verified = verify(&certificate, Limits::default(), 1).unwrap();
    let mut reader = Reader::new(&verified).unwrap();
    let mut text = |index: usize| reader.statement(&verified.items[index]).unwrap().text;
    assert_eq!(text(2), "val \"t : ∀x, x\\nval other\" : ∀a, ∀a1, a ⇒‹total› a1");
    assert_eq!(text(3), "val last : ∀c1:ι, [\"A⇒B\"] | main/c ≡ c c1");
}

#[test]
fn an_item_past_the_end_of_its_module_has_no_number() {
    let mut assembler = Assembler::default();
    assembler.value("U", "u", Purity::Pure, UNIT);
    let (certificate, mut library) = (assembler.certificate(), Library::default());
    library.push(&certificate.modules[0], Limits::default()).unwrap();
    assert_eq!(library.number(0, 0), Ok(ConstantId(0)));
    assert_eq!(library.number(0, 1), Err(Refusal::BadIndex));
}

#[test]
fn the_empty_row_need_not_be_the_first_that_is_read() {
    let (ty, term) = ("(sum A (all x o x))", "id");
    let proof = format!("AnyRecord (record p id); Hole (Typing {term} m {ty})");
    assert_eq!(single(ty, term, Purity::Pure, &proof), Ok(vec![true]));
}
