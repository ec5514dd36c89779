// What a command is.

import type { SettingInfo, Target, Workspace } from "../../build/ecg_lens.js";

export interface Job {
  file: string;
  workspace: Workspace;
  target: Target;
  /** The second file of a command that takes a pair. */
  others: Target[];
  settings: Record<string, string>;
  json: boolean;
  svg?: string;
  python?: string;
}

export interface Command {
  name: string;
  summary: string;
  /** What it prints: a table takes one file and no `--json`, and figures can be saved with `--svg`. */
  gives: "report" | "table" | "figures";
  takesPair?: boolean;
  settings: SettingInfo[];
  run(job: Job): void;
  /** After the last recording. */
  finish?(): void;
}
