// Numbers as the page's own labels show them. Results are worded in Rust.

/** With at most so many decimals. */
export const rounded = (value: number, decimals: number): string => String(Number(value.toFixed(decimals)));

/** "8.5 s", "30:05" or "24:00:00". */
export const clock = (seconds: number): string => (seconds < 60 ? `${rounded(seconds, 2)} s` : stopwatch(seconds));

/** "0:08", "30:05" or "24:00:00". */
export function stopwatch(seconds: number): string {
  const whole = Math.floor(seconds + 1e-6);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const parts = hours > 0 ? [hours, minutes, whole % 60] : [minutes, whole % 60];
  return parts.map((part, index) => String(part).padStart(index > 0 ? 2 : 1, "0")).join(":");
}

export const listed = (names: string[]): string => new Intl.ListFormat("en").format(names);
