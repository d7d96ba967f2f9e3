/** A stretch of an expression's text, in string indices. */
export interface Span {
  position: number;
  length: number;
}

/** A mistake in an expression, or a limit that it passes. `message` is `reason` with the place added. */
export class ExpressionError extends Error implements Span {
  override readonly name = "ExpressionError";
  readonly reason: string;
  /** Counted from 0. It is the text's length when something is missing at the end. */
  readonly position: number;
  readonly length: number;

  constructor(reason: string, { position, length }: Span) {
    super(`At character ${position + 1}: ${reason}`);
    this.reason = reason;
    this.position = position;
    this.length = length;
  }
}

/** Runs one step, and pins on `span` whatever the toolkit refuses in it. */
export function blaming<T>(span: Span, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof RangeError || error instanceof SyntaxError) throw new ExpressionError(error.message, span);
    throw error;
  }
}
