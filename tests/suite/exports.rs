//! Exports, checked by the real `kocheck` and `coqc`. `.ci/run` runs the ignored tests. PML_EXPORT
//! may name more folders for kocheck and PML_EXPORT_COQ more files for coqc, between colons.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::harness::{Folder, project, sources};

/// Whether the host accepts an export, and all that it says.
fn host_verdict(folder: &Folder) -> (bool, String) {
    let done = Command::new("sh").arg(folder.path("out/check.sh")).output().unwrap();
    let said = String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned();
    assert_ne!(done.status.code(), Some(127), "{said}");
    (done.status.success(), said)
}

fn exported(files: &[PathBuf], include: &Path, host: &str) -> Folder {
    let folder = Folder::new();
    let files: Vec<&str> = files.iter().map(|file| file.to_str().unwrap()).collect();
    folder.pml(
        0,
        &[
            &["certify", "--allow-holes", "-o", "a.pmlc", "-I", include.to_str().unwrap()],
            files.as_slice(),
        ]
        .concat(),
    );
    folder.pml(0, &["export", "a.pmlc", "--allow-holes", "--to", host, "-o", "out"]);
    folder
}

fn assert_accepted(files: &[PathBuf], include: &Path, host: &str) {
    assert_eq!(host_verdict(&exported(files, include, host)), (true, String::new()), "{files:?}");
}

fn listed(variable: &str) -> Vec<PathBuf> {
    std::env::var_os(variable).iter().flat_map(std::env::split_paths).collect()
}

/// The folders of all the programs to export. One is written in `scratch`, since the 2021 library is
/// in that edition only when it is included.
pub fn program_folders(scratch: &Folder) -> Vec<PathBuf> {
    let include = |file: PathBuf| format!("include lib.{}\n", file.file_stem().unwrap().display());
    let includes: String = sources("stdlib/2021").into_iter().map(include).collect();
    scratch.write("2021/library.pml", format!("edition 2021\n{includes}"));
    let own = ["stdlib/lib", "examples", "tests/programs/accept"].map(project);
    own.into_iter().chain([scratch.path("2021")]).chain(listed("PML_EXPORT")).collect()
}

pub fn all_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = entries.flat_map(|path| if path.is_dir() { all_under(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|it| it == "pml")).collect()
}

#[test]
#[ignore = "needs kocheck"]
fn kocheck_accepts_every_program() {
    let scratch = Folder::new();
    for folder in program_folders(&scratch) {
        all_under(&folder)
            .into_iter()
            .for_each(|file| assert_accepted(&[file], &folder, "dedukti"));
    }
    // Deeper than the host's stack would allow, were they not split.
    for files in [pml_bench::list(20_000), pml_bench::statements(5_000)] {
        assert_accepted(
            &[Folder::with("main.pml", &files[0].1).path("main.pml")],
            Path::new("."),
            "dedukti",
        );
    }
}

#[test]
#[ignore = "needs coqc"]
fn coqc_accepts_the_library_and_the_examples() {
    // coqc takes minutes over all the test programs, which kocheck checks in the same encoding.
    let sample = sources("tests/programs/accept").into_iter().step_by(6).collect();
    // Apart, since coqc slows with each module that comes before the one it checks.
    let own = [sources("stdlib/lib"), sources("examples"), sample].into_iter();
    let others = listed("PML_EXPORT_COQ").into_iter().map(|file| vec![file]);
    for files in own.chain(others) {
        assert_accepted(&files, files[0].parent().unwrap(), "coq");
    }
}

#[test]
#[ignore = "needs coqc"]
fn the_coq_example_of_the_documentation_is_accepted() {
    let folder = exported(&[project("examples/commutativity.pml")], Path::new("."), "coq");
    let page = fs::read_to_string(project("docs/export.md")).unwrap();
    folder.write("out/Use.v", page.split("```coq\n").last().unwrap().split("```").next().unwrap());
    folder.write(
        "out/check.sh",
        String::from_utf8(folder.read("out/check.sh")).unwrap() + "coqc -Q . Pml Use.v",
    );
    assert_eq!(host_verdict(&folder), (true, String::new()));
}

