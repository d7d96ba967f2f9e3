"use client";
import type { ReactNode } from "react";
import type { ListedPrime, Page, Statistics } from "../../protocol/answers.ts";
import { trpc } from "../_lib/trpc.tsx";
import { Link } from "../_ui/link.tsx";
import { Plate } from "../_ui/plate.tsx";
import { PrimeList } from "../_ui/prime-list.tsx";
import { Failure } from "../_ui/states.tsx";
import { Totals } from "../_ui/totals.tsx";
import { LARGEST, LATEST } from "./lists.ts";
import { WaysIn } from "./ways-in.tsx";

const LIVE = { refetchInterval: 15_000, staleTime: 1000 };

interface HomeProps {
  origin: string;
  initial?: { statistics: Statistics; latest: Page; largest: Page };
  /** Why the server had no figures to send. */
  refusal?: string;
}

function Newest({ prime }: { prime: ListedPrime | undefined }): ReactNode {
  if (!prime) {
    return (
      <div className="grid place-content-center gap-1 rounded-xl border border-dashed border-edge/60 p-6 text-center lg:h-64">
        <h2>The registry is empty</h2>
        <p className="text-muted">
          The first prime could be yours.{" "}
          <Link className="link" href="/mine">
            Mine it in this tab.
          </Link>
        </p>
      </div>
    );
  }
  return (
    <Link href={`/p/${prime.fingerprint}`} className="card block p-3 hover:border-accent max-lg:hidden [&_svg]:h-52">
      <Plate value={prime.prime} seeded={prime.seed !== null} />
      <span className="mt-2 flex justify-between text-xs text-muted">
        <span>The latest claim, bit by bit</span>
        <span className="font-medium text-ink">{prime.bits} bits</span>
      </span>
    </Link>
  );
}

function Shortlist({ title, href, primes }: { title: string; href: string; primes: ListedPrime[] }): ReactNode {
  return (
    <section className="min-w-0">
      <div className="mb-3 flex items-baseline justify-between">
        <h2>{title}</h2>
        <Link className="link text-sm" href={href}>
          More<span className="sr-only"> of the {title.toLowerCase()}</span>
        </Link>
      </div>
      <PrimeList label={title} primes={primes} />
    </section>
  );
}

export function Home({ origin, initial, refusal }: HomeProps): ReactNode {
  const statistics = trpc.statistics.useQuery(undefined, { ...LIVE, initialData: initial?.statistics });
  const latest = trpc.browse.useQuery(LATEST, { ...LIVE, initialData: initial?.latest }).data?.items;
  const largest = trpc.browse.useQuery(LARGEST, { ...LIVE, initialData: initial?.largest }).data?.items;
  return (
    <div className="grid grid-cols-1 gap-6 sm:gap-8">
      <div className="grid items-center gap-x-12 gap-y-6 lg:grid-cols-[1fr_27.5rem]">
        <div>
          <h1 className="text-[1.875rem]/[1.1] sm:text-[3.5rem]/[1.04]">Safe primes, with nothing up their sleeve.</h1>
          <p className="mt-4 max-w-xl text-muted sm:text-[1.0625rem]/7">
            A prime{" "}
            <span className="whitespace-nowrap text-ink">
              <var>p</var> = 2<var>q</var> + 1
            </span>{" "}
            is safe when <var className="text-ink">q</var> is prime too, as in{" "}
            <span className="whitespace-nowrap">23 = 2 × 11 + 1</span>. Diffie–Hellman needs large ones, and they are
            slow to find. Here anyone can claim one, and anyone can check it.
          </p>
        </div>
        {latest && <Newest prime={latest[0]} />}
      </div>
      <WaysIn origin={origin} sizes={statistics.data?.sizes} />
      <Failure error={statistics.error ?? (statistics.data ? null : refusal)} retry={statistics.refetch} />
      {statistics.data && statistics.data.total > 0 && <Totals statistics={statistics.data} />}
      {latest?.[0] && largest && (
        <div className="grid gap-x-4 gap-y-8 md:grid-cols-2">
          <Shortlist title="Latest" href="/browse" primes={latest} />
          <Shortlist title="Largest" href="/browse?sort=largest" primes={largest} />
        </div>
      )}
    </div>
  );
}
