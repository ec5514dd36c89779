import { html, type TemplateResult } from "lit";
import type { Table } from "../../build/ecg_lens.js";

export function table({ caption, columns, rows }: Table): TemplateResult {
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
