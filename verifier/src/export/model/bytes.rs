//! The modules' own bytes, in the form that Coq reads fastest. `coq/Use/Exported.v` unpacks them.

use pml_certificate::{Certificate, Notes, SealedModule};

/// A word fits in one of Coq's machine integers.
const WORD_BYTES: usize = 7;
const LINE_BYTES: usize = 8 * WORD_BYTES;
/// Coq recurses on the length of a definition.
const CHUNK_BYTES: usize = 64 * LINE_BYTES;

/// A Coq module that defines `Data.Modules`.
pub(super) fn definitions(certificate: &Certificate) -> String {
    let mut text = "\nModule Data.\nImport PrimInt63.\nLocal Open Scope uint63_scope.\n".to_owned();
    let mut modules: Vec<String> = Vec::new();
    for (position, sealed) in certificate.modules.iter().enumerate() {
        let mut chunks: Vec<String> = Vec::new();
        for (index, chunk) in hash_and_bytes(sealed).chunks(CHUNK_BYTES).enumerate() {
            let name = format!("B{position}_{index}");
            let lines: Vec<String> = chunk.chunks(LINE_BYTES).map(line).collect();
            let (words, ends) = (lines.concat(), ")".repeat(lines.len()));
            text +=
                &format!("Definition {name} := Eval vm_compute in Unpack\n{words}NoWords{ends}.\n");
            chunks.push(name);
        }
        modules.push(format!("[{}]", chunks.join("; ")));
    }
    text + &format!("Definition Modules := Decoded [\n  {}].\nEnd Data.\n", modules.join(";\n  "))
}

/// Leaves out what the kernel never reads. The hash stays that by which others import the module.
fn hash_and_bytes(sealed: &SealedModule) -> Vec<u8> {
    let mut module = sealed.module().clone();
    module.notes = Notes::default();
    module.items.iter_mut().for_each(|item| item.positions.clear());
    [sealed.hash().0.as_slice(), SealedModule::seal(module).bytes()].concat()
}

/// The last line of a module is filled with zeros, which the decoder does not reach.
fn line(bytes: &[u8]) -> String {
    let mut bytes = bytes.to_vec();
    bytes.resize(LINE_BYTES, 0);
    let word = |word: &[u8]| word.iter().fold(0_u64, |high, &low| high << 8 | u64::from(low));
    let words: Vec<String> =
        bytes.chunks(WORD_BYTES).map(|it| format!("{:#x}", word(it))).collect();
    format!("(W {}\n", words.join(" "))
}
