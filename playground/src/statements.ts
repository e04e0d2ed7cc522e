// A statement is never shown without saying what it takes on trust.

import { element } from "./dom.ts";
import { code, prose } from "./language.ts";
import type { VerifiedItem } from "./protocol.ts";

export function isProved({ has, restsOn }: VerifiedItem): boolean {
  return has === "" && restsOn === "";
}

export function statementOf(item: VerifiedItem): HTMLElement {
  const made = element("div", "claim", element("div", "line", code(item.statement)));
  const reasons = [item.has && `has ${item.has}`, item.restsOn && `rests on ${item.restsOn}`];
  if (!isProved(item)) {
    made.append(prose("gaps", `Not proved: it ${reasons.filter(Boolean).join(", and ")}.`));
  }
  return made;
}
