// Input for the tests: real recordings where they are at hand, and signals made here.

import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../scripts/lib/shell.mjs";

const folder = process.env.ECG_LENS_DATA ?? join(root, "../shared/data");

export const real = (path) => join(folder, path);

/** Options for a test that reads real data: without the data it fails in CI, and elsewhere is skipped. */
export const needsData = { skip: !existsSync(folder) && !process.env.CI && `${folder} is missing; set ECG_LENS_DATA` };

export const scratch = mkdtempSync(join(tmpdir(), "ecg-lens-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export function made(name, content) {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

/** A synthetic ECG: a sharp R wave and a broad T wave for each beat, the first at 0.4 s. */
export function pulses({ bpm = 75, fs = 250, seconds = 20 } = {}) {
  const bump = (time, at, width) => Math.exp(-0.5 * ((time - at) / width) ** 2);
  return Array.from({ length: fs * seconds }, (_, index) => {
    const time = ((index / fs - 0.2 + 60 / bpm) % (60 / bpm)) - 0.2;
    return (
      bump(time, 0, 0.011) -
      0.2 * bump(time, 0.03, 0.01) +
      0.2 * bump(time, 0.25, 0.045) +
      0.002 * Math.sin(index * index)
    );
  });
}

/** A CSV file's text, with a time column. */
export function table(values, fs, label = "II") {
  return [`time_s,${label}`, ...values.map((value, index) => `${index / fs},${value}`)].join("\n");
}
