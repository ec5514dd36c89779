// What stands over every view: the headline, the ECG on paper, and the strip of the whole recording.

import { html, type TemplateResult } from "lit";
import { lengthOf, type Range } from "../state/range.js";
import type { ShownLead } from "../state/results.js";
import { numberField, segments } from "../ui/fields.js";
import { rounded } from "../ui/wording.js";
import type { Context } from "./context.js";
import { warnings } from "./notices.js";
import { stats } from "./stats.js";

const SIGNALS = [
  ["filtered", "Filtered"],
  ["raw", "Raw"],
] as const;

export function leadCard({ store, dark }: Context, { headline, recording, paper, strip }: ShownLead): TemplateResult {
  const { range } = recording;
  const [start, length] = [range[0], lengthOf(range)];
  const select = (chosen: Range): void => store.setRange(recording, chosen);
  const follow = (event: CustomEvent<Range>): void => select(event.detail);
  const restore = (): void => select([start, start + store.host.usualDuration()]);
  return html`
    <section class="card lead" aria-label="The recording">
      <div class="headline">
        <p class="rate"><strong>${headline.bpm === null ? "–" : Math.round(headline.bpm)}</strong> bpm</p>
        <p class="sentence">
          ${headline.sentence}
          <small>${headline.bpm === null ? "No heart rate could be measured" : "Median rate, whole recording"}</small>
        </p>
        ${stats(headline.stats)}
      </div>
      ${warnings(headline.warnings)}
      <ecg-lens-plot .engine=${store.engine} .figure=${paper} .dark=${dark} .range=${range} @range=${follow} @reset=${restore}>
        <div class="selection-tools">
          ${segments("Signal drawn", SIGNALS, store.filtered ? "filtered" : "raw", (value) => store.setFiltered(value === "filtered"))}
          <label>From ${numberField("Start of the selection in seconds", rounded(start, 2), (value) => select([value, value + length]))}</label>
          <label>for ${numberField("Length of the selection in seconds", rounded(length, 2), (value) => select([start, Math.min(start + Math.max(value, 0), paper.extent[1])]))} s</label>
        </div>
      </ecg-lens-plot>
      <ecg-lens-strip .engine=${store.engine} .figure=${strip} .dark=${dark} .selection=${range} @range=${follow}></ecg-lens-strip>
    </section>
  `;
}
