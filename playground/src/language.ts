// Colours for PML2, from its tokens alone.

import { StreamLanguage, type StringStream, syntaxTree } from "@codemirror/language";
import type { EditorState } from "@codemirror/state";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { element } from "./dom.ts";

const KEYWORDS = new Set(
  `assert assume because by case check corec deduce def delim edition else eqns fix for fun if
  include infix know let of print rec restore save set show showing sort such suppose take that type
  unsafe use using val`.split(/\s+/),
);
const CONSTANTS = new Set(["auto", "bool", "false", "qed", "true"]);
const DECLARING = /\b(val|def|type|sort|rec|corec)\s+$/;

interface State {
  inside: "hole" | "string" | undefined;
}

function rest(stream: StringStream, state: State): string {
  const isHole = state.inside === "hole";
  if (stream.match(isHole ? /^.*?-\}/ : /^([^"\\]|\\.)*"/)) state.inside = undefined;
  else stream.skipToEnd();
  return isHole ? "meta" : "string";
}

function word(stream: StringStream): string | null {
  if (KEYWORDS.has(stream.current())) return "keyword";
  if (CONSTANTS.has(stream.current())) return "atom";
  const before = stream.string.slice(Math.max(0, stream.start - 16), stream.start);
  return DECLARING.test(before) ? "variableName.definition" : null;
}

function token(stream: StringStream, state: State): string | null {
  if (state.inside === undefined) {
    if (stream.match("{-")) state.inside = "hole";
    else if (stream.match('"')) state.inside = "string";
  }
  if (state.inside !== undefined) return rest(stream, state);
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match(/^[a-z][\w']*/)) return word(stream);
  if (stream.match(/^[A-Z][\w']*/)) return "typeName";
  if (stream.match(/^\d+/)) return "number";
  if (stream.match(/^[∀∃μνλ]/)) return "keyword";
  if (stream.match(/^[✂∅∞ιτσοκ]/)) return "atom";
  if (stream.match(/^[-+*/%@&|<>=!~^⇒→↝↦≡≠≤≥×∈⊂⊨¬]+?/)) return "operator";
  stream.next();
  return null;
}

export const language = StreamLanguage.define<State>({
  startState: () => ({ inside: undefined }),
  token,
  languageData: {
    commentTokens: { line: "//" },
    closeBrackets: { brackets: ["(", "[", "{", "⟨", '"'] },
  },
});

/** Whether the letter before a place is part of a string. */
export function isInString(state: EditorState, place: number): boolean {
  return syntaxTree(state).resolveInner(place, -1).name === "string";
}

export function touchesHole(state: EditorState, place: number): boolean {
  return ([-1, 1] as const).some(
    (side) => syntaxTree(state).resolveInner(place, side).name === "meta",
  );
}

/** A piece of PML2 outside the editor. */
export function code(text: string): HTMLElement {
  const made = element("code", "");
  highlightCode(
    text,
    language.parser.parse(text),
    classHighlighter,
    (piece, classes) => made.append(classes ? element("span", classes, piece) : piece),
    () => made.append("\n"),
  );
  return made;
}

/** Words that quote code in backticks, as pml's messages do. */
export function prose(className: string, text: string): HTMLElement {
  const pieces = text.split(/`([^`]+)`/).map((it, index) => (index % 2 ? code(it) : it));
  return element("div", className, ...pieces);
}
