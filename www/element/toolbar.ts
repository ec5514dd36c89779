// The top line: which recording and lead are shown.

import { html, nothing, type TemplateResult } from "lit";
import { samples } from "../core/catalog.js";
import { extentOf, type OpenRecording } from "../state/store.js";
import { select, tick } from "../ui/fields.js";
import { icon, iconButton } from "../ui/icons.js";
import { clock, rounded } from "../ui/wording.js";
import type { Context } from "./context.js";
import { openReport } from "./report.js";

export function toolbar(context: Context): TemplateResult | typeof nothing {
  const [{ current, display, panel }, { lead }] = [context.store, context.results];
  const { ownFiles } = display;
  if (!display.shows("toolbar")) return nothing;
  return html`
    <header class="toolbar">
      <span class="brand"><span class="logo">${icon("pulse")}</span>ECG Lens</span>
      ${
        current
          ? html`<div class="pickers">${recordingPicker(context, current)}${leadPicker(context, current)}</div>
              <div class="actions">
                ${ownFiles ? html`<button @click=${context.chooseFiles}>${icon("upload")}<span>Open</span></button>` : nothing}
                <button data-panel="share" aria-expanded=${panel === "share"} @click=${() => context.store.setPanel(panel === "share" ? undefined : "share")}>${icon("share")}<span>Share</span></button>
                <button data-panel="report" aria-expanded=${panel === "report"} @click=${() => (panel === "report" || !lead ? context.store.setPanel(undefined) : openReport(context, lead))}>${icon("page")}<span>Report</span></button>
                ${ownFiles ? iconButton("close", `Close ${current.name}`, () => context.store.askToClose(current)) : nothing}
              </div>`
          : nothing
      }
    </header>
  `;
}

function recordingPicker({ store, intake }: Context, current: OpenRecording): TemplateResult {
  const isOpen = (name: string): boolean =>
    store.recordings.some(({ origin }) => "sample" in origin && origin.sample === name);
  const options = [
    ...store.recordings.map(({ id, name }) => [String(id), name] as const),
    ...samples
      .filter(({ name }) => store.display.ownFiles && !isOpen(name))
      .map(({ name, title }) => [name, `+ ${title} (synthetic)`] as const),
  ];
  return select("Recording", options, String(current.id), (value) => {
    const chosen = store.recordings.find(({ id }) => String(id) === value);
    if (chosen) store.choose(chosen);
    else void intake.openSamples(value);
  });
}

function leadPicker({ store, intake }: Context, current: OpenRecording): TemplateResult {
  const { channels, lead, fs_hz, format } = current.facts;
  const facts = `${format === "rr" ? "RR list" : `${rounded(fs_hz, 2)} Hz`} · ${clock(extentOf(current.facts)[1])}`;
  const options = channels.map(({ label }, index) => [String(index), label] as const);
  return html`
    ${select("Lead", options, String(lead), (value) => void store.setLead(current, value).catch((thrown) => store.report(thrown)))}
    ${channels.length > 1 || format === "derived" || (channels[lead]?.kind === "other" && format !== "rr") ? html`<span title="Find the beats in this lead alone, and not in ${format === "derived" ? "its source" : "all leads together"}">${tick("Alone", current.isAlone, (isOn) => store.setAlone(current, isOn))}</span>` : nothing}
    ${"files" in current.origin && store.display.ownFiles ? html`<button class="quiet facts" title="Check or change how the file is read" @click=${() => intake.review(current)}>${facts}${icon("pencil")}</button>` : html`<span class="facts">${facts}</span>`}
  `;
}
