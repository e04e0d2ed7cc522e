// The panel of a certificate, whether it was made here or dropped on the page.

import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { button, byId, type Child, element, fragment, hint } from "./dom.ts";
import { Engine, messageOf } from "./engine.ts";
import { code } from "./language.ts";
import { ProofDialog } from "./proof-dialog.ts";
import type { Bytes, Verified, VerifiedItem } from "./protocol.ts";
import { statementOf } from "./statements.ts";
import { showPanel } from "./tabs.ts";

function download(name: string, bytes: Bytes): void {
  const href = URL.createObjectURL(new Blob([bytes]));
  Object.assign(element("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function verdict(name: string, bytes: Bytes, { isWhole, summary, root }: Verified): HTMLElement {
  return element(
    "article",
    isWhole ? "card good" : "card warning",
    button("small", () => download(name, bytes), "Download"),
    element("strong", "", `${name}: ${isWhole ? "verified" : "verified, but not all proved"}`),
    element("div", "", `${summary}; ${bytes.length} bytes`),
    element("div", "root", `root ${root}`),
  );
}

export class Certificates {
  readonly engine = new Engine();
  private readonly proofs = new ProofDialog();
  private readonly view: EditorView;
  /** The text that the panel speaks of, unless it speaks of an opened file. */
  private source: Text | undefined;
  private requests = 0;

  constructor(view: EditorView) {
    this.view = view;
  }

  certify(): Promise<void> {
    this.source = this.view.state.doc;
    return this.show("main.pmlc", this.engine.call("certify", this.source.toString()));
  }

  open(name: string, bytes: Bytes): Promise<void> {
    this.source = undefined;
    return this.show(name, Promise.resolve(bytes));
  }

  /** The report on a text is put away for as long as the editor holds another. */
  refresh(): void {
    const isOld = this.source !== undefined && !this.source.eq(this.view.state.doc);
    byId("certificate").hidden = isOld;
    byId("old-certificate").hidden = !isOld;
  }

  private async show(name: string, source: Promise<Bytes>): Promise<void> {
    const [place, number] = [byId("certificate"), ++this.requests];
    place.replaceChildren(hint("Verifying…"));
    this.refresh();
    showPanel("certificate-panel");
    let content: Child[];
    try {
      const bytes = await source;
      const verified = await this.engine.call("verify", bytes);
      content = [verdict(name, bytes, verified), ...this.contents(bytes, verified)];
    } catch (error) {
      const title = element("strong", "", `${name}: not verified`);
      content = [element("article", "card error", title, element("pre", "", messageOf(error)))];
    }
    if (number !== this.requests) return;
    if (!this.source) content.unshift(hint("An opened file, not the text in the editor."));
    place.replaceChildren(...content);
  }

  private contents(bytes: Bytes, { items, leftOut, definitions }: Verified): Child[] {
    const statements = items.flatMap((item, index) => [
      ...(item.module === items[index - 1]?.module
        ? []
        : [element("h2", "", "Module ", element("code", "module", item.module))]),
      this.row(bytes, item),
    ]);
    const count = leftOut === 1 ? "1 item" : `${leftOut} items`;
    const omitted = leftOut === 0 ? [] : [hint(`${count} of the standard library left out.`)];
    const meanings = element(
      "details",
      "",
      element("summary", "", `The definitions under them (${definitions.length})`),
      fragment(definitions.map((it) => element("div", "line", code(it)))),
    );
    return [fragment(statements), ...omitted, meanings];
  }

  private row(bytes: Bytes, item: VerifiedItem): HTMLElement {
    const proof = button("small", () => this.proofs.show(bytes, item), "Proof");
    proof.ariaLabel = `Proof of ${item.name}`;
    const place = element("span", "place", `line ${item.line}`);
    return element("div", "statement", statementOf(item), element("div", "side", proof, place));
  }
}
