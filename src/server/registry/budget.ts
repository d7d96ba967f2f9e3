// A token bucket for each client, in the database so that instances share it.
import { GermainError } from "../../protocol/errors.ts";
import type { Caller, Registry } from "./registry.ts";
import { sweep } from "./sweep.ts";

export const BUDGETS = {
  /** In verifications of a 2048-bit prime. OpenSSH's whole moduli file costs about 14,000. */
  write: { burst: 20_000, perSecond: 8 },
  /** In primes listed. */
  read: { burst: 100_000, perSecond: 5000 },
} as const;

/** What any write costs, however little there is to verify. */
export const WRITE_COST = 0.5;
export const SEARCH_COST = 2000;

/** An exponentiation takes time cubic in the size. */
export function verificationCost(bits: number): number {
  return Math.max(WRITE_COST, (bits / 2048) ** 3);
}

/** Takes the cost from the caller's budget, or takes nothing and throws `ratelimit`. */
export async function spend(
  registry: Registry,
  { client }: Caller,
  budget: keyof typeof BUDGETS,
  cost: number,
): Promise<void> {
  const { db, settings, clock } = registry;
  await sweep(registry);
  if (!settings.rateLimit) return;
  const { burst, perSecond } = BUDGETS[budget];
  const account = `${budget} ${client}`;
  const now = clock.now();
  const seconds = cost / perSecond;
  const latest = now + burst / perSecond - seconds;
  const spent = await db.$executeRaw`
    INSERT INTO budget (account, full_at) VALUES (${account}, ${now + seconds})
    ON CONFLICT (account) DO UPDATE SET full_at = greatest(budget.full_at, ${now}) + ${seconds} WHERE budget.full_at <= ${latest}`;
  if (spent > 0) return;
  const row = await db.budget.findUnique({ where: { account } });
  const wait = Math.max(1, Math.ceil((row?.fullAt ?? 0) - latest));
  throw new GermainError(
    "ratelimit",
    `This address has asked for more work than its budget allows. Try again in ${wait} s.`,
    wait,
  );
}
