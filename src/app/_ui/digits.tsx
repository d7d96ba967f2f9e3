"use client";
import type { ReactNode } from "react";
import { plural } from "../_lib/text.ts";
import { CopyButton } from "./copy.tsx";

/** More than this would make the page slow. Copying always gives all of them. */
const MOST_SHOWN = 8192;

interface DigitsProps {
  title: string;
  digits: string;
  /** Copied with the digits, as in "-0x". Only its sign is shown. */
  prefix?: string;
  /** How many digits stand together, counted from the right. */
  group: number;
  /** How many groups at the end to set in gold. */
  marked?: number;
  /** Replaces the count of digits. */
  size?: string;
}

/** A long number in columns, like a table of constants. The gaps are margins, so a selection copies as plain digits. */
export function Digits({ title, digits, prefix = "", group, marked = 0, size }: DigitsProps): ReactNode {
  const groups: string[] = [];
  for (let end = digits.length % group || group; end <= Math.min(digits.length, MOST_SHOWN); end += group) {
    groups.push(digits.slice(Math.max(0, end - group), end));
  }
  // In a number that may wrap, a short first group is indented so that the columns line up.
  const indent = groups.length > 3 ? "0".repeat(group - (groups[0]?.length ?? 0)) : "";
  return (
    <div role="group" aria-label={title}>
      <div className="mb-2 flex items-center justify-between gap-3">
        <h3 className="text-sm">
          {title}{" "}
          <span className="ml-1 font-normal whitespace-nowrap text-muted">
            {size ?? plural(digits.length, "digit")}
          </span>
        </h3>
        <CopyButton text={prefix + digits} what={title} />
      </div>
      <div
        tabIndex={digits.length > 200 ? 0 : undefined}
        className="max-h-78 overflow-y-auto rounded-lg bg-sunken py-2.5 pl-3 font-mono text-[0.8125rem]/6"
      >
        <code className="text-[1em] *:mr-[1ch] *:inline-block">
          {groups.map((text, index) => (
            <span
              key={index}
              data-indent={index === 0 ? indent : undefined}
              className={
                index === 0
                  ? "before:invisible before:content-[attr(data-indent)]"
                  : index >= groups.length - marked
                    ? "text-warn"
                    : undefined
              }
            >
              {index === 0 && prefix.startsWith("-") && "-"}
              {text}
            </span>
          ))}
        </code>
      </div>
      {digits.length > MOST_SHOWN && <p className="hint mt-1">Only the start is shown. Copy gives all of it.</p>}
    </div>
  );
}
