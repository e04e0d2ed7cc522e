// Shows the project's own docs, which are put in the page when it is built. No user's text comes here.

import GithubSlugger from "github-slugger";
import MarkdownIt, { type Token } from "markdown-it";
import { code } from "./language.ts";

const markdown = new MarkdownIt({ html: false });

export function parse(text: string): Token[] {
  return markdown.parse(text, {});
}

/** The address of a page of docs/, which is named without `.md`. */
export function docsAddress(page: string, anchor = ""): string {
  return `docs.html?page=${page}${anchor}`;
}

/** The site has the pages of docs/ and no other file, so a link to one is left as its words. */
function relink(link: HTMLAnchorElement, page: string): void {
  const href = link.getAttribute("href") ?? "";
  const found = /^(?:([\w-]+)\.md)?(#.*)?$/.exec(href);
  if (found) link.href = docsAddress(found[1] ?? page, found[2]);
  else if (!href.startsWith("https://")) link.replaceWith(...link.childNodes);
}

export function render(tokens: Token[], page: string): DocumentFragment {
  const template = document.createElement("template");
  template.innerHTML = markdown.renderer.render(tokens, markdown.options, {});
  const { content } = template;
  const slugger = new GithubSlugger();
  for (const it of content.querySelectorAll("h1, h2, h3, h4")) it.id = slugger.slug(it.textContent);
  for (const it of content.querySelectorAll("a")) relink(it, page);
  for (const it of content.querySelectorAll("img")) it.remove();
  for (const it of content.querySelectorAll(".language-pml")) {
    it.replaceChildren(...code(it.textContent).childNodes);
  }
  return content;
}
