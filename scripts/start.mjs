// Sets up, builds and serves the site, on PORT or else on 8080 or any free port.

import { serve } from "./lib/server.mjs";
import { fail } from "./lib/shell.mjs";
import { dist } from "./lib/site.mjs";

await import("./build.mjs");
const port = process.env.PORT;
const { url } = await serve(dist, Number(port ?? 8080)).catch((error) =>
  port ? fail(`Port ${port} cannot be used (${error.code}). Set PORT to another.`) : serve(dist, 0),
);
console.log(`\nECG Lens is at ${url} (Ctrl+C stops it)`);
