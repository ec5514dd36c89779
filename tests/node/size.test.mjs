// What a course page has to download.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { dist } from "../../scripts/lib/site.mjs";

const gzipped = (name) => gzipSync(readFileSync(join(dist, name))).length;

test("the widget's script and its module come to at most 1.2 MB, gzipped", (t) => {
  const [script, lean, full] = ["embed.js", "ecg-lens.wasm", "ecg-lens-full.wasm"].map(gzipped);
  t.diagnostic(`bytes, gzipped: script ${script}, module ${lean}, full module ${full}`);
  assert.ok(script + lean <= 1_200_000, `${script + lean} bytes`);
});
