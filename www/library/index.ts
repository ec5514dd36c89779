// The library: the same in a browser and under Node. It computes in the calling thread.

import type { Report } from "../../build/ecg_lens.js";
import { type MethodName, type MethodOptions, type MethodResult, Recording, type Selection } from "./recording.js";
import { openSource, type Source } from "./runtime.js";

export type { Notice, RecordingFacts, Report } from "../../build/ecg_lens.js";
export type { NamedFile } from "../core/files.js";
export { EcgError } from "../core/problem.js";
export type { MethodName, MethodOptions, MethodResult, Recording, Selection, Source };

export interface OpenOptions {
  /** The sampling rate in Hz. It overrides the file's, and is needed where there is none. */
  fs?: number;
}

/** Opens a recording for several calls. */
export async function open(source: Source, { fs }: OpenOptions = {}): Promise<Recording> {
  return new Recording(await openSource(source, fs));
}

async function once<T>(source: Source, fs: number | undefined, use: (recording: Recording) => T): Promise<T> {
  const recording = await open(source, { fs });
  try {
    return use(recording);
  } finally {
    recording.close();
  }
}

/** Beats and heart rate. */
export function analyze(source: Source, { fs, ...selection }: OpenOptions & Selection = {}): Promise<Report> {
  return once(source, fs, (recording) => recording.analyze(selection));
}

export type MethodFunction<M extends MethodName> = (
  source: Source,
  options?: OpenOptions & MethodOptions<M>,
) => Promise<MethodResult<M>>;

function method<M extends MethodName>(name: M): MethodFunction<M> {
  return (source, { fs, ...options } = {}) =>
    once(source, fs, (recording) => recording.run(name, options as MethodOptions<M>));
}

export const spectrum: MethodFunction<"spectrum"> = method("spectrum");
