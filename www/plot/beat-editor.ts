// The beats in view as buttons: to choose, drag, delete and relabel. It tells of each by an event.

import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import type { BeatClass, BeatFacts, Correction } from "../../build/ecg_lens.js";
import { CLASSES } from "../core/beat-classes.js";
import { KEY_STEPS } from "./handles.js";
import { PlotOverlay } from "./overlay.js";

/** Beats that stand closer than this on average cannot be picked apart. */
const LEAST_SPACING_PX = 10;
/** A press that moves less than this is a click. */
const SLACK_PX = 3;
/** A beat is the chosen one while it is within this time of where it was chosen. */
const SAME_BEAT_S = 0.08;

export function beatAt(beats: BeatFacts[], fs: number, time: number | undefined): BeatFacts | undefined {
  return time === undefined ? undefined : beats.find(({ sample }) => Math.abs(sample / fs - time) < SAME_BEAT_S);
}

export class BeatEditor extends PlotOverlay {
  @property({ attribute: false }) beats: BeatFacts[] = [];
  @property({ attribute: false }) fs = 1;
  /** The time of the chosen beat. */
  @property({ attribute: false }) chosen: number | undefined;
  @state() private drag: { from: number; pressed: number; to: number } | undefined;

  #tell(type: "choose" | "correct", detail: number | Correction): void {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }

  #move(from_s: number, to: number): void {
    this.#tell("correct", { type: "move", from_s, to_s: Math.round(to * this.fs) / this.fs });
  }

  #release({ type }: PointerEvent): void {
    const { drag } = this;
    this.drag = undefined;
    if (drag && type === "pointerup" && Math.abs(drag.to - drag.from) > SLACK_PX * this.pixel)
      this.#move(drag.from, drag.to);
  }

  #key(event: KeyboardEvent, time_s: number): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [step, letter] = [KEY_STEPS[event.key]?.[0], event.key.toUpperCase()];
    if (step) this.#move(time_s, time_s + step * Math.max(1 / this.fs, Math.min(this.pixel, SAME_BEAT_S / 4)));
    else if (event.key === "Delete" || event.key === "Backspace") this.#tell("correct", { type: "delete", time_s });
    else if (letter in CLASSES) this.#tell("correct", { type: "relabel", time_s, class: letter as BeatClass });
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  #button(beat: BeatFacts, isChosen: boolean): TemplateResult {
    const time = beat.sample / this.fs;
    const press = (event: PointerEvent): void => {
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      this.drag = { from: time, pressed: this.valuesAt(event)[0], to: time };
    };
    const move = (event: PointerEvent): void => {
      if (this.drag) this.drag = { ...this.drag, to: this.drag.from + this.valuesAt(event)[0] - this.drag.pressed };
    };
    return html`<button
      class="beat"
      style="left: ${this.across(this.drag?.from === time ? this.drag.to : time)}%"
      aria-pressed=${isChosen}
      aria-label="${CLASSES[beat.class]} beat at ${time.toFixed(3)} s"
      title="Drag it or use ← →. N, S, V, F or Q relabels it, and Delete removes it."
      @focus=${() => this.#tell("choose", time)}
      @click=${() => this.#tell("choose", time)}
      @pointerdown=${press}
      @pointermove=${move}
      @pointerup=${(event: PointerEvent) => this.#release(event)}
      @pointercancel=${(event: PointerEvent) => this.#release(event)}
      @keydown=${(event: KeyboardEvent) => this.#key(event, time)}
    ></button>`;
  }

  override render(): TemplateResult {
    const [from, to] = this.plane.x;
    const inView = this.beats.filter(({ sample }) => sample >= from * this.fs && sample <= to * this.fs);
    const isCrowded = inView.length * LEAST_SPACING_PX > this.plane.rect.width;
    const chosen = beatAt(inView, this.fs, this.chosen);
    return html`${isCrowded ? html`<output style="left: 8px">Zoom in to correct single beats</output>` : nothing}
    ${isCrowded ? nothing : inView.map((beat) => this.#button(beat, beat === chosen))}`;
  }
}
