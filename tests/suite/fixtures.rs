//! The certificate and the pins of each released format still open, whole.

use std::collections::BTreeSet;
use std::fs;

use pml_certificate::{Certificate, Edition, Step};
use pml_verifier::pins::PinsFile;
use pml_verifier::statements::Reader;
use pml_verifier::{Limits, verify};

use crate::harness::{Folder, project};

fn fixture(version: u32) -> (Vec<u8>, Certificate) {
    let bytes = fs::read(project(&format!("tests/fixtures/v{version}.pmlc"))).unwrap();
    let certificate = Certificate::decode(&bytes).unwrap();
    (bytes, certificate)
}

#[test]
fn each_version_keeps_its_bytes_and_its_hash_and_can_be_drawn() {
    for version in 1..=pml_certificate::FORMAT_VERSION {
        let (bytes, certificate) = fixture(version);
        assert_eq!(certificate.version(), version);
        assert_eq!(certificate.encode(), bytes);
        assert!(bytes.ends_with(&certificate.root().0));
        let verified = verify(&certificate, Limits::default(), 1).unwrap();
        let mut reader = Reader::new(&verified).unwrap();
        for item in &verified.items {
            assert!(reader.proof(item).unwrap().starts_with('#'), "{}", item.name());
        }
    }
}

#[test]
fn the_pins_of_version_2_hold() {
    let [certificate, pins] = ["tests/fixtures/v2.pmlc", "tests/fixtures/v2.pins"].map(project);
    let arguments = ["verify", certificate.to_str().unwrap(), "--pins", pins.to_str().unwrap()];
    assert!(Folder::new().pml(3, &arguments).stdout.contains("pins held"));
}

#[test]
fn the_comments_of_older_pins_are_their_statements() {
    for version in [1, 2] {
        let pins = fs::read(project(&format!("tests/fixtures/v{version}.pins"))).unwrap();
        let (_, certificate) = fixture(version);
        let verified = verify(&certificate, Limits::default(), 1).unwrap();
        let verdict = PinsFile::parse(&pins, Limits::default()).unwrap().check(&verified).unwrap();
        assert_eq!((verdict.errors, verdict.warnings), (vec![], vec![]));
    }
}

#[test]
fn the_pins_of_version_3_hold() {
    let [source, pins] = ["tests/fixtures/v3-pins.pml", "tests/fixtures/v3.pins"].map(project);
    let folder = Folder::with("v3.pml", fs::read(source).unwrap());
    folder.write("older.pml", "val same : ∀a, a ⇒ a = fun x { x }\nval twice : bool ⇒ bool = same");
    folder.pml(3, &["certify", "v3.pml"]);
    let said = folder.pml(3, &["verify", "v3.pmlc", "--pins", pins.to_str().unwrap()]);
    assert!(said.stdout.contains("pins held") && !said.stderr.contains("[pins]"), "{said:?}");
}

#[test]
fn the_fixture_of_version_2_has_all_that_the_version_adds() {
    let (_, certificate) = fixture(2);
    let module = certificate.modules[0].module();
    let formers: BTreeSet<u8> = module.expressions.iter().map(|it| it.former.tag()).collect();
    assert!(formers.is_superset(&(41..=44).collect()), "{formers:?}");
    let name = |step: &Step| format!("{step:?}").split(' ').next().unwrap().to_owned();
    let steps: BTreeSet<String> = module.items.iter().flat_map(|it| &it.proof).map(name).collect();
    let added = "Extensionality ImpliesIntro ImpliesElim Unchecked Assume Output Goal Intro Let Spine Announce Prove";
    assert_eq!(added.split(' ').find(|&it| !steps.contains(it)), None);
    assert_eq!(
        (module.notes.edition, module.notes.operators[0].symbol.as_str()),
        (Edition::E2021, "+")
    );
}
