use pml_certificate::{Former, SortId};

use super::*;

fn store() -> Exprs<'static> {
    let mut exprs = Exprs::default();
    exprs.allowance = u64::MAX;
    exprs.unit();
    exprs
}

fn variable(exprs: &mut Exprs<'_>, index: u32) -> Expr {
    exprs.bound(index, SortId::VALUE)
}

fn apply(exprs: &mut Exprs<'_>, function: Expr, argument: Expr) -> Expr {
    exprs.make(Former::Apply, &[function, argument])
}

fn function(exprs: &mut Exprs<'_>, body: Expr) -> Expr {
    let binder = exprs.abstraction(SortId::VALUE, SortId::TERM, body);
    exprs.make(Former::Function, &[binder])
}

/// More than fit under their newest part, so that some are filed in the table.
fn siblings(exprs: &mut Exprs<'_>) -> Vec<Expr> {
    let variables: Vec<Expr> = (0..8).map(|index| variable(exprs, index)).collect();
    variables.iter().map(|&it| apply(exprs, variables[7], it)).collect()
}

#[test]
fn equal_expressions_are_one_in_every_layer() {
    let mut base = store();
    let first = siblings(&mut base);
    assert_eq!(first, siblings(&mut base));
    let mut layer = Exprs::above(&base, u64::MAX);
    assert_eq!(first, siblings(&mut layer));
    let new = apply(&mut layer, first[0], first[1]);
    assert!(!layer.is_in_base(new) && new == apply(&mut layer, first[0], first[1]));
}

#[test]
fn what_is_cut_off_is_not_found_again() {
    let mut exprs = store();
    let kept: Vec<Expr> = (0..8).map(|index| variable(&mut exprs, index)).collect();
    let extent = exprs.extent();
    siblings(&mut exprs);
    exprs.add_name("gone");
    exprs.truncate(extent);
    assert_eq!(exprs.find_name("gone"), None);
    for &argument in kept.iter().rev() {
        let call = apply(&mut exprs, kept[7], argument);
        assert_eq!(exprs.parts(call), [kept[7], argument]);
    }
}

#[test]
fn an_erasure_has_no_note_and_no_origin_at_any_depth() {
    let mut exprs = store();
    let (unit, ty) = (exprs.unit(), exprs.unit_type());
    let origin = exprs.add_origin(Origin::default());
    let noted = exprs.annotate(Kind::Note(Note::Coerce), origin, &[unit, ty], None);
    let (annotated, plain) = (function(&mut exprs, noted), function(&mut exprs, unit));
    assert!(annotated != plain && exprs.erased(annotated) == plain && exprs.erased(plain) == plain);
}

#[test]
fn substitution_avoids_capture_and_lowers_the_other_indices() {
    let exprs = &mut store();
    let [v0, v1, v2, v5, v6] = [0, 1, 2, 5, 6].map(|index| variable(exprs, index));
    let nest = |exprs: &mut Exprs<'_>, parts: [Expr; 3]| {
        let inner = apply(exprs, parts[0], parts[1]);
        let body = apply(exprs, inner, parts[2]);
        function(exprs, body)
    };
    let (body, expected) = (nest(exprs, [v0, v1, v2]), nest(exprs, [v0, v6, v1]));
    let binder = exprs.abstraction(SortId::VALUE, SortId::TERM, body);
    assert_eq!(exprs.instantiate(binder, v5), expected);
    assert_eq!(exprs.least_depths(body, 3), [0, 1, 1]);
    assert_eq!(exprs.substitute_placed(body, &[(v6, 1)]), expected);
}

#[test]
fn shared_parts_are_rewritten_once() {
    let exprs = &mut store();
    let (open, unit) = (variable(exprs, 0), exprs.unit());
    let [tower, expected] = [open, unit].map(|it| (0..60).fold(it, |it, _| apply(exprs, it, it)));
    exprs.allowance = 1_000;
    assert_eq!(exprs.substitute(tower, &[unit]), expected);
    assert!(exprs.allowance > 0);
}

#[test]
fn an_effect_does_not_reach_out_of_a_type() {
    let exprs = &mut store();
    let (text, unit, ty) = (exprs.add_name("text"), exprs.unit(), exprs.unit_type());
    let print = exprs.make(Former::Print(text), &[]);
    let (call, member) = (apply(exprs, unit, print), exprs.make(Former::Member, &[print, ty]));
    let coerced =
        exprs.annotate(Kind::Note(Note::Coerce), OriginId::default(), &[unit, member], None);
    assert!(exprs.has(call, Flags::PRINT) && !exprs.has(coerced, Flags::PRINT));
}
