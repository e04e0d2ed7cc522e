//! Large inputs go through with the default limits. How fast is for the benchmarks to say.

use pml_bench::Files;

use crate::harness::Folder;

fn certified(files: &Files) -> Folder {
    let folder = Folder::new();
    files.iter().for_each(|(name, text)| folder.write(name, text));
    folder.pml(0, &["certify", "main.pml"]);
    folder.pml(0, &["verify", "main.pmlc"]);
    folder
}

#[test]
fn a_list_of_100_000_elements() {
    certified(&pml_bench::list(100_000)).pml(0, &["run", "main.pml"]);
}

#[test]
fn ten_thousand_statements_items_and_nested_cases() {
    for generator in [pml_bench::statements, pml_bench::items, pml_bench::nesting] {
        certified(&generator(10_000));
    }
}

#[test]
fn a_million_tail_calls_under_a_deep_stack() {
    assert_eq!(
        certified(&pml_bench::tail_calls(1_000_000, 100_000)).pml(0, &["run", "main.pml"]).stdout,
        "done\n"
    );
}

#[test]
fn macros_that_double_stay_shared_or_stop_at_a_limit() {
    let doubling = |form: &str| {
        (0..60)
            .map(|n| form.replace('#', &format!("d{n}")).replace('@', &format!("d{}", n + 1)))
            .collect::<String>()
    };
    let types = format!(
        "type d0 = {{}}\n{}val id : d60 ⇒ d60 = fun x {{ x }}",
        doubling("type @ = # × #\n")
    );
    certified(&vec![("main.pml".into(), types)]).pml(0, &["show", "main.pmlc"]);
    let tower = format!("type d0<a> = [S of a]\n{}", doubling("type @<a> = #<#<a>>\n"));
    let errors = Folder::with("a.pml", tower)
        .pml(2, &["check", "a.pml", "--max-expressions", "100000"])
        .stderr;
    assert!(errors.contains("error[limit]"));
    let terms = format!("def d0 : τ = {{}}\n{}val all : {{}} = d60", doubling("def @ = #; #\n"));
    Folder::with("a.pml", terms).pml(2, &["check", "a.pml", "--max-expressions", "100000"]);
}
