import type { ReactNode } from "react";

/** A horizontal bar, of which the first part may be darker. Both are fractions of the full width. */
export function Bar({ whole, part }: { whole: number; part: number }): ReactNode {
  const width = (fraction: number): string => `${fraction > 0 ? Math.max(1, 100 * fraction) : 0}%`;
  return (
    <svg aria-hidden className="h-3 w-full min-w-0">
      <rect width={width(whole)} height="100%" rx={2} className="fill-accent/35" />
      <rect width={width(part)} height="100%" rx={2} className="fill-accent" />
    </svg>
  );
}
