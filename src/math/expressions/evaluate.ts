import type { ExpressionFunction } from "./compile.ts";
import { ExpressionError } from "./error.ts";
import { functions } from "./functions.ts";
import { EXPRESSION_LIMITS, type ExpressionLimits } from "./limits.ts";
import { run } from "./run.ts";
import type { Token } from "./tokens.ts";
import type { Value } from "./values.ts";

let byLowerCaseName: Map<string, ExpressionFunction> | undefined;

/** Evaluates an expression exactly. Any mistake, and any limit passed, throws an ExpressionError. */
export function evaluate(text: string, limits: Partial<ExpressionLimits> = {}): Value {
  const {
    length = EXPRESSION_LIMITS.length,
    depth = EXPRESSION_LIMITS.depth,
    bits = EXPRESSION_LIMITS.bits,
    work = EXPRESSION_LIMITS.work,
  } = limits;
  return run(text, findFunction, { length, depth, bits, work });
}

/** Every function, as it is called: "modPow(b, e, n)". */
export function functionSignatures(): string[] {
  return Object.entries(functions()).map(([name, { parameters }]) => `${name}(${parameters.join(", ")})`);
}

function findFunction(name: Token): ExpressionFunction {
  byLowerCaseName ??= new Map(Object.entries(functions()).map(([key, definition]) => [key.toLowerCase(), definition]));
  const found = byLowerCaseName.get(name.text.toLowerCase());
  if (found) return found;
  const hint = /^[\da-f]+$/i.test(name.text) ? " A hexadecimal number starts with 0x." : "";
  throw new ExpressionError(
    `There is no function called "${name.text.length > 40 ? `${name.text.slice(0, 40)}…` : name.text}".${hint}`,
    name,
  );
}
