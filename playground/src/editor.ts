import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { linter, lintGutter, nextDiagnostic } from "@codemirror/lint";
import { diff } from "@codemirror/merge";
import { searchKeymap } from "@codemirror/search";
import * as cm from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { byId } from "./dom.ts";
import { language } from "./language.ts";
import { symbolInput } from "./symbols.ts";

/** After this long, the differences that are found are coarser. */
const DIFF_MILLISECONDS = 1000;

/** Tab is left to the browser, so that the keyboard can always leave the editor. */
export function createEditor(
  text: string,
  onUpdate: (update: cm.ViewUpdate) => void,
): cm.EditorView {
  return new cm.EditorView({
    doc: text,
    parent: byId("editor"),
    extensions: [
      cm.lineNumbers(),
      lintGutter(),
      // The panel has the goal of a hole, and in a narrow window a tooltip would cover that.
      linter(null, { tooltipFilter: (all) => all.filter((it) => it.markClass !== "hole") }),
      cm.highlightActiveLine(),
      cm.highlightActiveLineGutter(),
      cm.highlightSpecialChars(),
      cm.EditorView.lineWrapping,
      history(),
      language,
      syntaxHighlighting(classHighlighter),
      bracketMatching({ brackets: "()[]{}⟨⟩" }),
      closeBrackets(),
      symbolInput,
      cm.keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      cm.keymap.of([{ key: "F8", run: nextDiagnostic }]),
      cm.EditorView.contentAttributes.of({ "aria-label": "Program" }),
      cm.EditorView.updateListener.of(onUpdate),
    ],
  });
}

/** One Undo brings the old text back. */
export function replaceText(view: cm.EditorView, text: string, cursor = 0): void {
  const insert = view.state.toText(text);
  const anchor = Math.min(cursor, insert.length);
  view.dispatch({
    changes: { from: 0, to: view.state.doc.length, insert },
    selection: { anchor },
    annotations: isolateHistory.of("full"),
    userEvent: "load",
  });
  // Beside the change, this place would be cut to the length of the old text.
  view.dispatch({ effects: cm.EditorView.scrollIntoView(anchor, { y: "start", yMargin: 48 }) });
}

/** Changes only what differs, so the selection stays with its words. */
export function reviseText(view: cm.EditorView, text: string): void {
  const differences = diff(view.state.doc.toString(), text, { timeout: DIFF_MILLISECONDS });
  const changes = differences.map(({ fromA, toA, fromB, toB }) => {
    return { from: fromA, to: toA, insert: text.slice(fromB, toB) };
  });
  view.dispatch({ changes, annotations: isolateHistory.of("full"), scrollIntoView: view.hasFocus });
}

/** On a touch screen, the focus would bring up a keyboard over what was asked for. */
export function offerFocus(view: cm.EditorView): void {
  if (!matchMedia("(pointer: coarse)").matches) view.focus();
}

export function moveTo(view: cm.EditorView, place: number): void {
  view.dispatch({
    selection: { anchor: Math.min(place, view.state.doc.length) },
    scrollIntoView: true,
  });
  view.focus();
}
