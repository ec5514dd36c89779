// Reading the module and recordings from disk, under Node.

import { readFile, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { withCompanions } from "./companions.js";
import { checkSize, groupFiles, type NamedFile } from "./files.js";
import { EcgError } from "./problem.js";

const CAUSES: Record<string, string> = {
  ENOENT: "does not exist. Check the path.",
  EISDIR: "is a folder. Name the files in it.",
  EACCES: "may not be read. Check its permissions.",
};

export async function moduleOnDisk(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await readFile(new URL("ecg-lens.wasm", import.meta.url)));
}

export async function readNamed(folder: string, name: string): Promise<NamedFile> {
  const path = join(folder, name);
  try {
    checkSize(name, (await stat(path)).size);
    return { name, data: await readFile(path) };
  } catch (thrown) {
    if (thrown instanceof EcgError) throw thrown;
    const { code = "", message } = thrown as NodeJS.ErrnoException;
    throw new EcgError({
      code: code === "ENOENT" ? "not_found" : "unreadable",
      message: `${path} ${CAUSES[code] ?? `could not be read (${message}).`}`,
    });
  }
}

/** The file at `path`, with those of its companions that lie beside it. */
export async function readRecording(path: string): Promise<NamedFile[]> {
  const folder = dirname(path);
  const beside = (name: string): Promise<NamedFile | undefined> =>
    readNamed(folder, name).catch((error: EcgError) =>
      error.code === "not_found" ? undefined : Promise.reject(error),
    );
  return withCompanions(await readNamed(folder, basename(path)), groupFiles, beside);
}
