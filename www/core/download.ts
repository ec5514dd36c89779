// Fetching a recording that a `src` names.

import type { Group } from "../../build/ecg_lens.js";
import { withCompanions } from "./companions.js";
import type { NamedFile } from "./files.js";
import { EcgError } from "./problem.js";

function failure(name: string, cause: string): EcgError {
  return new EcgError({ code: "download_failed", message: `${name} could not be downloaded. ${cause}` });
}

export async function request(url: URL, name: string): Promise<Response> {
  const response = await fetch(url).catch(() => {
    if (url.protocol === "file:")
      throw failure(name, "A page opened from disk cannot fetch files. Drop the file on the page instead.");
    const isForeign = url.origin !== globalThis.origin;
    throw failure(
      name,
      isForeign ? `Check the address, and that ${url.host} lets other sites read it (CORS).` : "Check the connection.",
    );
  });
  if (!response.ok) throw failure(name, `The server answered ${response.status}. Check the address.`);
  return response;
}

async function downloadFile(url: URL, name: string): Promise<NamedFile> {
  const data = await (await request(url, name)).blob().catch(() => {
    throw failure(name, "The connection broke off. Try again.");
  });
  return { name, data };
}

export function locate(src: string): [URL, string] {
  try {
    const url = new URL(src, globalThis.document?.baseURI ?? globalThis.location.href);
    const hasPath = url.pathname.startsWith("/");
    return [url, (hasPath && decodeURIComponent(url.pathname.split("/").pop() ?? "")) || "recording"];
  } catch {
    throw failure(src, "It is not a valid address.");
  }
}

/** The file at `src`, with those of its companions that lie beside it. */
export async function downloadRecording(
  src: string,
  group: (files: NamedFile[]) => Promise<Group[]>,
): Promise<NamedFile[]> {
  const [url, name] = locate(src);
  const beside = async (companion: string): Promise<NamedFile> =>
    downloadFile(new URL(`./${companion.split("/").map(encodeURIComponent).join("/")}`, url), companion);
  return withCompanions(await downloadFile(url, name), group, (companion) => beside(companion).catch(() => undefined));
}
