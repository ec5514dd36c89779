// What the element shows now, as the attributes that would show it again.

import type { ReadOptions } from "../../build/ecg_lens.js";
import { FORMAT_VERSION } from "../core/home.js";
import { READING_OPTIONS } from "../core/reading.js";
import { type Display, LISTS } from "../state/display.js";
import { lengthOf } from "../state/range.js";
import type { OpenRecording, Store } from "../state/store.js";
import { rounded } from "../ui/wording.js";

export type AttributeValues = Record<string, string>;

/** The current recording, then the others if the view looks at them. */
export function recordingsInView({ current, recordings, view }: Store): OpenRecording[] {
  const usesOthers = view.methods.some(({ others }) => others !== "none");
  return current ? [current, ...recordings.filter((other) => usesOthers && other !== current)] : [];
}

/** The attributes that name the recordings; nothing if they are the user's own, which no link may hold. */
export function sourceOf(store: Store): AttributeValues | undefined {
  const [current, ...others] = recordingsInView(store);
  const sampleOf = ({ origin }: OpenRecording): string[] => ("sample" in origin ? [origin.sample] : []);
  if (current && "sample" in current.origin) return { sample: [current, ...others].flatMap(sampleOf).join(" ") };
  if (!current?.src || !("options" in current.origin)) return undefined;
  return { src: current.src, ...readingAttributes(current.origin.options) };
}

export function readingAttributes(options: ReadOptions): AttributeValues {
  const given = READING_OPTIONS.filter(({ key }) => options[key] !== undefined && options[key] !== false);
  return Object.fromEntries(given.map(({ name, key }) => [name, String(options[key])]));
}

/** Without the source. With `withSelection`, lead and range too, which only fit that recording. */
export function stateOf(store: Store, display: Display, withSelection: boolean): AttributeValues {
  const { current, view } = store;
  const state: AttributeValues = { version: String(FORMAT_VERSION), view: view.name };
  if (current && withSelection) {
    if (current.facts.channels.length > 1) state.lead = String(current.facts.lead);
    if (current.isAlone) state.alone = "true";
    // Six decimals name the same samples at any usual rate.
    Object.assign(state, { start: rounded(current.range[0], 6), duration: rounded(lengthOf(current.range), 6) });
  }
  if (!store.filtered) state.signal = "raw";
  for (const { name } of view.methods) Object.assign(state, store.settingsOf(name));
  for (const list of LISTS) {
    const names = display.lists[list];
    if (names) state[list] = names.join(" ") || "none";
  }
  if (!display.ownFiles) state["own-files"] = "false";
  return state;
}
