// Form controls.

import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";

/** Values with their labels. */
export type Options = readonly (readonly [string, string])[];

export function select(
  label: string,
  options: Options,
  value: string,
  choose: (value: string) => void,
): TemplateResult {
  return html`<select aria-label=${label} @change=${(event: Event) => choose((event.target as HTMLSelectElement).value)}>
    ${options.map(([name, text]) => html`<option value=${name} .selected=${live(name === value)}>${text}</option>`)}
  </select>`;
}

/** A few buttons, of which one is pressed. */
export function segments(
  label: string,
  options: Options,
  value: string,
  choose: (value: string) => void,
): TemplateResult {
  return html`<div class="segments" role="group" aria-label=${label}>
    ${options.map(([name, text]) => html`<button aria-pressed=${name === value} @click=${() => choose(name)}>${text}</button>`)}
  </div>`;
}

/** `enter` gets only what is a number. Afterwards the field shows the value that came of it. */
export function numberField(label: string, value: string, enter: (value: number) => void): TemplateResult {
  const change = (event: Event): void => {
    const field = event.target as HTMLInputElement;
    const entered = field.valueAsNumber;
    field.value = value;
    if (Number.isFinite(entered)) enter(entered);
  };
  return html`<input type="number" step="any" aria-label=${label} .value=${value} @change=${change} />`;
}
