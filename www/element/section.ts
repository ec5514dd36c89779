// One method: its controls, figures, numbers and explanation.

import { html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import temml from "temml";
import type { MethodInfo, Section } from "../../build/ecg_lens.js";
import { CANCELLED } from "../engine/client.js";
import type { Context } from "./context.js";
import { controls } from "./controls.js";
import { warnings } from "./notices.js";
import { stats } from "./stats.js";

function formula(tex: string): unknown {
  return guard([tex], () => {
    const holder = document.createElement("div");
    temml.render(tex, holder, { displayMode: true });
    return holder;
  });
}

function outcome({ store, results, dark }: Context, method: MethodInfo, computed: Section): TemplateResult {
  if (computed.error) {
    return html`<div class="blank" role="status">
      <h3>${method.title}</h3>
      <p>${computed.error.message}</p>
      ${computed.error.code === CANCELLED.code ? html`<button @click=${() => results.retry(method)}>Compute</button>` : nothing}
    </div>`;
  }
  return html`
    ${warnings(computed.warnings)}
    ${computed.figures.map((figure) => html`<ecg-lens-plot .engine=${store.engine} .figure=${figure} .dark=${dark}></ecg-lens-plot>`)}
    ${stats(computed.stats)}
  `;
}

export function section(context: Context, method: MethodInfo): TemplateResult {
  const computed = context.results.sectionOf(method);
  return html`
    <section class="card method ${method.settings.length > 0 ? "with-controls" : ""}" aria-label=${method.title} data-method=${method.name}>
      ${method.settings.length > 0 ? controls(context, method, computed?.controls ?? []) : nothing}
      <div class="outcome">
        ${computed ? outcome(context, method, computed) : html`<div class="blank"><h3>${method.title}</h3><p>Computing…</p></div>`}
        <p class="about">${method.about}</p>
        <details class="formulas">
          <summary>Formula</summary>
          ${method.formulas.map(([caption, tex]) => html`<figure><figcaption>${caption}</figcaption>${formula(tex)}</figure>`)}
        </details>
      </div>
    </section>
  `;
}
