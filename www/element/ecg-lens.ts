// The <ecg-lens> element: its attributes, events and life in the document. Its parts render in the files beside it.

import { html, LitElement, nothing, type TemplateResult, unsafeCSS } from "lit";
import { classMap } from "lit/directives/class-map.js";
import type { Notice } from "../../build/ecg_lens.js";
import { attributeNames } from "../core/catalog.js";
import { FigureCanvas } from "../plot/figure-canvas.js";
import { Sharing } from "../share/sharing.js";
import { readingAttributes } from "../share/state.js";
import { Attributes } from "../state/attributes.js";
import { Intake } from "../state/intake.js";
import { Picks } from "../state/picks.js";
import { Rereading } from "../state/rereading.js";
import { Results } from "../state/results.js";
import { Store } from "../state/store.js";
import base from "../styles/base.css";
import controlStyles from "../styles/controls.css";
import findingStyles from "../styles/findings.css";
import landingStyles from "../styles/landing.css";
import noticeStyles from "../styles/notices.css";
import panelStyles from "../styles/panels.css";
import readingStyles from "../styles/reading.css";
import tableStyles from "../styles/tables.css";
import theme from "../styles/theme.css";
import viewStyles from "../styles/view.css";
import workspaceStyles from "../styles/workspace.css";
import type { Context } from "./context.js";
import { droppedFiles, pastedFiles } from "./incoming.js";
import type { EcgLensElement } from "./interface.js";
import { hasCamera, landing } from "./landing.js";
import { leadCard } from "./lead-card.js";
import { problems, progress } from "./notices.js";
import { questions } from "./questions.js";
import { reportPanel } from "./report.js";
import { sharePanel } from "./share.js";
import { toolbar } from "./toolbar.js";
import { view } from "./view.js";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
/** Under this width, ten seconds are too many for the paper's standard scale. */
const NARROW_PX = 780;
/** It starts this far before it scrolls into view. */
const NEAR_VIEW = "200px";

/** A page's shortcuts, such as a slide show's arrow keys, spare its own fields but cannot see those in here. */
function keepOwnKeys(event: KeyboardEvent): void {
  const [target] = event.composedPath();
  const isInField = target instanceof Element && target.matches("input, select, textarea");
  const presses = event.key === " " && target instanceof Element && target.matches("button, summary");
  const isForPage = event.ctrlKey || event.metaKey || event.key === "Tab" || event.key === "Escape";
  if (event.defaultPrevented || presses || (isInField && !isForPage)) event.stopPropagation();
}

export class EcgLens extends LitElement implements EcgLensElement {
  static override styles = [
    theme,
    base,
    landingStyles,
    noticeStyles,
    workspaceStyles,
    controlStyles,
    tableStyles,
    viewStyles,
    findingStyles,
    readingStyles,
    panelStyles,
  ].map(unsafeCSS);

  static override get observedAttributes(): string[] {
    // Lit prepares the class when this is first read.
    return [...(Reflect.get(LitElement, "observedAttributes", EcgLens) ?? []), ...attributeNames];
  }

