// What it is to be a sorting algorithm.

include lib.order
include lib.list
include lib.list_sorted
include lib.list_count
include lib.list_insert_sort

type sorting_algorithm = ∃sort_fun:ι, {
  sort_fun : sort_fun∈(∀a, total_order⟨a⟩ ⇒ list⟨a⟩ ⇒ list⟨a⟩);
  sort_sorts : ∀a, ∀o∈total_order⟨a⟩, ∀l∈list⟨a⟩, sorted o (sort_fun o l);
  sort_count : ∀a, ∀o∈total_order⟨a⟩, ∀e∈a, ∀l∈list⟨a⟩, count o e l ≡ count o e (sort_fun o l)
}

val insert_sort : sorting_algorithm =
  {sort_fun = isort; sort_sorts = isort_sorts; sort_count = isort_count}
