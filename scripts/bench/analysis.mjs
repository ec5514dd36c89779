// Beats, the whole analysis, the command, and reading files.

import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dist } from "../lib/site.mjs";
import { asFastAs, atMost, atMostTimes, checkAgreement, fastestMs, megabytes } from "./rows.mjs";
import { DAY, FS_HZ, HALF_HOUR } from "./stage.mjs";

/** @typedef {import("./stage.mjs").Stage} Stage */

const COMMAND_RUNS = 3;
/** Two detectors may differ by this share of the beats. */
const BEAT_COUNTS = 0.01;

/** @param {Stage} stage */
export async function* beats({ library, signal, rival }) {
  const [ours, sleepecg] = [await library.kernels(), rival("sleepecg", "beats", HALF_HOUR)];
  checkAgreement("Beats", [ours.beats(signal, FS_HZ).length], [sleepecg.result.length], BEAT_COUNTS);
  yield asFastAs("Beat detection, 30 min", await fastestMs(() => ours.beats(signal, FS_HZ)), sleepecg, 2);
}

/** @param {Stage} stage */
export async function* analysis({ library, signal, rival }) {
  /** @param {number} length */
  const analyze = (length) => library.analyze(signal.subarray(0, length), { fs: FS_HZ, unit: "mV" });
  const neurokit = rival("NeuroKit2", "analysis", HALF_HOUR);
  checkAgreement("Beats", [(await analyze(HALF_HOUR)).beats.length], [neurokit.result.length], BEAT_COUNTS);
  yield asFastAs("Whole analysis, 30 min", await fastestMs(() => analyze(HALF_HOUR)), neurokit, 300);
  yield atMost("Whole analysis, 10 s", await fastestMs(() => analyze(10 * FS_HZ)), 1);
}

/** @param {string} folder
 * @param {string} header */
function runCommand(folder, header) {
  const reportPath = join(folder, "report.json");
  const runs = Array.from({ length: COMMAND_RUNS }, () => {
    const out = openSync(reportPath, "w");
    const args = ["--import", new URL("peak-memory.mjs", import.meta.url).href, join(dist, "cli.js")];
    const start = performance.now();
    const { status, stderr } = spawnSync(process.execPath, [...args, "analyze", header, "--json"], {
      stdio: ["ignore", out, "pipe"],
      encoding: "utf8",
    });
    const ms = performance.now() - start;
    closeSync(out);
    if (status !== 0) throw new Error(`The command failed: ${stderr}${readFileSync(reportPath, "utf8").slice(0, 300)}`);
    return { ms, bytes: Number(stderr.trim().split("\n").at(-1)) };
  });
  return {
    ms: Math.min(...runs.map(({ ms }) => ms)),
    bytes: Math.max(...runs.map(({ bytes }) => bytes)),
    beatCount: Number(JSON.parse(readFileSync(reportPath, "utf8")).beats.length),
  };
}

/** @param {Stage} stage */
export async function* command({ folder, python, rival }) {
  const [day, tenth] = [python("record", "day", DAY), python("record", "tenth", DAY / 10)];
  const { name, ms, result } = rival("wfdb + sleepecg", "read_and_detect", "day");
  const whole = runCommand(folder, day);
  checkAgreement("Beats", [whole.beatCount], [result.length], BEAT_COUNTS);
  yield atMostTimes("The command, 24 h", whole.ms, { name, value: ms }, 2);
  yield atMost("The command, 24 h: peak memory", whole.bytes, 600e6, megabytes);
  yield atMostTimes(
    "The command, 24 h: growth",
    whole.ms,
    { name: "a tenth", value: runCommand(folder, tenth).ms },
    11,
  );
}

/** @param {Stage} stage */
export async function* csv({ library, python, rival }) {
  const path = python("table", 100e6);
  const pandas = rival("pandas", "read_csv", path);
  const recording = await library.open(path);
  checkAgreement("CSV", recording.samples({ lead: 0 }), pandas.result, 1e-15);
  recording.close();
  yield asFastAs("Reading a CSV of 100 MB", await fastestMs(async () => (await library.open(path)).close()), pandas, 1);
}

/** @param {Stage} stage */
export async function* pictures({ library, signal, folder, python }) {
  const [strip, options] = [signal.subarray(0, 30 * FS_HZ), /** @type {const} */ ({ fs: FS_HZ, unit: "mV" })];
  writeFileSync(join(folder, "paper.png"), (await library.print(strip, options)).bytes);
  const printed = await library.analyze(strip, options);
  for (const [title, name, width, height, limitMs] of /** @type {const} */ ([
    ["A picture of 1920×1080, PNG", "screen.png", 1920, 1080, 150],
    ["A photo of 12 megapixels, JPEG", "photo.jpg", 4000, 3000, 1500],
  ])) {
    const path = python("picture", name, width, height);
    const { heart_rate } = await library.analyze(path);
    checkAgreement(`${title}: heart rate`, [heart_rate.median_bpm ?? 0], [printed.heart_rate.median_bpm ?? 0], 0.03);
    yield atMost(title, await fastestMs(() => library.analyze(path)), limitMs);
  }
}
