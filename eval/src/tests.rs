use std::cell::RefCell;

use pml_certificate::{ConstantId, Former, SortId};

use crate::heap::{Heap, Kind, Shape, Value};
use crate::*;

#[derive(Default)]
struct Writer(RefCell<Script>);

impl Writer {
    fn term(&self, former: Former, parts: &[Term]) -> Term {
        self.0.borrow_mut().add_term(former, parts)
    }

    fn binder(&self, body: Term) -> Term {
        self.term(Former::Abstraction(SortId::TERM), &[body])
    }

    fn variable(&self, index: u32) -> Term {
        self.term(Former::Bound(index, SortId::VALUE), &[])
    }

    fn function(&self, body: Term) -> Term {
        self.term(Former::Function, &[self.binder(body)])
    }

    fn apply(&self, function: Term, argument: Term) -> Term {
        self.term(Former::Apply, &[function, argument])
    }

    fn print(&self, text: &str) -> Term {
        let text = self.0.borrow_mut().add_name(text);
        self.term(Former::Print(text), &[])
    }

    fn unit(&self) -> Term {
        let row = self.0.borrow_mut().add_row([]);
        self.term(Former::Record(row), &[])
    }

    fn variant(&self, label: &str, payload: Term) -> Term {
        let label = self.0.borrow_mut().add_name(label);
        self.term(Former::Variant(label), &[payload])
    }

    /// Each arm prints its own label.
    fn case(&self, subject: Term, labels: &[&str]) -> Term {
        let row = self.0.borrow_mut().add_row(labels.iter().copied());
        let arms = labels.iter().map(|label| self.binder(self.print(label)));
        self.term(Former::Case(row), &[subject].into_iter().chain(arms).collect::<Vec<Term>>())
    }

    fn run(&self, items: &[Term]) -> (String, Result<(), Stop>) {
        let (mut script, mut output) = (self.0.borrow_mut(), Vec::new());
        script.items = (0..).map(ConstantId).zip(items.iter().copied()).collect();
        let ended =
            script.run(&mut output, RunLimits { steps: 1_000, ..Default::default() }, 1_000);
        (String::from_utf8(output).unwrap(), ended)
    }
}

#[test]
fn an_argument_runs_before_its_function() {
    let it = Writer::default();
    let function = it.apply(it.function(it.function(it.print("body"))), it.print("function "));
    assert_eq!(it.run(&[it.apply(function, it.print("argument "))]).0, "argument function body");
}

#[test]
fn a_case_finds_its_arm_among_few_or_many_and_is_stuck_with_none() {
    let it = Writer::default();
    for labels in [&["A", "C"][..], &["A", "B", "C", "D", "E", "F"]] {
        let items = ["C", "A", "Z"].map(|label| it.case(it.variant(label, it.unit()), labels));
        let (output, ended) = it.run(&items);
        assert_eq!(output, "CA");
        assert!(matches!(ended, Err(Stop { item: 2, halt: Halt::Stuck })), "{ended:?}");
    }
}

#[test]
fn a_jump_to_an_earlier_item_binds_its_constant_again() {
    let it = Writer::default();
    let second = it.function(it.print("second"));
    let jump = it.function(it.term(Former::Restore, &[it.variable(1), second]));
    let saving = it.term(Former::Save, &[it.binder(jump)]);
    let call = it.apply(it.term(Former::Constant(ConstantId(0)), &[]), it.unit());
    let (output, ended) = it.run(&[saving, it.print("again "), call]);
    assert!(output == "again again second" && ended.is_ok(), "{output} {ended:?}");
}

#[test]
fn a_loop_and_a_term_that_doubles_each_meet_their_limit() {
    let it = Writer::default();
    let half = it.function(it.apply(it.variable(0), it.variable(0)));
    let doubled = (0..40).fold(it.unit(), |term, _| it.apply(term, term));
    let met = [it.apply(half, half), doubled].map(|term| match it.run(&[term]).1 {
        Err(Stop { halt: Halt::Limit(limit), .. }) => limit,
        other => panic!("{other:?}"),
    });
    assert_eq!(met, [RunLimit::Steps(1_000), RunLimit::Expressions(1_000)]);
}

#[test]
fn a_collection_keeps_what_is_reached_and_keeps_it_shared() {
    let (mut heap, pair) = (Heap::default(), Shape::counted(Kind::Link, 2));
    heap.allocate(pair, [Value::UNIT; 2], &[]);
    let shared = heap.allocate(pair, [Value::from_number(7), Value::NOTHING], &[]);
    let mut root = heap.allocate(pair, [shared; 2], &[]);
    heap.collect([&mut root].into_iter(), Shape::index);
    let &[left, right] = heap.counted_parts(root) else { panic!("a pair") };
    assert_eq!((heap.words(), left, heap.part(left, 0).number()), (6, right, 7));
}
