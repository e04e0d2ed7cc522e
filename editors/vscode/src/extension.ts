import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import type { Goal } from "./goal";
import { GoalPanel } from "./panel";

let client: LanguageClient | undefined;

async function restart(): Promise<void> {
  await deactivate();
  const settings = vscode.workspace.getConfiguration("pml");
  const command = settings.get<string>("path", "pml");
  const args = ["lsp", ...settings.get<string[]>("arguments", [])];
  const documentSelector = ["file", "untitled"].map((scheme: string) => ({
    scheme,
    language: "pml",
  }));
  client = new LanguageClient("pml", "PML2", { command, args }, { documentSelector });
  await client.start().catch((): void => {
    vscode.window.showErrorMessage("pml cannot be started. Install it, or set pml.path.");
  });
}

async function ask(
  editor: vscode.TextEditor,
  token: vscode.CancellationToken,
): Promise<Goal | null> {
  if (!client?.isRunning()) {
    return null;
  }
  const converter = client.code2ProtocolConverter;
  const place = converter.asTextDocumentPositionParams(editor.document, editor.selection.active);
  return client.sendRequest<Goal | null>("pml/goal", place, token);
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const panel = new GoalPanel(ask);
  const refresh = (): void => panel.refresh();
  context.subscriptions.push(
    panel,
    vscode.commands.registerCommand("pml.showGoal", (): void => panel.show()),
    vscode.commands.registerCommand("pml.restart", restart),
    vscode.window.onDidChangeTextEditorSelection(refresh),
    vscode.window.onDidChangeActiveTextEditor(refresh),
    vscode.workspace.onDidChangeTextDocument(refresh),
    vscode.workspace.onDidChangeConfiguration((change: vscode.ConfigurationChangeEvent): void => {
      if (change.affectsConfiguration("pml")) {
        void restart();
      }
    }),
  );
  await restart();
  refresh();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) {
    await client.stop();
  }
}
