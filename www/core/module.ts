// Fetches and compiles the WebAssembly module.

import { bytesOfBase64 } from "./base64.js";
import { request } from "./download.js";
import { IS_SINGLE_FILE, SCRIPT_URL } from "./home.js";
import { EcgError } from "./problem.js";

const NAME = "The analysis module";

let compiling: Promise<WebAssembly.Module> | undefined;

/** One download and one compilation serve every element on the page. */
export function compiledModule(): Promise<WebAssembly.Module> {
  compiling ??= compile().catch((thrown) => {
    compiling = undefined;
    if (thrown instanceof EcgError) throw thrown;
    const message =
      "ECG Lens cannot run here. It needs Chrome 105, Firefox 121, Safari 16.4 or later, with WebAssembly switched on, and 'wasm-unsafe-eval' if the page has a content security policy.";
    throw new EcgError({ code: "unsupported_browser", message });
  });
  return compiling;
}

async function compile(): Promise<WebAssembly.Module> {
  if (!("WebAssembly" in globalThis && "OffscreenCanvas" in globalThis)) throw new Error("This browser is too old.");
  const url = IS_SINGLE_FILE ? new URL(WASM_URL) : new URL(WASM_URL, SCRIPT_URL);
  const response = await request(url, NAME).catch((thrown) => throughScript(thrown));
  // Streaming is refused for any other type, and many course platforms send none.
  const canStream = response.headers.get("content-type") === "application/wasm";
  return canStream ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

/** A classic script needs no CORS header and loads from disk, so a copy of the module is kept in one. */
function throughScript(refusal: unknown): Promise<Response> {
  return new Promise((resolve, reject) => {
    if (IS_SINGLE_FILE || !globalThis.document) return reject(refusal);
    const script = Object.assign(document.createElement("script"), { src: new URL(`${WASM_URL}.js`, SCRIPT_URL).href });
    const settle = (): void => {
      const { base64 } = script as { base64?: string };
      script.remove();
      if (base64) resolve(new Response(bytesOfBase64(base64)));
      else reject(refusal);
    };
    script.addEventListener("load", settle);
    script.addEventListener("error", settle);
    document.head.append(script);
  });
}
