// Users' text reaches the page through `append` and its like, so none is ever read as markup.

export type Child = Node | string;

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  const found = document.getElementById(id);
  if (found === null) throw new Error(`the page has no #${id}`);
  return found as Type;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** For lists that may be too long to be passed as arguments. */
export function fragment(children: Child[]): DocumentFragment {
  const made = document.createDocumentFragment();
  for (const child of children) made.append(child);
  return made;
}

export function button(
  className: string,
  action: () => void,
  ...label: Child[]
): HTMLButtonElement {
  const made = element("button", className, ...label);
  made.type = "button";
  made.onclick = action;
  return made;
}

export function hint(text: string): HTMLElement {
  return element("p", "hint", text);
}

/** A click on one of these buttons leaves the focus, and so the cursor, where it is. */
export function keepFocus(buttons: Iterable<Element>): void {
  for (const it of buttons) it.addEventListener("mousedown", (event) => event.preventDefault());
}

/** Makes a row of buttons one stop of the Tab key, within which the arrow keys move. */
export function rove(buttons: HTMLElement[]): void {
  buttons.forEach((current, index) => {
    current.tabIndex = index === 0 ? 0 : -1;
    current.addEventListener("focus", () => {
      for (const other of buttons) other.tabIndex = other === current ? 0 : -1;
    });
    current.addEventListener("keydown", ({ key }) => {
      const others = [...buttons.slice(index + 1), ...buttons.slice(0, index)];
      if (key === "ArrowLeft") others.findLast((it) => !it.hidden)?.focus();
      if (key === "ArrowRight") others.find((it) => !it.hidden)?.focus();
    });
  });
}
