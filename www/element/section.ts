// One method: its controls, figures, numbers and explanation.

import { html, nothing, render, type TemplateResult } from "lit";
import type { Action, FigureInfo, MethodInfo, Section } from "../../build/ecg_lens.js";
import { firstView, viewOf } from "../core/catalog.js";
import { CANCELLED } from "../engine/client.js";
import type { Changes } from "../plot/handles.js";
import type { Pickable } from "../state/picks.js";
import { formula } from "../ui/formula.js";
import { save } from "../ui/save.js";
import type { Context } from "./context.js";
import { controls } from "./controls.js";
import { details } from "./details.js";
import { findings } from "./findings.js";
import { warnings } from "./notices.js";

const PAPER_TYPES = ["png", "svg"] as const;

function actions({ store, intake }: Context, method: MethodInfo, computed: Section): TemplateResult | typeof nothing {
  const act = ({ method: target, afresh, changes }: Action): void => {
    if (afresh) store.resetSettings(target);
    store.changeSettings(target, Object.fromEntries(changes));
    store.setView(viewOf(target));
  };
  const download = async (): Promise<void> => {
    const origin = store.derivedBy(method);
    if (origin)
      await store.attempt(
        "Preparing the file",
        store.engine.samplesFile(origin).then(({ blob, name }) => save(blob, name, "csv")),
      );
  };
  // The file is not named after the recording, whose name may be a patient's.
  const downloadPaper = async (type: (typeof PAPER_TYPES)[number]): Promise<void> => {
    if (!store.current) return;
    const made = store.engine.call("paperFile", store.callOf(method, store.current), type);
    await store.attempt(
      "Preparing the file",
      made.then((blob) => save(blob, "ECG paper", type)),
    );
  };
  const paperButton = (type: (typeof PAPER_TYPES)[number]): TemplateResult =>
    html`<button @click=${() => downloadPaper(type)}>Download ${type.toUpperCase()}</button>`;
  const derived = html`
    ${store.display.allows("views", firstView.name) ? html`<button @click=${() => intake.openDerived(method)}>Use the result in other views</button>` : nothing}
    <button @click=${download}>Download the result</button>
  `;
  const offered = computed.details.actions.filter((action) =>
    store.display.allows("views", viewOf(action.method).name),
  );
  const buttons = offered.map(
    (action): TemplateResult => html`<button @click=${() => act(action)}>${action.label}</button>`,
  );
  if (computed.prints) buttons.unshift(...PAPER_TYPES.map(paperButton));
  return buttons.length > 0 || computed.derives
    ? html`<div class="buttons">${buttons}${computed.derives ? derived : nothing}</div>`
    : nothing;
}

function outcome(context: Context, method: MethodInfo, computed: Section): TemplateResult {
  const { store, results, picks, dark } = context;
  const { current, display } = store;
  if (computed.error) {
    return html`<div class="blank" role="status">
      <h3>${method.title}</h3>
      <p>${computed.error.message}</p>
      ${computed.error.code === CANCELLED.code ? html`<button @click=${() => results.retry(method)}>Compute</button>` : nothing}
    </div>`;
  }
  const change = ({ detail }: CustomEvent<Changes>): void => store.changeSettings(method.name, detail);
  const figures = computed.figures.filter(({ name }) => display.allows("figures", name, method.name));
  const pickable = (figure: FigureInfo): Pickable | undefined =>
    current && display.shows("toolbar") ? picks.figure(method, store.callOf(method, current), figure) : undefined;
  const plot = (figure: FigureInfo): TemplateResult =>
    html`<ecg-lens-plot class=${figure.width} .engine=${store.engine} .figure=${figure} .dark=${dark} .pickable=${pickable(figure)} @settings=${change}></ecg-lens-plot>`;
  // Warnings stand under the figures, so that one which appears during a drag moves nothing.
  return html`
    ${figures.length > 0 ? html`<div class="figures">${figures.map(plot)}</div>` : html`<h3>${method.title}</h3>`}
    ${warnings(computed.warnings)} ${findings(context, computed.details.findings)} ${display.shows("numbers") ? details(context, method, computed.details) : nothing}
  `;
}

const MOST_CONTROLS_ABOVE = 3;

/** A method that has failed has no figures, and stays if it had a chosen one, or if no other method has. */
function isPicked({ store, results }: Context, method: MethodInfo): boolean {
  const isNamed = (other: MethodInfo): boolean =>
    store.display.allows("figures", other.name, ...results.figureNamesOf(other));
  return isNamed(method) || (Boolean(results.sectionOf(method)?.error) && !store.view.methods.some(isNamed));
}

const isEmpty = ({ error, figures, details }: Section): boolean =>
  !error && figures.length + details.findings.length + details.stats.length === 0;

export function section(context: Context, method: MethodInfo): TemplateResult | typeof nothing {
  const computed = context.results.sectionOf(method);
  if (computed && isEmpty(computed)) return nothing;
  const { display } = context.store;
  if (!isPicked(context, method)) return nothing;
  const hasControls = method.settings.some(({ name }) => display.allows("controls", name));
  const buttons = computed && display.shows("buttons") ? actions(context, method, computed) : nothing;
  const typeset = ({ target }: Event): unknown =>
    render(method.formulas.map(formula), (target as Element).lastElementChild as HTMLElement);
  const about = html`
    <p class="about">${method.about}</p>
    ${method.formulas.length > 0 ? html`<details class="formulas" @toggle=${typeset}><summary>Formula</summary><div></div></details>` : nothing}
  `;
  // A few chosen controls stand over the figure, and leave it the whole width.
  const layout = !hasControls
    ? ""
    : (display.applying("controls")?.length ?? Number.POSITIVE_INFINITY) > MOST_CONTROLS_ABOVE
      ? "with-controls"
      : "controls-above";
  return html`
    <section class="card method ${layout}" aria-label=${method.title} data-method=${method.name}>
      ${hasControls ? html`<div class="side"><div>${controls(context, method, computed?.controls ?? [])}${buttons}</div></div>` : nothing}
      <div class="outcome">
        ${computed ? outcome(context, method, computed) : html`<div class="blank"><h3>${method.title}</h3><p>Computing…</p></div>`}
        ${hasControls ? nothing : buttons}
        ${display.shows("about") ? about : nothing}
      </div>
    </section>
  `;
}
