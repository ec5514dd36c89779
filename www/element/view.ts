// The tabs, and the sections of the chosen view.

import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { views } from "../core/catalog.js";
import { segments } from "../ui/fields.js";
import type { Context } from "./context.js";
import { section } from "./section.js";

const groupLeaders = views.filter((view, index) => views.findIndex(({ group }) => group === view.group) === index);

export function view(context: Context): TemplateResult {
  const { store } = context;
  const siblings = views.filter(({ group }) => group === store.view.group);
  const choose = (name: string): void => store.setView(views.find((view) => view.name === name) ?? store.view);
  return html`
    <nav class="tabs" aria-label="Views">
      <div class="groups">
        ${groupLeaders.map(({ name, group }) => html`<button aria-current=${group === store.view.group} @click=${() => choose(name)}>${group}</button>`)}
      </div>
      ${
        siblings.length > 1
          ? segments(
              store.view.group,
              siblings.map(({ name, title }) => [name, title]),
              store.view.name,
              choose,
            )
          : nothing
      }
    </nav>
    <div class="sections">${repeat(
      store.view.methods,
      ({ name }) => name,
      (method) => section(context, method),
    )}</div>
  `;
}
