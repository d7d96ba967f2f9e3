import type { ReactNode } from "react";
import type { ListedPrime } from "../../protocol/answers.ts";
import { abbreviate, formatDay, formatTransitions } from "../_lib/text.ts";
import { Link } from "./link.tsx";
import { Note } from "./note.tsx";
import { Thumbnail } from "./plate.tsx";
import { Badge } from "./states.tsx";

export function ProvenanceBadge({ seed, group }: { seed: string | null; group?: string | null }): ReactNode {
  if (group) return <Badge>Well-known</Badge>;
  return seed && <Badge tone="good">Seeded</Badge>;
}

/** One number in a list: its picture, its ends, and whatever the list has to say of it. With no actions, the whole row is its link. */
export function NumberRow({
  value,
  href,
  actions,
  children,
}: {
  value: bigint;
  href?: string;
  actions?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <li className="relative flex flex-wrap items-center gap-x-4 gap-y-2">
      <div className="flex min-w-0 grow basis-64 items-start gap-3.5">
        <span className="mt-1">
          <Thumbnail value={value} />
        </span>
        <div className="min-w-0 grow">
          {href ? (
            <Link
              href={href}
              className={`inline-block font-mono text-sm/6 font-medium hover:text-accent hover:underline ${actions ? "" : "after:absolute after:inset-0"}`}
            >
              {abbreviate(value)}
            </Link>
          ) : (
            <p className="font-mono text-sm/6 font-medium">{abbreviate(value)}</p>
          )}
          {children}
        </div>
      </div>
      {actions && <div className="flex flex-wrap items-center gap-2 max-sm:ml-13.5">{actions}</div>}
    </li>
  );
}

export function RowFacts({ children }: { children: ReactNode }): ReactNode {
  return <div className="flex flex-wrap items-center gap-x-3 gap-y-0.5 text-[0.8125rem]/5 text-muted">{children}</div>;
}

/** @param notes whether to show the start of each note */
export function PrimeList({
  primes,
  label,
  notes = false,
}: {
  primes: readonly ListedPrime[];
  label: string;
  notes?: boolean;
}): ReactNode {
  return (
    <ul aria-label={label} className="rows">
      {primes.map((item) => (
        <NumberRow key={item.fingerprint} value={item.prime} href={`/p/${item.fingerprint}`}>
          <div className={notes ? "grid gap-x-6 md:grid-cols-2" : undefined}>
            <RowFacts>
              <span className="font-medium text-ink">{item.bits} bits</span>
              <span className="max-sm:hidden">{formatTransitions(item.trans)}</span>
              <span>{formatDay(item.claimed)}</span>
              <ProvenanceBadge seed={item.seed} group={item.group} />
            </RowFacts>
            {notes && item.note && (
              <Note
                text={item.note.slice(0, 300)}
                className="line-clamp-2 self-center text-sm/5 max-md:mt-1 md:-mt-6"
              />
            )}
          </div>
        </NumberRow>
      ))}
    </ul>
  );
}
