// Ties the controls of the page to their actions.

import "./style.css";
import { redo, redoDepth, undo, undoDepth } from "@codemirror/commands";
import type { ViewUpdate } from "@codemirror/view";
import { Certificates } from "./certificates.ts";
import { Checking } from "./checking.ts";
import { byId, keepFocus } from "./dom.ts";
import { Drafts } from "./drafts.ts";
import { createEditor, offerFocus, replaceText, reviseText } from "./editor.ts";
import { Engine, messageOf } from "./engine.ts";
import { acceptFiles } from "./files.ts";
import { showGoal } from "./findings.ts";
import { touchesHole } from "./language.ts";
import { Lessons } from "./lessons.ts";
import { startMenu } from "./menu.ts";
import { FIRST_TEXT, type Program } from "./programs.ts";
import { Running } from "./running.ts";
import { fromFragment, toFragment } from "./sharing.ts";
import { startShortcuts } from "./shortcuts.ts";
import { showSymbols } from "./symbols.ts";
import { showPanel, startTabs } from "./tabs.ts";
import { startTheme } from "./theme.ts";

const MAX_FILE_BYTES = 64 << 20;

startTheme();
startTabs();
const drafts = new Drafts();
const view = createEditor(drafts.firstText ?? FIRST_TEXT, follow);
const lessons = new Lessons(load);
// Each kind of work has a worker of its own, so that none ends another.
const checking = new Checking(view);
const running = new Running(view);
const certificates = new Certificates(view);
const texts = new Engine();
/** In the order in which Stop ends them. */
const engines = [running.engine, certificates.engine, texts, checking.engine];

function text(): string {
  return view.state.doc.toString();
}

function notify(message: string): void {
  byId("notice").textContent = message;
}

function follow(update: ViewUpdate): void {
  const { state, transactions } = update;
  checking.update(update);
  const isClick = transactions.some((it) => it.isUserEvent("select.pointer"));
  if (isClick && touchesHole(state, state.selection.main.head)) {
    showPanel("goal-panel");
    byId("goal-panel").scrollTop = 0;
  }
  if (!update.docChanged) return;
  const kept = transactions.filter((it) => it.docChanged).map((it) => drafts.follow(it));
  notify(kept.at(-1) ? "" : "This browser cannot keep the text: its storage is full, or off.");
  running.refresh();
  certificates.refresh();
  byId("undo").ariaDisabled = String(undoDepth(state) === 0);
  byId("redo").ariaDisabled = String(redoDepth(state) === 0);
  // The address no longer stands for the text, and a reload must not bring the old one back.
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function load(program: Omit<Program, "title">): void {
  replaceText(view, program.text, program.cursor);
  showPanel("goal-panel");
  lessons.show(program.lesson);
  offerFocus(view);
  byId("notice").textContent ||= "Undo brings the previous text back.";
}

async function openFile(file: File): Promise<void> {
  if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name} is too large for the playground.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (/\.(pml|txt)$/i.test(file.name)) load({ text: await texts.call("decode", bytes) });
  else await certificates.open(file.name, bytes);
}

async function openLink(): Promise<void> {
  const shared = await fromFragment(location.hash).catch(() => {
    throw new Error("The link is damaged, or its text is too long.");
  });
  if (shared !== undefined && shared !== text()) load({ text: shared });
}

async function share(): Promise<void> {
  history.replaceState(null, "", await toFragment(text()));
  notify("The address of this page now holds the program.");
  await navigator.clipboard?.writeText(location.href).then(
    () => notify("A link to the program is in the clipboard."),
    () => {},
  );
}

async function format(): Promise<void> {
  if (texts.isBusy) return;
  const before = text();
  const after = await texts.call("format", before);
  if (before !== text()) notify("Not formatted: the text has changed meanwhile.");
  else if (after !== before) reviseText(view, after);
}

function stop(): void {
  if (running.engine.isBusy) running.stop();
  else engines.find((it) => it.isBusy)?.stop();
}

function attempt(action: unknown): void {
  Promise.resolve(action).catch((error: unknown) => notify(messageOf(error)));
}

function bindControls(): void {
  const actions: Record<string, () => unknown> = {
    run: () => running.run(),
    stop,
    certify: () => certificates.certify(),
    "certify-again": () => certificates.certify(),
    format,
    undo: () => undo(view),
    redo: () => redo(view),
    share,
  };
  for (const [id, action] of Object.entries(actions))
    byId(id).onclick = (): void => attempt(action());
  keepFocus(Object.keys(actions).map(byId));
  for (const engine of engines) {
    engine.onChange = (): void => {
      byId("stop").ariaDisabled = String(!engines.some((it) => it.isBusy));
    };
  }
}

showSymbols(view);
showGoal(null);
startMenu(drafts, load);
acceptFiles((file) => attempt(openFile(file)));
bindControls();
startShortcuts();
checking.update({ docChanged: true, selectionSet: false });
addEventListener("hashchange", () => attempt(openLink()));
attempt(openLink());
offerFocus(view);
// Where a browser refuses it, an open page still works offline, but cannot be reloaded.
if (import.meta.env.PROD) navigator.serviceWorker?.register("service-worker.js").catch(() => {});
