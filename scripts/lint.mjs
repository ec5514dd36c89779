// Checks format, lints and types of all code. Warnings are errors.

import { join } from "node:path";
import { ensurePython, WASM_TARGET } from "./lib/setup.mjs";
import { attempt, printedBy, run, runPackage, say } from "./lib/shell.mjs";

// The TypeScript imports the types that the build generates from Rust.
await import("./build.mjs");

if (!printedBy("cargo", ["fmt", "--version"]) || !printedBy("cargo", ["clippy", "--version"])) {
  attempt("rustup", ["component", "add", "rustfmt", "clippy"]);
}
say("rustfmt");
run("cargo", ["fmt", "--all", "--check"]);
say("clippy, native and wasm");
run("cargo", ["clippy", "--locked", "--all-targets", "--", "-D", "warnings"]);
run("cargo", ["clippy", "--locked", "--target", WASM_TARGET, "--", "-D", "warnings"]);
run("cargo", ["clippy", "--locked", "--package", "ecg-lens-fuzz", "--no-default-features", "--", "-D", "warnings"]);
say("Biome");
runPackage("@biomejs/biome/bin/biome", ["ci", "--error-on-warnings"]);
say("tsc");
runPackage("typescript/bin/tsc", ["--strict"]);
runPackage("typescript/bin/tsc", ["--strict", "--project", "scripts"]);
say("ruff and mypy");
const python = ensurePython("lint", ["ruff==0.17.8", "mypy==2.5.0", "numpy", "scipy"]);
run(join(python, "ruff"), ["check", "--line-length", "120", "."]);
run(join(python, "ruff"), ["format", "--check", "--line-length", "120", "scripts"]);
run(join(python, "mypy"), ["--strict", "--ignore-missing-imports", "scripts"]);
