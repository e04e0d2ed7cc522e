// The window of a proof: its statement, its verdict, the items that it uses, and its tree.

import { button, byId, element, fragment, hint } from "./dom.ts";
import { Engine, messageOf } from "./engine.ts";
import { outline, toSteps, unfold } from "./proof-tree.ts";
import { Tree } from "./proof-view.ts";
import type { Bytes, VerifiedItem } from "./protocol.ts";
import { isProved, statementOf } from "./statements.ts";

export class ProofDialog {
  private readonly engine = new Engine();
  private readonly dialog = byId<HTMLDialogElement>("proof");
  private tree: Tree | undefined;

  constructor() {
    byId("close").onclick = (): void => this.dialog.close();
    byId("fold").onclick = (): void => this.tree?.refold(outline);
    byId("unfold").onclick = (): void => this.tree?.refold(unfold);
    this.dialog.onclose = (): void => {
      if (!this.dialog.open) this.engine.stop();
    };
  }

  /** `trail` has the items whose uses have led to this one. */
  async show(certificate: Bytes, item: VerifiedItem, trail: VerifiedItem[] = []): Promise<void> {
    const [waiting, previous] = [hint("Drawing…"), trail.at(-1)];
    this.tree = undefined;
    byId("proof-title").textContent = `Proof of ${item.name}`;
    byId("proof-claim").className = isProved(item) ? "good" : "warning";
    byId("proof-claim").replaceChildren(statementOf(item));
    byId("uses").replaceChildren();
    byId("drawing").replaceChildren(waiting);
    byId("back").hidden = previous === undefined;
    byId("back").onclick = previous
      ? () => this.show(certificate, previous, trail.slice(0, -1))
      : null;
    if (!this.dialog.open) this.dialog.showModal();
    try {
      const { lines, uses } = await this.engine.call("proof", certificate, item.number);
      const link = (used: VerifiedItem): HTMLElement => {
        const follow = (): Promise<void> => this.show(certificate, used, [...trail, item]);
        return isProved(used)
          ? button("link", follow, used.name)
          : button("link warning", follow, `${used.name} (not proved)`);
      };
      if (uses.length > 0)
        byId("uses").append(element("span", "", "Uses"), fragment(uses.map(link)));
      this.tree = new Tree(toSteps(lines));
      waiting.replaceWith(this.tree.root, this.tree.detail);
      this.tree.refold(outline);
      this.tree.root.focus();
    } catch (error) {
      waiting.textContent = messageOf(error);
    }
  }
}
