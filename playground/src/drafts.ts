// The texts that the user has written. A tab keeps its own through a reload, and the browser keeps
// each as a draft. Loading a program overwrites no draft, and neither does another tab.

import type { Transaction } from "@codemirror/state";
import { browserStore, tabStore } from "./storage.ts";

const MAX_DRAFTS = 50;
/** An earlier page had one draft, under just this key. */
const KEY_START = "draft";

export interface Draft {
  key: string;
  text: string;
  /** When it was last edited. */
  time: number;
}

function timeKey(key: string): string {
  return `time-of-${key}`;
}

/** The newest first. */
function allDrafts(): Draft[] {
  const drafts = browserStore.keys(KEY_START).map((key) => ({
    key,
    text: browserStore.recall(key) ?? "",
    time: Number(browserStore.recall(timeKey(key))) || 0,
  }));
  return drafts.sort((left, right) => right.time - left.time);
}

function forget(key: string): void {
  browserStore.forget(key);
  browserStore.forget(timeKey(key));
}

/** A load, its Undo, or a paste over everything. The last Backspace of a text is not one. */
function replacesAll({ changes, startState: { doc } }: Transaction): boolean {
  let found = false;
  changes.iterChangedRanges((from, to) => {
    found ||= from === 0 && to === doc.length && to > 1;
  });
  return found;
}

export class Drafts {
  /** Called when `others` may have changed. */
  onChange: () => void = () => {};
  /** What a page starts with, if the user has been here. */
  readonly firstText: string | undefined;
  /** The draft that the editor holds, as this tab last saved it. A program that is only loaded has none. */
  private own: Draft | undefined;

  constructor() {
    this.firstText = tabStore.recall("text") ?? allDrafts()[0]?.text;
    const time = tabStore.recall("edited");
    if (this.firstText !== undefined) {
      this.own = allDrafts().find((it) => it.text === this.firstText);
      if (!this.own && time) this.save(this.firstText, Number(time));
      this.keepInTab(this.firstText);
    }
    addEventListener("storage", () => {
      if (this.own && this.isTaken(this.own)) this.save(this.own.text, this.own.time);
      this.onChange();
    });
  }

  get others(): Draft[] {
    return allDrafts().filter((it) => it.key !== this.own?.key);
  }

  forgetOthers(): void {
    for (const { key } of this.others) forget(key);
    this.onChange();
  }

  /** Says whether the new text was kept. */
  follow(transaction: Transaction): boolean {
    const [text, before] = [transaction.newDoc.toString(), this.own?.key];
    const isLoad = transaction.isUserEvent("load");
    const isOther = isLoad || replacesAll(transaction);
    if (isOther) this.own = allDrafts().find((it) => it.text === text);
    const isTravel = transaction.isUserEvent("undo") || transaction.isUserEvent("redo");
    const isWritten = !isLoad && !(isOther && isTravel);
    const isSaved = !isWritten || this.save(text, Date.now());
    if (this.own?.key !== before) this.onChange();
    return this.keepInTab(text) && isSaved;
  }

  private keepInTab(text: string): boolean {
    tabStore.keep("edited", String(this.own?.time ?? ""));
    if (tabStore.keep("text", text)) return true;
    tabStore.forget("text");
    return false;
  }

  /** Whether another tab has gone on from this draft. */
  private isTaken({ key, text }: Draft): boolean {
    return (browserStore.recall(key) ?? text) !== text;
  }

  private save(text: string, time: number): boolean {
    const kept = this.own && !this.isTaken(this.own) ? this.own.key : undefined;
    if (text === "") {
      if (kept) forget(kept);
      this.own = undefined;
      return true;
    }
    const key = kept ?? `${KEY_START}-${crypto.getRandomValues(new BigUint64Array(1))}`;
    if (!browserStore.keep(key, text)) return false;
    browserStore.keep(timeKey(key), String(time));
    this.own = { key, text, time };
    if (!kept) for (const oldest of this.others.slice(MAX_DRAFTS - 1)) forget(oldest.key);
    return true;
  }
}
