// All text reaches the page through `append` and its like, so none is ever read as markup.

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

/** Makes a row of buttons one stop of the Tab key, within which the arrow keys move. */
export function rove(buttons: HTMLElement[]): void {
  buttons.forEach((current, index) => {
    current.tabIndex = index === 0 ? 0 : -1;
    current.addEventListener("focus", () => {
      for (const other of buttons) other.tabIndex = other === current ? 0 : -1;
    });
    current.addEventListener("keydown", ({ key }) => {
      if (key === "ArrowLeft") buttons.at(index - 1)?.focus();
      if (key === "ArrowRight") buttons[(index + 1) % buttons.length]?.focus();
    });
  });
}
