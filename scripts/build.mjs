// Sets up and writes dist/. With --quick, the module is built sooner and runs slower.

import { ensurePackages } from "./lib/setup.mjs";
import { buildSite } from "./lib/site.mjs";
import { buildWasm } from "./lib/wasm.mjs";

ensurePackages();
await buildWasm(process.argv.includes("--quick"));
await buildSite();
