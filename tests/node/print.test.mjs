// ECG paper from the command and the library.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { print } from "ecg-lens";
import { ecgLens } from "../support/command.mjs";
import { made, pulses, scratch, table } from "../support/data.mjs";

const steady = made("to-print.csv", table(pulses(), 250, "II (mV)"));
const [png, svg] = ["paper.png", "paper.svg"].map((name) => join(scratch, name));

test("the command saves both files at the size that it reports, and the library gives the same bytes", async () => {
  const flags = ["--duration", 10, "--print-gain", 20, "--dpi", 127];
  const [told] = ecgLens("print", steady, ...flags, "--png", png, "--svg", svg, "--json").lines();
  assert.deepEqual(
    [told.sheet, told.mm_per_s, told.mm_per_mv, told.width_mm, told.width_px, told.height_px],
    ["strip", 25, 20, 270, 1350, 5 * told.height_mm],
  );
  const bytes = readFileSync(png);
  assert.deepEqual(
    [16, 20, bytes.indexOf("pHYs") + 4].map((at) => bytes.readUInt32BE(at)),
    [told.width_px, told.height_px, 5000],
  );
  assert.ok(readFileSync(svg, "utf8").includes(`width="270mm" height="${told.height_mm}mm"`));
  for (const [format, path] of Object.entries({ png, svg })) {
    const printed = await print(steady, { duration: 10, printGain: "20", dpi: 127, format });
    assert.ok(readFileSync(path).equals(printed.bytes), format);
    assert.equal(printed.height_mm, told.height_mm);
  }
});

test("what cannot be printed gets a reason, and leaves no file", async () => {
  const bare = ecgLens("print", steady);
  assert.equal(bare.status, 2);
  assert.match(bare.stderr, /needs --png FILE, --svg FILE or both/);
  const never = join(scratch, "never.png");
  assert.equal(ecgLens("print", steady, steady, "--png", never).status, 2);
  const [{ error }] = ecgLens("print", steady, "--sheet", "3x4", "--png", never, "--json").lines();
  assert.match(error.message, /lacks I, III, aVR/);
  assert.equal(existsSync(never), false);
  const lost = ecgLens("print", steady, "--png", join(scratch, "no/folder.png"), "--dpi", 72, "--json").lines();
  assert.deepEqual(
    lost.map(({ error }) => error.code),
    ["unwritable"],
  );
  await assert.rejects(print(steady, { format: "pdf" }), { code: "bad_option" });
});
