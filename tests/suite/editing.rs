//! A session between edits, and `--watch`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::atomic::{AtomicUsize, Ordering};

use pml_checker::Item;
use pml_driver::{Checked, Host, Memory, Module, Session, Settings, Sources};
use pml_verifier::command::summary;

use crate::harness::{Dice, Folder, setting, sources};

const BASE: &str = "type rec nat = [Z; S of nat]\nval one : nat = S[Z]\nval other : nat = Z\n";
const MAIN: &str = "include base
val two : nat = S[one]
val fact : two ≡ S[S[Z]] = {}
val wrong : other ≡ one = {}
val open : nat = {- -}
val user : nat = open
";

const OPERATORS: &str = "edition 2021
type rec nat = [Z; S of nat]
infix (+) = add priority 3 left associative
val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Z → m | S[k] → S[k + m] } }
val mu : nat ⇒ nat = fun n { n }
set auto 1 0
val rec even : nat ⇒ bool = fun n { case n { Z → true | S[k] → odd k } }
and odd : nat ⇒ bool = fun n { case n { Z → false | S[k] → even k } }
val one : nat = Z
val one : nat = S[one]
val two : nat = one + one
val pair : nat × nat = (mu two, two)
val fact : even (two + two) = {}
val last : forall n in nat, Z + n ≡ n = fun n { {} }
";

fn check(session: &mut Session, files: &Memory) -> Checked {
    session.check(files, &["main.pml".into()], &()).unwrap().unwrap()
}

#[track_caller]
fn searched(session: &mut Session, files: &Memory) -> usize {
    agrees(session, files, &settings())
}

/// Checks in a session and from nothing, which must agree. Says how many items the session searched.
#[track_caller]
fn agrees(session: &mut Session, files: &Memory, settings: &Settings) -> usize {
    let checked = check(session, files);
    let fresh = Sources::load(files, &["main.pml".into()], settings).unwrap();
    let built = fresh.build(&()).unwrap();
    let words = |sources: &Sources, all: &[pml_checker::Diagnostic]| {
        all.iter().map(|it| sources.render(it, false) + "\n").collect::<String>()
    };
    let (kept, new) =
        (words(session.sources(), &checked.diagnostics), words(&fresh, &built.diagnostics));
    assert!(kept == new, "the session says\n{kept}\nand a new build says\n{new}");
    if let Some(accepted) = built.accepted {
        assert_eq!(
            summary(&checked.items, fresh.modules.len()),
            accepted.verified().unwrap().summary()
        );
    }
    checked.searched
}

fn settings() -> Settings {
    let bounds = pml_checker::Bounds { fuel: 50_000, ..Default::default() };
    Settings { bounds, threads: 1, ..Settings::default() }
}

#[test]
fn an_edit_searches_only_what_it_can_affect() {
    let mut session = Session::new(settings());
    let mut after = |base: &str, main: &str| {
        let mut files = Memory::with("base.pml", base);
        files.write("main.pml", main);
        searched(&mut session, &files)
    };
    assert_eq!(after(BASE, MAIN), 7);
    assert_eq!(after(BASE, MAIN), 0);
    assert_eq!(after(&format!("// Moved.\n{BASE}"), &MAIN.replace("\nval", "\n\n  val")), 0);
    assert_eq!(after(BASE, &MAIN.replace("val two", "val new : {} = {}\nval two")), 1);
    assert_eq!(after(BASE, &MAIN.replace("val fact", "val typing : \nval fact")), 0);
    assert_eq!(after(BASE, &MAIN.replace("S[one]", "one")), 2);
    assert_eq!(after(BASE, &MAIN.replace("S[one]", "absent")), 0);
    assert_eq!(after(BASE, MAIN), 2);
    let mended = BASE.replace("nat = Z", "nat = one");
    assert_eq!(after(&mended, MAIN), 2);
    assert_eq!(after(&mended, &MAIN.replace("{- -}", "Z")), 2);
    assert_eq!(after(&mended.replace("Z;", "Z; Q;"), MAIN), 7);
}

