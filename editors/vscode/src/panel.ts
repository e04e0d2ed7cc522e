import * as vscode from "vscode";
import { type Goal, page } from "./goal";

export type Ask = (
  editor: vscode.TextEditor,
  token: vscode.CancellationToken,
) => Promise<Goal | null>;

/** A cursor that is still moving asks for nothing. */
const DELAY_MILLISECONDS = 80;

/** Shows the goal at the cursor, beside the text. */
export class GoalPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private timer: NodeJS.Timeout | undefined;
  private question: vscode.CancellationTokenSource | undefined;

  constructor(private readonly ask: Ask) {}

  show(): void {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (this.panel) {
      this.panel.reveal(undefined, true);
    } else {
      this.panel = vscode.window.createWebviewPanel("pml.goal", "Goal", place, {
        localResourceRoots: [],
      });
      this.panel.webview.html = page(null);
      this.panel.onDidDispose((): void => {
        this.panel = undefined;
      });
    }
    this.refresh();
  }

  /** In another kind of file, the last goal stays. */
  refresh(): void {
    const editor = vscode.window.activeTextEditor;
    if (this.panel && editor?.document.languageId === "pml") {
      this.cancel();
      this.timer = setTimeout((): void => void this.update(editor), DELAY_MILLISECONDS);
    }
  }

  private async update(editor: vscode.TextEditor): Promise<void> {
    this.question = new vscode.CancellationTokenSource();
    const token = this.question.token;
    const goal = await this.ask(editor, token).catch((): null => null);
    if (this.panel && !token.isCancellationRequested) {
      this.panel.webview.html = page(goal);
    }
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.question?.cancel();
  }

  dispose(): void {
    this.cancel();
    this.panel?.dispose();
  }
}
