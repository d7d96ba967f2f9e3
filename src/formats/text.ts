// Walks through text, handing each line to the reader of its kind.
import { primeOfNamedGroup } from "../protocol/groups.ts";
import { splitLines } from "./decode.ts";
import { readJson, startsJson } from "./json.ts";
import { isRemark, joinContinued, type Labelled, splitComment, splitLabel } from "./lines.ts";
import { readModuliLine } from "./moduli.ts";
import { readNotation } from "./notation.ts";
import { beginsParameters, findMarker, readBareBase64, readPem } from "./pem.ts";
import {
  type Block,
  checkCount,
  checkLength,
  checkSeed,
  isComment,
  MAX_EXPRESSIONS,
  MAX_LINES,
  numberAt,
  quote,
  ReadError,
  type ReadNumber,
  relocated,
  SECRET_KEY,
} from "./reading.ts";
import { endOfWrap, type Row, RowReader } from "./rows.ts";
import { applyStatements, type StatedSeed, type StatedSize } from "./statements.ts";
import { isPrimeHeading, readTable, SPREADSHEET_ERROR } from "./table.ts";

const MAIL_QUOTE = /^[\s>]*/;
const SEED_LINE = /^#+\s*seed\s*[:=](.*)$/i;
const RSA_SECRETS = /^(private ?exponent ?[:=]|(RSA )?Private-Key: \(\d+ bit, \d+ primes\))/i;
/** Only a number is this long. */
const LONG_DIGITS = /[0-9a-f:, ]{40}|\d{20}/i;

export class TextReader {
  private readonly lines: string[];
  /** In a table, a leading tab is an empty cell. */
  private readonly untrimmed: readonly string[];
  private readonly numbers: ReadNumber[] = [];
  private readonly seeds: StatedSeed[] = [];
  private readonly sizes: StatedSize[] = [];
  /** The rows since the last line of another kind. */
  private run: Row[] = [];
  /** The run starts with the value of a field that is not the prime. */
  private skipping = false;
  private afterExpression = false;
  private readonly hasPem: boolean;
  private otherPem: string | undefined;

  constructor(
    text: string,
    /** What counts towards the limits of the whole input. */
    private readonly shared: { rows: RowReader; lines: number; expressions: number } = {
      rows: new RowReader(),
      lines: 0,
      expressions: 0,
    },
    /** The text is one JSON string or one cell. */
    private readonly nested: boolean = false,
  ) {
    this.untrimmed = splitLines(text);
    this.lines = this.untrimmed.map((line) => line.replace(MAIL_QUOTE, "").replaceAll("\t", " ").trim());
    shared.lines += this.lines.length - (nested ? 1 : 0);
    if (shared.lines > MAX_LINES) throw new ReadError(null, `The input has more than ${MAX_LINES} lines. Split it.`);
    this.hasPem = this.lines.some(beginsParameters);
  }

  read(): ReadNumber[] {
    for (let at = 0; at < this.lines.length;) at = this.lines[at] === "" ? at + 1 : this.readFrom(at);
    this.endRun();
    if (this.numbers.length === 0 && this.otherPem) {
      throw new ReadError(null, `This holds a PEM block of the kind ${this.otherPem}, and no DH parameters.`);
    }
    return applyStatements(this.numbers, this.seeds, this.sizes);
  }

  private readNested(text: string): ReadNumber[] {
    return new TextReader(text, this.shared, true).read();
  }

  private add(numbers: readonly ReadNumber[]): void {
    for (const number of numbers) this.numbers.push(number);
    checkCount(this.numbers.length);
  }

  private endRun(): void {
    const rows = this.skipping && this.run.length > 0 ? this.run.slice(endOfWrap(this.run, 0)) : this.run;
    this.add(this.shared.rows.read(rows));
    [this.run, this.skipping] = [[], false];
  }

  private take({ numbers, next }: Block): number {
    this.endRun();
    this.add(numbers);
    return next;
  }

