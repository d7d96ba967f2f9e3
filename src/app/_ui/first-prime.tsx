import type { ReactNode } from "react";
import { Link } from "./link.tsx";
import { Empty } from "./states.tsx";

export function FirstPrime({
  title = "The registry is empty",
  detail = "The first prime could be yours.",
}: {
  title?: string;
  detail?: string;
}): ReactNode {
  return (
    <Empty title={title} detail={detail}>
      <Link className="button primary" href="/mine">
        Mine a prime
      </Link>
      <Link className="button" href="/submit">
        Submit one
      </Link>
    </Empty>
  );
}
