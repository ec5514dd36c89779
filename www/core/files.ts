// Files on their way into the module.

import { catalog } from "../../build/catalog.js";
import { Files, type Group } from "../../build/ecg_lens.js";
import { EcgError, guarded } from "./problem.js";

export interface NamedFile {
  name: string;
  data: Blob | Uint8Array;
}

const SIGNATURE_BYTES = 8;

export const sizeOf = ({ data }: NamedFile): number => (data instanceof Uint8Array ? data.length : data.size);

async function bytesOf({ name, data }: NamedFile, most?: number): Promise<Uint8Array> {
  if (data instanceof Uint8Array) return data.subarray(0, most);
  try {
    return new Uint8Array(await data.slice(0, most).arrayBuffer());
  } catch {
    throw new EcgError({
      code: "unreadable",
      message: `${name} could not be read. It may have been moved or changed; choose it again.`,
    });
  }
}

async function load(files: NamedFile[], most?: number): Promise<Files> {
  const contents = await Promise.all(files.map(async (file) => [file.name, await bytesOf(file, most)] as const));
  const loaded = new Files();
  for (const [name, bytes] of contents) loaded.add(name, bytes);
  return loaded;
}

export function checkSize(name: string, bytes: number): void {
  guarded(() => Files.check_size(name, bytes));
}

/** Copies whole files into the module. The caller frees the result, or hands it on. */
export function loadFiles(files: NamedFile[]): Promise<Files> {
  for (const file of files) checkSize(file.name, sizeOf(file));
  return load(files);
}

/** Sorts files into recordings, and tells which companions each lacks. */
export async function groupFiles(files: NamedFile[]): Promise<Group[]> {
  const heads = await load(files, catalog.head_bytes);
  try {
    return heads.group();
  } finally {
    heads.free();
  }
}

/** Whether it is a file of corrections, and so no recording. */
export async function holdsCorrections(file: NamedFile): Promise<boolean> {
  const head = await bytesOf(file, catalog.head_bytes).catch(() => undefined);
  return new TextDecoder().decode(head).includes(`"${catalog.corrections_format}"`);
}

export async function textOf(file: NamedFile): Promise<string> {
  checkSize(file.name, sizeOf(file));
  return new TextDecoder().decode(await bytesOf(file));
}

/** The files in an archive, or else the file itself. */
export async function unpackFile(file: NamedFile): Promise<NamedFile[]> {
  if (!Files.may_be_archive(await bytesOf(file, SIGNATURE_BYTES))) return [file];
  checkSize(file.name, sizeOf(file));
  const bytes = await bytesOf(file);
  return guarded(() => Files.unpack(file.name, bytes))?.map(([name, data]) => ({ name, data })) ?? [file];
}
