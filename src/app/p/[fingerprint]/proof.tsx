"use client";
import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useState } from "react";
import type { CertificateFormat } from "../../../math/proof/certificate.ts";
import type { PrimeRecord } from "../../../protocol/answers.ts";
import { MAX_CERTIFIED_BITS } from "../../../protocol/limits.ts";
import { roughly } from "../../_lib/duration.ts";
import { keepFocus } from "../../_lib/focus.ts";
import { saveFile } from "../../_lib/save-file.ts";
import { useStore } from "../../_lib/store.ts";
import { trpc } from "../../_lib/trpc.tsx";
import { CertificateCheck } from "../../_proof/certificate-check.tsx";
import { type Proving, provings, sendCertificate, startProving } from "../../_proof/proving.ts";
import { Panel } from "../../_ui/facts.tsx";
import { Icon } from "../../_ui/icon.tsx";
import { Failure, Notice } from "../../_ui/states.tsx";
import { Term } from "../../_ui/term.tsx";

interface Props {
  record: PrimeRecord;
}

/** For four cores, in a browser. It is a fit to `proveSeconds`, whose module would bring the kernels into this page. */
function expectedSeconds(bits: number): number {
  return 23 * (bits / 2048) ** 4.5;
}

/** Up to this size q is under 2^64, where the tests are known to be exact. */
const MAX_EXACT_BITS = 65;

function Certificate({ record: { prime, fingerprint } }: Props): ReactNode {
  const { client } = trpc.useUtils();
  const [checking, setChecking] = useState(false);
  const load = async (format: CertificateFormat): Promise<string> =>
    (await client.certificate.query({ fingerprint, format })).certificate;
  // Some proofs do not fit PARI's format, and a plain link could not say so.
  const savePari = useMutation({ mutationFn: async () => saveFile(`${fingerprint}.pari`, await load("pari")) });
  return (
    <>
      <p className="hint">
        <strong className="text-ink">
          <Term about="proofs">Proven</Term>.
        </strong>{" "}
        The registry has checked a certificate that <var>q</var> is prime. You need not take its word.
      </p>
      {checking ? (
        <CertificateCheck prime={prime} load={() => load("primo")} />
      ) : (
        <button
          className="button"
          onClick={(event) => {
            keepFocus(event);
            setChecking(true);
          }}
        >
          Check the certificate here
        </button>
      )}
      <div role="group" aria-label="Download the certificate" className="flex gap-2 *:grow">
        <a className="button small" href={`/p/${fingerprint}/primo`} download>
          <Icon name="download" /> For Primo
        </a>
        <button className="button small" onClick={() => savePari.mutate()}>
          <Icon name="download" /> For PARI
        </button>
      </div>
      <Failure error={savePari.error} />
    </>
  );
}

function ProveHere({
  record: { prime, bits, fingerprint },
  proving,
}: Props & { proving: Proving | undefined }): ReactNode {
  const expected = `Expect ${roughly(expectedSeconds(bits))} on a typical laptop.`;
  const unsent = proving?.state === "failed" ? proving.certificate : undefined;
  if (proving?.state === "proving")
    return (
      <>
        <div className="flex items-center gap-3">
          <progress aria-label="Proof made" value={proving.fraction} />
          <button
            className="button small"
            onClick={(event) => {
              keepFocus(event);
              proving.stop();
            }}
          >
            Stop
          </button>
        </div>
        <p role="status" className="text-xs/5 text-muted">
          Proving. {expected} It goes on while this site is open in this tab.
        </p>
      </>
    );
  if (proving && proving.state !== "failed")
    return <Notice tone="plain">The proof is made. The registry is checking it…</Notice>;
  if (unsent)
    return (
      <>
        <Failure error={proving?.error} retry={() => sendCertificate(prime, unsent)} />
        <button className="button" onClick={() => saveFile(`${fingerprint}.primo`, unsent)}>
          <Icon name="download" /> Save the certificate
        </button>
      </>
    );
  return (
    <>
      <Failure error={proving?.error} />
      <button
        className="button"
        onClick={(event) => {
          keepFocus(event);
          startProving(prime);
        }}
      >
        Prove it here
      </button>
      <p className="text-xs/5 text-muted">{expected} The certificate then goes to the registry, for everyone.</p>
    </>
  );
}

export function Proof({ record }: Props): ReactNode {
  const router = useRouter();
  const proving = useStore(provings).get(record.prime);
  const sent = proving?.state === "sent";
  useEffect(() => {
    if (sent) router.refresh();
  }, [sent, router]);

  let body: ReactNode;
  if (record.bits <= MAX_EXACT_BITS) {
    body = (
      <p className="hint">
        <strong className="text-ink">
          <Term about="proofs">Proven</Term>.
        </strong>{" "}
        At this size the tests are exact, so it needs no certificate.
      </p>
    );
  } else if (record.proven) {
    body = <Certificate record={record} />;
  } else {
    body = (
      <>
        <p className="hint">
          <strong className="text-ink">
            <Term about="proofs">Probable</Term>.
          </strong>{" "}
          It has passed tests that no composite number is known to pass.{" "}
          {record.bits > MAX_CERTIFIED_BITS
            ? `This registry keeps certificates only up to ${MAX_CERTIFIED_BITS} bits.`
            : "Nobody has sent a proof yet."}
        </p>
        {record.bits <= MAX_CERTIFIED_BITS && <ProveHere record={record} proving={proving} />}
      </>
    );
  }
  return (
    <Panel title="Proof">
      <div tabIndex={-1} className="grid grid-cols-1 gap-3">
        {sent && record.proven && <Notice tone="good">Your proof was accepted. Thank you.</Notice>}
        {body}
      </div>
    </Panel>
  );
}
