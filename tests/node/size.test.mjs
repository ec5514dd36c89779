// What a course page has to download.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { dist } from "../../scripts/lib/site.mjs";

const gzipped = (name) => gzipSync(readFileSync(join(dist, name))).length;

test("the first load is at most 1.6 MB gzipped, and what loads on demand at most 5 MB", (t) => {
  const [script, lean, full] = ["embed.js", "ecg-lens.wasm", "ecg-lens-full.wasm"].map(gzipped);
  t.diagnostic(`bytes, gzipped: script ${script}, module ${lean}, full module ${full}`);
  assert.ok(script + lean <= 1_600_000, `${script + lean} bytes`);
  assert.ok(full <= 5_000_000, `${full} bytes`);
});
