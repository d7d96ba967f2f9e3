import { type ReactNode, useState } from "react";
import { formatCount } from "../_lib/text.ts";

const STEP = 50;

/** A list that the browser holds in full, shown a part at a time. */
export function LongList<T>({
  label,
  items,
  children,
}: {
  label: string;
  items: readonly T[];
  children: (item: T) => ReactNode;
}): ReactNode {
  const [shown, setShown] = useState(STEP);
  return (
    <>
      <ul aria-label={label} className="rows">
        {items.slice(0, shown).map(children)}
      </ul>
      {items.length > shown && (
        <button type="button" className="button place-self-center" onClick={() => setShown(4 * shown)}>
          Show more ({formatCount(items.length - shown)} left)
        </button>
      )}
    </>
  );
}
