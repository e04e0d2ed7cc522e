/** The answer to the request `pml/goal`. */
export interface Goal {
  readonly goal: string | null;
  /** Absent from the answer of an older server. */
  readonly evaluated?: string | null;
  readonly variables: readonly string[];
  readonly known: readonly string[];
}

const STYLE = `
  body { padding: 0.5em 1.2em; }
  h2 { font-size: 0.85em; margin: 1.4em 0 0.4em; color: var(--vscode-descriptionForeground); }
  pre { margin: 0.25em 0; white-space: pre-wrap; overflow-wrap: anywhere;
    font: var(--vscode-editor-font-size) var(--vscode-editor-font-family); }
  .goal pre { padding: 0.5em 0.8em; background: var(--vscode-textBlockQuote-background);
    border-left: 3px solid var(--vscode-focusBorder); }`;

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (letter: string): string => `&#${letter.charCodeAt(0)};`);
}

function section(title: string, lines: readonly string[]): string {
  const blocks = lines.map((line: string): string => `<pre>${escaped(line)}</pre>`).join("");
  return blocks && `<section class="${title.toLowerCase()}"><h2>${title}</h2>${blocks}</section>`;
}

/** The panel. It has no script, and loads nothing. */
export function page(goal: Goal | null): string {
  const body = goal
    ? section("Goal", [goal.goal ?? "any type"]) +
      section("Evaluated", goal.evaluated ? [goal.evaluated] : []) +
      section("Variables", goal.variables) +
      section("Known", goal.known)
    : "<p>Put the cursor in a proof to see its goal.</p>";
  return `<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Goal</title><style>${STYLE}</style></head><body>${body}</body></html>`;
}
