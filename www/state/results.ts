// What has been computed for the store's choices. It catches up with the latest of them and skips those between.

import type { Call, MethodInfo, Report, Section } from "../../build/ecg_lens.js";
import { toNotice } from "../core/problem.js";
import { CANCELLED } from "../engine/client.js";
import type { LeadOnPaper } from "../engine/engine.js";
import { fromParcels } from "../engine/parcels.js";
import { type OpenRecording, type Store, wholeLeadOf } from "./store.js";

/**
 * A method slower than this would make a drag stutter, so it waits until the choices have come to rest. A drag of the
 * selection leaves it less time than one of its own controls, since the ECG must be drawn too.
 */
const BUDGET_MS = { selection: 10, controls: 50 };
const REST_MS = 150;

export interface ShownLead extends LeadOnPaper {
  recording: OpenRecording;
}

interface Computed {
  /** The call that it answers. */
  call: Call;
  generation: number;
  tookMs: number;
  section: Section;
}

/** What tells two calls apart, given whether the range matters. */
function keyOf(call: Call, ignoresRange: boolean): string {
  return JSON.stringify(ignoresRange ? { ...call, target: { ...call.target, start_s: 0, duration_s: 0 } } : call);
}

/** It keeps the controls that it had, so that the fault can be undone. */
function failedSection(thrown: unknown, before: Section | undefined): Section {
  return {
    controls: before?.controls ?? [],
    warnings: [],
    figures: [],
    ignores_range: false,
    details: {
      findings: [],
      stats: [],
      tables: [],
      formulas: [],
      snippets: [],
      actions: [],
      python: null,
      python_files: [],
    },
    derives: false,
    prints: false,
    error: toNotice(thrown),
  };
}

const subjectOf = (recording: OpenRecording | undefined): string =>
  recording ? JSON.stringify(wholeLeadOf(recording)) : "";

const mainFileOf = ({ origin }: OpenRecording): unknown => ("files" in origin ? origin.files[0] : origin);

export class Results {
  lead: ShownLead | undefined;
  /** Of the whole lead. It takes longest and nothing on screen needs it, so it comes last. */
  report: Report | undefined;
  /** Names the recording, lead and corrections that `report` is of. */
  subject = "";
  #reportTookMs = 0;
  #leadKey = "";
  readonly #sections = new Map<string, Computed>();
  readonly #figureNames = new Map<string, string[]>();
  #running: Promise<void> | undefined;

  constructor(
    readonly store: Store,
    readonly changed: () => void,
  ) {}

  sectionOf(method: MethodInfo): Section | undefined {
    return this.#sections.get(method.name)?.section;
  }

  /** Those of its last run that had any. */
  figureNamesOf(method: MethodInfo): string[] {
    return this.#figureNames.get(method.name) ?? [];
  }

  /** Resolves when every result answers the present choices. */
  catchUp(): Promise<void> {
    this.#running ??= this.#work().finally(() => {
      this.#running = undefined;
    });
    return this.#running;
  }

  retry(method: MethodInfo): void {
    this.#sections.delete(method.name);
    this.store.host.changed();
  }

  async #work(): Promise<void> {
    // Lets the changes of one event gather.
    await undefined;
    for (let step = this.#nextStep(); step; step = this.#nextStep()) {
      await step();
      this.changed();
    }
  }

  #nextStep(): (() => Promise<void>) | undefined {
    const { current, filtered, engine, shownMethods, isAwake } = this.store;
    if (!isAwake) return undefined;
    const leadKey = current ? JSON.stringify([wholeLeadOf(current), filtered, engine.generation]) : "";
    if (leadKey !== this.#leadKey) return () => this.#showLead(current, leadKey);
    const method = current && this.lead && shownMethods.find((method) => this.#isStale(method, current));
    if (method) return () => this.#showSection(method, current);
    const reported = this.lead && current;
    return subjectOf(reported) === this.subject ? undefined : () => this.#makeReport(reported);
  }

  #isStale(method: MethodInfo, recording: OpenRecording): boolean {
    const computed = this.#sections.get(method.name);
    if (!computed) return true;
    const [asked, answered] = [this.store.callOf(method, recording), computed.call].map((call) =>
      keyOf(call, computed.section.ignores_range),
    );
    if (asked !== answered) return true;
    return !computed.section.error && computed.generation !== this.store.engine.generation;
  }

  async #showLead(recording: OpenRecording | undefined, key: string): Promise<void> {
    const { store } = this;
    this.#leadKey = key;
    // A recording that was only read anew keeps its sections until new ones come, so that no control loses the focus.
    if (!recording || mainFileOf(recording) !== (this.lead && mainFileOf(this.lead.recording))) this.#sections.clear();
    if (!recording) {
      this.lead = undefined;
      return;
    }
    try {
      const call = store.engine.call("showLead", wholeLeadOf(recording), store.filtered);
      this.lead = { ...(await store.track(`Finding the beats in ${recording.name}`, call)), recording };
    } catch (thrown) {
      // Left open, it would only be tried again.
      if (store.isAwake) store.askToClose(recording);
      store.report(thrown);
    }
  }

  async #makeReport(recording: OpenRecording | undefined): Promise<void> {
    const { store } = this;
    const [subject, isOfSame] = [subjectOf(recording), this.report && this.report.file === recording?.name];
    if (isOfSame && this.#reportTookMs > BUDGET_MS.controls) {
      // One correction often follows another, which would have to wait for it.
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
      if (subject !== subjectOf(store.current)) return;
    }
    [this.report, this.subject] = [undefined, subject];
    if (!recording) return;
    const began = performance.now();
    try {
      this.report = await store.engine.call("report", wholeLeadOf(recording)).then(fromParcels);
      this.#reportTookMs = performance.now() - began;
    } catch (thrown) {
      if (toNotice(thrown).code === CANCELLED.code) this.subject = "";
      store.report(thrown);
    }
  }

  async #showSection(method: MethodInfo, recording: OpenRecording): Promise<void> {
    const { store } = this;
    const call = this.store.callOf(method, recording);
    const [key, before] = [JSON.stringify(call), this.#sections.get(method.name)];
    const dragged = before && keyOf(before.call, true) === keyOf(call, true) ? "selection" : "controls";
    if (before && before.tookMs > BUDGET_MS[dragged]) {
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
      if (key !== JSON.stringify(this.store.callOf(method, recording))) return;
    }
    const { generation } = store.engine;
    const { section, tookMs } = await store
      .track(`Computing: ${method.title}`, store.engine.call("show", call))
      .catch((thrown) => ({ section: failedSection(thrown, before?.section), tookMs: before?.tookMs ?? 0 }));
    if (section.error?.code === CANCELLED.code && !store.isAwake) return;
    if (!section.error)
      this.#figureNames.set(
        method.name,
        section.figures.map(({ name }) => name),
      );
    this.#sections.set(method.name, { call, generation, tookMs, section });
  }
}
