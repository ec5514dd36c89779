import { html, nothing, type TemplateResult } from "lit";
import type { Stat } from "../../build/ecg_lens.js";

export function stats(list: Stat[]): TemplateResult | typeof nothing {
  if (list.length === 0) return nothing;
  const item = ({ label, value, detail }: Stat): TemplateResult =>
    html`<div><dt>${label}</dt><dd>${value}</dd>${detail ? html`<dd class="detail">${detail}</dd>` : nothing}</div>`;
  return html`<dl class="stats">${list.map(item)}</dl>`;
}
