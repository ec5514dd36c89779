// The top line: which recording and lead are shown.

import { html, nothing, type TemplateResult } from "lit";
import { samples } from "../core/catalog.js";
import { extentOf, type OpenRecording } from "../state/store.js";
import { select } from "../ui/fields.js";
import { icon, iconButton } from "../ui/icons.js";
import { clock, rounded } from "../ui/wording.js";
import type { Context } from "./context.js";

export function toolbar(context: Context): TemplateResult {
  const { current } = context.store;
  return html`
    <header class="toolbar">
      <span class="brand"><span class="logo">${icon("pulse")}</span>ECG Lens</span>
      ${
        current
          ? html`<div class="pickers">${recordingPicker(context, current)}${leadPicker(context, current)}</div>
              <div class="actions">
                <button @click=${context.chooseFiles}>${icon("upload")} Open</button>
                ${iconButton("close", `Close ${current.name}`, () => context.store.askToClose(current))}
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
    ...samples.filter(({ name }) => !isOpen(name)).map(({ name, title }) => [name, `+ ${title} (synthetic)`] as const),
  ];
  return select("Recording", options, String(current.id), (value) => {
    const chosen = store.recordings.find(({ id }) => String(id) === value);
    if (chosen) store.choose(chosen);
    else void intake.openSample(value);
  });
}

function leadPicker({ store, intake }: Context, current: OpenRecording): TemplateResult {
  const { channels, lead, fs_hz, format } = current.facts;
  const facts = `${format === "rr" ? "RR list" : `${rounded(fs_hz, 2)} Hz`} · ${clock(extentOf(current.facts)[1])}`;
  const options = channels.map(({ label }, index) => [String(index), label] as const);
  return html`
    ${select("Lead", options, String(lead), (value) => void store.setLead(current, value).catch((thrown) => store.report(thrown)))}
    ${"files" in current.origin ? html`<button class="quiet facts" title="Check or change how the file is read" @click=${() => intake.review(current)}>${facts}${icon("pencil")}</button>` : html`<span class="facts">${facts}</span>`}
  `;
}
