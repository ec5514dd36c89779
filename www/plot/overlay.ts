// What lies over a plot's first panel and works in the units of its data.

import { LitElement, type TemplateResult, unsafeCSS } from "lit";
import { property } from "lit/decorators.js";
import type { Plane } from "../../build/ecg_lens.js";
import { lengthOf } from "../state/range.js";
import base from "../styles/base.css";
import styles from "../styles/overlays.css";
import type { Point } from "./plane.js";

export type Overlay = (plane: Plane) => TemplateResult;

export abstract class PlotOverlay extends LitElement {
  static override styles = [base, styles].map(unsafeCSS);

  @property({ attribute: false }) plane!: Plane;

  /** The values under a pointer, kept inside the panel. */
  protected valuesAt({ clientX, clientY }: MouseEvent): Point {
    const [box, { x, y }] = [this.getBoundingClientRect(), this.plane];
    const share = (part: number, whole: number): number => Math.min(Math.max(part / whole, 0), 1);
    return [
      x[0] + share(clientX - box.left, box.width) * lengthOf(x),
      y[1] - share(clientY - box.top, box.height) * lengthOf(y),
    ];
  }

  /** How far across the panel `x` is, in percent. */
  protected across(x: number): number {
    return (100 * (x - this.plane.x[0])) / lengthOf(this.plane.x);
  }

  protected down(y: number): number {
    return (100 * (this.plane.y[1] - y)) / lengthOf(this.plane.y);
  }

  /** The x of one pixel. */
  protected get pixel(): number {
    return lengthOf(this.plane.x) / this.plane.rect.width;
  }
}
