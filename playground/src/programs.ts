// The programs on offer. They are read from examples/ and the tutorial when the page is built.

import tutorial from "../../docs/tutorial.md?raw";

export interface Program {
  title: string;
  text: string;
}

const examples = import.meta.glob<string>("../../examples/*.pml", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** As in the tutorial's test, each block comes after the plain blocks before it. */
function tutorialPrograms(): Program[] {
  const programs = new Map<string, string>();
  let [heading, accepted] = ["", ""];
  for (const [, title, kind, block] of tutorial.matchAll(
    /^#+ ([^\n]*)|^```([^\n]*)\n(.*?)^```/gms,
  )) {
    heading = title?.replaceAll("`", "") ?? heading;
    const [language, flaw] = kind?.split(" ") ?? [];
    if (language !== "pml") continue;
    const text = accepted ? `${accepted}\n${block}` : (block ?? "");
    programs.set(flaw ? `${heading} (${flaw})` : heading, text);
    if (!flaw) accepted = text;
  }
  return [...programs].map(([title, text]) => ({ title, text }));
}

export const PROGRAMS: Record<string, Program[]> = {
  Examples: Object.entries(examples).map(([path, text]) => ({
    title: path.replace(/.*\//, ""),
    text,
  })),
  Tutorial: tutorialPrograms(),
};

export const FIRST_TEXT: string = examples["../../examples/commutativity.pml"] ?? "";
