// What the rows share: the built library, the signal, a folder for files, and Python.

import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ensurePython } from "../lib/setup.mjs";
import { root } from "../lib/shell.mjs";
import { dist } from "../lib/site.mjs";

/** @typedef {Awaited<ReturnType<typeof setUp>>} Stage */
/** @typedef {typeof import("../../www/node.js")} Library */

export const FS_HZ = 360;
/** The length of a record of MIT-BIH. */
export const HALF_HOUR = 650_000;
export const DAY = 48 * HALF_HOUR;

/** @param {Library} library */
async function halfHour(library) {
  const record = join(process.env.ECG_LENS_DATA ?? join(root, "../shared/data"), "mitdb/100.hea");
  const isReal = existsSync(record);
  const recording = await library.open(isReal ? record : { sample: "sinus" });
  const once = (await library.kernels()).resample(recording.samples({ lead: 0 }), recording.facts().fs_hz, FS_HZ);
  recording.close();
  return {
    signal: Float64Array.from({ length: HALF_HOUR }, (_, index) => once[index % once.length] ?? 0),
    inputName: isReal
      ? "MIT-BIH record 100, lead MLII"
      : `the synthetic sample "sinus", repeated (${record} is missing)`,
  };
}

export async function setUp() {
  const programs = ensurePython("bench", ["scipy", "pandas", "pillow", "wfdb", "sleepecg", "neurokit2"]);
  /** @type {Library} */
  const library = await import(pathToFileURL(join(dist, "node.js")).href);
  const folder = mkdtempSync(join(tmpdir(), "ecg-lens-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const { signal, inputName } = await halfHour(library);
  writeFileSync(join(folder, "signal.f64"), signal);

  /** @type {(script: string, args: (string | number)[]) => string} */
  const runScript = (script, args) =>
    execFileSync(join(programs, "python"), [join(root, "scripts/bench", script), ...args.map(String)], {
      cwd: folder,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "inherit"],
    }).trim();

  return {
    library,
    signal,
    inputName,
    folder,
    /** What this function of inputs.py returns.
     * @param {(string | number)[]} call */
    python: (...call) => runScript("inputs.py", call),
    /** The time and the result of this function of rivals.py.
     * @param {string} name
     * @param {(string | number)[]} call */
    rival(name, ...call) {
      const ms = Number(runScript("rivals.py", call));
      return { name, ms, result: new Float64Array(new Uint8Array(readFileSync(join(folder, "result.f64"))).buffer) };
    },
  };
}
