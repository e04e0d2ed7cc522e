import type { Page } from "@playwright/test";
import { preview } from "vite";
import { choose, EVERYWHERE, expect, LOOP, lines, link, press, status, test } from "./harness.ts";

test("each program of the tutorial has its verdict", async ({ page }) => {
  await page.goto("/");
  const labels = await page.locator("optgroup[label=Tutorial] option").allTextContents();
  expect(labels.length).toBeGreaterThan(2);
  for (const label of labels) {
    await choose(page, label);
    const flawed = label.endsWith("(rejected)") ? /^\d+ error/ : /^Not all proved/;
    await expect(status(page), label).toHaveText(
      /\((rejected|hole)\)$/.test(label) ? flawed : /^Proved/,
    );
  }
});

test("the tutorial's text stands beside its stages", EVERYWHERE, async ({ page }) => {
  const lesson = page.locator("#lesson");
  await page.goto("/");
  await choose(page, "Programs that may not end");
  await expect(lines(page).filter({ hasText: "val rec search" })).toBeInViewport();
  await choose(page, "An equation");
  await expect(lesson).toContainText("pml proves by itself");
  await press(page, "Next");
  await expect(lesson.getByRole("heading")).toHaveText("A proof by induction");
  await lesson.getByRole("button", { name: "Try this" }).first().click();
  await expect(status(page)).toContainText("Not all proved");
  await page.reload();
  await expect(lesson.getByRole("heading")).toBeInViewport();
  await expect(page.locator("#problems")).toBeVisible();

  await page.setViewportSize({ width: 360, height: 640 });
  await page.getByRole("tab", { name: "Tutorial" }).click();
  await expect(lesson.getByRole("heading")).toBeInViewport();
  await choose(page, "compiler.pml");
  await expect(lesson).toBeHidden();
  await expect(page.getByRole("tab", { name: "Tutorial" })).toBeHidden();
});

test("the docs are linked, and their links lead somewhere", async ({ page }) => {
  await page.goto("/");
  await page.goto((await page.getByRole("link", { name: "Docs" }).getAttribute("href")) ?? "");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Tutorial");
  const addresses = (links: HTMLAnchorElement[]) => links.map((it) => it.href);
  const pages = await page.locator("nav a").evaluateAll(addresses);
  await page.getByRole("link", { name: "ASCII spelling" }).click();
  await expect(page.getByRole("heading", { name: "Tokens" })).toBeInViewport();

  const [places, targets] = [new Set(pages), [] as string[]];
  for (const address of pages) {
    await page.goto(address);
    const ids = await page.locator("main [id]").evaluateAll((all) => all.map((it) => it.id));
    for (const id of ids) places.add(new URL(`#${id}`, address).href);
    targets.push(...(await page.locator("main a:not([href^=https])").evaluateAll(addresses)));
  }
  expect(targets.length).toBeGreaterThan(20);
  expect(targets.filter((it) => !places.has(it))).toEqual([]);
});

test("the arrows differ, and so do angle brackets and round ones", EVERYWHERE, async ({ page }) => {
  await page.goto("/");
  const pairs = ["→⇒", "→↝", "⇒↝", "⟨(", "⟩)"];
  // How many pixels' worth of ink is in one glyph of a pair and not in the other.
  const distances = await page.locator(".cm-content").evaluate(async (editor, pairs) => {
    const { fontSize, fontFamily } = getComputedStyle(editor);
    await document.fonts.load(`${fontSize} ${fontFamily}`, pairs.join(""));
    const ink = (glyph: string) => {
      const canvas = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
      Object.assign(canvas, { font: `${fontSize} ${fontFamily}`, textAlign: "center" });
      canvas.fillText(glyph, 20, 25);
      return [...canvas.getImageData(0, 0, 40, 40).data].filter((_, at) => at % 4 === 3);
    };
    return pairs.map((pair) => {
      const [one, other] = [...pair].map(ink);
      return one.reduce((sum, it, at) => sum + Math.abs(it - other[at]), 0) / 255;
    });
  }, pairs);
  // In DejaVu Sans Mono alone, the arrows are at most 12 apart, and the brackets 5.
  expect(Math.min(...distances.slice(0, 3))).toBeGreaterThan(20);
  expect(Math.min(...distances.slice(3))).toBeGreaterThan(9);
});

/** Opens the site on a server of its own, in a folder, and gives the way to take that down. */
async function visit(page: Page, text: string) {
  const server = await preview({ base: "/folder/", logLevel: "silent", preview: { port: 0 } });
  await page.goto(`${server.resolvedUrls?.local[0]}${link(text).slice(1)}`);
  await expect(status(page)).toContainText("assumed");
  return () => server.close();
}

async function runTwice(page: Page) {
  for (const _ of [1, 2]) {
    await press(page, "Run");
    await expect(page.locator("#output")).toHaveText("started");
    await press(page, "Stop");
    await expect(page.locator("#outcome")).toHaveText("Stopped.");
  }
}

test("an open page needs no server, even with no service worker", EVERYWHERE, async ({ page }) => {
  await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, "serviceWorker"));
  const disconnect = await visit(page, LOOP);
  await disconnect();
  await runTwice(page);
  await press(page, "Certify");
  await press(page, "Proof of main.spin");
  await expect(page.getByRole("tree")).toBeVisible();
});

test("the page and the docs load again with no server", EVERYWHERE, async ({ page }) => {
  const disconnect = await visit(page, LOOP);
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
  await disconnect();
  await page.reload();
  await expect(status(page)).toContainText("assumed");
  await runTwice(page);
  await page.goto(new URL("docs.html?page=library", page.url()).href);
  await expect(page.getByRole("heading", { level: 1 })).toContainText("library");
});

test("the theme follows the system until it is switched", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto("/");
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(22, 23, 29)");
  await press(page, "Switch between light and dark");
  await page.reload();
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(255, 255, 255)");
});
