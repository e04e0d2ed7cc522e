//! Questions about an item that is still being written.

use serde_json::{Value, json};

use crate::{Desk, NAT, each, under};

const START: &str = "val rec p : ∀n∈nat, add n Z ≡ n = fun n {\n  case n {\n    ";

/// The variables and the goal, on one line.
fn goal(desk: &mut Desk, text: &str) -> String {
    desk.type_in(text);
    match desk.request("pml/goal", json!({}))["result"].take() {
        Value::Null => "none".into(),
        it => {
            let variables = it["variables"].as_array().unwrap().iter();
            let names = variables.map(|it| it.as_str().unwrap().split(' ').next().unwrap());
            format!(
                "{} ⊢ {}",
                names.collect::<Vec<&str>>().join(" "),
                it["goal"].as_str().unwrap_or("?")
            )
        }
    }
}

#[test]
fn a_goal_is_shown_whatever_is_unfinished() {
    let mut desk = Desk::new(&[]);
    let mut wrong: Vec<String> = Vec::new();
    for (arms, variables) in [
        ("Z → {-§ -}\n    S[k] → use\n  }\n}", "n"),
        ("Z → {-§ -}\n    S[k] → nowhere k\n  }\n}", "n"),
        ("Z → {-§ -}\n    S[k]", "n"),
        ("Z → {-§ -}\n    S[\n  }\n}", "n"),
        ("Z → {-§ -}\n    S[k] → true\n  }\n}", "n"),
        ("Z → {-§ -}", "n"),
        ("§", "n"),
        ("Z → {-§ -}\n    S[k] → k k\n  }\n}", "n"),
        ("S[k] → {-§ -}\n    Z → true\n  }\n}", "n k"),
        ("Z → §\n    S[k] → p k\n  }\n}", "n"),
        ("Z → (p\n    S[k] → §{- -}\n  }\n}", "n k"),
        ("Z → use\n  | S[k] → §{- -}\n  }\n}", "n k"),
        ("Z → ? ?\n    S[k] → §{- -}\n  }\n}", "n k"),
        ("Z → let m = p n\n    S[k] → §{- -}\n  }\n}", "n k"),
        ("Z → show\n    S[k] → §{- -}\n  }\n}", "n k"),
        ("Z → {}\n    S[k] → §\n  }\n}\nval later : {} = {}", "n k"),
        ("Z → {}\n    S[k] →§}}", "n k"),
        ("Z → {}\n    S[k] → §", "n k"),
        ("Z → {}\n    S[k] → use p k; §\n  }\n}", "n k"),
        ("Z → {}\n    S[k] → add_ze§ k\n  }\n}", "n k"),
        ("Z → {}\n    S[k] → use nowhere k; §{}\n  }\n}", "n k"),
        ("Z → {}\n    S[k] → let m = add k k §\n  }\n}", "n k m"),
        ("Z → {}\n    S[k] → let m = (k : nowhere); §{}\n  }\n}", "n k m"),
    ] {
        for edition in [2017, 2021] {
            let found = goal(&mut desk, &format!("edition {edition}\n{NAT}{START}{arms}"));
            if found != format!("{variables} ⊢ add n Z ≡ n") {
                wrong.push(format!("{edition} {arms:?}: {found}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn an_unfinished_lemma_can_be_used() {
    let mut desk = Desk::new(&[]);
    desk.type_in(&format!(
        "{NAT}{START}\nval q : ∀m∈nat, add m Z ≡ m = fun m {{ use p m; §{{}} }}"
    ));
    assert_eq!(desk.request("pml/goal", json!({}))["result"]["known"], json!(["add m Z ≡ m"]));
}

#[test]
fn names_are_known_in_an_unfinished_item() {
    let mut desk = Desk::new(&[]);
    for (rest, expected) in [
        ("val p : ∀n∈nat, §add n", "val add : nat ⇒ nat ⇒ nat"),
        ("val f : nat ⇒ nat = fun n { nowhere (§add n", "val add : nat ⇒ nat ⇒ nat"),
        ("val f : nat ⇒ nat = fun n { let m = add n n; add §m (", "m : nat"),
    ] {
        let hover = desk.ask("hover", &format!("{NAT}{rest}"));
        assert!(
            hover["contents"]["value"].as_str().is_some_and(|it| it.contains(expected)),
            "{rest}: {hover}"
        );
    }
    let text = format!("{NAT}val f : nat ⇒ nat = fun first {{ add §first (first");
    let range = desk.ask("definition", &text)["range"].take();
    assert_eq!((under(&desk.text, &range), &range["start"]["character"]), ("first", &json!(24)));
    assert_eq!(desk.ask("documentHighlight", &text).as_array().unwrap().len(), 3);
    assert_eq!(each(&desk.write(&text), "code"), ["syntax"]);
}
