import type { ReactNode } from "react";
import { useDebounced } from "../_lib/use-debounced.ts";
import { Notice } from "../_ui/states.tsx";

/** Appears only for work that lasts, so that typing does not make the page jump. */
export function Working({ busy, what, onCancel }: { busy: boolean; what: string; onCancel: () => void }): ReactNode {
  const lasting = useDebounced(busy, 400);
  return (
    busy &&
    lasting && (
      <Notice
        tone="plain"
        action={
          <button className="button small" onClick={onCancel}>
            Cancel
          </button>
        }
      >
        {what}…
      </Notice>
    )
  );
}
