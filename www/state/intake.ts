// From files to open recordings, with the questions that they raise on the way.

import type { Companion, MethodInfo, Preview, ReadOptions } from "../../build/ecg_lens.js";
import { firstView, viewOf } from "../core/catalog.js";
import { downloadRecording, locate } from "../core/download.js";
import { holdsCorrections, type NamedFile } from "../core/files.js";
import { toNotice } from "../core/problem.js";
import { TRACING } from "../core/reading.js";
import { CANCELLED } from "../engine/client.js";
import { isPicture, type OpenRecording, type Store } from "./store.js";

export interface CompanionQuestion {
  files: NamedFile[];
  missing: string[];
}

export interface ReadingQuestion {
  files: NamedFile[];
  options: ReadOptions;
  /** Of the files, read with the options. */
  preview: Preview;
  /** The open recording that is being read anew. */
  replaces?: OpenRecording;
  /** Whether the answer also holds for the others that wait. */
  isForAll: boolean;
}

/** A picture that does not look like an ECG, and can be traced anyway. */
export interface PictureQuestion {
  files: NamedFile[];
  options: ReadOptions;
  message: string;
}

interface Bundle {
  files: NamedFile[];
  missing: Companion[];
}

export class Intake {
  /** Recordings that wait for more of their files. */
  incomplete: CompanionQuestion[] = [];
  /** Recordings that wait for their sampling rate, or for another word on how to read them. */
  unclear: ReadingQuestion[] = [];
  unlikely: PictureQuestion[] = [];
  /** The optional files that each open recording came without, and may yet be given. */
  readonly #expected = new WeakMap<OpenRecording, string[]>();
  /** Files that come in quick succession must see each other, so openings take turns. */
  #turn: Promise<unknown> = Promise.resolve();

  /** `prepare` sets up each new recording before it is shown. */
  constructor(
    readonly store: Store,
    readonly prepare: (recording: OpenRecording) => Promise<void>,
  ) {}

