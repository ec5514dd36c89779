// The Report panel: which figures go in, and the document itself, to annotate, print or save.

import { html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { until } from "lit/directives/until.js";
import type { Pickable } from "../state/picks.js";
import type { ShownLead } from "../state/results.js";
import { wholeLeadOf } from "../state/store.js";
import { tick } from "../ui/fields.js";
import { iconButton } from "../ui/icons.js";
import { save, stemOf } from "../ui/save.js";
import type { Context } from "./context.js";

/** The notes typed under each part, by its figures and settings, so that they outlast a change to the report. */
const notes = new Map<string, Node>();

function onScreen({ store, results, picks }: Context, { recording, paper }: ShownLead): Pickable[] {
  const figures = store.view.methods.flatMap((method) =>
    (results.sectionOf(method)?.figures ?? []).map((figure) =>
      picks.figure(method, store.callOf(method, recording), figure),
    ),
  );
  return [picks.paper(recording, paper), ...figures];
}

/** A report that has nothing in it yet starts with what is on screen. */
export function openReport(context: Context, lead: ShownLead): void {
  if (context.picks.isEmpty) for (const pickable of onScreen(context, lead)) pickable.toggle();
  context.store.setPanel("report");
}

function keepNotes({ contentDocument }: HTMLIFrameElement): void {
  for (const box of contentDocument?.querySelectorAll<HTMLElement>(".notes") ?? []) {
    const key = [...(box.parentElement?.querySelectorAll("h2, .settings") ?? [])]
      .map((line) => line.textContent)
      .join();
    box.replaceChildren(...(notes.get(key)?.cloneNode(true).childNodes ?? []));
    box.addEventListener("input", () => notes.set(key, box.cloneNode(true)));
  }
}

export function reportPanel(context: Context, lead: ShownLead): TemplateResult {
  const { store, picks } = context;
  const target = wholeLeadOf(lead.recording);
  const here = onScreen(context, lead);
  const earlier = picks.earlier(here.map(({ key }) => key));
  const group = (legend: string, list: Pickable[]): TemplateResult | typeof nothing =>
    list.length > 0
      ? html`<fieldset><legend>${legend}</legend>${list.map(({ title, isPicked, toggle }) => tick(title, isPicked, () => toggle()))}</fieldset>`
      : nothing;
  const frameOf = (event: Event): HTMLIFrameElement | null | undefined =>
    (event.target as Element).closest("section")?.querySelector("iframe");
  const print = (event: Event): void => {
    const frame = frameOf(event);
    if (frame?.contentDocument) frame.contentWindow?.print();
    else
      store.report({
        code: "unsupported_browser",
        message: "The page around this one does not allow printing. Save the report, and print that file.",
      });
  };
  const download = (event: Event): void => {
    const frame = frameOf(event);
    const text = frame?.contentDocument
      ? `<!doctype html>\n${frame.contentDocument.documentElement.outerHTML}`
      : frame?.srcdoc;
    if (text) save(new Blob([text], { type: "text/html" }), `${stemOf(lead.recording.name)} report`, "html");
  };
  const write = async (): Promise<TemplateResult | typeof nothing> => {
    try {
      const text = await store.track(
        "Writing the report",
        picks.markup().then((parts) => store.engine.call("document", target, parts)),
      );
      return html`<iframe title="The report" sandbox="allow-same-origin allow-modals" .srcdoc=${text} @load=${(event: Event) => keepNotes(event.target as HTMLIFrameElement)}></iframe>`;
    } catch (thrown) {
      store.report(thrown);
      return nothing;
    }
  };
  return html`
    <section class="question panel" aria-label="Report">
      <h2 tabindex="-1">Report</h2>
      ${iconButton("close", "Close Report", () => store.setPanel(undefined))}
      <p>Figures stay as they were when you picked them. Add more from any view, here or in a figure's download menu, and type into the boxes for notes.</p>
      <div class="panel-body">
        <div class="choices">${group("On screen", here)}${group("Picked before", earlier)}</div>
        <div class="row">
          <button class="primary" @click=${print}>Print or save as PDF</button>
          <button @click=${download}>Save as HTML</button>
        </div>
        <div class="document">${guard([picks.revision, JSON.stringify(target)], () => until(write(), nothing))}</div>
      </div>
    </section>
  `;
}
