// TypeScript and build/ to dist/: the site, the single file, the library and the command.

import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, runPackage, say } from "./shell.mjs";
import { modulePath } from "./wasm.mjs";

export const dist = join(root, "dist");

/** @param {string} entry under www/
 * @param {import("esbuild").BuildOptions} options */
async function bundle(entry, options = {}) {
  const esbuild = await import("esbuild");
  const { outputFiles } = await esbuild.build({
    absWorkingDir: root,
    entryPoints: [join("www", entry)],
    bundle: true,
    write: false,
    format: "esm",
    target: "es2022",
    minify: options.platform !== "node",
    loader: { ".css": "text" },
    ...options,
  });
  return outputFiles?.[0]?.text ?? "";
}

/** @param {string} script */
const inlineScript = (script) =>
  `<script type="module">${script.replaceAll("</script", "<\\/script").replaceAll("<!--", "\\x3C!--")}</script>`;

export async function buildSite() {
  say("Bundling the page, the library and the command into dist/");
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(join(dist, "types/build"), { recursive: true });
  /** @type {(name: string, text: string) => void} */
  const write = (name, text) => writeFileSync(join(dist, name), text);

  const worker = JSON.stringify(await bundle("engine/worker.ts", { format: "iife" }));
  /** @type {(wasm: string) => Promise<string>} */
  const widget = (wasm) => bundle("browser.ts", { define: { WORKER_SOURCE: worker, WASM_URL: JSON.stringify(wasm) } });
  write("ecg-lens.js", await widget("ecg-lens.wasm"));
  copyFileSync(modulePath, join(dist, "ecg-lens.wasm"));

  const start = inlineScript(await bundle("page.ts"));
  /** @type {(script: string) => string} */
  const page = (script) =>
    readFileSync(join(root, "www/index.html"), "utf8").replace("<!-- scripts -->", () => start + script);
  write("index.html", page('<script type="module" src="ecg-lens.js"></script>'));
  write(
    "ecg-lens.html",
    page(inlineScript(await widget(`data:application/wasm;base64,${readFileSync(modulePath, "base64")}`))),
  );

  const version = JSON.stringify(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version);
  write("node.js", await bundle("node.ts", { platform: "node" }));
  write(
    "cli.js",
    await bundle("cli/main.ts", {
      platform: "node",
      define: { VERSION: version },
      banner: { js: "#!/usr/bin/env node" },
    }),
  );
  chmodSync(join(dist, "cli.js"), 0o755);

  runPackage("typescript/bin/tsc", [
    "--noEmit",
    "false",
    "--emitDeclarationOnly",
    "--declaration",
    "--noCheck",
    "--rootDir",
    ".",
    "--outDir",
    "dist/types",
  ]);
  // The generated types name canvas and Symbol.dispose, which a program for Node may not have loaded.
  const types = readFileSync(join(root, "build/ecg_lens.d.ts"), "utf8");
  write(
    "types/build/ecg_lens.d.ts",
    `/// <reference lib="dom" />\n/// <reference lib="esnext.disposable" />\n${types}`,
  );
}