  /** @returns the index of the next line to read */
  private readFrom(at: number): number {
    const { lines } = this;
    const whole = lines[at]!;
    if (!this.nested && startsJson(whole)) return this.take(readJson(lines, at, (text) => this.readNested(text)));
    checkLength(this.untrimmed[at]!.length, at + 1);
    // A note in the output of `germain show` is a stranger's text, whatever it looks like.
    if (/^note:/i.test(whole)) return this.take({ numbers: [], next: at + 1 });
    if (SPREADSHEET_ERROR.test(whole))
      throw new ReadError(at + 1, `${quote(whole)} is a spreadsheet's error, in place of a number.`);
    const marker = isComment(whole) && !SEED_LINE.test(whole) ? undefined : findMarker(whole);
    if (marker) {
      if (/\d{20}/.test(marker.before) && marker.begins)
        throw new ReadError(at + 1, "A number and a PEM block share this line. Put them on separate lines.");
      this.readComment(marker.before.replace(/\\n\s*$/, "").replace(/^[^#]*/, ""), at + 1);
      this.otherPem ??= marker.label;
      return this.take(readPem(lines, at, marker));
    }
    const { text: visible, comment } = splitComment(whole.replace(/\s+/g, " ").replace(/^PKCS#3 /i, ""));
    this.readComment(comment, at + 1);
    if (visible === "" || isRemark(visible) || isPrimeHeading(visible)) return at + 1;

    const table = this.nested
      ? undefined
      : readTable(this.untrimmed, at, (cell, seed, line) => this.readCell(cell, seed, line));
    const block = table ?? readModuliLine(visible, lines, at) ?? readBareBase64(lines, at);
    if (block) return this.take(block);

    if (RSA_SECRETS.test(visible)) throw new ReadError(at + 1, SECRET_KEY);
    const { text, next } = joinContinued(lines, at, visible);
    try {
      this.readLine(text, at + 1, next);
    } catch (error) {
      // As in OpenSSL, words around a PEM block explain it.
      if (!(
        error instanceof ReadError &&
        this.hasPem &&
        error.line === at + 1 &&
        !/^\d/.test(text) &&
        !LONG_DIGITS.test(text)
      ))
        throw error;
    }
    return next;
  }

  private readCell(cell: string, seed: string, line: number): ReadNumber {
    const numbers = relocated(line, () => this.readNested(cell));
    if (numbers.length !== 1) throw new ReadError(line, `The cell ${quote(cell)} does not hold one number.`);
    return { ...numbers[0]!, seed: seed === "" ? null : checkSeed(seed, line) };
  }

  private readComment(comment: string, line: number): void {
    const seed = SEED_LINE.exec(comment)?.[1];
    if (seed === undefined) return;
    this.endRun();
    this.seeds.push({ line, seed: checkSeed(seed.trim(), line) });
  }

  private readLine(text: string, line: number, lastLine: number): void {
    if (this.afterExpression && /^[-+*/^]/.test(text)) {
      throw new ReadError(line, "This may continue the expression above it. If it does, end that line with \\.");
    }
    // A list's bullet or number, and the verdict of `openssl prime`, which gives the number twice.
    const item = text
      .replace(/^([-*•]|\d{1,6}[.)]) (?=\w)/, "")
      .replace(/^([0-9A-F]+) \(\w+\) is (not )?prime$/i, "0x$1");
    const label = splitLabel(item);
    if (label) this.readLabelled(label, line, lastLine);
    else this.readValue(item, line, lastLine, { closed: item !== text || /[,;]$/.test(text) });
  }

  private readLabelled({ role, bits, value }: Labelled, line: number, lastLine: number): void {
    this.endRun();
    if (bits !== undefined) this.sizes.push({ line, bits });
    if (role === "seed" && value !== "") {
      this.readComment(`# seed: ${value}`, line);
    } else if (role === "group") {
      const prime = primeOfNamedGroup(value);
      if (prime !== undefined) return this.add([numberAt(prime, line)]);
      // The heading above announced the size of a number that never comes.
      this.sizes.pop();
      throw new ReadError(
        line,
        `This names the group ${quote(value)}, and does not give its prime. Use the PEM file instead.`,
      );
    } else if (role === "other" || role === "seed") {
      const digits = value.replace(/^0x|[: ]/gi, "");
      this.skipping = /^[0-9a-f]*$/i.test(digits);
      if (this.skipping && digits !== "") this.run.push({ groups: [digits], line, lastLine, opens: true });
    } else if (value !== "") {
      if (role === "unknown" && !LONG_DIGITS.test(value))
        throw new ReadError(line, "This line has a label that is not known. If it is a comment, start it with #.");
      // OpenSSL gives a small number in both bases.
      this.readValue(value.replace(/^(\d+) \(0x[0-9a-f]+\)$/i, "$1"), line, lastLine, { labelled: true });
    }
  }

  /** @param closed nothing wraps onto this line, or from it */
  private readValue(text: string, line: number, lastLine: number, { labelled = false, closed = false }): void {
    for (const item of readNotation(text, line)) {
      this.afterExpression = "expression" in item;
      if (this.afterExpression && ++this.shared.expressions > MAX_EXPRESSIONS)
        throw new ReadError(null, `The input has more than ${MAX_EXPRESSIONS} expressions. Split it.`);
      const alone = closed || item.listed || "value" in item;
      // With no row yet, a skipped field's value is still to come.
      if ((alone || labelled || ("opens" in item && item.opens)) && this.run.length > 0) this.endRun();
      if ("groups" in item) this.run.push({ ...item, opens: labelled || item.opens, line, lastLine });
      else if (!this.skipping) this.add([numberAt(item.value, line, lastLine)]);
      if (alone) this.endRun();
    }
  }
}
