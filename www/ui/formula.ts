import { html, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import temml from "temml";

/** TeX as MathML, under its caption. */
export function formula([caption, tex]: readonly [string, string]): TemplateResult {
  const math = (): HTMLElement => {
    const holder = document.createElement("div");
    temml.render(tex, holder, { displayMode: true, throwOnError: false });
    return holder;
  };
  return html`<figure class="formula"><figcaption>${caption}</figcaption><div tabindex="0">${guard([tex], math)}</div></figure>`;
}