#[test]
#[ignore = "needs kocheck and coqc"]
fn both_hosts_accept_the_certificate_of_each_format() {
    for version in 1..=pml_certificate::FORMAT_VERSION {
        let certificate = project(&format!("tests/fixtures/v{version}.pmlc"));
        for host in ["dedukti", "coq"] {
            let (folder, certificate) = (Folder::new(), certificate.to_str().unwrap());
            folder.pml(0, &["export", certificate, "--allow-holes", "--to", host, "-o", "out"]);
            assert_eq!(host_verdict(&folder), (true, String::new()), "{version}, {host}");
        }
    }
}

#[test]
#[ignore = "needs kocheck and coqc"]
fn names_and_strings_stay_text() {
    let text = "val in : {} = {}\nval thm : {} = {}\nval thm : {forall : {}} = {forall = in}\nval pml' : {} = {- -}
        val end : (print \"*) Axiom no : False. (* \\\" ;) no : Type. (;\") ≡ print \"*) Axiom no : False. (* \\\" ;) no : Type. (;\" = {}
        val o : {} = print \"\"\nval match : {} = o";
    let folder = Folder::with("*) é (; \".pml", text);
    folder.write("Theory.pml", "val theory : {} = {}");
    folder.write("pml.pml", "val theory : {} = {}");
    let files = ["*) é (; \".pml", "Theory.pml", "pml.pml"].map(|name| folder.path(name));
    ["dedukti", "coq"].into_iter().for_each(|host| assert_accepted(&files, Path::new("."), host));
}

/// Coq's syntax, with `\\x.` for a binder, in that of either host.
fn in_syntax(host: &str, text: &str) -> String {
    let word = |word: &str| match (word.trim_start_matches('('), host) {
        (bare, "dedukti") if bare.starts_with(char::is_uppercase) => {
            word.replacen(bare, &format!("pml.{bare}"), 1)
        }
        (bare, _) if bare.starts_with('\\') => {
            word.replace('\\', if host == "coq" { "fun " } else { "" }).replace('.', " =>")
        }
        ("Prf", _) => word.replace("Prf", ""),
        _ => word.to_owned(),
    };
    text.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// Whether a host accepts a real export after `spoil`.
fn accepts(host: &str, spoil: impl FnOnce(String) -> String) -> bool {
    let program = "val apart : A ≠ B = {}\ntype rec nat = [S of nat]
        val rec empty : nat ⇒ ∅ = fun n { case n { S[k] → empty k } }";
    let folder =
        exported(&[Folder::with("main.pml", program).path("main.pml")], Path::new("."), host);
    let file = if host == "coq" { "out/M_main.v" } else { "out/main.dk" };
    folder.write(file, spoil(String::from_utf8(folder.read(file)).unwrap()));
    let (is_accepted, said) = host_verdict(&folder);
    assert!(
        is_accepted || said.contains("Unconvertible") || said.contains("has type"),
        "refused, but not for its types: {said}"
    );
    is_accepted
}

fn accepts_replaced(host: &str, old: &str, new: &str) -> bool {
    accepts(host, |text| {
        assert!(text.contains(&in_syntax(host, old)), "{old}");
        text.replace(&in_syntax(host, old), &in_syntax(host, new))
    })
}

fn accepts_theorem(host: &str, statement: &str, proof: &str) -> bool {
    let (statement, proof) = (in_syntax(host, statement), in_syntax(host, proof));
    accepts(host, |text| match host {
        "coq" => text.replace(
            "End main.",
            &format!("Definition added : {statement} := {proof}.\nEnd main."),
        ),
        _ => format!("{text}\nthm added : {statement} := {proof}.\n"),
    })
}

/// Edges between the cycles 1 and 2, of one ordinal each, such as `1<2 2=1 1?1`.
fn graph(edges: &str) -> String {
    edges.split_whitespace().rfold("NoEdge".into(), |rest, edge| {
        let word = |index: usize| match edge.as_bytes()[index] {
            b'1' => "One",
            b'2' => "(Even One)",
            b'<' => "Strict",
            b'=' => "Weak",
            _ => "Unknown",
        };
        let (from, relation, to) = (word(0), word(1), word(2));
        format!("(Edges (Call {from} {to} (Lines (Entry {relation} NoEntry) NoLine)) {rest})")
    })
}

/// Removes the cycles 1 and 2 in turn, each with the paths that arrive and leave.
fn plan(removals: &[[&str; 2]]) -> String {
    removals.iter().zip(["One", "(Even One)"]).rfold("Done".into(), |rest, (paths, cycle)| {
        format!("(Remove {cycle} {} {} {rest})", graph(paths[0]), graph(paths[1]))
    })
}

#[test]
#[ignore = "needs kocheck and coqc"]
fn both_hosts_refuse_a_plan_that_leaves_a_path_out() {
    let cases: [(bool, &str, &[[&str; 2]]); 10] = [
        (true, "1=2 2<1", &[["2<1", "1=2"], ["2<2", "2<2"]]),
        (true, "2=1 1<1", &[["2=1 2<1 1<1", "1<1"]]),
        (false, "1=2 2=1", &[["2=1", "1=2"], ["2=2", "2=2"]]),
        (false, "1=2 2=1", &[["2=1", "1=2"], ["2<2", "2<2"]]),
        (false, "1=2 2=1", &[["2=1", "1=2"]]),
        (false, "1=2 2=1", &[["2=1", ""], ["", ""]]),
        (false, "1=2 2=1", &[["", "1=2"], ["", ""]]),
        (false, "1<2 2?1", &[["2?1", "1<2"], ["2?2", "2?2"]]),
        (false, "1=2 2<1 1<1", &[["2<1 1<1", "1=2"], ["2<2", "2<2"]]),
        (false, "2=1 1<1", &[["2=1 1<1", "1<1"]]),
    ];
    let flag = cases.iter().fold("Yes".to_owned(), |rest, (passes, calls, removals)| {
        let test = format!("(Sct {} {})", plan(removals), graph(calls));
        format!("(And {} {rest})", if *passes { test } else { format!("(Not {test})") })
    });
    for host in ["dedukti", "coq"] {
        assert!(accepts_theorem(host, &format!("Prf (Holds {flag})"), "Computed"));
    }
}

/// A cycle that calls itself at `size`, where each ordinal is assumed to be above its own `First (Others xs)`.
fn accepts_cycle(host: &str, relation: &str, size: &str, comparison: &str) -> bool {
    let matrix = format!("(Lines (Entry {relation} NoEntry) NoLine)");
    let (graph, next) =
        (format!("(Edges (Call One One {matrix}) NoEdge)"), format!("(Then {size} NoOrdinal)"));
    let statement = "Prf (Implies (ForOrdinals (\\xs. Below (First (Others xs)) (First xs))) (ForOrdinals (\\xs. Absurdity)))";
    let proof = format!(
        "\\lower. Induction {graph} One (\\xs. xs) (\\xs. Absurdity) \
         (SizeChange (Remove One {graph} {graph} Done) {graph} Computed) \
         (\\xs. \\ih. ih {next} (Along {graph} One One {matrix} xs {next} Computed {comparison}))"
    );
    accepts_theorem(host, statement, &proof)
}

#[test]
#[ignore = "needs kocheck and coqc"]
fn both_hosts_refuse_spoilt_proofs() {
    for host in ["dedukti", "coq"] {
        assert!(
            !accepts_replaced(host, "NoColumn) No (Val", "NoColumn) Yes (Val"),
            "a false statement under a true proof"
        );
        assert!(
            !accepts_replaced(host, "(Even One)", "(Odd One)"),
            "a clash of a constructor with itself"
        );
        assert!(!accepts_replaced(host, "Entry Strict", "Entry Weak"), "a real graph, weakened");

        let equation = |label: &str| {
            format!("Prf (Equal (Val (Variant One Scissors)) (Val (Variant {label} Scissors)))")
        };
        let proof = "Refl (Val (Variant One Scissors))";
        assert!(accepts_theorem(host, &equation("One"), proof));
        assert!(
            !accepts_theorem(host, &equation("(Even One)"), proof),
            "an equation between different constructors"
        );

        assert!(accepts_cycle(host, "Strict", "(First (Others xs))", "(lower xs)"));
        assert!(
            !accepts_cycle(host, "Weak", "(First xs)", "(AtMostRefl (First xs))"),
            "a graph that does not descend"
        );
        assert!(
            !accepts_cycle(host, "Strict", "(First xs)", "(AtMostRefl (First xs))"),
            "a descent with no proof"
        );
    }
}

fn three_modules(host: &str) -> Folder {
    let folder = Folder::with("a.pml", "");
    folder.write("b.pml", "val y : {} = {}");
    folder.write("main.pml", "include a\ninclude b\nval z : {} = y");
    folder.pml(0, &["certify", "main.pml"]);
    for _ in 0..2 {
        folder.pml(0, &["export", "main.pmlc", "--to", host, "-o", "out"]);
    }
    folder
}

/// The arguments of the first call that `check.sh` makes, when there is only this program. A function
/// of the shell stands in for it, and fails.
fn first_call(folder: &Folder, program: &str) -> String {
    let script = format!(
        "{program}() {{ echo \"$@\"; return 7; }}; dirname() {{ echo .; }}; PATH=/none; . ./check.sh"
    );
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).env_remove("PML_COQ").current_dir(folder.path("out"));
    let done = shell.output().unwrap();
    assert_eq!(done.status.code(), Some(7));
    String::from_utf8(done.stdout).unwrap()
}

#[test]
fn a_dedukti_file_states_its_imports_in_the_form_that_is_asked_for() {
    let forms: [(&str, &[&str]); 3] = [
        ("dedukti", &[]),
        ("dedukti-2.7", &["#REQUIRE pml.", "#REQUIRE b."]),
        ("dedukti-standard", &["require pml.", "require b."]),
    ];
    for (form, expected) in forms {
        let folder = three_modules(form);
        let text = String::from_utf8(folder.read("out/main.dk")).unwrap();
        let required: Vec<&str> =
            text.lines().filter(|it| it.to_lowercase().contains("require")).collect();
        assert_eq!(required, expected);
        assert_eq!(first_call(&folder, "dk"), "check -e pml.dk a.dk b.dk main.dk\n");
    }
    assert_eq!(first_call(&three_modules("dedukti"), "kocheck"), "pml.dk a.dk b.dk main.dk\n");
}

#[test]
fn a_script_runs_rocq_where_there_is_no_coqc() {
    assert_eq!(first_call(&three_modules("coq"), "rocq"), "compile -Q . Pml Theory.v\n");
    let call = first_call(&three_modules("coq-model"), "rocq");
    assert_eq!(call, "compile -Q theory PML theory/Machine.v\n");
}

#[test]
fn a_refused_certificate_writes_nothing() {
    let folder = exported(&[project("examples/commutativity.pml")], Path::new("."), "coq");
    let mut certificate = pml_certificate::Certificate::decode(&folder.read("a.pmlc")).unwrap();
    let mut module = certificate.modules[0].module().clone();
    module.items[3].proof.pop();
    certificate.modules[0] = pml_certificate::SealedModule::seal(module);
    folder.write("forged.pmlc", certificate.encode());
    folder.pml(1, &["export", "forged.pmlc", "--to", "dedukti", "-o", "none"]);
    assert!(!folder.path("none").exists());
    let theorems = String::from_utf8(folder.read("out/M_commutativity.v")).unwrap();
    assert!(
        theorems.contains(
            "(* val add_zero : ∀n∈nat, n + Zero ≡ n  // edition 2021 *)\nTheorem add_zero "
        )
    );
    assert!(!["Axiom", "Admitted", "Parameter"].iter().any(|word| theorems.contains(word)));
}
