// Findings in words, each with buttons that bring its places onto the paper.

import { html, nothing, type TemplateResult } from "lit";
import type { Finding } from "../../build/ecg_lens.js";
import type { Range } from "../state/range.js";
import { icon, iconButton } from "../ui/icons.js";
import { stopwatch } from "../ui/wording.js";
import type { Context } from "./context.js";

/** So many places show at a time; the arrows step through the rest. */
const MOST_BUTTONS = 4;

function places({ store, showPaper }: Context, { title, places, is_window }: Finding): TemplateResult {
  const spot = store.current?.spot;
  const current = places.findIndex(([from, to]) => from === spot?.[0] && to === spot[1]);
  const go = (place: Range | undefined): void => {
    if (place) store.jumpTo(place, is_window);
    showPaper();
  };
  const first = Math.max(0, Math.min(current - 1, places.length - MOST_BUTTONS));
  const button = (place: Range, index: number): TemplateResult =>
    html`<button aria-current=${first + index === current} aria-label="Show ${stopwatch(place[0])}: ${title}" @click=${() => go(place)}>${stopwatch(place[0])}</button>`;
  const buttons = places.slice(first, first + MOST_BUTTONS).map(button);
  if (places.length <= MOST_BUTTONS) return html`<div class="places">${buttons}</div>`;
  return html`<div class="places">
    ${iconButton("left", `Previous: ${title}`, () => go(places.at(Math.max(current, 0) - 1)))}${buttons}
    ${iconButton("right", `Next: ${title}`, () => go(places[(current + 1) % places.length]))}
  </div>`;
}

export function findings(context: Context, list: Finding[]): TemplateResult | typeof nothing {
  if (list.length === 0) return nothing;
  const item = (finding: Finding): TemplateResult => html`<li class=${finding.tone}>
    <p>
      <strong>${finding.tone === "grave" || finding.tone === "notable" ? icon("warning") : nothing}${finding.title}</strong>
      ${finding.detail ? html`<span>${finding.detail}</span>` : nothing}
    </p>
    ${places(context, finding)}
  </li>`;
  return html`<ul class="findings">${list.map(item)}</ul>`;
}
