// The site's own page: its URL parameters, or what was saved into it, become the element's attributes.

import { bytesOfBase64 } from "../core/base64.js";
import { attributeNames } from "../core/catalog.js";
import { droppedFiles, pastedFiles } from "../element/incoming.js";
import { SAVED_ID, type Saved } from "../share/stored.js";

const element = document.querySelector("ecg-lens");
const saved: Saved | undefined = JSON.parse(document.getElementById(SAVED_ID)?.textContent ?? "null") ?? undefined;
const isFramed = parent !== window;

for (const [name, value] of [...Object.entries(saved?.attributes ?? {}), ...new URLSearchParams(location.search)]) {
  // Any other attribute, such as an event handler, must not be settable by a link.
  if (attributeNames.includes(name)) element?.setAttribute(name, value);
}
document.documentElement.dataset.theme = element?.getAttribute("theme") ?? "auto";

async function open(files: File[]): Promise<void> {
  await customElements.whenDefined("ecg-lens");
  if (files.length > 0) await element?.open(files);
}

if (saved) void open(saved.files.map(({ name, base64 }) => new File([bytesOfBase64(base64)], name)));

// The whole window takes files. The element marks the events that it has handled itself.
const takesFiles = (event: Event): boolean => !event.defaultPrevented && element?.getAttribute("own-files") !== "false";
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", async (event) => {
  if (takesFiles(event)) await open(await droppedFiles(event));
  else event.preventDefault();
});
addEventListener("paste", async (event) => {
  if (takesFiles(event)) await open(pastedFiles(event));
});

if (isFramed) {
  document.querySelector("footer")?.remove();
  // Canvas and other course platforms know this message. It holds nothing but the height.
  const tell = (): void =>
    parent.postMessage(
      { subject: "lti.frameResize", height: Math.ceil(document.body.getBoundingClientRect().height) },
      "*",
    );
  new ResizeObserver(tell).observe(document.body);
} else if (document.querySelector("link[rel=manifest]") && isSecureContext && location.protocol !== "file:") {
  // Without it the site only fails to work offline.
  addEventListener("load", () => navigator.serviceWorker?.register("offline.js").catch(() => {}));
}
