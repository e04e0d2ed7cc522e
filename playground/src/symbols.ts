// Ways to type what no keyboard has.

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import {
  EditorState,
  type Extension,
  Prec,
  type Transaction,
  type TransactionSpec,
} from "@codemirror/state";
import { type EditorView, keymap } from "@codemirror/view";
import { button, byId, keepFocus, rove } from "./dom.ts";
import { isInString } from "./language.ts";

/** Each symbol, with the names that LaTeX and Lean have for it. */
const SYMBOLS: [string, string[]][] = Object.entries({
  "∀": ["forall"],
  "∃": ["exists"],
  "∈": ["in"],
  "⇒": ["Rightarrow", "implies"],
  "→": ["to", "rightarrow"],
  "↝": ["leadsto", "rightsquigarrow"],
  "≡": ["equiv"],
  "≠": ["ne", "neq"],
  "≤": ["le", "leq"],
  "≥": ["ge", "geq"],
  "×": ["times"],
  "⟨": ["langle"],
  "⟩": ["rangle"],
  "⊂": ["subset", "subseteq"],
  "¬": ["neg", "lnot", "not"],
  "∅": ["emptyset", "empty", "varnothing"],
  "✂": ["scissors"],
  μ: ["mu"],
  ν: ["nu"],
  λ: ["lambda"],
  "∞": ["infty"],
  ι: ["iota"],
  τ: ["tau"],
  σ: ["sigma"],
  ο: ["omicron"],
  κ: ["kappa"],
  "↦": ["mapsto"],
  "⋯": ["cdots"],
  "·": ["cdot"],
  ε: ["epsilon", "varepsilon"],
});
const NAMED = new Map(SYMBOLS.flatMap(([symbol, names]) => names.map((it) => [`\\${it}`, symbol])));

/** The backslash and letters that end at a place. One letter may be `\x.t`, and a string has `\n`. */
function nameBefore(state: EditorState, place: number): string | undefined {
  const before = state.sliceDoc(Math.max(0, place - 20), place);
  return isInString(state, place) ? undefined : /\\[A-Za-z]{2,}$/.exec(before)?.[0];
}

function complete({ state, pos }: CompletionContext): CompletionResult | null {
  const name = nameBefore(state, pos);
  if (name === undefined) return null;
  const options = [...NAMED].map(([label, apply]) => ({ label, detail: apply, apply }));
  return { from: pos - name.length, options };
}

/** For an Enter that comes before the list does. */
function expandAtCursor(view: EditorView): boolean {
  const { head, empty } = view.state.selection.main;
  const name = empty ? nameBefore(view.state, head) : undefined;
  if (name === undefined) return false;
  const insert = NAMED.get(name) ?? [...NAMED].find(([it]) => it.startsWith(name))?.[1];
  if (insert === undefined) return false;
  const changes = { from: head - name.length, to: head, insert };
  view.dispatch({ changes, userEvent: "input.complete" });
  return true;
}

/** A whole name becomes its symbol with the first thing after it, unless that is the dot of `\to.t`. */
function expandWhenEnded(transaction: Transaction): TransactionSpec[] {
  const specs: TransactionSpec[] = [transaction];
  if (!transaction.isUserEvent("input.type")) return specs;
  transaction.changes.iterChanges((place, _end, to, _newEnd, typed) => {
    if (!/^[^A-Za-z.]/.test(typed.sliceString(0, 1))) return;
    const name = nameBefore(transaction.startState, place) ?? "";
    const insert = NAMED.get(name);
    if (insert) specs.push({ changes: { from: to - name.length, to, insert }, sequential: true });
  });
  return specs;
}

export const symbolInput: Extension = [
  Prec.highest(
    keymap.of([{ key: "Enter", run: (it) => acceptCompletion(it) || expandAtCursor(it) }]),
  ),
  autocompletion({ override: [complete], icons: false, interactionDelay: 0 }),
  EditorState.transactionFilter.of(expandWhenEnded),
];

export function showSymbols(view: EditorView): void {
  const buttons = SYMBOLS.map(([symbol, names]) => {
    const insert = (): void => {
      view.dispatch(view.state.replaceSelection(symbol));
      view.focus();
    };
    return Object.assign(button("", insert, symbol), {
      title: names.map((it) => `\\${it}`).join(", "),
    });
  });
  rove(buttons);
  keepFocus(buttons);
  byId("symbols").append(...buttons);
}
