// The site's own page: its URL parameters become the element's attributes, and the whole window takes files.

import { attributeNames } from "./core/catalog.js";
import { droppedFiles, pastedFiles } from "./element/incoming.js";

const element = document.querySelector("ecg-lens");

for (const [name, value] of new URLSearchParams(location.search)) {
  // Any other attribute, such as an event handler, must not be settable by a link.
  if (attributeNames.includes(name)) element?.setAttribute(name, value);
}
document.documentElement.dataset.theme = element?.getAttribute("theme") ?? "auto";

async function open(files: File[]): Promise<void> {
  await customElements.whenDefined("ecg-lens");
  if (files.length > 0) await element?.open(files);
}

// The element marks the events that it has handled itself.
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", async (event) => {
  if (!event.defaultPrevented) await open(await droppedFiles(event));
});
addEventListener("paste", async (event) => {
  if (!event.defaultPrevented) await open(pastedFiles(event));
});
