//! Ordinary programs that are large in one way.

use crate::{Files, each, main_file};

const SUCC: &str = "val succ : nat ⇒ nat = fun n { S[n] }\n";

/// A list literal whose elements are calls.
pub fn calls_in_a_list(count: usize) -> Files {
    main_file(&format!("{SUCC}val long : list⟨nat⟩ =\n{}[]", "succ Zero ::\n".repeat(count)))
}

/// A record that is copied field by field.
pub fn copied_record(count: usize) -> Files {
    let types = each(count, |index| format!("f{index} : bool; "));
    let fields = each(count, |index| format!("f{index} = r.f{index}; "));
    main_file(&format!("type r = {{{types}}}\nval copy : r ⇒ r = fun r {{ {{{fields}}} }}"))
}

/// `let`s that each name one from far back.
pub fn distant_lets(count: usize) -> Files {
    let lets = each(count, |it| format!("let x{} = first x{it} x{};\n", it + 1, it / 2));
    main_file(&format!(
        "val first : nat ⇒ nat ⇒ nat = fun a b {{ a }}
val far : nat ⇒ nat = fun x0 {{\n{lets} x{count} }}"
    ))
}

/// A theorem with so many variables and hypotheses.
pub fn hypotheses(count: usize) -> Files {
    let variables = each(count + 1, |index| format!(" x{index}"));
    let equations = each(count, |index| format!("x{index} ≡ x{} ⇒\n", index + 1));
    let parameters = "_ ".repeat(count);
    main_file(&format!(
        "val chain : ∀{variables}:ι,\n{equations} x0 ≡ x{count} = fun {parameters}{{ qed }}"
    ))
}

fn enumeration(count: usize) -> String {
    format!("type wide = [{}]\n", each(count, |index| format!("C{index}; ")))
}

/// A function with so many arms, and a proof about it with as many.
pub fn proof_by_cases(count: usize) -> Files {
    let arms = each(count, |index| format!("C{index} → C{index}\n"));
    let proofs = each(count, |index| format!("C{index} → qed\n"));
    main_file(&format!(
        "{}val same : wide ⇒ wide = fun x {{ case x {{\n{arms}}} }}
val same_id : ∀x∈wide, same x ≡ x = fun x {{ case x {{\n{proofs}}} }}",
        enumeration(count)
    ))
}

/// So many names that are not defined, among as many that are. It is to be rejected.
pub fn unknown_names(count: usize) -> Files {
    main_file(&each(count, |it| format!("val x{it} : bool = true\nval y{it} : bool = z{it}\n")))
}

/// So many `print`s in a row.
pub fn prints(count: usize) -> Files {
    let prints = each(count, |index| format!("print \"line {index}\\n\";\n"));
    main_file(&format!("val main : {{}} =\n{prints} {{}}"))
}

/// A `case` with so many nested patterns, and a catch-all.
pub fn wide_patterns(count: usize) -> Files {
    let constructors = each(count, |index| format!("C{index} of nat × bool; "));
    let arms = each(count, |index| format!("C{index}[(S[n], true)] → n\n"));
    main_file(&format!(
        "val read : [{constructors}] ⇒ nat = fun x {{ case x {{\n{arms}_ → Zero }} }}"
    ))
}

/// A `case` on pairs, with so many arms on the diagonal. Its catch-all stands for all other pairs.
pub fn diagonal(count: usize) -> Files {
    let arms = each(count, |index| format!("(C{index}, C{index}) → true\n"));
    main_file(&format!(
        "{}val equal : wide ⇒ wide ⇒ bool = fun x y {{ case (x, y) {{\n{arms}_ → false }} }}",
        enumeration(count)
    ))
}

/// A ring of so many functions, each of which calls the next.
pub fn mutual_group(count: usize) -> Files {
    main_file(&each(count, |index| {
        let (keyword, next) = (if index == 0 { "val rec" } else { "and" }, (index + 1) % count);
        format!(
            "{keyword} f{index} : nat ⇒ nat = fun n {{ case n {{ Zero → Zero | S[k] → f{next} k }} }}\n"
        )
    }))
}

