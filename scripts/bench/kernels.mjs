// Each kernel beside the SciPy call that does the same work.

import { asFastAs, checkAgreement, fastestMs } from "./rows.mjs";
import { FS_HZ, HALF_HOUR } from "./stage.mjs";

const ROUNDING = 1e-9;
/** SciPy's filter is a tenth shorter, and it takes the signal to be zero past its ends, which are left out here. */
const RESAMPLING = { tolerance: 2e-3, margin: 20 };

/** @param {import("./stage.mjs").Stage} stage */
export async function* kernels({ library, signal, rival, python }) {
  const ours = await library.kernels();
  /** @type {number[][]} */
  const sections = JSON.parse(python("sections"));
  /** The settings are the defaults of the page at 360 Hz.
   * @type {{title: string, name: string, run: (x: Float64Array) => Float64Array, settings?: (string | number)[], times?: number, tolerance?: number, margin?: number}[]} */
  const cases = [
    { title: "FFT", name: "rfft", run: (x) => ours.rfft(x) },
    { title: "Zero-phase filter", name: "zero_phase", run: (x) => ours.zeroPhase(x, sections) },
    { title: "Welch", name: "welch", run: (x) => ours.welch(x, FS_HZ, 512), settings: [512], times: 3 },
    {
      title: "Spectrogram",
      name: "spectrogram",
      run: (x) => ours.spectrogram(x, FS_HZ, 72, 43),
      settings: [72, 43],
      times: 3,
    },
    { title: "Resampling", name: "resample", run: (x) => ours.resample(x, FS_HZ, 250), settings: [250], ...RESAMPLING },
  ];
  for (const { title, name, run, settings = [], times = 1, tolerance = ROUNDING, margin = 0 } of cases) {
    for (const length of [2500, HALF_HOUR]) {
      const [x, row] = [signal.subarray(0, length), `${title}, ${length.toLocaleString("en")} samples`];
      const scipy = rival("SciPy", name, length, ...settings);
      /** @param {Float64Array} values */
      const inner = (values) => values.subarray(margin, values.length - margin);
      checkAgreement(row, inner(run(x)), inner(scipy.result), tolerance);
      yield asFastAs(row, await fastestMs(() => run(x)), scipy, times);
    }
  }
}
