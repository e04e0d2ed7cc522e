import {
  drop,
  EVERYWHERE,
  expect,
  IDENTITY,
  LOOP,
  lines,
  link,
  press,
  status,
  test,
  write,
} from "./harness.ts";

test(
  "a run that loops is stopped, and one that prints for ever is ended",
  EVERYWHERE,
  async ({ page }) => {
    await page.goto(link(LOOP));
    await expect(status(page)).toContainText("assumed");
    await page.keyboard.press("Control+Enter");
    await expect(page.locator("#output")).toHaveText("started");
    await page.keyboard.press("Control+.");
    await expect(page.locator("#outcome")).toHaveText("Stopped.");
    await write(page, LOOP.replace("{ spin u }", '{ print "again"; spin u }'));
    await press(page, "Run");
    await expect(page.locator("#outcome")).toContainText("printed over");
  },
);

/** Prints 1,200 lines, and then loops. */
const PRINTING = `edition 2021
val unsafe spin : {} ⇒ {} = fun u { spin u }
val hundred : {} ⇒ {} = fun u { ${'print "x\\n"; '.repeat(100)}{} }
val main : {} = ${"hundred {}; ".repeat(12)}print "end"; spin {}`;

test(
  "Stop leaves all the output, scrolled to its end, and the outcome in view",
  EVERYWHERE,
  async ({ page }) => {
    const output = page.locator("#output");
    await page.goto(link(PRINTING));
    await expect(status(page)).toContainText("assumed");
    await press(page, "Run");
    await expect(output).toContainText("end");
    await press(page, "Stop");
    await expect(page.locator("#outcome")).toHaveText("Stopped.");
    expect(await output.textContent()).toBe(`${"x\n".repeat(1200)}end`);
    await expect(page.locator("#outcome")).toBeInViewport({ ratio: 1 });
    expect(await output.evaluate((it) => it.scrollTop)).toBeGreaterThan(1000);
    expect(
      await output.evaluate((it) => it.scrollHeight - it.scrollTop - it.clientHeight),
    ).toBeLessThan(2);
  },
);

test("Stop loses no output that is still on its way to the page", EVERYWHERE, async ({ page }) => {
  // The page is held up at the first write, while the program makes the rest, and then Stop is pressed.
  await page.addInitScript(() => {
    window.Worker = class extends Worker {
      constructor(url: string, options?: WorkerOptions) {
        super(url, options);
        const holdUp = ({ data }: MessageEvent) => {
          if (data.kind !== "printed") return;
          this.removeEventListener("message", holdUp);
          for (const end = Date.now() + 3000; Date.now() < end; );
          document.getElementById("stop")?.click();
        };
        this.addEventListener("message", holdUp);
      }
    };
  });
  await page.goto(link(PRINTING));
  await expect(status(page)).toContainText("assumed");
  await press(page, "Run");
  await expect(page.locator("#outcome")).toHaveText("Stopped.");
  expect(await page.locator("#output").textContent()).toBe(`${"x\n".repeat(1200)}end`);
});

test("a run goes on through Format, Certify, Proof and Open", EVERYWHERE, async ({ page }) => {
  await page.goto(link(LOOP.replaceAll(" : ", "     :     ")));
  await expect(status(page)).toContainText("assumed");
  await page.keyboard.press("Control+End");
  for (const _ of " {}") await page.keyboard.press("ArrowLeft");
  await press(page, "Run");
  await expect(page.locator("#output")).toHaveText("started");
  await press(page, "Format");
  await expect(lines(page).last()).toHaveText("");
  await page.keyboard.type(" ");
  expect(await lines(page).allTextContents()).toContain(
    'val main : {} = print "started"; spin  {}',
  );
  await press(page, "Certify");
  await press(page, "Proof of main.spin");
  await expect(page.getByRole("tree")).toBeVisible();
  await press(page, "Close");
  await drop(page, "other.pml", Buffer.from(IDENTITY));
  await expect(status(page)).toContainText("Proved: 2 items");
  await page.getByRole("tab", { name: "Output" }).click();
  await expect(page.locator("#outcome")).toHaveText("Running…");
  await expect(page.getByText("The text has changed since this run began.")).toBeVisible();
  await press(page, "Stop");
  await expect(page.locator("#outcome")).toHaveText("Stopped.");
});