/// So many operands of `&&`, which is a macro.
pub fn and_chain(count: usize) -> Files {
    let operands = "a &&\n".repeat(count);
    let text = format!(
        "edition 2021\ninclude lib.bool\nval all : bool ⇒ bool = fun a {{\n{operands}true }}\n"
    );
    vec![("main.pml".into(), text)]
}

/// A recursive function with so many arms, each of which tests a recursive call.
pub fn interpreter(count: usize) -> Files {
    let constructors = each(count, |index| format!("; Op{index} of e × e"));
    let arms =
        each(count, |it| format!("Op{it}[(a, b)] → if eval a {{ eval b }} else {{ false }}\n"));
    main_file(&format!(
        "type rec e = [Lit of bool{constructors}]
val rec eval : e ⇒ bool = fun x {{ case x {{\nLit[b] → b\n{arms}}} }}"
    ))
}

/// So many record types, each around the one before, and a value of each.
pub fn layered_types(count: usize) -> Files {
    let layers = each(count, |inner| {
        let outer = inner + 1;
        format!(
            "type t{outer} = {{inner : t{inner}; flag : bool}}
val d{outer} : t{outer} = {{inner = d{inner}; flag = true}}\n"
        )
    });
    main_file(&format!("type t0 = bool\nval d0 : t0 = true\n{layers}"))
}

/// A record with so many fields, and a function for each.
pub fn getters(count: usize) -> Files {
    let fields = each(count, |index| format!("f{index} : bool; "));
    let getters = each(count, |it| format!("val get{it} : r ⇒ bool = fun r {{ r.f{it} }}\n"));
    main_file(&format!("type r = {{{fields}}}\n{getters}"))
}

/// So many types, each with a local recursion whose type is inferred.
pub fn local_helpers(count: usize) -> Files {
    main_file(&each(count, |it| {
        format!(
            "type rec t{it} = [A{it}; B{it} of t{it}]
val f{it} : t{it} ⇒ bool =
  fun x {{ let rec g = fun y {{ case y {{ A{it} → true | B{it}[b] → g b }} }}; g x }}\n"
        )
    }))
}

/// So many types, each named in an error. It is to be rejected.
pub fn type_errors(count: usize) -> Files {
    main_file(&each(count, |it| {
        format!("type t{it} = [A{it}; B{it}]\nval f{it} : t{it} ⇒ bool = fun x {{ x }}\n")
    }))
}

/// So many functions and lemmas, each of which uses the one before.
pub fn lemma_chain(count: usize) -> Files {
    let links = each(count, |last| {
        let next = last + 1;
        format!(
            "val f{next} : bool ⇒ bool = fun b {{ f{last} b }}
val p{next} : ∀b∈bool, f{next} b ≡ b = fun b {{ p{last} b }}\n"
        )
    });
    main_file(&format!(
        "val f0 : bool ⇒ bool = fun b {{ b }}\nval p0 : ∀b∈bool, f0 b ≡ b = fun b {{ qed }}\n{links}"
    ))
}

/// A function with so many arms, and an item that tests each.
pub fn enum_tests(count: usize) -> Files {
    let arms = each(count, |index| format!("C{index} → true\n"));
    let tests = each(count, |index| format!("val t{index} : f C{index} ≡ true = qed\n"));
    let wide = enumeration(count);
    main_file(&format!("{wide}val f : wide ⇒ bool = fun x {{ case x {{\n{arms}}} }}\n{tests}"))
}

/// So many constructors, one inside the other.
pub fn nested_constructors(count: usize) -> Files {
    main_file(&format!("val x : nat = {}Zero{}", "S[".repeat(count), "]".repeat(count)))
}

/// So many recursive functions, each with a theorem that `auto` proves.
pub fn autos(count: usize) -> Files {
    let items = each(count, |it| {
        format!(
            "val rec f{it} : n ⇒ n = fun x {{ case x {{ Z → Z | S[k] → S[f{it} k] }} }}
val p{it} : ∀x∈n, f{it} x ≡ x = auto\n"
        )
    });
    vec![("main.pml".into(), format!("edition 2021\ntype rec n = [Z; S of n]\n{items}"))]
}