  readonly #store: Store = new Store({
    changed: () => void this.#refresh(),
    failed: (problem) => void this.updateComplete.then(() => this.#fire("ecg-error", problem)),
    usualDuration: () =>
      this.clientWidth === 0 || this.clientWidth >= NARROW_PX ? 10 : this.clientWidth >= NARROW_PX / 1.7 ? 5 : 4,
  });
  readonly #attributes = new Attributes(this, this.#store);
  readonly #intake = new Intake(this.#store, (recording) => this.#attributes.select(recording));
  readonly #results = new Results(this.#store, () => this.requestUpdate());
  readonly #rereading = new Rereading(this.#store, this.#intake);
  readonly #picks = new Picks(this.#store);
  readonly #sharing = new Sharing();
  #start = (): void => {};
  /** Settles when it first comes into view. Until then it loads and computes nothing. */
  readonly #started = new Promise<void>((resolve) => {
    this.#start = resolve;
  });
  readonly #sightings = new IntersectionObserver(
    (entries) => entries.some((entry) => entry.isIntersecting) && this.#start(),
    { rootMargin: NEAR_VIEW },
  );
  readonly #redraw = (): void => this.requestUpdate();
  readonly #guardCorrections = (event: Event): void => {
    if (this.#store.recordings.some(({ corrections }) => corrections.areUnsaved)) event.preventDefault();
  };
  #changedAttributes = new Set<string>();
  /** Settles when the attributes have been applied. No result is announced before. */
  #applying: Promise<void> = Promise.resolve();
  /** What the last `ecg-result` was about. */
  #announced = "";
  #isDraggedOver = false;
  #hasTriedSource = false;
  #shownPanel: string | undefined;

  get #hasSource(): boolean {
    return this.hasAttribute("src") || this.hasAttribute("sample");
  }

  get source(): EcgLensElement["source"] {
    const { current } = this.#store;
    if (!current || !("files" in current.origin)) return undefined;
    return {
      files: current.origin.files.map(({ name, data }) => new File([data as BlobPart], name)),
      attributes: {
        ...readingAttributes(current.origin.options),
        lead: String(current.facts.lead),
        ...(current.isAlone && { alone: "true" }),
      },
    };
  }

  async open(files: File | Iterable<File> | ArrayLike<File>): Promise<void> {
    const list = files instanceof File ? [files] : Array.from(files);
    if (list.length === 0) return;
    this.#start();
    await this.#applying;
    await this.#intake.openFiles(
      list.map((file) => ({ name: file.webkitRelativePath || file.name, data: file })),
      this.#attributes.reading,
    );
    await this.#refresh();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    prefersDark.addEventListener("change", this.#redraw);
    addEventListener("beforeunload", this.#guardCorrections);
    this.#store.setAwake(true);
    this.#sightings.observe(this);
    if (this.getAttribute("loading")?.toLowerCase() === "eager") this.#start();
    const warmUp = (): unknown => this.#hasSource || !this.isConnected || this.#store.engine.call("warmUp");
    void this.#started.then(warmUp).catch((thrown) => this.#store.report(thrown));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    prefersDark.removeEventListener("change", this.#redraw);
    this.#sightings.disconnect();
    removeEventListener("beforeunload", this.#guardCorrections);
    // An element that is only being moved is back by then, and keeps its worker.
    queueMicrotask(() => this.isConnected || this.#store.setAwake(false));
  }

  override attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (before === now) return;
    if (name === "loading" && now?.toLowerCase() === "eager") this.#start();
    if (this.#changedAttributes.size === 0) this.#applying = this.#applying.then(() => this.#applyAttributes());
    this.#changedAttributes.add(name);
  }

  async #applyAttributes(): Promise<void> {
    await this.#started;
    await this.updateComplete;
    const changed = this.#changedAttributes;
    this.#changedAttributes = new Set();
    await this.#attributes.apply(changed, this.#intake);
    if (this.#store.problems.length === 0 && (changed.size > 1 || !changed.has("theme"))) this.#announced = "";
    void this.#refresh().then(() => {
      this.#hasTriedSource = true;
      this.requestUpdate();
    });
  }

  /** Brings the screen up to date, and fires `ecg-result` if anything but the selection or a setting has changed. */
  async #refresh(): Promise<void> {
    this.requestUpdate();
    await this.#applying;
    this.#rereading.follow();
    await this.#results.catchUp();
    const { report, subject: reported } = this.#results;
    const subject = report ? [reported, this.#store.view.name].join() : "";
    if (subject === this.#announced) return;
    this.#announced = subject;
    await this.updateComplete;
    const figures = [...this.renderRoot.querySelectorAll("*")].filter((part) => part instanceof FigureCanvas);
    await Promise.all(figures.map((figure) => figure.painted()));
    if (!report) return;
    const { view } = this.#store;
    if (view.methods.every((method) => this.#results.sectionOf(method)?.error === null))
      this.#attributes.checkFigures([
        ...new Set(view.methods.flatMap((method) => [method.name, ...this.#results.figureNamesOf(method)])),
      ]);
    const errors = this.#store.view.methods.flatMap((method) => this.#results.sectionOf(method)?.error ?? []);
    for (const error of errors.filter(({ code }) => code === "bad_option")) this.#fire("ecg-error", error);
    this.#fire("ecg-result", report);
  }

  #fire(type: "ecg-result" | "ecg-error", detail: unknown): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  #dragOver(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files") || !this.#store.display.ownFiles) return;
    event.preventDefault();
    this.#showDropTarget(true);
  }

  #showDropTarget(isDraggedOver: boolean): void {
    this.#isDraggedOver = isDraggedOver;
    this.requestUpdate();
  }

  async #drop(event: DragEvent): Promise<void> {
    this.#showDropTarget(false);
    if (this.#store.display.ownFiles && !event.defaultPrevented) await this.open(await droppedFiles(event));
  }

  async #pick(input: HTMLInputElement): Promise<void> {
    const files = [...(input.files ?? [])];
    // Else the same file could not be chosen twice.
    input.value = "";
    await this.open(files);
  }

  protected override updated(): void {
    const { panel } = this.#store;
    // A panel that opens takes the focus, and gives it back to its button.
    const selector = panel ? ".panel h2" : `.actions [data-panel="${this.#shownPanel}"]`;
    if (panel !== this.#shownPanel) this.renderRoot.querySelector<HTMLElement>(selector)?.focus();
    this.#shownPanel = panel;
  }

  override render(): TemplateResult {
    const chosenTheme = this.getAttribute("theme")?.toLowerCase();
    const context: Context = {
      store: this.#store,
      intake: this.#intake,
      results: this.#results,
      picks: this.#picks,
      sharing: this.#sharing,
      dark: chosenTheme === "dark" || (chosenTheme !== "light" && prefersDark.matches),
      chooseFiles: () => this.renderRoot.querySelector<HTMLInputElement>("input[type=file]")?.click(),
      takePhoto: () => this.renderRoot.querySelector<HTMLInputElement>("input[capture]")?.click(),
      showPaper: () => this.renderRoot.querySelector(".lead ecg-lens-plot")?.scrollIntoView({ block: "nearest" }),
    };
    const { lead } = this.#results;
    const { panel, display } = this.#store;
    const shown =
      lead &&
      html`${panel === "share" ? sharePanel(context) : panel === "report" ? reportPanel(context, lead) : nothing}${leadCard(context, lead)}${view(context)}`;
    // One whose source failed says so in its place, and offers nothing else unless it is the whole app.
    const isBare = this.#hasSource && (!this.#hasTriedSource || !display.shows("toolbar"));
    const waiting = this.#hasTriedSource ? nothing : html`<div class="blank"><p>Loading the recording…</p></div>`;
    const notices = html`${problems(context)}${questions(context)}`;
    return html`
      <div
        class=${classMap({ app: true, dark: context.dark, "dragged-over": this.#isDraggedOver })}
        @dragover=${(event: DragEvent) => this.#dragOver(event)}
        @keydown=${keepOwnKeys}
        @dragleave=${() => this.#showDropTarget(false)}
        @drop=${(event: DragEvent) => this.#drop(event)}
        @work=${({ detail }: CustomEvent<Promise<void>>) => this.#store.attempt("Preparing the file", detail)}
        @failure=${({ detail }: CustomEvent<Notice>) => this.#fire("ecg-error", detail)}
        @paste=${(event: ClipboardEvent) => this.#store.display.ownFiles && !event.defaultPrevented && this.open(pastedFiles(event))}
      >
        <input type="file" multiple hidden aria-label="Recording files" @change=${(event: Event) => this.#pick(event.target as HTMLInputElement)} />
        ${hasCamera.matches ? html`<input type="file" accept="image/*" capture="environment" hidden aria-label="Photo" @change=${(event: Event) => this.#pick(event.target as HTMLInputElement)} />` : nothing}
        ${toolbar(context)} ${progress(context)}
        ${shown ? html`${notices}${shown}` : isBare || !display.ownFiles ? html`${notices}${waiting}` : landing(context, notices)}
        <p class="small-print">For teaching and research. Not a medical device.</p>
      </div>
    `;
  }
}
