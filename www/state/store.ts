// What the user has opened and chosen. Every change goes through here.

import type { Call, Correction, MethodInfo, Notice, RecordingFacts, Target, ViewInfo } from "../../build/ecg_lens.js";
import { firstView } from "../core/catalog.js";
import { toNotice } from "../core/problem.js";
import { CANCELLED, EngineClient } from "../engine/client.js";
import type { Origin } from "../engine/engine.js";
import { Corrections } from "./corrections.js";
import { Display } from "./display.js";
import { confine, lengthOf, type Range } from "./range.js";

/** Work that takes longer than this shows its progress and can be cancelled. */
const PATIENCE_MS = 300;
const FEWEST_SELECTED_SAMPLES = 8;
/** A list of RR intervals opens on the standard length for variability. */
const USUAL_LIST_S = 300;
/** A jump keeps the selection's length up to this many times the usual one. */
const LONGEST_JUMP = 2;
/** A stretch too long to show whole begins this share of the way across, so that its onset shows. */
const LEAD_IN = 0.2;

export type Panel = "share" | "report";
export type Tool = "calipers" | "correct";

export interface OpenRecording {
  id: number;
  name: string;
  origin: Origin;
  /** Of the chosen lead. */
  facts: RecordingFacts;
  /** The selection, in seconds. */
  range: Range;
  /** Whether the beats come from the chosen lead alone, and not from all. */
  isAlone: boolean;
  corrections: Corrections;
  /** The address that it was downloaded from, if it is not the user's own file. */
  src?: string;
  /** The beat or stretch that was last chosen or jumped to. */
  spot?: Range;
}

export interface Host {
  changed(): void;
  failed(problem: Notice): void;
  /** How many seconds of a new recording suit the width. */
  usualDuration(): number;
}

export const extentOf = ({ samples, fs_hz }: RecordingFacts): Range => [0, samples / fs_hz];

/** A list of RR intervals has no signal to measure or correct. */
export const isList = ({ facts }: Pick<OpenRecording, "facts">): boolean => facts.format === "rr";

export const isPicture = ({ facts }: OpenRecording): boolean => facts.format === "picture";

export function wholeLeadOf({ id, facts, isAlone, corrections }: OpenRecording): Target {
  return { id, lead: String(facts.lead), alone: isAlone, corrections: corrections.list };
}

export function targetOf(recording: OpenRecording): Target {
  return { ...wholeLeadOf(recording), start_s: recording.range[0], duration_s: lengthOf(recording.range) };
}