  openFiles(given: NamedFile[], options: ReadOptions): Promise<OpenRecording[]> {
    return this.#inTurn(`Reading ${given[0]?.name}`, async () => {
      const files = await this.#unpacked(given);
      const kinds = await Promise.all(files.map(holdsCorrections));
      const opened = await this.#openBundles(await this.#bundle(files.filter((_, index) => !kinds[index])), options);
      for (const file of files.filter((_, index) => kinds[index])) await this.#loadCorrections(file, opened);
      return opened;
    });
  }

  /** Gives them to the open recording that they were made on. `fresh` ones came with them. */
  async #loadCorrections(file: NamedFile, fresh: OpenRecording[]): Promise<void> {
    const { store } = this;
    let refusal: unknown;
    for (const recording of new Set([...fresh, ...(store.current ? [store.current] : []), ...store.recordings])) {
      try {
        recording.corrections.load(await store.engine.call("readCorrections", { id: recording.id, lead: "0" }, file));
        if (fresh.length === 0) store.choose(recording);
        return;
      } catch (thrown) {
        refusal ??= thrown;
      }
    }
    store.report(
      refusal ?? {
        code: "missing_companion",
        message: `${file.name} holds corrections. Open their recording, then add this file again.`,
      },
    );
  }

  openUrl(src: string, options: ReadOptions): Promise<OpenRecording[]> {
    return this.#inTurn("Downloading the recording", async () => {
      const files = await downloadRecording(src, (some) => this.store.engine.call("group", some));
      const opened = await this.#openBundles(await this.#bundle(await this.#unpacked(files)), options);
      for (const recording of opened) recording.src = locate(src)[0].href;
      return opened;
    });
  }

  /** The first is shown. */
  openSamples(...samples: string[]): Promise<OpenRecording[]> {
    return this.#inTurn("Making the sample", async () => {
      const opened: OpenRecording[] = [];
      for (const sample of samples) {
        const again = this.store.recordings.find(({ origin }) => "sample" in origin && origin.sample === sample);
        opened.push(again ?? (await this.store.open({ sample })));
      }
      return opened;
    });
  }

  openDerived(method: MethodInfo): Promise<OpenRecording[]> {
    const origin = this.store.derivedBy(method);
    return this.#inTurn("Computing the new signal", async () => {
      const opened = origin ? [await this.store.open(origin)] : [];
      // Else this view would at once do the same to the new signal.
      this.store.setView(firstView);
      return opened;
    });
  }

  /** Reads an open recording again, with changed options. If that fails it stays open. */
  reread({ origin, name }: OpenRecording, changes: ReadOptions): Promise<OpenRecording[]> {
    if (!("files" in origin)) return Promise.resolve([]);
    const options = withChanges(origin.options, changes);
    return this.#inTurn(`Reading ${name}`, () =>
      this.#openBundles([{ files: origin.files, missing: [] }], options, true),
    );
  }

  traceAnyway({ files, options }: PictureQuestion): Promise<OpenRecording[]> {
    return this.#inTurn("Tracing", () =>
      this.#openBundles([{ files, missing: [] }], { ...options, trace_anyway: true }, true),
    );
  }

  /** Shows how an open recording was read, so that it can be read another way. */
  async review(recording: OpenRecording): Promise<void> {
    if (isPicture(recording)) return this.store.setView(viewOf(TRACING));
    if (!("files" in recording.origin) || this.unclear.some(({ replaces }) => replaces === recording)) return;
    const { files, options } = recording.origin;
    const asking = this.store.engine.call("preview", files, options).then((preview) => {
      this.unclear = [{ files, options, preview, replaces: recording, isForAll: false }, ...this.unclear];
      this.store.host.changed();
    });
    await this.store.attempt(`Reading ${recording.name}`, asking);
  }

  async reconsider(question: ReadingQuestion, changes: ReadOptions): Promise<void> {
    const options = withChanges(question.options, changes);
    question.options = options;
    const reading = this.store.engine.call("preview", question.files, options).then((preview) => {
      if (question.options === options) question.preview = preview;
      this.store.host.changed();
    });
    await this.store.attempt("Reading", reading);
  }

  setForAll(question: ReadingQuestion, isForAll: boolean): void {
    question.isForAll = isForAll;
    this.store.host.changed();
  }

  /** Opens its files, and those of all that wait if they were recorded alike. */
  answer(question: ReadingQuestion, changes: ReadOptions): Promise<OpenRecording[]> {
    const questions = question.isForAll ? this.unclear.filter(({ replaces }) => !replaces) : [question];
    const bundles = questions.map(({ files }) => ({ files, missing: [] }));
    return this.#inTurn("Reading", () => this.#openBundles(bundles, withChanges(question.options, changes), true));
  }

  dismiss(question: CompanionQuestion | ReadingQuestion | PictureQuestion): void {
    this.unlikely = this.unlikely.filter((other) => other !== question);
    this.incomplete = this.incomplete.filter((other) => other !== question);
    this.unclear = this.unclear.filter((other) => other !== question);
    this.store.host.changed();
  }

  #inTurn(label: string, open: () => Promise<OpenRecording[]>): Promise<OpenRecording[]> {
    const { store } = this;
    const turn = this.#turn.then(async () => {
      store.dismissProblems();
      try {
        const opened = await store.track(label, open());
        for (const recording of opened.filter(({ origin }) => !("parent" in origin))) await this.prepare(recording);
        if (opened[0]?.facts.format === "rr" && store.view === firstView && store.display.allows("views", "rhythm"))
          store.setView(viewOf("hrv"));
        store.choose(opened[0] ?? store.current);
        return opened;
      } catch (thrown) {
        store.report(thrown);
        store.choose(store.current ?? store.recordings[0]);
        return [];
      }
    });
    this.#turn = turn;
    return turn;
  }

  /** With the files of each archive in its place. One that cannot be unpacked is reported, and the rest go on. */
  async #unpacked(files: NamedFile[]): Promise<NamedFile[]> {
    const unpacked: NamedFile[] = [];
    for (const file of files) {
      try {
        const inside = await this.store.engine.call("unpack", file);
        // A file that has been to the worker and back is a copy, and recordings know their files by identity.
        unpacked.push(...(inside.length === 1 && inside[0]?.name === file.name ? [file] : inside));
      } catch (thrown) {
        if (toNotice(thrown).code === CANCELLED.code) throw thrown;
        this.store.report(thrown);
      }
    }
    return unpacked;
  }

  /** Sorts new files into recordings, together with the earlier files that they belong to. */
  async #bundle(fresh: NamedFile[]): Promise<Bundle[]> {
    const names = new Set(fresh.map(({ name }) => name));
    const completed = this.store.recordings.findLast((recording) =>
      this.#expected.get(recording)?.some((name) => names.has(name)),
    );
    const earlier = [...this.incomplete, ...this.unclear].flatMap(({ files }) => files);
    const isWholeAgain = filesOf(completed).some(({ name }) => names.has(name));
    const pool = [...fresh];
    for (const file of [...earlier, ...(isWholeAgain ? [] : filesOf(completed))]) {
      if (!pool.some(({ name }) => name === file.name)) pool.push(file);
    }
    const groups = await this.store.engine.call("group", pool);
    return groups
      .filter(({ members }) => members.some((index) => index < fresh.length))
      .map(({ members, missing }) => ({ files: members.flatMap((index) => pool[index] ?? []), missing }));
  }

  /** Unless the options are an `answer`, a recording that gains a file keeps those that it had. */
  async #openBundles(bundles: Bundle[], options: ReadOptions, isAnswer = false): Promise<OpenRecording[]> {
    const opened: OpenRecording[] = [];
    for (const bundle of bundles) {
      const isSuperseded = ({ files }: { files: NamedFile[] }): boolean =>
        files.some(({ name }) => bundle.files.some((file) => file.name === name));
      for (const question of [...this.incomplete, ...this.unclear, ...this.unlikely].filter(isSuperseded))
        this.dismiss(question);
      try {
        opened.push(await this.#openBundle(bundle, options, isAnswer));
      } catch (thrown) {
        await this.#askOrReport(bundle, options, thrown);
      }
    }
    return opened;
  }

  async #openBundle({ files, missing }: Bundle, options: ReadOptions, isAnswer: boolean): Promise<OpenRecording> {
    const replaced = this.store.recordings.find((recording) => filesOf(recording).some((file) => files.includes(file)));
    const kept = !isAnswer && replaced && "options" in replaced.origin ? replaced.origin.options : undefined;
    if (isAnswer && replaced?.corrections.areUnsaved) {
      const message = `The corrections to ${replaced.name} would not fit it if it were read another way. Save or undo them first.`;
      throw { code: "bad_option", message };
    }
    const recording = await this.store.open({ files, options: kept ?? options }, replaced, !isAnswer);
    this.#expected.set(
      recording,
      missing.map(({ name }) => name),
    );
    return recording;
  }

  async #askOrReport({ files, missing }: Bundle, options: ReadOptions, thrown: unknown): Promise<void> {
    const problem = toNotice(thrown);
    const required = missing.filter((companion) => companion.required).map(({ name }) => name);
    if (problem.code === CANCELLED.code) throw thrown;
    if (problem.code === "missing_companion" && required.length > 0) {
      this.incomplete = [...this.incomplete, { files, missing: required }];
    } else if (problem.code === "rate_needed" || problem.code === "ambiguous") {
      const preview = await this.store.engine.call("preview", files, options);
      this.unclear = [...this.unclear, { files, options, preview, isForAll: false }];
    } else if (problem.code === "not_ecg" && !options.trace_anyway) {
      this.unlikely = [...this.unlikely, { files, options, message: problem.message }];
    } else {
      return this.store.report(problem);
    }
    this.store.host.changed();
    this.store.host.failed(problem);
  }
}

/** An option that is undefined is left to the file again. */
function withChanges(options: ReadOptions, changes: ReadOptions): ReadOptions {
  return Object.fromEntries(Object.entries({ ...options, ...changes }).filter(([, value]) => value !== undefined));
}

function filesOf(recording: OpenRecording | undefined): NamedFile[] {
  return recording && "files" in recording.origin ? recording.origin.files : [];
}
