// The <ecg-lens> element: its attributes, events and life in the document. Its parts render in the files beside it.

import { html, LitElement, nothing, type TemplateResult, unsafeCSS } from "lit";
import { classMap } from "lit/directives/class-map.js";
import { attributeNames } from "../core/catalog.js";
import { FigureCanvas } from "../plot/figure-canvas.js";
import { Attributes } from "../state/attributes.js";
import { Intake } from "../state/intake.js";
import { Results } from "../state/results.js";
import { Store } from "../state/store.js";
import base from "../styles/base.css";
import controlStyles from "../styles/controls.css";
import findingStyles from "../styles/findings.css";
import landingStyles from "../styles/landing.css";
import noticeStyles from "../styles/notices.css";
import readingStyles from "../styles/reading.css";
import tableStyles from "../styles/tables.css";
import theme from "../styles/theme.css";
import viewStyles from "../styles/view.css";
import workspaceStyles from "../styles/workspace.css";
import type { Context } from "./context.js";
import { droppedFiles, pastedFiles } from "./incoming.js";
import type { EcgLensElement } from "./interface.js";
import { landing } from "./landing.js";
import { leadCard } from "./lead-card.js";
import { problems, progress } from "./notices.js";
import { questions } from "./questions.js";
import { toolbar } from "./toolbar.js";
import { view } from "./view.js";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
/** Under this width, ten seconds are too many for the paper's standard scale. */
const NARROW_PX = 780;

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

  get #hasSource(): boolean {
    return this.hasAttribute("src") || this.hasAttribute("sample");
  }

  async open(files: File | Iterable<File> | ArrayLike<File>): Promise<void> {
    const list = files instanceof File ? [files] : Array.from(files);
    if (list.length === 0) return;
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
    // A failure shows when the engine is first needed.
    void this.updateComplete
      .then(() => (this.#hasSource ? undefined : this.#store.engine.call("warmUp")))
      .catch(() => {});
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    prefersDark.removeEventListener("change", this.#redraw);
    removeEventListener("beforeunload", this.#guardCorrections);
    // An element that is only being moved is back by then, and keeps its worker.
    queueMicrotask(() => this.isConnected || this.#store.setAwake(false));
  }

  override attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (before === now) return;
    if (this.#changedAttributes.size === 0) this.#applying = this.#applying.then(() => this.#applyAttributes());
    this.#changedAttributes.add(name);
  }

  async #applyAttributes(): Promise<void> {
    await this.updateComplete;
    const changed = this.#changedAttributes;
    this.#changedAttributes = new Set();
    await this.#attributes.apply(changed, this.#intake);
    if (this.#store.problems.length === 0 && (changed.size > 1 || !changed.has("theme"))) this.#announced = "";
    void this.#refresh();
  }

  /** Brings the screen up to date, and fires `ecg-result` if anything but the selection or a setting has changed. */
  async #refresh(): Promise<void> {
    this.requestUpdate();
    await this.#applying;
    await this.#results.catchUp();
    const { lead } = this.#results;
    const subject = lead
      ? [lead.recording.id, lead.report.recording.lead, lead.report.corrections, this.#store.view.name].join()
      : "";
    if (subject === this.#announced) return;
    this.#announced = subject;
    await this.updateComplete;
    const figures = [...this.renderRoot.querySelectorAll("*")].filter((part) => part instanceof FigureCanvas);
    await Promise.all(figures.map((figure) => figure.painted()));
    if (!lead) return;
    const errors = this.#store.view.methods.flatMap((method) => this.#results.sectionOf(method)?.error ?? []);
    for (const error of errors.filter(({ code }) => code === "bad_option")) this.#fire("ecg-error", error);
    this.#fire("ecg-result", lead.report);
  }

  #fire(type: "ecg-result" | "ecg-error", detail: unknown): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  #dragOver(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    this.#showDropTarget(true);
  }

  #showDropTarget(isDraggedOver: boolean): void {
    this.#isDraggedOver = isDraggedOver;
    this.requestUpdate();
  }

  async #drop(event: DragEvent): Promise<void> {
    this.#showDropTarget(false);
    await this.open(await droppedFiles(event));
  }

  async #pick(input: HTMLInputElement): Promise<void> {
    const files = [...(input.files ?? [])];
    // Else the same file could not be chosen twice.
    input.value = "";
    await this.open(files);
  }

  override render(): TemplateResult {
    const chosenTheme = this.getAttribute("theme")?.toLowerCase();
    const context: Context = {
      store: this.#store,
      intake: this.#intake,
      results: this.#results,
      dark: chosenTheme === "dark" || (chosenTheme !== "light" && prefersDark.matches),
      chooseFiles: () => this.renderRoot.querySelector<HTMLInputElement>("input[type=file]")?.click(),
      showPaper: () => this.renderRoot.querySelector(".lead ecg-lens-plot")?.scrollIntoView({ block: "nearest" }),
    };
    const { lead } = this.#results;
    const isWaitingForSource = this.#hasSource && this.#store.slowWork.size > 0;
    const notices = html`${problems(context)}${questions(context)}`;
    return html`
      <div
        class=${classMap({ app: true, dark: context.dark, "dragged-over": this.#isDraggedOver })}
        @dragover=${(event: DragEvent) => this.#dragOver(event)}
        @dragleave=${() => this.#showDropTarget(false)}
        @drop=${(event: DragEvent) => this.#drop(event)}
        @work=${({ detail }: CustomEvent<Promise<void>>) => this.#store.attempt("Preparing the file", detail)}
        @paste=${(event: ClipboardEvent) => this.open(pastedFiles(event))}
      >
        <input type="file" multiple hidden aria-label="Recording files" @change=${(event: Event) => this.#pick(event.target as HTMLInputElement)} />
        ${toolbar(context)} ${progress(context)}
        ${lead ? html`${notices}${leadCard(context, lead)}${view(context)}` : isWaitingForSource ? nothing : landing(context, notices)}
        <p class="small-print">For teaching and research. Not a medical device.</p>
      </div>
    `;
  }
}
