//! `pml fmt`. Each file of `tests/programs/format` is in the standard style.

use std::fs;
use std::path::{Path, PathBuf};

use pml_checker::{Edition, Kind, SourceText};
use pml_driver::{Memory, Settings, Sources};

use crate::harness::{Dice, Folder, project, sources};

const UNTIDY: &str = "val  a:{}= // kept\n{}";
const TIDY: &str = "val a : {} = // kept\n  {}\n";

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|it| it == "pml")).collect()
}

/// A text among other files, which its includes may name.
#[derive(Clone)]
struct Place {
    files: Memory,
    path: PathBuf,
    settings: Settings,
}

impl Place {
    fn alone() -> Self {
        Self { files: Memory::default(), path: "main.pml".into(), settings: Settings::default() }
    }

    fn load(&mut self, text: impl Into<Vec<u8>>) -> Sources {
        self.files.write(&self.path, text);
        Sources::load(&self.files, std::slice::from_ref(&self.path), &self.settings).unwrap()
    }

    fn format(&mut self, text: &str) -> String {
        let sources = self.load(text);
        sources
            .format(sources.roots[0])
            .unwrap_or_else(|it| panic!("{}", sources.render(&it, false)))
    }

    /// False if the text has a syntax error.
    fn keeps_its_promises(&mut self, bytes: Vec<u8>) -> bool {
        let before = self.load(bytes);
        let (root, path) = (before.roots[0], self.path.display().to_string());
        let original = before.program.source(root).text();
        let text = match before.format(root) {
            Ok(text) => text,
            Err(error) => {
                let mut errors = before.modules[root.0].diagnostics.iter();
                let is_reported = errors.any(|it| matches!(it.kind, Kind::Syntax | Kind::Limit));
                let is_undecodable = original.contains(char::REPLACEMENT_CHARACTER);
                assert!(is_reported || is_undecodable, "{}", before.render(&error, false));
                return false;
            }
        };
        let after = self.load(text.as_str());
        assert_eq!(after.format(root).unwrap(), text, "{path}: a second pass");
        assert_eq!(comments(&text), comments(original), "{path}");
        assert_eq!(meaning(&after), meaning(&before), "{path}");
        true
    }
}

fn comments(text: &str) -> Vec<String> {
    let pieces = text.lines().flat_map(|line| line.split("//").skip(1));
    // After a `//` in a string comes code, which may move.
    let pieces = pieces.map(|piece| piece.split('"').next().unwrap().trim().to_owned());
    pieces.collect()
}

/// The statement and the term of each item, as a certificate has them, and the errors.
fn meaning(sources: &Sources) -> String {
    let root = sources.roots[0];
    let module = sources.program.assemble(root, Vec::new()).link(|_| Default::default());
    let claims: Vec<_> = module.items.iter().map(|item| (&item.name, &item.claim)).collect();
    let errors: Vec<Kind> = sources.modules[root.0].diagnostics.iter().map(|it| it.kind).collect();
    format!("{claims:?} {:?} {:?} {:?} {errors:?}", module.expressions, module.labels, module.names)
}

fn all_keep_their_promises(folder: &Path, edition: Edition) -> usize {
    let paths = files_under(folder);
    let mut place = Place::alone();
    place.settings = Settings { edition, folders: vec![folder.to_owned()], ..Settings::default() };
    paths.iter().for_each(|path| place.files.write(path, fs::read(path).unwrap()));
    let is_formatted = |path: &&PathBuf| {
        place.path = path.to_path_buf();
        place.keeps_its_promises(fs::read(path).unwrap())
    };
    let formatted = paths.iter().filter(is_formatted).count();
    println!("{}: {formatted} of {} files are of {edition:?}", folder.display(), paths.len());
    formatted
}

#[test]
fn comments_and_statements_are_kept_and_a_second_pass_changes_nothing() {
    for folder in ["tests/programs", "examples", "stdlib/lib"] {
        assert!(all_keep_their_promises(&project(folder), Edition::E2017) > 0, "{folder}");
    }
    assert!(all_keep_their_promises(&project("stdlib/2021"), Edition::E2021) > 0);
}

#[test]
fn the_library_the_examples_and_a_new_project_are_formatted() {
    let folder = Folder::new();
    folder.pml(0, &["new", "fresh"]);
    folder.pml_in("fresh", 0, &["fmt", "--check"]);
    for (year, path) in [("2017", "examples"), ("2017", "stdlib/lib"), ("2021", "stdlib/2021")] {
        let path = project(path).display().to_string();
        let done = folder.command(&["fmt", "--check", "--edition", year, &path]).output().unwrap();
        assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stdout));
    }
}

#[test]
#[ignore = "reads the folders of PML_FORMAT, each as YEAR=FOLDER"]
fn so_it_is_with_the_programs_of_others() {
    for entry in std::env::var("PML_FORMAT").iter().flat_map(|it| it.split(':')) {
        let (year, folder) = entry.split_once('=').unwrap();
        assert!(all_keep_their_promises(folder.as_ref(), Edition::from_year(year).unwrap()) > 0);
    }
}

