import { ExpressionError } from "./error.ts";
import { ARITHMETIC_LIMITS } from "./limits.ts";
import { run } from "./run.ts";
import type { Token } from "./tokens.ts";

/**
 * The language without its functions, under tight limits, for numbers in files. The same text always gives the same
 * number, and none of the toolkit comes along into a bundle.
 */
export function evaluateArithmetic(text: string): bigint {
  const value = run(text, refuseName, ARITHMETIC_LIMITS);
  if (typeof value !== "bigint")
    throw new ExpressionError("This does not come to a number.", { position: 0, length: text.length });
  return value;
}

function refuseName(name: Token): never {
  throw new ExpressionError("Only numbers, operators and brackets can stand here.", name);
}
