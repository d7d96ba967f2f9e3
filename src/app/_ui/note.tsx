import type { ReactNode } from "react";

/** Control characters, and the marks that would make text read in another order than it is written. */
const HIDDEN = /((?![\t\n\r])[\p{Cc}\u202A-\u202E])/u;

/** A stranger's text. It stays inside its box and cannot reorder what is around it. */
export function Note({ text, className }: { text: string; className: string }): ReactNode {
  return (
    <p dir="auto" className={`overflow-hidden ${className}`}>
      {text.split(HIDDEN).map((part, index) =>
        index % 2 === 0 ? (
          part
        ) : (
          <span key={index} dir="ltr" className="mx-px rounded-sm bg-sunken px-1 font-mono text-xs text-muted">
            U+{part.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}
          </span>
        ),
      )}
    </p>
  );
}
