// The figures that the user has picked for a report, each as it was when it was picked.

import type { Call, FigureInfo, MethodInfo } from "../../build/ecg_lens.js";
import type { Range } from "./range.js";
import { type OpenRecording, type Store, targetOf } from "./store.js";

/** Figures of one run of a method, which share its settings and numbers in the report. */
interface Part {
  /** Tells runs apart. */
  key: string;
  figures: { name: string; title: string; x: Range | null }[];
  /** Its markup, made at once so that the recording may be closed. */
  markup: Promise<string>;
}

export interface Pickable {
  key: string;
  title: string;
  isPicked: boolean;
  toggle(x?: Range): void;
}

export class Picks {
  #parts: Part[] = [];
  /** Counts the changes. */
  revision = 0;

  constructor(readonly store: Store) {}

  get isEmpty(): boolean {
    return this.#parts.length === 0;
  }

  markup(): Promise<string[]> {
    return Promise.all(this.#parts.map(({ markup }) => markup));
  }

  paper(recording: OpenRecording, figure: FigureInfo): Pickable {
    const { engine, filtered } = this.store;
    const target = targetOf(recording);
    const title = `${figure.title}, ${recording.range.map((time) => time.toFixed(1)).join(" to ")} s`;
    return this.#pickable(JSON.stringify([target, filtered]), "paper", title, () =>
      engine.call("paperPart", target, filtered),
    );
  }

  figure(method: MethodInfo, call: Call, { name, title }: FigureInfo): Pickable {
    const write = (figures: Part["figures"]): Promise<string> =>
      this.store.engine.call(
        "methodPart",
        call,
        figures.map((figure) => [figure.name, figure.x]),
      );
    return this.#pickable(JSON.stringify(call), name, title || method.title, write);
  }

  /** The parts that are not on screen now. They can only be removed, and as a whole. */
  earlier(keysOnScreen: string[]): Pickable[] {
    const remove = (part: Part): void => this.#set(this.#parts.filter((other) => other !== part));
    return this.#parts
      .filter(({ key }) => !keysOnScreen.includes(key))
      .map((part) => ({
        key: part.key,
        title: part.figures.map(({ title }) => title).join("; "),
        isPicked: true,
        toggle: () => remove(part),
      }));
  }

  #pickable(key: string, name: string, title: string, write: (figures: Part["figures"]) => Promise<string>): Pickable {
    const partNow = (): Part | undefined => this.#parts.find((part) => part.key === key);
    const isPicked = partNow()?.figures.some((figure) => figure.name === name) ?? false;
    const toggle = (x?: Range): void => {
      const before = partNow();
      const others = before?.figures.filter((figure) => figure.name !== name) ?? [];
      const figures = isPicked ? others : [...others, { name, title, x: x ?? null }];
      const failed = (thrown: unknown): string => {
        this.store.report(thrown);
        return "";
      };
      const parts = figures.length > 0 ? [{ key, figures, markup: write(figures).catch(failed) }] : [];
      this.#set(
        before ? this.#parts.flatMap((part) => (part === before ? parts : [part])) : [...this.#parts, ...parts],
      );
    };
    return { key, title, isPicked, toggle };
  }

  #set(parts: Part[]): void {
    this.#parts = parts;
    this.revision++;
    this.store.host.changed();
  }
}
