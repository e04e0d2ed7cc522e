use pml_certificate::Hash;

use super::*;

fn read(program: &mut Program, text: &str) -> ModuleId {
    let number = program.modules.len() as u32;
    let file = ParsedFile::parse(SourceText::decode(text.as_bytes()), number, Bounds::default());
    let includes: Vec<_> = (0..file.includes().len()).map(|it| Some(ModuleId(it))).collect();
    program.add_module(&format!("m{number}"), file, &includes).0
}

fn edited(text: &str) -> (Program, ModuleId) {
    let mut program = Program::new(Bounds::default()).with_history();
    let module = read(&mut program, text);
    (program, module)
}

fn last_key(items: &[&str]) -> Hash {
    let (program, module) = edited(&items.join("\n"));
    *program.keys(module).last().unwrap()
}

const OPAQUE: &str = "val c : bool = save k { true }";
const USER: &str = "val x : bool = c";
const FACT: &str = "val p : x ≡ c = {}";
const OTHER: &str = "val other : {} = {}";
const GROUP: &str = "val rec f : bool ⇒ bool = fun b { b } and g : bool ⇒ bool = fun b { f b }";

#[test]
fn a_key_ignores_the_place_of_its_item_and_values_that_it_does_not_name() {
    let key = last_key(&[OPAQUE, USER, FACT]);
    assert_eq!(key, last_key(&["edition 2017", OTHER, OPAQUE, GROUP, USER, "// Moved.", FACT]));
}

#[test]
fn a_key_follows_what_is_named_at_any_distance_and_every_declaration() {
    let key = last_key(&[OPAQUE, USER, "val y : bool = x"]);
    assert_ne!(key, last_key(&["val c : bool = true", USER, "val y : bool = x"]));
    assert_ne!(key, last_key(&[OPAQUE, USER, "type t = {}", "val y : bool = x"]));
}

#[test]
fn a_copy_of_a_constant_is_another_constant() {
    let keys = [
        last_key(&[OPAQUE, USER, FACT]),
        last_key(&[OPAQUE, USER, OPAQUE, FACT]),
        last_key(&[OPAQUE, OPAQUE, USER, FACT]),
    ];
    assert!(keys[0] != keys[1] && keys[1] != keys[2]);
}

#[test]
fn a_group_counts_for_the_items_that_may_evaluate_to_its_members() {
    let (alias, fact) = ("val h : bool ⇒ bool = g", "val p : h true ≡ true = {}");
    assert_ne!(last_key(&[GROUP, alias, fact]), last_key(&[GROUP, alias, GROUP, fact]));
}

/// All that can be told of a program from outside, and the sizes of its stores.
fn state(program: &Program, module: ModuleId) -> String {
    let (index, size) = (program.index_of(module), program.size());
    let mut names: Vec<_> = index.names().map(|(span, _)| span.start).collect();
    names.sort_unstable();
    format!("{:?} {:?} {names:?} {size:?}", program.keys(module), program.items(module))
}

#[test]
fn a_resumed_module_is_the_module_read_whole() {
    let start = [OPAQUE, "type rec n = [Z; S of n]", USER, OPAQUE, GROUP, "type t = [A]", OTHER];
    for kept in 3..=start.len() {
        let (mut program, module) = edited(&start.join("\n"));
        let text = format!("{}\n{OPAQUE}\ntype t = [B]\n{FACT}", start[..kept].join("\n"));
        let source = SourceText::decode(text.as_bytes());
        let file = program.reparse(module, source, 0, u32::MAX).unwrap();
        assert!(file.is_resumed());
        program.add_module("m0", file, &[]);
        assert_eq!(state(&program, module), state(&edited(&text).0, module));
    }
}

#[test]
fn nothing_is_resumed_past_a_problem() {
    let text = [OPAQUE, USER, OTHER, FACT, OTHER].join("\n");
    let (program, module) = edited(&text);
    assert!(program.reparse(module, SourceText::decode(text.as_bytes()), 0, 0).is_err());
}

#[test]
fn a_module_that_is_cut_off_leaves_no_trace() {
    let later = "include m0\ntype t = [A; B]\nval c : t = A";
    let ((mut cut, _), (mut direct, _)) = (edited(OPAQUE), edited(OPAQUE));
    read(&mut cut, &format!("include m0\ntype t = [C]\n{OPAQUE}\n{GROUP}"));
    cut.truncate(1);
    assert!(cut.siblings.is_empty());
    let [cut, direct] = [&mut cut, &mut direct].map(|it| (read(it, later), &*it));
    assert_eq!(state(cut.1, cut.0), state(direct.1, direct.0));
    let name = Heading::Name(cut.1.exprs.find_name("t").unwrap());
    assert_eq!(cut.1.definitions.latest(name, usize::MAX).count(), 1);
}

#[test]
fn definitions_are_found_latest_first_and_only_where_they_are_visible() {
    let (mut program, _) = edited("type included = [A]");
    read(&mut program, "type elsewhere = [A; C]");
    let text = "include m0 type b = [B] type own<a> = [A; B of a] val x : {} = {} type late = [A]";
    let module = read(&mut program, text);
    let heading = Heading::Constructor(program.exprs.find_name("A").unwrap());
    let found = program.definitions_under(module, &program.items(module)[0], heading);
    let names: Vec<&str> =
        found.map(|it| program.exprs.name(program.definitions[it].name)).collect();
    assert_eq!(names, ["own", "included"]);
}

#[test]
fn a_symbol_joins_the_meanings_of_one_binder_and_no_namesake() {
    let text =
        "val rec f : {} ⇒ {} = fun u { f u }\nval g : {} ⇒ {} = f\nval h : {} ⇒ {} = fun f { f }";
    let (program, module) = edited(text);
    let symbol = program.symbol(module, text.find("f u").unwrap() as u32).unwrap();
    let lines = symbol.occurrences.iter().map(|it| program.source(module).line_of(it.start).0);
    assert_eq!(lines.collect::<Vec<u32>>(), [1, 1, 2]);
    assert!(matches!(symbol.origin, Origin::Item(Declaration { kind: Declared::Value(_), .. })));
}
