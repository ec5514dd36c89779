// What the bundler provides.

declare module "*.css" {
  const text: string;
  export default text;
}

/** The worker's bundled script. */
declare const WORKER_SOURCE: string;
/** Where the module is, relative to the script. */
declare const WASM_URL: string;
declare const VERSION: string;
/** The files of the site that work offline, and what tells this release of them from any other. */
declare const RELEASE: { digest: string; files: string[] };
