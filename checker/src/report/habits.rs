//! How pml spells what other languages write otherwise.

use super::Diagnostic;
use crate::program::{ModuleId, Program};
use crate::syntax::Habit;

pub fn advice(habit: Habit) -> String {
    use Habit::*;
    String::from(match habit {
        Arithmetic => {
            "on terms, `+` and `*` are operators of edition 2021, which `lib.nat` declares"
        }
        ArmArrow => "an arm is `pattern → term`, or with `->`",
        Assignment => "a definition has `=`, not `:=`",
        Capital => "only constructors start with a capital; a type of them is `[A; B of nat]`",
        Comment => "a comment starts with `//`, and runs to the end of the line",
        Conjunction => {
            "a conjunction is a pair, `A × B` or `A & B`; a disjunction is `[Left of A; Right of B]`"
        }
        Datatype => "a type of constructors is `type rec t = [A; B of t]`",
        DeclarationWins => {
            "a declared `=>` or `*` is an operator on terms; between types write `⇒` or `==>`, and `×` or `&`"
        }
        Edition2021 => {
            "this may be the 2021 edition; to switch to it, start the file with `edition 2021`"
        }
        EditionFirst => "`edition` has to be the first item of the file",
        FieldSeparator => "fields are separated by `;`, as in `{a = x; b = y}`",
        Function => "a function is `fun x (y : A) { body }`, or `λx.body`",
        Guard => "an arm has no guard; write `if c { … } else { … }` in its body",
        IfThen => "a conditional is `if c { a } else { b }`",
        Import => "a module is brought in by `include lib.nat`",
        Keyword => "this is a keyword, so it cannot be a name",
        LastSemicolon => "`;` stands between two terms, and never at the end",
        LetIn => "a local definition is `let x = t; u`",
        ListLiteral => {
            "a list is `a :: b :: []`; brackets hold a type of constructors, or a payload"
        }
        Match => "a match is `case t { A → u | B[x] → v }`",
        MissingRec => {
            "only a definition with `rec`, as in `val rec`, `let rec` or `type rec`, can name itself or go on with `and`"
        }
        NumeralPattern => "the only numeral in a pattern is `0`; write `S[0]` for 1",
        Parameters => {
            "parameters go on the right, as in `val f : nat ⇒ nat = fun x { … }` or `let f = fun x { … }; …`"
        }
        Payload => "a constructor takes its payload in brackets: `S[n]`, or `Node[(l, r)]`",
        Qed => "an equation that holds by evaluation is proved by `qed`",
        Sorry => "a hole is `{- -}`",
        Tactics => {
            "a proof is a program: `case` splits, a recursive call is an induction, and `qed` ends"
        }
        TopLevel => "a definition or a theorem is `val name : type = term`",
        TuplePattern => "a tuple has parentheses, as in `(x, y)`",
        TypeArguments => {
            "a type takes its arguments between `⟨` and `⟩`, as in `list⟨a⟩` or `list<a>`"
        }
        TypeArrow => {
            "a function type is `A ⇒ B`, or with `=>`; `→` is one only in a file that starts with `edition 2021`"
        }
        Unit => "the unit value and its type are both `{}`",
        Where => "there is no `where`; a local definition comes first, as in `let x = t; u`",
    })
}

impl Program {
    /// A type error, with the spelling that its author most likely meant, if one is known.
    pub(crate) fn with_habit(&self, module: ModuleId, diagnostic: Diagnostic) -> Diagnostic {
        match self.modules[module.0].habits.get(&diagnostic.span) {
            Some(&habit) => diagnostic.help(advice(habit)),
            None => diagnostic,
        }
    }
}
