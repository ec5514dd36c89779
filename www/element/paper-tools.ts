// The tools of the paper: calipers, corrections, and the export of beats.

import { html, nothing, type TemplateResult } from "lit";
import type { BeatClass, BeatFormat, Correction } from "../../build/ecg_lens.js";
import { CLASSES } from "../core/beat-classes.js";
import { beatAt } from "../plot/beat-editor.js";
import type { Overlay } from "../plot/overlay.js";
import { lengthOf } from "../state/range.js";
import type { ShownLead } from "../state/results.js";
import { isList, type OpenRecording, type Store, type Tool, wholeLeadOf } from "../state/store.js";
import { numberField } from "../ui/fields.js";
import { icon, iconButton } from "../ui/icons.js";
import { menu } from "../ui/menu.js";
import { save, stemOf } from "../ui/save.js";
import { rounded } from "../ui/wording.js";
import type { Context } from "./context.js";

const EXPORTS: [[BeatFormat, string, string], string][] = [
  [["csv", " beats", "csv"], "Beats as CSV"],
  [["rr", " rr", "csv"], "RR intervals as CSV"],
  [["wfdb", "", "qrs"], "Beats as WFDB annotations"],
];

export function toolButtons({ store }: Context, recording: OpenRecording): TemplateResult {
  const toggle = (tool: Tool, name: "calipers" | "pencil", label: string): TemplateResult =>
    html`<button class="quiet tool" aria-pressed=${store.tool === tool} @click=${() => store.setTool(store.tool === tool ? undefined : tool)}>${icon(name)}${label}</button>`;
  const exportBeats = ([format, suffix, extension]: [BeatFormat, string, string]): Promise<void> =>
    store.attempt(
      "Preparing the file",
      store.engine
        .call("beatsFile", wholeLeadOf(recording), format)
        .then((blob) => save(blob, stemOf(recording.name) + suffix, extension)),
    );
  return html`<div class="paper-tools">
    ${isList(recording) ? nothing : html`${toggle("calipers", "calipers", "Calipers")}${toggle("correct", "pencil", "Correct")}`}
    ${menu("table", "Export beats", EXPORTS, exportBeats, "Export")}
  </div>`;
}

export function saveCorrections(store: Store, recording: OpenRecording): Promise<void> {
  const { list } = recording.corrections;
  const saving = store.engine.call("correctionsFile", wholeLeadOf(recording)).then((blob) => {
    save(blob, `${stemOf(recording.name)} corrections`, "json");
    recording.corrections.markSaved(list);
    store.host.changed();
  });
  return store.attempt("Preparing the file", saving);
}

/** What lies over the paper for the chosen tool, and the place that was last jumped to. */
export function overlay({ store }: Context, { recording, beats }: ShownLead): Overlay {
  const { facts, spot } = recording;
  return (plane) => {
    if (isList(recording)) return html``;
    if (store.tool === "calipers")
      return html`<ecg-lens-calipers .plane=${plane} .unit=${facts.channels[facts.lead]?.unit ?? ""}></ecg-lens-calipers>`;
    if (store.tool === "correct") {
      return html`<ecg-lens-beat-editor
        .plane=${plane}
        .beats=${beats}
        .fs=${facts.fs_hz}
        .chosen=${spot?.[0]}
        @choose=${({ detail }: CustomEvent<number>) => store.setSpot(recording, [detail, detail])}
        @correct=${({ detail }: CustomEvent<Correction>) => store.correct(recording, detail)}
      ></ecg-lens-beat-editor>`;
    }
    const isBeat = spot && lengthOf(spot) === 0;
    return html`${isBeat ? html`<div class="spot" style="left: ${(100 * (spot[0] - plane.x[0])) / lengthOf(plane.x)}%"></div>` : nothing}`;
  };
}

function chosenBeat(store: Store, { recording, beats }: ShownLead): TemplateResult {
  const beat = beatAt(beats, recording.spot?.[0]);
  if (!beat) return html`<span class="hint">Click a beat to change it, or the paper to add one.</span>`;
  const { time_s } = beat;
  const relabel = ([letter, name]: [string, string]): TemplateResult =>
    html`<button aria-pressed=${letter === beat.class} aria-label=${name} title=${name} @click=${() => store.correct(recording, { type: "relabel", time_s, class: letter as BeatClass })}>${letter}</button>`;
  return html`
    <span>Beat at ${time_s.toFixed(2)} s</span>
    <div class="segments" role="group" aria-label="Class of the beat">${Object.entries(CLASSES).map(relabel)}</div>
    <button @click=${() => store.correct(recording, { type: "delete", time_s })}>Delete</button>
  `;
}

export function correctionBar({ store, chooseFiles }: Context, lead: ShownLead): TemplateResult | typeof nothing {
  if (store.tool !== "correct" || isList(lead.recording)) return nothing;
  const { recording } = lead;
  const { corrections, range } = recording;
  const step = (act: () => void) => (): void => {
    act();
    store.host.changed();
  };
  const count = corrections.list.length;
  return html`
    <div class="correction-bar" role="group" aria-label="Corrections">
      <div class="chosen">${chosenBeat(store, lead)}</div>
      <div>
        <label>Add at ${numberField("Add a beat at this time in seconds", "", (time_s) => store.correct(recording, { type: "add", time_s }))} s</label>
        <button title="${rounded(range[0], 1)} to ${rounded(range[1], 1)} s" @click=${() => store.correct(recording, { type: "reject", from_s: range[0], to_s: range[1] })}>Reject all in view</button>
      </div>
      <div>
        ${iconButton(
          "undo",
          "Undo",
          step(() => corrections.undo()),
          !corrections.canUndo,
        )}
        ${iconButton(
          "redo",
          "Redo",
          step(() => corrections.redo()),
          !corrections.canRedo,
        )}
        <button class=${corrections.areUnsaved ? "primary" : ""} ?disabled=${count === 0} @click=${() => saveCorrections(store, recording)}>Save${count > 0 ? ` ${count}` : ""}</button>
        <button @click=${chooseFiles}>Load</button>
      </div>
    </div>
  `;
}
