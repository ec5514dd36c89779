import { IS_SINGLE_FILE, SCRIPT_URL } from "../core/home.js";
import { Display } from "../state/display.js";

/** What the user has chosen in the Share panel. */
export class Sharing {
  readonly display = new Display();
  site = IS_SINGLE_FILE ? SCRIPT_URL.href.replace(/[?#].*/, "") : new URL(".", SCRIPT_URL).href;
  /** That of the preview, which an iframe starts with. */
  heightPx = 600;
  /** The view that the chosen figures and controls belong to. */
  view = "";
}
