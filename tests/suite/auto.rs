//! `auto` from the outside: its proofs as source, its budget, its cache and its counterexamples.

use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};

use pml_certificate::Hash;
use pml_checker::Kind;
use pml_driver::{Host, Memory, Session, Settings};

use crate::harness::{Dice, Folder, check, project};

const FILES: [&str; 5] = [
    "examples/insertion_sort.pml",
    "tests/programs/accept/auto_2017.pml",
    "tests/programs/accept/auto_2021.pml",
    "tests/programs/accept/auto_large_term.pml",
    "tests/programs/accept/auto_places.pml",
];

const NUMBERS: &str = "type rec nat = [Z; S of nat]
val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Z → m | S[k] → S[add k m] } }
val rec sub : nat ⇒ nat ⇒ nat = fun n m { case m { Z → n | S[k] → case n { Z → Z | S[j] → sub j k } } }
";
const COMMUTES: &str = "val commutes : ∀n m∈nat, add n m ≡ add m n = auto\n";

/// The text with what `--explain` has printed in the place of each `auto`.
fn pasted(text: &str, explanations: &str) -> String {
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    for block in explanations.rsplit("// main.pml:").filter(|it| !it.starts_with("checked")) {
        let Some((place, proof)) = block.split_once('\n') else { continue };
        let (line, column) = place.split_once(':').unwrap();
        let line = &mut lines[line.parse::<usize>().unwrap() - 1];
        let (start, _) = line.char_indices().nth(column.parse::<usize>().unwrap() - 1).unwrap();
        let end = if line[start..].starts_with("auto using") { line.len() } else { start + 4 };
        line.replace_range(start..end, proof.trim_end());
    }
    lines.join("\n")
}

#[test]
fn what_is_explained_can_be_pasted() {
    for file in FILES {
        let text = fs::read_to_string(project(file)).unwrap();
        let folder = Folder::with("main.pml", &text);
        let explained = folder.pml(0, &["check", "-q", "--explain", "main.pml"]).stdout;
        folder.write("pasted.pml", pasted(&text, &explained));
        let again = folder.pml(0, &["check", "-q", "--explain", "pasted.pml"]);
        assert_eq!((&again.stdout[..], &again.stderr[..]), ("", ""), "{file}");
    }
}

#[test]
fn bytes_depend_on_neither_threads_nor_the_cache_nor_a_larger_budget() {
    let folder = Folder::with("main.pml", fs::read(project(FILES[0])).unwrap());
    let certify = |flags: &[&str]| {
        let errors = folder.pml(0, &[&["certify", "main.pml", "--timed"], flags].concat()).stderr;
        (folder.read("main.pmlc"), errors.contains("all came from the cache"))
    };
    let (bytes, _) = certify(&["-j", "1"]);
    assert_eq!(certify(&[]), (bytes.clone(), true));
    assert_eq!(certify(&["-j", "4", "--recompile"]), (bytes.clone(), false));
    assert_eq!(certify(&["--auto-steps", "900000000"]), (bytes, false));
}

#[test]
fn a_damaged_cache_is_no_cache() {
    let folder = Folder::with("main.pml", format!("{NUMBERS}{COMMUTES}"));
    let expected = folder.pml(0, &["check", "--explain", "main.pml"]);
    for entry in fs::read_dir(folder.path("cache")).unwrap().map(|it| it.unwrap().path()) {
        let bytes = fs::read(&entry).unwrap();
        fs::write(&entry, &bytes[..bytes.len() - 3]).unwrap();
    }
    assert_eq!(folder.pml(0, &["check", "--explain", "main.pml"]), expected);
}

/// Its statements mention constants that have `auto` in them, so its pins cover what that finds.
#[test]
fn the_pins_of_a_release_hold() {
    let folder = Folder::with("main.pml", fs::read(project(FILES[4])).unwrap());
    folder.write("main.pins", fs::read(project("tests/fixtures/auto_places.pins")).unwrap());
    folder.pml(0, &["certify", "main.pml"]);
    folder.pml(0, &["verify", "main.pmlc", "--pins", "main.pins"]);
}

/// True, and beyond the search, which never runs out of things to try.
const ENDLESS: &str = "edition 2021\ninclude lib.nat\n\nval hard : ∀n m∈nat, m < ack n m = auto\n";

#[test]
fn commands_that_prove_nothing_do_not_search() {
    let folder = Folder::with("main.pml", ENDLESS);
    for command in [&["fmt", "--check"][..], &["ninja"]] {
        folder.pml(0, &[command, &["main.pml", "--auto-steps", "1000000000000000"]].concat());
    }
}

/// Counts the searches that end, and cancels once it has been asked so many times.
#[derive(Default)]
struct Counting {
    searches: AtomicUsize,
    questions: AtomicUsize,
    patience: Option<usize>,
}

