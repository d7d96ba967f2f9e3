// A prime is proven once the registry has checked a certificate for its q. A trigger marks it when that is stored.
import { type Certificate, CertificateError, chainFrom, SMALL_PRIME_LIMIT } from "../../../math/proof/certificate.ts";
import { checkSeconds } from "../../../math/proof/costs.ts";
import { parseCertificate } from "../../../math/proof/parse.ts";
import { canWrite, writeCertificate } from "../../../math/proof/write.ts";
import type { CertificateText, Proven } from "../../../protocol/answers.ts";
import { GermainError } from "../../../protocol/errors.ts";
import { fingerprint } from "../../../protocol/fingerprint.ts";
import { MAX_CERTIFICATE_STEPS } from "../../../protocol/limits.ts";
import type { AddCertificateRequest, CertificateRequest } from "../../../protocol/requests.ts";
import type { Database } from "../../db/connection.ts";
import { log } from "../../log.ts";
import { BUDGETS, spend, WRITE_COST } from "../budget.ts";
import { notRegistered } from "../store/listing.ts";
import type { Caller, Registry } from "../registry.ts";
import type { CertificateSizeRow } from "../rows.ts";
import { requireServerCode } from "../server-key.ts";

/** The write budget counts verifications of a 2048-bit prime, and this is about how long one takes. */
const SECONDS_PER_WRITE_UNIT = 0.025;
/** So much of a certificate costs one unit of the write budget to parse, and one of the read budget to serve. */
const CHARACTERS_PER_WRITE_UNIT = 50_000;
const CHARACTERS_PER_READ_UNIT = 200;

/** The part of a certificate that is about this safe prime's q. Throws `certificate` if there is none. */
export function chainFor(prime: bigint, text: string): Certificate {
  let chain: Certificate | undefined;
  try {
    chain = chainFrom(parseCertificate(text), prime >> 1n);
  } catch (error) {
    throw error instanceof CertificateError ? new GermainError("certificate", error.message) : error;
  }
  if (chain) return chain;
  throw new GermainError(
    "certificate",
    "This certificate does not start at q = (p - 1) / 2 or pass through it. Send one for q: p follows from that.",
  );
}

/** The caller has checked the chain. The first one is kept. Returns false if the prime has been removed meanwhile. */
export async function storeCertificate(db: Database, name: string, chain: Certificate): Promise<boolean> {
  // The lock makes a removal wait or win, where it would otherwise break the foreign key.
  const found = await db.$queryRaw<unknown[]>`
    WITH found AS (SELECT fingerprint FROM prime WHERE fingerprint = ${name} FOR KEY SHARE),
      stored AS (
        INSERT INTO certificate (fingerprint, primo) SELECT fingerprint, ${writeCertificate(chain, "primo")} FROM found
        ON CONFLICT DO NOTHING
      )
    SELECT fingerprint FROM found`;
  return found.length > 0;
}

export async function addCertificate(
  registry: Registry,
  caller: Caller,
  { prime, certificate: text, totp }: AddCertificateRequest,
): Promise<Proven> {
  const queue = registry.verifier.certificates;
  const name = fingerprint(prime);

  async function checkCheaply(): Promise<Certificate> {
    await requireServerCode(registry, totp);
    const row = await registry.db.prime.findUnique({ where: { fingerprint: name }, select: { prime: true } });
    if (row?.prime !== prime.toString()) throw notRegistered();
    queue.requireRoom(caller.client);
    await spend(registry, caller, "write", WRITE_COST + text.length / CHARACTERS_PER_WRITE_UNIT);
    const chain = chainFor(prime, text);
    if (chain.steps.length > MAX_CERTIFICATE_STEPS) {
      throw new GermainError(
        "toolarge",
        `This certificate has ${chain.steps.length} steps, and the registry takes at most ${MAX_CERTIFICATE_STEPS}.`,
      );
    }
    // A cost above the whole budget could never be paid.
    const cost = Math.min(checkSeconds(chain) / SECONDS_PER_WRITE_UNIT, BUDGETS.write.burst / 2);
    await spend(registry, caller, "write", cost);
    return chain;
  }

  const chain = await queue.inTurn(caller.client, checkCheaply);
  const verdict = await queue.checkCertificate(chain, caller);
  if (!verdict.proven) throw new GermainError("certificate", verdict.reason);
  if (chain.n < SMALL_PRIME_LIMIT) return { proven: true };
  if (!(await storeCertificate(registry.db, name, chain))) throw notRegistered();
  log.info({ fingerprint: name, steps: chain.steps.length }, "proven");
  return { proven: true };
}

export async function readCertificate(
  registry: Registry,
  caller: Caller,
  { fingerprint: name, format }: CertificateRequest,
): Promise<CertificateText> {
  const { db } = registry;
  // The size comes first, so that a spent budget is refused before the text is fetched.
  const [row] = await db.$queryRaw<CertificateSizeRow[]>`
    SELECT proven, octet_length(primo) AS size FROM prime LEFT JOIN certificate USING (fingerprint)
    WHERE fingerprint = ${name}`;
  if (!row) throw notRegistered();
  if (row.size === null) {
    const reason = row.proven
      ? "This prime needs no certificate, as its q is under 2^64."
      : 'This prime has no certificate yet. Make one with "germain prove --submit".';
    throw new GermainError("notexist", reason);
  }
  await spend(registry, caller, "read", Math.ceil(row.size / CHARACTERS_PER_READ_UNIT));
  const stored = await db.certificate.findUnique({ where: { fingerprint: name } });
  if (!stored) throw notRegistered();
  if (format === "primo") return { certificate: stored.primo };

  const chain = parseCertificate(stored.primo);
  if (canWrite(chain, format)) return { certificate: writeCertificate(chain, format) };
  throw new GermainError(
    "notexist",
    "This certificate has N - 1 or N + 1 steps, which PARI's format cannot hold. Download it as primo.",
  );
}
