// The library: the same in a browser and under Node. It computes in the calling thread.

import type { Report } from "../../build/ecg_lens.js";
import {
  type AnalyzeOptions,
  type MethodName,
  type MethodOptions,
  type MethodResult,
  Recording,
  type Selection,
} from "./recording.js";
import { openSource, type Source } from "./runtime.js";

export type { BeatFormat, Correction, Notice, RecordingFacts, Report } from "../../build/ecg_lens.js";
export type { NamedFile } from "../core/files.js";
export { EcgError } from "../core/problem.js";
export type { AnalyzeOptions, MethodName, MethodOptions, MethodResult, Recording, Selection, Source };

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

/** Beats, rhythm and heart rate variability. */
export function analyze(source: Source, { fs, ...options }: OpenOptions & AnalyzeOptions = {}): Promise<Report> {
  return once(source, fs, (recording) => recording.analyze(options));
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
export const welch: MethodFunction<"welch"> = method("welch");
export const spectrogram: MethodFunction<"spectrogram"> = method("spectrogram");
export const resample: MethodFunction<"resample"> = method("resample");
export const filter: MethodFunction<"filter"> = method("filter");
export const detectors: MethodFunction<"detectors"> = method("detectors");
export const hrv: MethodFunction<"hrv"> = method("hrv");
export const waves: MethodFunction<"waves"> = method("waves");
export const score: MethodFunction<"score"> = method("score");
export const autocorrelation: MethodFunction<"autocorrelation"> = method("autocorrelation");
export const ar: MethodFunction<"ar"> = method("ar");
export const wavelet: MethodFunction<"wavelet"> = method("wavelet");
export const scalogram: MethodFunction<"scalogram"> = method("scalogram");
export const complexity: MethodFunction<"complexity"> = method("complexity");
export const envelope: MethodFunction<"envelope"> = method("envelope");

export async function compare(
  first: Source,
  second: Source,
  { fs, ...options }: OpenOptions & MethodOptions<"compare"> = {},
): Promise<MethodResult<"compare">> {
  const other = await open(second, { fs });
  return once(first, fs, (recording) => recording.run("compare", options, [other])).finally(() => other.close());
}
