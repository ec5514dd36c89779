import type { Group } from "../../build/ecg_lens.js";
import type { NamedFile } from "./files.js";

/**
 * `first` with the other files of its recording, as far as `find` has them. One that it lacks is left for the
 * reader to ask for by name.
 */
export async function withCompanions(
  first: NamedFile,
  group: (files: NamedFile[]) => Promise<Group[]>,
  find: (name: string) => Promise<NamedFile | undefined>,
): Promise<NamedFile[]> {
  const files = [first];
  const tried = new Set([first.name]);
  for (;;) {
    const own = (await group(files)).find(({ members }) => members.includes(0));
    const wanted = own?.missing.map(({ name }) => name).filter((name) => !tried.has(name)) ?? [];
    if (wanted.length === 0) return files.filter((_, index) => own?.members.includes(index));
    for (const name of wanted) tried.add(name);
    for (const found of await Promise.all(wanted.map(find))) {
      if (found) files.push(found);
    }
  }
}
