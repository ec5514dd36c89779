// ECG paper from the page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { changes, next, stat, visit } from "../support/page.mjs";

async function saved(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  return readFileSync(await file.path());
}

test("the preview follows the controls, and the downloads are at true scale", async (t) => {
  const page = await visit(t, "?sample=vt&view=picture&duration=4&dpi=127", { viewport: { width: 360, height: 800 } });
  await next(page, "ecg-result");
  const preview = page.locator("[data-method=print] ecg-lens-plot");
  await changes(preview, () => page.getByLabel("Segment", { exact: true }).selectOption("notable"));
  await stat(page, "Printed", "Ventricular tachycardia");
  await changes(preview, () => page.getByRole("button", { name: "50 mm/s" }).click());
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);

  const png = await saved(page, "Download PNG");
  assert.deepEqual([png.readUInt32BE(16), png.readUInt32BE(png.indexOf("pHYs") + 4)], [5 * 525, 5000]);
  const svg = (await saved(page, "Download SVG")).toString();
  assert.match(svg, />50 mm\/s<.*>Synthetic</s);
  const widthPx = await page.evaluate((text) => {
    const drawing = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    return document.body.appendChild(drawing).width.baseVal.value;
  }, svg);
  assert.equal(Math.round((widthPx / 96) * 25.4), 525);
});

test("a 12-lead sheet of one lead gets a sentence, and no downloads", async (t) => {
  const page = await visit(t, "?sample=sinus&view=picture&sheet=6x2");
  await page.getByText("needs all twelve standard leads").waitFor();
  assert.equal(await page.getByRole("button", { name: "Download PNG" }).count(), 0);
  await page.getByLabel("Sheet", { exact: true }).selectOption("strip");
  await page.getByRole("button", { name: "Download PNG" }).waitFor();
});