export class Store {
  readonly engine = new EngineClient((id, cause) => this.#reportLoss(id, cause));
  readonly display = new Display();
  panel: Panel | undefined;
  recordings: OpenRecording[] = [];
  current: OpenRecording | undefined;
  view: ViewInfo = firstView;
  /** Whether the ECG is drawn through the band filter. No result depends on it. */
  filtered = true;
  tool: Tool | undefined;
  /** The recording that would be closed, but for its unsaved corrections. */
  closing: OpenRecording | undefined;
  problems: Notice[] = [];
  /** False while the element is out of the document; nothing is computed then. */
  isAwake = false;
  /** What each slow piece of work is doing. */
  readonly slowWork = new Set<{ label: string }>();
  readonly #settings = new Map<string, Record<string, string>>();

  constructor(readonly host: Host) {}

  setAwake(isAwake: boolean): void {
    this.isAwake = isAwake;
    if (!isAwake) this.engine.stop();
    this.host.changed();
  }

  cancel(): void {
    this.engine.stop();
    this.host.changed();
  }

  /** Opens a recording in place of `replaced`, or else beside the others. If `isSame`, it keeps lead, range and corrections. */
  async open(origin: Origin, replaced?: OpenRecording, isSame = true): Promise<OpenRecording> {
    const kept = isSame ? replaced : undefined;
    const { id, name } = await this.engine.open(origin);
    const facts = await this.engine.call("facts", { id, lead: kept?.facts.lead.toString() });
    const usual = isList({ facts }) ? USUAL_LIST_S : this.host.usualDuration();
    const range = confine(kept?.range ?? [0, usual], extentOf(facts));
    const opened = {
      id,
      name,
      origin,
      facts,
      range,
      isAlone: kept?.isAlone ?? false,
      corrections: kept?.corrections ?? new Corrections(),
      src: replaced?.src,
    };
    this.recordings = [...this.recordings, opened];
    // Closing the current one shows the last, which is the new one.
    if (replaced) this.close(replaced);
    return opened;
  }

  /** Those of the view, unless no figure is to show. */
  get shownMethods(): MethodInfo[] {
    return this.display.hidesAll("figures") ? [] : this.view.methods;
  }

  /** Closes it, or asks first if that would lose corrections. Without one, withdraws the question. */
  askToClose(recording: OpenRecording | undefined): void {
    this.closing = recording;
    if (recording && !recording.corrections.areUnsaved) this.close(recording);
    this.host.changed();
  }

  close(recording: OpenRecording): void {
    if (this.closing === recording) this.closing = undefined;
    this.engine.close(recording.id);
    this.recordings = this.recordings.filter((other) => other !== recording);
    this.choose(this.current === recording ? this.recordings.at(-1) : this.current);
  }

  choose(recording: OpenRecording | undefined): void {
    this.current = recording;
    this.host.changed();
  }

  /** `lead` is an index or a label; without one, the best. */
  async setLead(recording: OpenRecording, lead: string | undefined): Promise<void> {
    recording.facts = await this.engine.call("facts", { id: recording.id, lead });
    this.setRange(recording, recording.range);
  }

  setAlone(recording: OpenRecording, isAlone: boolean): void {
    recording.isAlone = isAlone;
    this.host.changed();
  }

  setRange(recording: OpenRecording, range: Range): void {
    recording.range = confine(range, extentOf(recording.facts), FEWEST_SELECTED_SAMPLES / recording.facts.fs_hz);
    this.host.changed();
  }

  /** Selects `place` itself if `exactly`, and else the usual length around it. */
  jumpTo(place: Range, exactly: boolean): void {
    const { current } = this;
    if (!current) return;
    const [present, usual] = [lengthOf(current.range), this.host.usualDuration()];
    const length = present > LONGEST_JUMP * usual ? usual : present;
    const from = place[0] - Math.max((length - lengthOf(place)) / 2, LEAD_IN * length);
    current.spot = place;
    this.setRange(current, exactly ? place : [from, from + length]);
  }

  setSpot(recording: OpenRecording, spot: Range | undefined): void {
    recording.spot = spot;
    this.host.changed();
  }

  setPanel(panel: Panel | undefined): void {
    this.panel = panel;
    this.host.changed();
  }

  setTool(tool: Tool | undefined): void {
    this.tool = tool;
    this.host.changed();
  }

  /** The beat that it leaves is then the chosen one. */
  correct(recording: OpenRecording, correction: Correction): void {
    const time = "time_s" in correction ? correction.time_s : correction.to_s;
    const [start, end] = extentOf(recording.facts);
    if (correction.type === "add" && !(time >= start && time < end)) {
      this.report({ code: "bad_option", message: `A beat cannot be at ${time} s. Give a time inside the recording.` });
      return;
    }
    recording.corrections.add([correction]);
    this.setSpot(recording, correction.type === "reject" || correction.type === "delete" ? undefined : [time, time]);
  }

  /** The lists of figures and controls are those of one view, and do not narrow the others. */
  setView(view: ViewInfo): void {
    this.display.isNarrowed = view.name === this.display.narrowedView;
    this.view = view;
    this.host.changed();
  }

  setFiltered(filtered: boolean): void {
    this.filtered = filtered;
    this.host.changed();
  }

  settingsOf(method: string): Record<string, string> {
    return this.#settings.get(method) ?? {};
  }

  /** An empty value gives a setting its default back. */
  changeSettings(method: string, changes: Record<string, string>): void {
    const settings = Object.entries({ ...this.settingsOf(method), ...changes });
    this.#settings.set(method, Object.fromEntries(settings.filter(([, value]) => value !== "")));
    this.host.changed();
  }

  resetSettings(method: string): void {
    this.#settings.delete(method);
    this.host.changed();
  }

  callOf({ name, others }: MethodInfo, recording: OpenRecording): Call {
    const beside = others === "none" ? [] : this.recordings.filter((other) => other !== recording);
    return { method: name, target: targetOf(recording), others: beside.map(targetOf), settings: this.settingsOf(name) };
  }

  /** The new signal that `method` makes of the selection. */
  derivedBy(method: MethodInfo): Origin | undefined {
    return this.current && { parent: this.current.origin, call: this.callOf(method, this.current) };
  }

  /** As `track`, and reports a failure. */
  async attempt(label: string, work: Promise<unknown>): Promise<void> {
    await this.track(label, work).catch((thrown) => this.report(thrown));
  }

  report(thrown: unknown): void {
    const problem = toNotice(thrown);
    if (problem.code === CANCELLED.code) return;
    this.problems = [...this.problems.filter(({ message }) => message !== problem.message), problem];
    this.host.changed();
    this.host.failed(problem);
  }

  #reportLoss(id: number, { code, message }: Notice): void {
    const name = this.recordings.find((recording) => recording.id === id)?.name ?? "A recording";
    this.report({ code, message: `${name} could not be opened again. ${message}` });
  }

  dismissProblems(): void {
    this.problems = [];
    this.host.changed();
  }

  /** Waits for `work`, and shows `label` if that takes long. */
  async track<T>(label: string, work: Promise<T>): Promise<T> {
    const entry = { label };
    const timer = setTimeout(() => {
      this.slowWork.add(entry);
      this.host.changed();
    }, PATIENCE_MS);
    try {
      return await work;
    } finally {
      clearTimeout(timer);
      if (this.slowWork.delete(entry)) this.host.changed();
    }
  }
}
