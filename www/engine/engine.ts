// The module as the element uses it. This runs in the worker.

import { transfer } from "comlink";
import init, {
  type BeatFormat,
  type BeatList,
  type Call,
  type Correction,
  Drawings,
  type FigureInfo,
  type Group,
  type Headline,
  type Layout,
  type Preview,
  type ReadOptions,
  type ReadOut,
  type Section,
  type Sight,
  type Table,
  type Target,
  Workspace,
} from "../../build/ecg_lens.js";
import { firstView } from "../core/catalog.js";
import { collect } from "../core/chunks.js";
import { groupFiles, loadFiles, type NamedFile, textOf, unpackFile } from "../core/files.js";
import { inParcels, type Parcelled } from "./parcels.js";

/** All that is needed to open a recording, and to open it again in a new worker. */
export type Origin = { files: NamedFile[]; options: ReadOptions } | { sample: string } | { parent: Origin; call: Call };

export type FileType = "png" | "svg" | "csv";

export interface LeadOnPaper {
  headline: Headline;
  beats: BeatList;
  paper: FigureInfo;
  strip: FigureInfo;
}

export class Engine {
  readonly #workspace = new Workspace();
  readonly #drawings = new Drawings();
  readonly #open = new Set<number>();
  readonly #canvas = new OffscreenCanvas(1, 1);

  static async start(module: WebAssembly.Module): Promise<Engine> {
    await init({ module_or_path: module });
    return new Engine();
  }

  /** Takes a sample all the way to pixels, so that the first real recording meets compiled code and loaded fonts. */
  warmUp(): void {
    const [workspace, drawings, target] = [new Workspace(), new Drawings(), { id: 0 }];
    workspace.open_sample(target.id, "sinus");
    workspace.headline(target);
    workspace.report(target);
    const sections = firstView.methods.map(({ name }) =>
      workspace.show({ method: name, target, others: [], settings: {} }, drawings),
    );
    for (const { slot } of [
      ...workspace.show_lead(target, true, drawings),
      ...sections.flatMap(({ figures }) => figures),
    ]) {
      drawings.paint(
        { slot, viewport: { width: 400, density: 1, x: null, y_centre: null, dark: false, titled: false } },
        this.#canvas,
      );
    }
    workspace.free();
    drawings.free();
  }

  group(files: NamedFile[]): Promise<Group[]> {
    return groupFiles(files);
  }

  /** As blobs, which pass between threads without a copy. */
  async unpack(file: NamedFile): Promise<NamedFile[]> {
    const files = await unpackFile(file);
    return files.map(({ name, data }) => ({
      name,
      data: data instanceof Blob ? data : new Blob([data as Uint8Array<ArrayBuffer>]),
    }));
  }

  async preview(files: NamedFile[], options: ReadOptions): Promise<Preview> {
    const loaded = await loadFiles(files);
    try {
      return loaded.preview(options);
    } finally {
      loaded.free();
    }
  }

  /** Returns the recording's name. */
  async open(id: number, origin: Origin): Promise<string> {
    const name = await this.#read(id, origin);
    this.#open.add(id);
    return name;
  }

  async #read(id: number, origin: Origin): Promise<string> {
    if ("sample" in origin) return this.#workspace.open_sample(id, origin.sample);
    if ("files" in origin) return this.#workspace.open_files(id, await loadFiles(origin.files), origin.options);
    // A derived signal outlives the recording that it came from, which is then opened just for this.
    const parentId = origin.call.target.id;
    const borrows = !this.#open.has(parentId);
    if (borrows) await this.open(parentId, origin.parent);
    try {
      return this.#workspace.open_derived(id, origin.call);
    } finally {
      if (borrows) this.close(parentId);
    }
  }

  samplesFile(target: Target): Blob {
    return new Blob(
      collect((sink) => this.#workspace.write_csv(target, sink)),
      { type: "text/csv" },
    );
  }

  beatsFile(target: Target, format: BeatFormat): Blob {
    return new Blob(collect((sink) => this.#workspace.write_beats(target, format, sink)));
  }

  /** The paper that a method gives, at true scale. */
  paperFile(call: Call, type: "png" | "svg"): Blob {
    const chunks = collect((sink) =>
      type === "png" ? this.#workspace.write_png(call, sink) : this.#workspace.run(call, "", undefined, sink),
    );
    return new Blob(chunks, { type: type === "png" ? "image/png" : "image/svg+xml" });
  }

  correctionsFile(target: Target): Blob {
    return new Blob([this.#workspace.write_corrections(target)], { type: "application/json" });
  }

  async readCorrections(target: Target, file: NamedFile): Promise<Correction[]> {
    return this.#workspace.read_corrections(target, await textOf(file));
  }

  /** The recording as a saved page holds it. */
  savedFile(target: Target): Blob {
    return new Blob(collect((sink) => this.#workspace.write_saved(target, sink)));
  }

  methodPart(call: Call, picked: [string, [number, number] | null][]): string {
    return this.#workspace.method_part(call, picked);
  }

  paperPart(target: Target, filtered: boolean): string {
    return this.#workspace.paper_part(target, filtered);
  }

  document(target: Target, parts: string[]): string {
    return this.#workspace.document(target, parts);
  }

  close(id: number): void {
    this.#open.delete(id);
    this.#workspace.close(id);
  }

  facts(target: Target): ReturnType<Workspace["facts"]> {
    return this.#workspace.facts(target);
  }

  report(target: Target): Parcelled {
    return inParcels(this.#workspace.report(target));
  }

  showLead(target: Target, filtered: boolean): LeadOnPaper {
    const [paper, strip] = this.#workspace.show_lead(target, filtered, this.#drawings);
    const beats = this.#workspace.beat_list(target);
    return transfer({ headline: this.#workspace.headline(target), beats, paper, strip }, [beats.times_s.buffer]);
  }

  /** It is timed here, where no wait for other calls counts. */
  show(call: Call): { section: Section; tookMs: number } {
    const began = performance.now();
    return { section: this.#workspace.show(call, this.#drawings), tookMs: performance.now() - began };
  }

  paint(sight: Sight): { bitmap: ImageBitmap; layout: Layout; summary: string } {
    const layout = this.#drawings.paint(sight, this.#canvas);
    const bitmap = this.#canvas.transferToImageBitmap();
    return transfer({ bitmap, layout, summary: this.#drawings.summary(sight) }, [bitmap]);
  }

  table(sight: Sight): Table {
    return this.#drawings.table(sight);
  }

  readOut(sight: Sight, x: number, y: number): ReadOut | null {
    return this.#drawings.read_out(sight, x, y);
  }

  async figureFile(sight: Sight, type: FileType): Promise<Blob> {
    if (type === "svg") return new Blob([this.#drawings.svg(sight)], { type: "image/svg+xml" });
    // The byte-order mark makes Excel read units such as µV as UTF-8.
    if (type === "csv")
      return new Blob(["\ufeff", ...collect((sink) => this.#drawings.write_csv(sight, sink))], { type: "text/csv" });
    const canvas = new OffscreenCanvas(1, 1);
    this.#drawings.paint(sight, canvas);
    return canvas.convertToBlob({ type: "image/png" });
  }

  /** Frees what an engine on the main thread holds; a worker is simply ended. */
  free(): void {
    this.#workspace.free();
    this.#drawings.free();
  }
}
