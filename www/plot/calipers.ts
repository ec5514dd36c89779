// Measures time and amplitude between two points of the ECG.

import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { lengthOf } from "../state/range.js";
import { KEY_STEPS } from "./handles.js";
import { PlotOverlay } from "./overlay.js";
import type { Point } from "./plane.js";

const SHIFT_STEP_PX = 10;
/** Intervals in this range could be from beat to beat, so their rate is shown too. */
const BEAT_INTERVALS_S = [0.2, 3] as const;

export class Calipers extends PlotOverlay {
  @property({ attribute: false }) unit = "";
  @state() private ends: [Point, Point] | undefined;

  /** Which end the pointer holds. */
  #held: 0 | 1 | undefined;

  /** They start in view, so that they can be used without a pointer. */
  protected override willUpdate(): void {
    const { x, y } = this.plane;
    const at = (share: number): Point => [x[0] + share * lengthOf(x), y[0] + 0.3 * lengthOf(y)];
    this.ends ??= [at(0.45), at(0.55)];
  }

  #place(end: 0 | 1, point: Point): void {
    if (this.ends) this.ends = end === 0 ? [point, this.ends[1]] : [this.ends[0], point];
  }

  #press(event: PointerEvent): void {
    if (event.button !== 0) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    const { end } = (event.target as HTMLElement).dataset;
    if (!end) this.ends = [this.valuesAt(event), this.valuesAt(event)];
    this.#held = end === "0" ? 0 : 1;
  }

  #key(event: KeyboardEvent, end: 0 | 1, [x, y]: Point): void {
    const step = KEY_STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    const size = event.shiftKey ? SHIFT_STEP_PX : 1;
    this.#place(end, [
      x + size * step[0] * this.pixel,
      y - (size * step[1] * lengthOf(this.plane.y)) / this.plane.rect.height,
    ]);
  }

  #reading([from, to]: [Point, Point]): string {
    const [seconds, rise] = [Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1])];
    const decimals = Math.min(Math.max(Math.ceil(-Math.log10(lengthOf(this.plane.y) / 100)), 0), 12);
    const parts = [seconds < 10 ? `${Math.round(1000 * seconds)} ms` : `${seconds.toFixed(1)} s`];
    if (seconds >= BEAT_INTERVALS_S[0] && seconds <= BEAT_INTERVALS_S[1]) parts.push(`${Math.round(60 / seconds)} bpm`);
    return [...parts, `${rise.toFixed(decimals)} ${this.unit}`.trim()].join(" · ");
  }

  override render(): TemplateResult | typeof nothing {
    if (!this.ends) return nothing;
    const [[left = 0, right = 0], [top = 0, bottom = 0]] = [
      this.ends.map(([x]) => this.across(x)).sort((a, b) => a - b),
      this.ends.map(([, y]) => this.down(y)).sort((a, b) => a - b),
    ];
    const end = (which: 0 | 1, point: Point): TemplateResult => html`<button
      class="point"
      data-end=${which}
      style="left: ${this.across(point[0])}%; top: ${this.down(point[1])}%"
      aria-label="${which === 0 ? "First" : "Second"} point of the calipers. Drag it or use the arrow keys."
      @keydown=${(event: KeyboardEvent) => this.#key(event, which, point)}
    ></button>`;
    const middle = Math.min(Math.max((left + right) / 2, 0), 100);
    return html`<div
      class="surface"
      @pointerdown=${(event: PointerEvent) => this.#press(event)}
      @pointermove=${(event: PointerEvent) => this.#held === undefined || this.#place(this.#held, this.valuesAt(event))}
      @lostpointercapture=${() => {
        this.#held = undefined;
      }}
    >
      <div class="jaws" style="left: ${left}%; right: ${100 - right}%"></div>
      <div class="reach" style="left: ${left}%; right: ${100 - right}%; top: ${top}%; bottom: ${100 - bottom}%"></div>
      ${end(0, this.ends[0])}${end(1, this.ends[1])}
      <output style="left: ${middle}%; translate: ${-middle}%">${this.#reading(this.ends)}</output>
    </div>`;
  }
}
