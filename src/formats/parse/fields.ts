// Decides which named values are primes, for labelled text and source code alike.
import type { Findings } from "../job.ts";
import type { Role } from "../names.ts";
import { isLong, quote, type ReadNumber } from "../reading.ts";

/** Passes a value over, unless nothing says what it is and it proves to be a safe prime. */
export function weigh(number: ReadNumber, name: string, role: Role, findings: Findings): void {
  const { value, line } = number;
  const isOpen = role === "unknown" || role === "detail";
  if (isOpen && isLong(value) && findings.job.rows.isLikelySafe(value, line)) findings.take(number);
  else findings.job.passOver({ line, role, value, what: name ? `the value of ${quote(name)}` : "a number" });
}

/** Some tools print the generator before its prime and some after, so they pair up only if there are as many of each. */
export function pairGenerators(primes: readonly ReadNumber[], generators: readonly bigint[], findings: Findings): void {
  if (primes.length !== generators.length) return;
  primes.forEach((number, index) => {
    number.generator ??= generators[index];
    findings.dumped.add(number);
  });
}
