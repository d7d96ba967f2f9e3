import type { ReactNode } from "react";
import { Link } from "./link.tsx";

/** Leads to a finder's page. It is positioned so as to stay above a row that is one whole link. */
export function NameLink({ name }: { name: string }): ReactNode {
  return (
    <Link className="link relative min-w-0 truncate font-medium normal-nums" href={`/by/${encodeURIComponent(name)}`}>
      {name}
    </Link>
  );
}
