//! What counts as the standard library, and so is left out of listings and pins.

use std::collections::BTreeSet;
use std::fs;

use pml_certificate::{Certificate, Claim, SealedModule};
use pml_checker::Edition;
use pml_driver::library;
use pml_verifier::VerifiedItem;
use pml_verifier::statements::Reader;

use crate::harness::{Folder, project};

const TABLE: &str = "verifier/src/statements/standard.txt";
const UNRELEASED: &str = "# Unreleased\n";

/// The lines that the table needs for the library modules of a certificate.
fn fingerprints(bytes: &[u8]) -> Vec<String> {
    let certificate = Certificate::decode(bytes).unwrap();
    let verified = pml_verifier::verify(&certificate, Default::default(), 0).unwrap();
    let mut reader = Reader::new(&verified).unwrap();
    let modules = verified.items.chunk_by(|left, right| left.position == right.position);
    modules
        .map(|it| format!("{} {}\n", reader.fingerprint(it).unwrap(), it[0].module.name))
        .collect()
}

#[test]
fn the_table_has_both_libraries_and_one_certificate_can_hold_them() {
    let folder = Folder::new();
    for edition in [Edition::E2017, Edition::E2021] {
        let includes = library::modules(edition).iter().map(|it| format!("include {}\n", it.0));
        let text = format!("edition {}\n{}", edition.year(), includes.collect::<String>());
        folder.write(&format!("p/e{}.pml", edition.year()), text);
    }
    folder.pml(0, &["certify", "p"]);
    let table = fs::read_to_string(project(TABLE)).unwrap();
    let released = table.split_once(UNRELEASED).unwrap().0;
    let lines = fingerprints(&folder.read("p/proofs.pmlc"));
    let new: String = lines.into_iter().filter(|line| !released.contains(line)).collect();
    let expected = format!("{released}{UNRELEASED}{new}");
    if std::env::var_os("PML_UPDATE").is_some() {
        return fs::write(project(TABLE), expected).unwrap();
    }
    assert!(table == expected, "the library has changed: {TABLE} says how to update it");
    assert!(!folder.pml(0, &["verify", "p/proofs.pmlc"]).stdout.contains("val "));
}

#[test]
fn the_library_of_the_first_release_is_recognised() {
    let certificate = project("tests/fixtures/v1-library.pmlc");
    let listing = Folder::new().pml(0, &["verify", certificate.to_str().unwrap()]).stdout;
    assert!(
        !listing.contains("val ") && listing.contains("of the standard library left out"),
        "{listing}"
    );
}

#[test]
fn every_released_constant_keeps_its_digest_so_that_pins_on_its_users_hold() {
    // The name of each `val`, its digest, and that of its term.
    let digests = |bytes: &[u8]| -> Vec<[String; 3]> {
        let certificate = Certificate::decode(bytes).unwrap();
        let verified = pml_verifier::verify(&certificate, Default::default(), 0).unwrap();
        let mut reader = Reader::new(&verified).unwrap();
        let values =
            verified.items.iter().filter(|it| matches!(it.item.claim, Claim::Value { .. }));
        let row = |it: &VerifiedItem<'_>| {
            let term = reader.definition_digest(it).unwrap().map(|it| it.to_string());
            let digest = reader.constant_digest(it).unwrap().to_string();
            [format!("{}.{}", it.module.name, it.item.name), digest, term.unwrap_or_default()]
        };
        values.map(row).collect()
    };
    let modules = library::modules(Edition::E2017).iter();
    let includes: String = modules.map(|it| format!("include {}\n", it.0)).collect();
    let folder = Folder::with("main.pml", includes);
    folder.pml(0, &["certify", "main.pml"]);
    let present = digests(&folder.read("main.pmlc"));
    let released = digests(&fs::read(project("tests/fixtures/v1-library.pmlc")).unwrap());
    assert!(released.len() > 100);
    let mut reproved: BTreeSet<String> = BTreeSet::new();
    for [name, old, proof] in released {
        let mut namesakes = present.iter().filter(|it| it[0] == name);
        let new = &namesakes.clone().next_back().unwrap()[1];
        let Some([.., term]) = namesakes.find(|it| it[1] == old) else {
            panic!("if only the proof of a lemma has changed: {new} {proof} {name}");
        };
        reproved.extend((*term != proof).then(|| format!("{proof} {name}")));
    }
    // No line of the table does anything else.
    let table = fs::read_to_string(project("verifier/src/statements/reproved.txt")).unwrap();
    let lines = table.lines().filter(|line| !line.starts_with('#'));
    assert_eq!(reproved, lines.map(|line| line.split_once(' ').unwrap().1.to_owned()).collect());
}

/// What `verify`, `show` and `pins` say of `main.pmlc`.
fn listings(folder: &Folder) -> [String; 3] {
    ["verify", "show", "pins"].map(|command| folder.pml(0, &[command, "main.pmlc"]).stdout)
}

#[test]
fn only_what_is_the_library_by_content_is_left_out() {
    let folder = Folder::with("main.pml", "include lib.core\ninclude lib.bool");
    folder.write("lib/core.pml", "val mine : {} = {}");
    folder.pml(0, &["certify", "main.pml"]);
    let certificate = Certificate::decode(&folder.read("main.pmlc")).unwrap();
    let real = certificate.modules[1].module();
    for listing in listings(&folder) {
        assert!(listing.contains("val mine") && !listing.contains("val not"), "{listing}");
        let left_out = format!("{} items of the standard library left out", real.items.len());
        assert!(listing.contains(&left_out), "{listing}");
    }

    // The same names and types, one other program, and the source hash of the real module.
    let text = pml_stdlib::source("lib.bool").unwrap();
    let (before, after) = text.split_once("val not").unwrap();
    folder.write("lib/bool.pml", format!("{before}val not{}", after.replacen("false", "true", 1)));
    folder.pml(0, &["certify", "main.pml"]);
    let mut forged = Certificate::decode(&folder.read("main.pmlc")).unwrap();
    let [mut impostor, mut main] = [1, 2].map(|it| forged.modules[it].module().clone());
    impostor.source = real.source;
    forged.modules[1] = SealedModule::seal(impostor);
    main.imports[1] = forged.modules[1].hash();
    forged.modules[2] = SealedModule::seal(main);
    folder.write("main.pmlc", forged.encode());
    for listing in listings(&folder) {
        assert!(listing.contains("val not") && !listing.contains("left out"), "{listing}");
    }
}
