// Writes a tree as a list of tokens, and proves that reading it back gives the same tree.
edition 2021

include lib.int
include lib.list
include lib.option

type rec tree⟨a⟩ = [Leaf; Node of {left : tree; item : a; right : tree}]

// The tokens of a tree are in postfix order.
type token⟨a⟩ = [Empty; Join of a]

val rec write_before : ∀a, tree⟨a⟩ ⇒ list⟨token⟨a⟩⟩ ⇒ list⟨token⟨a⟩⟩ =
  fun t rest {
    case t {
      Leaf → Empty :: rest
      Node[{left; item; right}] → write_before left (write_before right (Join[item] :: rest))
    }
  }

// The stack holds the trees that have been read.
val rec read_onto : ∀a, list⟨token⟨a⟩⟩ ⇒ list⟨tree⟨a⟩⟩ ⇒ option⟨tree⟨a⟩⟩ =
  fun tokens stack {
    case (tokens, stack) {
      ([], t :: []) → Some[t]
      (Empty :: rest, _) → read_onto rest (Leaf :: stack)
      (Join[item] :: rest, right :: left :: below) →
        read_onto rest (Node[{left; item; right}] :: below)
      _ → None
    }
  }

val write : ∀a, tree⟨a⟩ ⇒ list⟨token⟨a⟩⟩ = fun t { write_before t [] }
val read : ∀a, list⟨token⟨a⟩⟩ ⇒ option⟨tree⟨a⟩⟩ = fun tokens { read_onto tokens [] }

val rec read_pushes : ∀a, ∀t∈tree⟨a⟩, ∀rest∈list⟨token⟨a⟩⟩, ∀stack∈list⟨tree⟨a⟩⟩,
    read_onto (write_before t rest) stack ≡ read_onto rest (t :: stack) =
  fun t rest stack {
    case t {
      Leaf → qed
      Node[{left; item; right}] →
        use read_pushes left (write_before right (Join[item] :: rest)) stack;
        read_pushes right (Join[item] :: rest) (left :: stack)
    }
  }

val round_trip : ∀a, ∀t∈tree⟨a⟩, read (write t) ≡ Some[t] = fun t { read_pushes t [] [] }

val sample : tree⟨int⟩ = Node[{left = Leaf; item = P[P[Zero]]; right = Leaf}]

val sample_tokens : write sample ≡ Empty :: Empty :: Join[P[P[Zero]]] :: [] = qed
