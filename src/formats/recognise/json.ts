import { isComment, type Line, ReadError } from "../reading.ts";
import { type Match, skipWhile } from "./sections.ts";

const MAX_JSON_DEPTH = 64;

/** A brace also opens C's blocks and Mathematica's lists. */
const OBJECT_START = /^\{\s*("|\})/;
/** A bracket also opens the sections of a settings file, a log's times, a footnote and a list in hex. */
const ARRAY_START = /^\[\s*($|[[{"\]]|null|-?\d[\d.eE+-]*\s*(,|$|\]\s*(,|$)))/;
const TRAILING_COMMENT = /\s(#|\/\/)[^"]*$/;

function startsJson(lines: readonly Line[], at: number): boolean {
  const { text } = lines[at]!;
  if (text[0] !== "{" && text[0] !== "[") return false;
  const start = text.length > 200 ? text : text.replace(TRAILING_COMMENT, "").trim();
  if (start !== "{" && start !== "[") return OBJECT_START.test(start) || ARRAY_START.test(start);
  const next = lines[skipWhile(lines, at + 1, (line) => line.text === "" || isComment(line.text))]?.text ?? "";
  return start === "{" ? /^("[^"]*"\s*:|\}|$)/.test(next) : ARRAY_START.test(start + next);
}

/** JSON Lines holds many values, so the parser cannot find the end of one. Comments are dropped on the way. */
export function matchJson(lines: readonly Line[], at: number): Match | undefined {
  if (!startsJson(lines, at)) return undefined;
  const taken: Line[] = [];
  let depth = 0;
  for (let end = at; end < lines.length; end++) {
    const line = lines[end]!;
    let text = isComment(line.text) ? "" : line.text;
    for (let i = 0, inString = false; i < text.length; i++) {
      const character = text[i];
      if (character === '"') inString = !inString;
      else if (inString) i += Number(character === "\\");
      else if (character === "#" || text.startsWith("//", i)) text = text.slice(0, i).trimEnd();
      else if (character === "{" || character === "[") depth++;
      else if (character === "}" || character === "]") depth--;
      if (depth > MAX_JSON_DEPTH) throw new ReadError(line.number, `JSON may nest at most ${MAX_JSON_DEPTH} deep.`);
    }
    taken.push({ ...line, text: depth > 0 ? text : text.replace(/[,;]$/, "") });
    if (depth <= 0) return { section: { kind: "json", lines: taken }, next: end + 1 };
  }
  throw new ReadError(
    lines[at]!.number,
    "The JSON that starts here is cut short or damaged: a bracket or a quote is never closed.",
  );
}
