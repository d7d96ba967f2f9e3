import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { cache, type ReactNode } from "react";
import type { PrimeRecord } from "../../../protocol/answers.ts";
import { FREE_BITS } from "../../../protocol/seed.ts";
import { ask } from "../../_lib/ask.ts";
import { abbreviate, formatDay, formatMoment, formatTransitions } from "../../_lib/text.ts";
import { Digits } from "../../_ui/digits.tsx";
import { Panel } from "../../_ui/facts.tsx";
import { Note } from "../../_ui/note.tsx";
import { Plate } from "../../_ui/plate.tsx";
import { ProvenanceBadge } from "../../_ui/prime-list.tsx";
import { DeadEnd } from "../../_ui/states.tsx";
import { OwnerGate } from "./owner-gate.tsx";
import { Downloads, Neighbours, Provenance, Standing } from "./panels.tsx";
import { Verify } from "./verify.tsx";

interface Props {
  params: Promise<{ fingerprint: string }>;
}

const lookUp = cache(async (fingerprint: string) => {
  const answer = await ask((api) => api.primeByFingerprint({ fingerprint }));
  if (answer.refusal?.ident === "notexist" || answer.refusal?.ident === "json") notFound();
  return answer;
});

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const { data: record } = await lookUp((await params).fingerprint);
  if (!record) return { title: "The registry is unavailable", robots: { index: false } };
  const title = `${record.bits}-bit safe prime ${abbreviate(record.prime)}`;
  // The note stays out: a preview would lend a stranger's words the site's voice.
  const description = `${record.group ?? (record.seed ? "Seeded" : "Of unknown origin")}, with ${formatTransitions(record.trans)}. Claimed on ${formatDay(record.claimed)}.`;
  const url = `/p/${record.fingerprint}`;
  const image = { url: `/preview/${record.fingerprint}`, alt: "The prime’s bits, as a grid" };
  return {
    title,
    description,
    alternates: { canonical: url },
    openGraph: { title, description, url, siteName: "Germain", images: [image] },
  };
}

function Heading({ record }: { record: PrimeRecord }): ReactNode {
  return (
    <div className="mb-6">
      <h1 className="text-3xl sm:text-4xl">A safe prime of {record.bits} bits</h1>
      <p className="hint mt-2 flex flex-wrap items-center gap-x-4 gap-y-1">
        <code title="Fingerprint">{record.fingerprint}</code>
        <span>Claimed {formatMoment(record.claimed)}</span>
        <ProvenanceBadge seed={record.seed} group={record.group} />
      </p>
    </div>
  );
}

export default async function Page({ params }: Props): Promise<ReactNode> {
  const { data: record, refusal } = await lookUp((await params).fingerprint);
  if (refusal) {
    return (
      <DeadEnd title="The registry is unavailable" detail={refusal.message}>
        <a className="button primary" href="">
          Try again
        </a>
      </DeadEnd>
    );
  }
  const { prime, seed, note } = record;
  const seeded = seed !== null;
  // On a phone the two columns dissolve, and their panels follow in order of interest.
  return (
    <div key={record.fingerprint}>
      <Heading record={record} />
      <div className="flex flex-col gap-4 lg:grid lg:grid-cols-[minmax(0,1fr)_23rem] lg:items-start">
        <div className="contents flex-col gap-4 lg:flex">
          <figure className="card">
            <Plate value={prime} seeded={seeded} />
            <figcaption className="mt-2.5 text-center text-xs text-muted">
              Its bits, highest first; ones are filled.
              {seeded && ` The seed fixes the blue ones. The search chose the last ${FREE_BITS}, in gold.`}
            </figcaption>
          </figure>
          {note !== null && (
            <Panel title="Note">
              <div tabIndex={0} role="group" aria-label="The owner’s note" className="max-h-64 overflow-y-auto">
                <Note text={note} className="whitespace-pre-wrap" />
              </div>
            </Panel>
          )}
          <OwnerGate record={record} />
          <div className="max-lg:order-1">
            <Panel title="Value">
              <Digits title="p in decimal" digits={prime.toString()} group={10} />
              <Digits
                title="p in hex"
                digits={prime.toString(16)}
                prefix="0x"
                group={8}
                marked={seeded ? Number(FREE_BITS) / 32 : 0}
              />
              <Digits title="q = (p − 1) / 2" digits={(prime / 2n).toString()} group={10} />
            </Panel>
          </div>
        </div>
        <div className="contents flex-col gap-4 max-lg:*:last:order-2 lg:flex">
          <Panel title="Provenance">
            <Provenance record={record} />
            <Verify prime={prime} seed={seed} />
          </Panel>
          <Downloads record={record} />
          <Standing record={record} />
          <Neighbours record={record} />
        </div>
      </div>
    </div>
  );
}
