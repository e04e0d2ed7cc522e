import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, nextDiagnostic } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import * as cm from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { byId } from "./dom.ts";
import { language } from "./language.ts";
import { completeSymbol } from "./symbols.ts";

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
      cm.highlightActiveLine(),
      cm.highlightActiveLineGutter(),
      cm.highlightSpecialChars(),
      cm.EditorView.lineWrapping,
      history(),
      language,
      syntaxHighlighting(classHighlighter),
      bracketMatching({ brackets: "()[]{}⟨⟩" }),
      closeBrackets(),
      autocompletion({ override: [completeSymbol], icons: false }),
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
  view.dispatch({
    changes: { from: 0, to: view.state.doc.length, insert },
    selection: { anchor: Math.min(cursor, insert.length) },
    annotations: isolateHistory.of("full"),
    scrollIntoView: true,
  });
}

export function moveTo(view: cm.EditorView, place: number): void {
  view.dispatch({
    selection: { anchor: Math.min(place, view.state.doc.length) },
    scrollIntoView: true,
  });
  view.focus();
}
