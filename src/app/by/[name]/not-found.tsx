import type { ReactNode } from "react";
import { Link } from "../../_ui/link.tsx";
import { DeadEnd } from "../../_ui/states.tsx";

export const metadata = { title: "Name not found" };

export default function NotFound(): ReactNode {
  return (
    <DeadEnd
      title="No prime is credited to this name"
      detail="A name gets its page once a prime that was mined for it has been claimed."
    >
      <Link className="button primary" href="/mine">
        Mine a prime
      </Link>
      <Link className="button" href="/rankings">
        See the rankings
      </Link>
    </DeadEnd>
  );
}
