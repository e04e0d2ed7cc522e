// Keys that press a button of the page, wherever the focus is.

import { byId } from "./dom.ts";

/** The editor and its search fields have an Undo of their own, and a dialog hides the text. */
function canUndoFrom(target: EventTarget | null): boolean {
  const hasOwn = target instanceof Element && target.closest(".cm-content, input") !== null;
  return !hasOwn && document.querySelector("dialog[open]") === null;
}

function buttonOf(event: KeyboardEvent): string | undefined {
  const { ctrlKey, metaKey, shiftKey, altKey, key, code, target } = event;
  if (shiftKey && altKey && code === "KeyF") return "format";
  if (!ctrlKey && !metaKey) return undefined;
  if (key === "Enter") return shiftKey ? "certify" : "run";
  if (key === ".") return "stop";
  if (!canUndoFrom(target)) return undefined;
  if (key.toLowerCase() === "z") return shiftKey ? "redo" : "undo";
  return key === "y" ? "redo" : undefined;
}

export function startShortcuts(): void {
  const press = (event: KeyboardEvent): void => {
    const id = buttonOf(event);
    if (id === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    byId(id).click();
  };
  addEventListener("keydown", press, true);
}
