// Reads a picture anew when its settings in the Picture view have changed and come to rest.

import { pictureReading, pictureSettings, TRACING } from "../core/reading.js";
import type { Intake } from "./intake.js";
import { isPicture, type OpenRecording, type Store } from "./store.js";

const REST_MS = 500;

export class Rereading {
  #recording: OpenRecording | undefined;
  /** The settings that were last seen, which are read at most once. */
  #seen = "";
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isReading = false;

  constructor(
    readonly store: Store,
    readonly intake: Intake,
  ) {}

  /** To be called after every change of the store. */
  follow(): void {
    const { store } = this;
    const { current } = store;
    if (this.#isReading) return;
    const isOther = current !== this.#recording;
    this.#recording = current;
    if (isOther) clearTimeout(this.#timer);
    if (!current || !isPicture(current) || !("options" in current.origin)) return;
    const [own, given] = [current.origin.options, pictureReading(store.settingsOf(TRACING))];
    const [before, now] = [pictureSettings(own), pictureSettings(given)];
    const wanted = JSON.stringify(isOther ? before : now);
    if (wanted === this.#seen && !isOther) return;
    this.#seen = wanted;
    clearTimeout(this.#timer);
    // The settings belong to the picture, so another picture brings its own.
    if (isOther) store.changeSettings(TRACING, before);
    else if (wanted !== JSON.stringify(before)) this.#timer = setTimeout(() => void this.#read(current), REST_MS);
  }

  async #read(recording: OpenRecording): Promise<void> {
    this.#isReading = true;
    const [opened] = await this.intake.reread(recording, pictureReading(this.store.settingsOf(TRACING)));
    this.#recording = opened ?? recording;
    this.#isReading = false;
    this.follow();
  }
}
