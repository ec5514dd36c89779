// Long recordings: the peak memory of the command and of the page, and the time that a correction takes.

import { rmSync } from "node:fs";
import { runCommand } from "./command.mjs";
import { drop, heldBytes, relabelMs, withPages } from "./probe.mjs";
import { atMost, checkAgreement, megabytes } from "./rows.mjs";
import { FS_HZ, HALF_HOUR } from "./stage.mjs";

const DAY_S = 86_400;
/** Each with its leads, its rate, its days, and the most bytes that it may take. */
const RECORDS = /** @type {const} */ ([
  ["24 h", 1, FS_HZ, 1, 300e6],
  ["24 h, 3 × 1000 Hz", 3, 1000, 1, 1000e6],
  ["14 days, 250 Hz", 1, 250, 14, 1500e6],
]);

/** @param {import("./stage.mjs").Stage} stage */
export async function* long({ library, signal, folder, python }) {
  const perDay = ((await library.analyze(signal, { fs: FS_HZ })).beats.length * DAY_S * FS_HZ) / HALF_HOUR;
  for (const [title, leads, fsHz, days, limit] of RECORDS) {
    const header = python("holter", leads, fsHz, days * DAY_S);
    const { bytes, printed } = runCommand(folder, ["analyze", header], 1);
    checkAgreement(`${title}: beats`, [printed.beats.length], [days * perDay], 0.01);
    yield atMost(`The command, ${title}: memory`, bytes, limit, megabytes);
    yield* withPages(async function* (visit) {
      const page = await visit();
      await drop(page, header);
      yield atMost(`Page, ${title}: memory`, await heldBytes(page), limit, megabytes);
      if (title === "24 h") yield atMost("Page, 24 h: relabelling a beat", await relabelMs(page), 100);
    });
    rmSync(header.replace(/hea$/, "dat"));
  }
  const { bytes } = runCommand(folder, ["welch", python("holter", 1, 1000, DAY_S)], 1);
  yield atMost("Welch, 24 h at 1000 Hz: memory", bytes, 600e6, megabytes);
}
