const UNITS = [
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
  ["second", 1],
] as const;

/** An estimate, to two significant digits. */
export function roughly(seconds: number): string {
  if (seconds < 1) return "under a second";
  const [unit, size] = UNITS.find(([, size]) => seconds >= 1.5 * size) ?? UNITS[3];
  return `about ${(seconds / size).toLocaleString("en-US", { style: "unit", unit, unitDisplay: "long", maximumSignificantDigits: 2 })}`;
}

/** As a stopwatch shows it: 0:07, or 1:02:07. */
export function stopwatch(seconds: number): string {
  const two = (part: number): string => String(Math.floor(part) % 60).padStart(2, "0");
  return `${seconds < 3600 ? Math.floor(seconds / 60) : `${Math.floor(seconds / 3600)}:${two(seconds / 60)}`}:${two(seconds)}`;
}
