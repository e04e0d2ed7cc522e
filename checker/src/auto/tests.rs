use std::sync::Mutex;

use pml_certificate::{ConstantId, Hash};
use rustc_hash::FxHashMap;

use super::index::relevant;
use super::question::Question;
use super::scope::Scope;
use crate::proof::Context;
use crate::resolve::Site;
use crate::typing::Remark;
use crate::{
    Bounds, Diagnostic, Item, Kind, ModuleId, ParsedFile, Program, SearchHost, SourceText,
};

pub const MAIN: ModuleId = ModuleId(0);
pub const ADD_ZERO: &str = "val add_zero : ∀n∈nat, add n Z ≡ n = auto\n";

const PRELUDE: &str = "edition 2021
type rec nat = [Z; S of nat]
type rec list⟨a⟩ = [Nil; Cons of {hd : a; tl : list}]
val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Z → m | S[k] → S[add k m] } }
val rec length : ∀a, list⟨a⟩ ⇒ nat = fun l { case l { [] → Z | _ :: r → S[length r] } }
val rec map : ∀a b, (a ⇒ b) ⇒ list⟨a⟩ ⇒ list⟨b⟩ = fun f l { case l { [] → [] | x :: r → f x :: map f r } }
";

pub fn file(text: &str) -> ParsedFile {
    ParsedFile::parse(
        SourceText::decode(format!("{PRELUDE}{text}").as_bytes()),
        0,
        Bounds::default(),
    )
}

pub fn program(text: &str) -> Program {
    let mut program = Program::new(Bounds::default()).with_auto_steps(1_000_000);
    let (_, diagnostics) = program.add_module("main", file(text), &[]);
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    program
}

pub fn last(program: &Program) -> &Item {
    program.items(MAIN).last().unwrap()
}

pub fn constant(program: &Program, name: &str) -> ConstantId {
    ConstantId(program.constants.iter().position(|it| it.name == name).unwrap() as u32)
}

pub fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let program = program(text);
    program.prove(MAIN, last(&program)).diagnostics
}

