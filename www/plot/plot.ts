// A figure with its title, zoom and pan, cursor read-out and downloads.

import { html, nothing, type PropertyValues, type TemplateResult, unsafeCSS } from "lit";
import { property, state } from "lit/decorators.js";
import type { FigureInfo, ReadOut } from "../../build/ecg_lens.js";
import type { FileType } from "../engine/engine.js";
import { confine, lengthOf, type Range, sameRange, zoom } from "../state/range.js";
import base from "../styles/base.css";
import styles from "../styles/plot.css";
import { icon, iconButton } from "../ui/icons.js";
import { save } from "../ui/save.js";
import { FigureCanvas } from "./figure-canvas.js";
import { Grip, rangeAfterKey, rangeAfterWheel, ZOOM_STEP } from "./gestures.js";

const FILE_TYPES: [FileType, string][] = [
  ["png", "PNG picture"],
  ["svg", "SVG drawing"],
  ["csv", "CSV data"],
];
/** A file is drawn at least this wide, whatever the screen. */
const LEAST_FILE_WIDTH_PX = 720;
/** Under this width the read-out does not fit beside the cursor. */
const NARROW_PX = 420;
const DEEPEST_ZOOM = 1e-6;
const HINT = "Drag or use the arrow keys to pan. Ctrl and the wheel, a pinch, or + and − zoom.";

export class Plot extends FigureCanvas {
  static override styles = [base, styles].map(unsafeCSS);

  /** Set by an owner that keeps the range itself, and hears of changes by `range` and `reset` events. */
  @property({ attribute: false }) range: Range | undefined;
  @state() private zoomed: Range | undefined;
  @state() private cursor: { x: number; readOut: ReadOut } | undefined;
  @state() private isMenuOpen = false;

  readonly #grip = new Grip();
  #pointer: [number, number] | undefined;
  #isReadingOut = false;

  protected get inView(): Range {
    return this.range ?? this.zoomed ?? this.figure.home;
  }

  protected override willUpdate(changed: PropertyValues): void {
    const before: FigureInfo | undefined = changed.get("figure");
    if (before && !sameRange(before.extent, this.figure.extent)) this.zoomed = undefined;
    if (changed.has("layout")) void this.#readOut();
  }

