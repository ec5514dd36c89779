import type { Notice } from "../../build/ecg_lens.js";

/** A failure with a stable `code`, and a message that names the cause and the remedy. */
export class EcgError extends Error {
  override name = "EcgError";
  readonly code: string;

  constructor({ code, message }: Notice) {
    super(message);
    this.code = code;
  }
}

/** Whatever was thrown, as something that can be shown. */
export function toNotice(thrown: unknown): Notice {
  const { code, message } = Object(thrown);
  if (typeof code === "string" && typeof message === "string") return { code, message };
  const cause = typeof message === "string" ? message : String(thrown);
  return {
    code: "internal",
    message: `The analysis stopped (${cause}), perhaps for lack of memory. Try a shorter range or a smaller file.`,
  };
}

/** Runs `work`, and turns what the module throws into an `EcgError`. */
export function guarded<T>(work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw new EcgError(toNotice(thrown));
  }
}