/// The text with something else for some of its blanks, outside comments, strings and holes.
fn respaced(text: &str, mut blank: impl FnMut() -> String) -> String {
    let mut respace = |line: &str| match line.contains(['"', '/']) || line.contains("{-") {
        true => format!("{line}\n"),
        false => {
            let (indent, code) = line.split_at(line.len() - line.trim_start().len());
            let words = code.split(' ').map(|word| word.to_owned() + &blank());
            format!("{indent}{}\n", words.collect::<String>().trim_end())
        }
    };
    text.lines().map(&mut respace).collect()
}

#[test]
fn there_is_one_style() {
    for path in sources("tests/programs/format") {
        let text = fs::read_to_string(path).unwrap();
        let flat: String = text.lines().map(|line| format!("{}\n", line.trim_start())).collect();
        assert_eq!(Place::alone().format(&respaced(&flat, || " \t ".into())), text);
    }
}

#[test]
fn a_comment_may_stand_between_any_two_words() {
    let (mut dice, mut formatted) = (Dice::new(1), 0);
    for path in sources("tests/programs/format") {
        let text = fs::read_to_string(path).unwrap();
        for rarity in 1..30 {
            let blank = || match dice.below(rarity * rarity) {
                0 => dice.pick(&[" // a\n", "\n// b\n", " // c\n\n// d\n\n", "\n\n"]).to_string(),
                _ => " ".into(),
            };
            formatted +=
                usize::from(Place::alone().keeps_its_promises(respaced(&text, blank).into()));
        }
    }
    assert!(formatted > 20, "{formatted}");
}

#[test]
fn files_and_folders_are_formatted_but_for_those_with_a_syntax_error() {
    let folder = Folder::with("pml.toml", "");
    let (broken, foreign) = (b"val  b : {} = (", b"val  c : {} = {} // caf\xE9");
    folder.write("sub/a.pml", UNTIDY);
    let listed = folder.pml(1, &["fmt", "--check"]).stdout;
    assert_eq!(
        (listed.as_str(), folder.read("sub/a.pml")),
        ("would format sub/a.pml\n", UNTIDY.into())
    );
    folder.write("broken.pml", broken);
    folder.write("foreign.pml", foreign);
    let errors = folder.pml(1, &["fmt", "."]).stderr;
    assert!(errors.contains("broken.pml:1:") && errors.contains("not valid UTF-8"), "{errors}");
    assert_eq!([folder.read("broken.pml"), folder.read("foreign.pml")], [&broken[..], foreign]);
    assert_eq!(folder.read("sub/a.pml"), TIDY.as_bytes());
    assert_eq!(folder.pml(0, &["fmt", "--check", "sub"]).stdout, "");
}

#[test]
fn standard_input_goes_to_standard_output() {
    let folder = Folder::with("a.pml", UNTIDY);
    assert_eq!(folder.shell("pml fmt - < a.pml").stdout, TIDY.as_bytes());
    assert_eq!(folder.shell("pml fmt --check - < a.pml").status.code(), Some(1));
    let failed = folder.shell("echo 'val (' | pml fmt -");
    assert_eq!((failed.status.code(), failed.stdout.len()), (Some(1), 0));
}

#[test]
fn a_file_stays_saved_as_it_was() {
    let savings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| {
            format!("\u{FEFF}{}", text.replace('\n', "\r\n"))
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for save in savings {
        assert_eq!(SourceText::decode(&save(UNTIDY)).encode_alike(TIDY), save(TIDY));
        let folder = Folder::with("a.pml", save(UNTIDY));
        folder.pml(0, &["fmt", "a.pml"]);
        assert_eq!(folder.read("a.pml"), save(TIDY));
    }
}

#[test]
fn no_include_has_to_be_found() {
    let text = "edition 2021\ninclude absent\nval a : x+1 ≤ y*z||b ≡ c = if p<+>q { r } else { s }";
    let expected = "val a : x + 1 ≤ y * z || b ≡ c = if p <+> q { r } else { s }\n";
    assert_eq!(Place::alone().format(text), format!("edition 2021\ninclude absent\n{expected}"));
}

#[test]
fn a_deep_file_grows_in_proportion() {
    let depth = 5_000;
    let text = format!("val a : {{}} = {}{{}}{}", "fun x { ".repeat(depth), " }".repeat(depth));
    assert!(Place::alone().format(&text).len() < 20 * text.len());
}

/// pml opens the pipe after it has read `a.pml`, and then waits for the pipe's end.
#[cfg(unix)]
#[test]
fn a_save_during_the_run_is_kept() {
    let folder = Folder::with("a.pml", "val   x : {} = {}\n");
    folder.write("b.pml", "val   y : {} = {}\n");
    let done = folder.shell(
        "mkfifo pipe.pml; pml fmt a.pml b.pml pipe.pml & \
         { echo 'val saved : {} = {}' >> a.pml; } > pipe.pml; wait $!",
    );
    let said = String::from_utf8(done.stderr).unwrap();
    assert!(said.contains("error[io]: cannot write a.pml: it has changed since"), "{said}");
    assert_eq!(done.status.code(), Some(2));
    assert_eq!(folder.read("a.pml"), b"val   x : {} = {}\nval saved : {} = {}\n");
    assert_eq!(folder.read("b.pml"), b"val y : {} = {}\n");
}
