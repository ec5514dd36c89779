// The Filter view: its z-plane, coefficients and result.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { changes, download, dragBy, next, plotNamed, stat, visit } from "../support/page.mjs";

async function withFilter(t, settings = "") {
  const page = await visit(t, `?sample=mains&view=filter&${settings}`, { viewport: { width: 1280, height: 1500 } });
  await next(page, "ecg-result");
  return page;
}

test("a pole is dragged out of the circle and back by keys, and response and signal follow", async (t) => {
  const page = await withFilter(t, "poles=0.5,0.5");
  await stat(page, "Largest pole radius", "0.707");
  const pole = page.getByRole("button", { name: /^Pole 1\./ });
  const { x, y } = await pole.boundingBox();
  await page.mouse.move(x + 10, y + 10);
  await page.mouse.down();
  // While the button is still down.
  for (const [title, dx] of [
    ["Magnitude response", 12],
    ["The signal, before and after", 24],
  ]) {
    await changes(plotNamed(page, title), () => page.mouse.move(x + 10 + dx, y + 10));
  }
  await page.mouse.up();
  await stat(page, "Largest pole radius", /^0\.8[56]\d$/);
  assert.match(await page.getByLabel("Poles", { exact: true }).inputValue(), /^0\.(69\d*|7|70\d*),0\.5$/);
  const mirrored = await page.getByRole("button", { name: /^Pole 1, mirrored/ }).boundingBox();
  assert.ok(Math.abs(mirrored.x - x - 24) < 2);

  await dragBy(page, pole, 28);
  await stat(page, "Stability", "Unstable");
  await page.getByText("Move every pole inside the circle").waitFor();
  await page.keyboard.press("Shift+ArrowLeft");
  await page.keyboard.press("Shift+ArrowLeft");
  await stat(page, "Stability", "Stable");
  await page.keyboard.press("Delete");
  await stat(page, "Order of H(z)", "0");
  await page.getByRole("button", { name: "Add a zero pair" }).click();
  await stat(page, "Order of H(z)", "2");
});

test("dragging a designed filter makes it one's own, and a preset takes over again", async (t) => {
  const page = await withFilter(t, "type=lowpass");
  await dragBy(page, page.getByRole("button", { name: /^Pole 1\./ }), -30);
  await page.getByLabel("Zeros", { exact: true }).waitFor();
  assert.equal(await page.getByLabel("Zeros", { exact: true }).inputValue(), "-1,0; -1,0");
  await page.getByLabel("Start from").selectOption("qrs");
  await stat(page, "Order of H(z)", "12");
});

test("copied coefficients paste back in", async (t) => {
  const page = await withFilter(t, "preset=pan-tompkins");
  const before = await download(plotNamed(page, "The signal, before and after"), "CSV");
  await page.getByText("Copy the coefficients").click();
  await page.getByLabel("What to copy").selectOption("MATLAB: sections");
  const code = await page.getByLabel("MATLAB: sections").inputValue();
  await page.getByLabel("Family").selectOption("pasted");
  await page.getByText(/^Paste "b = /).waitFor();
  await page.getByLabel("Coefficients", { exact: true }).fill(code);
  await stat(page, "Order of H(z)", "4");
  assert.deepEqual(await download(plotNamed(page, "The signal, before and after"), "CSV"), before);
});

test("one click notches out the hum, and the result goes to a file and to the other views", async (t) => {
  const page = await visit(t, "?sample=mains&view=spectrum");
  await stat(page, "Mains hum", "50 Hz");
  await page.getByRole("button", { name: "Notch out the hum at 50 Hz" }).click();
  await stat(page, "Order of H(z)", "2");
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Download the result" }).click(),
  ]);
  assert.equal(
    readFileSync(await file.path(), "utf8")
      .trim()
      .split("\n").length,
    1 + 3600,
  );
  await page.getByRole("button", { name: "Use the result in other views" }).click();
  await page.getByText("11 beats in 10 s").waitFor();
  await page.getByRole("button", { name: "Frequency" }).click();
  await stat(page, "Mains hum", "None found");
});

test("the noise lab shows the ratio before and after", async (t) => {
  const page = await withFilter(t);
  await page.getByLabel("Noise lab").selectOption("white");
  await page.getByLabel("Signal-to-noise ratio", { exact: true }).fill("-20");
  await page.keyboard.press("Enter");
  await stat(page, "SNR before", "−20.0 dB");
  await stat(page, "SNR after", /^−1[45]\.\d dB$/);
});
