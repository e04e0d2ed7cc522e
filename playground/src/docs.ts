// The second page of the site, which shows one page of docs/.

import "./style.css";
import { byId, element } from "./dom.ts";
import { docsAddress, parse, render } from "./markdown.ts";
import { startTheme } from "./theme.ts";

const files = import.meta.glob<string>("../../docs/*.md", {
  query: "?raw",
  import: "default",
  eager: true,
});
/** These lead the list, and the others follow by name. */
const FIRST = ["tutorial", "language", "library", "auto", "playground"];

function rank(name: string): number {
  return FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length;
}

const pages = Object.entries(files)
  .map(([path, text]) => ({
    name: path.replace(/.*\/|\.md$/g, ""),
    title: /^# (.*)/.exec(text)?.[1]?.replaceAll("`", "") ?? path,
    text,
  }))
  .sort((left, right) => rank(left.name) - rank(right.name));
const wanted = new URLSearchParams(location.search).get("page") ?? FIRST[0];
const page = pages.find((it) => it.name === wanted);

startTheme();
for (const { name, title } of pages) {
  const link = Object.assign(element("a", "", title), { href: docsAddress(name) });
  if (name === wanted) link.ariaCurrent = "page";
  byId("pages").append(link);
}
if (page) {
  document.title = `${page.title} · pml`;
  byId("docs-page").append(render(parse(page.text), page.name));
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
} else byId("docs-page").append(element("p", "", "The docs have no such page."));