/// Lines are dropped, doubled, cut and put back, in programs of every kind.
#[test]
fn after_any_edits_a_session_says_what_a_new_build_does() {
    let programs = [sources("tests/programs/accept"), sources("tests/programs/messages")].concat();
    let texts = programs.iter().map(|file| fs::read_to_string(file).unwrap());
    let (mut dice, mut session) = (Dice::new(1), Session::new(settings()));
    for text in texts.filter(|text| !text.contains("include lib.")).chain([OPERATORS.into()]) {
        let original: Vec<&str> = text.lines().collect();
        for _ in 0..setting("PML_EDITS", 3) {
            let (mut lines, at) = (original.clone(), dice.below(original.len()));
            match dice.below(4) {
                0 => _ = lines.remove(at),
                1 => lines.insert(at, *dice.pick(&original)),
                2 => lines[at] = &lines[at][..lines[at].floor_char_boundary(dice.below(60))],
                _ => {}
            }
            searched(&mut session, &Memory::with("main.pml", lines.join("\n")));
        }
    }
}

/// Items whose verdicts and messages turn on which of several namesakes each name stands for.
const ITEMS: &[&str] = &[
    "type rec nat = [Z; S of nat]",
    "val c : bool = save k { true }",
    "val x : {} ⇒ bool = fun _ { c }",
    "val p : x {} ≡ c = qed",
    "val c : bool = false",
    "val y : {} ⇒ bool = fun _ { c }",
    "val q : x {} ≡ y {} = qed",
    "val rec even : nat ⇒ bool = fun n { case n { Z → true | S[k] → odd k } }
     and odd : nat ⇒ bool = fun n { case n { Z → false | S[k] → even k } }",
    "val parity : nat ⇒ bool = even",
    "val flips : ∀n∈nat, parity S[n] ≡ true = fun n { qed }",
    "val open : ∀m∈nat, parity m ≡ parity m = fun m { {- -} }",
    "val user : ∀n∈nat, parity n ≡ parity n = open",
    "type pack = ∃s, {it : s; test : s ⇒ bool}",
    "val mix : pack ⇒ pack ⇒ bool = fun a b { a.test b.it }",
    "val rec copy : nat ⇒ nat = fun n { case n { Z → Z | S[k] → S[copy k] } }",
    "val lemma : ∀n∈nat, copy n ≡ n = {- -}",
    "val twice : ∀n∈nat, copy (copy n) ≡ n = auto",
    "assert [Z] ⊂ nat",
    "type nat = [Z; S of bool]",
    "val broken : bool = absent",
    "val stated : {} | broken ≡ true = {}",
    "val rests : {} = stated; {}",
];

#[test]
fn a_copy_of_an_opaque_value_is_not_that_value() {
    let mut session = Session::new(settings());
    let mut errors = |items: &[usize]| {
        let text: String = items.iter().map(|&it| format!("{}\n", ITEMS[it])).collect();
        let files = Memory::with("main.pml", format!("edition 2021\n{text}"));
        check(&mut session, &files).diagnostics.into_iter().map(|it| it.message).collect::<Vec<_>>()
    };
    assert_eq!(errors(&[1, 2, 3]), [""; 0]);
    let [error] = &errors(&[1, 2, 1, 3])[..] else { panic!("one error") };
    assert!(error.starts_with("cannot prove"), "{error}");
}

/// Whole items are copied, moved and deleted, within a module and between two. The edits add up.
#[test]
fn after_items_are_copied_moved_and_deleted_a_session_says_what_a_new_build_does() {
    for seed in 0..setting("PML_EDITS", 3) * 8 {
        let settings = Settings { auto_steps: Some(100_000), ..settings() };
        let (mut dice, mut session) = (Dice::new(seed.into()), Session::new(settings.clone()));
        // The items before the `include` are those of the included module.
        let mut items = ITEMS.to_vec();
        items.insert(dice.below(ITEMS.len()), "include base");
        for _ in 0..12 {
            let end = items.iter().position(|&it| it == "include base").unwrap();
            let text = |items: &[&str]| format!("edition 2021\n{}", items.join("\n"));
            let mut files = Memory::with("base.pml", text(&items[..end]));
            files.write("main.pml", text(&items[end..]));
            agrees(&mut session, &files, &settings);
            // Half of the moves are short, and so come between an item and its users.
            let (from, reach) = (dice.below(items.len()), *dice.pick(&[4, items.len()]));
            let to = (from + dice.below(reach)) % items.len();
            match dice.below(5) {
                0..=2 if from != end => items.insert(to, items[from]),
                3 if from != end => _ = items.remove(from),
                _ => {
                    let moved = items.remove(from);
                    items.insert(to, moved);
                }
            }
        }
    }
}

