// Archives, folders, lists of intervals, the flags on reading, and the limits.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { dist } from "../../scripts/lib/site.mjs";
import { ecgLens } from "../support/command.mjs";
import { made, pulses, scratch, table } from "../support/data.mjs";
import { zip } from "../support/zip.mjs";

const analyze = (...args) => ecgLens("analyze", ...args, "--json").lines();
const summary = (reports) =>
  reports.map(({ file, beats, error }) => [file.slice(scratch.length + 1), beats?.length ?? error.code]);
const csv = table(pulses(), 250);
const record = {
  "r.hea": "r 1 250\nr.dat 16 200\n",
  "r.dat": Buffer.from(Int16Array.from(pulses({ bpm: 120 }), (value) => 200 * value).buffer),
};

test("a gzip or a zip of one recording is that recording", () => {
  const files = [made("a.csv.gz", gzipSync(csv)), made("nameless", zip({ ...record, "__MACOSX/._r.hea": "\0\x05" }))];
  assert.deepEqual(summary(analyze(...files)), [
    ["a.csv.gz", 25],
    ["nameless", 40],
  ]);
  assert.equal(ecgLens("export", files[0]).stdout, ecgLens("export", made("a.csv", csv)).stdout);
});

test("a zip or a folder of several gives a line for each", () => {
  const bundle = made("class.zip", zip({ "one/a.csv": csv, "two.zip": zip(record), "empty.txt": "" }));
  assert.deepEqual(summary(analyze(bundle)), [
    ["class.zip/one/a.csv", 25],
    ["class.zip/two.zip/r.hea", 40],
    ["class.zip/empty.txt", "empty"],
  ]);
  assert.match(ecgLens("export", bundle).stderr, /holds 3 recordings/);

  mkdirSync(join(scratch, "lab/inner"), { recursive: true });
  for (const [name, content] of Object.entries({ ...record, "../a.csv": csv, ".hidden": "1" }))
    made(`lab/inner/${name}`, content);
  assert.deepEqual(summary(analyze(join(scratch, "lab"))), [
    ["lab/a.csv", 25],
    ["lab/inner/r.hea", 40],
  ]);
});

test("a list of intervals opens by its header, or by --rr", () => {
  const intervals = Array.from({ length: 300 }, (_, beat) => Math.round(1000 + 40 * Math.sin(0.2 * Math.PI * beat)));
  const bare = made("bare-rr.txt", intervals.map((ms) => ms / 1000).join("\n"));
  assert.match(analyze(bare)[0].error.message, /--rr/);
  for (const [report] of [analyze(bare, "--rr"), analyze(made("rr.csv", ["RR (ms)", ...intervals].join("\n")))]) {
    assert.deepEqual([report.recording.format, report.beats.length, report.heart_rate.mean_bpm], ["rr", 301, 60]);
    assert.ok(Math.abs(report.hrv.lf_ms2 / 800 - 1) < 0.05);
  }
  assert.equal(ecgLens("spectrum", bare, "--rr", "--json").lines()[0].error.code, "unsuitable_signal");
  assert.match(analyze(made("signal.csv", csv), "--rr")[0].error.message, /no RR interval/);
});

test("our own table of intervals opens again with the same variability", () => {
  const ecg = made("varied.csv", table([...pulses({ bpm: 75 }), ...pulses({ bpm: 72 })], 250));
  const [[signal], [list]] = [ecg, made("own.csv", ecgLens("beats", ecg, "--format", "rr").stdout)].map((file) =>
    analyze(file),
  );
  assert.deepEqual([list.recording.format, list.hrv.rmssd_ms], ["rr", signal.hrv.rmssd_ms]);
});

test("flags settle what a file leaves open", () => {
  const unclear = made("unclear.txt", "1,5\n2,25\n1,75\n");
  assert.equal(analyze(unclear, "--fs", 100)[0].error.code, "ambiguous");
  assert.match(ecgLens("export", unclear, "--fs", 100, "--separator", "none").stdout, /\n0\.0,1\.5\n/);
  assert.match(ecgLens("export", unclear, "--fs", 100, "--separator", "comma").stdout, /\n0\.0,1\.0,5\.0\n/);
  assert.equal(analyze(made("unit.csv", csv), "--unit", "µV")[0].recording.channels[0].unit, "µV");
  assert.equal(ecgLens("analyze", unclear, "--separator", "dots").status, 2);
});

test("a label that a spreadsheet would run stays text", () => {
  assert.match(ecgLens("export", made("formula.csv", table([1, 2, 3, 2], 250, "=1+1"))).stdout, /^time_s,'=1\+1\n/);
});

test("input past a limit is refused within 64 MiB, and long before it could have been read", () => {
  const npy = "{'descr': '<f8', 'fortran_order': False, 'shape': (4000000000,), }".padEnd(117);
  made("huge.dat", Buffer.alloc(64));
  const files = [
    made("huge.hea", "huge 1 360 9000000000\nhuge.dat 16\n"),
    made(
      "huge.npy",
      Buffer.concat([Buffer.from("\x93NUMPY\x01\x00\x76\x00", "latin1"), Buffer.from(`${npy}\n`), Buffer.alloc(64)]),
    ),
    made(
      "wide.csv",
      `${Array.from({ length: 400 }, (_, lead) => `L${lead}`)}\n${`${Array(400).fill(1)}\n`.repeat(500)}`,
    ),
    made("bomb.zip", zip({ "a.csv": csv }, 4e9)),
    made("bomb.gz", Buffer.concat(Array(80).fill(gzipSync(Buffer.alloc(8e6, "1\n"))))),
    made("deep.xml", `<?xml version="1.0"?><AnnotatedECG>${"<a>".repeat(1e6)}`),
    made("deep.json", "[".repeat(1e6)),
  ];
  const flags = ["--wasm-max-mem-pages=1024", join(dist, "cli.js"), "analyze", "--json", "--fs", "360"];
  const { stdout } = spawnSync(process.execPath, [...flags, ...files], { encoding: "utf8", timeout: 120_000 });
  const codes = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).error?.code);
  assert.deepEqual(codes, Array(files.length).fill("over_limit"), stdout.slice(0, 2000));
});
