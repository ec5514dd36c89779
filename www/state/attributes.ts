// Applies the element's attributes to the store.

import type { ReadOptions } from "../../build/ecg_lens.js";
import { attributeNames, firstView, settingNames, views } from "../core/catalog.js";
import { READING_OPTIONS, readingFrom } from "../core/reading.js";
import type { Intake } from "./intake.js";
import { lengthOf } from "./range.js";
import { extentOf, type OpenRecording, type Store } from "./store.js";

const SELECTION = ["lead", "start", "duration"];

export class Attributes {
  /** The recordings that `src` or `sample` opened; the user's own are left alone when those change. */
  #own: OpenRecording[] = [];

  constructor(
    readonly element: Element,
    readonly store: Store,
  ) {}

  get reading(): ReadOptions {
    const textOf = (name: string): string | undefined => this.element.getAttribute(name)?.trim();
    return readingFrom(textOf, (name, wanted) => this.#text(name) && this.#refuse(name, wanted));
  }

  async apply(changed: Set<string>, intake: Intake): Promise<void> {
    const { store } = this;
    const has = (names: string[]): boolean => names.some((name) => changed.has(name));
    store.dismissProblems();
    if (has(["src", "sample", ...READING_OPTIONS.map(({ name }) => name)])) await this.#openSource(intake);
    else if (has(SELECTION) && store.current) await this.select(store.current, changed);
    if (changed.has("signal")) store.setFiltered(this.#choice("signal", ["filtered", "raw"]) !== "raw");
    if (changed.has("theme")) this.#choice("theme", ["auto", "light", "dark"]);
    if (changed.has("view")) {
      const name = this.#choice(
        "view",
        views.map((view) => view.name),
      );
      store.setView(views.find((view) => view.name === name) ?? firstView);
    }
    for (const method of store.view.methods) {
      const names = settingNames({ ...store.view, methods: [method] });
      const applying = names.filter(
        (name) => changed.has(name) || (changed.has("view") && this.element.hasAttribute(name)),
      );
      // As in HTML, an attribute that stands without a value is a switch that is on.
      const values = applying.map((name) => [
        name,
        this.element.getAttribute(name) === "" ? "true" : (this.#text(name) ?? ""),
      ]);
      store.changeSettings(method.name, Object.fromEntries(values));
    }
  }

  /** Gives `recording` the lead and range that the attributes name; `changed` ones also when they are gone. */
  async select(
    recording: OpenRecording,
    changed = new Set(attributeNames.filter((name) => this.#text(name))),
  ): Promise<void> {
    const { store } = this;
    if (changed.has("lead")) await store.setLead(recording, this.#text("lead")).catch((thrown) => store.report(thrown));
    const end = extentOf(recording.facts)[1];
    let [start, duration] = [recording.range[0], lengthOf(recording.range)];
    if (changed.has("start")) {
      start =
        this.#number(
          "start",
          `seconds from 0 to under ${Number(end.toFixed(3))}`,
          (value) => value >= 0 && value < end,
        ) ?? 0;
    }
    if (changed.has("duration"))
      duration = this.#number("duration", "seconds, over 0", (value) => value > 0) ?? store.host.usualDuration();
    store.setRange(recording, [start, Math.min(start + duration, end)]);
  }

  async #openSource(intake: Intake): Promise<void> {
    const [src, sample] = [this.#text("src"), this.#text("sample")];
    if (!src && !sample) return;
    const opened = await (src ? intake.openUrl(src, this.reading) : intake.openSample(sample ?? ""));
    if (opened.length === 0) return;
    for (const recording of this.#own.filter((old) => !opened.includes(old))) this.store.askToClose(recording);
    this.#own = opened;
  }

  #text(name: string): string | undefined {
    return this.element.getAttribute(name)?.trim() || undefined;
  }

  #refuse(name: string, wanted: string): undefined {
    this.store.report({
      code: "bad_option",
      message: `${name}="${this.#text(name)}" cannot be used. It takes ${wanted}.`,
    });
    return undefined;
  }

  #number(name: string, wanted: string, suits: (value: number) => boolean): number | undefined {
    const text = this.#text(name);
    if (text === undefined) return undefined;
    return Number.isFinite(Number(text)) && suits(Number(text)) ? Number(text) : this.#refuse(name, wanted);
  }

  #choice(name: string, choices: string[]): string | undefined {
    const text = this.#text(name)?.toLowerCase();
    return text === undefined || choices.includes(text) ? text : this.#refuse(name, `one of: ${choices.join(", ")}`);
  }
}
