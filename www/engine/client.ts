// The element's side of the worker. Any call can be cancelled, by ending the worker: the next call starts a new one
// and opens the recordings again.

import type { Notice } from "../../build/ecg_lens.js";
import { compiledModule, type Edition } from "../core/module.js";
import { toNotice } from "../core/problem.js";
import type { Engine, Origin } from "./engine.js";
import { type Launched, launch } from "./launch.js";

export const CANCELLED: Notice = { code: "cancelled", message: "Cancelled." };

export class EngineClient {
  /** Counts the workers that were ended. Their figures went with them. */
  generation = 0;
  #launched: Promise<Launched> | undefined;
  #lastId = 0;
  readonly #origins = new Map<number, Origin>();
  readonly #waiting = new Set<{ send(): void; reject(reason: Notice): void }>();
  #edition: Edition = "lean";

  /** `lost` is told of a recording that a new worker could not open again. */
  constructor(readonly lost: (id: number, cause: Notice) => void) {}

  /** Rejects with a `Notice`. */
  call<K extends keyof Engine>(name: K, ...args: Parameters<Engine[K]>): Promise<Awaited<ReturnType<Engine[K]>>> {
    return new Promise((resolve, reject) => {
      const fail = (thrown: unknown): void => {
        const notice = toNotice(thrown);
        const isCurrent = this.#waiting.delete(waiting);
        reject(notice);
        // After a trap the module's memory cannot be trusted.
        if (isCurrent && notice.code === "internal") this.stop();
      };
      const send = async (): Promise<void> => {
        try {
          const { engine } = await this.#start();
          resolve(await (engine[name] as CallableFunction)(...args));
          this.#waiting.delete(waiting);
        } catch (thrown) {
          if (toNotice(thrown).code === "readers_needed") await this.#loadAllReaders().catch(fail);
          else fail(thrown);
        }
      };
      const waiting = { send, reject };
      this.#waiting.add(waiting);
      void send();
    });
  }

  /** Moves to a worker with the full module, and asks it all that is unanswered. If that cannot be had, all stays. */
  async #loadAllReaders(): Promise<void> {
    await compiledModule("full");
    if (this.#edition === "full") return;
    this.#edition = "full";
    this.#endWorker();
    for (const { send } of this.#waiting) send();
  }

  #start(): Promise<Launched> {
    this.#launched ??= this.#launch();
    return this.#launched;
  }

  async open(origin: Origin): Promise<{ id: number; name: string }> {
    const id = ++this.#lastId;
    const name = await this.call("open", id, origin);
    this.#origins.set(id, origin);
    return { id, name };
  }

  /** A recording's samples as CSV, without leaving it open. */
  async samplesFile(origin: Origin): Promise<{ blob: Blob; name: string }> {
    const { id, name } = await this.open(origin);
    return { name, blob: await this.call("samplesFile", { id }).finally(() => this.close(id)) };
  }

  close(id: number): void {
    this.#origins.delete(id);
    // A call that fails here has lost its worker, and the recording with it.
    if (this.#launched) this.call("close", id).catch(() => {});
  }

  stop(): void {
    this.#endWorker();
    for (const { reject } of this.#waiting) reject(CANCELLED);
    this.#waiting.clear();
  }

  #endWorker(): void {
    this.#launched?.then(({ stop }) => stop()).catch(() => {});
    this.#launched = undefined;
    this.generation++;
  }

  async #launch(): Promise<Launched> {
    const launched = await launch(this.#edition).catch((thrown) => {
      this.#launched = undefined;
      throw thrown;
    });
    for (const [id, origin] of this.#origins)
      await launched.engine.open(id, origin).catch((thrown) => this.lost(id, toNotice(thrown)));
    return launched;
  }
}
