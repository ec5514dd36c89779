// "Copy as Python": the script, and the file that it reads.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { visit } from "../support/page.mjs";

test("the script has the view's settings, and its button downloads the samples that it reads", async (t) => {
  const page = await visit(t, "?sample=sinus&view=spectrum&window=hann&start=2&duration=5");
  const section = page.locator('[data-method="spectrum"]');
  await section.getByText("Copy as Python").click();
  const script = await section.getByLabel("Python script").inputValue();
  assert.match(script, /^WINDOW = "hann"$/m);
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    section.getByRole("button", { name: "Download signal.csv" }).click(),
  ]);
  assert.ok(script.includes(`read("${file.suggestedFilename()}"`));
  const [header, ...rows] = readFileSync(await file.path(), "utf8")
    .trim()
    .split("\n");
  assert.match(header, /^time_s,[^,]+$/);
  assert.equal(Number.parseFloat(rows[0]), 2);
  assert.match(script, new RegExp(`^SAMPLES = ${rows.length}$`, "m"));
});
