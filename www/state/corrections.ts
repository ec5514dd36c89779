// The user's corrections to one recording, with their history.

import type { Correction } from "../../build/ecg_lens.js";

export class Corrections {
  #past: Correction[][] = [];
  #future: Correction[][] = [];
  #list: Correction[] = [];
  /** The list as it was last saved or loaded. */
  #saved: Correction[] = [];

  get list(): Correction[] {
    return this.#list;
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  /** Whether closing the recording would lose any. */
  get areUnsaved(): boolean {
    return this.#list.length > 0 && this.#list !== this.#saved;
  }

  /** As one step to undo. */
  add(corrections: Correction[]): void {
    this.#past.push(this.#list);
    this.#future = [];
    this.#list = [...this.#list, ...corrections];
  }

  /** Those of a file go over the present ones. A file that already begins with them is not added twice. */
  load(corrections: Correction[]): void {
    const continues = JSON.stringify(corrections.slice(0, this.#list.length)) === JSON.stringify(this.#list);
    this.add(continues ? corrections.slice(this.#list.length) : corrections);
    if (continues) this.#saved = this.#list;
  }

  markSaved(list: Correction[]): void {
    this.#saved = list;
  }

  undo(): void {
    this.#step(this.#past, this.#future);
  }

  redo(): void {
    this.#step(this.#future, this.#past);
  }

  #step(from: Correction[][], to: Correction[][]): void {
    const list = from.pop();
    if (!list) return;
    to.push(this.#list);
    this.#list = list;
  }
}
