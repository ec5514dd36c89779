// What stands under a method's figures: numbers, tables, formulas and texts to copy.

import { html, nothing, type TemplateResult } from "lit";
import type { Details, MethodInfo, ScriptFile } from "../../build/ecg_lens.js";
import { formula } from "../ui/formula.js";
import { save } from "../ui/save.js";
import { table } from "../ui/table.js";
import type { Context } from "./context.js";
import { stats } from "./stats.js";

function asPython({ store }: Context, method: MethodInfo, script: string, files: ScriptFile[]): TemplateResult {
  const download = async ({
    stem,
    is_intervals,
    other,
    lead,
    alone,
    start_s,
    duration_s,
  }: ScriptFile): Promise<void> => {
    if (!store.current) return;
    const call = store.callOf(method, store.current);
    const recording = typeof other === "number" ? call.others[other] : call.target;
    if (!recording) return;
    const target = { ...recording, lead: String(lead), alone, start_s, duration_s };
    const made = is_intervals ? store.engine.call("beatsFile", target, "rr") : store.engine.call("samplesFile", target);
    await store.attempt(
      "Preparing the file",
      made.then((blob) => save(blob, stem, "csv")),
    );
  };
  return html`<details>
    <summary>Copy as Python</summary>
    <ecg-lens-snippets .snippets=${[["Python script", script]]}></ecg-lens-snippets>
    <div class="buttons">
      ${files.map((file) => html`<button @click=${() => download(file)}>Download ${file.stem}.csv</button>`)}
    </div>
  </details>`;
}

export function details(context: Context, method: MethodInfo, given: Details): TemplateResult {
  const { stats: numbers, tables, formulas, snippets, python, python_files } = given;
  return html`
    ${stats(numbers)} ${tables.length > 0 ? html`<div class="tables">${tables.map(table)}</div>` : nothing} ${formulas.map(formula)}
    ${snippets.length > 0 ? html`<details><summary>Copy the coefficients</summary><ecg-lens-snippets .snippets=${snippets}></ecg-lens-snippets></details>` : nothing}
    ${python ? asPython(context, method, python, python_files) : nothing}
  `;
}
