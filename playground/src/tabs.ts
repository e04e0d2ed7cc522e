import { byId, rove } from "./dom.ts";

const tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];

function panelOf(tab: HTMLElement): string {
  return tab.getAttribute("aria-controls") ?? "";
}

export function showPanel(id: string): void {
  for (const tab of tabs) {
    const isChosen = panelOf(tab) === id;
    tab.ariaSelected = String(isChosen);
    tab.tabIndex = isChosen ? 0 : -1;
    byId(panelOf(tab)).hidden = !isChosen;
  }
}

export function startTabs(): void {
  rove(tabs);
  for (const tab of tabs) tab.onclick = tab.onfocus = (): void => showPanel(panelOf(tab));
  showPanel("goal-panel");
}
