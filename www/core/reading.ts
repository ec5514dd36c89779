// The options on how a file is read. The command's flags, the attributes and the page's fields all come from this.

import type { ReadOptions } from "../../build/ecg_lens.js";

export interface ReadingOption {
  /** Of the flag and the attribute. */
  name: string;
  key: keyof ReadOptions;
  label: string;
  help: string;
  /** What stands for its value in the help; a switch has none. */
  value?: string;
  choices?: [string, string][];
  /** For a number: what it must be, in words and as a test. */
  number?: [string, (value: number) => boolean];
  /** It applies to text and spreadsheets alone. */
  isForTables?: boolean;
}

export const READING_OPTIONS: ReadingOption[] = [
  {
    name: "fs",
    key: "fs_hz",
    label: "Rate (Hz)",
    help: "The sampling rate; overrides the file's",
    value: "HZ",
    number: ["a sampling rate in Hz, over 0", (value) => value > 0],
  },
  {
    name: "unit",
    key: "unit",
    label: "Unit",
    help: "The unit of the file's numbers; overrides the file's",
    value: "UNIT",
    choices: [
      ["mV", "mV"],
      ["uV", "µV"],
      ["V", "V"],
      ["counts", "Counts"],
      ["ms", "ms (RR)"],
      ["s", "s (RR)"],
    ],
  },
  {
    name: "separator",
    key: "separator",
    label: "Columns split by",
    help: "What parts the columns; with any but a comma, a comma is a decimal mark",
    value: "MARK",
    choices: [
      ["comma", "Commas"],
      ["semicolon", "Semicolons"],
      ["tab", "Tabs"],
      ["space", "Spaces"],
      ["none", "Nothing: one number a line"],
    ],
    isForTables: true,
  },
  {
    name: "time-column",
    key: "time_column",
    label: "Time in column",
    help: "Which column holds the time, counted from 1; 0 if none does",
    value: "N",
    number: ["a column's number, or 0", (value) => Number.isInteger(value) && value >= 0 && value < 1000],
    isForTables: true,
  },
  {
    name: "time-unit",
    key: "time_unit",
    label: "Time in",
    help: "The unit of the time column",
    value: "UNIT",
    choices: [
      ["s", "Seconds"],
      ["ms", "Milliseconds"],
      ["us", "Microseconds"],
    ],
    isForTables: true,
  },
  {
    name: "transpose",
    key: "transpose",
    label: "Leads in rows",
    help: "Each row is a lead, and not a moment",
    isForTables: true,
  },
  { name: "rr", key: "rr", label: "RR intervals", help: "The numbers are RR intervals, and no signal" },
];

/** From texts by name, as flags and attributes give them. `refuse` hears of one that will not do, and what would. */
export function readingFrom(
  textOf: (name: string) => string | undefined,
  refuse: (name: string, wanted: string) => void,
): ReadOptions {
  const parse = ({ name, key, value, choices, number }: ReadingOption): [string, unknown][] => {
    const text = textOf(name);
    if (text === undefined) return [];
    if (!value) return [[key, text !== "false"]];
    const chosen = choices?.find(([choice]) => choice.toLowerCase() === text.toLowerCase().replace(/[µμ]/, "u"))?.[0];
    if (chosen) return [[key, chosen]];
    if (text.trim() !== "" && Number.isFinite(Number(text)) && number?.[1](Number(text))) return [[key, Number(text)]];
    refuse(name, number?.[0] ?? `one of: ${choices?.map(([choice]) => choice).join(", ")}`);
    return [];
  };
  return Object.fromEntries(READING_OPTIONS.flatMap(parse));
}
