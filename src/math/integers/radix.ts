const PREFIXES: Record<string, number> = { "0x": 16, "0o": 8, "0b": 2 };

export function checkRadix(radix: number): void {
  if (!Number.isInteger(radix) || radix < 2 || radix > 36)
    throw new RangeError(`The radix must be from 2 to 36, not ${radix}.`);
}

/**
 * Reads a whole number exactly: a sign, then digits in either case, which `_` may separate. Without a radix, a
 * prefix (0x, 0o, 0b) sets it, or else it is 10. Unlike `parseInt`, it throws at the first wrong digit.
 */
export function parseInteger(text: string, radix?: number): bigint {
  const signed = text.trim();
  const unsigned = signed.replace(/^[+-]/, "");
  const prefixed = PREFIXES[unsigned.slice(0, 2).toLowerCase()];
  const base = radix ?? prefixed ?? 10;
  checkRadix(base);
  const digits = unsigned.slice(base === prefixed ? 2 : 0);
  if (digits === "") throw new SyntaxError("The number has no digits.");
  if (/^_|__|_$/.test(digits)) throw new SyntaxError('A "_" must stand between two digits.');
  for (const digit of digits) {
    if (digit !== "_" && Number.isNaN(parseInt(digit, base)))
      throw new SyntaxError(`"${digit}" is not a digit in base ${base}.`);
  }
  const magnitude = fromDigits(digits.replaceAll("_", ""), base);
  return signed.startsWith("-") ? -magnitude : magnitude;
}

/** By halves, since adding a digit at a time takes quadratic time. Ten digits of any base fit a double. */
function fromDigits(digits: string, base: number): bigint {
  if (digits.length <= 10) return BigInt(parseInt(digits, base));
  const low = digits.length >> 1;
  return fromDigits(digits.slice(0, -low), base) * BigInt(base) ** BigInt(low) + fromDigits(digits.slice(-low), base);
}
