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
  png?: string;
  svg?: string;
  python?: string;
}

export interface Command {
  name: string;
  summary: string;
  /** What it prints: a table takes one file and no `--json`, figures can be saved, and paper must be. */
  gives: "report" | "table" | "figures" | "paper";
  takesPair?: boolean;
  settings: SettingInfo[];
  run(job: Job): void;
  /** After the last recording. */
  finish?(): void;
}