  #show(range: Range | undefined): void {
    if (!range) return;
    const { extent } = this.figure;
    if (this.range) this.dispatchEvent(new CustomEvent("range", { detail: range }));
    else this.zoomed = confine(range, extent, DEEPEST_ZOOM * lengthOf(extent));
  }

  #reset(): void {
    this.zoomed = undefined;
    this.dispatchEvent(new Event("reset"));
  }

  /** Where an event lies across the plot, from 0 to 1. */
  #place(event: MouseEvent): number {
    const rect = this.layout?.panels[0]?.rect;
    return rect ? (this.locate(event)[0] - rect.left) / rect.width : 0.5;
  }

  #press(event: PointerEvent): void {
    if (event.button !== 0) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    this.#grip.press(event.pointerId, this.#place(event));
    this.#point(this.locate(event));
  }

  #move(event: PointerEvent): void {
    this.#show(this.#grip.move(event.pointerId, this.#place(event), this.inView));
    this.#point(this.#grip.isHeld ? undefined : this.locate(event));
  }

  #point(pointer: [number, number] | undefined): void {
    this.#pointer = pointer;
    void this.#readOut();
  }

  async #readOut(): Promise<void> {
    if (this.#isReadingOut) return;
    const pointer = this.#pointer;
    this.#isReadingOut = true;
    const readOut = await (pointer && this.engine.call("readOut", this.sight, ...pointer).catch(() => null));
    this.#isReadingOut = false;
    this.cursor = pointer && readOut ? { x: pointer[0], readOut } : undefined;
    if (pointer !== this.#pointer) await this.#readOut();
  }

  async #download(type: FileType): Promise<void> {
    this.isMenuOpen = false;
    const { slot, viewport } = this.sight;
    const forPaper = {
      ...viewport,
      width: Math.max(viewport.width, LEAST_FILE_WIDTH_PX),
      density: 2,
      dark: false,
      titled: true,
    };
    const file = this.engine
      .call("figureFile", { slot, viewport: forPaper }, type)
      .then((blob) => save(blob, this.figure.title, type));
    this.dispatchEvent(new CustomEvent("work", { detail: file, bubbles: true }));
  }

  #menu(): TemplateResult {
    const closeOnLeaving = ({ currentTarget, relatedTarget }: FocusEvent): void => {
      if (!(currentTarget as Node).contains(relatedTarget as Node | null)) this.isMenuOpen = false;
    };
    const toggle = (): void => {
      this.isMenuOpen = !this.isMenuOpen;
    };
    return html`
      <div class="menu" @focusout=${closeOnLeaving} @keydown=${({ key }: KeyboardEvent) => key === "Escape" && this.isMenuOpen && toggle()}>
        <button class="quiet square" aria-label="Download" title="Download" aria-expanded=${this.isMenuOpen} @click=${toggle}>${icon("download")}</button>
        <div class="items" ?hidden=${!this.isMenuOpen} @pointerdown=${(event: Event) => event.preventDefault()}>
          ${FILE_TYPES.map(([type, label]) => html`<button class="quiet" @click=${() => this.#download(type)}>${label}</button>`)}
        </div>
      </div>
    `;
  }

  #cursor(): TemplateResult | typeof nothing {
    const [first, last] = [this.layout?.panels[0]?.rect, this.layout?.panels.at(-1)?.rect];
    if (!this.cursor || !first || !last) return nothing;
    const { x, readOut } = this.cursor;
    const share = (x - first.left) / first.width;
    const across = first.width < NARROW_PX ? share : Math.round(share);
    return html`
      <div class="cursor" style="left: ${x}px; top: ${first.top}px; height: ${last.top + last.height - first.top}px">
        <div class="read-out" style="--across: ${across}">
          <strong>${readOut.heading}</strong>
          ${readOut.rows.map(([name, value]) => html`<span>${name}</span><b>${value}</b>`)}
        </div>
      </div>
    `;
  }

  override render(): TemplateResult {
    const release = ({ pointerId }: PointerEvent): void => this.#grip.release(pointerId);
    const wheel = (event: WheelEvent): void =>
      this.#show(rangeAfterWheel(event, this.inView, this.#place(event), this.layout?.width ?? 1));
    return html`
      <header>
        <h3>${this.figure.title}</h3>
        <slot></slot>
        <div class="tools">
          ${iconButton("minus", "Zoom out", () => this.#show(zoom(this.inView, ZOOM_STEP)))}
          ${iconButton("plus", "Zoom in", () => this.#show(zoom(this.inView, 1 / ZOOM_STEP)))}
          ${iconButton("reset", "Reset the zoom", () => this.#reset())} ${this.#menu()}
        </div>
      </header>
      <div
        class="stage"
        tabindex="0"
        role="img"
        aria-label="${this.figure.title}. ${HINT}"
        @pointerdown=${(event: PointerEvent) => this.#press(event)}
        @pointermove=${(event: PointerEvent) => this.#move(event)}
        @pointerup=${release}
        @pointercancel=${release}
        @pointerleave=${({ pointerType }: PointerEvent) => pointerType !== "touch" && this.#point(undefined)}
        @blur=${() => this.#point(undefined)}
        @wheel=${{ handleEvent: wheel, passive: false }}
        @dblclick=${() => this.#reset()}
        @keydown=${(event: KeyboardEvent) => this.#show(rangeAfterKey(event, this.inView, this.figure.extent))}
      >
        ${this.canvas()} ${this.#cursor()}
      </div>
    `;
  }
}
