//! The kernel's shortcuts: that they are linear, and that they decide what the plain way does.

use std::collections::BTreeSet;

use pml_verifier::Limits;
use pml_verifier::kernel::Refusal;

use crate::certificates::verdict;
use crate::limits::{proving, work};

fn assert_linear(proof: impl Fn(usize) -> String) {
    let [small, large] = [50, 200].map(|size| work(&proving(&proof(size)).certificate()));
    assert!(large < 5 * small, "{small}, then {large}");
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

/// A call with two sizes. Each is the caller's first, its second, one below either of those, or `∞`.
type Call = (usize, usize, [usize; 2]);

fn siblings(count: usize, calls: &[Call]) -> String {
    let statement = "(lam o k k>f (lam p k f False))";
    let prove = |from: usize| {
        let size =
            |it: usize| if it < 4 { format!("${}k", 4 * from + it + 1) } else { "inf".into() };
        let below = each(2, |it| format!("Hole (In a (mu {} x x)); MuElim @;", size(it)));
        let own = calls.iter().filter(|call| call.0 == from);
        let own: String =
            own.map(|&(_, to, [o, p])| format!("Call @c{to} [{} {}];", size(o), size(p))).collect();
        format!("Prove @c{from}; {below} {own} Hole False; Close @;")
    };
    each(count, |it| format!("c{it} = Announce {statement};")) + &each(count, prove)
}

#[test]
fn rings_and_stars_of_cycles_take_linear_work() {
    type Shape = fn(usize, usize) -> [(usize, usize); 2];
    let shapes: [Shape; 4] = [
        |it, count| [(it, (it + 1) % count), (it, it)],
        |it, count| [(it, (it + 1) % count), ((it + 1) % count, it)],
        |it, _| [(0, it), (it, 0)],
        |it, count| [(count - 1, it), (it, count - 1)],
    ];
    for shape in shapes {
        assert_linear(|count| {
            let calls = (0..count).flat_map(|it| shape(it, count));
            siblings(count, &calls.map(|(from, to)| (from, to, [2, 1])).collect::<Vec<Call>>())
        });
    }
}

/// The test as Lee, Jones and Ben-Amram give it. An entry is 0 for nothing, 1 for `≤`, 2 for `<`.
fn descends(calls: &[Call]) -> bool {
    type Path = (usize, usize, [[usize; 2]; 2]);
    let line =
        |size: usize| [0, 1].map(|it| if size < 4 && size % 2 == it { 1 + size / 2 } else { 0 });
    let then = |first: &Path, second: &Path| {
        let link = |a: usize, b: usize| if a.min(b) == 0 { 0 } else { a.max(b) };
        let entry =
            |i: usize, j: usize| (0..2).map(|k| link(second.2[i][k], first.2[k][j])).max().unwrap();
        (first.0, second.1, [0, 1].map(|i| [0, 1].map(|j| entry(i, j))))
    };
    let edges: Vec<Path> =
        calls.iter().map(|&(from, to, sizes)| (from, to, sizes.map(line))).collect();
    let (mut closure, mut pending) = (BTreeSet::new(), edges.clone());
    while let Some(path) = pending.pop() {
        if closure.insert(path) {
            pending.extend(edges.iter().filter(|it| it.0 == path.1).map(|it| then(&path, it)));
        }
    }
    closure
        .iter()
        .all(|it| it.0 != it.1 || then(it, it) != *it || it.2[0][0] == 2 || it.2[1][1] == 2)
}

#[test]
fn removing_cycles_in_turn_gives_the_verdict_of_the_whole_closure() {
    let mut seed: u64 = 1;
    let mut below = |count: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as usize % count
    };
    let mut accepted = 0;
    for _ in 0..400 {
        let count = 2 + below(4);
        let calls: Vec<Call> = (0..count + below(4))
            .map(|_| (below(count), below(count), [below(5), below(4)]))
            .collect();
        let found = verdict(&proving(&siblings(count, &calls)).certificate(), Limits::default());
        assert_eq!(found.err(), (!descends(&calls)).then_some(Refusal::NoDescent), "{calls:?}");
        accepted += usize::from(descends(&calls));
    }
    assert!((100..300).contains(&accepted), "{accepted}");
}

#[test]
fn a_run_of_binders_takes_linear_work_however_far_they_reach() {
    assert_linear(|count| {
        let lets = each(count, |it| format!("(Apply (fun x{} ", it + 1));
        let bound = each(count, |it| format!(") x{})", (count - 1 - it) / 2));
        let steps = each(count, |it| format!("h{} = Let @h{};", it + 1, it / 2));
        format!(
            "Goal (fun x0 {lets} x{count} {bound}) tot (Arrow m A A); h0 = Intro; {steps} Close @"
        )
    });
    assert_linear(|count| {
        let binders = each(count, |it| format!("(all t{it} o "));
        let arrows = each(count, |it| format!("(Arrow m t{it} "));
        let arguments = "(Witness A) ".repeat(count) + &"(Value @x) ".repeat(count);
        let ty = format!("{binders}{arrows}t0{}", ")".repeat(2 * count));
        format!("x = Hole (In a A); Hole (In id {ty}); Spine @ [{arguments}]")
    });
}

#[test]
fn a_variable_has_the_sort_of_its_binder_at_any_distance() {
    // Every third binder is for a stack, and the others are for values.
    let is_stack = |index: usize| index % 3 == 2;
    let binder = |it: usize| if is_stack(19 - it) { "(save k " } else { "(fun x " }.to_owned();
    for wrong in 0..=20 {
        let uses = each(20, |it| match is_stack(it) != (it == wrong) {
            true => format!("(Restore %{it}s "),
            false => format!("(Apply %{it}i "),
        });
        let term = format!("{}{uses}u{}", each(20, binder), ")".repeat(40));
        let found = verdict(&proving(&format!("Refl {term}")).certificate(), Limits::default());
        assert_eq!(found.err(), (wrong < 20).then_some(Refusal::IllSorted), "{wrong}");
    }
}

#[test]
fn the_matrices_of_a_removed_cycle_no_longer_count() {
    let ring: Vec<Call> = (0..50).map(|it| (it, (it + 1) % 50, [2, 1])).collect();
    let limits = Limits { closure: 5, ..Limits::default() };
    assert!(verdict(&proving(&siblings(50, &ring)).certificate(), limits).is_ok());
}
