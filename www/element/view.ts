// The tabs, and the sections of the chosen view.

import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { views } from "../core/catalog.js";
import type { Store } from "../state/store.js";
import { segments } from "../ui/fields.js";
import type { Context } from "./context.js";
import { section } from "./section.js";

/** A few views each get a tab; more share them by group. */
const MOST_PLAIN_TABS = 5;

function tabs(store: Store): TemplateResult | typeof nothing {
  const allowed = views.filter(({ name }) => store.display.allows("views", name) || name === store.view.name);
  if (allowed.length < 2) return nothing;
  const offered = allowed.map((view) => ({ view, tab: allowed.length > MOST_PLAIN_TABS ? view.group : view.title }));
  const current = offered.find(({ view }) => view === store.view)?.tab ?? "";
  const leaders = offered.filter(({ tab }, index) => offered.findIndex((other) => other.tab === tab) === index);
  const siblings = offered.filter(({ tab }) => tab === current).map(({ view }) => [view.name, view.title] as const);
  const choose = (name: string): void => store.setView(views.find((view) => view.name === name) ?? store.view);
  return html`
    <nav class="tabs" aria-label="Views">
      <div class="groups">
        ${leaders.map(({ view, tab }) => html`<button aria-current=${tab === current} @click=${() => choose(view.name)}>${tab}</button>`)}
      </div>
      ${siblings.length > 1 ? segments(current, siblings, store.view.name, choose) : nothing}
    </nav>
  `;
}

export function view(context: Context): TemplateResult | typeof nothing {
  const { store } = context;
  if (store.shownMethods.length === 0) return store.display.lists.views ? tabs(store) : nothing;
  const sections = repeat(
    store.shownMethods,
    ({ name }) => name,
    (method) => section(context, method),
  );
  return html`${tabs(store)}<div class="sections">${sections}</div>`;
}
