// Runs the built command, for its time and its peak memory.

import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { dist } from "../lib/site.mjs";

/** The shortest time and the most memory of some runs, and the JSON that it printed.
 * @param {string} folder
 * @param {string[]} call
 * @param {number} count */
export function runCommand(folder, call, count) {
  const path = join(folder, "printed.json");
  const runs = Array.from({ length: count }, () => {
    const out = openSync(path, "w");
    const args = ["--import", new URL("peak-memory.mjs", import.meta.url).href, join(dist, "cli.js")];
    const start = performance.now();
    const { status, stderr } = spawnSync(process.execPath, [...args, ...call, "--json"], {
      stdio: ["ignore", out, "pipe"],
      encoding: "utf8",
    });
    const ms = performance.now() - start;
    closeSync(out);
    if (status !== 0) throw new Error(`The command failed: ${stderr}${readFileSync(path, "utf8").slice(0, 300)}`);
    return { ms, bytes: Number(stderr.trim().split("\n").at(-1)) };
  });
  return {
    ms: Math.min(...runs.map(({ ms }) => ms)),
    bytes: Math.max(...runs.map(({ bytes }) => bytes)),
    printed: JSON.parse(readFileSync(path, "utf8")),
  };
}
