// The programs on offer. They are read from examples/ and the tutorial when the page is built.

import type { Token } from "markdown-it";
import tutorial from "../../docs/tutorial.md?raw";
import { parse } from "./markdown.ts";

export interface Program {
  title: string;
  text: string;
  /** Where its new part starts. */
  cursor?: number;
  /** The section of the tutorial that it belongs to. */
  lesson?: Lesson;
}

export interface Lesson {
  title: string;
  tokens: Token[];
  /** For each block of PML2, the program that ends with it. */
  blocks: Program[];
  /** The program with all its sound blocks, and then each with a flaw. */
  stages: Program[];
}

const examples = import.meta.glob<string>("../../examples/*.pml", {
  query: "?raw",
  import: "default",
  eager: true,
});

function sections(tokens: Token[]): Token[][] {
  const starts = tokens.flatMap(({ type, tag }, at) =>
    type === "heading_open" && tag === "h2" ? [at] : [],
  );
  return starts.map((start, index) => tokens.slice(start, starts[index + 1]));
}

/** As in the tutorial's test, each block comes after the plain blocks before it. */
function readLessons(): Lesson[] {
  let accepted = "";
  return sections(parse(tutorial)).map((tokens) => {
    const title = tokens[1]?.content.replaceAll("`", "") ?? "";
    const lesson: Lesson = { title, tokens, blocks: [], stages: [] };
    const start = accepted && `${accepted}\n`;
    for (const { type, info, content } of tokens) {
      const [language, flaw] = info.split(" ");
      if (type !== "fence" || language !== "pml") continue;
      const before = accepted && `${accepted}\n`;
      const text = before + content;
      const block = {
        title: flaw ? `${title} (${flaw})` : title,
        text,
        cursor: before.length,
        lesson,
      };
      lesson.blocks.push(block);
      if (flaw) lesson.stages.push(block);
      else accepted = text;
    }
    lesson.stages.unshift({ title, text: accepted, cursor: start.length, lesson });
    return lesson;
  });
}

export const LESSONS: Lesson[] = readLessons();

export const EXAMPLES: Program[] = Object.entries(examples).map(([path, text]) => ({
  title: path.replace(/.*\//, ""),
  text,
}));

export const FIRST_TEXT: string = examples["../../examples/commutativity.pml"] ?? "";
