// Files come from the Open button, or are dropped anywhere on the page.

import { byId } from "./dom.ts";

export function acceptFiles(open: (file: File) => void): void {
  const picker = byId<HTMLInputElement>("file");
  byId("open").onclick = (): void => picker.click();
  picker.onchange = (): void => {
    if (picker.files?.[0]) open(picker.files[0]);
    picker.value = "";
  };
  const intercept = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    const file = event.dataTransfer.files[0];
    if (file && event.type === "drop") open(file);
  };
  for (const type of ["dragover", "dragleave", "drop"] as const)
    addEventListener(type, intercept, true);
}
