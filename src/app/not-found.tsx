import type { ReactNode } from "react";
import { Link } from "./_ui/link.tsx";
import { DeadEnd } from "./_ui/states.tsx";

export const metadata = { title: "Page not found" };

export default function NotFound(): ReactNode {
  return (
    <DeadEnd title="There is no page here" detail="The address may be mistyped or cut short.">
      <Link className="button primary" href="/">
        Go home
      </Link>
      <Link className="button" href="/browse">
        Browse the registry
      </Link>
    </DeadEnd>
  );
}
