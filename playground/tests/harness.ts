// What the tests share. They drive the built page, and PML is the command line that it is compared with.
// A test with the tag `EVERYWHERE` runs in Firefox as well as in Chromium.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { deflateRawSync } from "node:zlib";
import { test as base, expect, type Page } from "@playwright/test";

export { expect };

/** No test may meet an uncaught error, or a request that leaves the site's host. */
export const test = base.extend({
  page: async ({ page }, use) => {
    page.on("pageerror", (error) => expect.soft(error).toBeUndefined());
    page.on("request", (request) =>
      expect.soft(request.url()).toMatch(/^(blob:)?http:\/\/127\.0\.0\.1:|^data:/),
    );
    await use(page);
  },
});

export const EVERYWHERE = { tag: "@firefox" };
export const PML = resolve(process.env.PML ?? "../target/debug/pml");
export const NAT = "type rec nat = [Zero; S of nat]\n";
export const IDENTITY = `${NAT}val rec id : nat ⇒ nat = fun n { case n { Zero → Zero | S[k] → S[id k] } }
val rec same : ∀n∈nat, id n ≡ n = fun n { case n { Zero → qed | S[k] → same k } }\n`;
export const LOOP = `edition 2021
val unsafe spin : {} ⇒ {} = fun u { spin u }
val main : {} = print "started"; spin {}`;

export const link = (text: string) => `/#code=${deflateRawSync(text).toString("base64url")}`;
export const press = (page: Page, name: string) =>
  page.getByRole("button", { name, exact: true }).click();
export const status = (page: Page) => page.locator("#status");

export async function write(page: Page, text: string) {
  await page.getByRole("textbox", { name: "Program" }).focus();
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Backspace");
  await page.keyboard.insertText(text);
}

export const lines = (page: Page) => page.locator(".cm-line");
export const choose = (page: Page, label: string) =>
  page.getByLabel("Load a program").selectOption({ label });

/** The certificate of one text, or of several files by their names. */
export function certify(sources: string | Record<string, string>): Buffer {
  const files = typeof sources === "string" ? { "main.pml": sources } : sources;
  for (const [name, text] of Object.entries(files))
    writeFileSync(test.info().outputPath(name), text);
  const [cwd, env] = [test.info().outputPath(), { PML_CACHE_DIR: test.info().outputPath("cache") }];
  return execFileSync(PML, ["certify", "-q", "--allow-holes", ...Object.keys(files), "-o", "-"], {
    cwd,
    env,
  });
}

export async function drop(page: Page, name: string, bytes: Buffer) {
  const dataTransfer = await page.evaluateHandle(
    ({ name, bytes }) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    { name, bytes: [...bytes] },
  );
  await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
}
