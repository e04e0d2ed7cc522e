// The menu of programs. It goes back to its title after each choice, so any can be made again.

import { byId, element } from "./dom.ts";
import type { Draft, Drafts } from "./drafts.ts";
import { EXAMPLES, LESSONS, type Program } from "./programs.ts";

const MAX_TITLE = 40;

/** Its last item is the most likely to be the user's own. */
function titleOf({ text, time }: Draft): string {
  const lines = text.split("\n").filter((it) => it.trim() !== "");
  const line = (lines.findLast((it) => it.startsWith("val ")) ?? lines[0] ?? "").trim();
  const words = line.length > MAX_TITLE ? `${line.slice(0, MAX_TITLE)}…` : line;
  const date = new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  return time === 0 ? words : `${words} (${date})`;
}

export function startMenu(drafts: Drafts, load: (program: Program) => void): void {
  const menu = byId<HTMLSelectElement>("programs");
  const actions = new WeakMap<HTMLOptionElement, () => void>();
  const option = (title: string, action: () => void): HTMLOptionElement => {
    const made = new Option(title);
    actions.set(made, action);
    return made;
  };
  const group = (label: string, programs: Program[]): HTMLOptGroupElement => {
    const options = programs.map((it) => option(it.title, () => load(it)));
    return Object.assign(element("optgroup", "", ...options), { label });
  };
  const forget = option("Forget these texts…", () => {
    if (confirm("Forget every text that this browser keeps, but the one in the editor?"))
      drafts.forgetOthers();
  });
  const title = Object.assign(new Option("Load a program…"), { disabled: true });
  const offered = [
    group(
      "Tutorial",
      LESSONS.flatMap((it) => it.stages),
    ),
    group("Examples", EXAMPLES),
  ];

  drafts.onChange = (): void => {
    const own = drafts.others.map((it) => ({ title: titleOf(it), text: it.text }));
    const texts = group("Your texts", own);
    texts.append(forget);
    menu.replaceChildren(title, ...offered, ...(own.length > 0 ? [texts] : []));
    menu.selectedIndex = 0;
  };
  drafts.onChange();
  menu.onchange = (): void => {
    const [chosen] = menu.selectedOptions;
    menu.selectedIndex = 0;
    if (chosen) actions.get(chosen)?.();
  };
  // In a closed menu an arrow key would choose, and always the first program.
  menu.onkeydown = (event): void => {
    if (!event.key.startsWith("Arrow") || !("showPicker" in menu)) return;
    event.preventDefault();
    menu.showPicker();
  };
}
