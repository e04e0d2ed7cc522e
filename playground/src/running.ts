// A run, and the panel of its output.

import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { byId, element, hint } from "./dom.ts";
import { Engine, messageOf, Stopped } from "./engine.ts";
import { showPanel } from "./tabs.ts";

/** When nothing has come for this long, no output is still on its way to the page. */
const QUIET_MILLISECONDS = 100;

export class Running {
  readonly engine = new Engine();
  private readonly view: EditorView;
  private readonly output = byId("output");
  private source: Text | undefined;
  private runs = 0;
  /** Writes can come far faster than the page is drawn. */
  private unshown = "";
  private isAtEnd = true;
  private stopping: { time: number; timer: number } | undefined;

  constructor(view: EditorView) {
    this.view = view;
    this.engine.onPrint = (text, time): void => this.receive(text, time);
    this.output.onscroll = (): void => {
      const { scrollTop, clientHeight, scrollHeight } = this.output;
      this.isAtEnd = scrollTop + clientHeight >= scrollHeight - 2;
    };
    new ResizeObserver(() => this.flush()).observe(this.output);
  }

  async run(): Promise<void> {
    const number = ++this.runs;
    clearTimeout(this.stopping?.timer);
    [this.source, this.unshown, this.isAtEnd] = [this.view.state.doc, "", true];
    this.stopping = undefined;
    this.output.replaceChildren();
    byId("outcome").replaceChildren(hint("Running…"));
    this.refresh();
    showPanel("output-panel");
    const ending = await this.engine.call("run", this.source.toString()).then(
      () => hint(this.hasPrinted ? "Finished." : "Finished. The program printed nothing."),
      (error: unknown) =>
        element("pre", error instanceof Stopped ? "hint" : "card error", messageOf(error)),
    );
    if (number !== this.runs) return;
    byId("outcome").replaceChildren(ending);
    this.isAtEnd = true;
    this.flush();
  }

  /** Ending a worker drops the messages that it has sent, so those from before now come first. */
  stop(): void {
    const time = this.stopping?.time ?? Date.now();
    clearTimeout(this.stopping?.timer);
    this.stopping = {
      time,
      timer: window.setTimeout(() => this.engine.stop(), QUIET_MILLISECONDS),
    };
  }

  /** Says so while the output is that of another text than the editor's. */
  refresh(): void {
    byId("old-output").hidden = this.source?.eq(this.view.state.doc) ?? true;
  }

  private get hasPrinted(): boolean {
    return this.unshown !== "" || this.output.hasChildNodes();
  }

  private receive(text: string, time: number): void {
    if (this.unshown === "") requestAnimationFrame(() => this.flush());
    this.unshown += text;
    if (this.stopping && time <= this.stopping.time) this.stop();
  }

  private flush(): void {
    if (this.unshown !== "") this.output.append(this.unshown);
    this.unshown = "";
    if (this.isAtEnd) this.output.scrollTop = this.output.scrollHeight;
  }
}
