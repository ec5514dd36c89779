import type { Sharing } from "../share/sharing.js";
import type { Intake } from "../state/intake.js";
import type { Picks } from "../state/picks.js";
import type { Results } from "../state/results.js";
import type { Store } from "../state/store.js";

/** What every part of the element renders from. */
export interface Context {
  store: Store;
  intake: Intake;
  results: Results;
  picks: Picks;
  sharing: Sharing;
  dark: boolean;
  chooseFiles(): void;
  takePhoto(): void;
  /** Scrolls the ECG into view. */
  showPaper(): void;
}
