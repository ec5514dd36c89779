// Starts an engine in a worker, or on the main thread where the page's policy forbids one.

import { type Remote, wrap } from "comlink";
import { compiledModule, type Edition } from "../core/module.js";
import { Engine } from "./engine.js";
import type { WorkerEntry } from "./worker.js";

export interface Launched {
  engine: Engine | Remote<Engine>;
  stop(): void;
}

let scriptUrl: string | undefined;

/** A worker made from a blob starts from any origin, from disk and in a sandboxed frame. */
async function inWorker(module: WebAssembly.Module): Promise<Launched> {
  scriptUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  const worker = new Worker(scriptUrl);
  const refused = new Promise<never>((_, reject) => worker.addEventListener("error", reject));
  const engine = await Promise.race([wrap<WorkerEntry>(worker).start(module), refused]);
  return { engine, stop: () => worker.terminate() };
}

export async function launch(edition: Edition): Promise<Launched> {
  return inWorker(await compiledModule(edition)).catch(async () => {
    // A thread starts its module once, so this one cannot be exchanged later.
    const engine = await Engine.start(await compiledModule("full"));
    return { engine, stop: () => engine.free() };
  });
}
