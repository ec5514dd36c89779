// What stands under a method's figures: numbers, tables, formulas and texts to copy.

import { html, nothing, type TemplateResult } from "lit";
import type { Details } from "../../build/ecg_lens.js";
import { formula } from "../ui/formula.js";
import { table } from "../ui/table.js";
import { stats } from "./stats.js";

export function details({ stats: numbers, tables, formulas, snippets }: Details): TemplateResult {
  return html`
    ${stats(numbers)} ${tables.length > 0 ? html`<div class="tables">${tables.map(table)}</div>` : nothing} ${formulas.map(formula)}
    ${snippets.length > 0 ? html`<details><summary>Copy as code</summary><ecg-lens-snippets .snippets=${snippets}></ecg-lens-snippets></details>` : nothing}
  `;
}
