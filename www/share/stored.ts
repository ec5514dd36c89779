// What a saved page holds. Every version that was ever released must still open.

export const SAVED_ID = "ecg-lens-saved";

export interface Saved {
  /** Those of the element, `version` among them. */
  attributes: Record<string, string>;
  /** Recordings in our own format, the shown one first, and their corrections. */
  files: { name: string; base64: string }[];
}
