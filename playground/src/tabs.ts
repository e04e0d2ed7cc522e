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

/** Adds or takes away the tab of a panel. */
export function offerPanel(id: string, isOffered: boolean): void {
  for (const tab of tabs) if (panelOf(tab) === id) tab.hidden = !isOffered;
  if (!isOffered && !byId(id).hidden) showPanel("goal-panel");
}

export function startTabs(): void {
  rove(tabs);
  for (const tab of tabs) tab.onclick = tab.onfocus = (): void => showPanel(panelOf(tab));
  showPanel("goal-panel");
}
