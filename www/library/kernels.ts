// Signal processing from one plain array to another, for programs that need no recording, warnings or figures.

import { detect_beats, resample, rfft, spectrogram, welch, zero_phase } from "../../build/ecg_lens.js";
import { EcgError, guarded } from "../core/problem.js";
import { started, toFloats, type Values } from "./runtime.js";

/** Each call leaves its input as it is, and throws an `EcgError` when it cannot answer. Rates are in Hz. */
export interface Kernels {
  /** Bins 0 to half the length, each as its real and then its imaginary part. */
  rfft(x: Values): Float64Array;
  /** Filters forward and backward. A section is `[b0, b1, b2, 1, a1, a2]`. */
  zeroPhase(x: Values, sections: number[][]): Float64Array;
  /** The density at each multiple of `fs / segment`. */
  welch(x: Values, fs: number, segment: number): Float64Array;
  /** Frame after frame, each of `Math.floor(size / 2) + 1` densities. `size` and `hop` are in samples. */
  spectrogram(x: Values, fs: number, size: number, hop: number): Float64Array;
  resample(x: Values, from: number, to: number): Float64Array;
  /** The sample of each beat's main peak. */
  beats(x: Values, fs: number): Uint32Array;
}

function coefficients(sections: number[][]): Float64Array {
  if (Array.isArray(sections) && sections.every((section) => section?.length === 6)) return toFloats(sections.flat());
  throw new EcgError({ code: "bad_option", message: "Give the sections as an array of [b0, b1, b2, 1, a1, a2]." });
}

/** Loads the module, after which every call answers at once. */
export async function kernels(): Promise<Kernels> {
  await started();
  return {
    rfft: (x) => guarded(() => rfft(toFloats(x))),
    zeroPhase: (x, sections) => guarded(() => zero_phase(toFloats(x), coefficients(sections))),
    welch: (x, fs, segment) => guarded(() => welch(toFloats(x), fs, segment)),
    spectrogram: (x, fs, size, hop) => guarded(() => spectrogram(toFloats(x), fs, size, hop)),
    resample: (x, from, to) => guarded(() => resample(toFloats(x), from, to)),
    beats: (x, fs) => guarded(() => detect_beats(toFloats(x), fs)),
  };
}
