// What stands under a method's figures: numbers, tables, formulas and texts to copy.

import { html, nothing, type TemplateResult } from "lit";
import type { Details, Table } from "../../build/ecg_lens.js";
import { formula } from "../ui/formula.js";
import { stats } from "./stats.js";

function table({ caption, columns, rows }: Table): TemplateResult {
  const row = ([name, ...cells]: string[]): TemplateResult =>
    html`<tr><th scope="row">${name}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`;
  return html`
    <div class="table" tabindex="0" role="group" aria-label=${caption}>
      <table>
        <caption>${caption}</caption>
        <thead><tr>${columns.map((column) => (column ? html`<th scope="col">${column}</th>` : html`<td></td>`))}</tr></thead>
        <tbody>${rows.map(row)}</tbody>
      </table>
    </div>
  `;
}

export function details({ stats: numbers, tables, formulas, snippets }: Details): TemplateResult {
  return html`
    ${stats(numbers)} ${tables.length > 0 ? html`<div class="tables">${tables.map(table)}</div>` : nothing} ${formulas.map(formula)}
    ${snippets.length > 0 ? html`<details><summary>Copy as code</summary><ecg-lens-snippets .snippets=${snippets}></ecg-lens-snippets></details>` : nothing}
  `;
}
