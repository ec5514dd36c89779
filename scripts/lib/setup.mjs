// Installs what the build needs and the machine lacks. Each step is quick when there is nothing to do.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { attempt, cache, fail, isWindows, printedBy, root, run, say } from "./shell.mjs";

export const WASM_TARGET = "wasm32-unknown-unknown";

export function ensurePackages() {
  const stamp = join(root, "node_modules", ".lock-digest");
  const digest = createHash("sha256")
    .update(readFileSync(join(root, "package-lock.json")))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  say("Installing the npm packages");
  // The flags undo what an enclosing `npm pack --dry-run` or `npm install --global` would pass down.
  run("npm", ["ci", "--ignore-scripts", "--include=dev", "--no-dry-run", "--no-global", "--no-audit", "--no-fund"]);
  writeFileSync(stamp, digest);
}

export function ensureWasmTarget() {
  const libraries = printedBy("rustc", ["--print", "target-libdir", "--target", WASM_TARGET]);
  if (!libraries) fail("Rust is not installed. Get it from https://rustup.rs and run this again.");
  if (existsSync(libraries)) return;
  say(`Adding the Rust target ${WASM_TARGET}`);
  if (!attempt("rustup", ["target", "add", WASM_TARGET])) {
    fail(`Rust's ${WASM_TARGET} target is missing, and rustup could not add it. Install it as you installed Rust.`);
  }
}

/** Returns the command of the wasm-bindgen that matches Cargo.lock; no other version can read the module. */
export function ensureWasmBindgen() {
  const version = /name = "wasm-bindgen"\s+version = "([^"]+)"/.exec(
    readFileSync(join(root, "Cargo.lock"), "utf8"),
  )?.[1];
  if (!version) fail("Cargo.lock does not name wasm-bindgen. Restore it from git.");
  const folder = join(cache, `wasm-bindgen-${version}`);
  const cached = join(folder, "bin", isWindows ? "wasm-bindgen.exe" : "wasm-bindgen");
  const found = [cached, "wasm-bindgen"].find((tool) => printedBy(tool, ["--version"])?.split(" ")[1] === version);
  if (found) return found;
  say(`Installing wasm-bindgen ${version} into ${folder} (once, about two minutes)`);
  run("cargo", [
    "install",
    "wasm-bindgen-cli",
    "--version",
    version,
    "--bin",
    "wasm-bindgen",
    "--debug",
    "--force",
    "--root",
    folder,
  ]);
  return cached;
}

/** Returns the folder of programs of a Python environment that has these packages.
 * @param {string} name
 * @param {string[]} packages */
export function ensurePython(name, packages) {
  const folder = join(cache, `python-${name}`);
  const [programs, stamp] = [join(folder, isWindows ? "Scripts" : "bin"), join(folder, "packages.txt")];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === packages.join("\n")) return programs;
  say(`Installing ${packages.join(", ")} into ${folder}`);
  if (!attempt(isWindows ? "python" : "python3", ["-m", "venv", folder]))
    fail("This needs Python 3 with its venv module. Install it and run this again.");
  run(join(programs, "python"), ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", ...packages]);
  writeFileSync(stamp, packages.join("\n"));
  return programs;
}
