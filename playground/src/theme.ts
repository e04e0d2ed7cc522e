import { byId } from "./dom.ts";
import { browserStore } from "./storage.ts";

/** The theme is the system's until it is switched. */
export function startTheme(): void {
  const { dataset } = document.documentElement;
  dataset.theme = browserStore.recall("theme") ?? "";
  byId("theme").onclick = (): void => {
    const isDark = dataset.theme
      ? dataset.theme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = isDark ? "light" : "dark";
    browserStore.keep("theme", dataset.theme);
  };
}
