// Sorts out what surrounds the numbers in plain text: comments, continuations, labels and other tools' remarks.
import { checkLength, isComment, ReadError } from "./reading.ts";

/** `//` is also Python's division, so after a number it starts a comment only before a word. */
export function splitComment(line: string): { text: string; comment: string } {
  const start = isComment(line) ? 0 : line.search(/#|\s\/\/\s?[a-z]|\s;\s?[a-z]+(\s|$)/i);
  return start < 0
    ? { text: line, comment: "" }
    : { text: line.slice(0, start).trim(), comment: line.slice(start).trim() };
}

const REMARKS = [
  /^[.+*]+$/,
  /^Generating (DH|DSA) parameters/i,
  /^This is going to take a long time/i,
  /^DH parameters appear to be ok/i,
  /^\$ [a-z]/i,
  // Excel's hint at the top of a CSV file.
  /^"?sep=.?"?$/i,
  // Markdown's fences and rules, and OpenVPN's inline tags.
  /^(```|~~~)\w*$|^[-=_,;\s]+$|^<\/?dh>$/i,
];

/** Whether a line is known to hold no number. */
export function isRemark(text: string): boolean {
  return REMARKS.some((remark) => remark.test(text));
}

/** Whether `next` carries on from `text`, with no doubt. */
function continues(text: string, next: string): boolean {
  const tail = text.slice(-24);
  if (/[0-9a-f]:[0-9a-f]{2}:?$|[0-9a-f]{2}:[0-9a-f]$/i.test(tail) && /^[0-9a-f:]+$/i.test(next)) {
    return tail.endsWith(":") || next.startsWith(":") || /:.$/.test(tail);
  }
  if (/(0x[0-9a-f]{2}, ?){4}$/i.test(tail)) return /^0x[0-9a-f]{2}(,|$)/i.test(next);
  if (/(,\d{3}){3}(,\d{0,2})?$/.test(tail))
    return /^[\d,]+$/.test(next) && (next.startsWith(",") || !/\d{3}$/.test(tail));
  return /[\d)] ?[-+*/^]$/.test(tail) && /^[\d(]/.test(next);
}

/** `first`, which is on `lines[at]`, and its continuations, as one line with single spaces and no comment. */
export function joinContinued(lines: readonly string[], at: number, first: string): { text: string; next: number } {
  let joined = "";
  let text = first;
  let next = at + 1;
  for (;;) {
    let ahead = next;
    while (ahead < lines.length && (lines[ahead] === "" || isComment(lines[ahead]!))) ahead++;
    const following = ahead < lines.length ? splitComment(lines[ahead]!).text : undefined;
    const escaped = text.endsWith("\\");
    if (escaped && following === undefined)
      throw new ReadError(next, "The number is cut short: this line ends in \\, and nothing follows.");
    joined += escaped ? text.slice(0, -1) : text;
    checkLength(joined.length, at + 1);
    if (following === undefined || !(escaped || continues(text, following)))
      return { text: joined.replace(/\s+/g, " ").trim(), next };
    [text, next] = [following, ahead + 1];
  }
}

export interface Labelled {
  /** `other` is a field that is known not to be the prime. */
  role: "prime" | "seed" | "group" | "other" | "unknown";
  /** The size that the label announces, as in "DH Parameters: (2048 bit)". */
  bits?: number;
  value: string;
}

const ROLES: readonly [Labelled["role"], RegExp][] = [
  ["seed", /^seed$/],
  ["group", /^group$/],
  [
    "other",
    /^(the )?([gqjh]|generator|gindex|p?counter|(sub ?group )?(order|factor)|cofactor|(private|public) key|priv|pub|recommended .*)( is)?$/,
  ],
  ["other", /^(bits|size|length|trans|transitions|fingerprint|claimed|required|next|prev|previous|page|standard)$/],
  ["prime", /\b(p\d*|n|primes?|modulus|number|value|hex(adecimal)?|dec(imal)?|parameters)\b/],
];

/** Splits "P: …" or "prime = …". */
export function splitLabel(text: string): Labelled | undefined {
  const match = /^([a-z][\w .,'#()-]{0,79}?) ?(?::=?|=) ?(.*)$/i.exec(text);
  // "f3:71:8c" has no label.
  if (!match || /^[0-9a-f]{1,8}:[0-9a-f]/i.test(text)) return undefined;
  const size = /\((\d{1,6}) bits?\)$/i;
  const name = match[1]!
    .replace(/\(.*\)$/, "")
    .replace(/[-_]/g, " ")
    .trim()
    .toLowerCase();
  const role = ROLES.find(([, pattern]) => pattern.test(name))?.[0] ?? "unknown";
  const bits = role === "prime" ? (size.exec(match[1]!) ?? size.exec(match[2]!))?.[1] : undefined;
  return { role, bits: bits === undefined ? undefined : Number(bits), value: match[2]!.replace(size, "").trim() };
}