impl Host for Counting {
    fn remember(&self, _: Hash, _: &[u8]) {
        self.searches.fetch_add(1, Ordering::Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.patience.is_some_and(|it| self.questions.fetch_add(1, Ordering::Relaxed) >= it)
    }
}

#[test]
fn a_session_is_cancelled_in_the_middle_of_a_search() {
    let mut session = Session::new(Settings { auto_steps: Some(u64::MAX), ..Settings::default() });
    let host = Counting { patience: Some(100), ..Counting::default() };
    let checked = session.check(&Memory::with("main.pml", ENDLESS), &["main.pml".into()], &host);
    assert!(checked.unwrap().is_none());
    assert_eq!(host.searches.into_inner(), 0);
}

#[test]
fn an_edit_costs_a_search_only_if_it_changes_the_problem() {
    let mut session = Session::new(Settings::default());
    let mut searches = |between: &str| {
        let files = Memory::with("main.pml", format!("{NUMBERS}{between}\n{COMMUTES}"));
        let host = Counting::default();
        let checked = session.check(&files, &["main.pml".into()], &host).unwrap().unwrap();
        assert!(checked.diagnostics.is_empty(), "{:?}", checked.diagnostics);
        host.searches.into_inner()
    };
    assert_eq!(
        [searches(""), searches("// A comment."), searches("val one : nat = S[Z]")],
        [1, 0, 0]
    );
    assert_eq!(searches("val left : ∀n∈nat, add Z n ≡ n = fun n { {} }"), 1);
}

#[test]
fn the_budget_is_a_flag() {
    let folder = Folder::with("main.pml", format!("{NUMBERS}{COMMUTES}"));
    let errors = folder.pml(1, &["check", "main.pml", "--auto-steps", "100"]).stderr;
    assert!(
        errors.contains("raise --auto-steps") && !errors.contains("counterexample"),
        "{errors}"
    );
    folder.pml(0, &["check", "main.pml"]);
}

#[test]
fn a_lemma_with_a_hole_is_used_only_when_it_is_named() {
    let lemma = "val assumed : ∀n∈nat, add n Z ≡ n = {- -}\nval own : ∀n∈nat, add n Z ≡ n = auto";
    for (using, is_used) in [("", false), (" using assumed", true)] {
        let folder = Folder::with("main.pml", format!("{NUMBERS}{lemma}{using}"));
        let explained = folder.pml(3, &["check", "-q", "--explain", "main.pml"]).stdout;
        assert_eq!(explained.contains("assumed"), is_used, "{explained}");
    }
}

#[test]
fn it_can_be_tried_at_a_hole() {
    let text = format!("{NUMBERS}val zero : ∀n∈nat, add n Z ≡ n = fun n {{ {{- -}} }}");
    let checked = check(&text);
    let item = checked.program.items(checked.module).last().unwrap();
    let hole = checked.program.prove(checked.module, item).diagnostics.remove(0);
    assert_eq!(hole.kind, Kind::Hole);
    let proof = checked.program.try_auto(checked.module, hole.span).unwrap();
    Folder::with("main.pml", text.replace("{- -}", &proof)).pml(0, &["check", "main.pml"]);
}

/// A term on `x` and `y`, with its values where each is below 8.
fn term(dice: &mut Dice, depth: u32) -> (String, Vec<usize>) {
    let leaf = |text: &str, value: fn(usize) -> usize| (text.into(), (0..64).map(value).collect());
    match dice.below(if depth == 0 { 3 } else { 8 }) {
        0 => leaf("x", |point| point / 8),
        1 => leaf("y", |point| point % 8),
        2 => leaf("S[Z]", |_| 1),
        choice => {
            let [(left, lefts), (right, rights)] = [(); 2].map(|()| term(dice, depth - 1));
            let value =
                |(a, b): (usize, usize)| if choice < 6 { a + b } else { a.saturating_sub(b) };
            let name = if choice < 6 { "add" } else { "sub" };
            (format!("({name} {left} {right})"), lefts.into_iter().zip(rights).map(value).collect())
        }
    }
}

#[test]
fn random_equations_are_proved_if_true_and_refuted_if_false() {
    let (mut dice, mut seen) = (Dice::new(14), Vec::<(String, Vec<usize>)>::new());
    let (mut truths, mut falsehoods) = (Vec::new(), Vec::new());
    while truths.len() < 25 {
        let (text, values) = term(&mut dice, 2);
        let claim = |other: &str| format!("val claim : ∀x y∈nat, {text} ≡ {other} = auto\n");
        truths
            .extend(seen.iter().rfind(|it| it.1 == values && it.0 != text).map(|it| claim(&it.0)));
        falsehoods.extend(seen.last().filter(|it| it.1 != values).map(|it| claim(&it.0)));
        seen.push((text, values));
    }
    Folder::with("main.pml", NUMBERS.to_owned() + &truths.concat()).pml(0, &["check", "main.pml"]);
    let folder = Folder::with("main.pml", NUMBERS.to_owned() + &falsehoods.concat());
    let errors = folder.pml(1, &["check", "main.pml"]).stderr;
    assert_eq!(errors.matches("counterexample: x = ").count(), falsehoods.len(), "{errors}");
}
