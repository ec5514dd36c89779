export type Sink = (chunk: Uint8Array<ArrayBuffer>) => void;

/** Everything that `write` hands to its sink. */
export function collect(write: (sink: Sink) => void): Uint8Array<ArrayBuffer>[] {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  write((chunk) => chunks.push(chunk));
  return chunks;
}

export function collectBytes(write: (sink: Sink) => void): Uint8Array<ArrayBuffer> {
  const chunks = collect(write);
  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let done = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, done);
    done += chunk.length;
  }
  return bytes;
}

export function collectText(write: (sink: Sink) => void): string {
  const decoder = new TextDecoder();
  return collect(write)
    .map((chunk) => decoder.decode(chunk, { stream: true }))
    .join("");
}
