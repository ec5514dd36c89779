// The page's colours, for the figures to follow.

import type { Colors } from "../../build/ecg_lens.js";

const known = new Map<string, number>();

/** Any CSS colour as 0xrrggbb. What shows through it is taken to be `under`. */
function rgbOf(color: string, under: string): number {
  const key = color + under;
  const pixel = known.has(key) ? null : document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  if (pixel) {
    for (const layer of [under, color]) Object.assign(pixel, { fillStyle: layer }).fillRect(0, 0, 1, 1);
    known.set(
      key,
      pixel
        .getImageData(0, 0, 1, 1)
        .data.slice(0, 3)
        .reduce((rgb, part) => rgb * 256 + part, 0),
    );
  }
  return known.get(key) ?? 0;
}

/** Those that the style sheet gives to a canvas's holder. */
export function colorsOf(holder: Element | null, dark: boolean): Colors | null {
  const style = holder && getComputedStyle(holder);
  if (!style?.color) return null;
  const rgb = (color: string): number => rgbOf(color, dark ? "black" : "white");
  return { background: rgb(style.backgroundColor), text: rgb(style.color), accent: rgb(style.borderTopColor) };
}
