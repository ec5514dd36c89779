/** Offers `blob` as a download named after `title`. */
export function save(blob: Blob, title: string, extension: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = `${
    title
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join("-") ?? "ecg"
  }.${extension}`;
  link.click();
  // The download reads the blob after this returns.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A file's name without its folders and its extension. */
export const stemOf = (name: string): string => name.replace(/^.*[/\\]|\.\w{1,5}$/g, "");
