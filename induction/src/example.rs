//! A small theory for tests, whose terms are written as text: `add x (S y)`.

use crate::world::{Budget, World};
use crate::{
    Body, Clause, Constructor, ConstructorId, Function, FunctionId, Head, Literal, Mention, Term,
    Terms, Theory, Type, TypeId,
};

pub const NAT: TypeId = TypeId(0);
pub const LIST: TypeId = TypeId(1);
pub const BOOL: TypeId = TypeId(2);

const CONSTRUCTORS: [&str; 6] = ["Z", "S", "Nil", "Cons", "False", "True"];
/// The last has no definition, and cannot be mentioned.
const FUNCTIONS: [&str; 5] = ["add", "app", "rev", "leq", "secret"];

pub fn theory() -> Theory {
    let [zero, succ, nil, cons, no, yes] = [0, 1, 2, 3, 4, 5].map(ConstructorId);
    let make = |id, fields: &[Body]| Body::Node(Head::Constructor(id), fields.to_vec());
    let call = |id, arguments: &[Body]| Body::Node(Head::Call(FunctionId(id)), arguments.to_vec());
    let case = |slot, arms: [_; 2]| Body::Case(Box::new(Body::Local(slot)), arms.to_vec());
    let at = Body::Local;
    let add = case(0, [(zero, at(1)), (succ, make(succ, &[call(0, &[at(2), at(1)])]))]);
    let app = case(0, [(nil, at(1)), (cons, make(cons, &[at(2), call(1, &[at(3), at(1)])]))]);
    let snoc = call(1, &[call(2, &[at(2)]), make(cons, &[at(1), make(nil, &[])])]);
    let rev = case(0, [(nil, make(nil, &[])), (cons, snoc)]);
    let positive = case(1, [(zero, make(no, &[])), (succ, call(3, &[at(2), at(3)]))]);
    let leq = case(0, [(zero, make(yes, &[])), (succ, positive)]);
    let function = |parameters: &[TypeId], result, body: Option<Body>| {
        let mention = if body.is_some() { Mention::Freely } else { Mention::Never };
        Function { parameters: parameters.to_vec(), result, body, mention }
    };
    let constructors: [(TypeId, &[TypeId]); 6] =
        [(NAT, &[]), (NAT, &[NAT]), (LIST, &[]), (LIST, &[NAT, LIST]), (BOOL, &[]), (BOOL, &[])];
    Theory {
        types: [[zero, succ], [nil, cons], [no, yes]].map(|it| Type::Data(it.to_vec())).into(),
        constructors: constructors.map(|(ty, it)| Constructor { ty, fields: it.to_vec() }).into(),
        functions: vec![
            function(&[NAT, NAT], NAT, Some(add)),
            function(&[LIST, LIST], LIST, Some(app)),
            function(&[LIST], LIST, Some(rev)),
            function(&[NAT, NAT], BOOL, Some(leq)),
            function(&[NAT], NAT, None),
        ],
    }
}

pub fn with_world<T>(work: impl FnOnce(&mut World<'_>) -> T) -> T {
    work(&mut World::new(&theory(), &mut Terms::default(), &Budget::new(5_000_000)))
}

/// `x`, `y` and `z` are numbers, and `k` and `l` lists.
fn head(word: &str) -> (Head, usize) {
    let position = |names: &[&str]| names.iter().position(|&it| it == word).map(|it| it as u32);
    if let Some(id) = position(&CONSTRUCTORS).map(ConstructorId) {
        return (Head::Constructor(id), theory().constructor(id).fields.len());
    }
    if let Some(id) = position(&FUNCTIONS).map(FunctionId) {
        return (Head::Call(id), theory().function(id).parameters.len());
    }
    let number = position(&["x", "y", "z", "k", "l"]).unwrap();
    (Head::Variable(number, if number < 3 { NAT } else { LIST }), 0)
}

/// Arities decide, so parentheses are only for the reader.
pub fn term(terms: &mut Terms, text: &str) -> Term {
    let mut stack: Vec<Term> = Vec::new();
    for word in text.split([' ', '(', ')']).rev().filter(|it| !it.is_empty()) {
        let (head, arity) = head(word);
        let arguments: Vec<Term> = (0..arity).map(|_| stack.pop().unwrap()).collect();
        stack.push(terms.make(head, &arguments));
    }
    assert_eq!(stack.len(), 1, "{text}");
    stack[0]
}

pub fn literal(terms: &mut Terms, text: &str) -> Literal {
    let (left, right) = text.split_once(['=', '≠']).unwrap();
    Literal { sides: [term(terms, left), term(terms, right)], is_equation: text.contains('=') }
}

/// `a = b ⇒ c ≠ d`, over its variables in the order in which they occur.
pub fn clause(terms: &mut Terms, text: &str) -> Clause {
    let mut literals: Vec<Literal> = text.split('⇒').map(|it| literal(terms, it)).collect();
    let variables = terms.variables(literals.iter().flat_map(|it| it.sides));
    let conclusion = literals.pop().unwrap();
    Clause::over(terms, &variables, &literals, conclusion)
}

/// Whether two clauses are the same, but for their variables and the order of sides.
pub fn is_variant(terms: &mut Terms, found: &Clause, text: &str) -> bool {
    let other = clause(terms, text);
    found.subsumes(&other, terms) && other.subsumes(found, terms)
}
