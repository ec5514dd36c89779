// The Share panel: what to show, the link and snippets for it, and a preview.

import { html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { savedPage } from "../share/saved-page.js";
import type { Sharing } from "../share/sharing.js";
import { snippetsFor } from "../share/snippets.js";
import { type AttributeValues, recordingsInView, sourceOf, stateOf } from "../share/state.js";
import { type List, PARTS } from "../state/display.js";
import { type Store, wholeLeadOf } from "../state/store.js";
import { type Options, tick } from "../ui/fields.js";
import { icon, iconButton } from "../ui/icons.js";
import { save, stemOf } from "../ui/save.js";
import type { Context } from "./context.js";
import type { EcgLensElement } from "./interface.js";

function choices(
  store: Store,
  { display }: Sharing,
  list: List,
  legend: string,
  options: Options,
): TemplateResult | typeof nothing {
  if (options.length === 0) return nothing;
  const toggle = (toggled: string, isOn: boolean): void => {
    const names = options
      .map(([name]) => name)
      .filter((name) => (name === toggled ? isOn : display.allows(list, name)));
    display.lists[list] = names.length === options.length ? undefined : names;
    store.host.changed();
  };
  const isAll = display.lists[list] === undefined;
  const toggleAll = (): void => {
    display.lists[list] = isAll ? [] : undefined;
    store.host.changed();
  };
  return html`<fieldset>
    <legend>${legend} <button class="quiet" aria-label="${isAll ? "None" : "All"} of the ${legend.toLowerCase()}" @click=${toggleAll}>${isAll ? "None" : "All"}</button></legend>
    ${options.map(([name, label]) => tick(label, display.allows(list, name), (isOn) => toggle(name, isOn)))}
  </fieldset>`;
}

/** A new element, as a student's page would make it. One that has no source gets the recordings as a saved page does. */
function preview(store: Store, sharing: Sharing, attributes: AttributeValues, hasSource: boolean): EcgLensElement {
  const element = document.createElement("ecg-lens");
  for (const [name, value] of Object.entries({ ...attributes, loading: "eager" })) element.setAttribute(name, value);
  // Its events are not those of the element that it stands in.
  element.addEventListener("ecg-error", (event) => event.stopPropagation());
  element.addEventListener("ecg-result", (event) => {
    event.stopPropagation();
    sharing.heightPx = element.offsetHeight;
    store.host.changed();
  });
  if (hasSource) return element;
  const files = recordingsInView(store).map(
    async (recording) => new File([await store.engine.call("savedFile", wholeLeadOf(recording))], recording.name),
  );
  void store.attempt(
    "Preparing the preview",
    Promise.all(files).then((all) => element.open(all)),
  );
  return element;
}

export function sharePanel({ store, results, sharing, dark }: Context): TemplateResult {
  const { display } = sharing;
  // It starts from what the element itself shows.
  if (!sharing.view) Object.assign(display, { lists: { ...store.display.lists }, ownFiles: store.display.ownFiles });
  if (sharing.view !== store.view.name)
    Object.assign(display.lists, {
      figures: store.display.applying("figures"),
      controls: store.display.applying("controls"),
    });
  sharing.view = store.view.name;
  const sections = store.view.methods.map((method) => [method, results.sectionOf(method)] as const);
  const figures = sections.flatMap(
    ([method, section]): Options =>
      section?.figures.length
        ? section.figures.map(({ name, title }) => [name, title])
        : section?.details.findings.length || section?.details.stats.length
          ? [[method.name, method.title]]
          : [],
  );
  const controls = sections.flatMap(
    ([method, section]): Options =>
      method.settings
        .filter(({ name }) => section?.controls.some((control) => control.name === name))
        .map(({ name, label }) => [name, label]),
  );
  const source = sourceOf(store);
  const full = stateOf(store, display, true);
  const linked = { ...source, ...(source ? full : stateOf(store, display, false)) };
  const shown = { ...source, ...full, theme: dark ? "dark" : "light" };
  const savePage = (): Promise<void> =>
    store.attempt(
      "Saving the page",
      savedPage(store, full).then((blob) =>
        save(blob, `${stemOf(store.current?.name ?? "")} ${store.view.name}`, "html"),
      ),
    );
  const change = (act: () => void): void => {
    act();
    store.host.changed();
  };
  const isLocal = /^(file:|https?:\/\/(localhost|127\.0\.0\.1)\b)/.test(sharing.site);
  const hasCorrections = (store.current?.corrections.list.length ?? 0) > 0;
  return html`
    <section class="question panel" aria-label="Share">
      <h2 tabindex="-1">Share this view</h2>
      ${iconButton("close", "Close Share", () => store.setPanel(undefined))}
      <div class="panel-body">
        <div class="choices">
          ${choices(store, sharing, "figures", "Figures", figures)} ${choices(store, sharing, "controls", "Controls", controls)}
          ${choices(store, sharing, "show", "Parts", PARTS)}
          <fieldset>
            <legend>Students may</legend>
            ${tick("Go to other views", !display.lists.views, (isOn) => change(() => Object.assign(display.lists, { views: isOn ? undefined : [store.view.name] })))}
            ${tick("Open their own file", display.ownFiles, (ownFiles) => change(() => Object.assign(display, { ownFiles })))}
          </fieldset>
        </div>
        <ecg-lens-snippets .snippets=${snippetsFor(sharing.site, linked, sharing.heightPx)}></ecg-lens-snippets>
        <label class="site">
          ECG Lens is hosted at
          <input type="url" .value=${sharing.site} @change=${(event: Event) => change(() => Object.assign(sharing, { site: (event.target as HTMLInputElement).value.trim() }))} />
          ${isLocal ? html`<span>This address works only on this computer.</span>` : nothing}
        </label>
        <div class="save-page">
          <p>
            ${icon("lock")}
            <span>
              A link or snippet never holds your recording${hasCorrections ? " or your corrections" : ""}${source ? ", only the name of a sample or the address of a file" : ": this one opens the view, and asks for a file"}.
              A saved page holds the samples and the file's name, but no patient details, and works with no network.
            </span>
          </p>
          <button class=${source ? "" : "primary"} @click=${savePage}>Save as a page</button>
        </div>
        <h3>Preview${source ? "" : " of the saved page"}</h3>
        <div class="preview">${guard([JSON.stringify(shown), store.current], () => preview(store, sharing, shown, Boolean(source)))}</div>
      </div>
    </section>
  `;
}
