import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { cache, type ReactNode } from "react";
import type { Ranked } from "../../../protocol/answers.ts";
import { ask } from "../../_lib/ask.ts";
import { formatCount, formatPoints, formatScore, plural } from "../../_lib/text.ts";
import { Figures } from "../../_ui/facts.tsx";
import { Link } from "../../_ui/link.tsx";
import { PlateLink } from "../../_ui/plate-link.tsx";
import { PrimeList } from "../../_ui/prime-list.tsx";
import { Shelf } from "../../_ui/shelf.tsx";
import { Unavailable } from "../../_ui/states.tsx";

interface Props {
  params: Promise<{ name: string }>;
}

const lookUp = cache(async (typed: string) => {
  const name = typed.toLowerCase();
  const answer = await ask(async (api) => {
    const [hunter, latest, largest] = await Promise.all([
      api.hunter({ name }),
      api.browse({ by: name, limit: 10 }),
      api.browse({ by: name, sort: "largest", limit: 1 }),
    ]);
    return { hunter, latest: latest.items, largest: largest.items[0] };
  });
  if (answer.refusal?.ident === "notexist" || answer.refusal?.ident === "json") notFound();
  return answer;
});

function summary({ rank, score, count }: Ranked): string {
  return `#${formatCount(rank)}, with ${formatPoints(score)} from ${plural(count, "prime")}`;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const { data } = await lookUp((await params).name);
  if (!data) return { title: "The registry is unavailable", robots: { index: false } };
  const title = `Primes found by ${data.hunter.name}`;
  const description = `Ranked ${summary(data.hunter)}.`;
  const images = data.largest && {
    url: `/preview/${data.largest.fingerprint}`,
    alt: "The largest find’s bits, as a grid",
  };
  return { title, description, openGraph: { title, description, siteName: "Germain", images } };
}

export default async function Page({ params }: Props): Promise<ReactNode> {
  const { data, refusal } = await lookUp((await params).name);
  if (refusal) return <Unavailable reason={refusal.message} />;
  const { hunter, latest, largest } = data;
  return (
    <div className="grid grid-cols-1 gap-8">
      <div className="grid grid-cols-1 items-center gap-x-12 lg:grid-cols-[minmax(0,1fr)_27.5rem]">
        <div className="grid gap-6">
          <h1 className="text-3xl sm:text-5xl/tight">
            <span className="caption block font-sans">Primes found by</span> {hunter.name}
          </h1>
          <Figures
            figures={{
              Rank: `#${formatCount(hunter.rank)}`,
              Score: formatScore(hunter.score),
              Primes: formatCount(hunter.count),
              Largest: `${hunter.largest} bits`,
            }}
          />
          <p className="hint">
            In the{" "}
            <Link className="link" href="/rankings?period=month">
              last 30 days
            </Link>
            : {hunter.month ? summary(hunter.month) : "no new primes"}.
          </p>
        </div>
        {largest && <PlateLink prime={largest} caption="The largest find, bit by bit" />}
      </div>
      <Shelf title="Latest finds" href={`/browse?by=${hunter.name}`}>
        <PrimeList label="Latest finds" primes={latest} />
      </Shelf>
    </div>
  );
}
