import { bitLength } from "../integers/bits.ts";
import { compile, type FindFunction } from "./compile.ts";
import { blaming, ExpressionError } from "./error.ts";
import { createBudget, type ExpressionLimits } from "./limits.ts";
import type { Value } from "./values.ts";

export function run(text: string, findFunction: FindFunction, limits: ExpressionLimits): Value {
  if (text.length > limits.length) {
    const excess = { position: limits.length, length: text.length - limits.length };
    throw new ExpressionError(
      `The expression is longer than ${limits.length.toLocaleString("en")} characters, which is the limit.`,
      excess,
    );
  }
  const budget = createBudget(limits);
  const stack: Value[] = [];
  for (const { span, arity, apply } of compile(text, findFunction, limits.depth)) {
    blaming(span, () => {
      const value = apply(stack.splice(stack.length - arity), budget);
      if (typeof value === "bigint") {
        const bits = bitLength(value);
        budget.allowBits(bits);
        // Measuring and copying a value cost more than adding it does.
        budget.spend(bits);
      }
      stack.push(value);
    });
  }
  return stack[0]!;
}
