import {
  certify,
  choose,
  drop,
  EVERYWHERE,
  expect,
  IDENTITY,
  link,
  NAT,
  press,
  status,
  test,
} from "./harness.ts";

test("a dropped certificate is verified, and its proofs fold", EVERYWHERE, async ({ page }) => {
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

test(
  "a proof stands under its statement, and says if that is not proved",
  EVERYWHERE,
  async ({ page }) => {
    const long = `${"{} ⇒ ".repeat(80)}nat`;
    await page.goto(
      link(`edition 2021\n${IDENTITY}val unsafe loop : ∀n∈nat, n ≡ S[n] = fun n { loop n }
val wrong : Zero ≡ S[Zero] = loop Zero
val open : ${long} = {- -}`),
    );
    await expect(status(page)).toContainText("Not all proved");
    await press(page, "Certify");
    const claim = page.locator("#proof-claim");
    await press(page, "Proof of main.wrong");
    await expect(claim).toContainText("val wrong : Zero ≡ S[Zero]");
    await expect(claim).toContainText("Not proved: it rests on unsafe");
    await press(page, "main.loop (not proved)");
    await expect(claim).toContainText("Not proved: it has unsafe");
    await expect(page.getByRole("treeitem", { name: /assume unsafe/ })).toBeVisible();
    await press(page, "Back");
    await expect(claim).toContainText("val wrong");
    await press(page, "Close");

    await press(page, "Proof of main.open");
    await expect(claim).toContainText(long);
    await expect(claim.getByText("Not proved: it has a hole")).toBeInViewport({ ratio: 1 });
    await expect(claim.locator(".line > code")).toBeInViewport({ ratio: 1 });
    await press(page, "Close");
    await press(page, "Proof of main.same");
    await expect(claim).toContainText("val same");
    await expect(claim).not.toContainText("Not proved");
  },
);

test(
  "a certificate is put away while the editor has another text",
  EVERYWHERE,
  async ({ page }) => {
    const [download, old] = [
      page.getByRole("button", { name: "Download" }),
      page.locator("#old-certificate"),
    ];
    await page.goto(link(IDENTITY));
    await expect(status(page)).toContainText("Proved: 2 items");
    await press(page, "Certify");
    await expect(download).toBeVisible();
    await page.keyboard.press("Control+End");
    await page.keyboard.insertText("val open : ∅ = {- -}");
    await expect(old).toBeVisible();
    await expect(download).toBeHidden();
    await expect(page.getByText("main.pmlc: verified")).toBeHidden();
    await press(page, "Undo");
    await expect(download).toBeVisible();

    await choose(page, "commutativity.pml");
    await page.getByRole("tab", { name: "Certificate" }).click();
    await expect(download).toBeHidden();
    await press(page, "Certify again");
    await expect(page.getByRole("button", { name: "Proof of main.add_comm" })).toBeVisible();
    await expect(old).toBeHidden();
  },
);

test("every reference of a proof leads to its step", async ({ page }) => {
  // Only the rows on the screen are made.
  await page.setViewportSize({ width: 1000, height: 7000 });
  await page.goto("/");
  await press(page, "Certify");
  await press(page, "Proof of main.add_comm");
  await expect(page.getByRole("tree")).toBeVisible();
  await press(page, "Unfold all");
  const jumps = await page.getByRole("tree").evaluate((tree) => {
    const rows = () => [...tree.querySelectorAll<HTMLElement>("[role=treeitem]")];
    const cited = rows().map((row) => /^by (#\d+)/.exec(row.firstChild?.textContent ?? "")?.[1]);
    return cited.flatMap((number, index) => {
      if (!number) return [];
      rows()[index].click();
      return [[number, tree.querySelector("[aria-selected]")?.textContent]];
    });
  });
  expect(jumps.length).toBeGreaterThan(20);
  for (const [number, reached] of jumps) expect(reached).toMatch(new RegExp(`(^|\\()${number} `));
});

test("a mutual recursion has a back edge", EVERYWHERE, async ({ page }) => {
  await page.goto(
    link(`edition 2021\n${NAT}val rec even : nat ⇒ bool = fun n { case n { Zero → true | S[k] → odd k } }
and odd : nat ⇒ bool = fun n { case n { Zero → false | S[k] → even k } }`),
  );
  await expect(status(page)).toContainText("Proved: 3 items");
  await press(page, "Certify");
  await press(page, "Proof of main.even");
  await page.locator("#uses").getByRole("button", { name: "even&odd" }).click();
  await expect(page.locator(".back-edge")).toHaveCount(1);
  await page
    .getByRole("treeitem", { name: /back edge/ })
    .locator(".rule")
    .click();
  await expect(page.getByRole("treeitem", { selected: true })).toContainText(/^#\d+ cycle/);
  await expect(page.getByRole("treeitem", { selected: true }).locator(".rule")).toBeInViewport();
});

test("a certificate has a heading for each module, and counts the library's items", async ({
  page,
}) => {
  const bytes = certify({
    "a.pml": "edition 2021\ninclude lib.nat\nval limit : bool = true\n",
    "b.pml": "edition 2021\nval limit : bool = false\nval limit : bool = true\n",
  });
  const panel = page.locator("#certificate");
  await page.goto("/");
  await drop(page, "two.pmlc", bytes);
  await expect(panel.locator("h2, .statement")).toHaveText([
    "Module a",
    /limit.*line 3/,
    "Module b",
    /limit.*line 2/,
    /limit.*line 3/,
  ]);
  const total = Number(/(\d+) items in/.exec(await panel.innerText())?.[1]);
  await expect(panel).toContainText(`${total - 3} items of the standard library left out`);
  await expect(panel).toContainText("not the text in the editor");
});

// Playwright does not hear of Firefox's downloads, so there the hash stands for the bytes.
test("a certificate has the root that the command line gives it", EVERYWHERE, async ({ page }) => {
  const text = `edition 2021\ninclude lib.nat\nval zero : ∀n∈nat, n + 0 ≡ n = auto\n`;
  await page.goto(link(text));
  await expect(status(page)).toContainText("Proved");
  await expect(page.locator(".cm-content")).toContainText("auto");
  await press(page, "Certify");
  const root = await page.locator(".root").innerText();
  await drop(page, "other.pmlc", certify(text));
  await expect(page.locator("#certificate")).toContainText("other.pmlc: verified");
  await expect(page.locator(".root")).toHaveText(root);
});
