// Ways to type what no keyboard has.

import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import type { EditorView } from "@codemirror/view";
import { button, byId, rove } from "./dom.ts";

const SYMBOLS = Object.entries({
  forall: "∀",
  exists: "∃",
  in: "∈",
  Rightarrow: "⇒",
  to: "→",
  leadsto: "↝",
  equiv: "≡",
  ne: "≠",
  le: "≤",
  ge: "≥",
  times: "×",
  langle: "⟨",
  rangle: "⟩",
  subset: "⊂",
  neg: "¬",
  emptyset: "∅",
  scissors: "✂",
  mu: "μ",
  nu: "ν",
  lambda: "λ",
  infty: "∞",
  iota: "ι",
  tau: "τ",
  sigma: "σ",
  omicron: "ο",
  kappa: "κ",
});

export function completeSymbol(context: CompletionContext): CompletionResult | null {
  // One letter may be `\x.t` or the `\n` of a string.
  const typed = context.matchBefore(/\\[A-Za-z]{2,}/);
  const options = SYMBOLS.map(([name, apply]) => ({ label: `\\${name}`, detail: apply, apply }));
  return typed && { from: typed.from, options };
}

export function showSymbols(view: EditorView): void {
  const buttons = SYMBOLS.map(([name, symbol]) => {
    const insert = (): void => {
      view.dispatch(view.state.replaceSelection(symbol));
      view.focus();
    };
    return Object.assign(button("", insert, symbol), { title: `\\${name}` });
  });
  rove(buttons);
  byId("symbols").append(...buttons);
}
