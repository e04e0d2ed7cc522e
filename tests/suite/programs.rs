//! The `.pml` files of the project, and the code in its documentation.

use std::fs;
use std::path::Path;

use crate::harness::{Folder, project, sources};

/// It certifies with no hole and no warning, verifies elsewhere, and prints its `.out` file.
fn accept(file: &Path) {
    let (folder, path) = (Folder::new(), file.to_str().unwrap());
    assert_eq!(folder.pml(0, &["certify", path, "-o", "out.pmlc"]).stderr, "");
    Folder::with("out.pmlc", folder.read("out.pmlc")).pml(0, &["verify", "out.pmlc"]);
    let expected = fs::read_to_string(file.with_extension("out")).unwrap_or_default();
    assert_eq!(folder.pml(0, &["run", path]).stdout, expected, "{path}");
}

#[test]
fn programs_to_accept() {
    sources("tests/programs/accept").iter().for_each(|file| accept(file));
}

#[test]
fn examples() {
    sources("examples").iter().for_each(|file| accept(file));
}

#[test]
fn the_embedded_library_is_all_of_its_folder_and_has_no_hole() {
    assert_eq!(sources("stdlib/lib").len(), pml_stdlib::MODULES.len());
    let includes: String =
        pml_stdlib::MODULES.iter().map(|(name, _)| format!("include {name}\n")).collect();
    accept(&Folder::with("all.pml", includes).path("all.pml"));
}

/// Each is right up to its line `// Rejected below: KIND. MESSAGE`, which names its first error.
/// A message that ends in `…` is the start of one.
#[test]
fn programs_to_reject() {
    let mut surprises: Vec<String> = Vec::new();
    for file in sources("tests/programs/reject") {
        let text = fs::read_to_string(&file).unwrap();
        let named = text.split_once("// Rejected below: ").and_then(|(start, rest)| {
            Some((start, rest.lines().next()?.split_once(". ").filter(|it| it.1.len() > 5)?))
        });
        let (start, (kind, message)) = named.unwrap_or_else(|| panic!("{file:?} names no error"));
        let folder = Folder::with("start.pml", start);
        folder.pml(0, &["check", "start.pml"]);
        let errors = folder
            .pml(1, &["certify", file.to_str().unwrap(), "-o", "out.pmlc", "--fuel", "200000"])
            .stderr;
        let (first, expected) =
            (errors.lines().next().unwrap(), format!("error[{kind}]: {message}"));
        if !expected.strip_suffix('…').map_or(first == expected, |it| first.starts_with(it)) {
            surprises.push(format!("{file:?}\nexpected {expected}\n   found {first}"));
        }
        assert!(!folder.path("out.pmlc").exists());
    }
    assert!(surprises.is_empty(), "{}", surprises.join("\n"));
}

#[test]
fn messages() {
    for file in sources("tests/programs/messages") {
        let name = file.file_stem().unwrap().to_str().unwrap();
        let folder = Folder::with("main.pml", fs::read(&file).unwrap());
        let done = folder.command(&["check", "main.pml", "--fuel", "50000"]).output().unwrap();
        let text = format!("{}{}", String::from_utf8(done.stderr).unwrap(), done.status);
        insta::assert_snapshot!(name, text);
    }
}

/// The `pml` blocks of a page make up one program. A `pml rejected` block is refused after them.
#[test]
fn the_code_in_the_documentation() {
    for page in
        ["README.md", "docs/tutorial.md", "docs/auto.md", "docs/language.md", "docs/library.md"]
    {
        let (text, mut program) = (fs::read_to_string(project(page)).unwrap(), String::new());
        for (kind, code) in
            text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
        {
            match kind {
                "pml" => program += code,
                "pml rejected" => drop(
                    Folder::with("main.pml", program.clone() + code).pml(1, &["check", "main.pml"]),
                ),
                "pml hole" => drop(
                    Folder::with("main.pml", program.clone() + code).pml(3, &["check", "main.pml"]),
                ),
                _ => {}
            }
        }
        assert!(program.contains("val"), "{page}");
        Folder::with("main.pml", program).pml(0, &["certify", "main.pml"]);
    }
}

#[test]
fn a_drawn_proof_has_every_step_that_it_cites() {
    let folder = Folder::new();
    folder.pml(
        0,
        &["certify", project("examples/commutativity.pml").to_str().unwrap(), "-o", "out.pmlc"],
    );
    let proof = folder.pml(0, &["show", "out.pmlc", "add_comm", "--proof"]).stdout;
    let citations: Vec<&str> = proof.split("│ by ").skip(1).collect();
    assert!(citations.len() > 10, "{proof}");
    for number in citations.iter().filter_map(|rest| rest.split(' ').next()) {
        let is_drawn = ["│ ", "("].iter().any(|it| proof.contains(&format!("{it}{number} ")));
        assert!(is_drawn, "{number}\n{proof}");
    }
}

#[test]
fn a_drawn_mutual_recursion_has_a_back_edge() {
    let folder = Folder::new();
    folder.write(
        "main.pml",
        "edition 2021
        type rec nat = [Zero; S of nat]
        val rec even : nat ⇒ bool = fun n { case n { Zero → true | S[k] → odd k } }
        and odd : nat ⇒ bool = fun n { case n { Zero → false | S[k] → even k } }",
    );
    folder.pml(0, &["certify", "main.pml"]);
    let proofs = folder.pml(0, &["show", "main.pmlc", "--proof"]).stdout;
    assert_eq!(proofs.matches("back edge to cycle").count(), 1, "{proofs}");
}

#[test]
fn show_draws_cycles_and_chains() {
    let folder = Folder::new();
    folder.pml(
        0,
        &["certify", project("examples/commutativity.pml").to_str().unwrap(), "-o", "out.pmlc"],
    );
    insta::assert_snapshot!("show", folder.pml(0, &["show", "out.pmlc"]).stdout);
    let proof = folder.pml(0, &["show", "out.pmlc", "add_zero", "--proof"]).stdout;
    for expected in
        ["cycle for o₁", "back edge to cycle", "< o₁]", "chain  ", "≡ S[", "cases", "@10:51"]
    {
        assert!(proof.contains(expected), "{expected}\n{proof}");
    }
    assert!(
        folder.pml(2, &["show", "out.pmlc", "add_com"]).stderr.contains("did you mean `add_comm`")
    );
}
