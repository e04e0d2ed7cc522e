import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import {
  certify,
  choose,
  EVERYWHERE,
  expect,
  IDENTITY,
  link,
  NAT,
  PML,
  press,
  status,
  test,
  write,
} from "./harness.ts";

for (const name of readdirSync("../examples").filter((it) => it.endsWith(".pml"))) {
  test(`${name} has the certificate and the output of the command line`, async ({ page }) => {
    await page.goto("/");
    await choose(page, name);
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

test(
  "an error is marked in place, and the goal follows the cursor",
  EVERYWHERE,
  async ({ page }) => {
    await page.goto(link(`${IDENTITY}val a : {} = print "😀∀"; missing`));
    await expect(page.locator(".cm-lintRange-error")).toHaveText("missing");
    await expect(page.locator("#problems")).toContainText("missing");
    await page.locator(".cm-line", { hasText: "same" }).click();
    await page.keyboard.press("End");
    for (const _ of "same k } }") await page.keyboard.press("ArrowLeft");
    await expect(page.locator("#goal")).toContainText("k : nat");
    await expect(page.locator("#goal")).toContainText("n ≡ S[k]");
    await expect(page.locator("#goal")).toContainText("⊢ id");
  },
);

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

test("a click on a hole shows its goal in a narrow window", EVERYWHERE, async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await page.goto(
    link(
      `${NAT}val p : ∀a b c d e f∈nat, a ≡ a =\n  fun a b c d e f { case a { Zero → qed | S[k] → {- -} } }`,
    ),
  );
  await expect(status(page)).toContainText("Not all proved");
  await page.getByRole("tab", { name: "Output" }).click();
  await page.locator(".cm-content .tok-meta").click();
  await expect(page.locator("#goal .target")).toContainText("⊢");
  await expect(page.locator("#goal .target")).toBeInViewport({ ratio: 1 });
  for (const name of ["Run", "Share", "Undo"])
    await expect(page.getByRole("button", { name })).toBeInViewport({ ratio: 1 });
});

test("no advice names a flag of the command line", async ({ page }) => {
  const advice = {
    "val a : (fun x { x x }) (fun x { x x }) ≡ {} = {}": "raise the limit on the command line",
    "include nowhere_at_all": "an option of the command line adds",
  };
  await page.goto("/");
  for (const [text, help] of Object.entries(advice)) {
    await write(page, text);
    await press(page, "Run");
    await press(page, "Certify");
    for (const place of ["#problems", "#outcome", "#certificate"]) {
      await expect(page.locator(place)).toContainText(help);
      await expect(page.locator(place)).not.toContainText(/--[a-z]|-I /);
    }
  }
});
