// Timing a call, and a measurement with its target as a row of the table.

/** @typedef {{title: string, ours: string, beside: string, ratio: string, target: string, holds: boolean}} Row */
/** @typedef {{name: string, ms: number}} Rival */

// `fastest_ms` in rivals.py times the other side in the same way.
const BATCH_MS = 20;
const LEAST_BATCHES = 3;
const LEAST_MS = 1000;

const WIDTHS = [46, 9, 28, 14, 16, 5];

/** Milliseconds a call in the fastest batch of calls. A batch is long enough to include collecting the garbage.
 * @param {() => unknown} call */
export async function fastestMs(call) {
  const began = performance.now();
  let best = Number.POSITIVE_INFINITY;
  for (let batch = 0; batch < LEAST_BATCHES || performance.now() - began < LEAST_MS; batch++) {
    const start = performance.now();
    let calls = 0;
    for (; performance.now() - start < BATCH_MS; calls++) {
      const result = call();
      if (result instanceof Promise) await result;
    }
    best = Math.min(best, (performance.now() - start) / calls);
  }
  return best;
}

/** @param {number} value */
const rounded = (value) => Number(value.toPrecision(3));

/** @param {number} ms */
export function duration(ms) {
  if (ms >= 1000) return `${rounded(ms / 1000)} s`;
  return ms >= 1 || ms === 0 ? `${rounded(ms)} ms` : `${rounded(ms * 1000)} µs`;
}

/** @param {number} bytes */
export const megabytes = (bytes) => `${rounded(bytes / 1e6)} MB`;

/** @type {(title: string, ms: number, rival: Rival, times: number) => Row} */
export const asFastAs = (title, ms, rival, times) => ({
  title,
  ours: duration(ms),
  beside: `${rival.name} ${duration(rival.ms)}`,
  ratio: `${rounded(rival.ms / ms)}× as fast`,
  target: `≥ ${times}× as fast`,
  holds: rival.ms / ms >= times,
});

/** @type {(title: string, value: number, other: {name: string, value: number}, times: number, show?: (value: number) => string) => Row} */
export const atMostTimes = (title, value, other, times, show = duration) => ({
  title,
  ours: show(value),
  beside: `${other.name} ${show(other.value)}`,
  ratio: `${rounded(value / other.value)}× that`,
  target: `≤ ${times}× that`,
  holds: value / other.value <= times,
});

/** @type {(title: string, value: number, limit: number, show?: (value: number) => string) => Row} */
export const atMost = (title, value, limit, show = duration) => ({
  title,
  ours: show(value),
  beside: "",
  ratio: "",
  target: `≤ ${show(limit)}`,
  holds: value <= limit,
});

/** A line of a Markdown table.
 * @param {string[]} cells */
export function line(cells, filler = " ") {
  return `| ${cells.map((cell, column) => cell.padEnd(WIDTHS[column] ?? 0, filler)).join(" | ")} |`;
}

/** A time counts only for the right answer.
 * @param {string} title
 * @param {ArrayLike<number>} ours
 * @param {ArrayLike<number>} theirs
 * @param {number} tolerance as a share of their largest value */
export function checkAgreement(title, ours, theirs, tolerance) {
  if (ours.length !== theirs.length) throw new Error(`${title}: ${ours.length} values against ${theirs.length}.`);
  let [largest, apart] = [0, 0];
  for (let index = 0; index < ours.length; index++) {
    const [our = Number.NaN, their = Number.NaN] = [ours[index], theirs[index]];
    largest = Math.max(largest, Math.abs(their));
    apart = Math.max(apart, Math.abs(our - their));
  }
  if (!(apart <= tolerance * largest))
    throw new Error(`${title}: the results differ by ${apart / largest} of the largest.`);
}
