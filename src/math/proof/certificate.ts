// A primality certificate, as numbers. Each step says "N is prime if R is", and R is the next step's N. The letters are
// those of Primo's format. Nothing here is to be believed before `checkChain` has passed it.
import type { Controls } from "../controls.ts";

export const CERTIFICATE_FORMATS = ["primo", "pari"] as const;
export type CertificateFormat = (typeof CERTIFICATE_FORMATS)[number];

/** Below this, Baillie–PSW is known to be exact, so a prime needs no certificate. */
export const SMALL_PRIME_LIMIT = 2n ** 64n;

export const MAX_CERTIFICATE_CHARACTERS = 16 * 2 ** 20;
export const MAX_CERTIFICATE_BITS = 16_384;
export const MAX_STEPS = 2000;

/** A curve and a point on it: in one of Primo's two ways, or in PARI's. */
export type CurveChoice =
  { j: bigint; t: bigint } | { a: bigint; b: bigint; t: bigint } | { a: bigint; x: bigint; y: bigint };

/** N + 1 − W = S × R. */
export interface CurveStep {
  kind: "curve";
  n: bigint;
  s: bigint;
  w: bigint;
  curve: CurveChoice;
}

/** N − 1 = S × R, with the base B. */
export interface MinusStep {
  kind: "n-1";
  n: bigint;
  s: bigint;
  b: bigint;
}

/** N + 1 = S × R, with the Q of a Lucas sequence. */
export interface PlusStep {
  kind: "n+1";
  n: bigint;
  s: bigint;
  q: bigint;
}

export type Step = CurveStep | MinusStep | PlusStep;

export interface Certificate {
  /** The number that it is for. */
  n: bigint;
  steps: Step[];
  /** How many steps came before these in the text, so that messages can count as the text does. */
  skipped?: number;
}

export type CertificateVerdict =
  | { proven: true; n: bigint; steps: number }
  | {
      proven: false;
      /** A sentence for people. */
      reason: string;
      /** The step at fault, counted from 1, if it is one step. */
      step?: number;
    };

export interface ProofProgress {
  stage: "descent" | "curves" | "check";
  /** How much of the whole call is done, from 0 to 1. */
  fraction: number;
}

export type ProofControls = Controls<ProofProgress>;

/** A text is no certificate, or a certificate does not fit a format. */
export class CertificateError extends Error {
  override name = "CertificateError";
}

/** The size of the group in which the step works. */
export function groupOrder(step: Step): bigint {
  if (step.kind === "curve") return step.n + 1n - step.w;
  return step.kind === "n-1" ? step.n - 1n : step.n + 1n;
}

/** The step's R. It means nothing unless S is a positive divisor of the order. */
export function nextNumber(step: Step): bigint {
  return step.s > 0n ? groupOrder(step) / step.s : 0n;
}

/** The numbers that the chain passes through, from its first to its last. */
export function numbersOf({ n, steps }: Certificate): bigint[] {
  return [n, ...steps.map(nextNumber)];
}

/** The part of a certificate that proves n, if its chain starts at n or passes through it. */
export function chainFrom(certificate: Certificate, n: bigint): Certificate | undefined {
  const { steps, skipped = 0 } = certificate;
  const start = numbersOf(certificate).indexOf(n);
  return start < 0 ? undefined : { n, steps: steps.slice(start), skipped: skipped + start };
}
