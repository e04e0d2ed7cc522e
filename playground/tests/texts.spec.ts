import type { Page } from "@playwright/test";
import {
  choose,
  drop,
  EVERYWHERE,
  expect,
  IDENTITY,
  lines,
  link,
  press,
  status,
  test,
  write,
} from "./harness.ts";

const MINE = "val mine : {} = {}";
const ownTexts = (page: Page) =>
  page.locator("optgroup[label='Your texts'] option", { hasText: "val " });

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

test("what another tab loads or writes leaves my text", EVERYWHERE, async ({ page, context }) => {
  await page.goto("/");
  await write(page, MINE);
  const other = await context.newPage();
  await other.goto("/");
  await expect(lines(other)).toHaveText([MINE]);
  await other.keyboard.type("// ");
  await expect(ownTexts(other)).toHaveText([/^val mine/]);
  await other.goto(link(IDENTITY));
  await expect(lines(other).first()).toContainText("type rec nat");
  await choose(other, "compiler.pml");
  await write(other, "val theirs : {} = {}");
  await other.close();
  await page.reload();
  await expect(lines(page)).toHaveText([MINE]);
  await expect(ownTexts(page)).toContainText(["val theirs", "// val mine"]);
});

test(
  "a text outlasts its tab, and any file, link or example after it",
  EVERYWHERE,
  async ({ page, context }) => {
    await page.goto("/");
    await write(page, MINE);
    await drop(page, "notes.txt", Buffer.from("Some notes"));
    await expect(lines(page)).toHaveText(["Some notes"]);
    await page.goto(link(IDENTITY));
    await expect(lines(page).first()).toContainText("type rec nat");
    await choose(page, "commutativity.pml");
    await page.reload();
    await expect(page.locator(".cm-content")).toContainText("add_zero");
    await choose(page, (await ownTexts(page).textContent()) ?? "");
    await expect(lines(page)).toHaveText([MINE]);
    await choose(page, "compiler.pml");
    const later = await context.newPage();
    await page.close();
    await later.goto("/");
    await expect(lines(later)).toHaveText([MINE]);
  },
);

test("the draft of an earlier page is kept, and drafts can be forgotten", async ({ page }) => {
  await page.goto("/docs.html");
  await page.evaluate((text) => localStorage.setItem("pml-draft", text), MINE);
  await page.goto("/");
  await expect(lines(page)).toHaveText([MINE]);
  await write(page, "val next : {} = {}");
  await expect(ownTexts(page)).toHaveText([MINE]);
  page.on("dialog", (dialog) => dialog.accept());
  await choose(page, "Forget these texts…");
  await page.reload();
  await expect(lines(page)).toHaveText(["val next : {} = {}"]);
  await expect(ownTexts(page)).toHaveCount(0);
});

test("a text that the browser cannot keep is said to be so", async ({ page }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await page.goto("/");
  await write(page, MINE);
  await expect(page.locator("#notice")).toContainText("cannot keep the text");
  await expect(status(page)).toContainText("Proved: 1 item");
});

test(
  "a load is undone by key or by button, and an example can be picked again",
  EVERYWHERE,
  async ({ page }) => {
    const [menu, editor] = [page.getByLabel("Load a program"), page.locator(".cm-content")];
    await page.goto("/");
    await write(page, MINE);
    const undos = [
      () => page.keyboard.press("Control+z"),
      () => menu.press("Control+z"),
      () => press(page, "Undo"),
    ];
    for (const undo of undos) {
      await menu.focus();
      await choose(page, "commutativity.pml");
      await expect(editor).toContainText("add_zero");
      // A browser reports no choice of the option that is already chosen.
      await expect(menu).toHaveValue("Load a program…");
      await undo();
      await expect(lines(page)).toHaveText([MINE]);
    }
    await press(page, "Redo");
    await expect(editor).toContainText("add_zero");
    await expect(ownTexts(page)).toHaveText([/^val mine/]);
  },
);

test("a name becomes its symbol, however fast it is typed", EVERYWHERE, async ({ page }) => {
  const typings = {
    "a \\to\nb": "a →b",
    "\\forall x": "∀ x",
    "a \\leq b \\le c": "a ≤ b ≤ c",
    "\\in\n\\inf\n": "∈∞",
    "\\neg(a)": "¬(a)",
    "\\mu_o": "μ_o",
    'print "a\\to \\ne "': 'print "a\\to \\ne "',
    "\\to.to \\total x": "\\to.to \\total x",
  };
  await page.goto("/");
  for (const [typed, text] of Object.entries(typings)) {
    await page.keyboard.press("Control+a");
    await page.keyboard.press("Backspace");
    await page.keyboard.type(typed);
    await expect(lines(page), typed).toHaveText([text]);
  }
});

test("the keyboard types symbols, formats, and reaches the panels", async ({ page }) => {
  await page.goto("/");
  await write(page, "val  a:");
  await page.keyboard.type("\\emptys");
  await page.getByRole("option", { name: "emptyset" }).waitFor();
  await page.keyboard.press("Enter");
  await page.keyboard.insertText("⇒∅=fun x{x}");
  await page.keyboard.press("Shift+Alt+F");
  await expect(page.locator(".cm-line").first()).toHaveText("val a : ∅ ⇒ ∅ = fun x { x }");
  for (const key of ["Tab", "Tab", "Tab", "Tab", "ArrowRight"]) await page.keyboard.press(key);
  await expect(page.getByRole("tabpanel", { name: "Output" })).toBeVisible();
});
