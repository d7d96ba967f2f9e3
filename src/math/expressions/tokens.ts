import { parseInteger } from "../integers/radix.ts";
import { blaming, ExpressionError, type Span } from "./error.ts";

export interface Token extends Span {
  kind: "literal" | "name" | "symbol" | "end";
  text: string;
  value?: bigint | string;
}

/** With digits after it, # joins a radix to them, as in 36#zz. Otherwise it is the primorial's sign. */
const NUMBER = /(?<number>\d[\w.]*(?:#[\w.]+)?)/;
const NAME = /(?<name>[a-z][\w.]*)/;
const QUOTED = /(?<quoted>"[^"]*"|'[^']*')/;
const SYMBOL = /(?<symbol>\*\*|<<|>>>?|[=!]==?|!!|[<>]=?|[-+*/%^&|~(),!#−–×·⋅÷])/;
const STRAY = /\S/;
const TOKEN = new RegExp([NUMBER, NAME, QUOTED, SYMBOL, STRAY].map(({ source }) => source).join("|"), "giu");

/** Other spellings, with the signs that come along when a formula is pasted from a paper. */
const SPELLINGS: Record<string, string> = {
  "**": "^",
  "===": "==",
  "!==": "!=",
  "−": "-",
  "–": "-",
  "×": "*",
  "·": "*",
  "⋅": "*",
  "÷": "/",
};

/** The last token is always the end. */
export function tokenize(source: string): Token[] {
  const tokens = Array.from(source.matchAll(TOKEN), ({ 0: text, index, groups = {} }): Token => {
    const span = { position: index, length: text.length };
    if (groups.number) return { ...span, kind: "literal", text, value: blaming(span, () => readNumber(text)) };
    if (groups.quoted) return { ...span, kind: "literal", text, value: text.slice(1, -1) };
    if (text.toLowerCase() === "xor") return { ...span, kind: "symbol", text: "xor" };
    if (groups.name) return { ...span, kind: "name", text };
    if (groups.symbol && text !== ">>>" && text !== "!!")
      return { ...span, kind: "symbol", text: SPELLINGS[text] ?? text };
    throw new ExpressionError(describeStray(text), span);
  });
  return [...tokens, { kind: "end", text: "", position: source.length, length: 0 }];
}

function readNumber(text: string): bigint {
  if (/^\d+(\.|e\d*$)/i.test(text))
    throw new SyntaxError("Only whole numbers are exact. For a power of ten, write 10^9.");
  const withRadix = /^(\d{1,9})#(.*)$/.exec(text);
  return withRadix ? parseInteger(withRadix[2]!, Number(withRadix[1])) : parseInteger(text.replace(/n$/, ""));
}

function describeStray(text: string): string {
  if (text === ">>>") return "A number of no fixed width has no >>>. Use >>, or int64.shiftRightLogical(a, count).";
  if (text === "!!") return "There is no double factorial. For the factorial of a factorial, write (n!)!.";
  if (text === "=") return "To compare, write ==.";
  if (text === '"' || text === "'") return "This quote is never closed.";
  const code = `U+${text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
  return `${/\p{C}/u.test(text) ? code : `"${text}"`} has no meaning in an expression.`;
}
