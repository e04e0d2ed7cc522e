import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { buildSync } from "esbuild";

const require = createRequire(import.meta.url);

/** Loads a source file, with `vscode` standing for the editor's module. */
function load(path, vscode) {
  const options = { bundle: true, write: false, platform: "node", external: ["vscode"] };
  const { text } = buildSync({ entryPoints: [path], ...options }).outputFiles[0];
  const module = {};
  new Function("module", "require", text)(module, () => vscode);
  return module.exports;
}

test("a goal stays text", () => {
  const text = 'print "</pre><img src=x>"';
  const goal = { goal: text, evaluated: text, variables: [text], known: [text] };
  const html = load("src/goal.ts").page(goal);
  assert.ok(!html.includes("<img"));
  assert.equal(html.split("&#60;img src=x&#62;").length, 5);
});

test("a late answer does not replace a newer one", async (context) => {
  context.mock.timers.enable({ apis: ["setTimeout"] });
  const webview = {};
  class CancellationTokenSource {
    token = { isCancellationRequested: false };
    cancel() {
      this.token.isCancellationRequested = true;
    }
  }
  const window = {
    activeTextEditor: { document: { languageId: "pml" } },
    createWebviewPanel: () => ({ webview, onDidDispose() {} }),
  };
  const { GoalPanel } = load("src/panel.ts", { window, CancellationTokenSource, ViewColumn: {} });
  const answers = [];
  const panel = new GoalPanel(() => new Promise((resolve) => answers.push(resolve)));
  panel.show();
  context.mock.timers.tick(1000);
  panel.refresh();
  context.mock.timers.tick(1000);
  answers[1]({ goal: "newer", variables: [], known: [] });
  answers[0]({ goal: "older", variables: [], known: [] });
  await new Promise(setImmediate);
  assert.match(webview.html, /newer/);
});

test("the grammar gives each word its scope", async () => {
  const [textmate, oniguruma] = [require("vscode-textmate"), require("vscode-oniguruma")];
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const grammar = await new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => JSON.parse(readFileSync("pml.tmLanguage.json", "utf8")),
  }).loadGrammar("source.pml");
  const line = `val rec recur : ∀n∈nat, p = fun use' { use S[n]; print "//"; {- x -} } // qed`;
  const { tokens } = grammar.tokenizeLine(line, textmate.INITIAL);
  const scope = (text) => tokens.find((it) => it.endIndex > line.indexOf(text)).scopes.at(-1);
  const expected = {
    recur: "entity.name.function.pml",
    "∀": "keyword.other.binder.pml",
    "use'": "source.pml",
    "use S": "keyword.other.proof.pml",
    "S[": "variable.other.enummember.pml",
    '//"': "string.quoted.double.pml",
    "x -}": "string.other.hole.pml",
    qed: "comment.line.double-slash.pml",
  };
  for (const [text, name] of Object.entries(expected)) {
    assert.equal(scope(text), name, text);
  }
});
