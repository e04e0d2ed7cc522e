//! The types that Coq has already. `coq/Use/Data.v` has their instances.

use pml_certificate::Edition;

use super::data::{Constructor, Declaration, Ty, Types};

#[derive(Debug)]
pub(super) struct Builtin {
    pub name: &'static str,
    /// In the order of their labels. `Z` has none, as its numbers are written in digits.
    pub constructors: &'static [&'static str],
    /// The `X` of `encode_X` and `X_injective`, which only a type with parameters needs.
    pub stem: &'static str,
}

const UNIT: Builtin = Builtin { name: "unit", constructors: &["tt"], stem: "unit" };
const BOOL: Builtin = Builtin { name: "bool", constructors: &["false", "true"], stem: "bool" };
const NAT: Builtin = Builtin { name: "nat", constructors: &["S", "O"], stem: "nat" };
const LIST: Builtin = Builtin { name: "list", constructors: &["cons", "nil"], stem: "list" };
const OPTION: Builtin = Builtin { name: "option", constructors: &["None", "Some"], stem: "option" };
const PAIR: Builtin = Builtin { name: "prod", constructors: &["pair"], stem: "pair" };
const INTEGER: Builtin = Builtin { name: "Z", constructors: &[], stem: "Z" };

/// The positions that `declare` gives them.
pub(super) const UNIT_TYPE: Ty = Ty::Applied(0, Vec::new());
pub(super) const NAT_TYPE: Ty = Ty::Applied(1, Vec::new());
pub(super) const INTEGER_TYPE: Ty = Ty::Applied(7, Vec::new());
pub(super) const NEGATIVE_TYPE: Ty = Ty::Applied(6, Vec::new());

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    let all = [UNIT, BOOL, NAT, LIST, OPTION, PAIR, INTEGER].into_iter();
    all.flat_map(|it| it.constructors.iter().copied().chain([it.name]))
}

/// The two editions differ in their `int`, and `Z` can have only one instance.
pub(super) fn declare(edition: Edition) -> Types {
    let (first, second) = (|| Ty::Variable(0), || Ty::Variable(1));
    let record = |label: Option<&str>, fields: &[&str], arguments: Vec<Ty>| Constructor {
        label: label.map(str::to_owned),
        fields: Some(fields.iter().map(|&it| it.to_owned()).collect()),
        arguments,
    };
    let bare = |label: &str| record(Some(label), &[], Vec::new());
    let of = |label: &str, ty: Ty| Constructor {
        label: Some(label.into()),
        fields: None,
        arguments: vec![ty],
    };
    let integer = match edition {
        Edition::E2017 => vec![of("Neg", NAT_TYPE), of("Pos", NAT_TYPE)],
        _ => vec![of("P", NEGATIVE_TYPE), of("S", NAT_TYPE), bare("Zero")],
    };
    let mut types = Types::default();
    for (builtin, parameters, is_recursive, constructors) in [
        (Some(&UNIT), 0, false, vec![record(None, &[], Vec::new())]),
        (Some(&NAT), 0, true, vec![of("S", first()), bare("Zero")]),
        (Some(&BOOL), 0, false, vec![bare("false"), bare("true")]),
        (
            Some(&LIST),
            1,
            true,
            vec![record(Some("Cons"), &["hd", "tl"], vec![first(), second()]), bare("Nil")],
        ),
        (Some(&OPTION), 1, false, vec![bare("None"), of("Some", first())]),
        (Some(&PAIR), 2, false, vec![record(None, &["1", "2"], vec![first(), second()])]),
        (None, 0, true, vec![of("P", first()), bare("Zero")]),
        (Some(&INTEGER), 0, false, integer),
    ] {
        let hint = builtin.is_none().then(|| "neg".to_owned());
        types.declare(Declaration { hint, builtin, parameters, is_recursive, constructors });
    }
    types
}
