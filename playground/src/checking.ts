// Keeps the problems and the goal up with the editor.

import type { Text } from "@codemirror/state";
import type { EditorView, ViewUpdate } from "@codemirror/view";
import { Engine, messageOf } from "./engine.ts";
import { showChecked, showGoal, showStatus, showUnchecked } from "./findings.ts";

const TYPING_PAUSE_MILLISECONDS = 200;
/** Work on an older text may go on this long, since a new worker has to prove everything again. */
const PATIENCE_MILLISECONDS = 1500;

export class Checking {
  readonly engine = new Engine();
  private readonly view: EditorView;
  private isWorking = false;
  private pause: number | undefined;
  private patience: number | undefined;
  /** What was last asked about. */
  private text: Text | undefined;
  private cursor: number | undefined;
  private hasFailed = false;

  constructor(view: EditorView) {
    this.view = view;
  }

  update({ docChanged, selectionSet }: Pick<ViewUpdate, "docChanged" | "selectionSet">): void {
    if (docChanged) {
      showStatus("busy", "Checking…");
      if (this.isWorking) {
        this.patience ??= window.setTimeout(() => this.engine.stop(), PATIENCE_MILLISECONDS);
      }
    }
    if (docChanged || selectionSet) {
      clearTimeout(this.pause);
      this.pause = window.setTimeout(
        () => this.work(),
        docChanged ? TYPING_PAUSE_MILLISECONDS : 30,
      );
    }
  }

  private async work(): Promise<void> {
    if (this.isWorking) return;
    this.isWorking = true;
    for (;;) {
      const { doc, selection } = this.view.state;
      if (doc !== this.text) await this.check(doc);
      else if (selection.main.head !== this.cursor && !this.hasFailed) {
        await this.findGoal(doc, selection.main.head);
      } else break;
      clearTimeout(this.patience);
      this.patience = undefined;
    }
    this.isWorking = false;
  }

  private async check(text: Text): Promise<void> {
    [this.text, this.cursor, this.hasFailed] = [text, undefined, false];
    try {
      const checked = await this.engine.call("check", text.toString());
      if (text === this.view.state.doc) showChecked(this.view, checked);
    } catch (error) {
      this.hasFailed = true;
      if (text === this.view.state.doc) showUnchecked(this.view, messageOf(error));
    }
  }

  private async findGoal(text: Text, cursor: number): Promise<void> {
    this.cursor = cursor;
    const goal = await this.engine.call("goal", text.toString(), cursor).catch(() => null);
    if (text === this.view.state.doc) showGoal(goal);
  }
}