#[test]
fn a_module_is_resumed_at_any_item_with_what_came_before() {
    let (mut session, lines) = (Session::new(settings()), OPERATORS.lines().collect::<Vec<&str>>());
    for length in (1..=lines.len()).chain((1..lines.len()).rev()) {
        let mut files = Memory::with("base.pml", lines[..length].join("\n"));
        files.write(
            "main.pml",
            "edition 2021 include base val a : {} = {} val b : nat = two val c : nat = b + b",
        );
        searched(&mut session, &files);
    }
    let mut files = Memory::with("base.pml", OPERATORS);
    for last in ["{}", "true", "{ }"] {
        let text =
            "edition 2021 include base val a : nat = two val b : nat = a + a val c : nat = b + a";
        files.write("main.pml", format!("{text} val d : even (c + c) = {last}"));
        searched(&mut session, &files);
    }
    assert!(check(&mut session, &files).diagnostics.is_empty());
}

#[test]
fn a_cancelled_check_keeps_what_it_has_finished() {
    struct Impatient(AtomicUsize);
    impl Host for Impatient {
        fn around(&self, _: &Module, _: &Item, search: &mut dyn FnMut()) {
            search();
            self.0.fetch_add(1, Ordering::Relaxed);
        }
        fn is_cancelled(&self) -> bool {
            self.0.load(Ordering::Relaxed) >= 2
        }
    }
    let (mut session, files) = (Session::new(settings()), Memory::with("main.pml", BASE.repeat(3)));
    let host = Impatient(AtomicUsize::new(0));
    assert!(session.check(&files, &["main.pml".into()], &host).unwrap().is_none());
    assert!(session.check(&files, &["absent.pml".into()], &()).is_err());
    assert_eq!(searched(&mut session, &files), 4);
}

#[test]
fn the_kernel_has_the_last_word_on_each_item() {
    let mut settings = settings();
    settings.limits.closure = 1;
    let swap = "val rec f : nat ⇒ nat ⇒ nat = fun n m { case n { Z → m | S[k] → f m k } }";
    let files = Memory::with("main.pml", format!("{BASE}{swap}\nval last : {{}} = {{}}"));
    let diagnostics = check(&mut Session::new(settings), &files).diagnostics;
    let [error] = diagnostics.as_slice() else { panic!("{diagnostics:?}") };
    assert!(error.message.contains("--max-closure") && error.span.start as usize == BASE.len());
}

/// Growth shows in what a session holds, whatever the allocator does.
#[test]
fn a_session_holds_no_more_after_many_edits() {
    let mut session = Session::new(settings());
    let mut size_after = |edits: std::ops::Range<usize>| {
        for edit in edits {
            let last = format!("val x{edit} : [C{edit}] = C{edit}");
            check(&mut session, &Memory::with("main.pml", format!("{BASE}{BASE}{last}")));
        }
        format!("{session:?}").len()
    };
    let (early, late) = (size_after(1000..1010), size_after(1010..2000));
    assert!(late < early + early / 10, "{early} then {late}");
}

#[test]
fn watch_follows_edits_new_files_and_missing_ones() {
    let folder = Folder::with("p/main.pml", "include base\nval it : nat = one");
    let mut command = folder.command(&["check", "--watch", "p"]);
    let mut watcher = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let (lines, (sender, verdicts)) =
        (BufReader::new(watcher.stdout.take().unwrap()).lines(), std::sync::mpsc::channel());
    std::thread::spawn(move || lines.map_while(Result::ok).try_for_each(|it| sender.send(it)));
    let next = || verdicts.recv_timeout(std::time::Duration::from_secs(60)).unwrap_or_default();
    let mut said = vec![next()];
    for (name, text) in [("p/base.pml", BASE), ("p/new.pml", "check {} ⊂ {}"), ("p/pml.toml", "?")]
    {
        folder.write("saved", text);
        fs::rename(folder.path("saved"), folder.path(name)).unwrap();
        said.push(next());
    }
    watcher.kill().unwrap();
    watcher.wait().unwrap();
    let expected = [
        "1 error; 0 items searched",
        "checked 3 items in 2 modules, no hole; 3 items searched",
        "checked 4 items in 3 modules, no hole; 1 item searched",
        "1 error",
    ];
    assert_eq!(said, expected.map(|it| format!("{it}; waiting for a change")));
}
