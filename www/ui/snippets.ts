// Texts to copy, of which the user picks one.

import { html, LitElement, type TemplateResult, unsafeCSS } from "lit";
import { property, state } from "lit/decorators.js";
import base from "../styles/base.css";
import styles from "../styles/snippets.css";
import { select } from "./fields.js";

const FEEDBACK_MS = 2500;

export class Snippets extends LitElement {
  static override styles = [base, styles].map(unsafeCSS);

  /** Labels and texts. */
  @property({ attribute: false }) snippets: readonly (readonly [string, string])[] = [];
  @state() private chosen = "";
  @state() private feedback = "";

  async #copy(text: string): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      this.feedback = "Copied";
    } catch {
      // A frame or a page without HTTPS has no clipboard.
      this.renderRoot.querySelector("textarea")?.select();
      this.feedback = "Selected: press Ctrl+C or ⌘C";
    }
    setTimeout(() => {
      this.feedback = "";
    }, FEEDBACK_MS);
  }

  override render(): TemplateResult {
    const [label, text] = this.snippets.find(([name]) => name === this.chosen) ?? this.snippets[0] ?? ["", ""];
    const choose = (name: string): void => {
      this.chosen = name;
    };
    return html`
      <div class="bar">
        ${
          this.snippets.length > 1
            ? select(
                "What to copy",
                this.snippets.map(([name]) => [name, name]),
                label,
                choose,
              )
            : html`<strong>${label}</strong>`
        }
        <button @click=${() => this.#copy(text)}>Copy</button>
        <span role="status">${this.feedback}</span>
      </div>
      <textarea readonly wrap="off" aria-label=${label} rows=${Math.min(text.split("\n").length + 1, 14)} .value=${text}></textarea>
    `;
  }
}
