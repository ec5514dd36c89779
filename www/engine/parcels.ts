// A day's beats on their way out of the worker. Unpacked as one message, they would hold up the page for over 100 ms.

import type { BeatFacts, Report } from "../../build/ecg_lens.js";

/** About two hours of beats, which take some 10 ms to unpack. */
const BEATS_IN_A_PARCEL = 8192;

export interface Parcelled {
  /** With the first beats alone. */
  report: Report;
  /** The later beats, as JSON. */
  parcels: Blob[];
}

export function inParcels(report: Report): Parcelled {
  const later = report.beats.splice(BEATS_IN_A_PARCEL);
  const parcels = [];
  for (let at = 0; at < later.length; at += BEATS_IN_A_PARCEL)
    parcels.push(new Blob([JSON.stringify(later.slice(at, at + BEATS_IN_A_PARCEL))]));
  return { report, parcels };
}

/** Each parcel is read in a task of its own. */
export async function fromParcels({ report, parcels }: Parcelled): Promise<Report> {
  for (const parcel of parcels) report.beats.push(...(JSON.parse(await parcel.text()) as BeatFacts[]));
  return report;
}
