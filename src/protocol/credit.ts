// A name inside a seed cannot be taken by another, since another name gives other primes.
export const NAME_PATTERN = /^[a-z0-9_-]{1,32}$/;
export const NAME_RULE = "A name is 1 to 32 characters of a-z 0-9 _ -";

/** The name that a seed of the form `by:<name>:<anything>` credits. It is the caller's job to check the seed. */
export function creditOf(seed: string | null): string | null {
  const [mark, name = "", rest] = seed?.split(":") ?? [];
  return mark === "by" && rest !== undefined && NAME_PATTERN.test(name) ? name : null;
}

/** What a credited prime scores. It follows the work of finding one. */
export function scoreOf(bits: number): number {
  return (bits / 2048) ** 5;
}
