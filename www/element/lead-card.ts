// What stands over every view: the headline, the ECG on paper, and the strip of the whole recording.

import { html, nothing, type TemplateResult } from "lit";
import type { Species } from "../../build/ecg_lens.js";
import { SPECIES } from "../core/reading.js";
import type { Changes } from "../plot/handles.js";
import { lengthOf, type Range } from "../state/range.js";
import type { ShownLead } from "../state/results.js";
import { isList } from "../state/store.js";
import { numberField, segments } from "../ui/fields.js";
import { rounded } from "../ui/wording.js";
import type { Context } from "./context.js";
import { warnings } from "./notices.js";
import { correctionBar, overlay, toolButtons } from "./paper-tools.js";
import { stats } from "./stats.js";

const SIGNALS = [
  ["filtered", "Filtered"],
  ["raw", "Raw"],
] as const;

/** Offered where the heart is too fast for its species, and for as long as it is an animal's. */
function speciesChoice(
  { store, intake }: Context,
  { headline, recording }: ShownLead,
): TemplateResult | typeof nothing {
  const isDue = headline.warnings.some(({ code }) => code === "too_fast" || code === "species");
  if (!isDue || !("files" in recording.origin) || !store.display.ownFiles) return nothing;
  const choose = (species: string): void => void intake.reread(recording, { species: species as Species });
  return segments(SPECIES.label, SPECIES.choices, recording.facts.species, choose);
}

export function leadCard(context: Context, lead: ShownLead): TemplateResult | typeof nothing {
  const [{ store, picks, dark }, { headline, recording, paper, strip }] = [context, lead];
  const { display } = store;
  if (!display.allows("show", "headline", "ecg", "strip")) return nothing;
  const { range } = recording;
  const [start, length] = [range[0], lengthOf(range)];
  const select = (chosen: Range): void => store.setRange(recording, chosen);
  const follow = (event: CustomEvent<Range>): void => select(event.detail);
  const restore = (): void => select([start, start + store.host.usualDuration()]);
  const isCorrecting = store.tool === "correct" && !isList(recording);
  const add = ({ detail }: CustomEvent<number>): void => {
    if (isCorrecting) store.correct(recording, { type: "add", time_s: detail });
  };
  const reject = ({ detail }: CustomEvent<Changes>): void =>
    store.correct(recording, { type: "reject", from_s: Number(detail.from), to_s: Number(detail.to) });
  const undo = (event: KeyboardEvent): void => {
    const isInField = event.target instanceof HTMLInputElement;
    if (!isCorrecting || isInField || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
    event.preventDefault();
    recording.corrections[event.shiftKey ? "redo" : "undo"]();
    store.host.changed();
  };
  const verdict = html`
      <div class="headline">
        <p class="rate"><strong>${headline.bpm === null ? "–" : Math.round(headline.bpm)}</strong> bpm</p>
        <p class="sentence">${headline.verdict}<small>${headline.sentence}</small></p>
        ${stats(headline.stats)}
      </div>
  `;
  const ecg = html`
      <ecg-lens-plot
        .engine=${store.engine}
        .figure=${paper}
        .dark=${dark}
        .range=${range}
        .overlay=${overlay(context, lead)}
        .pickable=${display.shows("toolbar") ? picks.paper(recording, paper) : undefined}
        .hidesBrush=${!isCorrecting}
        @range=${follow}
        @reset=${restore}
        @tap=${add}
        @settings=${reject}
      >
        <div class="selection-tools">
          ${display.shows("buttons") ? toolButtons(context, recording) : nothing}
          ${isList(recording) ? nothing : segments("Signal drawn", SIGNALS, store.filtered ? "filtered" : "raw", (value) => store.setFiltered(value === "filtered"))}
          <label>From ${numberField("Start of the selection in seconds", rounded(start, 2), (value) => select([value, value + length]))}</label>
          <label>for ${numberField("Length of the selection in seconds", rounded(length, 2), (value) => select([start, Math.min(start + Math.max(value, 0), paper.extent[1])]))} s</label>
        </div>
      </ecg-lens-plot>
      ${correctionBar(context, lead)}
  `;
  const whole = html`<ecg-lens-strip .engine=${store.engine} .figure=${strip} .dark=${dark} .selection=${range} @range=${follow}></ecg-lens-strip>`;
  return html`
    <section class="card lead" aria-label="The recording" @keydown=${undo}>
      ${display.shows("headline") ? verdict : nothing} ${warnings(headline.warnings, speciesChoice(context, lead))}
      ${display.shows("ecg") ? ecg : nothing} ${display.shows("strip") ? whole : nothing}
    </section>
  `;
}
