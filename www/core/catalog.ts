// Look-ups in the catalog of views and methods that Rust defines.

import { catalog } from "../../build/catalog.js";
import type { ViewInfo } from "../../build/ecg_lens.js";
import { READING_OPTIONS } from "./reading.js";

export const { views, samples } = catalog;
export const firstView = views[0] as ViewInfo;
export const commands = views.flatMap((view) => view.methods).filter((method) => method.command);

export function viewOf(method: string): ViewInfo {
  return views.find((view) => view.methods.some(({ name }) => name === method)) ?? firstView;
}

export function settingNames(view: ViewInfo): string[] {
  return view.methods.flatMap((method) => method.settings.map((setting) => setting.name));
}

/** What the element takes as attributes, and the page as URL parameters. */
export const attributeNames = [
  ...new Set([
    "src",
    "sample",
    ...READING_OPTIONS.map(({ name }) => name),
    "lead",
    "alone",
    "start",
    "duration",
    "view",
    "signal",
    "theme",
    "version",
    "show",
    "views",
    "figures",
    "controls",
    "own-files",
    "loading",
    ...views.flatMap(settingNames),
  ]),
];
