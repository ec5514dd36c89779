/** The address of this script. The rest of the site lies beside it. */
export const SCRIPT_URL = new URL(import.meta.url);

/** Whether all of the site is inside the page that runs this. */
export const IS_SINGLE_FILE = SINGLE_FILE;

/** That of links, snippets and saved pages. It changes only if an attribute comes to mean something else. */
export const FORMAT_VERSION = 1;
