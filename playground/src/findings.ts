// Shows what the checker has found: the status line, the problems and the goal.

import { setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import { button, byId, element, hint } from "./dom.ts";
import { moveTo } from "./editor.ts";
import { code, prose } from "./language.ts";
import type { Checked, Goal, Problem } from "./protocol.ts";

export function showStatus(tone: "busy" | "good" | "warning" | "error", text: string): void {
  Object.assign(byId("status"), { className: tone, textContent: text });
}

function details({ message, labels, notes, help }: Problem): HTMLElement {
  const worded = labels.filter((label) => label.message !== "");
  return element(
    "div",
    "details",
    prose("message", message),
    ...worded.map((label) => prose("note", `line ${label.start.line}: ${label.message}`)),
    ...notes.map((note) => prose(note.includes("\n") ? "note listing" : "note", note)),
    ...(help === null ? [] : [prose("help", help)]),
  );
}

function card(view: EditorView, problem: Problem): HTMLElement {
  const { severity, kind, start, from } = problem;
  const title = `${severity} · ${kind} · ${start.line}:${start.column}`;
  const link = button("link", () => moveTo(view, from), title);
  return element("article", `card ${severity}`, link, details(problem));
}

function showProblems(view: EditorView, problems: Problem[]): void {
  const marks = problems.map((problem) => {
    const { from, to, severity, message } = problem;
    const markClass = problem.kind === "hole" ? "hole" : undefined;
    return { from, to, severity, message, markClass, renderMessage: (): Node => details(problem) };
  });
  view.dispatch(setDiagnostics(view.state, marks));
  byId("problems").replaceChildren(...problems.map((problem) => card(view, problem)));
}

export function showChecked(
  view: EditorView,
  { problems, errors, isWhole, summary }: Checked,
): void {
  showProblems(view, problems);
  if (errors > 0) showStatus("error", errors === 1 ? "1 error" : `${errors} errors`);
  else if (isWhole) showStatus("good", `Proved: ${summary}`);
  else showStatus("warning", `Not all proved: ${summary}`);
}

export function showUnchecked(view: EditorView, cause: string): void {
  showProblems(view, []);
  showGoal(null);
  showStatus("error", "Not checked");
  byId("problems").append(element("article", "card error", cause));
}

export function showGoal(goal: Goal | null): void {
  if (goal === null) {
    byId("goal").replaceChildren(
      hint("Put the cursor in a proof, or write a hole {- -}, to see the goal."),
    );
    return;
  }
  const section = (title: string, lines: string[]): HTMLElement[] =>
    lines.length === 0
      ? []
      : [element("h2", "", title), ...lines.map((it) => element("div", "line", code(it)))];
  byId("goal").replaceChildren(
    element("h2", "", "Goal"),
    element("div", "line target", code(`⊢ ${goal.goal ?? "?"}`)),
    ...section("Known", goal.known),
    ...section("Variables", goal.variables),
  );
}
