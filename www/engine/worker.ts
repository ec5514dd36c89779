// The worker's entry.

import { expose, proxy, transferHandlers } from "comlink";
import { toNotice } from "../core/problem.js";
import { Engine } from "./engine.js";

// Comlink would pass on only the message of an error, and drop its code.
const thrown = transferHandlers.get("throw");
if (thrown) thrown.serialize = (failure) => [{ isError: false, value: toNotice(Object(failure).value) }, []];

const entry = { start: async (module: WebAssembly.Module) => proxy(await Engine.start(module)) };

export type WorkerEntry = typeof entry;

expose(entry);
