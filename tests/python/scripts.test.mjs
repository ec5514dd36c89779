// Each script of `--python` runs on the files that its first lines ask for, and must print what `--json` gives.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";
import { ensurePython } from "../../scripts/lib/setup.mjs";
import { dist } from "../../scripts/lib/site.mjs";
import { CASES, FILES } from "./cases.mjs";

/** As shares of a field's largest value. The resampler's table of weights is good to the second. */
const TOLERANCE = 1e-7;
const TABLED_TOLERANCE = 1e-4;

const python = join(ensurePython("scripts", ["numpy>=2", "scipy", "PyWavelets"]), "python");
const home = mkdtempSync(join(tmpdir(), "ecg-lens-python-"));
after(() => rmSync(home, { recursive: true }));
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(home, name), text);

const run = async (program, args) =>
  (await promisify(execFile)(program, args, { cwd: home, maxBuffer: 1 << 28 })).stdout;
const answers = new Map();

function ecgLens(words) {
  const key = words.join(" ");
  if (!answers.has(key)) answers.set(key, run(process.execPath, [join(dist, "cli.js"), ...words]));
  return answers.get(key);
}

async function prepare(call, folder) {
  const words = call.split(" ");
  if (!(words[1] in FILES)) words.splice(1, 0, "ecg.csv");
  mkdirSync(folder);
  const path = join(folder, "script.py");
  const fields = JSON.parse(await ecgLens([...words, "--lead", "0", "--json", "--python", path]));
  const script = readFileSync(path, "utf8");
  for (const [, command, name] of script.matchAll(/^# +ecg-lens (.*) > (\S+)$/gm)) {
    const named = command.split(" ").map((word) => ({ FILE: words[1], OTHER_FILE: words[2] })[word] ?? word);
    writeFileSync(join(folder, name), await ecgLens([...named, ...words.filter((word) => word === "--rr")]));
  }
  return { fields, script };
}

const folders = CASES.map((_, index) => join(home, String(index)));
const prepared = [];
const waiting = CASES.entries();
const work = async () => {
  for (const [index, call] of waiting)
    prepared[index] = await prepare(call, folders[index]).catch((error) => ({ error }));
};
await Promise.all(Array.from({ length: availableParallelism() }, work));
await run(python, [join(import.meta.dirname, "run_scripts.py"), ...folders]);

/** A step of `path` into a list is an index or an item's name. */
const fieldAt = (fields, path) =>
  path.split(".").reduce((value, step) => value?.[step] ?? value?.find?.(({ name }) => name === step), fields);

function assertClose(name, printed, expected, tolerance) {
  assert.notEqual(expected, undefined, `${name} is no field`);
  const flat = (value) => {
    if (name === "poles") return value.toSorted((a, b) => a[1] - b[1] || a[0] - b[0]).flat();
    // A half turn is the same either way round, and bin 0 of a mean-free signal has no phase.
    if (name === "phase_rad") return value.slice(1).flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
    return [value].flat(2).map(Number);
  };
  const [ours, theirs] = [flat(expected), flat(printed)];
  assert.ok(ours.length > 0, `${name} is empty`);
  assert.equal(theirs.length, ours.length, `the length of ${name}`);
  const allowed = tolerance * ours.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const at = ours.findIndex((value, index) => !(Math.abs(value - theirs[index]) <= allowed));
  assert.equal(at, -1, `${name}[${at}] is ${theirs[at]} in Python and ${ours[at]} here`);
}

for (const [index, call] of CASES.entries()) {
  test(call, () => {
    const { fields, script, error: failure } = prepared[index];
    assert.ifError(failure);
    assert.doesNotMatch(script, /SystemExit|#:/);
    const { printed, error } = JSON.parse(readFileSync(join(folders[index], "printed.json"), "utf8"));
    assert.ifError(error);
    assert.ok(Object.keys(printed).length > 0);
    for (const [name, value] of Object.entries(printed)) {
      if (name === "candidates") {
        const reach = 0.1 * 360;
        assert.ok(fields.beats.length > 0 && fields.beats.every((at) => value.some((it) => Math.abs(it - at) < reach)));
      } else {
        assertClose(name, value, fieldAt(fields, name), call.includes("77.77") ? TABLED_TOLERANCE : TOLERANCE);
      }
    }
  });
}
