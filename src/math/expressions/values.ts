/** Comparisons and tests give booleans. Digits in another radix, and bytes, are text. */
export type Value = bigint | boolean | string;

export function asNumber(value: Value | undefined): bigint {
  if (typeof value === "bigint") return value;
  throw new RangeError(`This needs a number, not ${typeof value === "string" ? "text" : "true or false"}.`);
}

export function asText(value: Value | undefined): string {
  if (typeof value === "string") return value;
  throw new RangeError('This needs text in quotes, such as "ff".');
}
