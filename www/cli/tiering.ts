// How Node compiles the module.

import { setFlagsFromString } from "node:v8";
import { type NamedFile, sizeOf } from "../core/files.js";

/** From about four hours of one lead on, the quicker code is worth its time to compile. */
const LONG_BYTES = 8e6;

/**
 * V8 first compiles each function roughly, and swaps in good code only for its next call. A pass over a day's samples
 * is one call, so for large `files` this asks for good code at once. Returns them.
 */
export function compileFor(files: NamedFile[]): NamedFile[] {
  if (files.some((file) => sizeOf(file) > LONG_BYTES)) setFlagsFromString("--no-liftoff");
  return files;
}
