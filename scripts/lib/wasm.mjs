// Rust to build/: the module, its JavaScript glue and types, and the catalog of views.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { catalogSource } from "./catalog.mjs";
import { ensureWasmBindgen, ensureWasmTarget, WASM_TARGET } from "./setup.mjs";
import { root, run, runPackage, say } from "./shell.mjs";

const build = join(root, "build");
export const modulePath = join(build, "ecg_lens_bg.wasm");

/** @param {boolean} quick skips the optimisations that take long */
export async function buildWasm(quick) {
  ensureWasmTarget();
  const wasmBindgen = ensureWasmBindgen();
  const profile = quick ? "quick" : "release";
  say(`Compiling Rust to WebAssembly (${profile})`);
  // Panic messages name source files; the remapping keeps the builder's folders out of the module.
  const remap = `--remap-path-prefix=${process.env.CARGO_HOME ?? join(homedir(), ".cargo")}=cargo`;
  const flags = ["--config", `target.${WASM_TARGET}.rustflags=[${JSON.stringify(remap)}]`];
  run("cargo", [
    "rustc",
    "--lib",
    "--crate-type",
    "cdylib",
    "--locked",
    "--profile",
    profile,
    "--target",
    WASM_TARGET,
    ...(quick ? [] : flags),
  ]);

  const compiled = resolve(root, process.env.CARGO_TARGET_DIR ?? "target", WASM_TARGET, profile, "ecg_lens.wasm");
  const inputs = [compiled, new URL(import.meta.url), new URL("catalog.mjs", import.meta.url)];
  const digest = inputs.reduce((hash, file) => hash.update(readFileSync(file)), createHash("sha256")).digest("hex");
  const stamp = join(build, "digest");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;

  rmSync(build, { recursive: true, force: true });
  mkdirSync(build);
  run(wasmBindgen, [compiled, "--target", "web", "--omit-default-module-path", "--out-dir", build]);
  if (!quick) {
    say("Optimising the module");
    runPackage("binaryen/bin/wasm-opt", ["-O2", "--strip-debug", modulePath, "-o", modulePath]);
  }
  const glue = await import(pathToFileURL(join(build, "ecg_lens.js")).href);
  glue.initSync({ module: readFileSync(modulePath) });
  writeFileSync(join(build, "catalog.ts"), catalogSource(glue.catalog()));
  writeFileSync(stamp, digest);
}
