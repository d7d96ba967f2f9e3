// Shapes are SVG stretched to the width at hand, and labels are HTML, so that text keeps its size on a phone.
import type { ReactNode } from "react";
import { formatCount } from "../_lib/text.ts";

export const DAY = 86_400;

/** The smallest round, even number that is not below `value`, so that the middle of an axis is whole too. */
export function axisTop(value: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return [1, 2, 3, 4, 6, 8].map((step) => step * power).find((top) => top >= value && top % 2 === 0) ?? 10 * power;
}

interface PlotProps {
  description: string;
  top: number;
  /** Spread evenly under the plot, from end to end. */
  labels: string[];
  /** Shapes in a 100 × 100 box, with y upwards. */
  children: ReactNode;
}

export function Plot({ description, top, labels, children }: PlotProps): ReactNode {
  return (
    <div
      role="img"
      aria-label={description}
      className="mt-auto grid grid-cols-[auto_1fr] gap-x-2 gap-y-1.5 pt-2 text-xs/4 text-muted tabular-nums"
    >
      <div className="-my-2 flex flex-col justify-between text-right">
        {[top, top / 2, 0].map((tick) => (
          <span key={tick}>{formatCount(tick)}</span>
        ))}
      </div>
      <svg
        viewBox="0 0 100 100"
        preserveAspectRatio="none"
        className="h-48 w-full -scale-y-100 overflow-visible **:[vector-effect:non-scaling-stroke]"
      >
        <path d="M0 0h100M0 50h100M0 100h100" className="stroke-line" />
        {children}
      </svg>
      <div className="col-start-2 flex justify-between">
        {labels.map((label) => (
          <span key={label}>{label}</span>
        ))}
      </div>
    </div>
  );
}

export function Legend({ items }: { items: Record<string, string> }): ReactNode {
  return (
    <p className="flex flex-wrap gap-x-4 text-xs text-muted">
      {Object.entries(items).map(([name, colour]) => (
        <span key={name} className="flex items-center gap-1.5">
          <span className={`size-2.5 rounded-xs ${colour}`} />
          {name}
        </span>
      ))}
    </p>
  );
}

/** A chart's figures, for those who cannot see it or want them exactly. */
export function DataTable({
  name,
  columns,
  rows,
}: {
  name: string;
  columns: string[];
  rows: (string | number)[][];
}): ReactNode {
  return (
    <details className="text-sm">
      <summary className="text-muted">{name} as a table</summary>
      <div tabIndex={0} role="group" aria-label={`${name} as a table`} className="max-h-72 overflow-y-auto">
        <table className="data-table">
          <thead>
            <tr>
              {columns.map((column) => (
                <th key={column}>{column}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr key={row[0]}>
                {row.map((cell, index) => (
                  <td key={index}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </details>
  );
}
