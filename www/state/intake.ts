// From files to open recordings, with the questions that they raise on the way.

import type { Companion, MethodInfo, RateChoice } from "../../build/ecg_lens.js";
import { firstView } from "../core/catalog.js";
import { downloadRecording } from "../core/download.js";
import { holdsCorrections, type NamedFile } from "../core/files.js";
import { toNotice } from "../core/problem.js";
import { CANCELLED } from "../engine/client.js";
import type { OpenRecording, Store } from "./store.js";

export interface CompanionQuestion {
  files: NamedFile[];
  missing: string[];
}

export interface RateQuestion {
  files: NamedFile[];
  choices: RateChoice[];
}

interface Bundle {
  files: NamedFile[];
  missing: Companion[];
}

export class Intake {
  /** Recordings that wait for more of their files. */
  incomplete: CompanionQuestion[] = [];
  /** Recordings that wait for their sampling rate. */
  rateless: RateQuestion[] = [];
  /** The optional files that each open recording came without, and may yet be given. */
  readonly #expected = new WeakMap<OpenRecording, string[]>();
  /** Files that come in quick succession must see each other, so openings take turns. */
  #turn: Promise<unknown> = Promise.resolve();

  /** `prepare` sets up each new recording before it is shown. */
  constructor(
    readonly store: Store,
    readonly prepare: (recording: OpenRecording) => Promise<void>,
  ) {}

  openFiles(files: NamedFile[], fs?: number): Promise<OpenRecording[]> {
    return this.#inTurn(`Reading ${files[0]?.name}`, async () => {
      const kinds = await Promise.all(files.map(holdsCorrections));
      const opened = await this.#openBundles(await this.#bundle(files.filter((_, index) => !kinds[index])), fs);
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

  openUrl(src: string, fs?: number): Promise<OpenRecording[]> {
    return this.#inTurn("Downloading the recording", async () => {
      const files = await downloadRecording(src, (some) => this.store.engine.call("group", some));
      return this.#openBundles(await this.#bundle(files), fs);
    });
  }

  openSample(sample: string): Promise<OpenRecording[]> {
    return this.#inTurn("Making the sample", async () => {
      const again = this.store.recordings.find(({ origin }) => "sample" in origin && origin.sample === sample);
      return [again ?? (await this.store.open({ sample }))];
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

  /** Answers for one file, or for several that were recorded alike. */
  answerRate(questions: RateQuestion[], fs: number): Promise<OpenRecording[]> {
    for (const question of questions) this.dismiss(question);
    return this.#inTurn("Reading", () =>
      this.#openBundles(
        questions.map(({ files }) => ({ files, missing: [] })),
        fs,
      ),
    );
  }

  dismiss(question: CompanionQuestion | RateQuestion): void {
    this.incomplete = this.incomplete.filter((other) => other !== question);
    this.rateless = this.rateless.filter((other) => other !== question);
    this.store.host.changed();
  }

  #inTurn(label: string, open: () => Promise<OpenRecording[]>): Promise<OpenRecording[]> {
    const { store } = this;
    const turn = this.#turn.then(async () => {
      store.dismissProblems();
      try {
        const opened = await store.track(label, open());
        for (const recording of opened.filter(({ origin }) => !("parent" in origin))) await this.prepare(recording);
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

  /** Sorts new files into recordings, together with the earlier files that they belong to. */
  async #bundle(fresh: NamedFile[]): Promise<Bundle[]> {
    const names = new Set(fresh.map(({ name }) => name));
    const completed = this.store.recordings.findLast((recording) =>
      this.#expected.get(recording)?.some((name) => names.has(name)),
    );
    const earlier = [...this.incomplete, ...this.rateless].flatMap(({ files }) => files);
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

  async #openBundles(bundles: Bundle[], fs: number | undefined): Promise<OpenRecording[]> {
    const opened: OpenRecording[] = [];
    for (const bundle of bundles) {
      const isSuperseded = ({ files }: { files: NamedFile[] }): boolean =>
        files.some(({ name }) => bundle.files.some((file) => file.name === name));
      for (const question of [...this.incomplete, ...this.rateless].filter(isSuperseded)) this.dismiss(question);
      try {
        opened.push(await this.#openBundle(bundle, fs));
      } catch (thrown) {
        await this.#askOrReport(bundle, thrown);
      }
    }
    return opened;
  }

  async #openBundle({ files, missing }: Bundle, fs: number | undefined): Promise<OpenRecording> {
    const replaced = this.store.recordings.find((recording) => filesOf(recording).some((file) => files.includes(file)));
    const keptRate = replaced && "fs" in replaced.origin ? replaced.origin.fs : undefined;
    const recording = await this.store.open({ files, fs: keptRate ?? fs }, replaced);
    this.#expected.set(
      recording,
      missing.map(({ name }) => name),
    );
    return recording;
  }

  async #askOrReport({ files, missing }: Bundle, thrown: unknown): Promise<void> {
    const problem = toNotice(thrown);
    const required = missing.filter((companion) => companion.required).map(({ name }) => name);
    if (problem.code === CANCELLED.code) throw thrown;
    if (problem.code === "missing_companion" && required.length > 0) {
      this.incomplete = [...this.incomplete, { files, missing: required }];
    } else if (problem.code === "rate_needed") {
      this.rateless = [...this.rateless, { files, choices: await this.store.engine.call("rateChoices", files) }];
    } else {
      return this.store.report(problem);
    }
    this.store.host.changed();
    this.store.host.failed(problem);
  }
}

function filesOf(recording: OpenRecording | undefined): NamedFile[] {
  return recording && "files" in recording.origin ? recording.origin.files : [];
}
