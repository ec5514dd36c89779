// Every view, worked by its controls.

import assert from "node:assert/strict";
import { test } from "node:test";
import { changes, download, next, stat, visit } from "../support/page.mjs";

const enter = (label, value) => async (page) => {
  await page.getByLabel(label, { exact: true }).fill(value);
  await page.keyboard.press("Enter");
};

const WORK = {
  spectrum: ["spectrum", (page) => page.getByLabel("Window", { exact: true }).selectOption("blackman")],
  spectrogram: ["spectrogram", (page) => page.getByRole("checkbox").first().check()],
  resample: ["resample", enter("New rate", "40")],
  filter: ["filter", (page) => page.getByLabel("Order slider").press("ArrowRight")],
  detectors: ["detectors", (page) => page.getByRole("checkbox").first().check()],
  rhythm: ["hrv", (page) => page.getByRole("button", { name: "Selection", exact: true }).first().click()],
  periodicity: ["autocorrelation", enter("Count", "1000")],
  models: ["ar", enter("AR order", "4")],
  compare: [
    "compare",
    (page) =>
      page
        .getByLabel("Length of the selection")
        .fill("5")
        .then(() => page.keyboard.press("Enter")),
  ],
};

for (const [view, [method, work]] of Object.entries(WORK)) {
  test(`${view} fits 360 px, explains itself, follows a control and downloads every figure`, async (t) => {
    const page = await visit(t, `?sample=noisy&duration=10&view=${view}`, { viewport: { width: 360, height: 800 } });
    await next(page, "ecg-result");
    for (const formula of await page.locator(".formulas").all()) {
      await formula.locator("summary").click();
      await formula.locator("math").first().waitFor();
    }
    assert.equal(await page.locator(".blank, .temml-error, merror").count(), 0);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    assert.ok((await page.locator(".formulas math").count()) > 0);
    await changes(page.locator(`[data-method=${method}] ecg-lens-plot`).first(), () => work(page));
    for (const plot of await page.locator(".method ecg-lens-plot").all()) {
      const table = (await download(plot, "CSV")).toString();
      assert.ok(table.trim().split("\n").length > 2 && !table.includes("NaN"), table.slice(0, 200));
      // Chromium drops downloads that follow each other faster than ten a second.
      await page.waitForTimeout(120);
    }
  });
}

test("an impossible setting gets a sentence, and its control stays", async (t) => {
  const page = await visit(t, "?sample=sinus&view=filter");
  await enter("Upper edge", "200")(page);
  await page.getByText("Choose one above 0 and under 180 Hz").waitFor();
  await enter("Upper edge", "20")(page);
  await stat(page, "Stability", "Stable");
});

test("a second open recording is overlaid and compared", async (t) => {
  const page = await visit(t, "?sample=sinus&view=periodicity");
  await next(page, "ecg-result");
  await page.getByLabel("Recording", { exact: true }).selectOption("tachycardia");
  await page.getByRole("table").filter({ hasText: "Sinus rhythm" }).filter({ hasText: "Tachycardia" }).waitFor();
  await page.getByRole("button", { name: "Compare" }).click();
  assert.match(await page.getByLabel("B: recording").locator(":checked").innerText(), /Sinus rhythm/);
});
