export type Sink = (chunk: Uint8Array<ArrayBuffer>) => void;

/** Everything that `write` hands to its sink. */
export function collect(write: (sink: Sink) => void): Uint8Array<ArrayBuffer>[] {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  write((chunk) => chunks.push(chunk));
  return chunks;
}

export function collectText(write: (sink: Sink) => void): string {
  const decoder = new TextDecoder();
  return collect(write)
    .map((chunk) => decoder.decode(chunk, { stream: true }))
    .join("");
}
