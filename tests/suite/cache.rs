//! The cache, and that nothing about a run changes its result.

use std::fs;
use std::path::PathBuf;

use pml_certificate::{Certificate, Claim, Module, SealedModule, Step};
use pml_checker::Edition;
use pml_driver::library;

use crate::harness::{Folder, project};

const MAIN: &str = "include lib.nat_proofs\nval thm : add one one ≡ two = {}\nval weak : {} = {}\n";

fn entries(folder: &Folder) -> Vec<PathBuf> {
    fs::read_dir(folder.path("cache")).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// The items that a run has to search for.
fn searched(folder: &Folder, arguments: &[&str]) -> String {
    folder.pml(0, &[&["certify", "main.pml", "--timed"], arguments].concat()).stderr
}

#[test]
fn only_what_has_changed_is_searched_again() {
    let folder = Folder::with("base.pml", MAIN);
    folder.write("main.pml", "include base");
    assert!(searched(&folder, &[]).contains("base.thm"));
    assert!(searched(&folder, &[]).starts_with("no item was searched"));
    assert!(searched(&folder, &["--recompile"]).contains("lib.nat"));
    folder.write("main.pml", "include base\nval more : {} = {}");
    let again = searched(&folder, &[]);
    assert!(again.contains("main.more") && !again.contains("base."));
}

#[test]
fn both_libraries_are_proved_in_advance_to_the_bytes_of_a_search() {
    for edition in [Edition::E2017, Edition::E2021] {
        let includes = library::modules(edition).iter().map(|it| format!("include {}\n", it.0));
        let folder = Folder::with("main.pml", includes.collect::<String>());
        let timed = searched(&folder, &["--edition", edition.year()]);
        assert!(timed.starts_with("no item was searched"), "{timed}");
        let embedded = folder.read("main.pmlc");
        searched(&folder, &["--edition", edition.year(), "--recompile"]);
        assert!(embedded == folder.read("main.pmlc"));
    }
}

#[test]
fn a_damaged_or_forged_entry_is_rebuilt() {
    let folder = Folder::with("main.pml", MAIN);
    folder.pml(0, &["certify", "main.pml"]);
    let honest = folder.read("main.pmlc");
    let forgeries: [fn(&mut Module); 4] = [
        |module| module.items[0].proof.truncate(1),
        |module| module.items.truncate(1),
        |module| {
            (module.items[0].claim, module.items[0].proof) =
                (module.items[1].claim, module.items[1].proof.clone())
        },
        |module| {
            let Claim::Value { ty: goal, .. } = module.items[0].claim else { unreachable!() };
            module.items[0].proof.insert(0, Step::Hole { goal });
        },
    ];
    for round in 0..=forgeries.len() {
        for entry in entries(&folder) {
            let bytes = fs::read(&entry).unwrap();
            let mut module = Certificate::decode(&bytes).unwrap().modules[0].module().clone();
            match forgeries.get(round) {
                Some(forge) if module.name == "main" => {
                    forge(&mut module);
                    fs::write(entry, SealedModule::seal(module).encode_alone()).unwrap();
                }
                Some(_) => {}
                None => fs::write(entry, &bytes[..bytes.len() / 2]).unwrap(),
            }
        }
        assert!(searched(&folder, &[]).contains("slowest"));
        assert_eq!(folder.read("main.pmlc"), honest);
        assert!(searched(&folder, &[]).starts_with("no item was searched"));
    }
}

#[test]
fn concurrent_runs_share_a_cache_and_an_unwritable_one_is_no_error() {
    let folder = Folder::with("main.pml", MAIN);
    let names: Vec<String> = (0..6).map(|run| format!("{run}.pmlc")).collect();
    let runs: Vec<_> = names
        .iter()
        .map(|name| folder.command(&["certify", "-q", "main.pml", "-o", name]).spawn().unwrap())
        .collect();
    assert!(runs.into_iter().all(|mut run| run.wait().unwrap().success()));
    assert_eq!(entries(&folder).len(), 1);
    let mut uncached = folder.command(&["certify", "main.pml"]);
    assert!(
        uncached
            .env("PML_CACHE_DIR", folder.path("main.pml/cache"))
            .output()
            .unwrap()
            .status
            .success()
    );
    assert!(names.iter().all(|name| folder.read(name) == folder.read("main.pmlc")));
}

#[test]
fn bytes_and_messages_depend_on_neither_threads_nor_folders_nor_other_modules() {
    let text = fs::read_to_string(project("examples/merge_sort.pml")).unwrap();
    let run = |jobs: &str, warm_up: &str| {
        let folder = Folder::with("main.pml", &text);
        folder.write("other.pml", warm_up);
        folder.pml(0, &["check", "other.pml"]);
        folder.pml(0, &["certify", "main.pml", "-j", jobs]);
        folder.write("broken.pml", text.replace("if p x { qed } else { qed }", "qed"));
        (folder.read("main.pmlc"), folder.pml(1, &["check", "broken.pml", "-j", jobs]))
    };
    let first = run("1", "");
    assert!(first.1.stderr.matches("error[").count() > 1);
    assert!(first == run("4", ""));
    assert!(
        first == run("2", "include lib.stream\ninclude lib.int\ninclude lib.vec\ninclude lib.sort")
    );
}

#[test]
fn the_cache_keeps_to_its_size_and_clean_empties_it() {
    let folder = Folder::with("cache/mine.module", "not an entry");
    for run in 0..3 {
        (0..150).for_each(|it| folder.write(&format!("p/{it}.pml"), format!("// {run}")));
        assert!(folder.shell("PML_CACHE_MB=1 pml check p").status.success());
        // An entry counts for 4,096 bytes at least.
        assert!((150..=245).contains(&entries(&folder).len()));
    }
    assert!(folder.pml(0, &["clean"]).stdout.starts_with("removed "));
    assert_eq!(entries(&folder), [folder.path("cache/mine.module")]);
    assert_eq!(folder.shell("PML_CACHE_MB=much pml check p").status.code(), Some(2));
}
