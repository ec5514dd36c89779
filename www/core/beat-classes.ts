import type { BeatClass } from "../../build/ecg_lens.js";

export const CLASSES: Record<BeatClass, string> = {
  N: "Normal",
  S: "Supraventricular",
  V: "Ventricular",
  F: "Fusion",
  Q: "Paced or unknown",
};
