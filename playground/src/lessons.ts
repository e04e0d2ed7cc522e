// The tutorial's text, beside the editor. Where there is no room for a column, it is a tab.

import { button, byId, element } from "./dom.ts";
import { render } from "./markdown.ts";
import { LESSONS, type Lesson, type Program } from "./programs.ts";
import { tabStore } from "./storage.ts";
import { offerPanel, showPanel } from "./tabs.ts";

export class Lessons {
  private readonly room = matchMedia("(min-width: 1100px)");
  private readonly load: (program: Program) => void;
  private current: Lesson | undefined;

  constructor(load: (program: Program) => void) {
    this.load = load;
    this.room.onchange = (): void => this.place();
    byId("previous-lesson").onclick = (): void => this.turn(-1);
    byId("next-lesson").onclick = (): void => this.turn(1);
    byId("close-lesson").onclick = (): void => this.show(undefined);
    this.show(LESSONS.find((it) => it.title === tabStore.recall("lesson")));
  }

  show(lesson: Lesson | undefined): void {
    const isNew = lesson !== this.current;
    this.current = lesson;
    tabStore.keep("lesson", lesson?.title ?? "");
    this.place();
    if (lesson === undefined || !isNew) return;
    if (!this.room.matches) showPanel("lesson-panel");
    const index = LESSONS.indexOf(lesson);
    byId("lesson-number").textContent = `${index + 1} of ${LESSONS.length}`;
    byId("previous-lesson").ariaDisabled = String(index === 0);
    byId("next-lesson").ariaDisabled = String(index === LESSONS.length - 1);
    byId("lesson-text").replaceChildren(this.textOf(lesson));
    byId("lesson-text").scrollTop = 0;
  }

  private textOf(lesson: Lesson): DocumentFragment {
    const text = render(lesson.tokens, "tutorial");
    for (const link of text.querySelectorAll("a")) link.target = "_blank";
    const blocks = text.querySelectorAll(".language-pml");
    lesson.blocks.forEach((program, index) => {
      const action = element(
        "div",
        "try",
        button("small", () => this.load(program), "Try this"),
      );
      blocks[index]?.parentElement?.after(action);
    });
    return text;
  }

  private turn(by: number): void {
    const stage = this.current && LESSONS[LESSONS.indexOf(this.current) + by]?.stages[0];
    if (stage) this.load(stage);
  }

  private place(): void {
    const [isOpen, isBeside] = [this.current !== undefined, this.room.matches];
    const [home, lesson] = [byId(isBeside ? "lesson-column" : "lesson-panel"), byId("lesson")];
    if (lesson.parentElement !== home) home.append(lesson);
    byId("lesson-column").hidden = !(isOpen && isBeside);
    offerPanel("lesson-panel", isOpen && !isBeside);
  }
}
