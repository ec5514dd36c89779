import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { dist } from "../../scripts/lib/site.mjs";

/** Runs the built command. `lines()` parses its JSON. */
export function ecgLens(...args) {
  const done = spawnSync(process.execPath, [join(dist, "cli.js"), ...args.map(String)], {
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  return { ...done, lines: () => done.stdout.trim().split("\n").map(JSON.parse) };
}
