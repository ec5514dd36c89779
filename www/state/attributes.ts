// Applies the element's attributes to the store.

import type { ReadOptions } from "../../build/ecg_lens.js";
import { attributeNames, firstView, settingNames, views } from "../core/catalog.js";
import { FORMAT_VERSION } from "../core/home.js";
import { READING_OPTIONS, readingFrom } from "../core/reading.js";
import { LISTS, type List, PARTS } from "./display.js";
import type { Intake } from "./intake.js";
import { lengthOf } from "./range.js";
import { extentOf, type OpenRecording, type Store } from "./store.js";

/** What any element may have, such as `id` and `tabindex`. */
const HTML_NAMES = new Set(
  [HTMLElement, Element]
    .flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype))
    .map((name) => name.toLowerCase()),
);
const SELECTION = ["lead", "alone", "start", "duration"];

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
    this.#applyDisplay();
    if (has(["src", "sample", ...READING_OPTIONS.map(({ name }) => name)])) await this.#openSource(intake);
    else if (has(SELECTION) && store.current) await this.select(store.current, changed);
    this.#check(changed);
    if (changed.has("signal")) store.setFiltered(this.#choice("signal", ["filtered", "raw"]) !== "raw");
    if (changed.has("view") || (changed.has("views") && !store.display.allows("views", store.view.name))) {
      const name = this.#choice(
        "view",
        views.map((view) => view.name),
      );
      const allowed = views.find((view) => store.display.allows("views", view.name));
      store.setView(views.find((view) => view.name === name) ?? allowed ?? firstView);
    }
    for (const method of store.view.methods) {
      const names = settingNames({ ...store.view, methods: [method] });
      const applying = names.filter(
        (name) => changed.has(name) || (has(["view", "views"]) && this.element.hasAttribute(name)),
      );
      // As in HTML, an attribute that stands without a value is a switch that is on.
      const values = applying.map((name) => [
        name,
        this.element.getAttribute(name) === "" ? "true" : (this.#text(name) ?? ""),
      ]);
      store.changeSettings(method.name, Object.fromEntries(values));
    }
    this.#checkList("controls", settingNames(store.view), has(["controls", "view"]) && store.display.isNarrowed);
    this.#checkNames();
  }

  #list(name: List): string[] | undefined {
    return this.#text(name)
      ?.toLowerCase()
      .split(/[\s,]+/)
      .filter((word) => word !== "none");
  }

  #applyDisplay(): void {
    const { display } = this.store;
    for (const list of LISTS) display.lists[list] = this.#list(list);
    display.ownFiles = this.#text("own-files")?.toLowerCase() !== "false";
    display.narrowedView =
      this.#text("view")?.toLowerCase() ?? views.find(({ name }) => display.allows("views", name))?.name ?? "";
    display.isNarrowed = display.narrowedView === this.store.view.name;
  }

  #check(changed: Set<string>): void {
    const either = ["true", "false"];
    const choices = {
      theme: ["auto", "light", "dark"],
      loading: ["lazy", "eager"],
      "own-files": either,
      alone: either,
    };
    for (const [name, allowed] of Object.entries(choices)) if (changed.has(name)) this.#choice(name, allowed);
    this.#checkList(
      "show",
      PARTS.map(([name]) => name),
      changed.has("show"),
    );
    this.#checkList(
      "views",
      views.map(({ name }) => name),
      changed.has("views"),
    );
    const wanted = `a version up to ${FORMAT_VERSION}. A higher one comes from a newer ECG Lens, and may not show here as it was meant`;
    if (changed.has("version")) this.#number("version", wanted, (version) => version <= FORMAT_VERSION);
  }

  /** Which figures there are is known only once the view has been computed. */
  checkFigures(known: string[]): void {
    this.#checkList("figures", known, this.store.display.isNarrowed);
  }

  #checkList(name: List, known: string[], isDue: boolean): void {
    if (isDue && this.#list(name)?.some((word) => !known.includes(word)))
      this.#refuse(name, `none, or some of: ${known.join(", ")}`);
  }

  /** A misspelt attribute, or a setting of another view, would else do nothing in silence. */
  #checkNames(): void {
    const own = settingNames(this.store.view);
    const known = (name: string): boolean =>
      attributeNames.includes(name) && (own.includes(name) || !views.flatMap(settingNames).includes(name));
    const isOfHtml = (name: string): boolean =>
      /^(data-|aria-|on|_|x-|v-|ng-|xml)|:/.test(name) ||
      name === "class" ||
      name.startsWith("item") ||
      HTML_NAMES.has(name);
    const odd = this.element
      .getAttributeNames()
      .find((name) => !known(name) && (attributeNames.includes(name) || !isOfHtml(name)));
    if (!odd || !this.store.display.isNarrowed) return;
    const message = `The ${this.store.view.name} view has no setting "${odd}". ${own.length > 0 ? `It has: ${own.join(", ")}.` : "Check its spelling, and the view."}`;
    this.store.report({ code: "bad_option", message });
  }

  /** Gives `recording` the lead and range that the attributes name; `changed` ones also when they are gone. */
  async select(
    recording: OpenRecording,
    changed = new Set(attributeNames.filter((name) => this.#text(name) || name === "alone")),
  ): Promise<void> {
    const { store } = this;
    if (changed.has("lead")) await store.setLead(recording, this.#text("lead")).catch((thrown) => store.report(thrown));
    if (changed.has("alone")) store.setAlone(recording, this.#isOn("alone"));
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
    const opened = await (src
      ? intake.openUrl(src, this.reading)
      : intake.openSamples(...(sample ?? "").split(/[\s,]+/)));
    if (opened.length === 0) return;
    for (const recording of this.#own.filter((old) => !opened.includes(old))) this.store.askToClose(recording);
    this.#own = opened;
  }

  #text(name: string): string | undefined {
    return this.element.getAttribute(name)?.trim() || undefined;
  }

  /** A switch is on if it stands without a value, as in HTML, or says so. */
  #isOn(name: string): boolean {
    return this.element.getAttribute(name) === "" || this.#text(name)?.toLowerCase() === "true";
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
