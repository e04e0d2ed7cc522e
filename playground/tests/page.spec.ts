// Drives the built page. PML is the command line that it is compared with.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { deflateRawSync } from "node:zlib";
import { expect, type Page, test } from "@playwright/test";

const PML = resolve(process.env.PML ?? "../target/debug/pml");
const NAT = "type rec nat = [Zero; S of nat]\n";
const IDENTITY = `${NAT}val rec id : nat ⇒ nat = fun n { case n { Zero → Zero | S[k] → S[id k] } }
val rec same : ∀n∈nat, id n ≡ n = fun n { case n { Zero → qed | S[k] → same k } }\n`;
const LOOP = `edition 2021
val unsafe spin : {} ⇒ {} = fun u { spin u }
val main : {} = print "started"; spin {}`;

const link = (text: string) => `/#code=${deflateRawSync(text).toString("base64url")}`;
const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const status = (page: Page) => page.locator("#status");

async function write(page: Page, text: string) {
  await page.getByRole("textbox", { name: "Program" }).focus();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

function certify(text: string): Buffer {
  writeFileSync(test.info().outputPath("main.pml"), text);
  const [cwd, env] = [test.info().outputPath(), { PML_CACHE_DIR: test.info().outputPath("cache") }];
  return execFileSync(PML, ["certify", "-q", "--allow-holes", "main.pml", "-o", "-"], { cwd, env });
}

async function drop(page: Page, name: string, bytes: Buffer) {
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

test.beforeEach(({ page, baseURL }) => {
  page.on("pageerror", (error) => expect.soft(error).toBeUndefined());
  page.on("request", (request) => expect.soft(request.url()).toContain(baseURL));
});

for (const name of readdirSync("../examples").filter((it) => it.endsWith(".pml"))) {
  test(`${name} has the certificate and the output of the command line`, async ({ page }) => {
    await page.goto("/");
    await page.getByLabel("Load a program").selectOption({ label: name });
    await expect(status(page)).toContainText("Proved");
    await press(page, "Certify");
    const download = page.waitForEvent("download");
    await press(page, "Download");
    const bytes = readFileSync(await (await download).path());
    expect(bytes.equals(certify(readFileSync(`../examples/${name}`, "utf8")))).toBe(true);

    await press(page, "Run");
    await expect(page.locator("#outcome")).toContainText("Finished");
    const env = { PML_CACHE_DIR: test.info().outputPath("cache") };
    const printed = execFileSync(PML, ["run", test.info().outputPath("main.pml")], { env });
    expect(await page.locator("#output").textContent()).toBe(printed.toString());
  });
}

test("each program of the tutorial has its verdict", async ({ page }) => {
  await page.goto("/");
  const labels = await page.locator("optgroup[label=Tutorial] option").allTextContents();
  expect(labels.length).toBeGreaterThan(2);
  for (const label of labels) {
    await page.getByLabel("Load a program").selectOption({ label });
    const flawed = label.endsWith("(rejected)") ? /^\d+ error/ : /^Not all proved/;
    await expect(status(page), label).toHaveText(
      /\((rejected|hole)\)$/.test(label) ? flawed : /^Proved/,
    );
  }
});

test("an error is marked in place, and the goal follows the cursor", async ({ page }) => {
  await page.goto(link(`${IDENTITY}val a : {} = print "😀∀"; missing`));
  await expect(page.locator(".cm-lintRange-error")).toHaveText("missing");
  await expect(page.locator("#problems")).toContainText("missing");
  await page.locator(".cm-line", { hasText: "same" }).click();
  await page.keyboard.press("End");
  for (const _ of "same k } }") await page.keyboard.press("ArrowLeft");
  await expect(page.locator("#goal")).toContainText("k : nat");
  await expect(page.locator("#goal")).toContainText("n ≡ S[k]");
  await expect(page.locator("#goal")).toContainText("⊢ id");
});

test("a run that loops is stopped, and one that prints for ever is ended", async ({ page }) => {
  await page.goto(link(LOOP));
  await expect(status(page)).toContainText("assumed");
  await page.keyboard.press("Control+Enter");
  await expect(page.locator("#output")).toHaveText("started");
  await page.keyboard.press("Control+.");
  await expect(page.locator("#outcome")).toHaveText("Stopped.");
  await write(page, LOOP.replace("{ spin u }", '{ print "again"; spin u }'));
  await press(page, "Run");
  await expect(page.locator("#outcome")).toContainText("printed over");
});

test("after a trap or a long search, the next text is checked", async ({ page }) => {
  await page.goto(link(`val a : {} = ${"(".repeat(50_000)}{}${")".repeat(50_000)}`));
  await expect(page.locator("#problems")).toContainText("the browser's stack");
  const endless = (_: unknown, n: number) =>
    `val a${n} : (fun x { x x }) (fun x { x x }) ≡ {} = {}\n`;
  const buffer = Buffer.from(Array.from({ length: 300 }, endless).join(""));
  await page
    .locator("#file")
    .setInputFiles({ name: "endless.pml", mimeType: "text/plain", buffer });
  await expect(status(page)).toHaveText("Checking…");
  await page.waitForTimeout(1000);
  await expect(page.locator("#stop")).toHaveAttribute("aria-disabled", "false");
  await write(page, IDENTITY);
  await expect(status(page)).toContainText("Proved: 2 items");
});

test("a link shares the text, which stays text", async ({ page, browser }) => {
  const markup = "<img id=made src=x onerror=alert(1)>";
  const text = `val a : {} = print "${markup}"\nval b : print "${markup}" ≡ {} = {- ${markup} -}`;
  await page.goto("/");
  await write(page, text);
  await press(page, "Share");
  await expect(page).toHaveURL(/#code=/);
  const other = await browser.newPage();
  await other.goto(page.url());
  await expect(other.locator(".cm-line")).toHaveText(text.split("\n"));
  await expect(other.locator("#problems")).toContainText(markup);
  await press(other, "Run");
  await expect(other.locator("#output")).toHaveText(markup);
  await press(other, "Certify");
  await press(other, "Proof of main.a");
  await expect(other.getByRole("tree")).toContainText(markup);
  await expect(other.locator("#certificate-panel")).toContainText("not all proved");
  await expect(other.locator("#made")).toHaveCount(0);
  await other.close();

  for (const damaged of ["/#code=%%", link(" ".repeat(5 << 20))]) {
    await page.goto(damaged);
    await page.reload();
    await expect(page.locator("#notice")).toContainText("The link is damaged");
    await expect(page.locator(".cm-line")).toHaveText(text.split("\n"));
  }
});

test("a dropped certificate is verified, and its proofs fold", async ({ page }) => {
  const [bytes, panel] = [certify(IDENTITY), page.locator("#certificate-panel")];
  await page.goto("/");
  await drop(page, "cut.pmlc", bytes.subarray(0, -3));
  await expect(panel).toContainText("cut.pmlc: not verified");
  await drop(page, "good.pmlc", bytes);
  await expect(panel).toContainText("good.pmlc: verified");
  await expect(panel).toContainText("val same : ∀n∈nat, id n ≡ n");

  await press(page, "Proof of main.id");
  await expect(page.locator(".back-edge")).toHaveCount(1);
  await page.getByRole("treeitem", { name: /back edge/ }).click();
  await expect(page.getByRole("treeitem", { selected: true })).toContainText(/^#\d+ cycle/);
  await page.keyboard.press("ArrowLeft");
  await expect(page.locator(".back-edge")).toHaveCount(0);
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowLeft");
  await expect(page.getByRole("treeitem")).toHaveCount(1);
  await press(page, "Unfold all");
  await expect(page.locator(".back-edge")).toHaveCount(1);
  await page.keyboard.press("Escape");

  await drop(page, "wide.pml", Buffer.from("\uFEFFval a : ∃v:ι, {} = {}\r\n", "utf16le"));
  await expect(page.locator(".cm-line").first()).toHaveText("val a : ∃v:ι, {} = {}");
});

test("the keyboard types symbols, formats, and reaches the panels", async ({ page }) => {
  await page.goto("/");
  await write(page, "val  a:");
  await page.keyboard.type("\\emptys");
  await page.getByRole("option", { name: "emptyset" }).waitFor();
  // A list ignores keys at first, lest they were meant for the text.
  await page.waitForTimeout(200);
  await page.keyboard.press("Enter");
  await page.keyboard.insertText("⇒∅=fun x{x}");
  await page.keyboard.press("Shift+Alt+F");
  await expect(page.locator(".cm-line").first()).toHaveText("val a : ∅ ⇒ ∅ = fun x { x }");
  for (const key of ["Tab", "Tab", "ArrowRight"]) await page.keyboard.press(key);
  await expect(page.getByRole("tabpanel", { name: "Output" })).toBeVisible();
});

test("the theme follows the system until it is switched", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto("/");
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(22, 23, 29)");
  await press(page, "Switch between light and dark");
  await page.reload();
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(255, 255, 255)");
});
