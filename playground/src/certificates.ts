// The panel of a certificate, whether it was made here or dropped on the page.

import { button, byId, type Child, element, fragment, hint } from "./dom.ts";
import { type Engine, messageOf } from "./engine.ts";
import { code } from "./language.ts";
import { showProof } from "./proof-view.ts";
import type { Bytes, Verified, VerifiedItem } from "./protocol.ts";
import { showPanel } from "./tabs.ts";

let requests = 0;

function download(name: string, bytes: Bytes): void {
  const href = URL.createObjectURL(new Blob([bytes]));
  Object.assign(element("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function statement(engine: Engine, bytes: Bytes, item: VerifiedItem): HTMLElement {
  const open = (): Promise<void> => showProof(item.name, engine.call("proof", bytes, item.number));
  const proof = Object.assign(button("small", open, "Proof"), {
    ariaLabel: `Proof of ${item.name}`,
  });
  const text = element("div", "line", code(item.statement));
  if (item.gaps) text.append(element("div", "gaps", `Not proved: it rests on ${item.gaps}.`));
  return element("div", "statement", text, proof);
}

function report(engine: Engine, name: string, bytes: Bytes, verified: Verified): Child[] {
  const { isWhole, summary, root, definitions, items } = verified;
  const verdict = element(
    "article",
    isWhole ? "card good" : "card warning",
    button("small", () => download(name, bytes), "Download"),
    element("strong", "", `${name}: ${isWhole ? "verified" : "verified, but not all proved"}`),
    element("div", "", `${summary}; ${bytes.length} bytes`),
    element("div", "root", `root ${root}`),
  );
  const meanings = element(
    "details",
    "",
    element("summary", "", `The definitions under them (${definitions.length})`),
    fragment(definitions.map((it) => element("div", "line", code(it)))),
  );
  const statements = fragment(items.map((item) => statement(engine, bytes, item)));
  return [verdict, element("h2", "", "Statements"), statements, meanings];
}

export async function showCertificate(
  engine: Engine,
  name: string,
  source: Promise<Bytes>,
): Promise<void> {
  const [panel, number] = [byId("certificate-panel"), ++requests];
  panel.replaceChildren(hint("Verifying…"));
  showPanel(panel.id);
  let content: Child[];
  try {
    const bytes = await source;
    content = report(engine, name, bytes, await engine.call("verify", bytes));
  } catch (error) {
    const title = element("strong", "", `${name}: not verified`);
    content = [element("article", "card error", title, element("pre", "", messageOf(error)))];
  }
  if (number === requests) panel.replaceChildren(...content);
}
