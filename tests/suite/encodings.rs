//! Source as people save it.

use crate::harness::Folder;

const CLEAN: &str = "// é\ntype nat = μx, [Z; S of x]\ncheck [Z] ⊂ nat\nval one : nat =\n  print \"a\nb\"; S[Z]\nval it : one∈nat = one\n";

/// The statements and their digests.
fn pins(content: &[u8]) -> String {
    let folder = Folder::with("un dossier/déjà vu.pml", content);
    folder.pml(0, &["certify", "un dossier/déjà vu.pml"]);
    folder.pml(0, &["pins", "un dossier/déjà vu.pmlc"]).stdout
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn each_variant_gives_the_statements_of_the_clean_file() {
    let (marked, crlf) = (format!("\u{FEFF}{CLEAN}"), CLEAN.replace('\n', "\r\n"));
    let variants = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&format!("\u{FEFF}{crlf}"), u16::to_be_bytes),
        crlf.into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
        CLEAN.replace(' ', "\t").into_bytes(),
        CLEAN.replace(' ', "\u{A0}").into_bytes(),
        CLEAN.trim_end().into(),
        CLEAN.replace('μ', "\u{B5}").replace('⊂', "⊆").into_bytes(),
        [b"// Latin-1: \xE9\xFF\n", CLEAN.as_bytes()].concat(),
    ];
    let clean = pins(CLEAN.as_bytes());
    assert!(clean.contains("\nmodule \"déjà vu\"\n"));
    assert_eq!(clean.matches("\nproved ").count(), 3);
    variants.iter().for_each(|variant| assert_eq!(pins(variant), clean));
    assert_eq!(pins(b""), "pml-pins 3\n");
}

#[test]
fn bytes_that_are_not_text_get_a_message_that_names_the_encoding() {
    let error = |content: &[u8]| Folder::with("a.pml", content).pml(1, &["check", "a.pml"]).stderr;
    let latin = error(b"val a : {} = {}\nval b : {} = print \"caf\xE9\"");
    assert!(
        latin.contains("not valid UTF-8")
            && latin.contains("Latin-1")
            && latin.contains("a.pml:2:24"),
        "{latin}"
    );
    assert!(error(b"type p = {} \xD7 {}").contains("Latin-1"));
    assert!(error(&utf16(CLEAN, u16::to_le_bytes)).contains("UTF-16 without a byte-order mark"));
}
