// The packed package, installed in another folder.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import manifest from "../../package.json" with { type: "json" };
import { isWindows, root } from "../../scripts/lib/shell.mjs";
import { made, pulses, scratch, table } from "../support/data.mjs";

const inScratch = (program, ...args) =>
  execFileSync(program, args, { cwd: scratch, encoding: "utf8", shell: isWindows && program !== process.execPath });

// A copy is packed without its scripts, since they would rebuild dist/ under the other tests.
mkdirSync(join(scratch, "copy"));
cpSync(join(root, "dist"), join(scratch, "copy/dist"), { recursive: true });
made("copy/package.json", JSON.stringify({ ...manifest, scripts: {} }));
made("package.json", '{"type": "module"}');
inScratch("npm", "install", "--offline", "--no-audit", inScratch("npm", "pack", "--silent", "./copy").trim());
made("lab.csv", table(pulses(), 250));

test("npx runs the command", () => {
  assert.match(inScratch("npx", "--no", "ecg-lens", "analyze", "lab.csv"), /25 beats/);
});

test("a program imports the library, with its types", () => {
  made(
    "program.ts",
    `import { analyze, EcgError, open, spectrum } from "ecg-lens";
    const bpm: number | null = (await analyze("lab.csv")).heart_rate.median_bpm;
    const samples = (await open("lab.csv")).samples({ duration: 8 });
    const { magnitude } = await spectrum(samples, { fs: 250, window: "hann" });
    // @ts-expect-error: there is no such window
    const code = await spectrum(samples, { fs: 250, window: "round" }).catch((error) => error instanceof EcgError && error.code);
    console.log(JSON.stringify([bpm?.toFixed(0), magnitude.length, code]));`,
  );
  const tsc = [join(root, "node_modules/typescript/bin/tsc"), "--strict", "--target", "es2022", "program.ts"];
  inScratch(process.execPath, ...tsc, "--module", "preserve", "--moduleResolution", "bundler", "--noEmit");
  inScratch(process.execPath, ...tsc, "--module", "nodenext");
  assert.deepEqual(JSON.parse(inScratch(process.execPath, "program.js")), ["75", 1001, "bad_option"]);
});
