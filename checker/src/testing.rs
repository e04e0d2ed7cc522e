//! What the unit tests of the search share: an item of a small program, with its statement opened.

use pml_certificate::{Former, SortId, Step};

use crate::core::Expr;
use crate::facts::{Facts, Noted, Opened, Prover};
use crate::program::{Bounds, Claim, ParsedFile, Program};
use crate::proof::{Context, Display, Typed};
use crate::syntax::SourceText;
use crate::termination::Termination;

const PRELUDE: &str = "edition 2021
type rec nat = [Z; S of nat]
val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Z → m | S[k] → S[add k m] } }
";

/// A statement whose variables are in scope, and whose premises are assumed.
pub struct Situation<'a, 'p> {
    pub prover: Prover<'a, 'p, Noted>,
    pub variables: Vec<Expr>,
    pub premises: Vec<Typed>,
    pub conclusion: Expr,
}

impl Situation<'_, '_> {
    /// The `Equal` or the `Differ` that is the conclusion.
    pub fn condition(&self) -> Expr {
        self.prover.cx.exprs.part(self.conclusion, 1)
    }

    pub fn sides(&self) -> [Expr; 2] {
        self.prover.cx.exprs.first_parts(self.condition())
    }
}

/// Runs a test in the context of the last item of a text, which may use `nat` and `add`.
pub fn in_item<T>(text: &str, test: impl FnOnce(&mut Context<'_>) -> T) -> T {
    let (source, bounds) =
        (SourceText::decode(format!("{PRELUDE}{text}").as_bytes()), Bounds::default());
    let mut program = Program::new(bounds);
    let (module, errors) = program.add_module("main", ParsedFile::parse(source, 0, bounds), &[]);
    assert!(errors.is_empty(), "{errors:?}");
    test(&mut Context::new(&program, module, program.items(module).last().unwrap()))
}

/// Runs a test under the `∀`s and the arrows of a statement, which may follow some items and a `⊢`.
pub fn under<T>(text: &str, test: impl FnOnce(&mut Situation<'_, '_>) -> T) -> T {
    let (items, statement) = text.split_once('⊢').unwrap_or(("", text));
    in_item(&format!("{items}\nval it : {statement} = {{}}"), |cx| {
        let Claim::Value { ty, term, .. } = cx.claim else { unreachable!("it is a `val`") };
        let (mut facts, mut termination) = (Facts::default(), Termination::default());
        let (conclusion, term) = (cx.exprs.erased(ty), cx.exprs.erased(term).id());
        let scope = Opened::new(cx, &facts, Step::ForallIntro { term, ty: conclusion.id() });
        let prover = Prover::new(cx, &mut facts, &mut termination, 0);
        let mut it = Situation { prover, variables: Vec::new(), premises: Vec::new(), conclusion };
        loop {
            let cx = &mut *it.prover.cx;
            it.conclusion = match (cx.exprs.former(it.conclusion), cx.exprs.parts(it.conclusion)) {
                (Some(Former::Forall), &[family]) => {
                    let variable =
                        cx.variable(scope.opener, cx.exprs.domain(family), cx.display_of(family));
                    it.variables.push(variable);
                    cx.exprs.instantiate(family, variable)
                }
                (Some(Former::Arrow), &[_, domain, codomain]) => {
                    let value = cx.variable(scope.opener, SortId::VALUE, Display::Anonymous);
                    it.premises.push(Typed::unproved(cx, value, domain));
                    it.prover.opener().open_fully(it.premises[it.premises.len() - 1]);
                    codomain
                }
                _ => return test(&mut it),
            };
        }
    })
}