/// Looks at the first hole of the last item that has one.
pub fn at_hole<T>(text: &str, look: impl FnOnce(&mut Context<'_>, &Site, Question) -> T) -> T {
    let program = program(text);
    let item = program.items(MAIN).iter().rfind(|it| !it.sites.is_empty()).unwrap();
    let looked = program.search(MAIN, item, |cx, found| {
        let Some((_, Remark::Hole(hole))) = found.remarks.first() else { panic!("no hole") };
        let question = Question::new(cx, hole);
        Ok(look(cx, &item.sites[0], question))
    });
    looked.unwrap()
}

/// Keeps what it is offered, and may refuse to let any search run.
#[derive(Default)]
pub struct Cache {
    pub entries: Mutex<FxHashMap<Hash, Vec<u8>>>,
    pub is_cancelled: bool,
}

impl SearchHost for Cache {
    fn is_cancelled(&self) -> bool {
        self.is_cancelled
    }

    fn recalled(&self, key: Hash) -> Option<Vec<u8>> {
        self.entries.lock().unwrap().get(&key).cloned()
    }

    fn remember(&self, key: Hash, result: &[u8]) {
        self.entries.lock().unwrap().insert(key, result.to_vec());
    }
}

#[test]
fn a_question_has_the_whole_context() {
    let lets: String = (0..100).map(|it| format!("let y{it} = add n n; ")).collect();
    let text = format!("val p : ∀n∈nat, n ≡ n = fun n {{ {lets}auto }}");
    let counts = at_hole(&text, |_, _, it| [it.variables.len(), it.parts.len(), it.known.len()]);
    assert!(counts.iter().all(|&it| it >= 100), "{counts:?}");
}

#[test]
fn a_hidden_variable_is_reached_by_position_alone() {
    at_hole("val p : nat ⇒ bool ⇒ Z ≡ Z = fun n n { auto }", |cx, site, question| {
        let accesses = question.accesses(cx, site);
        let names = question.variables.iter().map(|it| accesses[&it[0]].name.is_some());
        assert_eq!(names.collect::<Vec<bool>>(), [false, true]);
    });
}

#[test]
fn a_scope_is_as_it_was_at_its_site() {
    let text = "def map = Z val p : nat ⇒ Z ≡ Z = fun length { auto } val add : nat = Z val later : nat = Z";
    at_hole(text, |cx, site, _| {
        let scope = Scope::new(cx, site);
        let named =
            ["add", "map", "length", "later"].map(|it| scope.can_name(constant(cx.program, it)));
        assert_eq!(named, [true, false, false, false]);
        assert_eq!(["add", "length", "later"].map(|it| scope.is_taken(it)), [true, true, false]);
    });
}

#[test]
fn the_index_gives_earlier_lemmas_with_a_side_on_known_functions() {
    let text = "val own : ∀n∈nat, add Z n ≡ n = fun n { qed }
        val mixed : ∀l∈list⟨nat⟩, add Z (length l) ≡ length l = fun l { qed }
        val p : Z ≡ Z = auto
        val later : ∀n∈nat, add Z n ≡ n = own";
    at_hole(text, |cx, _, _| {
        let ids =
            |names: &[&str]| names.iter().map(|it| constant(cx.program, it)).collect::<Vec<_>>();
        assert_eq!(relevant(cx, &ids(&["add"]).into_iter().collect()), ids(&["own"]));
        assert_eq!(relevant(cx, &ids(&["length"]).into_iter().collect()), ids(&["mixed"]));
    });
}

#[test]
fn a_false_lemma_is_not_cited() {
    let program =
        program(&format!("val wrong : ∀n∈nat, add n Z ≡ S[n] = fun n {{ qed }}\n{ADD_ZERO}"));
    assert!(!program.explain(MAIN, last(&program), &())[0].text.contains("wrong"));
}

#[test]
fn what_follows_using_must_be_a_lemma() {
    let errors = diagnostics("val p : ∀n∈nat, n ≡ n = fun n { auto using n }");
    assert_eq!(errors[0].message, "`auto` cannot use `n`");
}

#[test]
fn a_search_is_not_made_again_whether_it_succeeds_or_fails() {
    let hard = "val p : ∀f∈(nat ⇒ nat), (∀n∈nat, f S[n] ≡ n) ⇒ ∀n∈nat, f n ≡ n = auto";
    for (text, is_proved) in [(ADD_ZERO, true), (hard, false)] {
        let outcome = |text: &str, cache: &Cache| {
            let program = program(text);
            program.prove_with(MAIN, last(&program), cache).map(|it| it.proof.is_some())
        };
        let mut cache = Cache::default();
        assert_eq!(outcome(text, &cache), Some(is_proved));
        cache.is_cancelled = true;
        let edited = format!("val other : nat = Z\n{}", text.replace("val ", "val new_"));
        assert_eq!(outcome(&edited, &cache), Some(is_proved));
        cache.entries.get_mut().unwrap().values_mut().for_each(|it| *it.last_mut().unwrap() ^= 1);
        assert_eq!(outcome(text, &cache), None);
    }
}

#[test]
fn a_counterexample_respects_what_is_known() {
    let errors = diagnostics("val p : ∀n∈nat, n ≠ Z ⇒ add n n ≡ S[n] = fun n _ { auto }");
    assert_eq!(errors[0].message, "this goal is false");
    assert!(errors[0].notes[0].starts_with("counterexample: n = 2\n"), "{errors:?}");
}

#[test]
fn auto_outside_a_term_is_refused() {
    for text in ["def d : τ = auto", "val p : auto ≡ Z = qed"] {
        let (_, errors) = Program::new(Bounds::default()).add_module("main", file(text), &[]);
        let messages: Vec<&str> = errors.iter().map(|it| it.message.as_str()).collect();
        assert_eq!(messages, ["`auto` can stand only in the term of a `val`"]);
    }
}

#[test]
#[allow(deprecated)]
fn a_text_that_a_caller_gives_is_checked() {
    let errors = |text: &str| {
        let mut program = Program::new(Bounds::default());
        let answers = |_: &super::Questions<'_>| vec![Ok(vec![text.to_owned()])];
        let (_, mut errors) = program.add_module_with("main", file(ADD_ZERO), &[], answers);
        errors.extend(program.prove(MAIN, last(&program)).diagnostics);
        errors.into_iter().map(|it| (it.kind, it.message)).collect::<Vec<_>>()
    };
    assert_eq!(errors("fix p { fun n { case n { Z → qed | S[k] → p k } } }"), []);
    assert!(errors("fun n { qed }")[0].1.starts_with("cannot prove"));
    assert_eq!(
        errors("{- -}"),
        [(Kind::Type, "the proof given for this `auto` is not pure".into())]
    );
}
