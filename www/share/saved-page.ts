// The single file with recordings and settings inside.

import { base64Of } from "../core/base64.js";
import { request } from "../core/download.js";
import { IS_SINGLE_FILE, SCRIPT_URL } from "../core/home.js";
import { EcgError } from "../core/problem.js";
import { type OpenRecording, type Store, wholeLeadOf } from "../state/store.js";
import { type AttributeValues, recordingsInView } from "./state.js";
import { SAVED_ID, type Saved } from "./stored.js";

/** Its text must fit in one string of the browser that opens it. */
const MOST_BYTES = 200e6;

async function emptyPage(): Promise<Document> {
  const text = IS_SINGLE_FILE
    ? document.documentElement.outerHTML
    : await (await request(new URL("ecg-lens.html", SCRIPT_URL), "The page to save into")).text();
  const page = new DOMParser().parseFromString(text, "text/html");
  page.getElementById(SAVED_ID)?.remove();
  const element = page.querySelector("ecg-lens");
  for (const name of element?.getAttributeNames() ?? []) element?.removeAttribute(name);
  return page;
}

async function filesOf(store: Store, recording: OpenRecording): Promise<[string, Blob][]> {
  const [target, name] = [wholeLeadOf(recording), recording.name.replace(/^.*[/\\]/, "")];
  const files: [string, Blob][] = [[`${name}.gz`, await store.engine.call("savedFile", target)]];
  if (recording.corrections.list.length > 0)
    files.push([`${name}.json`, await store.engine.call("correctionsFile", target)]);
  return files;
}

export async function savedPage(store: Store, attributes: AttributeValues): Promise<Blob> {
  const files = (await Promise.all(recordingsInView(store).map((recording) => filesOf(store, recording)))).flat();
  if (files.reduce((total, [, blob]) => total + blob.size, 0) > MOST_BYTES) {
    throw new EcgError({ code: "over_limit", message: "A page can hold 200 MB of recordings. Save a shorter one." });
  }
  const saved: Saved = {
    attributes,
    files: await Promise.all(files.map(async ([name, blob]) => ({ name, base64: await base64Of(blob) }))),
  };
  const page = await emptyPage();
  const holder = Object.assign(page.createElement("script"), { id: SAVED_ID, type: "application/json" });
  // No text of a file or a setting may end the script.
  holder.textContent = JSON.stringify(saved).replaceAll("<", "\\u003c");
  page.head.append(holder);
  return new Blob(["<!doctype html>\n", page.documentElement.outerHTML], { type: "text/html" });
}
