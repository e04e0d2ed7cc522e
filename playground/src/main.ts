// Ties the controls of the page to their actions.

import "./style.css";
import { showCertificate } from "./certificates.ts";
import { Checking } from "./checking.ts";
import { byId, element } from "./dom.ts";
import { createEditor, replaceText } from "./editor.ts";
import { Engine, messageOf } from "./engine.ts";
import { showGoal } from "./findings.ts";
import { FIRST_TEXT, PROGRAMS } from "./programs.ts";
import { run } from "./running.ts";
import { fromFragment, toFragment } from "./sharing.ts";
import { keep, recall } from "./storage.ts";
import { showSymbols } from "./symbols.ts";
import { showPanel, startTabs } from "./tabs.ts";

const MAX_FILE_BYTES = 64 << 20;

const view = createEditor(recall("draft") ?? FIRST_TEXT, (update) => {
  checking.update(update);
  if (!update.docChanged) return;
  notify(keep("draft", text()) ? "" : "This browser does not keep the text between visits.");
  // The address no longer stands for the text, and a reload must not bring the old one back.
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
});
const checking = new Checking(view);
/** Runs and certificates have a worker of their own, so that checking goes on beside them. */
const tasks = new Engine();

function text(): string {
  return view.state.doc.toString();
}

function notify(message: string): void {
  byId("notice").textContent = message;
}

function load(program: string): void {
  replaceText(view, program);
  showPanel("goal-panel");
  notify("Undo brings the previous text back.");
}

async function openFile(file: File): Promise<void> {
  if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name} is too large for the playground.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (/\.(pml|txt)$/i.test(file.name)) load(await tasks.call("decode", bytes));
  else await showCertificate(tasks, file.name, Promise.resolve(bytes));
}

async function openLink(): Promise<void> {
  const shared = await fromFragment(location.hash).catch(() => {
    throw new Error("The link is damaged, or its text is too long.");
  });
  if (shared !== undefined && shared !== text()) load(shared);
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
  const before = text();
  const after = await tasks.call("format", before);
  if (before === text() && after !== before)
    replaceText(view, after, view.state.selection.main.head);
}

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme
    ? dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
  keep("theme", dataset.theme);
}

function attempt(action: Promise<void> | void): void {
  action?.catch((error: unknown) => notify(messageOf(error)));
}

function listPrograms(): void {
  const menu = byId<HTMLSelectElement>("programs");
  menu.append(Object.assign(new Option("Load a program…"), { disabled: true, selected: true }));
  for (const [label, programs] of Object.entries(PROGRAMS)) {
    const options = programs.map((program) => new Option(program.title, program.text));
    menu.append(Object.assign(element("optgroup", "", ...options), { label }));
  }
  menu.onchange = (): void => load(menu.value);
}

function acceptFiles(): void {
  const picker = byId<HTMLInputElement>("file");
  picker.onchange = (): void => {
    if (picker.files?.[0]) attempt(openFile(picker.files[0]));
    picker.value = "";
  };
  const intercept = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    const file = event.dataTransfer.files[0];
    if (file && event.type === "drop") attempt(openFile(file));
  };
  for (const type of ["dragover", "dragleave", "drop"] as const)
    addEventListener(type, intercept, true);
}

/** The button that a key stands for. */
function shortcut({
  ctrlKey,
  metaKey,
  shiftKey,
  altKey,
  key,
  code,
}: KeyboardEvent): string | undefined {
  if (shiftKey && altKey && code === "KeyF") return "format";
  if (!ctrlKey && !metaKey) return undefined;
  if (key === "Enter") return shiftKey ? "certify" : "run";
  return key === "." ? "stop" : undefined;
}

function bindControls(): void {
  const engines = [tasks, checking.engine];
  const actions: Record<string, () => Promise<void> | void> = {
    run: () => run(tasks, text()),
    stop: () => (tasks.isBusy ? tasks : checking.engine).stop(),
    certify: () => showCertificate(tasks, "main.pmlc", tasks.call("certify", text())),
    format,
    open: () => byId("file").click(),
    share,
    theme: switchTheme,
  };
  for (const [id, action] of Object.entries(actions))
    byId(id).onclick = (): void => attempt(action());
  const press = (event: KeyboardEvent): void => {
    const id = shortcut(event);
    if (id === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    byId(id).click();
  };
  addEventListener("keydown", press, true);
  for (const engine of engines) {
    engine.onChange = (): void => {
      byId("stop").ariaDisabled = String(!engines.some((it) => it.isBusy));
    };
  }
}

document.documentElement.dataset.theme = recall("theme") ?? "";
startTabs();
showSymbols(view);
showGoal(null);
listPrograms();
acceptFiles();
bindControls();
checking.update({ docChanged: true, selectionSet: false });
addEventListener("hashchange", () => attempt(openLink()));
attempt(openLink());
view.focus();
