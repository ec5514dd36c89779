// The library's plain functions on arrays.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as library from "../../dist/node.js";
import { pulses } from "../support/data.mjs";

const [kernels, x, fs] = [await library.kernels(), pulses(), 250];

test("each kernel gives the numbers of the method of its name", async () => {
  assert.deepEqual([...kernels.welch(x, fs, 256)], (await library.welch(x, { fs, segment: 256 })).psd);
  assert.deepEqual([...kernels.spectrogram(x, fs, 50, 30)], (await library.spectrogram(x, { fs })).psd.flat());
  assert.deepEqual([...kernels.resample(x, fs, 100)], (await library.resample(x, { fs, rate: 100 })).signal);
  const { sections, signal } = await library.filter(x, { fs });
  assert.ok(kernels.zeroPhase(x, sections).every((value, index) => Math.abs(value - signal[index]) < 1e-12));
  const { beats } = await library.analyze(x, { fs });
  assert.deepEqual(
    [...kernels.beats(x, fs)],
    beats.map(({ sample }) => sample),
  );
});

test("a transform has real and imaginary parts in turn, and leaves its input alone", () => {
  const ramp = Float64Array.of(1, 2, 3, 4);
  assert.deepEqual(
    [...kernels.rfft(ramp)].map((part) => Math.round(part) + 0),
    [10, 0, -2, 2, -2, 0],
  );
  assert.deepEqual([...ramp], [1, 2, 3, 4]);
});

test("a kernel refuses what it cannot answer, and works on afterwards", () => {
  for (const [code, call] of [
    ["unsuitable_signal", () => kernels.rfft([1, null, 3])],
    ["unsuitable_signal", () => kernels.beats([1, Number.POSITIVE_INFINITY], fs)],
    ["unsuitable_signal", () => kernels.welch([1, 2, 3], fs, 256)],
    ["over_limit", () => kernels.rfft(new Float64Array(2 ** 22 + 1))],
    ["bad_option", () => kernels.rfft("1 2 3")],
    ["bad_option", () => kernels.zeroPhase(x, [[1, 0, 0, 1, -2.5, 1]])],
    ["bad_option", () => kernels.zeroPhase(x, [[1, 0, 0, 2, 0, 0]])],
    ["bad_option", () => kernels.zeroPhase(x, [1, 0, 0, 1, 0, 0])],
    ["bad_option", () => kernels.spectrogram(x, fs, 50, -1)],
    ["bad_option", () => kernels.welch(x, fs, 25.5)],
    ["bad_option", () => kernels.resample(x, 0, 100)],
    ["bad_option", () => kernels.beats(x)],
  ]) {
    assert.throws(call, { code }, String(call));
  }
  assert.equal(kernels.rfft([]).length, 0);
  assert.equal(kernels.beats(x, fs).length, 25);
});
