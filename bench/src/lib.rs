//! Generators of large PML2 inputs, for the benchmarks and for the tests of scale.
//!
//! ```
//! let files = pml_bench::statements(3);
//! assert_eq!(files[0].0, "main.pml");
//! assert_eq!(files[0].1.matches("use ").count(), 3);
//! ```

pub mod editor;
pub mod shapes;

/// The name and the text of each file. The one to certify is `main.pml`.
pub type Files = Vec<(String, String)>;

/// Makes an input whose work is proportional to the number given.
pub type Generator = fn(usize) -> Files;

const PRELUDE: &str = "\
type rec nat = [Zero; S of nat]
type rec list⟨a⟩ = [Nil; Cons of {hd : a; tl : list}]
val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Zero → m | S[k] → S[add k m] } }
val rec add_zero : ∀n∈nat, add n Zero ≡ n = fun n { case n { Zero → qed | S[k] → add_zero k } }
";

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

fn main_file(text: &str) -> Files {
    vec![("main.pml".into(), format!("{PRELUDE}{text}\n"))]
}

/// A function and a proof by induction about it, on 20 lines. `base` is a function on `nat`.
fn function_and_lemma(name: &str, base: &str) -> String {
    format!(
        "// A copy of a number, and the proof that it is one.
val rec {name} : nat ⇒ nat =
  fun n {{
    case n {{
      Zero → Zero
      S[k] → S[{name} k]
    }}
  }}

val rec {name}_id : ∀n∈nat, {name} n ≡ n =
  fun n {{
    case n {{
      Zero → deduce {base} Zero ≡ Zero
      S[k] →
        use {name}_id k;
        qed
    }}
  }}


"
    )
}

/// So many items in one module, half of them proofs.
pub fn items(count: usize) -> Files {
    main_file(&each(count / 2, |index| function_and_lemma(&format!("f{index}"), "add Zero")))
}

/// Modules of so many lines each, in a tree of includes under `main.pml`, which nothing includes.
pub fn project(modules: usize, lines: usize) -> Files {
    let module = |index: usize| {
        let (include, base) = match index.checked_sub(1).map(|it| it / 2) {
            Some(parent) => (format!("include m{parent}\n"), format!("m{parent}_f0")),
            None => (PRELUDE.into(), "add Zero".into()),
        };
        let items =
            each(lines / 20, |item| function_and_lemma(&format!("m{index}_f{item}"), &base));
        (format!("m{index}.pml"), include + &items)
    };
    let main = each(modules, |index| format!("include m{index}\n"));
    (0..modules).map(module).chain([("main.pml".into(), main)]).collect()
}

/// So many modules of 100 lines.
pub fn modules(count: usize) -> Files {
    project(count, 100)
}

/// So many statements in one proof.
pub fn statements(count: usize) -> Files {
    let uses = each(count, |_| "    use add_zero n;\n".into());
    main_file(&format!("val long : ∀n∈nat, add n Zero ≡ n =\n  fun n {{\n{uses}    qed\n  }}"))
}

/// One `case` with so many arms.
pub fn arms(count: usize) -> Files {
    let constructors = each(count, |index| format!("C{index} of nat;\n"));
    let arms = each(count, |index| format!("  C{index}[n] → S[n]\n"));
    main_file(&format!(
        "type wide = [{constructors}]\nval read : wide ⇒ nat = fun w {{ case w {{\n{arms}}} }}"
    ))
}

/// So many `case`s, one inside the other.
pub fn nesting(count: usize) -> Files {
    let (open, close) = ("case n { Zero → n | S[n] →\n".repeat(count), "}".repeat(count));
    main_file(&format!("val deep : nat ⇒ nat = fun n {{\n{open} n {close} }}"))
}

/// A chain of so many known equations, all of which the goal needs.
pub fn equations(count: usize) -> Files {
    let links = each(count, |index| format!("    let x{} = same x{index};\n", index + 1));
    main_file(&format!(
        "val same : ∀n∈nat, {{m∈nat | m ≡ n}} = fun n {{ n }}
val chain : ∀step∈(∀n∈nat, {{m∈nat | m ≡ n}}), ∀x0∈nat, {{m∈nat | m ≡ x0}} =
  fun same x0 {{\n{links}    x{count}\n  }}"
    ))
}

fn numeral(value: usize) -> String {
    format!("{}Zero{}", "S[".repeat(value), "]".repeat(value))
}

/// A proof by one evaluation of so many calls, each on different arguments.
pub fn evaluation(count: usize) -> Files {
    main_file(&format!(
        "val rec burn : nat ⇒ nat ⇒ nat = fun n m {{ case n {{ Zero → m | S[k] → burn k S[m] }} }}
val rec rounds : nat ⇒ nat ⇒ nat = fun n m {{ case n {{ Zero → m | S[k] → rounds k (burn {} m) }} }}
val even : nat ⇒ bool = fun n {{ case n {{ Zero → false | S[_] → true }} }}
val computed : even (rounds {} Zero) ≡ true = qed",
        numeral(100),
        numeral(count / 100)
    ))
}

/// A list literal of so many elements.
pub fn list(count: usize) -> Files {
    main_file(&format!("val long : list⟨bool⟩ =\n{}[]", "true :: false ::\n".repeat(count / 2)))
}

/// A run that makes so many tail calls, each of which saves its continuation, under so many frames.
pub fn tail_calls(count: usize, frames: usize) -> Files {
    main_file(&format!(
        "val rec mul : nat ⇒ nat ⇒ nat = fun n m {{ case n {{ Zero → Zero | S[k] → add m (mul k m) }} }}
val rec spin : nat ⇒ {{}} = fun n {{ case n {{ Zero → print \"done\\n\" | S[k] → save here {{ spin k }} }} }}
val rec under : nat ⇒ nat ⇒ {{}} = fun d n {{ case d {{ Zero → spin n | S[e] → under e n; {{}} }} }}
val main : {{}} = under (mul {} {thousand}) (mul {} {thousand})",
        numeral(frames / 1000),
        numeral(count / 1000),
        thousand = numeral(1000)
    ))
}

/// Calls and allocation: a run that finds a Fibonacci number, in unary.
pub fn fibonacci(index: usize) -> Files {
    let text = format!(
        "include lib.nat
val rec fib : nat ⇒ nat =
  fun n {{ case n {{ Zero → Zero | S[j] → case j {{ Zero → S[Zero] | S[k] → add (fib j) (fib k) }} }} }}
val rec parity : bool ⇒ nat ⇒ {{}} = fun odd n {{ case n {{
  Zero → if odd {{ print \"odd\\n\" }} else {{ print \"even\\n\" }}
  S[k] → parity (if odd {{ false }} else {{ true }}) k }} }}
val main : {{}} = parity false (fib {})\n",
        numeral(index)
    );
    vec![("main.pml".into(), text)]
}
